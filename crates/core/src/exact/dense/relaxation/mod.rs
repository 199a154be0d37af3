//! The linear relaxation: its rows, the sweeps that solve it roughly, and its exact bound.

mod batches;
pub mod bundle;
pub mod cut;
pub mod dual;
mod proximal;
pub mod rows;

pub use proximal::{Relaxation, WarmStart};
