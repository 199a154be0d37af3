//! Local search over swaps of two positions, each priced in O(1).
//!
//! Let `D[r][t] = a_ij − a_ji` for the items at positions `r` and `t`, and `P[r][k]` the sum of
//! `D[r][0..=k]`. Swapping positions `i < j` gains `(P[i][i] − P[i][j]) + (P[j][j] − P[j][i])`.
//! The table holds that sum of prefix sums for every pair, and a swap changes it by a term that
//! depends on the row plus one that depends on the column: one vector pass updates and scans it.

use super::Individual;
use crate::problem::{Budget, Item, Matrix};
use crate::system::simd::{Aligned, Lane, Simd};
use serde::{Deserialize, Serialize};

const WIDTH: usize = 32;

/// Which improving swap is made.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Improvement {
    /// The swap that gains most
    #[default]
    Best,
    /// The first swap that gains, by rows
    First,
}

/// Scratch space for descents on one instance, in the narrowest integers that hold every gain.
pub trait SwapSearch: Send {
    /// Swaps until no swap improves or the budget is spent. Returns the number of swaps.
    fn descend(&mut self, member: &mut Individual, rule: Improvement, budget: &Budget) -> u64;
}

/// The swap search for `instance`.
pub fn search<'a>(instance: &'a Matrix, simd: Simd) -> Box<dyn SwapSearch + 'a> {
    // A swap gains at most what one item loses in all plus what the other wins in all.
    let (wins, losses) = instance.gain_reach();
    match wins + losses {
        reach if reach <= <i16 as Lane>::MAX => Box::new(Table::<i16>::new(instance, simd)),
        reach if reach <= <i32 as Lane>::MAX => Box::new(Table::<i32>::new(instance, simd)),
        _ => Box::new(Table::<i64>::new(instance, simd)),
    }
}

struct Table<T> {
    simd: Simd,
    n: usize,
    /// Entries to a row, a multiple of `WIDTH`.
    stride: usize,
    /// `a_ij − a_ji` by item.
    gains: Vec<T>,
    /// The gain of each swap, above the diagonal; zero elsewhere.
    prices: Aligned<T>,
    /// The largest entry of each row of `prices`.
    row_best: Vec<T>,
    /// By position: the gain of the item that the last swap moved right, less the other item's.
    shift: Aligned<T>,
    /// Prefix sums of `shift`.
    running: Vec<T>,
    /// All ones in the columns that an update touches.
    mask: Aligned<T>,
}

impl<T: Lane> Table<T> {
    fn new(instance: &Matrix, simd: Simd) -> Self {
        let n = instance.n();
        // An odd number of blocks keeps a column out of a single cache set.
        let stride = (n.div_ceil(WIDTH) | 1) * WIDTH;
        let mut gains = vec![T::default(); n * n];
        instance.for_each_gain(|i, j, gain| {
            gains[i * n + j] = T::wrap(gain);
            gains[j * n + i] = T::wrap(-gain);
        });
        Self {
            simd,
            n,
            stride,
            gains,
            prices: Aligned::zeroed(n * stride),
            row_best: vec![T::default(); n],
            shift: Aligned::zeroed(stride),
            running: vec![T::default(); n],
            mask: Aligned::zeroed(stride),
        }
    }

    /// Prices every swap of `order` from nothing, in O(n²).
    #[inline(always)]
    fn load(&mut self, order: &[Item]) {
        let n = self.n;
        let stride = self.stride;
        let prices = &mut *self.prices;
        // `passed[j]` is what the item at `j` gains by passing the positions between `i` and `j`.
        let passed = &mut self.running[..];
        passed.fill(T::default());
        for i in (0..n).rev() {
            let gains = &self.gains[usize::from(order[i]) * n..][..n];
            let row = &mut prices[i * stride..][..n];
            let mut lost = T::default();
            let mut best = T::default();
            for j in i + 1..n {
                let gain = gains[usize::from(order[j])];
                lost = lost.plus(gain);
                row[j] = passed[j].minus(lost);
                passed[j] = passed[j].minus(gain);
                best = best.max(row[j]);
            }
            self.row_best[i] = best;
        }
    }

    /// The swap that `rule` picks and its gain. Ties go to the first by rows.
    #[inline(always)]
    fn pick(&self, rule: Improvement) -> Option<(usize, usize, T)> {
        let least = match rule {
            Improvement::Best => self.row_best.iter().fold(T::wrap(1), |most, &p| most.max(p)),
            Improvement::First => T::wrap(1),
        };
        let i = self.row_best.iter().position(|&price| price >= least)?;
        let row = &self.prices[i * self.stride..][..self.n];
        let j = i + row[i..].iter().position(|&price| price >= least)?;
        Some((i, j, row[j]))
    }

    /// Swaps positions `i < j` and brings the table up to date.
    #[inline(always)]
    fn swap(&mut self, order: &mut [Item], i: usize, j: usize) {
        let n = self.n;
        let zero = T::default();
        let right = &self.gains[usize::from(order[i]) * n..][..n];
        let left = &self.gains[usize::from(order[j]) * n..][..n];
        let between = right[usize::from(order[j])];
        let shift = &mut self.shift[..n];
        for (entry, &item) in shift.iter_mut().zip(&*order) {
            *entry = right[usize::from(item)].minus(left[usize::from(item)]);
        }
        (shift[i], shift[j]) = (zero, zero);
        let mut sum = zero;
        for (running, &entry) in self.running.iter_mut().zip(&*shift) {
            sum = sum.plus(entry);
            *running = sum;
        }
        order.swap(i, j);
        self.reprice_swapped(i, j, between.plus(between));

        // Any other pair changes only if exactly one of its positions lies between `i` and `j`.
        self.set_mask(i + 1..j);
        for row in 0..i {
            self.sweep::<true>(row);
        }
        self.set_mask(j + 1..n);
        for row in i + 1..j {
            self.sweep::<false>(row);
        }
        self.set_mask(0..0);
        self.sweep::<true>(i);
        self.sweep::<true>(j);
    }

    /// Updates the pairs that include position `i` or `j`. `twice` is twice the gain of the item
    /// that moved right over the one that moved left.
    #[inline(always)]
    fn reprice_swapped(&mut self, i: usize, j: usize, twice: T) {
        let n = self.n;
        let stride = self.stride;
        let prices = &mut *self.prices;
        let shift = &self.shift[..n];
        let running = &self.running[..n];
        let at_i = running[i];
        let at_j = running[j];
        let mut add = |row: usize, column: usize, change: T| {
            let price = &mut prices[row * stride + column];
            *price = price.plus(change);
        };
        for k in 0..i {
            add(k, i, running[k].minus(at_i).minus(shift[k]));
            add(k, j, at_j.minus(running[k]).plus(twice));
        }
        for k in i + 1..j {
            add(i, k, running[k].minus(at_i));
            add(k, j, at_j.minus(running[k]).plus(shift[k]));
        }
        for k in j + 1..n {
            add(i, k, running[k].minus(at_i).minus(shift[k]).plus(twice));
            add(j, k, at_j.minus(running[k]));
        }
        prices[i * stride + j] = T::default().minus(prices[i * stride + j]);
    }

    #[inline(always)]
    fn set_mask(&mut self, columns: std::ops::Range<usize>) {
        self.mask.fill(T::default());
        self.mask[columns].fill(T::wrap(-1));
    }

    /// Updates the masked columns of a row that lies `BEFORE` or between the swapped positions,
    /// and finds the row's best price.
    #[inline(always)]
    fn sweep<const BEFORE: bool>(&mut self, row: usize) {
        let columns = row / WIDTH * WIDTH..self.n.next_multiple_of(WIDTH);
        let own = self.shift[row];
        let prices = &mut self.prices[row * self.stride..][columns.clone()];
        let shifts = self.shift[columns.clone()].as_chunks::<WIDTH>().0;
        let masks = self.mask[columns].as_chunks::<WIDTH>().0;
        let mut best = [T::default(); WIDTH];
        let blocks = prices.as_chunks_mut::<WIDTH>().0.iter_mut();
        for ((block, shift), mask) in blocks.zip(shifts).zip(masks) {
            let mut prices = *block;
            let shift = *shift;
            let mask = *mask;
            for lane in 0..WIDTH {
                let change = if BEFORE { shift[lane].minus(own) } else { own.minus(shift[lane]) };
                prices[lane] = prices[lane].plus(change & mask[lane]);
                best[lane] = best[lane].max(prices[lane]);
            }
            *block = prices;
        }
        self.row_best[row] = best.into_iter().fold(T::default(), T::max);
    }
}

impl<T: Lane> SwapSearch for Table<T> {
    fn descend(&mut self, member: &mut Individual, rule: Improvement, budget: &Budget) -> u64 {
        // The clock is read about once in a million table entries.
        let patience = 1 + (1 << 21) / (self.n * self.n) as u64;
        self.simd.run(
            #[inline(always)]
            || {
                self.load(&member.order);
                let mut swaps = 0;
                while let Some((i, j, gain)) = self.pick(rule) {
                    self.swap(&mut member.order, i, j);
                    member.value += gain.into();
                    swaps += 1;
                    if swaps % patience == 0 && budget.spent() {
                        break;
                    }
                }
                swaps
            },
        )
    }
}

/// One step as the study made it, pricing each swap in O(n) on the flat matrix: the oracle of the
/// tests and the baseline of the benchmark. Returns whether a swap improved.
pub fn study_step(instance: &Matrix, member: &mut Individual, rule: Improvement) -> bool {
    let order = &mut member.order;
    let n = instance.n();
    let mut most = 0;
    let mut chosen = None;
    for (i, j) in (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j))) {
        let a = usize::from(order[i]);
        let b = usize::from(order[j]);
        let passed = |&item: &Item| instance.gain(b, item.into()) - instance.gain(a, item.into());
        let gain = instance.gain(b, a) + order[i + 1..j].iter().map(passed).sum::<i64>();
        if gain > most {
            (most, chosen) = (gain, Some((i, j)));
            if rule == Improvement::First {
                break;
            }
        }
    }
    let Some((i, j)) = chosen else { return false };
    order.swap(i, j);
    member.value += most;
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Random, oracle};

    fn agrees_with_the_study(instance: &Matrix, seed: u64) {
        let order = Random::new(seed, 0).permutation(instance.n());
        let value = instance.evaluate(&order);
        let start = Individual { value, order };
        for rule in [Improvement::Best, Improvement::First] {
            let mut expected = start.clone();
            let mut steps = 0;
            while study_step(instance, &mut expected, rule) {
                steps += 1;
            }
            assert_eq!(expected.value, instance.evaluate(&expected.order));
            for simd in Simd::available() {
                let mut member = start.clone();
                let swaps =
                    search(instance, simd).descend(&mut member, rule, &Budget::new(None, None));
                assert_eq!((swaps, &member), (steps, &expected), "seed {seed}, {simd:?}");
            }
        }
    }

    #[test]
    fn every_level_makes_the_swaps_of_the_study() {
        for seed in 0..72 {
            agrees_with_the_study(&oracle::awkward(1 + seed as usize, seed), seed);
        }
    }

    #[test]
    fn gains_at_the_edge_of_each_width_are_exact() {
        for edge in [<i16 as Lane>::MAX, <i32 as Lane>::MAX] {
            for reach in [edge - 1, edge, edge + 1, 2 * edge] {
                for seed in 0..8 {
                    agrees_with_the_study(
                        &oracle::reaching(13, reach / 2, reach - reach / 2),
                        seed,
                    );
                }
            }
        }
    }
}
