//! The sweep over 3-cycle rows, four rows at a time.
//!
//! In a small relaxation, a row often shares a pair with one just before it, and the processor waits
//! for that row's result. So the rows are dealt into batches in which no two share a pair. Rows that
//! do share one keep their order, and a sweep gives exactly what it would give row by row.

use super::rows::{Triangle, project};
use crate::exact::dense::model::Pair;

const WIDTH: usize = 4;
/// Rows that share a pair stand at least this many batches apart.
const SPACING: usize = 3;

#[derive(Clone, Copy)]
struct Batch {
    multipliers: [f64; WIDTH],
    steps: [f64; WIDTH],
    /// `ij`, `jk` and `ik` of each row.
    pairs: [[Pair; WIDTH]; 3],
    len: usize,
}

#[derive(Default)]
pub struct Batches {
    batches: Vec<Batch>,
    /// For each pair, the first batch that may take another of its rows.
    ready: Vec<u32>,
}

impl Batches {
    /// Takes `rows`, each with its `step`. Empty lanes work on the pair `spare`, the last of `z`,
    /// and do nothing since their step is zero.
    pub fn deal(&mut self, rows: &[Triangle], spare: Pair, step: impl Fn([Pair; 3]) -> f64) {
        let Self { batches, ready } = self;
        let empty = Batch {
            multipliers: [0.0; WIDTH],
            steps: [0.0; WIDTH],
            pairs: [[spare; WIDTH]; 3],
            len: 0,
        };
        batches.clear();
        ready.clear();
        ready.resize(spare as usize, 0);
        let mut first_open = 0;
        for row in rows {
            let [a, b, c] = row.pairs.map(|pair| pair as usize);
            let earliest = ready[a].max(ready[b]).max(ready[c]) as usize;
            let open_from = |batches: &[Batch], mut at: usize| {
                while batches.get(at).is_some_and(|batch| batch.len == WIDTH) {
                    at += 1;
                }
                at
            };
            first_open = open_from(batches, first_open);
            let at = open_from(batches, earliest.max(first_open));
            if at >= batches.len() {
                batches.resize(at + 32, empty);
            }
            let batch = &mut batches[at];
            let lane = batch.len % WIDTH;
            (batch.multipliers[lane], batch.steps[lane]) = (row.multiplier, step(row.pairs));
            batch.pairs.iter_mut().zip(row.pairs).for_each(|(lanes, pair)| lanes[lane] = pair);
            batch.len += 1;
            [ready[a], ready[b], ready[c]] = [(at + SPACING) as u32; 3];
        }
        while batches.pop_if(|batch| batch.len == 0).is_some() {}
    }

    #[inline(always)]
    pub fn sweep(&mut self, z: &mut [f64]) {
        for batch in &mut self.batches {
            let pairs = batch.pairs;
            let mut lanes = [[0.0; WIDTH]; 3];
            for (values, pairs) in lanes.iter_mut().zip(&pairs) {
                for lane in 0..WIDTH {
                    values[lane] = z[pairs[lane] as usize];
                }
            }
            let [ij, jk, ik] = &mut lanes;
            for lane in 0..WIDTH {
                ([ij[lane], jk[lane], ik[lane]], batch.multipliers[lane]) = project(
                    [ij[lane], jk[lane], ik[lane]],
                    batch.multipliers[lane],
                    batch.steps[lane],
                );
            }
            for (values, pairs) in lanes.iter().zip(&pairs) {
                for lane in 0..WIDTH {
                    z[pairs[lane] as usize] = values[lane];
                }
            }
        }
    }

    /// Gives the rows back with their present multipliers, in another order.
    pub fn collect(&self, rows: &mut Vec<Triangle>) {
        rows.clear();
        for batch in &self.batches {
            rows.extend((0..batch.len.min(WIDTH)).map(|lane| Triangle {
                pairs: [batch.pairs[0][lane], batch.pairs[1][lane], batch.pairs[2][lane]],
                multiplier: batch.multipliers[lane],
            }));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::dense::relaxation::rows::sweep_rows;
    use crate::problem::Random;
    use crate::system::simd::Simd;

    #[test]
    fn batches_give_what_one_row_after_another_gives() {
        for (pairs, count) in [(3, 1), (6, 9), (45, 0), (45, 200), (900, 1000)] {
            let mut random = Random::new(pairs as u64, 0);
            let start: Vec<f64> = (0..=pairs).map(|_| 3.0 * random.unit() - 1.0).collect();
            let draw = |_| {
                let drawn = random.sample(3, pairs);
                Triangle {
                    pairs: [0, 1, 2].map(|at| drawn[at] as Pair),
                    multiplier: random.unit() - 0.5,
                }
            };
            let rows: Vec<Triangle> = (0..count).map(draw).collect();
            let sorted = |rows: &[Triangle]| {
                let mut rows: Vec<_> = rows.iter().map(|row| (row.pairs, row.multiplier)).collect();
                rows.sort_by(|a, b| a.partial_cmp(b).unwrap());
                rows
            };
            let mut expected = start.clone();
            let mut swept = rows.clone();
            (0..3).for_each(|_| sweep_rows(&mut swept, &mut expected, 0.4));
            for simd in Simd::available() {
                let mut batches = Batches::default();
                let mut z = start.clone();
                let mut back = Vec::new();
                batches.deal(&rows, pairs as Pair, |_| 0.4);
                (0..3).for_each(|_| {
                    simd.run(
                        #[inline(always)]
                        || batches.sweep(&mut z),
                    )
                });
                batches.collect(&mut back);
                assert_eq!((&z, sorted(&back)), (&expected, sorted(&swept)), "{simd:?}");
            }
        }
    }
}
