//! A matrix of weights in fixed point.

use super::{Decimal, Item, Ordering};
use sha2::{Digest, Sha256};

/// The most items that an instance may have.
pub const MAX_ITEMS: usize = 10_000;

/// The largest sum of absolute weights. It leaves three spare bits in an `i64`, so that sums and
/// differences of a few objective values never overflow.
pub const MAX_TOTAL: i64 = 1 << 60;

/// Why a matrix is no instance.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// The number of items is zero or past the limit.
    #[error("an instance has 1 to {MAX_ITEMS} items, not {0}")]
    Size(usize),
    /// The number of weights is not the square of the number of items.
    #[error("expected {expected} weights, found {found}")]
    Shape {
        /// The square of the number of items.
        expected: usize,
        /// The number of weights given.
        found: usize,
    },
    /// The absolute weights sum to more than 2⁶⁰.
    #[error("the weights would overflow: their absolute values sum to more than 2^60 (1.15e18)")]
    Overflow,
}

/// A weight that counts when `from` comes before `to`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Arc {
    pub from: u32,
    pub to: u32,
    pub weight: i64,
}

/// An instance of the linear ordering problem: `n` items and a weight for each ordered pair.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Instance {
    n: usize,
    /// By rows, in units of 10^-decimals, with a zero diagonal.
    weights: Vec<i64>,
    decimals: u32,
    total: i64,
    labels: Option<Vec<String>>,
}

impl Instance {
    /// Makes an instance from an `n`×`n` matrix given by rows. The diagonal is ignored.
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
        Ok(Self { n, total: weights.iter().sum(), weights, decimals: 0, labels: None })
    }

    /// The number of items.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The items' names, where the input had them.
    pub fn labels(&self) -> Option<&[String]> {
        self.labels.as_deref()
    }

    /// The sum of the weights that point forward in `ordering`, or `None` if it orders another
    /// number of items.
    pub fn value(&self, ordering: &Ordering) -> Option<Decimal> {
        (ordering.as_slice().len() == self.n)
            .then(|| self.in_user_units(self.evaluate(ordering.as_slice())))
    }

    /// The instance of these arcs. Repeated arcs add up.
    pub(crate) fn with_arcs(n: usize, arcs: Vec<Arc>) -> Result<Self, InstanceError> {
        if !(1..=MAX_ITEMS).contains(&n) {
            return Err(InstanceError::Size(n));
        }
        let mut weights = vec![0; n * n];
        arcs.iter().for_each(|arc| weights[arc.from as usize * n + arc.to as usize] += arc.weight);
        Self::new(n, weights)
    }

    /// Takes the weights as units of 10^-`decimals`. Zeros that all of them end in are dropped, so
    /// that the same weights get the same scale from any format.
    pub(crate) fn with_decimals(mut self, mut decimals: u32) -> Self {
        while decimals > 0 && self.weights.iter().all(|unit| unit % 10 == 0) {
            self.weights.iter_mut().for_each(|unit| *unit /= 10);
            self.total /= 10;
            decimals -= 1;
        }
        Self { decimals, ..self }
    }

    pub(crate) fn with_labels(self, labels: Option<Vec<String>>) -> Self {
        Self { labels, ..self }
    }

    pub(crate) fn decimals(&self) -> u32 {
        self.decimals
    }

    pub(crate) fn in_user_units(&self, units: i64) -> Decimal {
        Decimal::new(units, -(self.decimals as i32))
    }

    /// What a user calls the item: its label, or its number from 1.
    pub(crate) fn item_name(&self, item: usize) -> String {
        match &self.labels {
            Some(labels) => labels[item].clone(),
            None => (item + 1).to_string(),
        }
    }

    #[inline]
    pub(crate) fn weight(&self, from: usize, to: usize) -> i64 {
        self.weights[from * self.n + to]
    }

    pub(crate) fn row(&self, from: usize) -> &[i64] {
        &self.weights[from * self.n..][..self.n]
    }

    /// What placing `first` before `second` gains over the reverse: `a_ij − a_ji`.
    #[inline]
    pub(crate) fn gain(&self, first: usize, second: usize) -> i64 {
        self.weight(first, second) - self.weight(second, first)
    }

    /// Visits `(i, j, a_ij − a_ji)` for every `i < j`, in tiles so that both reads stay in cache.
    #[inline]
    pub(crate) fn for_each_gain(&self, mut visit: impl FnMut(usize, usize, i64)) {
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

    /// The largest sum of one item's positive gains, and of one item's negative gains. Every
    /// partial sum over a row of gains lies between minus the second and the first.
    pub(crate) fn gain_reach(&self) -> (i64, i64) {
        let (mut wins, mut losses) = (vec![0; self.n], vec![0; self.n]);
        self.for_each_gain(|i, j, gain| {
            let (up, down) = (gain.max(0), (-gain).max(0));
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
    pub(crate) fn granularity(&self) -> i64 {
        let mut divisor = 0;
        self.for_each_gain(|_, _, gain| {
            if divisor != 1 {
                let mut rest = gain.abs();
                while rest != 0 {
                    (divisor, rest) = (rest, divisor % rest);
                }
            }
        });
        divisor.max(1)
    }

    pub(crate) fn evaluate(&self, order: &[Item]) -> i64 {
        let forward = |(place, &item): (usize, &Item)| -> i64 {
            let row = self.row(item.into());
            order[place + 1..].iter().map(|&to| row[usize::from(to)]).sum()
        };
        order.iter().enumerate().map(forward).sum()
    }

    /// The value of the order 1..n.
    pub(crate) fn initial(&self) -> i64 {
        (0..self.n).flat_map(|i| &self.row(i)[i..]).sum()
    }

    /// The sum of all weights off the diagonal.
    pub(crate) fn total(&self) -> i64 {
        self.total
    }

    /// The bound that gives every pair its better direction.
    pub(crate) fn pairwise_bound(&self) -> i64 {
        let mut spread = 0;
        self.for_each_gain(|_, _, gain| spread += gain.abs());
        (self.total + spread) / 2
    }

    /// The instance on `items` alone, numbered as listed.
    pub(crate) fn restrict(&self, items: &[Item]) -> Self {
        let mut weights = Vec::with_capacity(items.len() * items.len());
        for &from in items {
            let row = self.row(from.into());
            weights.extend(items.iter().map(|&to| row[usize::from(to)]));
        }
        Self {
            n: items.len(),
            total: weights.iter().sum(),
            weights,
            decimals: self.decimals,
            labels: None,
        }
    }

    /// SHA-256 of `n`, the number of decimals and the weights by rows, each a little-endian 64-bit
    /// integer. Run records and certificates store it, so the recipe is part of their formats.
    pub(crate) fn digest(&self) -> String {
        let mut hasher = Sha256::new();
        hasher.update((self.n as u64).to_le_bytes());
        hasher.update(u64::from(self.decimals).to_le_bytes());
        let mut bytes = vec![[0; 8]; self.n];
        for row in self.weights.chunks(self.n) {
            for (slot, weight) in bytes.iter_mut().zip(row) {
                *slot = weight.to_le_bytes();
            }
            hasher.update(bytes.as_flattened());
        }
        hex(&hasher.finalize())
    }
}

/// Lower-case hexadecimal.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_diagonal_never_counts() {
        let instance = Instance::new(3, vec![9, 1, 2, 7, 9, 4, 8, -2, 9]).unwrap();
        assert_eq!(instance.initial(), 7);
        assert_eq!(instance.total(), 20);
        assert_eq!(instance.evaluate(&[1, 2, 0]), 19);
        assert_eq!(instance.pairwise_bound(), 19);
        assert_eq!(instance.granularity(), 6);
        assert_eq!(instance.gain_reach(), (12, 12));
    }

    #[test]
    fn bad_matrices_are_refused() {
        assert_eq!(Instance::new(0, vec![]), Err(InstanceError::Size(0)));
        assert!(Instance::new(2, vec![0; 3]).is_err());
        assert!(Instance::new(2, vec![0, MAX_TOTAL, 0, 0]).is_ok());
        let overflow = Instance::new(2, vec![0, i64::MIN, i64::MIN, 0]);
        assert_eq!(overflow, Err(InstanceError::Overflow));
    }
}
