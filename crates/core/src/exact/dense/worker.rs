//! What a thread does with a node besides solving its relaxation: all decisions are made here, from
//! exact bounds.

use super::branching;
use super::cuts::odd_cycles::{self, Depth};
use super::cuts::triangles::Grid;
use super::parameters::{DIVING_PACE, GAP_PER_ROUNDING_LOSS, PACE_MEMORY, ROUNDING_PERIOD};
use super::precedence::{Precedence, Precedes, Side};
use super::relaxation::Relaxation;
use super::relaxation::cut::Cut;
use super::relaxation::dual::Dual;
use super::shared::{Solved, Subproblem, Tree};
use crate::exact::tree::{Branching, Saved};
use crate::problem::{Budget, Random};

/// The share of the gap that a branching can be expected to close: less, the more is `fractional`.
pub fn worthwhile(fractional: f64) -> f64 {
    (50.0 / fractional).min(0.05)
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
    pub fn begin(&mut self, tree: &Tree) -> Option<Subproblem> {
        loop {
            let node = tree.nodes.take(self.thread)?;
            let mut precedence = match node.warm_start() {
                Some(start) => start.precedence.clone(),
                None => Precedence::empty(tree.model.n),
            };
            if node.bound() < tree.cutoff() || !precedence.extend(node.decisions()) {
                tree.nodes.close(node);
                continue;
            }
            if let Some(start) = node.warm_start() {
                self.relaxation.restore(&start.relaxation);
            }
            let subproblem = Subproblem { node, precedence };
            self.impose(&subproblem);
            return Some(subproblem);
        }
    }

    /// Closes or branches a node whose relaxation, solved elsewhere, is loaded.
    pub fn conclude(&mut self, tree: &Tree, mut subproblem: Subproblem, budget: &Budget) {
        subproblem.precedence.sides(&mut self.relaxation.sides);
        if !self.has_free_pairs() {
            self.impose(&subproblem);
        }
        self.evaluate(tree);
        if subproblem.node.is_certified() && self.dual.bound >= tree.cutoff() {
            self.coarsen(tree, (self.dual.bound - tree.cutoff()) / GAP_PER_ROUNDING_LOSS);
        }
        if !self.judge(tree, &mut subproblem, budget) {
            return tree.nodes.close(subproblem.node);
        }
        let fixings = self.fixings(tree);
        if !fixings.is_empty() && !self.fix(tree, &mut subproblem, fixings) {
            return tree.nodes.close(subproblem.node);
        }
        if self.has_free_pairs() {
            return self.branch(tree, subproblem);
        }
        // The solution is now the node's one ordering, and its score the bound.
        self.evaluate(tree);
        self.judge(tree, &mut subproblem, budget);
        tree.nodes.close(subproblem.node);
    }

    pub fn has_free_pairs(&self) -> bool {
        self.relaxation.sides.contains(&Side::Free)
    }

    pub fn evaluate(&mut self, tree: &Tree) {
        self.dual.evaluate(&tree.model, &self.relaxation.rows, &self.relaxation.sides);
    }

    /// Gives up at most `loss` of the bound just evaluated for multipliers with fewer digits.
    fn coarsen(&mut self, tree: &Tree, loss: i128) {
        self.dual.coarsen(&tree.model, &self.relaxation.rows, &self.relaxation.sides, loss);
    }

    /// Brings the relaxation in line with the subproblem's fixed pairs.
    fn impose(&mut self, subproblem: &Subproblem) {
        let relaxation = &mut self.relaxation;
        subproblem.precedence.sides(&mut relaxation.sides);
        for (x, &side) in relaxation.point.iter_mut().zip(&relaxation.sides) {
            *x = [*x, 1.0, 0.0][side as usize];
        }
        relaxation.drop_idle_rows();
    }

    /// Takes the exact bound just evaluated, and rounds now and then. False if the node is pruned.
    pub fn judge(&mut self, tree: &Tree, subproblem: &mut Subproblem, budget: &Budget) -> bool {
        let model = &tree.model;
        let root = subproblem.is_root();
        self.rounds += 1;
        if subproblem.node.is_certified() && !root && self.dual.bound < tree.cutoff() {
            self.coarsen(tree, tree.cutoff() - 1 - self.dual.bound);
        }
        tree.nodes.tighten(&mut subproblem.node, self.dual.bound, |lines| {
            self.dual.write(model, &self.relaxation.rows, lines)
        });
        // With every pair fixed, rounding is what finds the node's one ordering.
        if subproblem.node.bound() >= tree.cutoff()
            && (root || self.rounds.is_multiple_of(ROUNDING_PERIOD) || !self.has_free_pairs())
        {
            tree.incumbent.round(&model.ends, &self.relaxation.point, &mut self.random, budget);
        }
        subproblem.node.bound() >= tree.cutoff()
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
        match tree.cutoff() {
            cutoff if self.dual.bound >= cutoff => {
                self.dual.fixings(&tree.model, &self.relaxation.sides, cutoff)
            }
            _ => Vec::new(),
        }
    }

    /// Fixes pairs by reduced cost. False if no ordering is left.
    pub fn fix(&mut self, tree: &Tree, subproblem: &mut Subproblem, arcs: Vec<Precedes>) -> bool {
        subproblem.node.fix(&arcs, &arcs, self.dual.bound, |lines| {
            self.dual.write(&tree.model, &self.relaxation.rows, lines)
        });
        if !subproblem.precedence.extend(arcs.iter().copied()) {
            return false;
        }

        self.impose(subproblem);
        true
    }

    pub fn branch(&mut self, tree: &Tree, subproblem: Subproblem) {
        let pair = branching::choose(&tree.model, &self.relaxation);
        debug_assert_eq!(self.relaxation.sides[pair as usize], Side::Free);
        let [i, j] = tree.model.ends[pair as usize];
        if !subproblem.is_root() {
            let gained = tree.model.unscaled(subproblem.node.inherited - subproblem.node.bound());
            self.pace += PACE_MEMORY
                * ((gained / (gained + subproblem.gap(tree)).max(1.0)).min(1.0) - self.pace);
        }
        let branching = Branching {
            pair: [i.into(), j.into()],
            decisions: [[i, j], [j, i]],
            // That is how the first incumbent has it.
            kept_first: true,
            dives: self.pace >= DIVING_PACE,
        };
        let Subproblem { node, precedence } = subproblem;
        tree.nodes.branch(node, branching, || {
            let relaxation = self.relaxation.save();
            Saved {
                bytes: precedence.bytes() + relaxation.bytes(),
                start: Solved { precedence, relaxation },
            }
        });
    }
}
