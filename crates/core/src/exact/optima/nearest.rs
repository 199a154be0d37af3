//! Among equally good orderings, the one with the fewest pairs swapped against a target. The target
//! is given by its `ranks`: each item's place in it.

use super::moves::shift;
use super::probe::{OptimalFace, Probed, SecondaryObjective};
use crate::problem::{Buckets, Budget, Vertex, WeightedArc, places, sorted_within, swapped_pairs};

/// Passes in which each item moves toward its rank as far as its neighbours let it.
const RELAXING_PASSES: usize = 4;
/// Without a clock, the moves end after looking at so many places.
const UNTIMED_PLACES: usize = 1 << 30;

/// The pairs with a weight between them, as an ordering has them. Any ordering that keeps them all is as good.
struct Precedences {
    successors: Buckets<Vertex>,
    predecessors: Buckets<Vertex>,
}

impl Precedences {
    fn of(order: &[Vertex], arcs: &[WeightedArc]) -> Self {
        let places = places(order);
        let directed = |arc: &WeightedArc| {
            if places[arc.from as usize] < places[arc.to as usize] {
                (arc.from, arc.to)
            } else {
                (arc.to, arc.from)
            }
        };
        let pairs = arcs.iter().map(directed);
        Self {
            successors: Buckets::new(order.len(), pairs.clone()),
            predecessors: Buckets::new(order.len(), pairs.map(|(first, second)| (second, first))),
        }
    }

    /// The items that wait for a predecessor come as soon as it has.
    fn delaying(&self, ranks: &[Vertex]) -> Vec<Vertex> {
        sorted_within(&self.successors, ranks)
    }

    /// The same from the end: predecessors are brought forward.
    fn advancing(&self, ranks: &[Vertex]) -> Vec<Vertex> {
        let from_the_end: Vec<Vertex> = ranks.iter().map(|rank| Vertex::MAX - rank).collect();
        sorted_within(&self.predecessors, &from_the_end).into_iter().rev().collect()
    }

    /// Both meet half way, as in an isotonic regression of the ranks along `order`.
    fn meeting(&self, order: &[Vertex], ranks: &[Vertex]) -> Vec<Vertex> {
        let latest = |levels: &[Vertex], item: usize, own| {
            self.predecessors
                .of(item)
                .iter()
                .fold(own, |most, &other| levels[other as usize].max(most))
        };
        let earliest = |levels: &[Vertex], item: usize, own| {
            self.successors
                .of(item)
                .iter()
                .fold(own, |least, &other| levels[other as usize].min(least))
        };
        let items = || order.iter().map(|&item| item as usize);
        let mut high = ranks.to_vec();
        let mut low = ranks.to_vec();
        items().for_each(|item| high[item] = latest(&high, item, ranks[item]));
        items().rev().for_each(|item| low[item] = earliest(&low, item, ranks[item]));
        let mut levels: Vec<Vertex> =
            high.iter().zip(low).map(|(high, low)| high.midpoint(low)).collect();
        for _ in 0..RELAXING_PASSES / 2 {
            for item in items().chain(items().rev()) {
                levels[item] = earliest(&levels, item, latest(&levels, item, ranks[item]));
            }
        }
        let mut by_level = places(ranks);
        by_level.sort_by_key(|&item| levels[item as usize]);
        self.delaying(&places(&by_level))
    }
}

impl OptimalFace {
    /// Moves each item that `is_due` to the free place that swaps the fewest pairs, and returns whether any moved. The
    /// items along a move's way are then due again.
    fn insert_each(
        &self,
        order: &mut [Vertex],
        ranks: &[Vertex],
        is_due: &mut [bool],
        looked_at: &mut usize,
        budget: &Budget,
    ) -> bool {
        let mut places = places(order);
        let mut ranked: Vec<Vertex> = order.iter().map(|&item| ranks[item as usize]).collect();
        let mut moved = false;
        for (rank, item) in (0..).zip(crate::problem::places(ranks)) {
            if rank % 16 == 0
                && (budget.spent() || (!budget.is_timed() && *looked_at > UNTIMED_PLACES))
            {
                return false;
            }
            if !std::mem::take(&mut is_due[item as usize]) {
                continue;
            }
            let from = places[item as usize] as usize;
            let free = self.free_places(item, &places);
            let mut best = from;
            let mut best_gain = 0;
            let mut try_places = |passed: &mut dyn Iterator<Item = usize>, sign: i32| {
                let mut gain = 0;
                for to in passed {
                    gain += if ranked[to] > rank { sign } else { -sign };
                    if gain > best_gain
                        && free[free.partition_point(|stretch| *stretch.end() < to)].contains(&to)
                    {
                        best_gain = gain;
                        best = to;
                    }
                }
            };
            let first = *free[0].start();
            let last = *free[free.len() - 1].end();
            try_places(&mut (first..from).rev(), 1);
            try_places(&mut (from + 1..last + 1), -1);
            *looked_at += last - first;
            if best != from {
                shift(order, from, best);
                shift(&mut ranked, from, best);
                (from.min(best)..=from.max(best))
                    .for_each(|place| places[order[place] as usize] = place as Vertex);
                let way = from.min(best).saturating_sub(1)..order.len().min(from.max(best) + 2);
                order[way].iter().for_each(|&item| is_due[item as usize] = true);
                moved = true;
            }
        }
        moved
    }

    /// Brings `order` nearer to the target at no loss. The first step takes near-linear time and is
    /// always made. Single moves follow for as long as they help and the budget lasts.
    pub fn approach(&self, order: &mut Vec<Vertex>, ranks: &[Vertex], budget: &Budget) {
        let kept = Precedences::of(order, self.graph.arcs());
        let candidates = [
            kept.delaying(ranks),
            kept.advancing(ranks),
            kept.meeting(order, ranks),
            std::mem::take(order),
        ];
        *order = candidates
            .into_iter()
            .min_by_key(|order| swapped_pairs(order, ranks))
            .unwrap_or_default();
        let (mut is_due, mut looked_at) = (vec![true; order.len()], 0);
        while self.insert_each(order, ranks, &mut is_due, &mut looked_at, budget) {}
    }

    /// Turns an `optimum` into the nearest one that the budget finds, and returns whether none is nearer.
    /// The `target` lists its items, and may lack some.
    pub fn nearest(&self, optimum: &mut Vec<Vertex>, target: &[Vertex], budget: &Budget) -> bool {
        let later = |at: usize| target[at + 1..].iter().map(move |&second| (at, second));
        let favoured: Vec<[Vertex; 2]> =
            (0..target.len()).flat_map(later).map(|(at, second)| [target[at], second]).collect();
        match self.probe(
            optimum,
            &SecondaryObjective { kept: &[], favoured: &favoured, any_gain: false },
            budget,
        ) {
            Probed::Better { order, is_best } => {
                *optimum = order;
                is_best
            }
            Probed::Nothing => true,
            Probed::Unknown => false,
        }
    }
}
