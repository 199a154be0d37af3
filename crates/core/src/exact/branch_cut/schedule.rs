//! How a run's time is split between bounding and bursts of `memetic-plus`.
//!
//! Each burst starts afresh and lasts several times as long as the one before, and the tree gets a
//! multiple of that in between. An easy instance is thus proved after milliseconds of search, and a
//! hard one ends with a burst long enough to matter.

use super::parameters::{GROWTH, SHORTEST};

/// What a run cares about most when it cannot finish the proof.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Emphasis {
    /// Up to a tenth of the time searches.
    Bound,
    /// About 60% of the time searches, as long as longer bursts find better orderings.
    Ordering,
}

/// Seconds of bounding, then seconds of search.
#[derive(Debug, Clone, Copy)]
pub struct Phase {
    pub bounding: f64,
    pub searching: f64,
    /// The search is skipped if this many bursts before it, in a row, only matched the incumbent.
    pub spared_by: Option<usize>,
}

/// The phases of a run of `limit` seconds. What time they leave goes to bounding.
pub fn phases(limit: f64, emphasis: Emphasis) -> Vec<Phase> {
    let longest = limit.min(1e9) * if emphasis == Emphasis::Bound { 0.08 } else { 0.04 };
    let lengths = std::iter::successors(Some(longest), |length| Some(length / GROWTH));
    let burst = |searching| Phase { bounding: 4.0 * searching, searching, spared_by: None };
    let mut phases: Vec<Phase> =
        lengths.take_while(|&length| length >= SHORTEST).map(burst).collect();
    if let Some(last) = phases.first_mut() {
        last.spared_by = Some(3);
    }
    phases.reverse();
    if emphasis == Emphasis::Ordering {
        phases.push(Phase { bounding: 0.05 * limit, searching: 0.55 * limit, spared_by: Some(2) });
    }
    phases
}
