//! The linear relaxation, solved by proximal row action (Hildreth's method).
//!
//! It keeps `z = centre + γ·(c − Aᵀy)` and reads the solution as `x = clamp(z, 0, 1)`. A sweep moves
//! each row's multiplier by a share of the row's violation. Nothing here has to be accurate: any
//! multipliers give a valid bound, which `dual` evaluates exactly.

use super::batches::Batches;
use super::cuts::Cut;
use super::dual::Dual;
use super::model::{Model, Pair};
use super::precedence::Side;

use crate::problem::{Budget, Random};
use std::sync::Arc;

/// The share of its violation that a sweep adds to a row's multiplier. Past 0.55 it diverges.
const STEP: f64 = 0.45;
/// The same for a row with a pair whose `z` is this far outside [0, 1], and so does not respond.
const LONG_STEP: (f64, f64) = (0.65, 0.1);
/// The sweeps of one proximal step.
const SWEEPS: usize = 4;
/// More rows than this seldom wait for each other, and are swept without batches.
const LARGE: usize = 1 << 16;
/// `z` of a fixed pair: so far out that no multiplier brings it back.
const PINNED: f64 = 1e200;

/// The row `0 ≤ x_ij + x_jk − x_ik ≤ 1` of a triple `i < j < k`.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct Triangle {
    /// `ij`, `jk` and `ik`.
    pub pairs: [Pair; 3],
    /// Times γ. Positive on the upper side of the row, negative on the lower.
    pub multiplier: f64,
}

/// A cut in the active set.
#[derive(Clone)]
pub struct ActiveCut {
    pub cut: Arc<Cut>,
    /// Times γ, and never negative.
    pub multiplier: f64,
}

/// The active rows and their multipliers.
#[derive(Clone)]
pub struct Rows {
    pub triangles: Vec<Triangle>,
    pub cuts: Vec<ActiveCut>,
    /// The proximal step γ.
    pub gamma: f64,
}

impl Rows {
    pub fn none() -> Self {
        Self { triangles: Vec::new(), cuts: Vec::new(), gamma: 1.0 }
    }

    /// The coefficients that one sweep reads.
    pub fn entries(&self) -> usize {
        3 * self.triangles.len() + self.cuts.iter().map(|row| row.cut.terms.len()).sum::<usize>()
    }

    /// Changes γ and leaves the true multipliers as they are.
    fn rescale(&mut self, gamma: f64) {
        let factor = gamma / self.gamma;
        self.triangles.iter_mut().for_each(|row| row.multiplier *= factor);
        self.cuts.iter_mut().for_each(|row| row.multiplier *= factor);
        self.gamma = gamma;
    }
}

/// What a child node starts from.
pub struct WarmStart {
    rows: Rows,
    /// `x` in 65535ths.
    point: Vec<u16>,
}

impl WarmStart {
    pub fn bytes(&self) -> usize {
        let cuts = self.rows.cuts.iter().map(|row| size_of_val(row) + row.cut.bytes());
        size_of_val(&*self.rows.triangles) + cuts.sum::<usize>() + size_of_val(&*self.point)
    }
}

pub struct Relaxation {
    pub rows: Rows,
    /// The proximal centre. Between calls of `iterate` it is the solution `x`.
    pub point: Vec<f64>,
    pub sides: Vec<Side>,
    /// By pair, and one spare.
    z: Vec<f64>,
    batches: Batches,
}

#[inline(always)]
fn clamp(value: f64, high: f64) -> f64 {
    // Unlike `f64::clamp`, this is two instructions.
    let low = if value > 0.0 { value } else { 0.0 };
    if low < high { low } else { high }
}

/// One row's move: the new `z` of its three pairs, and its new multiplier.
#[inline(always)]
pub fn project([ij, jk, ik]: [f64; 3], multiplier: f64, step: f64) -> ([f64; 3], f64) {
    let activity = clamp(ij, 1.0) + clamp(jk, 1.0) - clamp(ik, 1.0);
    // Projects on the upper side above `step`, on the lower side below zero.
    let trial = multiplier + step * activity;
    let projected = trial - clamp(trial, step);
    let change = projected - multiplier;
    ([ij - change, jk - change, ik + change], projected)
}

#[inline(always)]
pub fn sweep_rows(rows: &mut [Triangle], z: &mut [f64], step: f64) {
    for row in rows {
        let [a, b, c] = row.pairs.map(|pair| pair as usize);
        ([z[a], z[b], z[c]], row.multiplier) = project([z[a], z[b], z[c]], row.multiplier, step);
    }
}

#[inline(always)]
fn sweep_cuts(cuts: &mut [ActiveCut], z: &mut [f64]) {
    for ActiveCut { cut, multiplier } in cuts {
        let mut violation = -f64::from(cut.limit);
        for term in &cut.terms {
            violation += f64::from(term.factor) * clamp(z[term.pair as usize], 1.0);
        }
        let change = (cut.step * violation).max(-*multiplier);
        *multiplier += change;
        for term in &cut.terms {
            z[term.pair as usize] -= f64::from(term.factor) * change;
        }
    }
}

impl Relaxation {
    /// No rows, centred on the order 1..n.
    pub fn new(model: &Model) -> Self {
        let pairs = model.gains.len();
        Self {
            rows: Rows::none(),
            point: vec![1.0; pairs],
            sides: vec![Side::Free; pairs],
            z: vec![0.0; pairs + 1],
            batches: Batches::default(),
        }
    }

    pub fn save(&self) -> WarmStart {
        let point = self.point.iter().map(|x| (x * 65535.0) as u16).collect();
        WarmStart { rows: self.rows.clone(), point }
    }

    pub fn restore(&mut self, start: &WarmStart) {
        self.rows.triangles.clone_from(&start.rows.triangles);
        self.rows.cuts.clone_from(&start.rows.cuts);
        self.rows.gamma = start.rows.gamma;
        for (x, &saved) in self.point.iter_mut().zip(&start.point) {
            *x = f64::from(saved) * (1.0 / 65535.0);
        }
    }

    /// Drops the rows without a multiplier, and those that the fixed pairs already imply.
    pub fn drop_idle_rows(&mut self) {
        let free = |pair: Pair| u8::from(self.sides[pair as usize] == Side::Free);
        let (triangles, mut kept) = (&mut self.rows.triangles, 0);
        for index in 0..triangles.len() {
            let row = triangles[index];
            let [a, b, c] = row.pairs;
            triangles[kept] = row;
            kept += usize::from((row.multiplier != 0.0) & (free(a) + free(b) + free(c) >= 2));
        }
        triangles.truncate(kept);
        let binds = |cut: &Cut| cut.terms.iter().any(|term| free(term.pair) == 1);
        self.rows.cuts.retain(|row| row.multiplier != 0.0 && binds(&row.cut));
    }

    /// Sets `z` from exact reduced costs, with a γ that suits the weights still in play: `boost` over
    /// their mean, where a weight counts for no more than the `gap` between bound and incumbent.
    pub fn recentre(&mut self, model: &Model, dual: &Dual, gap: f64, boost: f64) {
        let (mut sum, mut count) = (0_i64, 0_u32);
        let cap = gap.ceil().max(1.0) as i64;
        for (gain, &side) in model.gains.iter().zip(&self.sides) {
            let size = gain.abs().min(cap) * i64::from(side == Side::Free);
            sum += size;
            count += u32::from(size != 0);
        }
        let gamma = boost * f64::from(count.max(1)) / sum.max(1) as f64;
        self.rows.rescale(gamma);
        let pairs = self.z.iter_mut().zip(&self.point).zip(dual.reduced.iter().zip(&self.sides));
        for ((z, x), (&reduced, &side)) in pairs {
            *z = x + gamma * model.unscaled(reduced) + [0.0, PINNED, -PINNED][side as usize];
        }
    }

    /// Makes `steps` proximal steps, or fewer if the budget runs out.
    pub fn iterate(&mut self, steps: usize, random: &mut Random, budget: &Budget) {
        let Self { rows, point, z, batches, .. } = self;
        let large = rows.triangles.len() > LARGE;
        random.shuffle(&mut rows.triangles);
        if !large {
            let responds = |pair: Pair| (z[pair as usize] - 0.5).abs() < 0.5 + LONG_STEP.1;
            batches.deal(&rows.triangles, point.len() as Pair, |[a, b, c]| {
                [LONG_STEP.0, STEP][usize::from(responds(a) & responds(b) & responds(c))]
            });
        }
        for _ in 0..steps {
            for _ in 0..SWEEPS {
                if large && budget.spent() {
                    return;
                }
                budget.simd.run(
                    #[inline(always)]
                    || {
                        if large {
                            sweep_rows(&mut rows.triangles, z, STEP)
                        } else {
                            batches.sweep(z)
                        }
                        sweep_cuts(&mut rows.cuts, z);
                    },
                );
            }
            for (z, centre) in z.iter_mut().zip(&mut *point) {
                let x = clamp(*z, 1.0);
                *z += x - *centre;
                *centre = x;
            }
        }
        if !large {
            batches.collect(&mut rows.triangles);
        }
    }
}
