//! The items of a drawing in one order, laid out to price one of them against a stretch of others.
//!
//! What an item gains by standing before another is, over that one's edges, the sum of its own
//! edges to their left less those to their right. That difference is tabulated once for the item,
//! so a pair costs one look-up for each edge, and no matrix is held.

use super::graph::Vertex;
use super::layers::Layers;
use std::ops::Range;

#[derive(Clone)]
pub struct LayerOrder {
    items: Vec<Vertex>,
    /// Where the edges of each position begin, and where those of the last one end.
    starts: Vec<usize>,
    /// Each edge's end in the fixed layer, counted from 1 among the ends that have edges.
    ends: Vec<u32>,
    /// By end: the tabulated item's edges to its left less those to its right. It is valid from
    /// just before that item's first end to just after its last, and constant beyond.
    balance: Vec<i32>,
    tabulated: Option<Vertex>,
    /// The running sum over the edges of the stretch that was priced last.
    sums: Vec<i64>,
}

impl LayerOrder {
    pub fn new(layers: &Layers, order: &[Vertex]) -> Self {
        let mut ends = Vec::new();
        let mut starts = vec![0];
        for &item in order {
            ends.extend(layers.neighbours(item as usize));
            starts.push(ends.len());
        }
        let mut ranks = vec![0; ends.iter().max().map_or(0, |&last: &u32| last as usize + 1)];
        ends.iter().for_each(|&end| ranks[end as usize] = 1);
        let mut used = 0;
        for rank in &mut ranks {
            used += *rank;
            *rank = used;
        }
        ends.iter_mut().for_each(|end| *end = ranks[*end as usize]);
        let balance = vec![0; used as usize + 2];
        Self { items: order.to_vec(), starts, ends, balance, tabulated: None, sums: Vec::new() }
    }

    pub fn order(&self) -> &[Vertex] {
        &self.items
    }

    fn tabulate(&mut self, at: usize) {
        if self.tabulated.replace(self.items[at]) == Some(self.items[at]) {
            return;
        }
        let own = &self.ends[self.starts[at]..self.starts[at + 1]];
        let mut level = -(own.len() as i32);
        let mut from = own.first().map_or(0, |&first| first as usize - 1);
        for parallel in own.chunk_by(|a, b| a == b) {
            let end = parallel[0] as usize;
            self.balance[from..end].fill(level);
            self.balance[end] = level + parallel.len() as i32;
            level += 2 * parallel.len() as i32;
            from = end + 1;
        }
        self.balance[from] = level;
    }

    /// For each of the positions `others`: the crossings saved if the item at `at` stands before
    /// the one there, rather than after it.
    pub fn gains(
        &mut self,
        at: usize,
        others: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = i64> + ExactSizeIterator {
        self.tabulate(at);
        let Self { starts, ends, balance, sums, .. } = self;
        let own = &ends[starts[at]..starts[at + 1]];
        let low = own.first().map_or(0, |first| first - 1);
        let high = own.last().map_or(0, |last| last + 1);
        let first = starts[others.start];
        let theirs = &ends[first..starts[others.end]];
        if sums.len() <= theirs.len() {
            sums.resize(theirs.len() + 1, 0);
        }
        let mut sum = 0;
        for (slot, &end) in sums[1..].iter_mut().zip(theirs) {
            sum += i64::from(balance[end.max(low).min(high) as usize]);
            *slot = sum;
        }
        let sums = &*sums;
        starts[others.start..=others.end]
            .windows(2)
            .map(move |edges| sums[edges[1] - first] - sums[edges[0] - first])
    }

    /// Moves the item at `from` to `to`.
    pub fn shift(&mut self, from: usize, to: usize) {
        let Self { items, starts, ends, .. } = self;
        let degree = starts[from + 1] - starts[from];
        if from < to {
            items[from..=to].rotate_left(1);
            ends[starts[from]..starts[to + 1]].rotate_left(degree);
            (from + 1..=to).for_each(|at| starts[at] = starts[at + 1] - degree);
        } else {
            items[to..=from].rotate_right(1);
            ends[starts[to]..starts[from + 1]].rotate_right(degree);
            (to + 1..=from).rev().for_each(|at| starts[at] = starts[at - 1] + degree);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Random;

    #[test]
    fn gains_are_those_of_merging_two_lists_wherever_the_items_have_moved() {
        for seed in 0..100 {
            let mut random = Random::new(seed, 0);
            let n = random.between(2, 12);
            let edges = (0..2 * n).map(|_| (random.below(n) as Vertex, 3 * random.below(9) as u32));
            let layers = Layers::new(n, edges.collect());
            let mut layer_order = LayerOrder::new(&layers, &(0..n as Vertex).collect::<Vec<_>>());
            for _ in 0..20 {
                layer_order.shift(random.below(n), random.below(n));
                let order = layer_order.order().to_vec();
                let at = random.below(n);
                let others = random.below(n)..n;
                let merged = order[others.clone()]
                    .iter()
                    .map(|&other| layers.between(order[at] as usize, other as usize));
                assert!(
                    layer_order.gains(at, others).eq(merged.map(|pair| pair.swapped - pair.kept)),
                    "seed {seed}"
                );
            }
        }
    }
}
