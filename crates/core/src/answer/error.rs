//! Why a search cannot start.

use crate::problem::InstanceError;

/// Why a [`Search`](crate::Search) cannot be carried out.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// A count of the search is out of its range.
    #[error("{field}: expected a whole number from 1 to {most}, found {found}")]
    Count {
        /// The name of the field.
        field: &'static str,
        /// What it holds.
        found: usize,
        /// The most that it may hold.
        most: usize,
    },
    /// Two of the questions do not go together.
    #[error("{0}")]
    Conflict(&'static str),
    /// The constraints form this cycle, which is given by its labels and ends where it starts.
    #[error("the constraints contradict each other: {}", .0.join(" before "))]
    Cycle(Vec<String>),
    /// The weights leave no room in 64 bits for the constraints.
    #[error("the weights are too large for so many constraints; divide them by a power of ten")]
    Overflow,
    /// An item does not exist, an ordering has another size, or the instance is too large.
    #[error(transparent)]
    Instance(#[from] InstanceError),
    /// This item stands twice in a partial ordering.
    #[error("item {0} is listed twice")]
    Repeated(usize),
    /// Intervals were asked for, and the data has nothing to resample.
    #[error(
        "a bootstrap resamples matches, ballots or contests, and this data holds only their sums or other weights. \
         Give one row for each result, with its scores or under the headings winner and loser; \
         ranges over the optimal orderings work on any data"
    )]
    NoUnits,
    /// A certificate cannot be written, or does not hold.
    #[error("{0}")]
    Certificate(String),
    /// A search state is damaged, newer or another instance's, or it cannot be kept.
    #[error("{0}")]
    State(String),
}
