//! An instance with its request and its solution, which is all that `solve` and `check` render.

use super::entry::{Reference, out_of_reach, reference};
use crate::experiment::methods::Method;
use crate::experiment::record::{Conditions, InstanceFacts, Origin};
use crate::experiment::settings::Settings;
use lop_core::internal::{Budget, Status};
use lop_core::{Decimal, Instance, Ordering, Search, Solution, Verdict};
use std::sync::Arc;

/// An ordering under a check, and what was found out about it.
pub struct Given {
    pub ordering: Ordering,
    pub verdict: Verdict,
    pub value: Decimal,
    /// The constraints that it breaks.
    pub broken: Vec<[usize; 2]>,
}

pub struct Solved {
    /// It lacks the arcs of a baseline, and is rounded if the constraints need the room.
    pub instance: Arc<Instance>,
    pub facts: InstanceFacts,
    pub search: Search,
    pub solution: Solution,
    pub given: Option<Given>,
    /// The limits of the search, as a report shows them.
    pub settings: Settings,
    pub origin: Origin,
    pub reading_seconds: f64,
    /// The ordering's file could not be written, so no length is a reason to leave it out.
    pub is_last_resort: bool,
    /// The arcs of the baseline with an item that is gone.
    pub gone_arcs: Vec<[String; 2]>,
    /// Its limit is the time for a file that may be too long to finish.
    pub grace: Budget,
}

impl Solved {
    /// Something was asked about each place, so CSV has a row for each in place of one for the run.
    pub fn is_by_place(&self) -> bool {
        let Search { ranges, standings, optima, diverse, bootstrap, .. } = self.search;
        ranges || standings || optima.or(diverse).or(bootstrap).is_some()
    }

    /// The arcs that the baseline no longer needs, by the names of their ends.
    pub fn unneeded(&self) -> Vec<[String; 2]> {
        let present = self.solution.baseline.iter().flat_map(|baseline| &baseline.unneeded);
        let present = present.map(|ends| ends.map(|item| self.instance.item_name(item)));
        present.chain(self.gone_arcs.iter().cloned()).collect()
    }

    pub(super) fn conditions(&self) -> Conditions<'_> {
        let Self { search, settings, origin, .. } = self;
        Conditions { method: Method::BranchCut.name(), seed: Some(search.seed), settings, origin }
    }

    pub(super) fn reference(&self) -> Option<Reference> {
        let run = &self.solution.run;
        reference(
            &self.facts,
            run.value.filter(|_| run.status == Status::Optimal),
            run.value,
            false,
        )
    }

    /// The solution's, and those on references above its bound.
    pub(super) fn warnings(&self) -> Vec<String> {
        let Self { facts, solution, .. } = self;
        let on_references =
            out_of_reach(facts, &facts.name, solution.run.bound, self.conditions().method);
        [solution.warnings.clone(), on_references].concat()
    }
}
