//! A table as a list: an optional header, and a record to each row.

mod columns;
mod content;
mod locate;
mod select;
mod view;

pub use locate::headers;
pub use view::{List, SAMPLE, SEARCHED_ROWS};
