//! One thread's work on a single node: rounds of its relaxation until it closes or must branch.

use super::cuts::odd_cycles::Depth;
use super::parameters::{
    BOOST, CUT_DISCOUNT, CUT_EFFORT, DEEP_BOOST, DEEP_DISCOUNT, DEEP_EFFORT, DEEP_FROM, DEEP_GAP,
    LEAST_VIOLATION, NODE_STEPS, RETRY_PERIOD, ROOT_STEPS, ROWS_PER_PAIR, SWEEPS, YIELD_MEMORY,
};
use super::precedence::Side;
use super::relaxation::rows::ActiveCut;
use super::shared::{Subproblem, Tree};
use super::worker::{Worker, worthwhile};
use crate::exact::tree::NodeAction;
use crate::problem::Budget;
use std::sync::Arc;

/// A node under way. It outlives a call of `advance`, so that a search can pause at any round.
struct Current {
    subproblem: Subproblem,
    /// The node's bound after each round.
    bounds: Vec<f64>,
    /// The round in which cuts were last added.
    cut_round: Option<usize>,
}

pub struct CuttingPlaneLoop {
    current: Option<Current>,
    /// The share of the gap that recent rounds of cuts have closed.
    cut_yield: f64,
}

impl CuttingPlaneLoop {
    pub fn new() -> Self {
        Self { current: None, cut_yield: 1.0 }
    }

    /// The node under way.
    pub fn subproblem(&mut self) -> Option<&mut Subproblem> {
        self.current.as_mut().map(|current| &mut current.subproblem)
    }

    /// Does one round on the node under way or on the next open one. False if there is neither.
    pub fn advance(&mut self, worker: &mut Worker, tree: &Tree, budget: &Budget) -> bool {
        let next = || {
            let subproblem = worker.begin(tree)?;
            worker.evaluate(tree);
            Some(Current {
                bounds: vec![tree.model.unscaled(subproblem.node.bound())],
                subproblem,
                cut_round: None,
            })
        };
        let Some(mut current) = self.current.take().or_else(next) else { return false };
        match self.round(worker, tree, &mut current, budget) {
            NodeAction::Continue => self.current = Some(current),
            NodeAction::Close => tree.nodes.close(current.subproblem.node),
            NodeAction::Branch(()) => worker.branch(tree, current.subproblem),
        }
        true
    }

    fn round(
        &mut self,
        worker: &mut Worker,
        tree: &Tree,
        current: &mut Current,
        budget: &Budget,
    ) -> NodeAction {
        let free = worker.relaxation.sides.iter().filter(|&&side| side == Side::Free).count();
        if free > 0 {
            iterate(worker, tree, &current.subproblem, budget);
        }
        if !worker.judge(tree, &mut current.subproblem, budget) {
            return NodeAction::Close;
        }
        current.bounds.push(tree.model.unscaled(current.subproblem.node.bound()));
        let stalled = current.has_stalled(worker, tree) && !self.cut(worker, tree, current, budget);
        if stalled || current.subproblem.is_root() {
            // Each batch costs a certificate one set of multipliers, so small ones wait.
            let fixings = worker.fixings(tree);
            if fixings.len() > if stalled { 0 } else { free / 5 } {
                if !worker.fix(tree, &mut current.subproblem, fixings) {
                    return NodeAction::Close;
                }
                worker.evaluate(tree);
            }
        }
        if stalled && worker.has_free_pairs() {
            NodeAction::Branch(())
        } else {
            NodeAction::Continue
        }
    }

    /// Whether another round of cuts is likely to pay. The root may turn to deep cuts here.
    fn wants_cuts(&mut self, worker: &mut Worker, tree: &Tree, current: &Current) -> bool {
        let fractional = fractional(worker);
        let enough = worthwhile(fractional) * CUT_DISCOUNT;
        let Some(last) = current.cut_round else {
            return self.cut_yield >= enough || worker.random.below(RETRY_PERIOD) == 0;
        };
        let gained = current.bounds[last] - current.bounds[current.bounds.len() - 1];
        let share = gained / (gained + current.subproblem.gap(tree)).max(1e-9);
        self.cut_yield += YIELD_MEMORY * (share - self.cut_yield);
        if !current.subproblem.is_root() {
            return share >= enough;
        }
        // A better ordering may have narrowed the gap since the root turned deep.
        let was_deep = tree.is_deep();
        let structured = (DEEP_FROM..tree.model.gains.len() as f64 / 2.0).contains(&fractional);
        let deep = (was_deep || (structured && share < enough / 2.0))
            && current.subproblem.gap(tree) >= DEEP_GAP * tree.model.mean_gain();
        tree.set_deep(deep);
        if deep && !was_deep {
            self.cut_yield = enough;
        }
        if deep { self.cut_yield >= enough * DEEP_DISCOUNT } else { share >= enough / 2.0 }
    }

    /// Adds cuts if they are likely to pay. False if it added none.
    fn cut(
        &mut self,
        worker: &mut Worker,
        tree: &Tree,
        current: &mut Current,
        budget: &Budget,
    ) -> bool {
        if !self.wants_cuts(worker, tree, current) {
            return false;
        }
        let entries = worker.relaxation.rows.entries();
        let cuts = match current.subproblem.is_root() && tree.is_deep() {
            true => worker.find_cuts(tree, Depth::DEEP, DEEP_EFFORT * entries, budget),
            false => worker.find_cuts(tree, Depth::SHALLOW, CUT_EFFORT * entries, budget),
        };
        if cuts.is_empty() {
            self.cut_yield *= 1.0 - YIELD_MEMORY;
            return false;
        }
        let active = &mut worker.relaxation.rows.cuts;
        // A zero multiplier would have the cut dropped before its first sweep.
        active.extend(
            cuts.into_iter().map(|cut| ActiveCut { cut: Arc::new(cut), multiplier: 1e-30 }),
        );
        // Loops of equal length in a row are predicted well.
        active.sort_by_key(|row| row.cut.terms.len());
        current.cut_round = Some(current.bounds.len() - 1);
        true
    }
}

impl Current {
    /// Whether the last rounds closed less of the gap than a branching would. The root, from which
    /// every node starts, is solved further.
    fn has_stalled(&self, worker: &Worker, tree: &Tree) -> bool {
        let last = self.bounds.len() - 1;
        let root = self.subproblem.is_root();
        let rounds = last - self.cut_round.unwrap_or(0);
        let window = if root { 3 + rounds / 8 } else { 1 };
        let enough = || {
            self.subproblem.gap(tree) * worthwhile(fractional(worker)) * window as f64
                / if root { 4.0 } else { 1.0 }
        };
        rounds >= window.max(2) && self.bounds[last - window] - self.bounds[last] <= enough()
    }
}

fn fractional(worker: &Worker) -> f64 {
    worker.relaxation.point.iter().filter(|x| (0.1..0.9).contains(*x)).count() as f64
}

/// Renews the 3-cycle rows, makes some proximal steps, and evaluates the bound.
fn iterate(worker: &mut Worker, tree: &Tree, subproblem: &Subproblem, budget: &Budget) {
    let Worker { relaxation, dual, grid, random, effort, .. } = &mut *worker;
    let model = &tree.model;
    let boost = if tree.is_deep() { DEEP_BOOST } else { BOOST };
    relaxation.recentre(model, dual, subproblem.gap(tree), boost);
    relaxation.drop_idle_rows();
    grid.load(&relaxation.point);
    let most = ROWS_PER_PAIR * model.gains.len();
    grid.separate(model, &mut relaxation.rows.triangles, LEAST_VIOLATION, most, random, budget);
    let steps = if subproblem.is_root() { ROOT_STEPS } else { NODE_STEPS };
    relaxation.iterate(steps, random, budget);
    *effort += (SWEEPS * steps * relaxation.rows.entries() + model.n.pow(3) / 32) as u64;
    worker.evaluate(tree);
}
