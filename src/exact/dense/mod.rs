//! Branch and cut on one part that is held as a matrix, with a variable for each pair.

mod abreast;
mod alone;
mod branching;
mod cuts;
mod incumbent;
mod model;
mod part;
mod precedence;
mod relaxation;
mod shared;
mod worker;

pub use incumbent::Incumbent;
pub use part::{DensePart, MAX_RELAXED, Premise};
