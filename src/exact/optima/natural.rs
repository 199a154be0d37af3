//! The natural one among equally good orderings: the better net score first, and then the label.

use super::moves::shift;
use super::probe::{OptimalFace, Probed, SecondaryObjective};
use crate::problem::{Arc, Budget, Graph, Groups, Instance, Vertex, places, sorted_within};
use std::cmp::Reverse;

/// Each item's rank by what it sends less what it receives, and then by its label.
pub fn ranks(instance: &Instance) -> Vec<Vertex> {
    let mut net = vec![0; instance.n()];
    for arc in instance.arcs() {
        net[arc.from as usize] += arc.weight;
        net[arc.to as usize] -= arc.weight;
    }
    let mut sorted = Vec::from_iter(0..instance.n() as Vertex);
    let label = |item: Vertex| instance.labels().map(|labels| &labels[item as usize]);
    sorted.sort_by_cached_key(|&item| {
        (
            Reverse(net[item as usize]),
            label(item).map(|label| crate::input::paths::natural_key(&label.to_lowercase())),
            label(item),
        )
    });
    places(&sorted)
}

impl OptimalFace {
    /// The first ordering by `ranks` in which every arc points as it does in `order`.
    fn sorted(&self, order: &[Vertex], ranks: &[Vertex]) -> Vec<Vertex> {
        let places = places(order);
        let directed = |arc: &Arc| {
            if places[arc.from as usize] < places[arc.to as usize] {
                (arc.from, arc.to)
            } else {
                (arc.to, arc.from)
            }
        };
        sorted_within(&Groups::new(order.len(), self.graph.arcs().iter().map(directed)), ranks)
    }

    /// Makes free moves for as long as they bring a better rank forward.
    pub fn tidy(&self, order: &mut Vec<Vertex>, ranks: &[Vertex], budget: &Budget) {
        loop {
            *order = self.sorted(order, ranks);
            let mut places = places(order);
            let mut moved = false;
            for item in
                (0..order.len() as Vertex).take_while(|item| item % 64 > 0 || !budget.spent())
            {
                let from = places[item as usize] as usize;
                let rank = ranks[item as usize];
                let leads = |&to: &usize| {
                    if to < from {
                        rank < ranks[order[to] as usize]
                    } else {
                        to > from && ranks[order[from + 1] as usize] < rank
                    }
                };
                // Within its own stretch, the sorting has done all that can be done.
                let others = self
                    .free_places(item, &places)
                    .into_iter()
                    .filter(|stretch| !stretch.contains(&from));
                if let Some(to) = others.flatten().find(leads) {
                    shift(order, from, to);
                    (from.min(to)..=from.max(to))
                        .for_each(|place| places[order[place] as usize] = place as Vertex);
                    moved = true;
                }
            }
            if !moved {
                return;
            }
        }
    }

    /// The face of `items` alone, numbered as listed.
    fn among(&self, items: &[Vertex]) -> Self {
        let mut numbers = vec![None; self.graph.n()];
        items.iter().zip(0..).for_each(|(&item, number)| numbers[item as usize] = Some(number));
        let within = |arc: &Arc| {
            Some(Arc { from: numbers[arc.from as usize]?, to: numbers[arc.to as usize]?, ..*arc })
        };
        Self::of(Graph::new(items.len(), self.graph.arcs().iter().filter_map(within).collect()))
    }

    /// Turns an `optimum` into the first of all by `ranks`, place by place, as far as the budget allows.
    pub fn put_first(&self, optimum: &mut Vec<Vertex>, ranks: &[Vertex], budget: &Budget) {
        for place in (0..optimum.len()).take_while(|_| !budget.spent()) {
            // What follows the start of an optimum is an optimum of the other items.
            let items = optimum[place..].to_vec();
            let rest = self.among(&items);
            let known = Vec::from_iter(0..items.len() as Vertex);
            let rank = |at: Vertex| ranks[items[at as usize] as usize];
            let mut net = vec![0; items.len()];
            for arc in rest.graph.arcs() {
                net[arc.from as usize] += arc.weight;
                net[arc.to as usize] -= arc.weight;
            }
            // An item that receives more than it sends would gain by going last.
            let mut candidates: Vec<Vertex> = known
                .iter()
                .copied()
                .filter(|&at| rank(at) < rank(0) && net[at as usize] >= 0)
                .collect();
            candidates.sort_by_key(|&at| rank(at));
            for candidate in candidates {
                let favoured: Vec<[Vertex; 2]> = known
                    .iter()
                    .filter(|&&other| other != candidate)
                    .map(|&other| [candidate, other])
                    .collect();
                match rest.probe(
                    &known,
                    &SecondaryObjective { kept: &[], favoured: &favoured, any_gain: false },
                    budget,
                ) {
                    Probed::Better { order, .. } if order[0] == candidate => {
                        optimum[place..]
                            .iter_mut()
                            .zip(order)
                            .for_each(|(slot, at)| *slot = items[at as usize]);
                        self.tidy(optimum, ranks, budget);
                        break;
                    }
                    Probed::Better { is_best: true, .. } | Probed::Nothing => {}
                    _ => return,
                }
            }
        }
    }
}
