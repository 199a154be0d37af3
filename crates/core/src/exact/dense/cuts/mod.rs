//! Finds the rows that a solution of the relaxation violates.

pub mod odd_cycles;
pub mod triangles;
