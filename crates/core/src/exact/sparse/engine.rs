//! The search of one component that is held as arcs, in slices of time.

use super::model::Model;
use super::parameters::{SPARE_CYCLES, THREADED_ARCS};
use super::worker::{Shared, Worker};
use crate::exact::certificate::Recorder;
use crate::exact::tree::{Engine, Leaf, Reach, Resumed, SearchTree, Slice, Start};
use crate::heuristic::sparse::{GraphAnnealing, MILD, ScoredOrdering};
use crate::problem::{Budget, Graph, Observer, Random, Silent, Vertex};
use crate::system::beside;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub struct SparseEngine<'a> {
    shared: Shared<'a>,
    search: Arc<GraphAnnealing<'a>>,
    worker: Option<Worker>,
    seed: u64,
    /// The streams of random numbers given out so far.
    streams: u64,
}

impl<'a> SparseEngine<'a> {
    /// Only orderings that start with the `opener` are searched, if there is one.
    /// `declare` gets the shift of the multipliers, and gives the component's place in a certificate.
    pub fn new(
        graph: &'a Graph,
        opener: Option<Vertex>,
        start: Option<Vec<Vertex>>,
        heuristics: bool,
        seed: u64,
        declare: impl FnOnce(u32) -> Option<Recorder>,
        budget: &Budget,
    ) -> Self {
        let model = Model::new(graph);
        let search = Arc::new(GraphAnnealing::new(graph));
        let best = match start {
            None if heuristics => search.quick_start(&mut Random::new(seed, 0), budget),
            _ => ScoredOrdering::new(
                graph,
                start.unwrap_or_else(|| (0..graph.n() as Vertex).collect()),
            ),
        };
        let shared = Shared {
            nodes: SearchTree::new(
                0,
                opener.map(|item| model.opening(item)).unwrap_or_default(),
                declare(model.shift),
            ),
            model,
            search: search.clone(),
            heuristics,
            best,
        };
        Self { shared, search, worker: None, seed, streams: 1 }
    }

    fn bound_until(
        &mut self,
        reach: Reach,
        slice: Slice,
        budget: &Budget,
        observer: &dyn Observer,
    ) {
        let mut worker = self
            .worker
            .take()
            .unwrap_or_else(|| Worker::new(&self.shared.model, Random::new(self.seed, 1)));
        let start = worker.effort;
        worker.turn = if let Slice::Time(turn) = slice { Some(turn.clone()) } else { None };
        while !budget.spent() {
            worker.advance(&mut self.shared, budget);
            observer.improved(self.value());
            observer.bounded(self.bound());
            observer.explored(self.nodes());
            observer.holds(&|| self.order());
            if !self.is_open(reach) || slice.is_over(worker.effort - start) {
                break;
            }
        }
        self.worker = Some(worker);
    }

    /// The threads that are left when one bounds, if they are worth starting.
    fn spare_threads(&self, budget: &Budget) -> usize {
        let is_large = self.shared.model.costs.len() >= THREADED_ARCS;
        if self.shared.heuristics && is_large { budget.threads - 1 } else { 0 }
    }
}

impl Engine for SparseEngine<'_> {
    fn value(&self) -> i64 {
        self.shared.model.total - self.shared.best.backward
    }

    fn order(&self) -> Vec<Vertex> {
        self.shared.best.order.clone()
    }

    fn bound(&self) -> i64 {
        self.shared
            .nodes
            .frontier()
            .bound()
            .map_or(0, |score| self.shared.model.value_at_most(score))
            .max(self.value())
    }

    fn certified_bound(&self) -> i64 {
        let written = self.shared.nodes.certified_root_bound();
        self.shared.model.value_at_most(written.unwrap_or(0)).max(self.value())
    }

    fn nodes(&self) -> u64 {
        self.shared.nodes.frontier().created()
    }

    fn effort(&self) -> u64 {
        self.worker.as_ref().map_or(0, |worker| worker.effort)
    }

    /// One thread bounds, and the others anneal meanwhile.
    fn explore(&mut self, reach: Reach, slice: Slice, budget: &Budget, observer: &dyn Observer) {
        let spare = self.spare_threads(budget) as u64;
        let over = Arc::new(AtomicBool::new(false));
        let search = self.search.clone();
        let start = self.shared.best.clone();
        let seed = self.seed;
        let watched = over.clone();
        let meanwhile =
            budget.with_generations(SPARE_CYCLES).with_halt(move || watched.load(Relaxed));
        let anneal = |stream: u64| {
            let mut best = start.clone();
            let random = &mut Random::new(seed, stream);
            while !meanwhile.spent() {
                best = search.recombine(
                    &best,
                    &search.anneal(best.order.clone(), MILD, random, &meanwhile).0,
                );
            }
            best
        };
        let streams = self.streams + 1..=self.streams + spare;
        self.streams += spare;
        let anneal = &anneal;
        let found = beside(streams.map(|stream| move || anneal(stream)), || {
            // It is raised however the bounding ends, since the helpers are waited for.
            let _done = Raise(&over);
            self.bound_until(reach, slice, budget, observer);
        });
        for found in found {
            self.shared.best = search.recombine(&self.shared.best, &found);
        }
    }

    /// More time lowers a root's bound far more than one more chain improves the ordering, so one thread goes on with that.
    fn run_primal(&mut self, seed: u64, _: Start, budget: &Budget, observer: &dyn Observer) {
        if budget.remaining() <= self.search.cycle_seconds() {
            return;
        }
        let (search, spare) = (self.search.clone(), self.spare_threads(budget));
        if spare == 0 || budget.generations.is_some() || !self.is_open(Reach::Root) {
            search.improve(&mut self.shared.best, seed, budget, observer);
            return;
        }
        let mut found = self.shared.best.clone();
        let is_proved = Arc::new(AtomicBool::new(false));
        let watched = is_proved.clone();
        let meanwhile = budget.clone().with_threads(spare).with_halt(move || watched.load(Relaxed));
        beside([|| search.improve(&mut found, seed, &meanwhile, observer)], || {
            self.bound_until(Reach::Root, Slice::Time(budget), budget, &Silent);
            is_proved.store(self.is_proved(), Relaxed);
        });
        self.shared.best = search.recombine(&self.shared.best, &found);
        observer.bounded(self.bound());
    }

    fn offer(&mut self, order: &[Vertex]) {
        let offered = ScoredOrdering::new(self.shared.model.graph, order.to_vec());
        if offered.backward < self.shared.best.backward {
            self.shared.best = offered;
        }
    }

    fn open(&self) -> Vec<Leaf> {
        self.shared.nodes.frontier().open(|score| self.shared.model.value_at_most(score))
    }

    fn resume(&mut self, open: &[Leaf], widens: bool) {
        let model = &self.shared.model;
        let resumed = |Leaf { path, bound }: &Leaf| Resumed {
            path: path.clone(),
            decisions: path.iter().filter_map(|&pair| model.decision(pair)).collect(),
            bound: model.score_at_most(*bound),
        };
        self.shared.nodes.frontier().resume(open.iter().map(resumed).collect(), widens);
    }

    fn closed_share(&self) -> Option<f64> {
        self.shared.nodes.frontier().closed_share()
    }

    fn flush(&mut self) {
        self.worker.iter_mut().for_each(Worker::flush);
    }
}

/// Raises a flag when it is dropped.
struct Raise<'a>(&'a AtomicBool);

impl Drop for Raise<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}
