//! From a source to an instance. `source` makes text, a grid or records of the bytes. `detect` proposes a
//! reading as a set of `options`, and `matrix`, `results`, `ballots` or `graph` carries it out.

mod arcs;
mod ballots;
mod cells;
pub mod choice;
mod constraints;
mod detect;
mod error;
mod file;
pub mod flags;
mod frame;
pub mod given;
mod graph;
pub mod label;
mod list;
mod matrix;
mod names;
mod number;
pub mod options;
mod order;
mod pairing;
pub mod paths;
mod reading;
mod results;
mod sheets;
mod sidedness;
mod source;
#[cfg(test)]
mod tests;
mod values;
mod weights;
mod width;
mod without;
mod words;

pub use choice::Value;
pub use constraints::Finder;
pub use error::{Offer, ReadError};
pub use file::{is_stdin, parse, read, read_frame, read_order, read_pairs, read_values, shown};
pub use frame::{Cell, Frame};
pub use graph::{crossings, sized};
pub use matrix::lolib;
pub use options::{
    Axis, Best, Columns, Delimiter, Draws, Filter, Format, Labels, Mark, Optional, Options, Sides,
    Unranked,
};
pub use reading::Reading;
