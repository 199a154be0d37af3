//! One instance, one answer: the search, then ties, ranges, standings, intervals and cycles. The
//! program, the library and Python all come this way, through [`ActiveSearch`].

mod active_search;
mod baseline;
mod bootstrap;
mod certify;
mod constrained;
mod constraints;
mod cycles;
mod disagreement;
mod diverse;
mod entry;
mod error;
mod from_one;
#[cfg(test)]
mod handover_tests;
mod monitor;
mod run;
mod search;
mod side_by_side;
mod solution;
mod standings;
mod target;
#[cfg(test)]
mod tests;
mod ties;
mod trace;
mod warnings;

pub use active_search::{ActiveSearch, Watch};
pub use baseline::{Baseline, components};
pub use certify::{Verification, verify};
pub use cycles::BackwardArc;
pub use entry::solve;
pub use error::SolveError;
pub use monitor::Monitor;
pub use run::{Moment, RunResult, Status};
pub use search::{DEFAULT_SEED, DEFAULT_TIME, Near, Progress, Search};
pub use side_by_side::{Agreement, Group, SideBySide};
pub use solution::{Checked, Diverse, Intervals, Optima, Ranges, Solution, Verdict};
pub use standings::{Standing, Upset};
pub use target::Move;
pub use warnings::{broken_constraints, on_groups as groups_warning};
