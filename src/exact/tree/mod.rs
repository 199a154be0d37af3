//! The search tree, as far as it is the same for every engine.

mod frontier;
mod part;
mod steps;

pub use frontier::{Frontier, Node, Trail, allowance};
pub use part::{Enough, Part, Reach};
pub use steps::Steps;
