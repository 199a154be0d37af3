//! Seeded random numbers that are the same on every platform.

use super::{Item, identity};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// One ChaCha stream. Ranges are drawn here, so that no dependency's update can change a run.
pub struct Random(ChaCha8Rng);

impl Random {
    /// Streams of one seed are independent, so parallel work takes one each.
    pub fn new(seed: u64, stream: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(stream);
        Self(generator)
    }

    /// A number in `0..end`, where `end` is below 2³². The bias is under `end` / 2³².
    #[inline]
    pub fn below(&mut self, end: usize) -> usize {
        ((u64::from(self.0.next_u32()) * end as u64) >> 32) as usize
    }

    /// A number in `low..=high`, or `low` where that range is empty.
    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high.saturating_sub(low) + 1)
    }

    /// 64 random bits.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number in [0, 1).
    pub fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// True with probability `rate`.
    pub fn chance(&mut self, rate: f64) -> bool {
        self.unit() < rate
    }

    /// The successes in so many `trials`, by inversion outward from the likeliest count.
    pub fn binomial(&mut self, trials: u64, rate: f64) -> u64 {
        if rate >= 1.0 {
            return trials;
        }
        let n = trials as f64;
        let mode = ((n + 1.0) * rate).floor().min(n);
        let log_factorial = |k: f64| libm::lgamma(k + 1.0);
        let peak = libm::exp(
            log_factorial(n) - log_factorial(mode) - log_factorial(n - mode)
                + mode * libm::log(rate)
                + (n - mode) * libm::log1p(-rate),
        );
        let odds = rate / (1.0 - rate);
        let mut left = self.unit() - peak;
        let mut above = peak;
        let mut below = peak;
        let mut step = 0.0;
        // What rounding leaves over falls to the mode.
        while left >= 0.0 && above + below > peak * f64::EPSILON {
            above *= odds * (n - mode - step).max(0.0) / (mode + step + 1.0);
            below *= (mode - step).max(0.0) / (odds * (n - mode + step + 1.0));
            step += 1.0;
            if left < above + below {
                return (if left < above { mode + step } else { mode - step }) as u64;
            }
            left -= above + below;
        }
        mode as u64
    }

    /// Puts `items` in uniformly random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// A uniformly random ordering of `n` items.
    pub fn permutation(&mut self, n: usize) -> Vec<Item> {
        let mut order = identity(n);
        self.shuffle(&mut order);
        order
    }

    /// `count` distinct numbers of `0..end`, or all of them if there are fewer.
    pub fn sample(&mut self, count: usize, end: usize) -> Vec<usize> {
        let mut pool: Vec<usize> = (0..end).collect();
        for drawn in 0..count.min(end) {
            pool.swap(drawn, self.between(drawn, end - 1));
        }
        pool.truncate(count);
        pool
    }
}
