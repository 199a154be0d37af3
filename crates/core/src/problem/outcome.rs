//! What a solver reports while it runs, and when it ends.

use super::{Budget, Item, ProofProgress, Vertex, widen};
use serde::{Deserialize, Serialize};

/// Every way that a run can end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    /// The method had nothing left to do: a proof, a local optimum, or an external solver's exit.
    Completed,
    /// The time limit came.
    TimeLimit,
    /// The budget of generations was used up.
    Generations,
    /// Too many generations in a row brought no improvement.
    Stagnation,
    /// The runner stopped a heuristic at an optimum that another run had proved.
    ReachedOptimum,
    /// The caller asked the run to end.
    Interrupted,
    /// The model does not fit in memory.
    TooLarge,
    /// The method is for another kind of instance.
    NotApplicable,
    /// The solver crashed or answered nonsense.
    Failed,
}

impl Ending {
    /// The limit of `budget` that ended a run after `generations`.
    pub fn by(budget: &Budget, generations: u64) -> Self {
        if budget.generations.is_some_and(|most| generations >= most) && !budget.spent() {
            Self::Generations
        } else if budget.halted() {
            Self::Interrupted
        } else {
            Self::TimeLimit
        }
    }
}

/// Counts of the work done, as far as a method has them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Work {
    /// Generations completed after the first population.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generations: Option<u64>,
    /// Children bred in them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub children: Option<u64>,
    /// Nodes of the search tree.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<u64>,
}

impl std::ops::AddAssign for Work {
    fn add_assign(&mut self, more: Self) {
        let sum = |own: Option<u64>, more: Option<u64>| {
            own.into_iter().chain(more).reduce(u64::saturating_add)
        };
        self.generations = sum(self.generations, more.generations);
        self.children = sum(self.children, more.children);
        self.nodes = sum(self.nodes, more.nodes);
    }
}

/// The result of a run. It carries no value: the runner computes that from the ordering.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Outcome<I = Item> {
    /// The best ordering found.
    pub order: Option<Vec<I>>,
    /// No ordering is worth more than this.
    pub bound: Option<i64>,
    /// Why the run ended.
    pub ending: Ending,
    /// How much it did.
    pub work: Work,
    /// What the user should know beyond that.
    pub note: Option<String>,
    /// The ordering came only after the time limit. Only a user's own solver can be late.
    pub is_late: bool,
}

impl Outcome {
    /// The outcome on a matrix, as that on its instance.
    pub fn widened(self) -> Outcome<Vertex> {
        let Self { order, bound, ending, work, note, is_late } = self;
        Outcome { order: order.as_deref().map(widen), bound, ending, work, note, is_late }
    }
}

impl<I> Outcome<I> {
    /// A run that ended with an ordering and no bound.
    pub fn found(order: Vec<I>, ending: Ending, work: Work) -> Self {
        Self { order: Some(order), bound: None, ending, work, note: None, is_late: false }
    }

    /// A run that ended with nothing, and why.
    pub fn nothing(ending: Ending, why: impl Into<String>) -> Self {
        Self {
            order: None,
            bound: None,
            ending,
            work: Work::default(),
            note: Some(why.into()),
            is_late: false,
        }
    }
}

/// Hears of a run's progress, from any of its threads.
pub trait Observer: Sync {
    /// The run holds an ordering of this value.
    fn improved(&self, _value: i64) {}
    /// The run has shown that no ordering is worth more than this.
    fn bounded(&self, _bound: i64) {}

    /// The run's search tree has so many nodes.
    fn explored(&self, _nodes: u64) {}

    /// The run's proof has come so far.
    fn progressed(&self, _progress: ProofProgress) {}
    /// The run can give its best ordering now. This is called often, and `order` only if the observer needs it.
    fn holds(&self, _order: &dyn Fn() -> Vec<Vertex>) {}
}

/// An observer that ignores everything.
pub struct Silent;

impl Observer for Silent {}

/// Adds a constant to a run's values and bounds.
pub struct Offset<'a> {
    pub observer: &'a dyn Observer,
    pub by: i64,
}

impl Observer for Offset<'_> {
    fn improved(&self, value: i64) {
        self.observer.improved(self.by + value);
    }

    fn bounded(&self, bound: i64) {
        self.observer.bounded(self.by + bound);
    }

    fn explored(&self, nodes: u64) {
        self.observer.explored(nodes);
    }

    fn progressed(&self, progress: ProofProgress) {
        self.observer.progressed(progress);
    }

    fn holds(&self, order: &dyn Fn() -> Vec<Vertex>) {
        self.observer.holds(order);
    }
}
