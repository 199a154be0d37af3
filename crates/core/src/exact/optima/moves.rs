//! Moves of one item that cost nothing.

use super::probe::OptimalFace;
use crate::problem::{Vertex, places};
use std::ops::RangeInclusive;

/// Sorting one entry takes about as long as passing over so many places.
const PLACES_PER_SORTED: usize = 8;

/// `order` with the item at one place moved to another.
pub fn shift(order: &mut [Vertex], from: usize, to: usize) {
    if from < to { order[from..=to].rotate_left(1) } else { order[to..=from].rotate_right(1) }
}

/// Sorts gains at different places below `n`.
fn by_place(steps: impl Iterator<Item = (usize, i64)>, n: usize) -> Vec<(usize, i64)> {
    if steps.size_hint().0 * PLACES_PER_SORTED < n {
        let mut steps = Vec::from_iter(steps);
        steps.sort_unstable();
        return steps;
    }
    let mut all = Vec::from_iter((0..n).map(|place| (place, 0)));
    steps.for_each(|(place, gain)| all[place].1 = gain);
    all.retain(|&(_, gain)| gain != 0);
    all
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
        let leaving =
            self.graph.leaving(item as usize).iter().map(|arc| passed(arc.to, -arc.weight));
        let steps = by_place(leaving.chain(entering), places.len());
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
