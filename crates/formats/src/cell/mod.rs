//! What one cell says: a number, a score, an outcome, a label, or the words of a heading.

pub mod label;
pub mod number;
pub mod outcome;
pub mod pairing;
pub mod score;
pub mod words;

pub use number::{Number, is_number, is_placeholder, is_value, is_void};
pub use outcome::Outcome;
pub use pairing::{Pair, Pairing};
