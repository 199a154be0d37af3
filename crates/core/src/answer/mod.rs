//! One instance, one answer: the search, then ties, ranges, standings, intervals and cycles. The
//! program, the library and Python all come this way, through [`Inquiry`].

mod bootstrap;
mod certify;
mod constraints;
mod cycles;
mod error;
mod findings;
mod inquiry;
mod posed;
mod run;
mod search;
mod solution;
mod standings;
#[cfg(test)]
mod tests;
mod ties;
mod trace;
mod trial;
mod warnings;

pub use certify::{Certification, Verification, verify};
pub use cycles::BackwardArc;
pub use error::SolveError;
pub use findings::{Answer, Intervals, Verdict};
pub use inquiry::{Inquiry, Watch};
pub use run::{Moment, Run, Status};
pub use search::{DEFAULT_SEED, Near, Search};
pub use solution::{Checked, Optima, Progress, Ranges, Solution, solve};
pub use standings::{Standing, Upset};
pub use trial::Trial;
pub use warnings::{broken_constraints, on_groups as groups_warning};
