//! From bytes to text, a table or a tree. Nothing here knows what the data means.

pub mod bytes;
pub mod delimited;
pub mod document;
mod frame;
pub mod json;
pub mod lines;
mod net;
#[cfg(feature = "parquet")]
pub mod parquet;
mod records;
pub mod sheet;
mod table;
pub mod text;
pub mod xml;

pub use bytes::{Container, Content};
pub use document::Document;
pub use frame::{Cell, Frame};
pub use json::{Json, Member};
pub use lines::{Labelled, Line};
pub use net::without_panics;
pub use sheet::{Sheet, Workbook};
pub use table::{Row, Table, mode};
pub use text::Decoded;
