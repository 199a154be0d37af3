//! What the threads that search one component share.

use super::incumbent::Incumbent;
use super::model::Model;
use super::precedence::{Precedence, Precedes};
use super::relaxation::WarmStart;
use crate::exact::certificate::Recorder;
use crate::exact::tree::{self, SearchTree};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A solved node, kept for its descendants.
pub struct Solved {
    pub precedence: Precedence,
    pub relaxation: WarmStart,
}

/// A node that a thread has taken, with all pairs that it orders.
pub struct Subproblem {
    pub node: tree::Subproblem<Solved, Precedes>,
    pub precedence: Precedence,
}

impl Subproblem {
    pub fn is_root(&self) -> bool {
        self.node.is_root()
    }

    /// How far its bound must still fall.
    pub fn gap(&self, tree: &Tree) -> f64 {
        tree.model.unscaled(self.node.bound() - tree.cutoff())
    }
}

pub struct Tree {
    pub model: Model,
    pub incumbent: Arc<Incumbent>,
    pub nodes: SearchTree<Solved, Precedes>,
    deep: AtomicBool,
}

impl Tree {
    /// The root holds the orderings that keep the `given` pairs, as some optimum does.
    pub fn new(
        model: Model,
        incumbent: Arc<Incumbent>,
        given: Vec<Precedes>,
        recorder: Option<Recorder>,
    ) -> Self {
        let pairwise: i64 = model.gains.iter().map(|&gain| gain.max(0)).sum();
        let nodes = SearchTree::new(i128::from(pairwise) << model.shift, given, recorder);
        Self { model, incumbent, nodes, deep: AtomicBool::new(false) }
    }

    /// Whether the root was so fractional that cuts and accuracy pay more than nodes do.
    pub fn is_deep(&self) -> bool {
        self.deep.load(Relaxed)
    }

    pub fn set_deep(&self, deep: bool) {
        self.deep.store(deep, Relaxed);
    }

    /// The scaled score that an ordering needs to beat the incumbent.
    pub fn cutoff(&self) -> i128 {
        self.model.score_above(self.incumbent.value())
    }

    /// No ordering is worth more than this. Open nodes cover only the orderings that beat the
    /// incumbent, so it is never below the incumbent's value.
    pub fn bound(&self) -> i64 {
        // The incumbent is read second: a node closes only after it has offered its orderings.
        let open = self.nodes.frontier().bound();
        let value = self.incumbent.value();
        open.map_or(value, |bound| self.model.value_at_most(bound).max(value))
    }
}
