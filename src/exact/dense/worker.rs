//! One thread's work on a node: rounds of the relaxation until it closes or must branch.

use super::branching;
use super::cuts::odd_cycles;
use super::cuts::triangles::{Grid, ONE};
use super::precedence::{Precedence, Precedes, Side};
use super::relaxation::dual::{self, Dual};
use super::relaxation::rows::ActiveCut;
use super::relaxation::{Relaxation, SWEEPS};
use super::shared::{Node, Solved, Tree};
use crate::exact::tree::{Steps, Trail};
use crate::problem::{Budget, Random};
use std::sync::Arc;

/// γ times the mean weight.
const BOOST: f64 = 2.1;
/// The proximal steps of a round at the root.
const ROOT_STEPS: usize = 3;
/// The same below the root.
const NODE_STEPS: usize = 2;
/// A row is added from this violation.
const LEAST_VIOLATION: i16 = ONE / 256;
/// The most active rows for each pair.
const ROWS_PER_PAIR: usize = 4;
/// The search for cuts may take this many steps for each coefficient of the relaxation.
const CUT_EFFORT: usize = 50;
/// Cuts serve a whole subtree, so they need close only this part of what a branching would.
const CUT_DISCOUNT: f64 = 0.25;
/// Below the root, the relaxation is rounded to an ordering once in this many rounds.
const ROUNDING_PERIOD: u64 = 8;

/// A node under way. It outlives a call of `resume`, so that a search can pause at any round.
struct Task {
    node: Node,
    precedence: Precedence,
    /// The node's bound after each round.
    bounds: Vec<f64>,
    /// The round in which cuts were last added.
    cut_round: Option<usize>,
    steps: Steps,
}

/// What a round leaves to do.
enum Verdict {
    Continue,
    Close,
    Branch,
}

pub struct Worker {
    relaxation: Relaxation,
    dual: Dual,
    grid: Grid,
    random: Random,
    task: Option<Task>,
    /// The share of the gap that recent rounds of cuts have closed.
    cut_yield: f64,
    rounds: u64,
    /// Coefficients read so far: a measure of work that is the same on every machine.
    pub effort: u64,
}

impl Worker {
    pub fn new(tree: &Tree, random: Random) -> Self {
        Self {
            relaxation: Relaxation::new(&tree.model),
            dual: Dual::new(),
            grid: Grid::new(tree.model.n),
            random,
            task: None,
            cut_yield: 1.0,
            rounds: 0,
            effort: 0,
        }
    }

    /// Does one round on the node under way or on the next open one. False if there is neither.
    pub fn advance(&mut self, tree: &Tree, budget: &Budget) -> bool {
        let (mut task, verdict) = match self.task.take() {
            Some(mut task) => {
                let verdict = self.round(tree, &mut task, budget);
                (task, verdict)
            }
            None => {
                let Some(node) = tree.frontier().take() else { return false };
                self.enter(tree, node)
            }
        };
        match verdict {
            Verdict::Continue => self.task = Some(task),
            Verdict::Close => {
                task.steps.close();
                tree.frontier().release(task.node.id);
            }
            Verdict::Branch => self.branch(tree, task),
        }
        true
    }

    /// Writes what has been shown about the node under way to the certificate.
    pub fn flush(&mut self) {
        if let Some(task) = &mut self.task {
            task.steps.flush();
        }
    }

    fn enter(&mut self, tree: &Tree, node: Node) -> (Task, Verdict) {
        let precedence = match &node.ancestor {
            Some(ancestor) => ancestor.start.precedence.clone(),
            None => Precedence::empty(tree.model.n),
        };
        let steps = tree.steps(&node);
        let bounds = vec![tree.model.unscaled(node.bound)];
        let mut task = Task { node, precedence, bounds, cut_round: None, steps };
        if task.node.bound < tree.wanted() || !task.precedence.extend(task.node.trail.all()) {
            return (task, Verdict::Close);
        }
        if let Some(ancestor) = &task.node.ancestor {
            self.relaxation.restore(&ancestor.start.relaxation);
        }
        self.impose(tree, &task);
        (task, Verdict::Continue)
    }

    /// Brings the relaxation and its reduced costs in line with the task's fixed pairs.
    fn impose(&mut self, tree: &Tree, task: &Task) {
        let relaxation = &mut self.relaxation;
        task.precedence.sides(&mut relaxation.sides);
        for (x, &side) in relaxation.point.iter_mut().zip(&relaxation.sides) {
            *x = [*x, 1.0, 0.0][side as usize];
        }
        relaxation.drop_idle_rows();
        self.dual.evaluate(&tree.model, &relaxation.rows, &relaxation.sides);
    }

    fn round(&mut self, tree: &Tree, task: &mut Task, budget: &Budget) -> Verdict {
        let (model, root) = (&tree.model, task.node.id == 0);
        let free = self.relaxation.sides.iter().filter(|&&side| side == Side::Free).count();
        let gap = |task: &Task| model.unscaled(task.node.bound - tree.wanted());
        if free > 0 {
            self.relaxation.recentre(model, &self.dual, gap(task), BOOST);
            self.relaxation.drop_idle_rows();
            self.grid.load(&self.relaxation.point);

            self.grid.separate(
                model,
                &mut self.relaxation.rows.triangles,
                LEAST_VIOLATION,
                ROWS_PER_PAIR * model.gains.len(),
                &mut self.random,
                budget,
            );
            let steps = if root { ROOT_STEPS } else { NODE_STEPS };
            self.relaxation.iterate(steps, &mut self.random, budget);
            self.dual.evaluate(model, &self.relaxation.rows, &self.relaxation.sides);
            self.effort +=
                (SWEEPS * steps * self.relaxation.rows.entries() + model.n.pow(3) / 32) as u64;
        }
        self.rounds += 1;
        // On a tie too: a certificate takes equal bounds to mean the same multipliers.
        if self.dual.bound <= task.node.bound {
            task.node.bound = self.dual.bound;
            task.steps
                .bounded(self.dual.bound, |lines| dual::write(model, &self.relaxation.rows, lines));
            tree.frontier().tighten(&task.node);
        }
        task.bounds.push(model.unscaled(task.node.bound));
        // With every pair fixed, rounding is what finds the node's one ordering.
        if task.node.bound >= tree.wanted()
            && (root || free == 0 || self.rounds.is_multiple_of(ROUNDING_PERIOD))
        {
            tree.incumbent.round(&model.ends, &self.relaxation.point, &mut self.random, budget);
        }
        if task.node.bound < tree.wanted() {
            return Verdict::Close;
        }

        let stalled = self.stalled(task, gap(task)) && !self.cut(tree, task, gap(task), budget);
        if self.dual.bound >= tree.wanted() && (stalled || root) {
            let fixings = self.dual.fixings(model, &self.relaxation.sides, tree.wanted());
            // Each batch costs a certificate one set of multipliers, so small ones wait.
            if fixings.len() > if stalled { 0 } else { free / 5 } && !self.fix(tree, task, fixings)
            {
                return Verdict::Close;
            }
        }
        let branches = stalled && self.relaxation.sides.contains(&Side::Free);
        if branches { Verdict::Branch } else { Verdict::Continue }
    }

    /// The share of the gap that a branching can be expected to close: less, the more is fractional.
    fn worthwhile(&self) -> f64 {
        let fractional = self.relaxation.point.iter().filter(|x| (0.1..0.9).contains(*x)).count();
        (50.0 / fractional as f64).min(0.05)
    }

    /// Whether the last rounds closed less of the gap than a branching would. The root, from which
    /// every node starts, is solved further.
    fn stalled(&self, task: &Task, gap: f64) -> bool {
        let (last, root) = (task.bounds.len() - 1, task.node.id == 0);
        let rounds = last - task.cut_round.unwrap_or(0);
        let window = if root { 3 + rounds / 8 } else { 1 };
        let enough = || gap * self.worthwhile() * window as f64 / if root { 4.0 } else { 1.0 };
        rounds >= window.max(2) && task.bounds[last - window] - task.bounds[last] <= enough()
    }

    /// Adds cuts while they pay, and now and then to see whether they do. False if it added none.
    fn cut(&mut self, tree: &Tree, task: &mut Task, gap: f64, budget: &Budget) -> bool {
        let round = task.bounds.len() - 1;
        let enough = self.worthwhile() * CUT_DISCOUNT;
        if let Some(last) = task.cut_round {
            let gained = task.bounds[last] - task.bounds[round];
            let share = gained / (gained + gap).max(1e-9);
            self.cut_yield += 0.2 * (share - self.cut_yield);
            if share < if task.node.id == 0 { enough / 2.0 } else { enough } {
                return false;
            }
        } else if self.cut_yield < enough && self.random.below(64) > 0 {
            return false;
        }
        let relaxation = &mut self.relaxation;
        self.grid.load(&relaxation.point);
        let effort = CUT_EFFORT * relaxation.rows.entries();

        let cuts = odd_cycles::separate(
            &tree.model,
            &self.grid,
            &relaxation.point,
            effort,
            &mut self.random,
            budget,
        );
        if cuts.is_empty() {
            self.cut_yield *= 0.8;
            return false;
        }
        // A zero multiplier would have the cut dropped before its first sweep.
        let fresh = cuts.into_iter().map(|cut| ActiveCut { cut: Arc::new(cut), multiplier: 1e-30 });
        relaxation.rows.cuts.extend(fresh);
        // Loops of equal length in a row are predicted well.
        relaxation.rows.cuts.sort_by_key(|row| row.cut.terms.len());
        task.cut_round = Some(round);
        true
    }

    /// Fixes pairs by reduced cost. False if no ordering is left.
    fn fix(&mut self, tree: &Tree, task: &mut Task, arcs: Vec<Precedes>) -> bool {
        task.steps.fixed(
            self.dual.bound,
            |lines| dual::write(&tree.model, &self.relaxation.rows, lines),
            &arcs,
        );
        if !task.precedence.extend(arcs.iter().copied()) {
            return false;
        }
        task.node.trail.decisions.extend(arcs);
        self.impose(tree, task);
        true
    }

    fn branch(&mut self, tree: &Tree, mut task: Task) {
        let pair = branching::choose(&tree.model, &self.relaxation);
        let [i, j] = tree.model.ends[pair as usize];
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
            frontier.push(Node { id, bound, ancestor: ancestor.clone(), trail });
        }
        frontier.release(id);
    }
}
