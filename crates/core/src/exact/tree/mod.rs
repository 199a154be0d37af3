//! The search tree, as far as it is the same for every engine.

pub mod cover;
mod engine;
mod frontier;
mod proof_log;
mod subproblem;

pub use cover::Leaf;
pub use engine::{Engine, Gap, Reach, Slice, Start, Tightened};
pub use frontier::{Resumed, allowance};
pub use subproblem::{Branching, NodeAction, Saved, SearchTree, Subproblem};
