//! The user's instance under constraints, and the instance that a solver gets for it.

use super::baseline;
use super::constraints::{Constraints, Enforced};
use super::error::SolveError;
use super::search::Search;
use crate::exact::branch_cut::{self, Settings};
use crate::problem::{
    Budget, Decimal, Instance, InstanceError, MAX_ITEMS, Observer, Offset, Outcome, ProofProgress,
    Vertex,
};
use std::borrow::Cow;

/// The pairs of a drawing are spelt out for at most so many items.
pub const SPELT_OUT_ITEMS: usize = 2000;

pub struct Constrained<'a> {
    /// It lacks the arcs of a baseline.
    original: Cow<'a, Instance>,
    /// The weights left no room for the constraints.
    is_rounded: bool,
    pub constraints: Constraints,
    /// `None` without constraints, and where they are imposed after the search.
    enforced: Option<Enforced>,
}

impl<'a> Constrained<'a> {
    pub fn new(instance: &'a Instance, search: &Search) -> Result<Self, SolveError> {
        let constraints = Constraints::new(instance, &search.before)?;
        let rest =
            search.allowed().map(|allowed| baseline::rest(instance, &allowed)).transpose()?;
        let rounded = constraints.rounded_to_fit(rest.as_ref().unwrap_or(instance));
        let is_rounded = rounded.is_some();
        let original = rounded.or(rest).map_or(Cow::Borrowed(instance), Cow::Owned);
        let is_wide = original.is_drawing() && instance.n() > SPELT_OUT_ITEMS;
        // A proof has to know of the constraints.
        let enforces = !constraints.is_empty() && (!is_wide || search.certificate.is_some());
        if enforces && is_wide && instance.n() > MAX_ITEMS {
            return Err(InstanceError::Size(instance.n()).into());
        }
        let enforced = enforces.then(|| constraints.enforce(&original)).transpose()?;
        Ok(Self { original, is_rounded, constraints, enforced })
    }

    /// The instance that values and bounds are about.
    pub fn original(&self) -> &Instance {
        &self.original
    }

    /// The same, unless it is the user's own.
    pub fn into_changed(self) -> Option<Instance> {
        matches!(self.original, Cow::Owned(_)).then(|| self.original.into_owned())
    }

    /// The instance that the solver gets, and that a certificate is for.
    pub fn enforced(&self) -> &Instance {
        self.enforced.as_ref().map_or(&self.original, |enforced| &enforced.instance)
    }

    /// Whether the solver knows nothing of the constraints.
    pub fn is_relaxed(&self) -> bool {
        !self.constraints.is_empty() && self.enforced.is_none()
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let rounded = self.is_rounded.then(|| {
            format!(
                "to leave room for the constraints, the weights are rounded to {} decimals; values and optimality hold for the rounded weights",
                self.original.decimals()
            )
        });
        let relaxed = self.is_relaxed().then(|| {
            format!("on a drawing of more than {SPELT_OUT_ITEMS} items the constraints are imposed after the search, and the bound ignores them")
        });
        rounded.into_iter().chain(relaxed)
    }

    /// What a value or bound of the solver's instance has more than the user's, in fixed-point units.
    fn bonus(&self) -> i64 {
        self.enforced.as_ref().map_or(0, |enforced| enforced.bonus)
    }

    /// A bound on the solver's instance, as a bound on the user's.
    pub fn original_bound(&self, solvers: Decimal) -> Decimal {
        match self.enforced {
            Some(_) => self.original.in_user_units(solvers.parts().0.saturating_sub(self.bonus())),
            None => solvers,
        }
    }

    /// Runs `branch-cut`. Its ordering keeps the constraints and is no worse than the start, whatever the budget.
    pub fn solve(
        &self,
        settings: Settings,
        seed: u64,
        budget: &Budget,
        observer: &dyn Observer,
    ) -> Outcome<Vertex> {
        if self.constraints.is_empty() {
            return branch_cut::solve(&self.original, &settings, seed, budget, observer);
        }
        let own = Vec::from_iter(0..self.original.n() as Vertex);
        let start = self.constraints.imposed_on(settings.start.unwrap_or(&own));
        let settings =
            Settings { start: Some(&start), doubts_start: settings.start.is_none(), ..settings };
        let observer = ConstrainedObserver {
            constrained: self,
            observer: Offset { observer, by: -self.bonus() },
        };
        let outcome = branch_cut::solve(self.enforced(), &settings, seed, budget, &observer);
        let found = outcome.order.as_ref().map(|order| self.constraints.imposed_on(order));
        let order =
            [start].into_iter().chain(found).max_by_key(|order| self.original.evaluate(order));
        Outcome { order, bound: outcome.bound.map(|bound| bound - self.bonus()), ..outcome }
    }
}

/// Passes on only what holds under the constraints.
struct ConstrainedObserver<'a> {
    constrained: &'a Constrained<'a>,
    observer: Offset<'a>,
}

impl Observer for ConstrainedObserver<'_> {
    fn improved(&self, value: i64) {
        if !self.constrained.is_relaxed() {
            self.observer.improved(value);
        }
    }

    fn bounded(&self, bound: i64) {
        self.observer.bounded(bound);
    }

    fn explored(&self, nodes: u64) {
        self.observer.explored(nodes);
    }

    fn progressed(&self, progress: ProofProgress) {
        self.observer.progressed(progress);
    }

    fn holds(&self, order: &dyn Fn() -> Vec<Vertex>) {
        self.observer.holds(&|| self.constrained.constraints.imposed_on(&order()));
    }
}
