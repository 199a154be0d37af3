//! A solution while it is being completed, with what the program tells of how it came about.

use super::certify::Certification;
use super::run::{Run, Status};
use super::solution::{Solution, Verdict};
use crate::problem::{Decimal, Instance, Ordering, Vertex};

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

#[derive(Debug)]
pub struct Answer {
    pub solution: Solution,
    /// The course of the solver's run. Its ordering has moved to the solution.
    pub run: Run,
    pub given: Option<Given>,
    pub certification: Option<Certification>,
}

impl Answer {
    /// If the solver failed, the solution has the items in their own order.
    pub(super) fn of(mut run: Run, instance: &Instance) -> Self {
        let found = run.order.take().and_then(|order| Ordering::checked(&order, instance.n()));
        let ordering = found.unwrap_or_else(|| Ordering::identity(instance.n()));
        let solution = Solution::new(instance, ordering, &run);
        Self { solution, run, given: None, certification: None }
    }

    /// Whether the solver gave an ordering.
    pub fn has_order(&self) -> bool {
        self.run.value.is_some()
    }

    pub fn is_proved(&self) -> bool {
        self.run.status == Status::Optimal
    }

    /// The solver's ordering, which is empty if it failed.
    pub fn order(&self) -> &[Vertex] {
        if self.has_order() { self.solution.ordering.as_slice() } else { &[] }
    }

    /// The run as a record holds it, with the ordering that the user gets.
    pub fn recorded_run(&self) -> Run {
        Run { order: self.has_order().then(|| self.order().to_vec()), ..self.run.clone() }
    }

    pub fn verdict(&self) -> Option<Verdict> {
        self.given.as_ref().map(|given| given.verdict(&self.run))
    }

    /// The solution, with what went wrong on the way among its warnings.
    pub(super) fn into_solution(self) -> Solution {
        let mut solution = self.solution;
        solution.warnings.extend(self.run.note);
        if let Some(Certification::Failed(why)) = self.certification {
            solution.warnings.push(why);
        }
        solution
    }
}
