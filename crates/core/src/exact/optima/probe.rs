//! Chooses among the optima by bonuses on pairs.

use crate::exact::branch_cut::{self, Emphasis};
use crate::problem::{
    Buckets, Budget, Graph, Instance, MAX_TOTAL, Observer, Vertex, WeightedArc, Weights, places,
};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const SEED: u64 = 1;

/// The differences between an instance's orderings: one positive arc for each pair that has a better direction.
pub struct OptimalFace {
    pub(super) graph: Graph,
    pub(super) entering: Buckets<u32>,
}

/// What to look for among the optima.
pub struct SecondaryObjective<'a> {
    /// Pairs that must stay as the known optimum has them.
    pub kept: &'a [[Vertex; 2]],
    /// Pairs of which as many as can be should be so.
    pub favoured: &'a [[Vertex; 2]],
    /// Any optimum with more of those than the known one will do.
    pub any_gain: bool,
}

pub enum Probed {
    /// An optimum with more of the favoured pairs, and whether none has still more.
    Better {
        order: Vec<Vertex>,
        is_best: bool,
    },
    /// No optimum has more.
    Nothing,
    Unknown,
}

/// Raises a flag once a run has passed a value.
struct Passing {
    value: i64,
    flag: Arc<AtomicBool>,
}

impl Observer for Passing {
    fn improved(&self, value: i64) {
        self.flag.fetch_or(value > self.value, Relaxed);
    }
}

impl OptimalFace {
    pub fn new(instance: &Instance) -> Self {
        let graph = match instance.weights() {
            Weights::Matrix(matrix) => Graph::new(matrix.n(), matrix.net_arcs()),
            _ => Graph::net(instance.n(), instance.arcs().collect()),
        };
        Self { entering: graph.entering(), graph }
    }

    /// The weights times a factor that no sum of bonuses makes up for. If that factor does not fit,
    /// a smaller one serves: an answer counts only if it is an optimum of the true weights anyway.
    fn tilted(&self, known: &[Vertex], objective: &SecondaryObjective) -> Option<Instance> {
        let places = places(known);
        let to_gain = objective
            .favoured
            .iter()
            .filter(|&&[first, second]| places[first as usize] > places[second as usize]);
        let firm = to_gain.count() as i64 + 1;
        let needed = firm * (objective.kept.len() as i64 + 1);
        let factor = needed
            .min((MAX_TOTAL - needed - objective.favoured.len() as i64) / self.graph.total().max(1))
            .max(1);
        let bonuses = |pairs: &'_ [[Vertex; 2]], weight: i64| {
            pairs.iter().map(|&[from, to]| WeightedArc { from, to, weight }).collect::<Vec<_>>()
        };
        let scaled =
            self.graph.arcs().iter().map(|arc| WeightedArc { weight: arc.weight * factor, ..*arc });
        Instance::with_arcs(
            self.graph.n(),
            scaled
                .chain(bonuses(objective.kept, firm))
                .chain(bonuses(objective.favoured, 1))
                .collect(),
        )
        .ok()
    }

    /// Looks for an optimum that fulfils `objective` better than the `known` one does.
    pub(super) fn probe(
        &self,
        known: &[Vertex],
        objective: &SecondaryObjective,
        budget: &Budget,
    ) -> Probed {
        let Some(tilted) = (!budget.spent()).then(|| self.tilted(known, objective)).flatten()
        else {
            return Probed::Unknown;
        };
        let passing = Passing { value: tilted.evaluate(known), flag: Default::default() };
        let passed = passing.flag.clone();
        let any_gain = objective.any_gain;
        let budget = budget.share(1.0).with_halt(move || any_gain && passed.load(Relaxed));
        let settings = branch_cut::Settings {
            start: Some(known),
            ..branch_cut::Settings::new(Emphasis::Bound)
        };
        let outcome = branch_cut::solve(&tilted, &settings, SEED, &budget, &passing);
        let Some(order) = outcome.order else { return Probed::Unknown };
        let value = tilted.evaluate(&order);
        if value <= passing.value {
            return if outcome.bound == Some(passing.value) {
                Probed::Nothing
            } else {
                Probed::Unknown
            };
        }
        match self.graph.backward(&order) == self.graph.backward(known) {
            true => Probed::Better { order, is_best: outcome.bound == Some(value) },
            false => Probed::Unknown,
        }
    }

    /// Whether `optimum` is the only one, if the budget allows to tell.
    pub fn is_unique(&self, optimum: &[Vertex], budget: &Budget) -> Option<bool> {
        if self.has_free_move(optimum) {
            return Some(false);
        }
        // Any other ordering reverses two neighbours.
        let favoured = Vec::from_iter(optimum.windows(2).map(|two| [two[1], two[0]]));
        match self.probe(
            optimum,
            &SecondaryObjective { kept: &[], favoured: &favoured, any_gain: true },
            budget,
        ) {
            Probed::Better { .. } => Some(false),
            Probed::Nothing => Some(true),
            Probed::Unknown => None,
        }
    }
}
