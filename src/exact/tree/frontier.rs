//! The open nodes of a search tree, shared by its threads and held to a memory limit.
//!
//! Nodes are taken best bound first, which lowers the overall bound, until their warm starts fill
//! the allowance. From then on the search goes depth first below the best node. If even that
//! outgrows the allowance by half, children share the warm start of an ancestor.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Bytes. The tests' small trees must reach all three regimes.
const ALLOWANCE: usize = if cfg!(test) { 32 << 10 } else { 64 << 20 };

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
    pub ancestor: Option<Arc<Ancestor<Start>>>,
    pub trail: Trail<Decision>,
}

pub struct Frontier<Start, Decision> {
    by_bound: BTreeMap<(i128, u64), Node<Start, Decision>>,
    dive: Vec<Node<Start, Decision>>,
    /// The bounds of the nodes that threads are working on.
    taken: BTreeMap<u64, i128>,
    ledger: Arc<AtomicUsize>,
    created: u64,
}

impl<Start, Decision> Frontier<Start, Decision> {
    /// A tree of one open node, which starts from these `decisions`.
    pub fn new(bound: i128, decisions: Vec<Decision>) -> Self {
        let trail = Trail { decisions, earlier: None };
        Self {
            by_bound: BTreeMap::new(),
            dive: vec![Node { id: 0, bound, ancestor: None, trail }],
            taken: BTreeMap::new(),
            ledger: Arc::default(),
            created: 1,
        }
    }

    /// The number of nodes so far.
    pub fn created(&self) -> u64 {
        self.created
    }

    /// Numbers for two children.
    pub fn two_ids(&mut self) -> [u64; 2] {
        self.created += 2;
        [self.created - 2, self.created - 1]
    }

    /// Whether one more ancestor may be kept.
    pub fn has_room(&self) -> bool {
        self.ledger.load(Relaxed) < ALLOWANCE / 2 * 3
    }

    /// Counts `start`, which takes so many `bytes`, against the allowance for as long as it lives.
    pub fn keep(&self, start: Start, bytes: usize) -> Arc<Ancestor<Start>> {
        // The constant covers the two children and their places in the map.
        let bytes = bytes + 1024;
        self.ledger.fetch_add(bytes, Relaxed);
        Arc::new(Ancestor { start, ledger: self.ledger.clone(), bytes })
    }

    pub fn push(&mut self, node: Node<Start, Decision>) {
        if self.ledger.load(Relaxed) < ALLOWANCE {
            self.by_bound.insert((node.bound, node.id), node);
        } else {
            self.dive.push(node);
        }
    }

    /// The next node. It counts as open until it is released.
    pub fn take(&mut self) -> Option<Node<Start, Decision>> {
        let node = self.dive.pop().or_else(|| Some(self.by_bound.pop_last()?.1))?;
        self.tighten(&node);
        Some(node)
    }

    /// Notes the present bound of a node that was taken.
    pub fn tighten(&mut self, node: &Node<Start, Decision>) {
        self.taken.insert(node.id, node.bound);
    }

    pub fn release(&mut self, id: u64) {
        self.taken.remove(&id);
    }

    /// The largest bound of an open node, if any is open.
    pub fn bound(&self) -> Option<i128> {
        let best = self.by_bound.last_key_value().map(|(key, _)| key.0);
        let others = self.dive.iter().map(|node| node.bound).chain(self.taken.values().copied());
        others.chain(best).max()
    }
}
