//! The active rows with their multipliers, and how a sweep moves one.

use super::cut::Cut;
use crate::exact::dense::model::Pair;
use std::sync::Arc;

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
    pub fn rescale(&mut self, gamma: f64) {
        let factor = gamma / self.gamma;
        self.triangles.iter_mut().for_each(|row| row.multiplier *= factor);
        self.cuts.iter_mut().for_each(|row| row.multiplier *= factor);
        self.gamma = gamma;
    }
}

#[inline(always)]
pub fn clamp(value: f64, high: f64) -> f64 {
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
pub fn sweep_cuts(cuts: &mut [ActiveCut], z: &mut [f64]) {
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
