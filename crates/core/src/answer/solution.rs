//! The result of a search. The library returns it, and the program and Python render it.

use super::baseline::Baseline;
use super::cycles::BackwardArc;
use super::from_one;
use super::run::RunResult;
use super::standings::{Standing, Upset};
use super::target::Move;
use crate::exact::certificate::Extent;
use crate::problem::{Decimal, Instance, Ordering, ProofProgress, Vertex};
use serde::Serialize;
use std::ops::RangeInclusive;

/// The best ordering found, and how good it is known to be.
///
/// It serialises under the names of the program's JSON. Items and places count from 1 there, as in
/// every file.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Solution {
    /// The items, first to last.
    #[serde(rename = "order")]
    pub ordering: Ordering,
    /// The sum of the weights that point forward in it.
    pub value: Decimal,
    /// No ordering is worth more.
    pub bound: Decimal,
    /// The sum of the weights that point backward in it.
    pub backward: Decimal,
    /// No ordering has less backward weight.
    pub backward_bound: Decimal,
    /// The same as [`is_optimal`](Self::is_optimal). A reader of JSON may lose digits, and so
    /// cannot compare the value with the bound itself.
    optimal: bool,
    /// An estimate of how far the proof came, if its tree branched.
    pub proof: Option<ProofProgress>,
    /// Whether it is the only optimum, where that was proved or refuted.
    pub unique: Option<bool>,
    /// Present if [`Search::optima`](crate::Search::optima) asked for them.
    pub optima: Option<Optima>,
    /// Present if [`Search::diverse`](crate::Search::diverse) asked for them.
    pub diverse: Option<Diverse>,
    /// Present if [`Search::ranges`](crate::Search::ranges) asked for them.
    pub ranges: Option<Ranges>,
    /// The pairs swapped against the ordering that [`Search::near`](crate::Search::near) chose.
    pub distance: Option<u64>,
    /// It is proved that no optimum has a smaller distance.
    pub nearest: bool,
    /// The items that moved most against that ordering, if one was asked for.
    pub moves: Option<Vec<Move>>,
    /// By item. Present for results and ballots, and if [`Search::standings`](crate::Search::standings) asked for them.
    pub standings: Option<Vec<Standing>>,
    /// For results, the heaviest that the ordering contradicts.
    pub upsets: Option<Vec<Upset>>,
    /// Present if [`Search::bootstrap`](crate::Search::bootstrap) asked for them and a sample was solved in time.
    pub intervals: Option<Intervals>,
    /// Present if [`Search::cycles`](crate::Search::cycles) asked for them.
    pub backward_arcs: Option<Vec<BackwardArc>>,
    /// Present if [`Search::baseline`](crate::Search::baseline) was given.
    pub baseline: Option<Baseline>,
    /// For an instance [with a prior](Instance::with_prior), the ordering's value on the data alone.
    pub plain_value: Option<Decimal>,
    /// The bound that the file of [`Search::certificate`](crate::Search::certificate) proves.
    pub certified_bound: Option<Decimal>,
    /// What a user should know before relying on it.
    pub warnings: Vec<String>,
    /// Why the certificate or the search state could not be written. The ordering stands.
    pub errors: Vec<String>,
    /// How much of the proof the certificate holds.
    #[doc(hidden)]
    #[serde(skip)]
    pub certified: Option<Extent>,
    /// The course of the solver's run. Its ordering has moved to `ordering`.
    #[doc(hidden)]
    #[serde(skip)]
    pub run: RunResult,
}

impl Solution {
    /// Whether the ordering is proved optimal.
    pub fn is_optimal(&self) -> bool {
        self.value == self.bound
    }

    /// The degree of linearity: the value over the signed sum of all weights, if that is positive.
    pub fn linearity(&self) -> Option<f64> {
        let total = self.value + self.backward;
        (total > Decimal::ZERO).then(|| self.value.to_f64() / total.to_f64())
    }

    /// Whether the solver gave an ordering.
    #[doc(hidden)]
    pub fn has_order(&self) -> bool {
        self.run.value.is_some()
    }

    /// The solver's ordering, which is empty if it failed.
    #[doc(hidden)]
    pub fn order(&self) -> &[Vertex] {
        if self.has_order() { self.ordering.as_slice() } else { &[] }
    }

    /// What a `run` found, before any further question. If it failed, the items keep their own order.
    pub(super) fn new(instance: &Instance, mut run: RunResult) -> Self {
        let found = run.order.take().and_then(|order| Ordering::checked(&order, instance.n()));
        let ordering = found.unwrap_or_else(|| Ordering::identity(instance.n()));
        let value = run
            .value
            .unwrap_or_else(|| instance.in_user_units(instance.evaluate(ordering.as_slice())));
        let all_forward = || instance.arcs().map(|arc| arc.weight.max(0)).sum();
        let bound = run.bound.unwrap_or_else(|| instance.in_user_units(all_forward()));
        Self {
            ordering,
            value,
            bound,
            backward: instance.total_weight() - value,
            backward_bound: instance.total_weight() - bound,
            optimal: value == bound,
            proof: run.proof,
            unique: None,
            optima: None,
            diverse: None,
            ranges: None,
            distance: None,
            nearest: false,
            moves: None,
            standings: None,
            upsets: None,
            intervals: None,
            backward_arcs: None,
            baseline: None,
            plain_value: None,
            certified_bound: None,
            warnings: Vec::new(),
            errors: Vec::new(),
            certified: None,
            run,
        }
    }
}

/// Optimal orderings.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Optima {
    /// Empty if no optimum was proved.
    #[serde(rename = "orders")]
    pub orderings: Vec<Ordering>,
    /// It is proved that there are no others.
    pub complete: bool,
}

/// Good orderings that are far apart.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diverse {
    /// Different orderings, the best first.
    #[serde(rename = "orders")]
    pub orderings: Vec<Ordering>,
    /// The value of each.
    pub values: Vec<Decimal>,
    /// The sum of each ordering's Kendall distance to its nearest neighbour.
    pub spread: u64,
}

/// Where the items stand in the optimal orderings.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Ranges {
    /// For each item, from its first place to its last, counted from 0.
    #[serde(serialize_with = "from_one::ranges")]
    pub places: Vec<RangeInclusive<usize>>,
    /// It is proved that no range is wider.
    pub complete: bool,
}

/// The share of the samples that an interval leaves out at each end, as one in so many.
pub(super) const TAIL: usize = 40;

/// What is known of an ordering that a user gave.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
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
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Intervals {
    /// For each item, its places in the middle [`LEVEL`](Self::LEVEL) of the samples, counted from 0.
    #[serde(serialize_with = "from_one::ranges")]
    pub places: Vec<RangeInclusive<usize>>,
    /// For each item, its lowest and highest rating in the same share of the samples. Negative weights allow none.
    pub ratings: Option<Vec<[f64; 2]>>,
    /// The same as [`LEVEL`](Self::LEVEL), for JSON.
    pub(super) level: Level,
    /// The samples that were solved in time.
    pub samples: usize,
    /// The number of samples whose ordering is not proved optimal.
    pub unproved: usize,
}

// A rating is never NaN.
impl Eq for Intervals {}

impl Intervals {
    /// The share of the samples that an interval holds.
    pub const LEVEL: f64 = (TAIL - 2) as f64 / TAIL as f64;
}

/// What a check found out about an ordering.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Checked {
    /// Whether it is optimal.
    pub verdict: Verdict,
    /// The value of the given ordering.
    pub value: Decimal,
    /// The constraints that it breaks.
    #[serde(serialize_with = "from_one::pairs")]
    pub broken: Vec<[usize; 2]>,
    /// The best ordering that the check found.
    pub best: Solution,
}

/// Serialises as [`Intervals::LEVEL`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Level;

impl Serialize for Level {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        Intervals::LEVEL.serialize(to)
    }
}
