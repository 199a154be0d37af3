//! The search tree, as far as it is the same for every engine.

mod frontier;

pub use frontier::{Frontier, Node, Trail};

/// How far a slice of the search goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Root,
    Tree,
}
