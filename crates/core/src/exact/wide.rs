//! The engine for a drawing that is too wide for a matrix. Its bound gives each pair its better
//! direction, which a certificate's checker does by itself, and its orderings come from sifting.

use super::tree::{Engine, Reach, Slice, Start};
use crate::heuristic::sifting::Sifting;
use crate::problem::{Budget, LayerOrder, Layers, Observer, Vertex};

/// The items that are priced between two looks at the clock.
const BATCH: usize = 64;

pub struct WideEngine<'a> {
    layers: &'a Layers,
    sifting: Sifting<'a>,
    /// By first neighbour, so that the later items that one overlaps stand right after it.
    sorted: LayerOrder,
    /// So many items have been priced against all later ones.
    priced: usize,
    /// The pairs that this took.
    pairs: u64,
    /// The bound if the pairs that are not priced yet have the crossings that they have in `sorted`.
    hoped: i64,
    bound: i64,
}

impl<'a> WideEngine<'a> {
    pub fn new(layers: &'a Layers, start: Option<&[Vertex]>) -> Self {
        let mut order: Vec<Vertex> = (0..layers.n() as Vertex).collect();
        order.sort_by_key(|&item| layers.neighbours(item as usize).first());
        let total = layers.total();
        Self {
            layers,
            sifting: Sifting::new(layers, start),
            sorted: LayerOrder::new(layers, &order),
            priced: 0,
            pairs: 0,
            hoped: total - layers.crossings(order.into_iter()),
            bound: total,
        }
    }

    fn price_next(&mut self) {
        let at = self.priced;
        let order = self.sorted.order();
        let neighbours = |item: Vertex| self.layers.neighbours(item as usize);
        let last = neighbours(order[at]).last();
        let overlapping =
            order[at + 1..].partition_point(|&other| neighbours(other).first() < last);
        self.hoped -= self
            .sorted
            .gains(at, at + 1..at + 1 + overlapping)
            .map(|gain| gain.min(0))
            .sum::<i64>();
        self.priced += 1;
        self.pairs += 1 + overlapping as u64;
    }
}

impl Engine for WideEngine<'_> {
    fn value(&self) -> i64 {
        self.sifting.value()
    }

    fn order(&self) -> Vec<Vertex> {
        self.sifting.order()
    }

    fn bound(&self) -> i64 {
        self.bound
    }

    fn certified_bound(&self) -> i64 {
        self.bound
    }

    fn nodes(&self) -> u64 {
        0
    }

    fn effort(&self) -> u64 {
        self.pairs
    }

    fn explore(&mut self, _: Reach, slice: Slice, budget: &Budget, observer: &dyn Observer) {
        let start = self.pairs;
        while self.priced < self.layers.n() && !budget.spent() {
            (0..BATCH.min(self.layers.n() - self.priced)).for_each(|_| self.price_next());
            if slice.is_over(self.pairs - start) {
                break;
            }
        }
        let unpriced = &self.sorted.order()[self.priced..];
        self.bound = self.hoped + self.layers.crossings(unpriced.iter().copied());
        observer.bounded(self.bound);
    }

    fn run_primal(&mut self, seed: u64, _: Start, budget: &Budget, observer: &dyn Observer) {
        self.sifting.improve(seed, budget, observer);
    }

    fn flush(&mut self) {}

    /// It has taken the ordering that it started from, and no proof rests on another.
    fn offer(&mut self, _: &[Vertex]) {}

    fn is_open(&self, _: Reach) -> bool {
        !self.is_proved() && self.priced < self.layers.n()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Random, Silent};

    #[test]
    fn the_bound_falls_to_the_sum_over_pairs_and_the_value_is_the_ordering_s() {
        for seed in 0..10 {
            let mut random = Random::new(seed, 0);
            let n = random.between(2, 400);
            let edges = (0..3 * n).map(|_| (random.below(n) as Vertex, random.below(n) as u32));
            let layers = Layers::new(n, edges.collect());
            let pairs =
                (0..n).flat_map(|a| (0..a).map(move |b| [a, b])).map(|[a, b]| layers.between(a, b));
            let least: i64 = pairs.map(|pair| pair.kept.min(pair.swapped)).sum();
            let mut part = WideEngine::new(&layers, None);
            while part.is_open(Reach::Root) {
                part.explore(Reach::Root, Slice::Effort(0.0), &Budget::new(None, None), &Silent);
                assert!(part.bound() >= layers.total() - least);
            }
            assert_eq!(part.bound(), layers.total() - least);
            part.run_primal(seed, Start::Incumbent, &Budget::new(None, Some(8)), &Silent);
            let crossings = layers.crossings(part.order().into_iter());
            assert_eq!(part.value(), layers.total() - crossings);
            assert!(
                crossings as f64 <= 1.02 * least as f64 + 2.0,
                "seed {seed}: {crossings} against {least}"
            );
        }
    }
}
