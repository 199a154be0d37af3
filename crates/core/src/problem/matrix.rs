//! A matrix of weights in fixed point.

use super::graph::{Vertex, WeightedArc};
use super::limits::{InstanceError, MAX_ITEMS, MAX_TOTAL};
use super::ordering::{Item, positions};

/// What the solvers for dense weights work on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Matrix {
    n: usize,
    /// The weights row by row, with a zero diagonal.
    weights: Vec<i64>,
    total: i64,
}

impl Matrix {
    /// From an `n`×`n` matrix given by rows. The diagonal is ignored.
    pub fn new(n: usize, mut weights: Vec<i64>) -> Result<Self, InstanceError> {
        if !(1..=MAX_ITEMS).contains(&n) {
            return Err(InstanceError::Size(n));
        }
        if weights.len() != n * n {
            return Err(InstanceError::Shape { expected: n * n, found: weights.len() });
        }
        weights.iter_mut().step_by(n + 1).for_each(|w| *w = 0);
        let magnitude: u128 = weights.iter().map(|w| u128::from(w.unsigned_abs())).sum();
        if magnitude > MAX_TOTAL as u128 {
            return Err(InstanceError::Overflow);
        }
        Ok(Self { n, total: weights.iter().sum(), weights })
    }

    /// The number of items.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The matrix of `arcs` that keep the limits. Repeated arcs add up, and loops are ignored.
    pub fn of_arcs(n: usize, arcs: impl IntoIterator<Item = WeightedArc>) -> Self {
        let mut weights = vec![0; n * n];
        let mut total = 0;
        for arc in arcs.into_iter().filter(|arc| arc.from != arc.to) {
            weights[arc.from as usize * n + arc.to as usize] += arc.weight;
            total += arc.weight;
        }
        Self { n, weights, total }
    }

    /// Divides every weight by `divisor`, which divides them all.
    pub fn divide(&mut self, divisor: i64) {
        self.weights.iter_mut().for_each(|weight| *weight /= divisor);
        self.total /= divisor;
    }

    #[inline]
    pub fn weight(&self, from: usize, to: usize) -> i64 {
        self.weights[from * self.n + to]
    }

    pub fn row(&self, from: usize) -> &[i64] {
        &self.weights[from * self.n..][..self.n]
    }

    /// What placing `first` before `second` gains over the reverse: `a_ij − a_ji`.
    #[inline]
    pub fn gain(&self, first: usize, second: usize) -> i64 {
        self.weight(first, second) - self.weight(second, first)
    }

    /// Visits `(i, j, a_ij − a_ji)` for every `i < j`, in tiles so that both reads stay in cache.
    #[inline]
    pub fn for_each_gain(&self, mut visit: impl FnMut(usize, usize, i64)) {
        const TILE: usize = 32;
        for top in (0..self.n).step_by(TILE) {
            for left in (top..self.n).step_by(TILE) {
                for i in top..(top + TILE).min(self.n) {
                    for j in left.max(i + 1)..(left + TILE).min(self.n) {
                        visit(i, j, self.gain(i, j));
                    }
                }
            }
        }
    }

    /// An arc for each pair that has a better direction, with its gain, sorted by their ends.
    pub fn net_arcs(&self) -> Vec<WeightedArc> {
        let mut arcs = Vec::with_capacity(self.n * self.n / 2);
        for from in 0..self.n {
            let arc = |to| WeightedArc {
                from: from as Vertex,
                to: to as Vertex,
                weight: self.gain(from, to),
            };
            arcs.extend((0..self.n).map(arc).filter(|arc| arc.weight > 0));
        }
        arcs
    }

    /// The weight that each item sends, and the weight that it receives.
    pub fn sent_and_received(&self) -> (Vec<i64>, Vec<i64>) {
        let mut received = vec![0; self.n];
        let sent = Vec::from_iter(self.weights.chunks(self.n).map(|row| {
            received.iter_mut().zip(row).for_each(|(sum, weight)| *sum += weight);
            row.iter().sum()
        }));
        (sent, received)
    }

    /// The largest sum of one item's positive gains, and of one item's negative gains. Every
    /// partial sum over a row of gains lies between minus the second and the first.
    pub fn gain_reach(&self) -> (i64, i64) {
        let mut wins = vec![0; self.n];
        let mut losses = vec![0; self.n];
        self.for_each_gain(|i, j, gain| {
            let up = gain.max(0);
            let down = (-gain).max(0);
            wins[i] += up;
            losses[j] += up;
            wins[j] += down;
            losses[i] += down;
        });
        let largest = |sums: Vec<i64>| sums.into_iter().max().unwrap_or(0);
        (largest(wins), largest(losses))
    }

    /// The greatest common divisor of the gains, at least 1. Any two orderings differ in value by
    /// a multiple of it.
    pub fn granularity(&self) -> i64 {
        let mut divisor = 0;
        self.for_each_gain(|_, _, gain| {
            if divisor != 1 {
                divisor = gcd(divisor, gain);
            }
        });
        divisor.max(1)
    }

    pub fn evaluate(&self, order: &[Item]) -> i64 {
        /// A larger matrix is not in the cache, and is read faster from its first cell to its last.
        const CACHED_ITEMS: usize = 1500;
        if self.n > CACHED_ITEMS && order.len() == self.n {
            let places = Vec::from_iter(positions(order).into_iter().map(i64::from));
            let forward = |(from, &own): (usize, &i64)| -> i64 {
                let cells = self.row(from).iter().zip(&places);
                cells.map(|(weight, place)| weight & ((own - place) >> 63)).sum()
            };
            return places.iter().enumerate().map(forward).sum();
        }
        let forward = |(place, &item): (usize, &Item)| -> i64 {
            let row = self.row(item.into());
            order[place + 1..].iter().map(|&to| row[usize::from(to)]).sum()
        };
        order.iter().enumerate().map(forward).sum()
    }

    /// The value of the order 1..n.
    pub fn initial(&self) -> i64 {
        (0..self.n).flat_map(|i| &self.row(i)[i..]).sum()
    }

    /// The sum of all weights off the diagonal.
    pub fn total(&self) -> i64 {
        self.total
    }

    /// The bound that gives every pair its better direction.
    pub fn pairwise_bound(&self) -> i64 {
        let mut spread = 0;
        self.for_each_gain(|_, _, gain| spread += gain.abs());
        (self.total + spread) / 2
    }

    /// The instance on `items` alone, numbered as listed.
    pub fn restrict(&self, items: &[Item]) -> Self {
        let mut weights = Vec::with_capacity(items.len() * items.len());
        for &from in items {
            let row = self.row(from.into());
            weights.extend(items.iter().map(|&to| row[usize::from(to)]));
        }
        Self { n: items.len(), total: weights.iter().sum(), weights }
    }
}

/// The greatest common divisor.
pub fn gcd(mut a: i64, mut b: i64) -> i64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.abs()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_diagonal_never_counts() {
        let instance = Matrix::new(3, vec![9, 1, 2, 7, 9, 4, 8, -2, 9]).unwrap();
        assert_eq!(instance.initial(), 7);
        assert_eq!(instance.total(), 20);
        assert_eq!(instance.evaluate(&[1, 2, 0]), 19);
        assert_eq!(instance.pairwise_bound(), 19);
        assert_eq!(instance.granularity(), 6);
        assert_eq!(instance.gain_reach(), (12, 12));
    }

    #[test]
    fn a_large_matrix_values_an_ordering_as_its_arcs_do() {
        let instance = crate::problem::oracle::sparse(1600, 5000, 2);
        let order = crate::problem::Random::new(1, 0).permutation(1600);
        assert_eq!(
            instance.matrix().unwrap().evaluate(&order),
            instance.evaluate(&crate::problem::widen(&order))
        );
    }

    #[test]
    fn bad_matrices_are_refused() {
        assert_eq!(Matrix::new(0, vec![]), Err(InstanceError::Size(0)));
        assert!(Matrix::new(2, vec![0; 3]).is_err());
        assert!(Matrix::new(2, vec![0, MAX_TOTAL, 0, 0]).is_ok());
        let overflow = Matrix::new(2, vec![0, i64::MIN, i64::MIN, 0]);
        assert_eq!(overflow, Err(InstanceError::Overflow));
    }
}
