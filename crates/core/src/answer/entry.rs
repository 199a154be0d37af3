//! The library's ways to start a search.

use super::active_search::ActiveSearch;
use super::certify;
use super::error::SolveError;
use super::monitor::Monitor;
use super::search::Search;
use super::solution::{Checked, Solution};
use crate::exact::certificate::Verified;
use crate::problem::{Decimal, Instance, Ordering};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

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
    /// Searches until a proof or the time limit.
    pub fn run(&self, instance: &Instance) -> Result<Solution, SolveError> {
        self.solve(instance, |_| ControlFlow::Continue(()))
    }

    /// The same as [`run`](Self::run), but `watch` is called on this thread ten times a second,
    /// and can end the search early.
    pub fn solve(
        &self,
        instance: &Instance,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Solution, SolveError> {
        let watch = &mut |monitor: &Monitor| watch(monitor.progress());
        let mut active = ActiveSearch::new(instance, self)?;
        let mut answer = active.solve(watch);
        active.complete(&mut answer, watch);
        Ok(answer.into_solution())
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
            best: answer.into_solution(),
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
    Search::new(limit).run(instance).expect("only further questions can be refused")
}
