//! What the library offers beyond the solvers and the readers. All of it stays stable, so keep it small.

mod comparison;

pub use comparison::{Comparison, Report};

/// The earlier name of [`Comparison`].
pub type Contest = Comparison;
