//! Matrices: a block of cells in a table, and the LOLIB layout.

pub mod block;
pub mod lolib;
