//! Branch and cut on one part that is held as a matrix, with a variable for each pair.

mod branching;
pub mod components;
mod cuts;
mod incumbent;
mod model;
mod part;
mod precedence;
mod relaxation;
mod shared;
mod steps;
mod worker;

pub use part::{MAX_RELAXED, Part};
