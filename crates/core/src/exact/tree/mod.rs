//! The search tree, as far as it is the same for every engine.

mod frontier;
mod part;
mod proof_log;
mod subproblem;

pub use frontier::allowance;
pub use part::{Part, Reach, Slice, Start};
pub use subproblem::{Branching, NodeAction, Saved, SearchTree, Subproblem};
