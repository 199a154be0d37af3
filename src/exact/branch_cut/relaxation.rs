//! The linear relaxation, solved by proximal row action (Hildreth's method).
//!
//! It keeps `z = centre + γ·(c − Aᵀy)` and reads the solution as `x = clamp(z, 0, 1)`. A sweep moves
//! each row's multiplier by a share of the row's violation. Nothing here has to be accurate: any
//! multipliers give a valid bound, which `dual` evaluates exactly.

use super::cuts::Cut;
use super::dual::Dual;
use super::model::{Model, Pair};
use super::precedence::Side;
use crate::problem::simd::Simd;
use crate::problem::{Budget, Random};
use std::sync::Arc;

/// The share of its violation that a sweep adds to a row's multiplier. Past 0.55 it diverges.
const STEP: f64 = 0.45;
/// A round is this many proximal steps of this many sweeps.
const ROUND: (usize, usize) = (3, 4);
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
    z: Vec<f64>,
}

#[inline(always)]
fn clamp(value: f64, high: f64) -> f64 {
    // Unlike `f64::clamp`, this is two instructions.
    let low = if value > 0.0 { value } else { 0.0 };
    if low < high { low } else { high }
}

impl Relaxation {
    /// No rows, centred on the order 1..n.
    pub fn new(model: &Model) -> Self {
        let pairs = model.gains.len();
        Self {
            rows: Rows::none(),
            point: vec![1.0; pairs],
            sides: vec![Side::Free; pairs],
            z: vec![0.0; pairs],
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

    /// Runs one round of sweeps, or less if the budget runs out.
    pub fn iterate(&mut self, random: &mut Random, budget: &Budget) {
        let large = self.rows.triangles.len() > 1 << 16;
        random.shuffle(&mut self.rows.triangles);
        for _ in 0..ROUND.0 {
            for _ in 0..ROUND.1 {
                if large && budget.spent() {
                    return;
                }
                self.sweep(budget.simd);
            }
            for (z, centre) in self.z.iter_mut().zip(&mut self.point) {
                let x = clamp(*z, 1.0);
                *z += x - *centre;
                *centre = x;
            }
        }
    }

    fn sweep(&mut self, simd: Simd) {
        let (z, rows) = (&mut self.z[..], &mut self.rows);
        simd.run(
            #[inline(always)]
            || {
                for row in &mut rows.triangles {
                    let [a, b, c] = row.pairs.map(|pair| pair as usize);
                    let (za, zb, zc) = (z[a], z[b], z[c]);
                    let activity = clamp(za, 1.0) + clamp(zb, 1.0) - clamp(zc, 1.0);
                    // Projects on the upper side above `STEP`, on the lower side below zero.
                    let trial = row.multiplier + STEP * activity;
                    let multiplier = trial - clamp(trial, STEP);
                    let change = multiplier - row.multiplier;
                    row.multiplier = multiplier;
                    (z[a], z[b], z[c]) = (za - change, zb - change, zc + change);
                }
                for ActiveCut { cut, multiplier } in &mut rows.cuts {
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
            },
        );
    }
}
