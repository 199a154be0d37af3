//! A run that goes on from a search state, on all of its open subproblems or as one shard.

use super::{Emphasis, Settings, solve_components};
use crate::exact::state::{Folder, Gathered, Journal, Role, Shard};
use crate::problem::{Budget, Ending, Instance, Observer, Outcome, ProofProgress, Vertex};
use crate::reduce;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Without this note, a series of short runs could go on for ever.
pub const STOPPED_AT_ROOT: &str = "this run ended before it had solved the root, which each run \
    solves anew; only a longer one can take the proof further";

/// Passes on what holds for the whole instance, and tells when the tree is wide enough.
struct Watcher<'a> {
    observer: &'a dyn Observer,
    /// A shard's bound is of its own subproblems alone, until its run ends.
    hides_bound: bool,
    enough_nodes: u64,
    is_wide: Arc<AtomicBool>,
}

impl Observer for Watcher<'_> {
    fn improved(&self, value: i64) {
        self.observer.improved(value);
    }

    fn bounded(&self, bound: i64) {
        if !self.hides_bound {
            self.observer.bounded(bound);
        }
    }

    fn explored(&self, nodes: u64) {
        self.is_wide.fetch_or(nodes >= self.enough_nodes, Relaxed);
        self.observer.explored(nodes);
    }

    fn progressed(&self, progress: ProofProgress) {
        self.observer.progressed(progress);
    }

    fn holds(&self, order: &dyn Fn() -> Vec<Vertex>) {
        self.observer.holds(order);
    }
}

struct Resumed<'a> {
    instance: &'a Instance,
    folder: &'a Folder,
    settings: &'a Settings<'a>,
    seed: u64,
    budget: &'a Budget,
    observer: &'a dyn Observer,
}

impl Resumed<'_> {
    fn in_role(&self, role: Role, gathered: &Gathered) -> Outcome<Vertex> {
        let states = &gathered.states;
        // Every run must find the same components, so no clock cuts the reductions short.
        let split = reduce::split(self.instance, &Budget::new(None, None));
        let journal = Journal::new(self.folder, self.instance, gathered, role, &split.1);
        let starts = states.iter().map(|state| &state.order[..]).chain(self.settings.start);
        let settings = Settings {
            start: starts.max_by_key(|order| self.instance.evaluate(order)),
            // The first run has searched for a good ordering already.
            emphasis: if states.is_empty() { self.settings.emphasis } else { Emphasis::Bound },
            ..*self.settings
        };
        let enough_nodes = journal.enough_nodes;
        let is_wide = Arc::new(AtomicBool::new(false));
        let hides_bound = matches!(role, Role::Shard { .. });
        let watcher = Watcher {
            observer: self.observer,
            hides_bound,
            enough_nodes,
            is_wide: is_wide.clone(),
        };
        let widened = is_wide.clone();
        let budget = self.budget.clone().with_halt(move || widened.load(Relaxed));
        let mut outcome = solve_components(
            self.instance,
            split,
            &settings,
            Some(journal),
            self.seed,
            &budget,
            &watcher,
        );
        if is_wide.load(Relaxed) && outcome.ending != Ending::Completed {
            outcome.ending = Ending::by(self.budget, u64::MAX);
        }
        outcome
    }

    /// The first shard to come splits the tree. Several may, and then all take the split that was saved first.
    fn as_shard(&self, Shard { index, count }: Shard) -> Outcome<Vertex> {
        let are_dealt = |gathered: &Gathered| gathered.deal(count).is_some();
        if are_dealt(&self.folder.gathered) {
            return self.in_role(Role::Shard { index, count }, &self.folder.gathered);
        }
        let split = self.in_role(Role::Parts { count }, &self.folder.gathered);
        match self.folder.read_all(self.instance) {
            Ok(gathered) if are_dealt(&gathered) => {
                // Its own ordering may be better than that of the split that won.
                let start = split.order.as_deref();
                Resumed { settings: &Settings { start, ..*self.settings }, ..*self }
                    .in_role(Role::Shard { index, count }, &gathered)
            }
            Ok(_) => split,
            Err(why) => {
                self.folder.set_failure(Some(why));
                split
            }
        }
    }
}

pub fn solve(
    instance: &Instance,
    folder: &Folder,
    settings: &Settings,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome<Vertex> {
    let run = Resumed { instance, folder, settings, seed, budget, observer };
    match folder.shard {
        Some(shard) => run.as_shard(shard),
        None => run.in_role(Role::Whole, &folder.gathered),
    }
}
