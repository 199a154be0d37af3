//! Solvers for the linear ordering problem: order `n` items so that the weights that point forward
//! sum to the most. This crate reads no files and needs no C++.
//!
//! ```
//! use lop_core::{Instance, solve};
//! use std::time::Duration;
//!
//! // Item 0 beat 1 five times, 1 beat 2 four times, and 2 beat 0 once.
//! let instance = Instance::from_arcs(3, [(0, 1, 5), (1, 2, 4), (2, 0, 1)])?;
//! let solution = solve(&instance, Duration::from_secs(10));
//!
//! assert!(solution.is_optimal());
//! assert_eq!(solution.ordering.items().collect::<Vec<_>>(), [0, 1, 2]);
//! assert_eq!(solution.value + solution.backward, instance.total_weight());
//! # Ok::<(), lop_core::InstanceError>(())
//! ```
//!
//! [`Search`] adds threads, constraints, ties, standings, intervals and certificates. The crate
//! `lop-formats` reads instances from files, and `lop-compare` has both and compares methods.

// `cargo doc` does not see the module `internal`, so it checks just what users see.
#![cfg_attr(doc, warn(missing_docs))]

mod answer;
mod exact;
mod heuristic;
#[cfg(not(doc))]
#[doc(hidden)]
pub mod internal;
mod label;
mod problem;
mod rating;
mod reduce;
mod system;

pub use answer::{
    Agreement, BackwardArc, Baseline, Checked, Diverse, Intervals, Move, Near, Optima, Progress,
    Ranges, Search, SideBySide, Solution, SolveError, Standing, Upset, Verdict, solve,
};
pub use exact::certificate::{Verified, VerifyError, verify};
pub use exact::state::Shard;
pub use problem::{Decimal, Instance, InstanceError, Ordering, ProofProgress};
