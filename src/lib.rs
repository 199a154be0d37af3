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

#![cfg_attr(not(feature = "internals"), warn(missing_docs))]

#[cfg(not(unix))]
compile_error!("lop-compare runs on Linux and macOS; on Windows, use WSL");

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
    pub use crate::heuristic::{Individual, insertion, memetic, plus, swap};
    pub use crate::problem::{Budget, Matrix, Random, Silent, generate, simd};
}

#[doc(hidden)]
pub use cli::run_command_line;
pub use exact::certificate::{Verified, VerifyError, verify};
pub use input::ReadError;
pub use problem::{Decimal, Instance, InstanceError, Ordering};

use exact::branch_cut::{self, Emphasis};
use problem::{Budget, Silent};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// Reads an instance in any format that the program detects: LOLIB, a table in text or in a
/// workbook, results of matches, ballots, or a graph.
pub fn read(path: impl AsRef<Path>) -> Result<Instance, ReadError> {
    input::read(path.as_ref(), &input::Options::default())
        .map(|reading| Arc::unwrap_or_clone(reading.instance))
}

/// The best ordering found, and how good it is known to be.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The items, first to last.
    pub ordering: Ordering,
    /// The sum of the weights that point forward in it.
    pub value: Decimal,
    /// No ordering is worth more.
    pub bound: Decimal,
}

impl Solution {
    /// Whether the ordering is proved optimal.
    pub fn is_optimal(&self) -> bool {
        self.value == self.bound
    }
}

/// Searches and bounds on one thread, until a proof or until `limit` has passed.
pub fn solve(instance: &Instance, limit: Duration) -> Solution {
    let (settings, budget) =
        (branch_cut::Settings::new(Emphasis::Ordering), Budget::seconds(limit.as_secs_f64()));
    let outcome =
        branch_cut::solve(instance, &settings, experiment::method::DEFAULT_SEED, &budget, &Silent);
    let found = outcome.order.and_then(|order| Ordering::checked(&order, instance.n()));
    let ordering = found.unwrap_or_else(|| Ordering::identity(instance.n()));
    Solution {
        value: instance.in_user_units(instance.evaluate(ordering.as_slice())),
        bound: outcome.bound.map_or(instance.total_weight(), |bound| instance.in_user_units(bound)),
        ordering,
    }
}
