//! Methods that prove bounds.

pub mod branch_cut;
pub mod certificate;
mod dense;
pub mod optima;
mod sparse;
mod tree;
mod wide;
