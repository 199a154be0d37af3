//! What the library offers beyond the solvers and the readers. All of it stays stable, so keep it small.

mod comparison;
pub mod pictures;
mod report;

pub use comparison::Comparison;
pub use report::{Report, Run};
