//! How firm an optimum is: whether it is the only one, which others there are, and where each item
//! stands in them.
//!
//! Every question here is one more linear ordering problem: the weights are scaled up, and small
//! bonuses choose among the optima. So no reduction or fixing can lose an optimum that matters.

mod all;
mod forced;
mod moves;
mod nearest;
mod probe;
mod ranges;
#[cfg(test)]
mod tests;

pub use moves::shift;
pub use probe::OptimalFace;
pub use ranges::PlaceRanges;
