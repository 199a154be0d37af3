//! Solvers for the linear ordering problem: order `n` items so that the weights that point forward
//! sum to the most.
//!
//! This is the library behind the `lop-compare` program. It reads the same files, and [`solve`]
//! does what `lop-compare solve` does.
//!
//! ```
//! use lop_compare::{Instance, solve};
//! use std::time::Duration;
//!
//! // Item 0 beat 1 five times, 1 beat 2 four times, and 2 beat 0 once.
//! let instance = Instance::new(3, vec![0, 5, 0, 0, 0, 4, 1, 0, 0])?;
//! let solution = solve(&instance, Duration::from_secs(10));
//!
//! assert!(solution.is_optimal());
//! assert_eq!(solution.ordering.items().collect::<Vec<_>>(), [0, 1, 2]);
//! assert_eq!(solution.value.to_string(), "9");
//! # Ok::<(), lop_compare::InstanceError>(())
//! ```
//!
//! [`Search`] adds threads, constraints, ties, standings, intervals and certificates, [`Reader`]
//! says how a file is to be read, and [`Contest`] compares methods.

#![cfg_attr(not(feature = "internals"), warn(missing_docs))]

#[cfg(not(unix))]
compile_error!("lop-compare runs on Linux and macOS; on Windows, use WSL");

mod answer;
mod api;
mod cli;
mod exact;
mod experiment;
mod heuristic;
mod input;
mod problem;
mod process;
mod reduce;
mod report;

/// The kernels, for `benches/`. No part of the stable interface.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::heuristic::{Individual, insertion, memetic, pieces, plus, swap};
    pub use crate::problem::{Budget, Matrix, Random, Silent, generate, simd};
}

/// The error's name from when only constraints could cause it.
pub use answer::SolveError as ConstraintError;
pub use answer::{BackwardArc, Intervals, Near, Search, SolveError, Standing, Upset, Verdict};
pub use api::*;
#[doc(hidden)]
pub use cli::run_command_line;
pub use exact::certificate::{Verified, VerifyError, verify};
pub use input::{Cell, Frame, Offer, ReadError};
pub use problem::{Decimal, Instance, InstanceError, Ordering};

/// The choices of a [`Reader`].
pub mod reading {
    pub use crate::input::{Axis, Best, Delimiter, Draws, Format, Labels, Mark, Sides, Unranked};
}
