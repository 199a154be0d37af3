//! The arcs that point against an ordering.

use super::decimal::Decimal;
use super::graph::{Vertex, WeightedArc, places};
use super::instance::{Instance, Weights};
use super::ordering::Ordering;

impl Instance {
    /// The arcs `(from, to, weight)` that point against `ordering`: its feedback arc set.
    pub fn feedback_arcs(&self, ordering: &Ordering) -> Vec<(usize, usize, Decimal)> {
        let order: Vec<Vertex> = ordering
            .as_slice()
            .iter()
            .copied()
            .filter(|&item| (item as usize) < self.n())
            .collect();
        let arcs = self.backward_arcs(&order);
        arcs.map(|arc| (arc.from as usize, arc.to as usize, self.in_user_units(arc.weight)))
            .collect()
    }

    /// The arcs that point against `order`, by the places of their ends.
    #[doc(hidden)]
    pub fn backward_arcs<'a>(
        &'a self,
        order: &'a [Vertex],
    ) -> Box<dyn Iterator<Item = WeightedArc> + 'a> {
        if !matches!(self.weights(), Weights::Arcs(_)) {
            return Box::new(self.backward_pairs(order).filter(|arc| arc.weight != 0));
        }
        let places = places(order);
        let ends = |arc: &WeightedArc| {
            Some([*places.get(arc.from as usize)?, *places.get(arc.to as usize)?])
        };
        let mut arcs: Vec<WeightedArc> =
            self.arcs().filter(|arc| ends(arc).is_some_and(|[from, to]| from > to)).collect();
        arcs.sort_unstable_by_key(ends);
        Box::new(arcs.into_iter())
    }

    /// The pairs against `order` that may have a weight, as they are needed: there can be n² of them.
    #[doc(hidden)]
    pub fn backward_pairs<'a>(
        &'a self,
        order: &'a [Vertex],
    ) -> impl Iterator<Item = WeightedArc> + 'a {
        let first = match self.weights() {
            Weights::Layers(layers) => layers.first_crossed(order),
            _ => vec![0; order.len()],
        };
        first.into_iter().zip(order).enumerate().flat_map(move |(place, (first, &from))| {
            order[first..place].iter().map(move |&to| WeightedArc {
                from,
                to,
                weight: self.weight(from as usize, to as usize),
            })
        })
    }
}
