//! What `solve` does: the best ordering under the user's constraints, and how firm it is.

use super::record::{Run, Status};
use super::trial::Trial;
use crate::exact::branch_cut::{self, Emphasis};
use crate::exact::certificate::Certificate;
use crate::exact::optima::{self, Optima, OptimalFace, Ranges};
use crate::problem::{
    Budget, ConstraintError, Constraints, Decimal, Enforced, Instance, Observer, Offset, Outcome,
    Vertex,
};

/// The seconds that the questions on ties may take beyond what the proof took.
const A_LITTLE: f64 = 0.25;
/// Ties are looked into unasked only up to so many arcs, or pairs of a matrix or drawing.
const UNASKED_ARCS: usize = 2_000_000;

/// Without a clock, the first of all optima is looked for only among so many items.
const UNTIMED_ITEMS: usize = 60;

/// A better ordering settles a check. Until this many seconds the search goes on for the best.
const LINGER: f64 = 3.0;

/// What to find out beyond the best ordering.
#[derive(Debug, Clone, Copy, Default)]
pub struct Questions {
    /// The most optima to list.
    pub all: Option<usize>,
    pub ranges: bool,
}

/// How firm the best ordering is.
#[derive(Debug, Clone, Default)]
pub struct Firmness {
    pub unique: Option<bool>,
    pub optima: Option<Optima>,
    pub ranges: Option<Ranges>,
}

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

impl Verdict {
    /// For an ordering that is worth `given` and is `valid` under the constraints, after a `search`.
    pub(crate) fn of(given: Decimal, valid: bool, search: &Run) -> Self {
        match Some(given) {
            given if search.value > given || !valid => Self::NotOptimal,
            given if search.bound == given => Self::Optimal,
            _ => Self::Undecided,
        }
    }

    /// Whether the search for that verdict has run long enough.
    pub(crate) fn is_due(given: Decimal, valid: bool, trial: &Trial) -> bool {
        (!valid || trial.value() > Some(given)) && trial.seconds() > LINGER
    }
}

/// An instance under constraints.
pub struct Inquiry<'a> {
    instance: &'a Instance,
    constraints: &'a Constraints,
    enforced: Option<Enforced>,
}

impl<'a> Inquiry<'a> {
    pub fn new(
        instance: &'a Instance,
        constraints: &'a Constraints,
    ) -> Result<Self, ConstraintError> {
        let enforced =
            (!constraints.is_empty()).then(|| constraints.enforce(instance)).transpose()?;
        Ok(Self { instance, constraints, enforced })
    }

    /// Without constraints.
    pub fn free(instance: &'a Instance) -> Self {
        static NONE: Constraints = Constraints::NONE;
        Self { instance, constraints: &NONE, enforced: None }
    }

    /// The instance that the solver gets, and that a certificate is for.
    pub fn posed(&self) -> &Instance {
        self.enforced.as_ref().map_or(self.instance, |enforced| &enforced.instance)
    }

    /// What a value or bound of the posed instance has more than the user's, in fixed-point units.
    fn bonus(&self) -> i64 {
        self.enforced.as_ref().map_or(0, |enforced| enforced.bonus)
    }

    /// A bound on the posed instance, as a bound on the user's.
    pub fn users_bound(&self, posed: Decimal) -> Decimal {
        match self.enforced {
            Some(_) => self.instance.in_user_units(posed.parts().0.saturating_sub(self.bonus())),
            None => posed,
        }
    }

    /// Runs `branch-cut`. Its ordering keeps the constraints, whatever the budget.
    pub fn search(
        &self,
        start: Option<&[Vertex]>,
        certificate: Option<&Certificate>,
        seed: u64,
        budget: &Budget,
        trial: &Trial,
    ) -> Run {
        let kept = self.enforced.as_ref().map(|_| match start {
            Some(order) => self.constraints.imposed_on(order),
            None => {
                self.constraints.imposed_on(&crate::problem::places(&optima::ranks(self.instance)))
            }
        });
        let settings = branch_cut::Settings {
            start: kept.as_deref().or(start),
            doubts_start: start.is_none(),
            certificate,
            ..branch_cut::Settings::new(Emphasis::Ordering)
        };
        trial.run(self.instance, |observer: &dyn Observer| {
            let observer = Offset { observer, by: -self.bonus() };
            let outcome = branch_cut::solve(self.posed(), &settings, seed, budget, &observer);
            Outcome { bound: outcome.bound.map(|bound| bound - self.bonus()), ..outcome }
        })
    }

    /// Puts the natural one among equals in place of the run's ordering, and answers the `questions`
    /// in what is left of `budget`.
    pub fn settle(&self, run: &mut Run, questions: Questions, budget: &Budget) -> Firmness {
        let n = self.instance.n();
        let proved = run.status == Status::Optimal;
        let size =
            self.instance.listed().filter(|_| !self.instance.is_drawing()).unwrap_or(n * n / 2);
        let asked = questions.all.is_some() || questions.ranges;
        let Some(order) = run.order.as_mut().filter(|_| asked || size <= UNASKED_ARCS) else {
            return Firmness::default();
        };
        order.iter_mut().for_each(|item| *item -= 1);
        let face = OptimalFace::new(self.posed());
        let ranks = optima::ranks(self.instance);
        // Without a clock, each search is bounded by the generations, and the answer is the same anywhere.
        let mut extra = budget.slice(if proved { run.seconds + A_LITTLE } else { 0.0 });
        if budget.limit().is_infinite() {
            extra = budget.clone();
        }
        face.tidy(
            order,
            &ranks,
            &if budget.limit().is_infinite() { budget.clone() } else { budget.anew(A_LITTLE) },
        );
        let mut unique =
            proved.then(|| face.is_unique(order, if asked { budget } else { &extra })).flatten();
        if unique == Some(false) && (extra.limit().is_finite() || n <= UNTIMED_ITEMS) {
            face.put_first(order, &ranks, &extra);
        }
        let ranges = questions.ranges.then(|| match (proved, unique) {
            (true, Some(false) | None) => {
                face.ranges(order, &budget.share(if questions.all.is_some() { 0.5 } else { 1.0 }))
            }
            _ => Ranges { complete: proved, ..face.ranges_around(order) },
        });
        let optima = questions.all.map(|limit| match (proved, unique) {
            (false, _) => Optima::default(),
            (true, Some(true)) => Optima { orders: vec![order.clone()], complete: true },
            (true, _) => face.optima(order, limit, budget),
        });
        if optima.as_ref().is_some_and(|optima| optima.orders.len() > 1) {
            unique = Some(false);
        }
        order.iter_mut().for_each(|item| *item += 1);
        Firmness { unique, optima, ranges }
    }
}
