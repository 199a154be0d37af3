//! The search tree, as far as it is the same for every engine.

pub mod cover;
mod frontier;
mod part;
mod proof_log;
mod subproblem;

pub use cover::Leaf;
pub use frontier::{Resumed, allowance};
pub use part::{Part, Reach, Slice, Start};
pub use subproblem::{Branching, NodeAction, Saved, SearchTree, Subproblem};
