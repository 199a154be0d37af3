//! Solving one instance.

use crate::experiment::inquiry::{Inquiry, Questions, Verdict};
use crate::experiment::method::DEFAULT_SEED;
use crate::experiment::record::Run;
use crate::experiment::trial::{Trial, watched};
use crate::problem::{
    Budget, ConstraintError, Constraints, Decimal, Instance, InstanceError, Ordering, Vertex,
};
use crate::report::firmness::groups_warning;
use std::ops::{ControlFlow, RangeInclusive};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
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
    /// What a user should know before relying on it.
    pub warnings: Vec<String>,
}

impl Solution {
    /// Whether the ordering is proved optimal.
    pub fn is_optimal(&self) -> bool {
        self.value == self.bound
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
    /// Its value.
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

impl Progress {
    pub(super) fn of(trial: &Trial) -> Self {
        Self { seconds: trial.seconds(), value: trial.value(), bound: trial.bound() }
    }
}

/// What `lop-compare solve` and `check` can be asked.
///
/// ```
/// use lop_compare::{Instance, Search};
/// use std::{ops::ControlFlow, time::Duration};
///
/// let cycle = Instance::from_arcs(3, [(0, 1, 1), (1, 2, 1), (2, 0, 1)])?;
/// let mut search = Search::new(Duration::from_secs(10));
/// search.before.push([0, 1]);
/// search.optima = Some(100);
/// let solution = search.solve(&cycle, |_| ControlFlow::Continue(()))?;
/// assert_eq!(solution.optima.map(|optima| optima.orderings.len()), Some(2));
/// # Ok::<(), lop_compare::ConstraintError>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Search {
    /// The time limit.
    pub time: Duration,
    /// 1 unless set.
    pub threads: usize,
    /// Of the random numbers.
    pub seed: u64,
    /// Pairs of items whose first must precede the second.
    pub before: Vec<[usize; 2]>,
    /// List at most so many optimal orderings.
    pub optima: Option<usize>,
    /// Find each item's range of places.
    pub ranges: bool,
}

/// An ordering under a check.
struct Given<'a> {
    order: &'a [Vertex],
    value: Decimal,
    valid: bool,
}

impl Search {
    /// One thread, no constraints and no further questions.
    pub fn new(time: Duration) -> Self {
        Self {
            time,
            threads: 1,
            seed: DEFAULT_SEED,
            before: Vec::new(),
            optima: None,
            ranges: false,
        }
    }

    /// Searches until a proof or the time limit. `watch` is called on this thread ten times a
    /// second, and can end the search early.
    pub fn solve(
        &self,
        instance: &Instance,
        watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Solution, ConstraintError> {
        let constraints = Constraints::new(instance, &self.before)?;
        let rounded = constraints.rounded_to_fit(instance);
        let used = rounded.as_ref().unwrap_or(instance);
        let (mut solution, _) = self.run(used, &Inquiry::new(used, &constraints)?, None, watch);
        solution.warnings.extend(rounded.as_ref().map(Constraints::rounding_warning));
        Ok(solution)
    }

    /// Finds out whether `ordering` is optimal.
    pub fn check(
        &self,
        instance: &Instance,
        ordering: &Ordering,
        watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Checked, ConstraintError> {
        let constraints = Constraints::new(instance, &self.before)?;
        let order = ordering.as_slice();
        let rounded = constraints.rounded_to_fit(instance);
        let used = rounded.as_ref().unwrap_or(instance);
        let value = used
            .value(ordering)
            .ok_or(InstanceError::OrderingSize { expected: used.n(), found: order.len() })?;
        let broken = constraints.broken_by(order);
        let given = Given { order, value, valid: broken.is_empty() };
        let (mut best, run) =
            self.run(used, &Inquiry::new(used, &constraints)?, Some(given), watch);
        best.warnings.extend(rounded.as_ref().map(Constraints::rounding_warning));
        Ok(Checked { verdict: Verdict::of(value, broken.is_empty(), &run), value, broken, best })
    }

    fn run(
        &self,
        instance: &Instance,
        inquiry: &Inquiry,
        given: Option<Given>,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> (Solution, Run) {
        let budget = Budget::seconds(self.time.as_secs_f64()).with_threads(self.threads);
        let trial = Trial::new(instance, &budget);
        let stop = Arc::new(AtomicBool::new(false));
        let stopped = stop.clone();
        let budget = budget.with_halt(move || stopped.load(Relaxed));
        let work = || {
            let mut run = inquiry.search(
                given.as_ref().map(|given| given.order),
                None,
                self.seed,
                &budget,
                &trial,
            );
            let questions = Questions { all: self.optima, ranges: self.ranges };
            let firmness = given.is_none().then(|| inquiry.settle(&mut run, questions, &budget));
            (run, firmness.unwrap_or_default())
        };
        let (run, firmness) = watched(work, || {
            let due = given
                .as_ref()
                .is_some_and(|given| Verdict::is_due(given.value, given.valid, &trial));
            if !stop.load(Relaxed) && (due || watch(Progress::of(&trial)).is_break()) {
                stop.store(true, Relaxed);
            }
        });
        let checked = |order: &[Vertex]| Ordering::checked(order, instance.n());
        let found = checked(&run.order.iter().flatten().map(|item| item - 1).collect::<Vec<_>>());
        let ordering = found.unwrap_or_else(|| Ordering::identity(instance.n()));
        let value = instance.in_user_units(instance.evaluate(ordering.as_slice()));
        let bound = run.bound.unwrap_or_else(|| {
            instance.in_user_units(instance.arcs().map(|arc| arc.weight.max(0)).sum())
        });
        let [backward, backward_bound] = [value, bound]
            .map(|forward| instance.total_weight().less(forward).unwrap_or(Decimal::ZERO));
        let solution = Solution {
            ordering,
            value,
            bound,
            backward,
            backward_bound,
            unique: firmness.unique,
            optima: firmness.optima.map(|optima| Optima {
                orderings: optima.orders.iter().filter_map(|order| checked(order)).collect(),
                complete: optima.complete,
            }),
            ranges: firmness.ranges.map(|ranges| Ranges {
                places: ranges.places.iter().map(|&[first, last]| first..=last).collect(),
                complete: ranges.complete,
            }),
            warnings: groups_warning(instance).into_iter().chain(run.note.clone()).collect(),
        };
        (solution, run)
    }
}

/// Searches and bounds on one thread, until a proof or until `limit` has passed.
pub fn solve(instance: &Instance, limit: Duration) -> Solution {
    Search::new(limit)
        .run(instance, &Inquiry::free(instance), None, |_| ControlFlow::Continue(()))
        .0
}
