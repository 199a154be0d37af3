//! Methods that prove bounds.

pub mod branch_cut;
pub mod certificate;
pub mod ilp;
