//! Heuristics and their neighbourhoods.

mod anneal;
pub mod baselines;
pub mod dense;
pub mod insertion;
mod ladder;
mod line;
pub mod memetic;
pub mod plus;
pub mod sifting;
pub mod sparse;
pub mod swap;
pub mod windows;

use crate::problem::Item;

/// A member of a population: an ordering and its cached value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Individual {
    /// The value of `order`.
    pub value: i64,
    /// The items, first to last.
    pub order: Vec<Item>,
}

/// The ChaCha stream of one child, so that no child's draws depend on which thread breeds it.
fn stream(generation: u64, child: usize) -> u64 {
    (generation << 24) + child as u64
}
