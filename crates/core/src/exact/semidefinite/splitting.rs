//! The iteration: a step onto the rows and a step onto the blocks, in turn.

use super::block::Block;
use super::parameters::{
    BALANCE, COARSEST_RESOLUTION, FINEST_RESOLUTION, LEAST_PENALTY, MOST_PENALTY,
    MOST_POLISHING_STEPS, POLISHING_STRIDE, RESOLUTION,
};
use super::polytope::Polytope;
use super::projection::Projector;
use super::proof::{MULTIPLIER_BITS, Proof, QUADRUPLE, REVERSED_QUADRUPLE, Row, TRIPLE};
use super::separation;
use super::symmetric::Symmetric;
use crate::exact::certificate::{GAIN_BITS, LARGEST_FACTOR_ENTRY};
use crate::problem::{Budget, Matrix};
use crate::system::ThreadPool;

/// In a proof, a gain of the mean size is 2 to this power.
const MEAN_BITS: u32 = 38;

pub struct Splitting {
    /// The weight of a proof's squares.
    weight: u64,
    /// The gains, scaled to a mean size of about 1.
    gains: Symmetric<f32>,
    polytope: Polytope,
    blocks: Vec<Block>,
    penalty: f32,
    pub iterations: u32,
}

impl Splitting {
    pub fn new(matrix: &Matrix) -> Self {
        let n = matrix.n();
        let gains = Symmetric::from_fn(n, |i, j| matrix.gain(i, j) as f64);
        let mean =
            gains.entries.iter().map(|gain| gain.abs()).sum::<f64>() / (n * (n - 1) / 2) as f64;
        let steps = f64::from(1 << (GAIN_BITS - MEAN_BITS));
        let weight = ((mean * steps).round() as u64).max(1);
        let polytope = Polytope::new(n);
        Self {
            weight,
            gains: Symmetric::from_fn(n, |i, j| (gains[[i, j]] * steps / weight as f64) as f32),
            blocks: (0..n).map(|item| Block::new(item, n, polytope.own_scale)).collect(),
            polytope,
            penalty: MOST_PENALTY / n as f32,
            iterations: 0,
        }
    }

    /// Renews the rows on four items, and adapts the penalty.
    pub fn renew(&mut self, pool: &ThreadPool, budget: &Budget) {
        separation::renew(&mut self.polytope, pool, budget);
        self.adapt_penalty(pool);
    }

    /// The step onto the rows, in which the gains pull `stride` times as far as the penalty has it.
    fn approach(&mut self, stride: f32, pool: &ThreadPool, budget: &Budget) {
        let reflected = Vec::from_iter(self.blocks.iter().map(|block| &block.reflected));
        let pull = |i: usize, j: usize| stride * self.gains[[i, j]] / (2.0 * self.penalty);
        self.polytope.approach(&reflected, pull, pool, budget.simd);
    }

    /// One iteration, or a part of one if the `budget` ends.
    pub fn iterate(&mut self, pool: &ThreadPool, budget: &Budget) {
        let n = self.polytope.n;
        self.iterations += 1;
        self.approach(1.0, pool, budget);
        let resolution =
            (RESOLUTION / self.iterations as f32).clamp(FINEST_RESOLUTION, COARSEST_RESOLUTION);
        pool.share(
            self.blocks.iter_mut().take_while(|_| !budget.spent()),
            || Projector::new(n, budget.simd),
            |projector, block| block.follow(&self.polytope, projector, resolution),
        );
    }

    /// With the negative parts fixed, the best multipliers of the rows solve a linear program. This takes proximal steps
    /// on it while it `has_time`. They are cheap, but no iteration can follow them.
    pub fn polish(&mut self, pool: &ThreadPool, budget: &Budget, has_time: impl Fn() -> bool) {
        self.polytope.rescale(POLISHING_STRIDE);
        for _ in (0..MOST_POLISHING_STEPS).take_while(|_| has_time()) {
            pool.for_each(self.blocks.iter_mut(), |block| {
                block.push(&self.polytope, POLISHING_STRIDE)
            });
            self.approach(POLISHING_STRIDE, pool, budget);
        }
        self.polytope.rescale(POLISHING_STRIDE.recip());
    }

    /// The mean diagonal entry of the negative parts. That of the positive parts is 1.
    fn balance(&self) -> f32 {
        let n = self.blocks.len();
        self.blocks.iter().map(Block::trace).sum::<f32>() / (n * n) as f32
    }

    /// The iteration is fastest when the negative parts have a certain size beside the positive ones.
    fn adapt_penalty(&mut self, pool: &ThreadPool) {
        let wanted = (self.balance() / BALANCE).clamp(0.25, 4.0).sqrt() * self.penalty;
        let penalty = wanted.min(MOST_PENALTY / self.polytope.n as f32).max(LEAST_PENALTY);
        let factor = std::mem::replace(&mut self.penalty, penalty) / penalty;
        self.polytope.rescale(factor);
        pool.for_each(self.blocks.iter_mut(), |block| block.rescale(factor));
    }

    /// Rounds the present multipliers. `None` if the `budget` ends first.
    pub fn proof(&self, pool: &ThreadPool, budget: &Budget) -> Option<Proof> {
        let n = self.polytope.n;
        let unit = f64::from(self.penalty) * (1_u64 << MEAN_BITS) as f64;
        let factor = |item: usize| {
            let factor = budget.simd.run(
                #[inline(always)]
                || self.blocks[item].factor(),
            );
            let mut scales = vec![unit.sqrt(); n];
            scales[item] *= f64::from(self.polytope.own_scale);
            Symmetric::from_fn(n, |row, column| {
                let entry = (scales[column] * factor[[row, column]]).round() as i32;
                entry.clamp(-LARGEST_FACTOR_ENTRY, LARGEST_FACTOR_ENTRY)
            })
        };
        let factors = pool.map(n, |item| (!budget.spent()).then(|| factor(item)));
        let factors = factors.into_iter().collect::<Option<_>>()?;
        let mut rows = [TRIPLE, QUADRUPLE, REVERSED_QUADRUPLE].map(|rule| (rule, Vec::new()));
        let scale = 2.0 * unit / f64::from(1 << MULTIPLIER_BITS);
        let mut add = |rule: usize, items, multiplier: f32| {
            let multiplier = (scale * f64::from(multiplier) + 0.5) as u32;
            rows[rule].1.extend((multiplier > 0).then_some(Row { items, multiplier }));
        };
        self.polytope.triples.for_each(|[a, b, c], multiplier| add(0, [a, b, c, 0], multiplier));
        for row in self.polytope.quadruples.iter().flatten() {
            add(1 + usize::from(row.is_reversed), row.items, row.multiplier);
        }
        Some(Proof { weight: self.weight, factors, rows })
    }
}
