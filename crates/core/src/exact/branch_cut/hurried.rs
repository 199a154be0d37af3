//! A matrix that is so large that its copies for the search would take the whole time. It is ordered
//! by net weight and improved in windows, and the bound gives each pair its better direction.

use crate::exact::dense::MAX_RELAXED;
use crate::heuristic::dense::by_net_weight;
use crate::heuristic::windows;
use crate::problem::{
    Budget, Ending, Matrix, Observer, Outcome, Random, Vertex, Work, narrow, widen,
};

/// About the seconds for each cell until the usual search has made its first descent.
const SET_UP_SECONDS_PER_CELL: f64 = 1.5e-7;
/// About the seconds for each cell that it takes afterwards to check the ordering's value.
const CHECK_SECONDS_PER_CELL: f64 = 4e-9;

pub fn is_needed(matrix: &Matrix, budget: &Budget) -> bool {
    matrix.n() > MAX_RELAXED
        && SET_UP_SECONDS_PER_CELL * matrix.n().pow(2) as f64 > budget.remaining()
}

/// What a run says of a bound that no relaxation has lowered.
pub fn note() -> String {
    format!(
        "an engine has more than {MAX_RELAXED} items or too little time: its bound only gives each pair its better direction"
    )
}

pub fn solve(
    matrix: &Matrix,
    start: Option<&[Vertex]>,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome<Vertex> {
    let bound = matrix.pairwise_bound();
    observer.bounded(bound);
    let starts = [by_net_weight(matrix)].into_iter().chain(start.map(narrow));
    let valued = starts.map(|order| (matrix.evaluate(&order), order));
    let (mut value, mut order) = valued.max_by_key(|(value, _)| *value).unwrap_or_default();
    let mut budget = budget.clone();
    budget.shorten(CHECK_SECONDS_PER_CELL * matrix.n().pow(2) as f64);
    let random = &mut Random::new(seed, 0);
    let mut passes = 0;
    loop {
        observer.improved(value);
        observer.holds(&|| widen(&order));
        if value == bound || budget.spent_after(passes) {
            break;
        }
        value +=
            windows::improve(&mut order, |window| Some(matrix.restrict(window)), random, &budget);
        passes += 1;
    }
    let found = Outcome::found(
        widen(&order),
        Ending::by(&budget, passes),
        Work { nodes: Some(0), ..Work::default() },
    );
    Outcome { bound: Some(bound), note: (value < bound).then(note), ..found }
}
