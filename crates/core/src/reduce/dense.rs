//! Strongly connected components of the graph with an arc `i → j` wherever `a_ij > a_ji`.
//!
//! In topological order, every pair that spans two components has its better direction. So the
//! components are solved apart.

use crate::problem::{Item, Matrix};

/// The components, in an order in which no arc points backward (Kosaraju's algorithm).
pub fn components(instance: &Matrix) -> Vec<Vec<Item>> {
    let n = instance.n();
    let mut forward = Graph::new(n);
    let mut backward = Graph::new(n);
    instance.for_each_gain(|i, j, gain| {
        let wins = u64::from(gain > 0);
        let loses = u64::from(gain < 0);
        forward.set(i, j, wins);
        forward.set(j, i, loses);
        backward.set(j, i, wins);
        backward.set(i, j, loses);
    });
    let finished: Vec<Item> = (0..n).rev().flat_map(|start| forward.explore(start)).collect();
    let found = finished.iter().rev().map(|&start| backward.explore(start.into()));
    found.filter(|component| !component.is_empty()).collect()
}

struct Graph {
    words: usize,
    arcs: Vec<u64>,
    seen: Vec<u64>,
}

impl Graph {
    fn new(n: usize) -> Self {
        let words = n.div_ceil(64);
        Self { words, arcs: vec![0; n * words], seen: vec![0; words] }
    }

    #[inline]
    fn set(&mut self, from: usize, to: usize, bit: u64) {
        self.arcs[from * self.words + to / 64] |= bit << (to % 64);
    }

    /// The unseen items that `start` reaches, in the order that a depth-first search leaves them.
    fn explore(&mut self, start: usize) -> Vec<Item> {
        let mut path = Vec::new();
        let mut left = Vec::new();
        if self.seen[start / 64] >> (start % 64) & 1 == 0 {
            path.push(start);
        }
        while let Some(&item) = path.last() {
            self.seen[item / 64] |= 1 << (item % 64);
            let row = &self.arcs[item * self.words..][..self.words];
            let unseen = row.iter().zip(&self.seen).map(|(arcs, seen)| arcs & !seen);
            match unseen.enumerate().find(|&(_, bits)| bits != 0) {
                Some((word, bits)) => path.push(word * 64 + bits.trailing_zeros() as usize),
                None => left.extend(path.pop().map(|item| item as Item)),
            }
        }
        left
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_cycles_and_a_loner_come_in_topological_order() {
        let mut weights = vec![0; 49];
        for (from, to) in [(0, 2), (2, 4), (4, 0), (1, 3), (3, 5), (5, 1), (5, 6), (6, 2)] {
            weights[from * 7 + to] = 1;
        }
        let mut found = components(&Matrix::new(7, weights).unwrap());
        found.iter_mut().for_each(|component| component.sort());
        assert_eq!(found, [vec![1, 3, 5], vec![6], vec![0, 2, 4]]);
    }
}
