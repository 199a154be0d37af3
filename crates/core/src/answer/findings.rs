//! All that a search has found out.

use super::certify::Certification;
use super::cycles::BackwardArc;
use super::run::Run;
use super::standings::{Standing, Upset};
use crate::exact::optima::{Optima, Ranges};
use crate::problem::{Decimal, Vertex};
use std::ops::RangeInclusive;

/// The share of the samples that an interval leaves out at each end, as one in so many.
pub(super) const TAIL: usize = 40;

/// What is known of an ordering that a user gave.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// No ordering is worth more.
    Optimal,
    /// A better one was found, or it breaks a constraint.
    NotOptimal,
    /// Neither was shown in time.
    Undecided,
}

/// How far the places move when the matches or ballots are resampled.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Intervals {
    /// For each item, its places in the middle [`LEVEL`](Self::LEVEL) of the samples, counted from 0.
    pub places: Vec<RangeInclusive<usize>>,
    /// The samples that were solved in time.
    pub samples: usize,
    /// The number of samples whose ordering is not proved optimal.
    pub unproved: usize,
}

impl Intervals {
    /// The share of the samples that an interval holds.
    pub const LEVEL: f64 = (TAIL - 2) as f64 / TAIL as f64;
}

/// An ordering under a check.
#[derive(Debug, Clone)]
pub struct Given {
    pub value: Decimal,
    /// The constraints that it breaks.
    pub broken: Vec<[usize; 2]>,
}

impl Given {
    pub fn is_refuted_by(&self, best: Option<Decimal>) -> bool {
        !self.broken.is_empty() || best > Some(self.value)
    }

    pub fn verdict(&self, search: &Run) -> Verdict {
        if self.is_refuted_by(search.value) {
            Verdict::NotOptimal
        } else if search.bound == Some(self.value) {
            Verdict::Optimal
        } else {
            Verdict::Undecided
        }
    }
}

/// The best ordering and what else was asked. What is `None` was not asked, or is not known.
#[derive(Debug)]
pub struct Answer {
    pub run: Run,
    pub given: Option<Given>,
    pub unique: Option<bool>,
    /// The pairs swapped against the ordering that ties are settled by.
    pub distance: Option<u64>,
    /// It is proved that no optimum has fewer.
    pub is_nearest: bool,
    /// The user chose that ordering.
    pub is_near_asked: bool,
    /// Under a prior, the ordering's value on the data alone.
    pub plain_value: Option<Decimal>,
    pub certification: Option<Certification>,
    pub optima: Option<Optima>,
    pub ranges: Option<Ranges>,
    /// By item.
    pub standings: Option<Vec<Standing>>,
    pub upsets: Option<Vec<Upset>>,
    pub intervals: Option<Intervals>,
    pub backward_arcs: Option<Vec<BackwardArc>>,
    pub warnings: Vec<String>,
}

impl Answer {
    pub(super) fn of(run: Run) -> Self {
        Self {
            run,
            given: None,
            unique: None,
            distance: None,
            is_nearest: false,
            is_near_asked: false,
            plain_value: None,
            certification: None,
            optima: None,
            ranges: None,
            standings: None,
            upsets: None,
            intervals: None,
            backward_arcs: None,
            warnings: Vec::new(),
        }
    }

    /// Empty if the solver failed.
    pub fn order(&self) -> &[Vertex] {
        self.run.order.as_deref().unwrap_or_default()
    }

    pub fn verdict(&self) -> Option<Verdict> {
        self.given.as_ref().map(|given| given.verdict(&self.run))
    }
}
