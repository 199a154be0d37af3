//! The iterated local search of Schiavinotto and Stützle (2004): a few random interchanges, then a
//! descent over insertions.

use super::after_rounds;
use crate::heuristic::{Individual, insertion};
use crate::problem::{Budget, Item, Matrix, Observer, Outcome, Random};
use serde::{Deserialize, Serialize};

/// The parameters of the iterated local search.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// The interchanges of one perturbation.
    pub interchanges: usize,
    /// An ordering is accepted if it is at most this share of the value worse than the present one.
    pub tolerance: f64,
    /// After so many rounds without a better ordering, the search starts anew from a random one.
    pub restart: Option<u64>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { interchanges: 7, tolerance: 1e-4, restart: Some(750) }
    }
}

pub fn search(
    matrix: &Matrix,
    settings: &Settings,
    start: Vec<Item>,
    random: &mut Random,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome {
    let n = matrix.n();
    let search = insertion::search(matrix, budget.simd);
    let total = matrix.total();
    let descend = |mut order: Vec<Item>, random: &mut Random| {
        let lead = search.descend(&mut order, random, budget);
        Individual { value: (total + lead) / 2, order }
    };
    let mut present = descend(start, random);
    let mut best = present.clone();
    observer.improved(best.value);
    let mut best_since_restart = best.value;
    let mut idle_rounds = 0;
    let mut rounds = 0;
    while !budget.spent_after(rounds) {
        rounds += 1;
        idle_rounds += 1;
        if settings.restart.is_some_and(|most| idle_rounds > most) {
            present = descend(random.permutation(n), random);
            best_since_restart = i64::MIN;
        } else {
            let mut order = present.order.clone();
            (0..settings.interchanges).for_each(|_| order.swap(random.below(n), random.below(n)));
            let candidate = descend(order, random);
            if (present.value - candidate.value) as f64
                <= settings.tolerance * present.value.abs() as f64
            {
                present = candidate;
            }
        }
        if present.value > best_since_restart {
            best_since_restart = present.value;
            idle_rounds = 0;
        }
        if present.value > best.value {
            best = present.clone();
            observer.improved(best.value);
        }
    }
    after_rounds(best.order, rounds, budget)
}
