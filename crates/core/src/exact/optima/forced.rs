//! The arcs that every optimum has backward.

use super::probe::{OptimalFace, Probed, SecondaryObjective};
use crate::problem::{Budget, Vertex, places};

impl OptimalFace {
    /// For each of the `arcs`, which `optimum` has backward: whether every optimum has, where the budget allows to tell.
    pub fn forced_backward(
        &self,
        optimum: &[Vertex],
        arcs: &[[Vertex; 2]],
        budget: &Budget,
    ) -> Vec<Option<bool>> {
        let mut forced = vec![None; arcs.len()];
        let mut order = optimum.to_vec();
        loop {
            // An arc is free if one of its ends can pass the other at no cost.
            let places = places(&order);
            let reach = self.ranges_around(&order).places;
            for (&[from, to], forced) in arcs.iter().zip(&mut forced) {
                let [from, to] = [from as usize, to as usize];
                if reach[from][0] <= places[to] as usize || reach[to][1] >= places[from] as usize {
                    *forced = Some(false);
                }
            }
            let open: Vec<[Vertex; 2]> = arcs
                .iter()
                .zip(&forced)
                .filter(|(_, forced)| forced.is_none())
                .map(|(&arc, _)| arc)
                .collect();
            if open.is_empty() {
                return forced;
            }
            match self.probe(
                &order,
                &SecondaryObjective { kept: &[], favoured: &open, any_gain: true },
                budget,
            ) {
                Probed::Better { order: other, .. } => order = other,
                Probed::Nothing => {
                    return forced.into_iter().map(|forced| forced.or(Some(true))).collect();
                }
                Probed::Unknown => return forced,
            }
        }
    }
}
