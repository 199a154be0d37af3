//! The open nodes of a search tree, shared by its threads and held to a memory limit.
//!
//! Nodes are taken best bound first, which lowers the overall bound, until their warm starts fill
//! the allowance. From then on the search goes depth first below the best node. If even that
//! outgrows the allowance by half, children share the warm start of an ancestor. Each thread dives by
//! itself, so that it works on nodes that are alike.

use super::cover::{Leaf, weight_at};
use crate::problem::{Budget, Vertex};
use crate::system::available_memory;
use std::collections::BTreeMap;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, LazyLock};

/// Bytes. The tests' small trees must reach all three regimes.
const LEAST_ALLOWANCE: usize = if cfg!(test) { 32 << 10 } else { 64 << 20 };
const MOST_ALLOWANCE: usize = if cfg!(test) { LEAST_ALLOWANCE } else { 1 << 30 };
const BYTES_PER_SECOND: f64 = (1 << 20) as f64;

/// The bytes for the open nodes of a run with this time `limit`. A longer run gets more, so that its
/// bound keeps falling.
pub fn allowance(limit: Option<f64>) -> usize {
    ((limit.unwrap_or(0.0) * BYTES_PER_SECOND) as usize).clamp(LEAST_ALLOWANCE, MOST_ALLOWANCE)
}

/// What an engine keeps of a solved node, for its descendants to start from.
pub struct Ancestor<Start> {
    pub start: Start,
    ledger: Arc<AtomicUsize>,
    bytes: usize,
}

impl<Start> Drop for Ancestor<Start> {
    fn drop(&mut self) {
        self.ledger.fetch_sub(self.bytes, Relaxed);
    }
}

/// The decisions since an ancestor, as a list whose tails are shared.
pub struct Trail<Decision> {
    pub decisions: Vec<Decision>,
    pub earlier: Option<Arc<Self>>,
}

impl<Decision: Copy> Trail<Decision> {
    pub fn all(&self) -> impl Iterator<Item = Decision> {
        let links = std::iter::successors(Some(self), |link| link.earlier.as_deref());
        links.flat_map(|link| link.decisions.iter().copied())
    }
}

impl<Decision> Drop for Trail<Decision> {
    /// Unlinks in a loop, since a deep dive would overflow the stack in recursion.
    fn drop(&mut self) {
        let mut earlier = self.earlier.take();
        while let Some(mut link) = earlier.and_then(Arc::into_inner) {
            earlier = link.earlier.take();
        }
    }
}

pub struct Node<Start, Decision> {
    /// The root is 0.
    pub id: u64,
    /// On the score of its orderings, times 2^shift.
    pub bound: i128,
    /// A bound from an earlier run. The engine does not see it, and solves the node as its own.
    pub ceiling: i128,
    pub ancestor: Option<Arc<Ancestor<Start>>>,
    pub trail: Trail<Decision>,
    pub path: Path,
}

impl<Start, Decision> Node<Start, Decision> {
    fn outline(&self) -> Outline {
        Outline { bound: self.least_bound(), path: self.path.clone() }
    }

    fn least_bound(&self) -> i128 {
        self.bound.min(self.ceiling)
    }
}

/// The branchings that lead to a node. In each, the first item precedes the second.
#[derive(Clone, Default)]
pub struct Path {
    /// Each link has its pairs from the last to the first.
    last: Option<Arc<Trail<[Vertex; 2]>>>,
    depth: usize,
}

impl Path {
    pub fn extended(&self, pairs: &[[Vertex; 2]]) -> Self {
        let link =
            Trail { decisions: pairs.iter().rev().copied().collect(), earlier: self.last.clone() };
        Self { last: Some(Arc::new(link)), depth: self.depth + pairs.len() }
    }

    fn pairs(&self) -> Vec<[Vertex; 2]> {
        let mut pairs = Vec::from_iter(self.last.iter().flat_map(|link| link.all()));
        pairs.reverse();
        pairs
    }
}

/// What is left of a node without its engine.
struct Outline {
    bound: i128,
    path: Path,
}

/// A subproblem that an earlier run left open, in the terms of an engine.
pub struct Resumed<Decision> {
    pub path: Vec<[Vertex; 2]>,
    pub decisions: Vec<Decision>,
    pub bound: i128,
}

pub struct Frontier<Start, Decision> {
    by_bound: BTreeMap<(i128, u64), Node<Start, Decision>>,
    /// The nodes of each thread's depth-first dive.
    dives: Vec<Vec<Node<Start, Decision>>>,
    /// The nodes that threads are working on.
    taken: BTreeMap<u64, Outline>,
    /// They become the root's children once it is solved again, and has a warm start for them.
    resumed: Vec<Resumed<Decision>>,
    /// The weight of the closed nodes: the sum of 2^-depth.
    closed: f64,
    /// No thread dives, so that the open nodes become many and alike.
    widens: bool,
    ledger: Arc<AtomicUsize>,
    allowance: usize,
    created: u64,
}

impl<Start, Decision> Frontier<Start, Decision> {
    /// A tree of one open node, which starts from these `decisions`.
    pub fn new(bound: i128, decisions: Vec<Decision>) -> Self {
        let trail = Trail { decisions, earlier: None };
        let root =
            Node { id: 0, bound, ceiling: i128::MAX, ancestor: None, trail, path: Path::default() };
        Self {
            by_bound: BTreeMap::new(),
            dives: vec![vec![root]],
            resumed: Vec::new(),
            closed: 0.0,
            widens: false,
            taken: BTreeMap::new(),
            ledger: Arc::default(),
            allowance: LEAST_ALLOWANCE,
            created: 1,
        }
    }

    /// Leaves only these subproblems open in a tree whose root has not been taken.
    pub fn resume(&mut self, open: Vec<Resumed<Decision>>, widens: bool) {
        self.widens = widens;
        let Some(ceiling) = open.iter().map(|node| node.bound).max() else {
            self.closed = 1.0;
            return self.dives.clear();
        };
        self.dives.iter_mut().flatten().for_each(|root| root.ceiling = ceiling);
        if open.iter().all(|node| !node.path.is_empty()) {
            self.closed =
                (1.0 - open.iter().map(|node| weight_at(node.path.len())).sum::<f64>()).max(0.0);
            self.resumed = open;
        }
    }

    /// The subproblems of an earlier run, which the caller makes the root's children.
    pub fn take_resumed(&mut self) -> Vec<Resumed<Decision>> {
        std::mem::take(&mut self.resumed)
    }

    /// The open subproblems, with the `value` that each bound allows.
    pub fn open(&self, value: impl Fn(i128) -> i64) -> Vec<Leaf> {
        if !self.resumed.is_empty() {
            return self
                .resumed
                .iter()
                .map(|node| Leaf { path: node.path.clone(), bound: value(node.bound) })
                .collect();
        }
        let leaf = |bound: i128, path: &Path| Leaf { path: path.pairs(), bound: value(bound) };
        let waiting = self.by_bound.values().chain(self.dives.iter().flatten());
        let waiting = waiting.map(|node| leaf(node.least_bound(), &node.path));
        waiting.chain(self.taken.values().map(|node| leaf(node.bound, &node.path))).collect()
    }

    /// The closed share of the tree's weight, once it has branched.
    pub fn closed_share(&self) -> Option<f64> {
        (self.created > 1 || !self.resumed.is_empty()).then_some(self.closed.min(1.0))
    }

    /// Raises the allowance to what suits `budget`, within a share of the memory that is free.
    pub fn allow_for(&mut self, budget: &Budget) {
        static FREE: LazyLock<Option<u64>> = LazyLock::new(available_memory);
        let suitable = allowance(Some(budget.limit()).filter(|limit| limit.is_finite()));
        if suitable > self.allowance {
            let share = FREE.map_or(usize::MAX, |bytes| bytes as usize / (4 * budget.jobs.max(1)));
            self.allowance = suitable.min(share).max(LEAST_ALLOWANCE);
        }
    }

    /// The number of nodes so far.
    pub fn created(&self) -> u64 {
        self.created
    }

    /// The number of a new node.
    pub fn next_id(&mut self) -> u64 {
        self.created += 1;
        self.created - 1
    }

    /// Whether one more ancestor may be kept.
    pub fn has_room(&self) -> bool {
        self.ledger.load(Relaxed) < self.allowance / 2 * 3
    }

    /// Counts `start`, which takes so many `bytes`, against the allowance for as long as it lives.
    pub fn keep(&self, start: Start, bytes: usize) -> Arc<Ancestor<Start>> {
        // The constant covers the two children and their places in the map.
        let bytes = bytes + 1024;
        self.ledger.fetch_add(bytes, Relaxed);
        Arc::new(Ancestor { start, ledger: self.ledger.clone(), bytes })
    }

    /// The open nodes that no thread has taken.
    pub fn waiting(&self) -> usize {
        self.by_bound.len() + self.dives.iter().map(Vec::len).sum::<usize>()
    }

    /// Adds an open node. If the thread `dives`, or memory is short, it is that thread's next.
    pub fn push(&mut self, thread: usize, node: Node<Start, Decision>, dives: bool) {
        if (self.widens || !dives) && self.ledger.load(Relaxed) < self.allowance {
            self.by_bound.insert((node.least_bound(), node.id), node);
        } else {
            self.dives.resize_with(self.dives.len().max(thread + 1), Vec::new);
            self.dives[thread].push(node);
        }
    }

    /// The next node for `thread`. It counts as open until it is released.
    pub fn take(&mut self, thread: usize) -> Option<Node<Start, Decision>> {
        let own = self.dives.get_mut(thread).and_then(Vec::pop);
        let node = own.or_else(|| Some(self.by_bound.pop_last()?.1)).or_else(|| {
            // The top of another thread's dive has the largest subtree.
            let longest = self.dives.iter_mut().max_by_key(|dive| dive.len())?;
            (!longest.is_empty()).then(|| longest.remove(0))
        })?;
        self.tighten(&node);
        Some(node)
    }

    /// Notes the present bound of a node that was taken.
    pub fn tighten(&mut self, node: &Node<Start, Decision>) {
        self.taken.insert(node.id, node.outline());
    }

    /// Forgets a node that its children stand for.
    pub fn release(&mut self, id: u64) {
        self.taken.remove(&id);
    }

    /// Forgets a node that holds no better ordering.
    pub fn close(&mut self, node: &Node<Start, Decision>) {
        self.closed += weight_at(node.path.depth);
        // While there are resumed nodes, the root is the only one, and holds them all.
        self.resumed.clear();
        self.release(node.id);
    }

    /// The largest bound of an open node, if any is open.
    pub fn bound(&self) -> Option<i128> {
        let best = self.by_bound.last_key_value().map(|(key, _)| key.0);
        let others = self
            .dives
            .iter()
            .flatten()
            .map(Node::least_bound)
            .chain(self.taken.values().map(|node| node.bound));
        others.chain(best).max()
    }
}
