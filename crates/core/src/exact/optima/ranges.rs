//! Each item's first and last place over all optima. Every optimum that is met widens the ranges,
//! and the pairs that all optima share narrow them. Each end that stays open is one more search.

use super::probe::{OptimalFace, Probed, SecondaryObjective};
use crate::problem::{Budget, Vertex, places};

/// The shared pairs are worked out for up to so many items.
const SHARED_UP_TO: usize = 500;

/// By item: the first and the last place, from 0, at which some optimum has it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PlaceRanges {
    pub places: Vec<[usize; 2]>,
    /// It is proved that no range is wider.
    pub complete: bool,
}

impl PlaceRanges {
    /// Takes in `order` and its free moves.
    fn widen(&mut self, face: &OptimalFace, order: &[Vertex]) {
        let places = places(order);
        for (item, [first, last]) in (0..).zip(&mut self.places) {
            for stretch in face.free_places(item, &places) {
                (*first, *last) = (*stretch.start().min(first), *stretch.end().max(last));
            }
        }
    }
}

impl OptimalFace {
    /// The ranges that one ordering and its free moves show.
    pub fn ranges_around(&self, order: &[Vertex]) -> PlaceRanges {
        let mut ranges =
            PlaceRanges { places: vec![[usize::MAX, 0]; order.len()], complete: false };
        ranges.widen(self, order);
        ranges
    }

    /// The limits that the pairs which all optima share put on each item's place.
    fn limits(
        &self,
        optimum: &[Vertex],
        ranges: &mut PlaceRanges,
        budget: &Budget,
    ) -> Option<Vec<[usize; 2]>> {
        let n = Some(optimum.len()).filter(|&n| n <= SHARED_UP_TO)?;
        let mut shared = vec![vec![true; n]; n];
        let mut found = optimum.to_vec();
        loop {
            let places = places(&found);
            for (a, row) in shared.iter_mut().enumerate() {
                let reach = self
                    .free_places(a as Vertex, &places)
                    .last()
                    .map_or(0, |stretch| *stretch.end());
                row.iter_mut()
                    .zip(&places)
                    .for_each(|(shared, &place)| *shared &= place as usize > reach);
            }
            // An ordering that reverses a shared pair reverses one with no third item between.
            let pairs = (0..n).flat_map(|a| (0..n).map(move |b| [a, b]));
            let next = pairs.filter(|&[a, b]| {
                shared[a][b] && !(0..n).any(|between| shared[a][between] && shared[between][b])
            });
            let favoured: Vec<[Vertex; 2]> =
                next.map(|[a, b]| [b as Vertex, a as Vertex]).collect();
            match self.probe(
                &found,
                &SecondaryObjective { kept: &[], favoured: &favoured, any_gain: true },
                budget,
            ) {
                Probed::Better { order, .. } => found = order,
                Probed::Nothing => break,
                Probed::Unknown => return None,
            }
            ranges.widen(self, &found);
        }
        let count = |holds: &dyn Fn(usize) -> bool| (0..n).filter(|&other| holds(other)).count();
        Some(
            (0..n)
                .map(|item| {
                    [
                        count(&|other| shared[other][item]),
                        n - 1 - count(&|other| shared[item][other]),
                    ]
                })
                .collect(),
        )
    }

    pub fn ranges(&self, optimum: &[Vertex], budget: &Budget) -> PlaceRanges {
        let n = optimum.len();
        let mut ranges = self.ranges_around(optimum);
        let limits = self
            .limits(optimum, &mut ranges, &budget.share(0.5))
            .unwrap_or_else(|| vec![[0, n - 1]; n]);
        ranges.complete = true;
        for (item, end) in optimum.iter().flat_map(|&item| [(item, 0), (item, 1)]) {
            if ranges.places[item as usize][end] == limits[item as usize][end] {
                continue;
            }
            if budget.spent() {
                return PlaceRanges { complete: false, ..ranges };
            }
            let others = (0..n as Vertex).filter(|&other| other != item);
            let favoured: Vec<[Vertex; 2]> =
                others.map(|other| if end == 0 { [item, other] } else { [other, item] }).collect();
            match self.probe(
                optimum,
                &SecondaryObjective { kept: &[], favoured: &favoured, any_gain: false },
                budget,
            ) {
                Probed::Better { order, is_best } => {
                    ranges.widen(self, &order);
                    ranges.complete &= is_best;
                }
                Probed::Nothing => {}
                Probed::Unknown => ranges.complete = false,
            }
        }
        ranges
    }
}
