//! Readers for the linear ordering problem. They turn the files that people have into instances of
//! `lop-core`: LOLIB, tables in text or workbooks, results of matches, ballots and graphs. A file
//! that can be read in several ways is refused, with a question.
//!
//! ```
//! use lop_formats::Reader;
//!
//! let games = b"winner,loser\nOwls,Bats\nBats,Hares\nOwls,Hares\n";
//! let input = Reader::default().parse("games.csv", games)?;
//!
//! assert_eq!(input.instance.n(), 3);
//! assert_eq!(input.instance.total_weight(), 3.into());
//! println!("read as {}", input.reading);
//! # Ok::<(), lop_formats::ReadError>(())
//! ```
//!
//! [`read`] reads a file in one call, and a [`Reader`] can be told what the file holds.

// `cargo doc` does not see the module `internal`, so it checks just what users see.
#![cfg_attr(doc, warn(missing_docs))]

mod build;
mod cell;
mod decode;
mod error;
mod flags;
mod guess;
mod lists;
mod message;
mod plan;
mod read;
mod reader;
mod setters;
mod syntax;
mod table;
#[cfg(test)]
mod tests;

pub use decode::{Cell, Frame};
pub use error::{Column, Holds, Offer, ReadError};
pub use message::{Message, Part, RequestError};
pub use reader::{Input, Reader, read};

/// The choices of a [`Reader`].
pub mod choices {
    pub use crate::flags::{Axis, Best, Delimiter, Draws, Format, Labels, Mark, Sides, Unranked};
}

/// What only `lop-compare` needs. It promises nothing, and changes in any release.
#[cfg(not(doc))]
#[doc(hidden)]
pub mod internal {
    pub use crate::build::without::matches;
    pub use crate::build::{Annotations, Reading};
    pub use crate::error::{Question, listed};
    pub use crate::flags::{Columns, FLAGS, Filter, Flag, Options, Spelling, Value, command_line};
    pub use crate::lists::baseline::AllowedArcs;
    pub use crate::lists::constraints::pair as parse_pair;
    pub use crate::lists::order::EarlierOrder;
    pub use crate::lists::paths::list as list_files;
    pub use crate::lists::{
        read_baseline, read_earlier_order, read_order, read_pairs, read_values,
    };
    pub use crate::read::{file as read_groups, is_stdin, one as read, shown};
    pub use crate::syntax::{crossings, lolib, sized};
}
