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
//! says how a file is to be read, and [`Comparison`] compares methods.

#![warn(missing_docs)]
// Much of the reports and experiments is reached only from the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(not(unix))]
compile_error!(
    "lop-compare runs on Linux and macOS; on Windows, use WSL, or lop-core and lop-formats"
);

mod api;
#[cfg(feature = "cli")]
mod cli;
mod experiment;
mod ilp;
mod output;
mod process;
mod report;

pub use api::*;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use experiment::methods::Method;
#[doc(inline)]
pub use lop_core::internal::Status;
pub use lop_core::{
    Agreement, BackwardArc, Baseline, Checked, Decimal, Diverse, Instance, InstanceError,
    Intervals, Move, Near, Optima, Ordering, Progress, ProofProgress, Ranges, Search, Shard,
    SideBySide, Solution, SolveError, Standing, Upset, Verdict, Verified, VerifyError, solve,
    verify,
};
pub use lop_formats::choices as reading;
pub use lop_formats::{Cell, Column, Frame, Holds, Input, Offer, ReadError, Reader, read};
pub use lop_formats::{Message, Part, RequestError};

/// The parameters of the [`Method`]s. Start from the default, and set the fields that differ.
pub mod parameters {
    pub use crate::experiment::methods::IntegerProgram;
    #[doc(inline)]
    pub use lop_core::internal::{
        baselines::{IlsSettings as Ils, TabuSettings as Tabu},
        memetic::Settings as Memetic,
        swap::Improvement,
    };
}

/// What only the Python package needs. It promises nothing, and changes in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::output::{Inputs, Output};
    pub use lop_core::internal::Group;
    pub use lop_formats::internal::read_baseline;
}
