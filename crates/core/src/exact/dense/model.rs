//! The objective over one variable per pair: `x_ij = 1` when `i < j` keep their order.

use crate::problem::{Item, Matrix};

/// The index of a pair `i < j`, by rows.
pub type Pair = u32;

/// An ordering is worth `base + step · score`, where its score is `Σ gains[p] · x[p]`.
pub struct Model {
    pub n: usize,
    pub gains: Vec<i64>,
    /// The two items of each pair, the lower first.
    pub ends: Vec<[Item; 2]>,
    /// Multipliers are rounded to multiples of 2^-shift.
    pub shift: u32,
    base: i64,
    step: i64,
}

impl Model {
    pub fn new(instance: &Matrix) -> Self {
        let n = instance.n();
        let step = instance.granularity();
        let mut gains = vec![0; n * (n - 1) / 2];
        instance.for_each_gain(|i, j, gain| gains[index(n, i, j) as usize] = gain / step);
        let ends = (0..n as Item).flat_map(|i| (i + 1..n as Item).map(move |j| [i, j]));
        let largest = gains.iter().fold(1, |most, gain| gain.unsigned_abs().max(most));
        Self {
            n,
            gains,
            ends: ends.collect(),
            // A multiplier of four times the largest gain still fits 64 bits.
            shift: largest.leading_zeros().saturating_sub(3).min(20),
            base: instance.total() - instance.initial(),
            step,
        }
    }

    /// The pair of two distinct items, in either order.
    #[inline]
    pub fn pair(&self, a: usize, b: usize) -> Pair {
        debug_assert_ne!(a, b);
        index(self.n, a.min(b), a.max(b))
    }

    /// The mean size of the gains that are not zero.
    pub fn mean_gain(&self) -> f64 {
        let sizes = self.gains.iter().filter(|&&gain| gain != 0).map(|gain| gain.abs() as f64);
        sizes.clone().sum::<f64>() / sizes.count().max(1) as f64
    }

    /// The most that an ordering can be worth if its score is at most `scaled` · 2^-shift.
    pub fn value_at_most(&self, scaled: i128) -> i64 {
        let value = (scaled >> self.shift).saturating_mul(self.step.into());
        let value = value.saturating_add(self.base.into());
        value.clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// The greatest score, times 2^shift, of an ordering that is worth at most `value`.
    pub fn score_at_most(&self, value: i64) -> i128 {
        (i128::from(value) - i128::from(self.base)).div_euclid(self.step.into()) << self.shift
    }

    /// The least score, times 2^shift, of an ordering that is worth more than the one worth `value`.
    pub fn score_above(&self, value: i64) -> i128 {
        debug_assert_eq!(
            (value - self.base) % self.step,
            0,
            "values differ by multiples of the step"
        );
        (i128::from((value - self.base) / self.step) + 1) << self.shift
    }

    /// A scaled score in plain units.
    #[inline]
    pub fn unscaled(&self, scaled: i128) -> f64 {
        // The narrow conversion is one instruction, the wide one a call.
        let plain = i64::try_from(scaled).map_or_else(|_| wide(scaled), |narrow| narrow as f64);
        plain * f64::from_bits(u64::from(1023 - self.shift) << 52)
    }
}

#[cold]
#[inline(never)]
fn wide(scaled: i128) -> f64 {
    scaled as f64
}

#[inline]
fn index(n: usize, i: usize, j: usize) -> Pair {
    (i * (2 * n - i - 1) / 2 + j - i - 1) as Pair
}
