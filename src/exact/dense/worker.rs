//! What a thread does with a node besides solving its relaxation: all decisions are made here, from
//! exact bounds.

use super::branching;
use super::cuts::odd_cycles::{self, Depth};
use super::cuts::triangles::Grid;
use super::precedence::{Precedence, Precedes, Side};
use super::relaxation::Relaxation;
use super::relaxation::cut::Cut;
use super::relaxation::dual::{self, Dual};
use super::shared::{Node, Solved, Tree};
use crate::exact::tree::{Steps, Trail};
use crate::problem::{Budget, Random};
use std::sync::Arc;

/// Below the root, the relaxation is rounded to an ordering once in this many rounds.
const ROUNDING_PERIOD: u64 = 8;

/// The weight of the last node in the pace.
const PACE_MEMORY: f64 = 0.05;
/// At this pace a subtree is small, and is searched depth first.
const DIVING_PACE: f64 = 0.08;

/// The share of the gap that a branching can be expected to close: less, the more is `fractional`.
pub fn worthwhile(fractional: f64) -> f64 {
    (50.0 / fractional).min(0.05)
}

/// A node that a thread has taken.
pub struct Task {
    pub node: Node,
    pub steps: Steps,
    precedence: Precedence,
    /// The bound that it came with.
    inherited: i128,
}

impl Task {
    pub fn is_root(&self) -> bool {
        self.node.id == 0
    }

    /// How far its bound must still fall.
    pub fn gap(&self, tree: &Tree) -> f64 {
        tree.model.unscaled(self.node.bound - tree.wanted())
    }

    pub fn close(mut self, tree: &Tree) {
        self.steps.close();
        tree.frontier().release(self.node.id);
    }
}

pub struct Worker {
    /// Its number among the threads.
    thread: usize,
    pub relaxation: Relaxation,
    pub dual: Dual,
    pub grid: Grid,
    pub random: Random,
    /// The share of the gap that recent nodes have closed before they branched.
    pace: f64,
    rounds: u64,
    /// Coefficients read so far: a measure of work that is the same on every machine.
    pub effort: u64,
}

impl Worker {
    pub fn new(tree: &Tree, thread: usize, random: Random) -> Self {
        Self {
            thread,
            pace: 0.0,
            relaxation: Relaxation::new(&tree.model),
            dual: Dual::new(),
            grid: Grid::new(tree.model.n),
            random,

            rounds: 0,
            effort: 0,
        }
    }

    /// Takes the next open node that can hold a better ordering, and loads its relaxation.
    pub fn begin(&mut self, tree: &Tree) -> Option<Task> {
        loop {
            let node = tree.frontier().take(self.thread)?;
            let precedence = match &node.ancestor {
                Some(ancestor) => ancestor.start.precedence.clone(),
                None => Precedence::empty(tree.model.n),
            };

            let mut task =
                Task { steps: tree.steps(&node), inherited: node.bound, node, precedence };
            if task.node.bound < tree.wanted() || !task.precedence.extend(task.node.trail.all()) {
                task.close(tree);
                continue;
            }
            if let Some(ancestor) = &task.node.ancestor {
                self.relaxation.restore(&ancestor.start.relaxation);
            }
            self.impose(&task);
            return Some(task);
        }
    }

    /// Closes or branches a node whose relaxation, solved elsewhere, is loaded.
    pub fn conclude(&mut self, tree: &Tree, mut task: Task, budget: &Budget) {
        task.precedence.sides(&mut self.relaxation.sides);
        if !self.has_free_pairs() {
            self.impose(&task);
        }
        self.evaluate(tree);
        if !self.judge(tree, &mut task, budget) {
            return task.close(tree);
        }
        let fixings = self.fixings(tree);
        if !fixings.is_empty() && !self.fix(tree, &mut task, fixings) {
            return task.close(tree);
        }
        if self.has_free_pairs() {
            return self.branch(tree, task);
        }
        // The solution is now the node's one ordering, and its score the bound.
        self.evaluate(tree);
        self.judge(tree, &mut task, budget);
        task.close(tree);
    }

    pub fn has_free_pairs(&self) -> bool {
        self.relaxation.sides.contains(&Side::Free)
    }

    pub fn evaluate(&mut self, tree: &Tree) {
        self.dual.evaluate(&tree.model, &self.relaxation.rows, &self.relaxation.sides);
    }

    /// Brings the relaxation in line with the task's fixed pairs.
    fn impose(&mut self, task: &Task) {
        let relaxation = &mut self.relaxation;
        task.precedence.sides(&mut relaxation.sides);
        for (x, &side) in relaxation.point.iter_mut().zip(&relaxation.sides) {
            *x = [*x, 1.0, 0.0][side as usize];
        }
        relaxation.drop_idle_rows();
    }

    /// Takes the exact bound just evaluated, and rounds now and then. False if the node is pruned.
    pub fn judge(&mut self, tree: &Tree, task: &mut Task, budget: &Budget) -> bool {
        let (model, root) = (&tree.model, task.is_root());
        self.rounds += 1;
        // On a tie too: a certificate takes equal bounds to mean the same multipliers.
        if self.dual.bound <= task.node.bound {
            task.node.bound = self.dual.bound;
            task.steps
                .bounded(self.dual.bound, |lines| dual::write(model, &self.relaxation.rows, lines));
            tree.frontier().tighten(&task.node);
        }
        // With every pair fixed, rounding is what finds the node's one ordering.
        if task.node.bound >= tree.wanted()
            && (root || self.rounds.is_multiple_of(ROUNDING_PERIOD) || !self.has_free_pairs())
        {
            tree.incumbent.round(&model.ends, &self.relaxation.point, &mut self.random, budget);
        }
        task.node.bound >= tree.wanted()
    }

    /// Violated cuts at the loaded point, found in about `effort` steps.
    pub fn find_cuts(
        &mut self,
        tree: &Tree,
        depth: Depth,
        effort: usize,
        budget: &Budget,
    ) -> Vec<Cut> {
        let point = &self.relaxation.point;
        self.grid.load(point);
        odd_cycles::separate(
            &tree.model,
            &self.grid,
            point,
            depth,
            effort,
            &mut self.random,
            budget,
        )
    }

    /// The pairs that the bound just evaluated fixes by reduced cost.
    pub fn fixings(&self, tree: &Tree) -> Vec<Precedes> {
        match tree.wanted() {
            wanted if self.dual.bound >= wanted => {
                self.dual.fixings(&tree.model, &self.relaxation.sides, wanted)
            }
            _ => Vec::new(),
        }
    }

    /// Fixes pairs by reduced cost. False if no ordering is left.
    pub fn fix(&mut self, tree: &Tree, task: &mut Task, arcs: Vec<Precedes>) -> bool {
        task.steps.fixed(
            self.dual.bound,
            |lines| dual::write(&tree.model, &self.relaxation.rows, lines),
            &arcs,
        );
        if !task.precedence.extend(arcs.iter().copied()) {
            return false;
        }
        task.node.trail.decisions.extend(arcs);
        self.impose(task);
        true
    }

    pub fn branch(&mut self, tree: &Tree, mut task: Task) {
        let pair = branching::choose(&tree.model, &self.relaxation);
        let [i, j] = tree.model.ends[pair as usize];
        if !task.is_root() {
            let gained = tree.model.unscaled(task.inherited - task.node.bound);
            self.pace +=
                PACE_MEMORY * ((gained / (gained + task.gap(tree)).max(1.0)).min(1.0) - self.pace);
        }
        let (ids, room) = {
            let mut frontier = tree.frontier();
            (frontier.two_ids(), frontier.has_room())
        };
        task.steps.branch([i, j], ids);
        let Node { id, bound, ancestor, trail } = task.node;
        let (ancestor, earlier) = if room {
            let solved = Solved { precedence: task.precedence, relaxation: self.relaxation.save() };
            let bytes = solved.precedence.bytes() + solved.relaxation.bytes();
            (Some(tree.frontier().keep(solved, bytes)), None)
        } else {
            (ancestor, Some(Arc::new(trail)))
        };
        let mut frontier = tree.frontier();
        // The child that agrees with the incumbent goes last, and so is taken first in a dive.
        for (id, arc) in [(ids[1], [j, i]), (ids[0], [i, j])] {
            let trail = Trail { decisions: vec![arc], earlier: earlier.clone() };
            let child = Node { id, bound, ancestor: ancestor.clone(), trail };
            match self.pace >= DIVING_PACE {
                true => frontier.dive(self.thread, child),
                false => frontier.push(self.thread, child),
            }
        }
        frontier.release(id);
    }
}
