//! Rows with two sides: arcs, flows and the results of matches.

pub mod outcome;
mod pairs;
pub mod pgn;
mod rows;
pub mod sectors;

pub use pairs::Decider;
pub use rows::read;
