//! Moves of one item that cost nothing.

use super::probe::OptimalFace;
use crate::problem::{Vertex, places};
use std::ops::RangeInclusive;

/// `order` with the item at one place moved to another.
pub fn shift(order: &mut [Vertex], from: usize, to: usize) {
    if from < to { order[from..=to].rotate_left(1) } else { order[to..=from].rotate_right(1) }
}

impl OptimalFace {
    /// The stretches of places that `item` can move to at no cost, ascending. Its own place is in one.
    pub(super) fn free_places(
        &self,
        item: Vertex,
        places: &[Vertex],
    ) -> Vec<RangeInclusive<usize>> {
        let own = places[item as usize] as usize;
        let arcs = self.graph.arcs();
        // The first place at which it stands behind a neighbour, and what that gains.
        let passed = |other: Vertex, gain: i64| {
            (
                places[other as usize] as usize
                    + usize::from((places[other as usize] as usize) < own),
                gain,
            )
        };
        let entering = self
            .entering
            .of(item as usize)
            .iter()
            .map(|&arc| passed(arcs[arc as usize].from, arcs[arc as usize].weight));
        let mut steps: Vec<(usize, i64)> = self
            .graph
            .leaving(item as usize)
            .iter()
            .map(|arc| passed(arc.to, -arc.weight))
            .chain(entering)
            .collect();
        steps.sort_unstable();
        let present: i64 =
            steps.iter().take_while(|(place, _)| *place <= own).map(|(_, gain)| gain).sum();
        let mut free = Vec::new();
        let mut start = 0;
        let mut worth = 0;
        for (place, gain) in steps.into_iter().chain([(places.len(), 0)]) {
            free.extend((worth == present).then(|| start..=place - 1));
            (start, worth) = (place, worth + gain);
        }
        free
    }

    pub(super) fn has_free_move(&self, order: &[Vertex]) -> bool {
        let places = places(order);
        order
            .iter()
            .any(|&item| self.free_places(item, &places).into_iter().flatten().nth(1).is_some())
    }
}
