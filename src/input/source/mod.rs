//! From bytes to text or to a grid of cells. Nothing here knows what the data means.

pub mod bytes;
pub mod delimited;
pub mod lines;
pub mod sheet;
pub mod table;
pub mod text;
pub mod xml;
