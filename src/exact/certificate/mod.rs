//! Certificates: a proof of a bound as text, and its check. `docs/certificates.md` has the format.
//!
//! `check` uses nothing of the solver, of the reductions or of the writer but the constants here.

mod check;
mod write;

pub use check::{Verified, VerifyError, verify};
pub use write::{Certificate, Extent, Lines, Recorder};

/// The first line, up to the version.
const SIGNATURE: &str = "lop-compare certificate";
/// Has parts that are matrices.
const FIRST_VERSION: u32 = 1;
/// Also has reductions, and parts that are graphs or drawings.
const VERSION: u32 = 2;
