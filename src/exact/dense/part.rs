//! The search of one strongly connected component, in slices of time.

use super::incumbent::Incumbent;
use super::model::Model;
use super::shared::Tree;
use super::worker::Worker;
use crate::exact::certificate::Certificate;
use crate::exact::tree::Reach;
use crate::problem::{Budget, Instance, Item, Observer, Random};
use std::sync::Arc;
use std::time::Duration;

/// Past this many items the relaxation would not fit in a few gigabytes, and the bound stays the
/// one that gives each pair its better direction.
pub const MAX_RELAXED: usize = 3000;
/// The bytes that the workers after the first may take together.
const WORKERS_BYTES: usize = 48 << 20;
const WORKER_BYTES_PER_PAIR: usize = 160;

pub struct Part {
    /// Its items in the instance's numbering. The part numbers them as they are listed.
    items: Vec<Item>,
    pub incumbent: Arc<Incumbent>,
    pairwise_bound: i64,
    tree: Option<Tree>,
    workers: Vec<Worker>,
    seed: u64,
}

impl Part {
    /// `items` come in the best order known, which the relaxation starts from.
    pub fn new(
        instance: &Instance,
        items: Vec<Item>,
        seed: u64,
        heuristics: bool,
        certificate: Option<&Certificate>,
        budget: &Budget,
    ) -> Self {
        let incumbent = Arc::new(Incumbent::new(instance.restrict(&items), heuristics, budget));
        let model = (items.len() <= MAX_RELAXED).then(|| Model::new(&incumbent.instance));
        let shift = model.as_ref().map_or(0, |model| model.shift);
        let recorder = certificate.map(|certificate| certificate.part(&items, shift));
        Self {
            pairwise_bound: incumbent.instance.pairwise_bound(),
            tree: model.map(|model| Tree::new(model, incumbent.clone(), recorder)),
            workers: Vec::new(),
            items,
            incumbent,
            seed,
        }
    }

    pub fn n(&self) -> usize {
        self.items.len()
    }

    pub fn bound(&self) -> i64 {
        self.tree.as_ref().map_or(self.pairwise_bound, Tree::bound)
    }

    /// The bound that the certificate's lines on the root show by themselves.
    pub fn root_bound(&self) -> i64 {
        let written =
            |tree: &Tree| Some(tree.model.value_at_most(tree.recorder.as_ref()?.root_bound()?));
        let bound = self.tree.as_ref().and_then(written).unwrap_or(self.pairwise_bound);
        bound.min(self.pairwise_bound).max(self.incumbent.value())
    }

    pub fn is_proved(&self) -> bool {
        self.bound() == self.incumbent.value()
    }

    /// Whether the search has work left within `reach`.
    pub fn is_open(&self, reach: Reach) -> bool {
        let within = |tree: &Tree| reach == Reach::Tree || tree.frontier().created() == 1;
        !self.is_proved() && self.tree.as_ref().is_some_and(within)
    }

    pub fn nodes(&self) -> u64 {
        self.tree.as_ref().map_or(0, |tree| tree.frontier().created())
    }

    pub fn effort(&self) -> u64 {
        self.workers.iter().map(|worker| worker.effort).sum()
    }

    /// The incumbent, in the instance's numbering.
    pub fn order(&self) -> impl Iterator<Item = Item> {
        self.incumbent.order().into_iter().map(|item| self.items[usize::from(item)])
    }

    /// Searches within `reach` until `enough` holds for a worker's effort or `budget` is spent.
    /// A round under way is finished unless the budget is.
    pub fn explore(
        &mut self,
        reach: Reach,
        enough: &(dyn Fn(u64) -> bool + Sync),
        budget: &Budget,
        observer: &dyn Observer,
    ) {
        let Some(tree) = &self.tree else { return };
        let affordable = 1 + WORKERS_BYTES / (WORKER_BYTES_PER_PAIR * tree.model.gains.len());
        let threads = if reach == Reach::Root { 1 } else { budget.threads.min(affordable) };
        while self.workers.len() < threads {
            let random = Random::new(self.seed, self.workers.len() as u64);
            self.workers.push(Worker::new(tree, random));
        }
        let work = |worker: &mut Worker| {
            let start = worker.effort;
            while !budget.spent() {
                let busy = worker.advance(tree, budget);
                let (bound, value) = (tree.bound(), tree.incumbent.value());
                observer.improved(value);
                observer.bounded(bound);
                let left_root = reach == Reach::Root && tree.frontier().created() > 1;
                if bound == value || left_root || enough(worker.effort - start) {
                    break;
                }
                if !busy {
                    std::thread::sleep(Duration::from_micros(50));
                }
            }
        };
        let Some((first, others)) = self.workers.split_first_mut() else { return };
        std::thread::scope(|scope| {
            for worker in others {
                // A thread that the system refuses has taken no node, so nothing is lost.
                _ = std::thread::Builder::new().spawn_scoped(scope, || work(worker));
            }
            work(first);
        });
    }

    /// Writes what the nodes under way have shown to the certificate.
    pub fn flush(&mut self) {
        self.workers.iter_mut().for_each(Worker::flush);
    }
}
