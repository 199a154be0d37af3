//! The work on a node: rounds of the relaxation until it closes or must branch.

use super::dual::Dual;
use super::model::{Decision, Model, State};
use super::relaxation::{Relaxation, SWEEPS};
use super::rounding;
use super::separation::Separator;
use crate::exact::certificate::Recorder;
use crate::exact::tree::{self, Steps, Trail};
use crate::heuristic::sparse::{Found, MILD, Search};
use crate::problem::{Budget, Random, Vertex};
use std::sync::Arc;

/// The proximal steps of a round.
const STEPS: usize = 6;
/// The search for cycles may take this many steps for each arc and each entry of a row.
const ROOT_SEARCH_EFFORT: usize = 12;
const NODE_SEARCH_EFFORT: usize = 4;
/// The steps of the greedy packing between two bounds, for each arc.
const PACKING_EFFORT: usize = 40;
/// Rounding may take this many steps for each arc.
const ROUNDING_EFFORT: usize = 400;
/// The relaxation does so many times the work of a rounding before the next, and more if that was in vain.
const ROUNDING_PAUSE: u64 = 2;
/// The cycles of annealing after a rounding, and about the steps that each takes for an arc.
const POLISH: u64 = 2;
const CYCLE_EFFORT: usize = 100;
/// A node branches once its last rounds closed less than this share of the gap each.
const ROOT_STALL: f64 = 0.0002;
const NODE_STALL: f64 = 0.02;
type Node = tree::Node<Relaxation, Decision>;
pub type Frontier = tree::Frontier<Relaxation, Decision>;

/// What the worker reads and improves.
pub struct Shared<'a> {
    pub model: Model<'a>,
    pub search: Arc<Search<'a>>,
    /// Off, rounding has to find every better ordering by itself.
    pub heuristics: bool,
    pub best: Found,
    pub frontier: Frontier,
    pub recorder: Option<Recorder>,
}

impl Shared<'_> {
    /// The score that an ordering needs to beat the best.
    fn wanted(&self) -> i128 {
        self.model.score_below(self.best.backward)
    }

    /// The items of an arc in the order that `decision` gives them.
    fn precedence(&self, decision: Decision) -> [Vertex; 2] {
        let arc = self.model.graph.arcs()[decision.arc as usize];
        if decision.state == State::Forward { [arc.from, arc.to] } else { [arc.to, arc.from] }
    }
}

struct Task {
    node: Node,
    /// The node's bound after each round.
    bounds: Vec<i128>,
    steps: Steps,
}

enum Verdict {
    Continue,
    Close,
    Branch(u32),
}

pub struct Worker {
    relaxation: Relaxation,
    dual: Dual,
    separator: Separator,
    random: Random,
    task: Option<Task>,
    /// Steps so far: a measure of work that is the same on every machine.
    pub effort: u64,
    next_rounding: u64,
    vain_roundings: u64,
}

impl Worker {
    pub fn new(model: &Model, random: Random) -> Self {
        Self {
            relaxation: Relaxation::new(model.costs.len()),
            dual: Dual::default(),
            separator: Separator::new(model),
            random,
            task: None,
            effort: 0,
            next_rounding: 0,
            vain_roundings: 0,
        }
    }

    /// Does one round on the node under way or on the next open one.
    pub fn advance(&mut self, shared: &mut Shared, budget: &Budget) {
        let Some(mut task) = self.task.take().or_else(|| self.enter(shared)) else { return };
        let beaten = task.node.bound < shared.wanted();
        match if beaten { Verdict::Close } else { self.round(shared, &mut task, budget) } {
            Verdict::Continue => self.task = Some(task),
            Verdict::Close => {
                task.steps.close();
                shared.frontier.release(task.node.id);
            }
            Verdict::Branch(arc) => self.branch(shared, task, arc),
        }
    }

    pub fn flush(&mut self) {
        self.task.iter_mut().for_each(|task| task.steps.flush());
    }

    fn enter(&mut self, shared: &mut Shared) -> Option<Task> {
        let node = shared.frontier.take(0)?;
        match &node.ancestor {
            Some(ancestor) => self.relaxation.clone_from(&ancestor.start),
            None => self.relaxation.states.fill(State::Free),
        }
        node.trail
            .all()
            .for_each(|decision| self.relaxation.decide(decision.arc as usize, decision.state));
        Some(Task {
            steps: Steps::new(shared.recorder.clone(), node.id),
            bounds: vec![node.bound],
            node,
        })
    }

    /// Adds rows and moves the multipliers. Returns the rows that it added.
    fn relax(&mut self, shared: &Shared, gap: f64, budget: &Budget) -> usize {
        let Self { relaxation, separator, random, .. } = self;
        let (model, order, before) = (&shared.model, &shared.best.order, separator.work());
        let arcs = model.costs.len();
        let found = if separator.is_packing() {
            separator.pack(
                model,
                order,
                &mut relaxation.cycles,
                PACKING_EFFORT * arcs,
                random,
                budget,
            );
            usize::MAX
        } else {
            relaxation.drop_idle_rows(random);
            let effort = if shared.frontier.created() == 1 {
                ROOT_SEARCH_EFFORT
            } else {
                NODE_SEARCH_EFFORT
            };
            let allowance = effort * (arcs + relaxation.cycles.arcs.len());
            let found = separator.separate(
                model,
                &relaxation.point,
                order,
                &mut relaxation.cycles,
                allowance,
                random,
                budget,
            );
            relaxation.iterate(model, gap, STEPS, budget);
            self.effort += (STEPS * SWEEPS * relaxation.cycles.arcs.len()) as u64;
            found
        };
        self.effort += (separator.work() - before + STEPS * arcs) as u64;
        found
    }

    fn round_to_ordering(&mut self, shared: &mut Shared, budget: &Budget) {
        let Shared { model, search, best, .. } = shared;
        let (arcs, polish) = (model.costs.len(), budget.with_generations(POLISH));
        let (order, work) = rounding::round(
            model,
            &self.relaxation.point,
            &best.order,
            ROUNDING_EFFORT * arcs + (1 << 20),
            budget,
        );
        let (before, mut found) = (best.backward, Found::new(model.graph, order));
        if shared.heuristics && !budget.spent() {
            found = search.freeze(found.order, &mut self.random, budget);
            *best = search.recombine(best, &found);
            found = search.anneal(found.order, MILD / 2.0, &mut self.random, &polish).0;
            found = search.recombine(best, &found);
        }
        if found.backward <= best.backward {
            *best = found;
        }
        self.vain_roundings = if best.backward < before { 0 } else { self.vain_roundings + 1 };
        let cost = (work + POLISH as usize * CYCLE_EFFORT * arcs) as u64;
        self.effort += cost;
        self.next_rounding = self.effort + cost * (ROUNDING_PAUSE + self.vain_roundings.min(16));
    }

    fn round(&mut self, shared: &mut Shared, task: &mut Task, budget: &Budget) -> Verdict {
        let gap = |shared: &Shared, task: &Task| (task.node.bound - shared.wanted()) as f64;
        let (packing, found) =
            (self.separator.is_packing(), self.relax(shared, gap(shared, task), budget));
        self.dual.evaluate(&shared.model, &self.relaxation);
        // On a tie too: a certificate takes equal bounds to mean the same multipliers.
        if self.dual.bound <= task.node.bound {
            task.node.bound = self.dual.bound;
            task.steps.bounded(self.dual.bound, |lines| {
                self.dual.write(&shared.model, &self.relaxation, lines)
            });
            shared.frontier.tighten(&task.node);
        }
        if task.node.bound < shared.wanted() || packing || budget.spent() {
            return if task.node.bound < shared.wanted() {
                Verdict::Close
            } else {
                Verdict::Continue
            };
        }
        task.bounds.push(task.node.bound);
        let (rounds, root) = (task.bounds.len() - 1, task.node.id == 0);
        let (window, stall) = if root { (20 + rounds / 3, ROOT_STALL) } else { (3, NODE_STALL) };
        let stalled = rounds > window
            && (task.bounds[rounds - window] - task.node.bound) as f64
                <= stall * window as f64 * gap(shared, task);
        // Where no cycle is violated and nothing is fractional, rounding finds the node's best ordering.
        let settled = found == 0 && self.relaxation.point.iter().all(|x| !(0.2..0.8).contains(x));
        if self.effort >= self.next_rounding || (settled && stalled) {
            self.round_to_ordering(shared, budget);
            if task.node.bound < shared.wanted() {
                return Verdict::Close;
            }
        }
        if !stalled || self.dual.bound < shared.wanted() {
            return Verdict::Continue;
        }
        self.fix(shared, task);
        self.branching_arc(&shared.model).map_or(Verdict::Continue, Verdict::Branch)
    }

    /// Decides arcs by their reduced cost.
    fn fix(&mut self, shared: &Shared, task: &mut Task) {
        let fixings = self.dual.fixings(&self.relaxation.states, shared.wanted());
        if !fixings.is_empty() {
            let pairs: Vec<[Vertex; 2]> =
                fixings.iter().map(|&decision| shared.precedence(decision)).collect();
            task.steps.fixed(
                self.dual.bound,
                |lines| self.dual.write(&shared.model, &self.relaxation, lines),
                &pairs,
            );
            fixings
                .iter()
                .for_each(|decision| self.relaxation.decide(decision.arc as usize, decision.state));
            task.node.trail.decisions.extend(fixings);
        }
    }

    /// A free arc that is heavy and fractional, and that many rows rest on.
    fn branching_arc(&self, model: &Model) -> Option<u32> {
        let Relaxation { point, states, cycles, .. } = &self.relaxation;
        let mut rows = vec![1.0_f64; point.len()];
        cycles.arcs.iter().for_each(|&arc| rows[arc as usize] += 1.0);
        let score = |arc: usize| {
            (point[arc] * (1.0 - point[arc]) + 1e-4) * model.costs[arc] as f64 * rows[arc].sqrt()
        };
        let free = (0..point.len()).filter(|&arc| states[arc] == State::Free);
        free.max_by(|&a, &b| score(a).total_cmp(&score(b))).map(|arc| arc as u32)
    }

    fn branch(&mut self, shared: &mut Shared, mut task: Task, arc: u32) {
        let ids = shared.frontier.two_ids();
        let decisions = [State::Forward, State::Backward].map(|state| Decision { arc, state });
        task.steps.branch(shared.precedence(decisions[0]), ids);
        let (frontier, Node { id, bound, ancestor, trail }) = (&mut shared.frontier, task.node);
        let (ancestor, earlier) = match frontier.has_room() {
            true => (Some(frontier.keep(self.relaxation.clone(), self.relaxation.bytes())), None),
            false => (ancestor, Some(Arc::new(trail))),
        };
        for (id, decision) in ids.into_iter().zip(decisions) {
            let trail = Trail { decisions: vec![decision], earlier: earlier.clone() };
            frontier.push(0, Node { id, bound, ancestor: ancestor.clone(), trail });
        }
        frontier.release(id);
    }
}
