//! Solving one instance.

use super::active_search::ActiveSearch;
use super::certify;
use super::certify::Certification;
use super::cycles::BackwardArc;
use super::error::SolveError;
use super::findings::{Answer, Intervals, Verdict};
use super::monitor::Monitor;
use super::search::Search;
use super::standings::{Standing, Upset};
use crate::exact::certificate::Verified;
use crate::problem::{Decimal, Instance, Ordering, Vertex};
use std::ops::{ControlFlow, RangeInclusive};
use std::path::Path;
use std::time::Duration;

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
    /// The sum of the weights that point backward in it.
    pub backward: Decimal,
    /// No ordering has less backward weight.
    pub backward_bound: Decimal,
    /// Whether it is the only optimum, where that was proved or refuted.
    pub unique: Option<bool>,
    /// Present if [`Search::optima`] asked for them.
    pub optima: Option<Optima>,
    /// Present if [`Search::ranges`] asked for them.
    pub ranges: Option<Ranges>,
    /// The pairs swapped against the ordering that [`Search::near`] chose.
    pub distance: Option<u64>,
    /// It is proved that no optimum has a smaller distance.
    pub nearest: bool,
    /// By item. Present for results and ballots, and if [`Search::standings`] asked for them.
    pub standings: Option<Vec<Standing>>,
    /// For results, the heaviest that the ordering contradicts.
    pub upsets: Option<Vec<Upset>>,
    /// Present if [`Search::bootstrap`] asked for them and a sample was solved in time.
    pub intervals: Option<Intervals>,
    /// Present if [`Search::cycles`] asked for them.
    pub backward_arcs: Option<Vec<BackwardArc>>,
    /// For an instance [with a prior](Instance::with_prior), the ordering's value on the data alone.
    pub plain_value: Option<Decimal>,
    /// The bound that the file of [`Search::certificate`] proves. If it could not be written, a warning says why.
    pub certified_bound: Option<Decimal>,
    /// What a user should know before relying on it.
    pub warnings: Vec<String>,
}

impl Solution {
    /// Whether the ordering is proved optimal.
    pub fn is_optimal(&self) -> bool {
        self.value == self.bound
    }

    fn of(answer: Answer, instance: &Instance) -> Self {
        let checked = |order: &[Vertex]| Ordering::checked(order, instance.n());
        let ordering = checked(answer.order()).unwrap_or_else(|| Ordering::identity(instance.n()));
        let value = instance.in_user_units(instance.evaluate(ordering.as_slice()));
        let bound = answer.run.bound.unwrap_or_else(|| {
            instance.in_user_units(instance.arcs().map(|arc| arc.weight.max(0)).sum())
        });
        let [backward, backward_bound] = [value, bound]
            .map(|forward| instance.total_weight().checked_sub(forward).unwrap_or(Decimal::ZERO));
        let mut warnings = answer.warnings;
        warnings.extend(answer.run.note);
        let mut certified_bound = None;
        match answer.certification {
            Some(Certification::Written { bound, .. }) => certified_bound = Some(bound),
            Some(Certification::Failed(why)) => warnings.push(why),
            None => {}
        }
        Self {
            ordering,
            value,
            bound,
            backward,
            backward_bound,
            unique: answer.unique,
            optima: answer.optima.map(|optima| Optima {
                orderings: optima.orders.iter().filter_map(|order| checked(order)).collect(),
                complete: optima.complete,
            }),
            ranges: answer.ranges.map(|ranges| Ranges {
                places: ranges.places.iter().map(|&[first, last]| first..=last).collect(),
                complete: ranges.complete,
            }),
            distance: answer.distance,
            nearest: answer.is_nearest,
            standings: answer.standings,
            upsets: answer.upsets,
            intervals: answer.intervals,
            backward_arcs: answer.backward_arcs,
            plain_value: answer.plain_value,
            certified_bound,
            warnings,
        }
    }
}

/// Optimal orderings.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Optima {
    /// Empty if no optimum was proved.
    pub orderings: Vec<Ordering>,
    /// It is proved that there are no others.
    pub complete: bool,
}

/// Where the items stand in the optimal orderings.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ranges {
    /// For each item, from its first place to its last, counted from 0.
    pub places: Vec<RangeInclusive<usize>>,
    /// It is proved that no range is wider.
    pub complete: bool,
}

/// What a check found out about an ordering.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// Whether it is optimal.
    pub verdict: Verdict,
    /// The value of the given ordering.
    pub value: Decimal,
    /// The constraints that it breaks.
    pub broken: Vec<[usize; 2]>,
    /// The best ordering that the check found.
    pub best: Solution,
}

/// How far a run has come.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress {
    /// Since the run began.
    pub seconds: f64,
    /// The best value so far.
    pub value: Option<Decimal>,
    /// The best bound so far.
    pub bound: Option<Decimal>,
}

impl Monitor {
    pub fn progress(&self) -> Progress {
        Progress { seconds: self.seconds(), value: self.value(), bound: self.bound() }
    }
}

impl Progress {
    /// What is known before a run begins.
    pub(crate) const AT_START: Self = Self { seconds: 0.0, value: None, bound: None };
}

impl Search {
    /// Searches until a proof or the time limit. `watch` is called on this thread ten times a
    /// second, and can end the search early.
    pub fn solve(
        &self,
        instance: &Instance,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Solution, SolveError> {
        let watch = &mut |monitor: &Monitor| watch(monitor.progress());
        let mut active = ActiveSearch::new(instance, self)?;
        let mut answer = active.solve(watch);
        active.complete(&mut answer, watch);
        Ok(Solution::of(answer, active.instance()))
    }

    /// Finds out whether `ordering` is optimal.
    pub fn check(
        &self,
        instance: &Instance,
        ordering: &Ordering,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Checked, SolveError> {
        let watch = &mut |monitor: &Monitor| watch(monitor.progress());
        let mut active = ActiveSearch::new(instance, self)?;
        let mut answer = active.check(ordering, watch)?;
        active.complete(&mut answer, watch);
        let given = answer.given.take().expect("a check has its ordering");
        Ok(Checked {
            verdict: given.verdict(&answer.run),
            value: given.value,
            broken: given.broken,
            best: Solution::of(answer, active.instance()),
        })
    }

    /// Checks the certificate at `path`, which was written under the same constraints.
    pub fn verify(
        &self,
        instance: &Instance,
        path: impl AsRef<Path>,
    ) -> Result<Verified, SolveError> {
        certify::verify(instance, self, path.as_ref()).map(|verification| verification.verified)
    }
}

/// Searches and bounds on one thread, until a proof or until `limit` has passed.
pub fn solve(instance: &Instance, limit: Duration) -> Solution {
    Search::new(limit)
        .solve(instance, |_| ControlFlow::Continue(()))
        .expect("only further questions can be refused")
}
