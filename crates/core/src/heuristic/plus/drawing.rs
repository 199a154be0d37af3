//! `memetic-plus` on the matrix of a drawing. Its good orderings differ in short stretches, so most
//! of the time goes to windows. On other matrices windows do not pay.

use crate::heuristic::dense::parameters::SHARE_BEFORE_WINDOWS;
use crate::heuristic::{dense, ladder, windows};
use crate::problem::{
    Budget, Ending, Item, Matrix, Observer, Outcome, Random, Silent, Work, widen,
};

/// The first rung of the ladder lasts at least so many seconds for each cell of the matrix.
const FIRST_SECONDS_PER_CELL: f64 = 5e-8;

pub fn has_windows(matrix: &Matrix, budget: &Budget) -> bool {
    matrix.n() >= windows::FEWEST_ITEMS && budget.generations.is_none()
}

/// Searches the whole matrix afresh, takes the better blocks of that ordering and of `best`, and
/// improves the result window by window.
pub fn planned(
    matrix: &Matrix,
    best: &[Item],
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Vec<Item> {
    let whole = budget.time_share(SHARE_BEFORE_WINDOWS);
    let fresh = dense::planned(matrix, None, seed, &whole, &Silent).order;
    let mut order = windows::recombine(matrix, best, fresh.as_deref().unwrap_or(best));
    let mut value = matrix.evaluate(&order);
    let random = &mut Random::new(seed, 0);
    loop {
        observer.improved(value);
        observer.holds(&|| widen(&order));
        if budget.spent() {
            return order;
        }
        value +=
            windows::improve(&mut order, |window| Some(matrix.restrict(window)), random, budget);
    }
}

/// Runs until the budget is spent, and holds a good ordering at every moment.
pub fn solve(
    matrix: &Matrix,
    start: Option<&[Item]>,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome {
    if !has_windows(matrix, budget) {
        return dense::solve(matrix, start, seed, budget, observer);
    }
    let mut best = start.map_or_else(|| dense::quick_start(matrix, seed, budget), <[Item]>::to_vec);
    observer.improved(matrix.evaluate(&best));
    let mut seeds = Random::new(seed, 1);
    for rung in ladder::rungs(budget, FIRST_SECONDS_PER_CELL * matrix.n().pow(2) as f64) {
        best = planned(matrix, &best, seeds.bits(), &rung, observer);
    }
    Outcome::found(best, Ending::by(budget, 0), Work::default())
}
