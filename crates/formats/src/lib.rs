//! Readers for the linear ordering problem. They turn the files that people have into instances of
//! `lop-core`: LOLIB, tables in text or workbooks, results of matches, ballots and graphs. A file
//! that can be read in several ways is refused, with the readings that work.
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

// `source` makes text, a grid or records of the bytes. `detect` proposes a reading as a set of
// `options`, and `matrix`, `results`, `ballots` or `graph` carries it out.
mod annotations;
mod arcs;
mod ballots;
mod baseline;
mod cells;
mod choice;
mod constraints;
mod detect;
mod error;
mod file;
mod flags;
mod frame;
mod given;
mod graph;
mod groups;
mod label;
mod list;
mod matrix;
mod names;
mod number;
mod options;
mod order;
mod pairing;
mod paths;
mod reader;
mod reader_options;
mod reading;
mod results;
mod sheets;
mod sidedness;
mod source;
#[cfg(test)]
mod tests;
mod values;
mod weights;
mod without;
mod words;

pub use error::{Offer, ReadError};
pub use frame::{Cell, Frame};
pub use reader::{Input, Reader, read};

/// The choices of a [`Reader`].
pub mod choices {
    pub use crate::options::{Axis, Best, Delimiter, Draws, Format, Labels, Mark, Sides, Unranked};
}

/// What only `lop-compare` needs. It promises nothing, and changes in any release.
#[cfg(not(doc))]
#[doc(hidden)]
pub mod internal {
    pub use crate::annotations::Annotations;
    pub use crate::baseline::AllowedArcs;
    pub use crate::choice::{Spelling, Value};
    pub use crate::constraints::pair as parse_pair;
    pub use crate::error::listed;
    pub use crate::file::{
        is_stdin, read, read_baseline, read_by, read_earlier_order, read_order, read_pairs,
        read_values, shown,
    };
    pub use crate::flags::{FLAGS, Flag, command_line};
    pub use crate::graph::{crossings, sized};
    pub use crate::matrix::lolib;
    pub use crate::options::{Filter, Options};
    pub use crate::order::EarlierOrder;
    pub use crate::paths::list as list_files;
    pub use crate::reading::Reading;
}
