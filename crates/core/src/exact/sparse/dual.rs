//! The exact bound that a set of multipliers gives. Every pruning, fixing and reported bound comes
//! from here.
//!
//! An arc's reduced cost is its cost less the multipliers of its cycles. No ordering of a node costs
//! less than all multipliers, plus the reduced cost of each arc that is decided backward, or that is
//! free and has a negative one.

use super::model::{ArcId, Decision, Model, State};
use super::parameters::REPAIRS;
use super::relaxation::Relaxation;
use crate::exact::certificate::Lines;

#[derive(Default)]
pub struct Dual {
    /// The multiplier of each row.
    multipliers: Vec<i64>,
    /// The reduced cost of each arc.
    pub reduced: Vec<i128>,
    /// The bound on the score.
    pub bound: i128,
}

impl Dual {
    pub fn evaluate(&mut self, model: &Model, relaxation: &Relaxation) {
        let Self { multipliers, reduced, .. } = self;
        let Relaxation { cycles, states, .. } = relaxation;
        reduced.clear();
        reduced.extend(model.costs.iter().map(|&cost| i128::from(cost)));
        multipliers.clear();
        multipliers.extend(
            cycles.rows.iter().map(|row| (row.multiplier as i64).clamp(0, model.prohibitive())),
        );
        for (cycle, &multiplier) in cycles.iter().zip(multipliers.iter()) {
            cycle.iter().for_each(|&arc| reduced[arc as usize] -= i128::from(multiplier));
        }
        // The iteration leaves arcs a little overloaded or not quite full. A multiplier is best
        // between the two least reduced costs of its cycle, and moves there.
        for _ in 0..REPAIRS {
            for (cycle, multiplier) in cycles.iter().zip(multipliers.iter_mut()) {
                let [mut least, mut second] = [i128::MAX; 2];
                for &arc in cycle.iter().filter(|&&arc| states[arc as usize] == State::Free) {
                    let cost = reduced[arc as usize];
                    (least, second) = (least.min(cost), second.min(least.max(cost)));
                }
                let own = i128::from(*multiplier);
                let change =
                    0.clamp(least, second).clamp(-own, i128::from(model.prohibitive()) - own);
                if change != 0 {
                    *multiplier += change as i64;
                    cycle.iter().for_each(|&arc| reduced[arc as usize] -= change);
                }
            }
        }
        debug_assert!(
            multipliers.iter().all(|&multiplier| multiplier >= 0),
            "a negative multiplier bounds nothing"
        );
        let paid = |(&cost, &state): (&i128, &State)| match state {
            State::Free => cost.min(0),
            State::Forward => 0,
            State::Backward => cost,
        };
        self.bound = -multipliers
            .iter()
            .map(|&multiplier| i128::from(multiplier))
            .chain(reduced.iter().zip(states).map(paid))
            .sum::<i128>();
    }

    /// The free arcs that point one way in every ordering with a score of at least `cutoff`.
    pub fn fixings(&self, states: &[State], cutoff: i128) -> Vec<Decision> {
        let room = self.bound - cutoff;
        debug_assert!(room >= 0, "a node below the cutoff is closed, not fixed");
        let fixed = (0..)
            .zip(self.reduced.iter().zip(states))
            .filter(|(_, (cost, state))| **state == State::Free && cost.abs() > room);
        fixed
            .map(|(arc, (&cost, _))| Decision {
                arc,
                state: if cost > 0 { State::Forward } else { State::Backward },
            })
            .collect()
    }

    /// The multipliers, for a certificate.
    pub fn write(&self, model: &Model, relaxation: &Relaxation, lines: &mut Lines) {
        let tail = |&arc: &ArcId| model.graph.arcs()[arc as usize].from;
        for (cycle, &multiplier) in relaxation
            .cycles
            .iter()
            .zip(&self.multipliers)
            .filter(|(_, multiplier)| **multiplier > 0)
        {
            lines.cycle(multiplier.unsigned_abs(), cycle.iter().map(tail));
        }
    }
}
