//! How two methods compare on one instance. Every rank, count and test goes by this, so that no
//! method gains by failing.

use super::entry::Entry;
use super::statistics::{Difference, exact, exact_mean};
use crate::experiment::record::Record;
use lop_core::internal::Status;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// What a method's runs on one instance have to show. A greater score is better.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    /// The mean of the values that they count for.
    mean: BigRational,
    /// The share that has a solution, which decides between equal means.
    solved: BigRational,
}

impl Score {
    /// `None` if the method was not run there, or does not apply.
    pub fn of(entry: &Entry, runs: &[&Record]) -> Option<Self> {
        if runs.iter().all(|record| record.run.status == Status::NotApplicable) {
            return None;
        }
        let solved = runs.iter().filter(|record| record.run.sound_value().is_some()).count();
        Some(Self {
            mean: exact_mean(runs.iter().map(|record| entry.counted_value(record)))?,
            solved: BigRational::new(solved.into(), runs.len().into()),
        })
    }

    /// Means differ by their deviations from the reference, or plainly if that is zero.
    pub fn lead_over(&self, other: &Self, entry: &Entry) -> Difference<[BigRational; 2]> {
        let scale = entry.reference.map(|(value, _)| exact(value).abs());
        let scale = scale.filter(|size| !size.is_zero()).unwrap_or_else(One::one);
        let lead = (&self.mean - &other.mean).abs() / scale;
        let solved =
            if lead.is_zero() { (&self.solved - &other.solved).abs() } else { Zero::zero() };
        Difference { sign: self.cmp(other), size: [lead, solved] }
    }
}
