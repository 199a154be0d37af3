//! The pairs whose order a node has fixed, closed under transitivity.

use crate::problem::Item;

/// "The first item comes before the second."
pub type Precedes = [Item; 2];

/// What is known of a pair `i < j`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Free,
    /// `i` comes before `j`.
    Forward,
    Backward,
}

/// A strict partial order, as a bit set of successors for each item.
#[derive(Clone)]
pub struct Precedence {
    n: usize,
    words: usize,
    successors: Vec<u64>,
}

impl Precedence {
    pub fn empty(n: usize) -> Self {
        let words = n.div_ceil(64);
        let successors = vec![0; n * words];
        Self { n, words, successors }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.successors)
    }

    #[inline]
    fn holds(&self, first: usize, second: usize) -> bool {
        self.successors[first * self.words + second / 64] >> (second % 64) & 1 == 1
    }

    /// Adds `arcs` and all that they imply. Returns false if no ordering satisfies the result.
    pub fn extend(&mut self, arcs: impl Iterator<Item = Precedes>) -> bool {
        let words = self.words;
        // A path that is new turns only at the ends of new arcs, so Warshall's algorithm needs no
        // other pivots.
        let mut pivots = vec![false; self.n];
        for [first, second] in arcs.map(|arc| arc.map(usize::from)) {
            self.successors[first * words + second / 64] |= 1 << (second % 64);
            (pivots[first], pivots[second]) = (true, true);
        }
        let mut onward = vec![0; words];
        for pivot in (0..self.n).filter(|&item| pivots[item]) {
            onward.copy_from_slice(&self.successors[pivot * words..][..words]);
            for row in self.successors.chunks_exact_mut(words) {
                if row[pivot / 64] >> (pivot % 64) & 1 == 1 {
                    row.iter_mut().zip(&onward).for_each(|(word, more)| *word |= more);
                }
            }
        }
        (0..self.n).all(|item| !self.holds(item, item))
    }

    /// The side of every pair, by rows.
    pub fn sides(&self, sides: &mut Vec<Side>) {
        sides.clear();
        for i in 0..self.n {
            sides.extend((i + 1..self.n).map(|j| match (self.holds(i, j), self.holds(j, i)) {
                (true, _) => Side::Forward,
                (_, true) => Side::Backward,
                _ => Side::Free,
            }));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Random;

    #[test]
    fn batches_of_arcs_close_like_a_search_for_paths() {
        for seed in 0..40 {
            let n = 70;
            let mut random = Random::new(seed, 0);
            let hidden = random.permutation(n);
            let mut order = Precedence::empty(n);
            let mut arcs = Vec::new();
            for _ in 0..12 {
                let mut draw = |_| {
                    let places = random.sample(2, n);
                    [places[0].min(places[1]), places[0].max(places[1])].map(|place| hidden[place])
                };
                let batch: Vec<Precedes> = (0..9).map(&mut draw).collect();
                assert!(order.extend(batch.iter().copied()));
                arcs.extend(batch);
            }
            for start in 0..n {
                let mut reached = vec![start as Item];
                while let Some(&[_, next]) =
                    arcs.iter().find(|[a, b]| reached.contains(a) && !reached.contains(b))
                {
                    reached.push(next);
                }
                for end in 0..n {
                    assert_eq!(order.holds(start, end), reached[1..].contains(&(end as Item)));
                }
            }
            assert!(!order.extend([[arcs[0][1], arcs[0][0]]].into_iter()));
        }
    }
}
