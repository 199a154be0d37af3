//! The search of one strongly connected component, in slices of time.

use super::cutting_planes::CuttingPlaneLoop;
use super::incumbent::Incumbent;
use super::model::Model;
use super::parameters::{MAX_RELAXED, WORKER_BYTES_PER_PAIR, WORKERS_BYTES};
use super::precedence::Precedes;
use super::shared::Tree;
use super::simd_nodes::SimdNodes;
use super::worker::Worker;
use crate::exact::certificate::Recorder;
use crate::exact::semidefinite::Semidefinite;
use crate::exact::tree::{Engine, Gap, Leaf, Reach, Resumed, Slice, Start, Tightened};
use crate::heuristic::dense;
use crate::heuristic::plus::drawing;
use crate::heuristic::windows;
use crate::problem::{Budget, Item, Matrix, Observer, Random, Vertex, narrow, places};
use crate::system::beside;
use std::sync::Arc;
use std::time::Duration;

/// What some optimal ordering is known to keep.
#[derive(Clone, Copy)]
pub enum FixedPairs {
    None,
    /// Among crossings, a pair with a weight one way only goes that way.
    OneSidedPairs,
    /// In a balanced matrix any item may come first.
    FirstItemStays,
}

impl FixedPairs {
    fn pairs(self, matrix: &Matrix, model: &Model) -> Vec<Precedes> {
        let one_sided = |&[a, b]: &Precedes| {
            matrix.weight(a.into(), b.into()) > 0 && matrix.weight(b.into(), a.into()) == 0
        };
        match self {
            Self::None => Vec::new(),
            Self::OneSidedPairs => {
                model.ends.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).filter(one_sided).collect()
            }
            Self::FirstItemStays => (1..model.n as Item).map(|other| [0, other]).collect(),
        }
    }
}

/// A worker, which goes on with several nodes in vector lanes once the tree is wide enough.
struct Thread {
    worker: Worker,
    cutting_planes: CuttingPlaneLoop,
    simd_nodes: Option<SimdNodes>,
}

impl Thread {
    /// Does one round. False if no node is open.
    fn advance(&mut self, tree: &Tree, budget: &Budget) -> bool {
        if self.simd_nodes.is_none() && self.cutting_planes.subproblem().is_none() {
            self.simd_nodes = SimdNodes::new(tree);
        }
        match &mut self.simd_nodes {
            Some(simd_nodes) => simd_nodes.advance(&mut self.worker, tree, budget),
            None => self.cutting_planes.advance(&mut self.worker, tree, budget),
        }
    }
}

/// The incumbent's ordering in the numbering of the component.
fn renumbered(incumbent: &Incumbent, items: &[Vertex]) -> Vec<Vertex> {
    incumbent.order().into_iter().map(|item| items[usize::from(item)]).collect()
}

/// Passes on a primal run's progress. It may start afresh, so its ordering may be worse than the incumbent's.
struct PrimalObserver<'a> {
    observer: &'a dyn Observer,
    incumbent: &'a Incumbent,
    items: &'a [Vertex],
}

impl Observer for PrimalObserver<'_> {
    fn improved(&self, value: i64) {
        self.observer.improved(value);
    }

    fn holds(&self, order: &dyn Fn() -> Vec<Vertex>) {
        self.observer.holds(&|| {
            self.incumbent.offer(narrow(&order()));
            renumbered(self.incumbent, self.items)
        });
    }
}

pub struct DenseEngine {
    /// Its items in the component's numbering. The engine numbers them as they are listed.
    items: Vec<Vertex>,
    incumbent: Arc<Incumbent>,
    /// A drawing's good orderings differ in short stretches, so windows pay. On other matrices they do not.
    is_drawing: bool,
    pairwise_bound: i64,
    tree: Option<Tree>,
    semidefinite: Semidefinite,
    /// The semidefinite bound, once the certificate has it.
    certified: Option<i64>,
    workers: Vec<Thread>,
    /// The effort that was spent by workers which have since been dropped.
    past_effort: u64,
    seed: u64,
}

impl DenseEngine {
    /// `items` come in the best order known, which the relaxation starts from. `declare` gets
    /// the shift of the multipliers, and gives the component's place in a certificate.
    pub fn new(
        incumbent: Incumbent,
        items: Vec<Vertex>,
        fixed_pairs: FixedPairs,
        seed: u64,
        declare: impl FnOnce(u32) -> Option<Recorder>,
    ) -> Self {
        let incumbent = Arc::new(incumbent);
        let matrix = &incumbent.instance;
        let model = (items.len() <= MAX_RELAXED).then(|| Model::new(&incumbent.instance));
        let recorder = declare(model.as_ref().map_or(0, |model| model.shift));
        let semidefinite = Semidefinite::new(recorder.clone());
        let tree = |model: Model| {
            let given = fixed_pairs.pairs(matrix, &model);
            Tree::new(model, incumbent.clone(), given, recorder)
        };
        Self {
            is_drawing: matches!(fixed_pairs, FixedPairs::OneSidedPairs),
            pairwise_bound: matrix.pairwise_bound(),
            tree: model.map(tree),
            semidefinite,
            certified: None,
            workers: Vec::new(),
            past_effort: 0,
            items,
            incumbent,
            seed,
        }
    }

    /// The gap that the tree leaves by itself.
    fn linear(&self) -> Gap {
        Gap {
            value: self.value(),
            bound: self.tree.as_ref().map_or(self.pairwise_bound, Tree::bound),
        }
    }

    fn semidefinite_bound(&self) -> i64 {
        self.tightened().map_or(i64::MAX, |tightened| tightened.bound.max(self.value()))
    }
}

impl Engine for DenseEngine {
    fn value(&self) -> i64 {
        self.incumbent.value()
    }

    fn run_primal(&mut self, seed: u64, from: Start, budget: &Budget, observer: &dyn Observer) {
        let observer = PrimalObserver { observer, incumbent: &self.incumbent, items: &self.items };
        let matrix = &self.incumbent.instance;
        let kept = self.incumbent.order();
        if self.is_drawing && drawing::has_windows(matrix, budget) {
            self.incumbent.offer(drawing::planned(matrix, &kept, seed, budget, &observer));
            return;
        }
        let start = (from == Start::Incumbent).then_some(&kept[..]);
        if let Some(order) = dense::planned(matrix, start, seed, budget, &observer).order {
            self.incumbent.offer(windows::recombine(matrix, &kept, &order));
        }
    }

    fn bound(&self) -> i64 {
        self.linear().bound.min(self.semidefinite_bound())
    }

    fn certified_bound(&self) -> i64 {
        let written =
            |tree: &Tree| Some(tree.model.value_at_most(tree.nodes.certified_root_bound()?));
        let bound = self.tree.as_ref().and_then(written).unwrap_or(self.pairwise_bound);
        bound
            .min(self.pairwise_bound)
            .min(self.certified.unwrap_or(i64::MAX))
            .max(self.incumbent.value())
    }

    fn nodes(&self) -> u64 {
        self.tree.as_ref().map_or(0, |tree| tree.nodes.frontier().created())
    }

    fn effort(&self) -> u64 {
        self.past_effort + self.workers.iter().map(|thread| thread.worker.effort).sum::<u64>()
    }

    fn order(&self) -> Vec<Vertex> {
        renumbered(&self.incumbent, &self.items)
    }

    fn explore(&mut self, reach: Reach, slice: Slice, budget: &Budget, observer: &dyn Observer) {
        let Some(tree) = &self.tree else { return };
        let affordable = 1 + WORKERS_BYTES / (WORKER_BYTES_PER_PAIR * tree.model.gains.len());
        tree.nodes.frontier().allow_for(budget);
        let threads = if reach == Reach::Root { 1 } else { budget.threads.min(affordable) };
        while self.workers.len() < threads {
            let random = Random::new(self.seed, self.workers.len() as u64);
            let worker = Worker::new(tree, self.workers.len(), random);
            self.workers.push(Thread {
                worker,
                cutting_planes: CuttingPlaneLoop::new(),
                simd_nodes: None,
            });
        }
        let semidefinite_bound = self.semidefinite_bound();
        let work = |thread: &mut Thread| {
            let start = thread.worker.effort;
            while !budget.spent() {
                let busy = thread.advance(tree, budget);
                let bound = tree.bound().min(semidefinite_bound);
                let value = tree.incumbent.value();
                observer.improved(value);
                observer.bounded(bound);
                observer.holds(&|| renumbered(&tree.incumbent, &self.items));
                let nodes = tree.nodes.frontier().created();
                observer.explored(nodes);
                let left_root = reach == Reach::Root && nodes > 1;
                if bound == value || left_root || slice.is_over(thread.worker.effort - start) {
                    break;
                }
                if !busy {
                    std::thread::sleep(Duration::from_micros(50));
                }
            }
        };
        let Some((first, others)) = self.workers.split_first_mut() else { return };
        // A thread that the system refuses has taken no node, so nothing is lost.
        beside(others.iter_mut().map(|worker| || work(worker)), || work(first));
        // An instance may have many thousands of components.
        if self.is_proved() {
            self.flush();
            self.past_effort = self.effort();
            self.workers.clear();
        }
    }

    fn offer(&mut self, order: &[Vertex]) {
        let own = places(&self.items);
        self.incumbent.offer(order.iter().map(|&item| own[item as usize] as Item).collect());
    }

    fn open(&self) -> Vec<Leaf> {
        let Some(tree) = &self.tree else {
            return vec![Leaf { path: Vec::new(), bound: self.bound() }];
        };
        let mut open = tree.nodes.frontier().open(|score| tree.model.value_at_most(score));
        let items = open.iter_mut().flat_map(|leaf| leaf.path.as_flattened_mut());
        items.for_each(|item| *item = self.items[*item as usize]);
        open
    }

    fn resume(&mut self, open: &[Leaf], widens: bool) {
        let Some(tree) = &self.tree else { return };
        let own = places(&self.items);
        let resumed = |leaf: &Leaf| {
            let path =
                Vec::from_iter(leaf.path.iter().map(|pair| pair.map(|item| own[item as usize])));
            let decisions = path.iter().map(|pair| pair.map(|item| item as Item)).collect();
            Resumed { path, decisions, bound: tree.model.score_at_most(leaf.bound) }
        };
        tree.nodes.frontier().resume(open.iter().map(resumed).collect(), widens);
    }

    fn can_tighten(&self, budget: &Budget) -> bool {
        // The pairs that a drawing fixes make its linear bound the better one.
        !self.is_drawing
            && !self.is_proved()
            && self.semidefinite.is_promising(&self.incumbent.instance, self.linear(), budget)
    }

    fn tighten(&mut self, turn: &Budget, budget: &Budget, observer: &dyn Observer) {
        let linear = self.linear();
        let tell = |bound: i64| observer.bounded(bound.min(linear.bound));
        self.semidefinite.advance(&self.incumbent.instance, linear, turn, budget, tell);
    }

    fn tightened(&self) -> Option<Tightened> {
        self.semidefinite.reached()
    }

    fn resume_tightened(&mut self, earlier: Tightened) {
        self.semidefinite.resume(earlier);
    }

    fn closed_share(&self) -> Option<f64> {
        self.tree.as_ref()?.nodes.frontier().closed_share()
    }

    fn flush(&mut self) {
        self.workers
            .iter_mut()
            .filter_map(|thread| thread.cutting_planes.subproblem())
            .for_each(|subproblem| subproblem.node.flush());
        let Gap { value, bound } = self.linear();
        if bound > value && self.semidefinite_bound() < self.certified_bound() {
            self.certified = self.semidefinite.certify();
        }
    }
}
