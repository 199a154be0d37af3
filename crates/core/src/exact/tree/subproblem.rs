//! What happens to a node in either engine: it is taken, bounded, narrowed by fixing, and then closed or
//! branched. Each of these steps changes the frontier and the proof together.

use super::frontier::{Frontier, Node, Resumed, Trail};
use super::proof_log::ProofLog;
use crate::exact::certificate::{Lines, Recorder};
use crate::problem::Vertex;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The tree of one component. `Start` is an engine's warm start, and `Decision` what it can fix.
pub struct SearchTree<Start, Decision> {
    frontier: Mutex<Frontier<Start, Decision>>,
    recorder: Option<Recorder>,
}

/// A node that a thread has taken. It counts as open until it is closed or branched.
pub struct Subproblem<Start, Decision> {
    node: Node<Start, Decision>,
    /// The bound that it came with.
    pub inherited: i128,
    thread: usize,
    log: ProofLog,
}

/// What a round of the relaxation leaves to do with its node.
pub enum NodeAction<Variable = ()> {
    Continue,
    Close,
    Branch(Variable),
}

/// A warm start for a node's children, and the memory that it takes.
pub struct Saved<Start> {
    pub start: Start,
    pub bytes: usize,
}

/// The split of a node on the order of two items.
pub struct Branching<Decision> {
    pub pair: [Vertex; 2],
    /// The decision that keeps the pair, and the one that reverses it.
    pub decisions: [Decision; 2],
    /// Whether a dive enters the child that keeps the pair before the other.
    pub kept_first: bool,
    /// Whether to dive even if memory allows a search by best bound.
    pub dives: bool,
}

impl<Start, Decision> SearchTree<Start, Decision> {
    /// The root has this `bound` on its score, and holds the orderings that follow the `given` decisions.
    pub fn new(bound: i128, given: Vec<Decision>, recorder: Option<Recorder>) -> Self {
        Self { frontier: Mutex::new(Frontier::new(bound, given)), recorder }
    }

    pub fn frontier(&self) -> MutexGuard<'_, Frontier<Start, Decision>> {
        self.frontier.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The best bound that the certificate's lines on the root show.
    pub fn certified_root_bound(&self) -> Option<i128> {
        self.recorder.as_ref()?.root_bound()
    }

    /// The next open node for `thread`.
    pub fn take(&self, thread: usize) -> Option<Subproblem<Start, Decision>> {
        let node = self.frontier().take(thread)?;
        let log = ProofLog::new(self.recorder.clone(), node.id);
        Some(Subproblem { inherited: node.bound, node, thread, log })
    }

    /// Takes the exact `bound` of some `multipliers`, unless the node has a better one.
    pub fn tighten(
        &self,
        subproblem: &mut Subproblem<Start, Decision>,
        bound: i128,
        multipliers: impl FnOnce(&mut Lines),
    ) {
        // On a tie too: the log takes equal bounds to mean the same multipliers.
        if bound <= subproblem.node.bound {
            subproblem.node.bound = bound;
            subproblem.log.bounded(bound, multipliers);
            self.frontier().tighten(&subproblem.node);
        }
    }

    /// Sets aside a node that holds no better ordering than the incumbent.
    pub fn close(&self, mut subproblem: Subproblem<Start, Decision>) {
        subproblem.log.close();
        self.frontier().close(&subproblem.node);
    }

    /// Replaces a node by two children. They start from `save()`, or from an ancestor's start if memory is short.
    /// The root of a resumed tree is replaced by the subproblems that were left open.
    pub fn branch(
        &self,
        subproblem: Subproblem<Start, Decision>,
        branching: Branching<Decision>,
        save: impl FnOnce() -> Saved<Start>,
    ) {
        let Subproblem {
            node: Node { id, bound, ceiling, mut ancestor, trail, path },
            inherited,
            thread,
            mut log,
        } = subproblem;
        debug_assert!(bound <= inherited, "a node's bound never rises");
        debug_assert_ne!(branching.pair[0], branching.pair[1]);

        let has_room = self.frontier().has_room();
        let mut earlier = None;
        if has_room {
            let Saved { start, bytes } = save();
            ancestor = Some(self.frontier().keep(start, bytes));
        } else {
            earlier = Some(Arc::new(trail));
        }
        let child = |id, pairs: &[[Vertex; 2]], decisions, ceiling| {
            let trail = Trail { decisions, earlier: earlier.clone() };
            Node {
                id,
                bound,
                ceiling,
                ancestor: ancestor.clone(),
                trail,
                path: path.extended(pairs),
            }
        };
        let mut frontier = self.frontier();
        let resumed = frontier.take_resumed();
        if resumed.is_empty() {
            let ids = [frontier.next_id(), frontier.next_id()];
            drop(frontier);
            log.branch(branching.pair, ids);
            let [first, second] = branching.pair;
            let [keeps, reverses] = branching.decisions;
            let mut children = [
                child(ids[0], &[[first, second]], vec![keeps], ceiling),
                child(ids[1], &[[second, first]], vec![reverses], ceiling),
            ];
            // A dive is a stack.
            if branching.kept_first {
                children.reverse();
            }
            frontier = self.frontier();
            children.into_iter().for_each(|child| frontier.push(thread, child, branching.dives));
        }
        for Resumed { path, decisions, bound } in resumed {
            let node = child(frontier.next_id(), &path, decisions, bound);
            frontier.push(thread, node, false);
        }
        frontier.release(id);
    }
}

impl<Start, Decision: Copy> Subproblem<Start, Decision> {
    pub fn is_root(&self) -> bool {
        self.node.id == 0
    }

    /// On the score of its orderings, times 2^shift.
    pub fn bound(&self) -> i128 {
        self.node.bound
    }

    /// What its nearest ancestor left to start from.
    pub fn warm_start(&self) -> Option<&Start> {
        self.node.ancestor.as_ref().map(|ancestor| &ancestor.start)
    }

    /// The decisions since that ancestor.
    pub fn decisions(&self) -> impl Iterator<Item = Decision> {
        self.node.trail.all()
    }

    /// Adds `decisions`, which order these `pairs`, by the reduced costs of `multipliers` that give `bound`.
    pub fn fix(
        &mut self,
        decisions: &[Decision],
        pairs: &[[impl Copy + Into<u64>; 2]],
        bound: i128,
        multipliers: impl FnOnce(&mut Lines),
    ) {
        debug_assert_eq!(decisions.len(), pairs.len());
        self.log.fixed(bound, multipliers, pairs);
        self.node.trail.decisions.extend(decisions);
    }

    /// Whether its multipliers go into a certificate.
    pub fn is_certified(&self) -> bool {
        self.log.is_recording()
    }

    /// Writes what it has shown so far to the certificate.
    pub fn flush(&mut self) {
        self.log.flush();
    }
}
