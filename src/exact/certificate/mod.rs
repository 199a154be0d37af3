//! Certificates: a proof of a bound as text, and its check. `docs/certificates.md` has the format.
//!
//! `verify` and `region` use nothing of the solver or of the writer but the two constants here.

mod region;
mod verify;
mod write;

pub use verify::{Verified, VerifyError, verify};
pub use write::{Certificate, Extent, Lines, Recorder};

/// The first line, up to the version.
const SIGNATURE: &str = "lop-compare certificate";
const VERSION: u32 = 1;
