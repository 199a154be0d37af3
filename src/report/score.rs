//! How two methods compare on one instance. Every rank, count and test goes by this, so that no
//! method gains by failing or by being late.

use super::statistics::{Difference, exact, exact_mean};
use crate::experiment::record::Record;
use lop_core::Decimal;
use lop_core::internal::Status;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// What one run has to show. A greater one is better.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Achievement {
    NoSolution,
    /// A late value does not count, or taking still longer would gain.
    Late,
    InTime(Decimal),
}

impl Achievement {
    pub fn discounting_late(self) -> Self {
        if self == Self::Late { Self::NoSolution } else { self }
    }

    pub fn of(record: &Record) -> Self {
        match record.run.value_in_time() {
            Some(value) => Self::InTime(value),
            None if record.run.late && record.run.status != Status::Failed => Self::Late,
            None => Self::NoSolution,
        }
    }
}

/// What a method's runs on one instance have to show. The fields decide in this order, and a
/// greater score is better.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    /// The share of the runs that have a solution.
    solved: BigRational,
    /// The share that had it in time.
    in_time: BigRational,
    /// The mean value of those.
    mean: Option<BigRational>,
}

/// By how much two scores differ. A later kind outweighs any size of an earlier one.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Margin {
    Deviation(BigRational),
    InTime(BigRational),
    Solved(BigRational),
}

impl Score {
    /// `None` if the method was not run there, or does not apply.
    pub fn of(runs: &[&Record]) -> Option<Self> {
        if runs.iter().all(|record| record.run.status == Status::NotApplicable) {
            return None;
        }
        let share = |count: usize| BigRational::new(count.into(), runs.len().into());
        let solved = runs.iter().filter(|record| Achievement::of(record) > Achievement::NoSolution);
        let values = runs.iter().filter_map(|record| record.run.value_in_time());
        Some(Self {
            solved: share(solved.count()),
            in_time: share(values.clone().count()),
            mean: exact_mean(values),
        })
    }

    /// Counts the late solutions as none.
    pub fn discount_late(&mut self) {
        self.solved = self.in_time.clone();
    }

    /// Mean values differ by their deviations from the `reference`, or plainly if that is zero.
    pub fn lead_over(&self, other: &Self, reference: Option<Decimal>) -> Difference<Margin> {
        let size = if self.solved != other.solved {
            Margin::Solved((&self.solved - &other.solved).abs())
        } else if self.in_time != other.in_time {
            Margin::InTime((&self.in_time - &other.in_time).abs())
        } else {
            let scale = reference.map(|value| exact(value).abs()).filter(|size| !size.is_zero());
            let lead =
                self.mean.as_ref().zip(other.mean.as_ref()).map(|(own, other)| (own - other).abs());
            Margin::Deviation(lead.unwrap_or_else(Zero::zero) / scale.unwrap_or_else(One::one))
        };
        Difference { sign: self.cmp(other), size }
    }
}
