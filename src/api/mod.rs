//! What the library offers beyond an instance. All of it stays stable, so keep it small.

mod contest;
mod reader;
mod reader_options;
mod search;

pub use contest::{Contest, Report};
pub use reader::{Input, Reader, read};
pub use search::{Checked, Optima, Progress, Ranges, Solution, solve};

/// A flag, a method or an item that does not exist, or a request that makes no sense.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RequestError(String);
