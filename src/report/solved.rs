//! An instance with its request and its solution, which is all that `solve` and `check` render.

use super::entry::Entry;
use crate::experiment::methods::{GIVEN, Method};
use crate::experiment::record::{FORMAT_VERSION, InstanceFacts, Origin, Purpose, Record};
use crate::experiment::settings::{Settings, Solver};
use lop_core::internal::{Budget, Ending, Monitor, Outcome, RunResult, Work};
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

    /// The rows that JSON and CSV share with a comparison: a given ordering's, and then the run's.
    pub(super) fn records(&self) -> Vec<Record> {
        let Self { instance, search, solution, .. } = self;
        let record = |method: &str, seed, run| Record {
            format_version: FORMAT_VERSION,
            instance: self.facts.clone(),
            method: method.into(),
            seed,
            settings: Settings {
                solver: Solver::Builtin(Method::BranchCut),
                time: search.seconds(),
                generations: search.generations,
                threads: search.threads,
                stop_at_optimum: false,
                start: None,
                time_per_item: None,
                redone: None,
            },
            purpose: Purpose::Comparison,
            run,
            origin: self.origin.clone(),
        };
        let given = self.given.as_ref().map(|given| {
            let order = given.ordering.as_slice().to_vec();
            let outcome = Outcome::found(order, Ending::Completed, Work::default());
            let run = Monitor::new(instance, &Budget::new(None, None)).run(instance, |_| outcome);
            let bound = solution.run.bound.filter(|_| given.broken.is_empty());
            record(GIVEN, None, run.bounded_by(bound))
        });
        let order = solution.has_order().then(|| solution.order().to_vec());
        let run = RunResult { order, ..solution.run.clone() };
        given
            .into_iter()
            .chain([record(Method::BranchCut.name(), Some(search.seed), run)])
            .collect()
    }

    /// The instance among its `records`.
    pub(super) fn entry<'a>(&'a self, records: &'a [Record]) -> Entry<'a> {
        Entry::new(&self.facts, self.facts.name.clone(), records.iter(), false)
    }
}
