//! A table as a list: an optional header, and a record to each row.

mod columns;
pub mod content;
mod ledger;
mod locate;
mod select;
mod view;

pub use ledger::Skipped;
pub use locate::headers;
pub use view::{List, SAMPLE, SEARCHED_ROWS};
