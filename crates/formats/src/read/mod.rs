//! Takes a source through the stages, each once: bytes, a table or a tree, a plan, an instance.

mod choose;
mod question;
mod sheets;
mod stages;

pub use stages::{file, frame, is_stdin, one, parse, shown, text_of};

use crate::build::Reading;
use crate::error::Fault;

/// What a source gives: one reading, or one for each group of `--by`.
type Readings = Result<Vec<Reading>, Fault>;
