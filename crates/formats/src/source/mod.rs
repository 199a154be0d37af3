//! From bytes to text, a grid of cells or records. Nothing here knows what the data means.

pub mod bytes;
pub mod delimited;
pub mod document;
#[cfg(feature = "parquet")]
mod footer;
pub mod json;
pub mod lines;
mod net;
#[cfg(feature = "parquet")]
pub mod parquet;
mod records;
pub mod sheet;
pub mod table;
pub mod text;
pub mod xml;

pub use net::without_panics;
