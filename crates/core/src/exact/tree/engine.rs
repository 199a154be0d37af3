//! What `branch-cut` asks of the engine that works on one component.

use super::cover::Leaf;
use crate::problem::{Budget, Observer, Vertex};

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
    /// The bound that the certificate's lines on the root show by themselves.
    fn root_bound(&self) -> i64;
    /// The nodes so far: none if it cannot be relaxed, and one until the root branches.
    fn nodes(&self) -> u64;
    /// A measure of work that is the same on every machine.
    fn effort(&self) -> u64;
    /// Searches within `reach` until the `slice` is over or `budget` is spent. A round under way is
    /// finished unless the budget is.
    fn explore(&mut self, reach: Reach, slice: Slice, budget: &Budget, observer: &dyn Observer);
    /// Runs its heuristic. True if that began afresh and just found the best ordering so far again.
    fn run_primal(
        &mut self,
        seed: u64,
        from: Start,
        budget: &Budget,
        observer: &dyn Observer,
    ) -> bool;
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
