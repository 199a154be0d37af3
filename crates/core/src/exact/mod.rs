//! Methods that prove bounds.

pub mod branch_cut;
pub mod certificate;
mod dense;
pub mod optima;
mod semidefinite;
mod sparse;
pub mod state;
mod tree;
mod wide;
