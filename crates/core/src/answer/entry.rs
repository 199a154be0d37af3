//! The library's ways to start a search.

use super::active_search::ActiveSearch;
use super::certify;
use super::error::SolveError;
use super::monitor::Monitor;
use super::search::{Progress, Search};
use super::solution::{Checked, Solution};
use crate::exact::certificate::Verified;
use crate::problem::{Instance, Ordering};
use std::path::Path;
use std::time::Duration;

impl Monitor {
    pub fn progress(&self) -> Progress {
        Progress { seconds: self.seconds(), value: self.value(), bound: self.bound() }
    }
}

impl Search {
    /// Searches until a proof or the limit.
    pub fn run(&self, instance: &Instance) -> Result<Solution, SolveError> {
        let watch = &mut |monitor: &Monitor| self.report(monitor.progress());
        let mut active = ActiveSearch::new(instance, self)?;
        let mut solution = active.solve(watch);
        active.complete(&mut solution, watch);
        solution.warnings.extend(solution.run.note.clone());
        Ok(solution)
    }

    /// Finds out whether `ordering` is optimal.
    pub fn check(&self, instance: &Instance, ordering: &Ordering) -> Result<Checked, SolveError> {
        let watch = &mut |monitor: &Monitor| self.report(monitor.progress());
        let mut active = ActiveSearch::new(instance, self)?;
        let mut checked = active.check(ordering, watch)?;
        active.complete(&mut checked.best, watch);
        checked.best.warnings.extend(checked.best.run.note.clone());
        Ok(checked)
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
