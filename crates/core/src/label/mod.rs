//! The names of items. The library looks items up as files and flags do, so the rules stand here.

mod finder;
mod text;
pub mod width;

pub use finder::{Finder, Index};
pub use text::{clean, exact_key, key, natural_key, quoted};
