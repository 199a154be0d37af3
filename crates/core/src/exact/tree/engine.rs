//! What `branch-cut` asks of the engine that works on one component.

use super::cover::Leaf;
use crate::problem::{Budget, Observer, Vertex};
use serde::{Deserialize, Serialize};

/// The value and the bound at one moment.
#[derive(Debug, Clone, Copy)]
pub struct Gap {
    pub value: i64,
    pub bound: i64,
}

impl Gap {
    /// The share of this gap that is gone at a `later` moment.
    pub fn closed_by(self, later: Self) -> f64 {
        1.0 - (later.bound - later.value) as f64 / (self.bound - self.value).max(1) as f64
    }
}

/// A semidefinite bound, and the iterations that it took. A search state stores it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tightened {
    pub bound: i64,
    pub iterations: u32,
}

impl Tightened {
    /// What two runs have reached together.
    pub fn with(self, other: Self) -> Self {
        Self {
            bound: self.bound.min(other.bound),
            iterations: self.iterations.max(other.iterations),
        }
    }
}

/// How far a slice of the search goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Root,
    Tree,
}

/// Where a run of the primal heuristic begins, if its engine has the choice.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Incumbent,
    Afresh,
}

/// How long a slice of the search lasts.
#[derive(Clone, Copy)]
pub enum Slice<'a> {
    /// It lasts until this budget is spent.
    Time(&'a Budget),
    /// It lasts for so much effort, which is the same on every machine.
    Effort(f64),
}

impl Slice<'_> {
    /// Whether it is over, once it has `spent` so much effort.
    pub fn is_over(self, spent: u64) -> bool {
        match self {
            Self::Time(turn) => turn.spent(),
            Self::Effort(most) => spent as f64 >= most,
        }
    }
}

/// The search of one component, in slices of time. Values and bounds are the component's own.
pub trait Engine {
    /// The value of the best ordering so far.
    fn value(&self) -> i64;
    fn order(&self) -> Vec<Vertex>;
    fn bound(&self) -> i64;
    /// The bound that the certificate's lines show without those of the tree below its root.
    fn certified_bound(&self) -> i64;
    /// The nodes so far: none if it cannot be relaxed, and one until the root branches.
    fn nodes(&self) -> u64;
    /// A measure of work that is the same on every machine.
    fn effort(&self) -> u64;
    /// Searches within `reach` until the `slice` is over or `budget` is spent. A round under way is
    /// finished unless the budget is.
    fn explore(&mut self, reach: Reach, slice: Slice, budget: &Budget, observer: &dyn Observer);
    /// Runs its heuristic.
    fn run_primal(&mut self, seed: u64, from: Start, budget: &Budget, observer: &dyn Observer);
    /// Writes what the nodes under way have shown to the certificate.
    fn flush(&mut self);

    /// Takes an ordering from elsewhere, if it is better.
    fn offer(&mut self, order: &[Vertex]);

    /// The subproblems that are open. Without a tree, that is the whole component.
    fn open(&self) -> Vec<Leaf> {
        vec![Leaf { path: Vec::new(), bound: self.bound() }]
    }

    /// Searches only these subproblems, and breadth first if it `widens`. It must come before any search.
    fn resume(&mut self, _open: &[Leaf], _widens: bool) {}

    /// Whether it has a semidefinite bound that is worth the `budget`.
    fn can_tighten(&self, _budget: &Budget) -> bool {
        false
    }

    /// Works on that bound until the `turn` is over. An iteration under way is finished unless the `budget` is.
    fn tighten(&mut self, _turn: &Budget, _budget: &Budget, _observer: &dyn Observer) {}

    /// What that bound has reached. It holds for the whole component, whichever subproblems are open.
    fn tightened(&self) -> Option<Tightened> {
        None
    }

    /// Takes what an earlier run's semidefinite bound reached.
    fn resume_tightened(&mut self, _earlier: Tightened) {}

    /// The closed share of its tree, once that has branched.
    fn closed_share(&self) -> Option<f64> {
        None
    }

    fn is_proved(&self) -> bool {
        self.bound() == self.value()
    }

    /// Whether the search has work left within `reach`.
    fn is_open(&self, reach: Reach) -> bool {
        !self.is_proved() && (self.nodes() == 1 || (reach == Reach::Tree && self.nodes() > 0))
    }
}
