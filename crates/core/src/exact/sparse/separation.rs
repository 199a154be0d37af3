//! Finds rows. Every cycle has an arc that points backward in the best ordering, so only those
//! arcs are searched from.

use super::cycles::Cycles;
use super::model::{ArcId, Model};
use super::parameters::{CLOCK_PERIOD, FIRST_EFFORT, FIRST_TOLL, POOR_YIELD, TRIES};
use super::paths::{ONE, Paths, ShortestCycle};
use crate::problem::{Budget, Random, Vertex, places};
use foldhash::HashSet;

pub struct Separator {
    paths: Paths,
    /// The arcs that are still to be searched from.
    queue: Vec<ArcId>,
    effort: usize,
    toll: f64,
    cycle: Vec<ArcId>,
}

/// The same for a cycle from any of its arcs. A mix that is nearly linear would not do: cycles whose
/// arcs' numbers have one sum are common, and all but the first would never become rows.
fn fingerprint(cycle: &[ArcId]) -> u64 {
    let mixed = |&arc: &ArcId| {
        (0..3).fold(u64::from(arc) + 1, |bits, _| {
            (bits ^ bits >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
        })
    };
    cycle.iter().map(mixed).fold(0, u64::wrapping_add)
}

impl Separator {
    pub fn new(model: &Model) -> Self {
        Self {
            paths: Paths::new(model),
            queue: Vec::new(),
            effort: FIRST_EFFORT,
            toll: FIRST_TOLL,
            cycle: Vec::new(),
        }
    }

    pub fn work(&self) -> usize {
        self.paths.work
    }

    fn refill(&mut self, model: &Model, order: &[Vertex], random: &mut Random) {
        let places = places(order);
        let backward = (0..)
            .zip(model.graph.arcs())
            .filter(|(_, arc)| places[arc.from as usize] > places[arc.to as usize]);
        self.queue = backward.map(|(index, _)| index).collect();
        random.shuffle(&mut self.queue);
    }

    /// Adds cycles that `point` violates, found in about `allowance` steps. Returns how many.
    #[expect(clippy::too_many_arguments)]
    pub fn separate(
        &mut self,
        model: &Model,
        point: &[f64],
        order: &[Vertex],
        cycles: &mut Cycles,
        allowance: usize,
        random: &mut Random,
        budget: &Budget,
    ) -> usize {
        (0..).zip(point).for_each(|(arc, x)| {
            self.paths.set_length(arc, ((x + self.toll) * f64::from(ONE)) as u32)
        });
        let mut known: HashSet<u64> = cycles.iter().map(fingerprint).collect();
        let end = self.paths.work + allowance;
        let before = cycles.rows.len();
        let mut searches = 0;
        let mut cut_short = 0;
        if self.queue.is_empty() {
            self.refill(model, order, random);
        }
        while self.paths.work < end
            && (searches % CLOCK_PERIOD > 0 || !budget.spent())
            && let Some(arc) = self.queue.pop()
        {
            searches += 1;
            for _ in 0..TRIES {
                let length =
                    match self.paths.cycle_through(model, arc, self.effort, &mut self.cycle) {
                        ShortestCycle::Cycle { length } => length,
                        missed => {
                            cut_short += usize::from(matches!(missed, ShortestCycle::Unknown));
                            break;
                        }
                    };
                if known.insert(fingerprint(&self.cycle)) {
                    cycles.push(&self.cycle, 0.0);
                }
                // As the sweeps would, so that the next searches find other cycles.
                let rise = (ONE - length).div_ceil(self.cycle.len() as u32);
                self.cycle
                    .iter()
                    .for_each(|&arc| self.paths.set_length(arc, self.paths.length(arc) + rise));
            }
        }
        let found = cycles.rows.len() - before;
        if (found as f64) < POOR_YIELD * searches as f64 {
            self.toll *= 0.7;
            if cut_short > found {
                self.effort = (self.effort * 3 / 2).min(16 * point.len() + FIRST_EFFORT);
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cycles_whose_arcs_have_one_sum_are_told_apart() {
        let cycles = (0..100).flat_map(|a| (100..200).map(move |b| [a, b, 1000 - a - b]));
        assert_eq!(cycles.map(|cycle| fingerprint(&cycle)).collect::<HashSet<_>>().len(), 10_000);
    }
}
