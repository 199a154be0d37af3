//! Methods that prove bounds.

pub mod branch_cut;
pub mod certificate;
mod dense;
pub mod ilp;
mod sparse;
mod tree;
