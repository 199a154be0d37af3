//! What the library offers beyond the solvers and the readers. All of it stays stable, so keep it small.

mod contest;

pub use contest::{Contest, Report};
