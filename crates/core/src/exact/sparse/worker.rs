//! The work on a node: rounds of the relaxation until it closes or must branch.

use super::dual::Dual;
use super::model::{ArcId, Decision, Model, State};
use super::parameters::{
    CYCLE_EFFORT, NODE_SEARCH_EFFORT, NODE_STALL, PACKING_EFFORT, POLISH, ROOT_SEARCH_EFFORT,
    ROOT_STALL, ROUNDING_EFFORT, ROUNDING_PAUSE, STEPS, SWEEPS,
};
use super::relaxation::Relaxation;
use super::rounding;
use super::routing::Routing;
use super::separation::Separator;
use crate::exact::tree::{Branching, NodeAction, Saved, SearchTree, Subproblem};
use crate::heuristic::sparse::{GraphAnnealing, MILD, ScoredOrdering};
use crate::problem::{Budget, Random, Vertex};
use std::sync::Arc;

/// What the worker reads and improves.
pub struct Shared<'a> {
    pub model: Model<'a>,
    pub search: Arc<GraphAnnealing<'a>>,
    /// Off, rounding has to find every better ordering by itself.
    pub heuristics: bool,
    pub best: ScoredOrdering,
    pub nodes: SearchTree<Relaxation, Decision>,
}

impl Shared<'_> {
    /// The score that an ordering needs to beat the best.
    fn cutoff(&self) -> i128 {
        self.model.score_below(self.best.backward)
    }

    /// The items of an arc in the order that `decision` gives them.
    fn precedence(&self, decision: Decision) -> [Vertex; 2] {
        let arc = self.model.graph.arcs()[decision.arc as usize];
        if decision.state == State::Forward { [arc.from, arc.to] } else { [arc.to, arc.from] }
    }
}

/// The node under way.
struct Current {
    node: Subproblem<Relaxation, Decision>,
    /// The node's bound after each round.
    bounds: Vec<i128>,
}

/// Where the rows come from.
enum Rows {
    /// The first rows come from a greedy packing of cycles, which has multipliers of its own.
    Packed(Routing),
    Violated(Separator),
}

pub struct Worker {
    relaxation: Relaxation,
    dual: Dual,
    rows: Rows,
    random: Random,
    current: Option<Current>,
    /// The steps so far: a measure of work that is the same on every machine.
    pub effort: u64,
    /// A round of packing can take seconds, so it ends with the turn that its component has.
    pub turn: Option<Budget>,
    next_rounding: u64,
    vain_roundings: u64,
}

impl Worker {
    pub fn new(model: &Model, random: Random) -> Self {
        Self {
            relaxation: Relaxation::new(model.costs.len()),
            dual: Dual::default(),
            rows: Rows::Packed(Routing::new(model)),
            random,
            current: None,
            effort: 0,
            turn: None,
            next_rounding: 0,
            vain_roundings: 0,
        }
    }

    /// Does one round on the node under way or on the next open one.
    pub fn advance(&mut self, shared: &mut Shared, budget: &Budget) {
        let Some(mut current) = self.current.take().or_else(|| self.enter(shared)) else { return };
        let beaten = current.node.bound() < shared.cutoff();
        match if beaten { NodeAction::Close } else { self.round(shared, &mut current, budget) } {
            NodeAction::Continue => self.current = Some(current),
            NodeAction::Close => shared.nodes.close(current.node),
            NodeAction::Branch(arc) => self.branch(shared, current, arc),
        }
    }

    pub fn flush(&mut self) {
        self.current.iter_mut().for_each(|current| current.node.flush());
    }

    fn enter(&mut self, shared: &mut Shared) -> Option<Current> {
        let node = shared.nodes.take(0)?;
        match node.warm_start() {
            Some(start) => self.relaxation.clone_from(start),
            None => self.relaxation.states.fill(State::Free),
        }
        node.decisions()
            .for_each(|decision| self.relaxation.decide(decision.arc as usize, decision.state));
        Some(Current { bounds: vec![node.bound()], node })
    }

    /// Adds rows and moves the multipliers. Returns how many rows were violated, or none while it packs.
    fn relax(&mut self, shared: &Shared, gap: f64, budget: &Budget) -> Option<usize> {
        let Self { relaxation, rows, random, .. } = self;
        let model = &shared.model;
        let order = &shared.best.order;
        let arcs = model.costs.len();
        self.effort += (STEPS * arcs) as u64;
        if matches!(rows, Rows::Packed(routing) if routing.is_done()) {
            *rows = Rows::Violated(Separator::new(model));
        }
        match rows {
            Rows::Packed(routing) => {
                let before = routing.work;
                let turn = self.turn.as_ref().unwrap_or(budget);
                routing.pack(model, order, &mut relaxation.cycles, PACKING_EFFORT * arcs, turn);
                self.effort += (routing.work - before) as u64;
                None
            }
            Rows::Violated(separator) => {
                let before = separator.work();
                relaxation.drop_idle_rows(random);
                let is_root = shared.nodes.frontier().created() == 1;
                let effort = if is_root { ROOT_SEARCH_EFFORT } else { NODE_SEARCH_EFFORT };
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
                let swept = STEPS * SWEEPS * relaxation.cycles.arcs.len();
                self.effort += (separator.work() - before + swept) as u64;
                Some(found)
            }
        }
    }

    fn round_to_ordering(&mut self, shared: &mut Shared, budget: &Budget) {
        let Shared { model, search, best, .. } = shared;
        let arcs = model.costs.len();
        let polish = budget.with_generations(POLISH);
        let (order, work) = rounding::round(
            model,
            &self.relaxation.point,
            &best.order,
            ROUNDING_EFFORT * arcs + (1 << 20),
            budget,
        );
        let before = best.backward;
        let mut found = ScoredOrdering::new(model.graph, order);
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

    fn round(
        &mut self,
        shared: &mut Shared,
        current: &mut Current,
        budget: &Budget,
    ) -> NodeAction<ArcId> {
        let gap =
            |shared: &Shared, current: &Current| (current.node.bound() - shared.cutoff()) as f64;

        let found = self.relax(shared, gap(shared, current), budget);
        self.dual.evaluate(&shared.model, &self.relaxation);
        shared.nodes.tighten(&mut current.node, self.dual.bound, |lines| {
            self.dual.write(&shared.model, &self.relaxation, lines)
        });
        if current.node.bound() < shared.cutoff() {
            return NodeAction::Close;
        }
        if found.is_none() || budget.spent() {
            return NodeAction::Continue;
        }
        current.bounds.push(current.node.bound());
        let rounds = current.bounds.len() - 1;
        let root = current.node.is_root();
        let (window, stall) = if root { (20 + rounds / 3, ROOT_STALL) } else { (3, NODE_STALL) };
        let stalled = rounds > window
            && (current.bounds[rounds - window] - current.node.bound()) as f64
                <= stall * window as f64 * gap(shared, current);
        // Where no cycle is violated and nothing is fractional, rounding finds the node's best ordering.
        let settled =
            found == Some(0) && self.relaxation.point.iter().all(|x| !(0.2..0.8).contains(x));
        if self.effort >= self.next_rounding || (settled && stalled) {
            self.round_to_ordering(shared, budget);
            if current.node.bound() < shared.cutoff() {
                return NodeAction::Close;
            }
        }
        if !stalled || self.dual.bound < shared.cutoff() {
            return NodeAction::Continue;
        }
        self.fix(shared, current);
        self.branching_arc(&shared.model).map_or(NodeAction::Continue, NodeAction::Branch)
    }

    /// Decides arcs by their reduced cost.
    fn fix(&mut self, shared: &Shared, current: &mut Current) {
        let fixings = self.dual.fixings(&self.relaxation.states, shared.cutoff());
        if !fixings.is_empty() {
            let pairs: Vec<[Vertex; 2]> =
                fixings.iter().map(|&decision| shared.precedence(decision)).collect();
            current.node.fix(&fixings, &pairs, self.dual.bound, |lines| {
                self.dual.write(&shared.model, &self.relaxation, lines)
            });
            fixings
                .iter()
                .for_each(|decision| self.relaxation.decide(decision.arc as usize, decision.state));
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

    fn branch(&self, shared: &Shared, current: Current, arc: ArcId) {
        debug_assert_eq!(self.relaxation.states[arc as usize], State::Free);
        let decisions = [State::Forward, State::Backward].map(|state| Decision { arc, state });
        let branching = Branching {
            pair: shared.precedence(decisions[0]),
            decisions,
            kept_first: false,
            dives: false,
        };
        shared.nodes.branch(current.node, branching, || Saved {
            start: self.relaxation.clone(),
            bytes: self.relaxation.bytes(),
        });
    }
}
