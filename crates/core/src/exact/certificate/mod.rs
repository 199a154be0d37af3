//! Certificates: a proof of a bound as text, and its check. `docs/certificates.md` has the format.
//!
//! `check` uses nothing of the solver, of the reductions or of the writer. They share only the constants of `format`.

mod check;
#[cfg(test)]
pub mod forgery;
mod format;
mod lines;
mod squares;
mod stream;
mod write;

pub use check::{Verified, VerifyError, verify};
pub use format::{GAIN_BITS, LARGEST_FACTOR_ENTRY};
pub use lines::Lines;
pub use squares::{Rule, Squares, Term};
pub use write::{Certificate, Certified, Extent, Recorder};
