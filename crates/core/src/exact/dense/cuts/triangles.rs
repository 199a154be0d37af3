//! Separation of 3-cycle rows: the most violated triple of each pair, in O(n²) memory.
//!
//! The rows of a pair `ij` ask that `x_ik + x_kj − x_ij` lie in [0, 1] for every `k`. The extremes
//! of that sum are a max-plus matrix product, taken in 16-bit lanes for 32 items `j` at a time.

use crate::exact::dense::model::{Model, Pair};
use crate::exact::dense::relaxation::rows::Triangle;
use crate::problem::{Budget, Random};
use crate::system::simd::Aligned;

const LANES: usize = 32;
/// `x = 1` in a lane. Two such values still add up in 16 bits.
pub const ONE: i16 = 1 << 13;

/// A solution of the relaxation as a full matrix in fixed point.
pub struct Grid {
    n: usize,
    stride: usize,
    /// `x_ij` by rows. The diagonal and the padding hold one half, which violates nothing.
    cells: Aligned<i16>,
    /// The same by strips of `LANES` columns.
    strips: Aligned<i16>,
}

impl Grid {
    pub fn new(n: usize) -> Self {
        let stride = n.next_multiple_of(LANES);
        let mut cells = Aligned::zeroed(n * stride);
        cells.fill(ONE / 2);
        Self { n, stride, cells, strips: Aligned::zeroed(n * stride) }
    }

    pub fn load(&mut self, point: &[f64]) {
        let n = self.n;
        let stride = self.stride;
        let cells = &mut *self.cells;
        let mut values = point.iter();
        for i in 0..n {
            for (j, x) in (i + 1..n).zip(&mut values) {
                let cell = (x * f64::from(ONE) + 0.5) as i16;
                (cells[i * stride + j], cells[j * stride + i]) = (cell, ONE - cell);
            }
        }
        let lines = self.strips.as_chunks_mut::<LANES>().0;
        for (k, row) in cells.chunks_exact(stride).enumerate() {
            for (strip, line) in row.as_chunks::<LANES>().0.iter().enumerate() {
                lines[strip * n + k] = *line;
            }
        }
    }

    /// `x_ij` for every `j`, padded.
    #[inline(always)]
    pub fn row(&self, i: usize) -> &[i16] {
        &self.cells[i * self.stride..][..self.stride]
    }

    /// The least and greatest `x_ik + x_kj` over `k`, for each `j` of a strip.
    #[inline(always)]
    fn extremes(&self, i: usize, strip: usize) -> ([i16; LANES], [i16; LANES]) {
        let lines = &self.strips.as_chunks::<LANES>().0[strip * self.n..][..self.n];
        let mut low = [i16::MAX; LANES];
        let mut high = [0; LANES];
        for (&line, &first) in lines.iter().zip(self.row(i)) {
            for lane in 0..LANES {
                let path = first.wrapping_add(line[lane]);
                low[lane] = low[lane].min(path);
                high[lane] = high[lane].max(path);
            }
        }
        (low, high)
    }

    /// A `k` with `x_ik + x_kj = path`. `turn` decides among ties, which would otherwise pile all
    /// rows onto the first item.
    #[inline(always)]
    fn witness(&self, i: usize, j: usize, path: i16, turn: usize) -> Option<usize> {
        let from = self.row(i).as_chunks::<LANES>().0;
        let to = self.row(j).as_chunks::<LANES>().0;
        let mut block = ((turn & 0xffff) * from.len()) >> 16;
        for _ in 0..from.len() {
            let from_i = from[block];
            let from_j = to[block];
            let mut matches = 0_u32;
            for lane in 0..LANES {
                matches |= u32::from(from_i[lane].wrapping_sub(from_j[lane]) == path - ONE) << lane;
            }
            if matches != 0 {
                let offset = (turn >> 16) as u32 % LANES as u32;
                let lane =
                    (matches.rotate_right(offset).trailing_zeros() + offset) as usize % LANES;
                return Some(block * LANES + lane);
            }
            block = if block + 1 == from.len() { 0 } else { block + 1 };
        }
        None
    }

    /// Adds to `active` the most violated row of each pair, where that violation exceeds
    /// `tolerance`, until there are `most` rows.
    pub fn separate(
        &self,
        model: &Model,
        active: &mut Vec<Triangle>,
        tolerance: i16,
        most: usize,
        random: &mut Random,
        budget: &Budget,
    ) {
        let mut known = Filter::new(active.len() + model.gains.len(), random);
        active.iter().for_each(|row| _ = known.insert(row.pairs));
        let mut turn = random.below(1 << 31);
        let strips = random.permutation(self.stride / LANES);
        for strip in strips.into_iter().map(usize::from) {
            if active.len() >= most || (self.n > 256 && budget.spent()) {
                return;
            }
            budget.simd.run(
                #[inline(always)]
                || {
                    let end = self.n.min((strip + 1) * LANES);
                    for i in 0..end - 1 {
                        let (low, high) = self.extremes(i, strip);
                        let direct = self.row(i).as_chunks::<LANES>().0[strip];
                        let mut paths = [0; LANES];
                        let mut violated = 0_u32;
                        for lane in 0..LANES {
                            let under = direct[lane].wrapping_sub(low[lane]);
                            let over = high[lane].wrapping_sub(direct[lane]).wrapping_sub(ONE);
                            paths[lane] = if over > under { high[lane] } else { low[lane] };
                            violated |= u32::from(over.max(under) > tolerance) << lane;
                        }
                        violated &= u32::MAX << (i + 1).saturating_sub(strip * LANES);
                        violated &= u32::MAX >> ((strip + 1) * LANES - end);
                        while violated != 0 {
                            let lane = violated.trailing_zeros() as usize % LANES;
                            violated &= violated - 1;
                            turn = turn.wrapping_add(0x9e37_79b9);
                            let j = strip * LANES + lane;
                            let Some(k) = self.witness(i, j, paths[lane], turn) else { continue };
                            let first = i.min(k);
                            let middle = k.clamp(i, j);
                            let last = j.max(k);
                            let ends = [(first, middle), (middle, last), (first, last)];
                            let pairs = ends.map(|(a, b)| model.pair(a, b));
                            // Cheaper than a branch that goes either way.
                            active.push(Triangle { pairs, multiplier: 0.0 });
                            active.truncate(active.len() - usize::from(!known.insert(pairs)));
                        }
                    }
                },
            );
        }
    }
}

/// A Bloom filter of triples. It never admits a row twice, and a row that it refuses wrongly gets
/// in later under another salt.
struct Filter {
    bits: Vec<u64>,
    shift: u32,
    salt: u64,
}

impl Filter {
    fn new(entries: usize, random: &mut Random) -> Self {
        let size = (16 * entries).next_power_of_two().max(1024);
        let salt = 0x9e37_79b9_7f4a_7c15 ^ (random.below(1 << 31) as u64) << 12;
        Self { bits: vec![0; size / 64], shift: 64 - size.trailing_zeros(), salt }
    }

    #[inline(always)]
    fn insert(&mut self, [ij, jk, _]: [Pair; 3]) -> bool {
        let slot =
            ((u64::from(ij) << 32 | u64::from(jk)).wrapping_mul(self.salt) >> self.shift) as usize;
        let word = &mut self.bits[slot / 64];
        let bit = 1 << (slot % 64);
        let fresh = *word & bit == 0;
        *word |= bit;
        fresh
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::oracle;
    use crate::system::simd::Simd;

    #[test]
    fn every_level_finds_the_worst_triple_of_each_pair() {
        for n in [3, 7, 32, 33, 70] {
            let model = Model::new(&oracle::awkward(n, 1));
            let mut random = Random::new(n as u64, 0);
            let point: Vec<f64> =
                model.gains.iter().map(|_| random.below(65) as f64 / 64.0).collect();
            let violation = |[a, b, c]: [Pair; 3]| {
                let activity = point[a as usize] + point[b as usize] - point[c as usize];
                (activity - 1.0).max(-activity)
            };
            let mut worst = vec![0.0_f64; point.len()];
            for (i, j) in (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j))) {
                for k in j + 1..n {
                    let pairs = [model.pair(i, j), model.pair(j, k), model.pair(i, k)];
                    pairs
                        .iter()
                        .for_each(|&p| worst[p as usize] = worst[p as usize].max(violation(pairs)));
                }
            }
            let mut grid = Grid::new(n);
            grid.load(&point);
            for simd in Simd::available() {
                let mut rows = Vec::new();
                let budget = Budget::new(None, None).with_simd(simd);
                for _ in 0..12 {
                    grid.separate(&model, &mut rows, 0, usize::MAX, &mut random, &budget);
                }
                let mut found = vec![0.0_f64; point.len()];
                for pairs in rows.iter().map(|row| row.pairs) {
                    assert!(violation(pairs) > 0.0);
                    pairs
                        .iter()
                        .for_each(|&p| found[p as usize] = found[p as usize].max(violation(pairs)));
                }
                assert_eq!(found, worst, "n {n}, {simd:?}");
            }
        }
    }
}
