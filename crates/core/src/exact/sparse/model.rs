//! The objective: the least weight of arcs that point backward.

use crate::problem::{Buckets, Graph, Vertex, gcd};

/// An arc's index in the graph.
pub type ArcId = u32;

/// What a node has decided on an arc.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum State {
    Free,
    Forward,
    Backward,
}

#[derive(Debug, Clone, Copy)]
pub struct Decision {
    pub arc: ArcId,
    pub state: State,
}

/// Scores are the negated backward weight in `step`s, times 2^shift, so that more is better.
pub struct Model<'a> {
    pub graph: &'a Graph,
    pub entering: Buckets<ArcId>,
    /// The weight of each arc in steps, times 2^shift.
    pub costs: Vec<i64>,
    pub shift: u32,
    pub total: i64,
    step: i64,
}

impl<'a> Model<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let step = graph.arcs().iter().fold(0, |divisor, arc| gcd(arc.weight, divisor)).max(1);
        let total = graph.total();
        // A multiplier of twice the total still fits 64 bits.
        let shift = (total / step).leading_zeros().saturating_sub(3).min(20);
        debug_assert!(
            graph.arcs().iter().all(|arc| arc.weight > 0),
            "a component has positive arcs only"
        );
        let costs = graph.arcs().iter().map(|arc| (arc.weight / step) << shift).collect();
        Self { graph, entering: graph.entering(), costs, shift, total, step }
    }

    /// What it means that `item` comes first.
    pub fn opening(&self, item: Vertex) -> Vec<Decision> {
        let leaving = self
            .graph
            .span(item as usize)
            .map(|arc| Decision { arc: arc as ArcId, state: State::Forward });
        let entering = self
            .entering
            .of(item as usize)
            .iter()
            .map(|&arc| Decision { arc, state: State::Backward });
        leaving.chain(entering).collect()
    }

    /// A cost that no ordering reaches.
    pub fn prohibitive(&self) -> i64 {
        (self.total / self.step + 1) << self.shift
    }

    /// The most that an ordering can be worth if its score is at most `score`.
    pub fn value_at_most(&self, score: i128) -> i64 {
        (i128::from(self.total) + (score >> self.shift) * i128::from(self.step)).max(0) as i64
    }

    /// The greatest score of an ordering that is worth at most `value`.
    pub fn score_at_most(&self, value: i64) -> i128 {
        (i128::from(value.min(self.total)) - i128::from(self.total)).div_euclid(self.step.into())
            << self.shift
    }

    /// What it means that the `first` item precedes the `second`, if an arc joins them.
    pub fn decision(&self, [first, second]: [Vertex; 2]) -> Option<Decision> {
        let on = |from: Vertex, to: Vertex, state| {
            Some(Decision { arc: self.graph.find(from as usize, to as usize)? as ArcId, state })
        };
        on(first, second, State::Forward).or_else(|| on(second, first, State::Backward))
    }

    /// The least score of an ordering with less than this `backward` weight.
    pub fn score_below(&self, backward: i64) -> i128 {
        i128::from(1 - backward / self.step) << self.shift
    }
}
