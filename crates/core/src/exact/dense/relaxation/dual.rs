//! The exact bound that a set of multipliers gives. Every pruning, fixing and reported bound comes
//! from here.
//!
//! For multipliers `y` and reduced costs `r = c − Aᵀy`, no ordering of a node scores more than the
//! multipliers times their rows' limits, plus each reduced cost at its better value of `x`. The
//! multipliers are rounded to 64-bit integers first, and 128 bits hold any sum of them.

use super::rows::Rows;
use crate::exact::certificate::Lines;
use crate::exact::dense::model::{Model, Pair};
use crate::exact::dense::precedence::{Precedes, Side};
use crate::problem::Item;

pub struct Dual {
    /// The reduced cost of each pair, times 2^shift.
    pub reduced: Vec<i128>,
    /// The bound on the score, times 2^shift.
    pub bound: i128,
    /// The low bits that are zero in every multiplier behind that bound.
    coarseness: u32,
}

/// The integer that stands for a multiplier of `rows`, here and in a certificate.
fn rounding(model: &Model, rows: &Rows, coarseness: u32) -> impl Fn(f64) -> i64 + use<> {
    let factor = (1_u64 << model.shift) as f64 / rows.gamma;
    let unit = 1_i64 << coarseness;
    move |multiplier| ((multiplier * factor) as i64).saturating_add(unit / 2) & -unit
}

impl Dual {
    pub fn new() -> Self {
        Self { reduced: Vec::new(), bound: i128::MAX, coarseness: 0 }
    }

    pub fn evaluate(&mut self, model: &Model, rows: &Rows, sides: &[Side]) {
        self.coarseness = 0;
        self.sum(model, rows, sides, rounding(model, rows, 0));
    }

    /// After `evaluate`, rounds the multipliers as far as raises the bound by at most `loss`. They are then short to write.
    pub fn coarsen(&mut self, model: &Model, rows: &Rows, sides: &[Side], loss: i128) {
        let fine = self.bound;
        // Rounding disturbs the reduced cost of each free pair by about one unit, and a share of them pay for it.
        let free = sides.iter().filter(|&&side| side == Side::Free).count() as i128;
        self.coarseness = (4 * loss / (free + 1)).max(1).ilog2().min(i64::BITS - 2);
        loop {
            self.sum(model, rows, sides, rounding(model, rows, self.coarseness));
            if self.bound - fine <= loss || self.coarseness == 0 {
                return;
            }
            self.coarseness =
                self.coarseness.saturating_sub(((self.bound - fine) / loss.max(1)).ilog2() + 1);
        }
    }

    fn sum(&mut self, model: &Model, rows: &Rows, sides: &[Side], rounded: impl Fn(f64) -> i64) {
        let reduced = &mut self.reduced;
        reduced.clear();
        let scale = i128::from(1_u32 << model.shift);
        reduced.extend(model.gains.iter().map(|&gain| i128::from(gain) * scale));
        let mut bound = 0;
        for row in &rows.triangles {
            let multiplier = rounded(row.multiplier);
            let [ij, jk, ik] = row.pairs;
            bound += i128::from(multiplier.max(0));
            reduced[ij as usize] -= i128::from(multiplier);
            reduced[jk as usize] -= i128::from(multiplier);
            reduced[ik as usize] += i128::from(multiplier);
        }
        for row in &rows.cuts {
            let multiplier = i128::from(rounded(row.multiplier).max(0));
            bound += multiplier * i128::from(row.cut.limit);
            for term in &row.cut.terms {
                reduced[term.pair as usize] -= multiplier * i128::from(term.factor);
            }
        }
        for (&cost, &side) in reduced.iter().zip(sides) {
            let taken = (side == Side::Forward) | ((side == Side::Free) & (cost > 0));
            bound += cost & -i128::from(taken);
        }
        self.bound = bound;
    }

    /// The free pairs that every ordering with a score of at least `cutoff` puts one way.
    pub fn fixings(&self, model: &Model, sides: &[Side], cutoff: i128) -> Vec<Precedes> {
        let room = self.bound - cutoff;
        debug_assert!(room >= 0, "a node below the cutoff is closed, not fixed");
        let fixed =
            |pair: Pair| {
                let cost = self.reduced[pair as usize];
                let [i, j] = model.ends[pair as usize];
                ((sides[pair as usize] == Side::Free) & (cost.abs() > room))
                    .then_some(if cost > 0 { [i, j] } else { [j, i] })
            };
        (0..sides.len() as Pair).filter_map(fixed).collect()
    }
    /// The multipliers of `rows` as they were last evaluated, for a certificate.
    pub fn write(&self, model: &Model, rows: &Rows, lines: &mut Lines) {
        let rounded = rounding(model, rows, self.coarseness);
        for row in &rows.triangles {
            let [[i, j], [_, k], _]: [[Item; 2]; 3] =
                row.pairs.map(|pair| model.ends[pair as usize]);
            // The upper side of the row forbids the cycle i → j → k, the lower side its reverse.
            match rounded(row.multiplier) {
                0 => {}
                upper @ 1.. => lines.triangle(upper.unsigned_abs(), [i, j, k]),
                lower => lines.triangle(lower.unsigned_abs(), [k, j, i]),
            }
        }
        for row in &rows.cuts {
            if let multiplier @ 1.. = rounded(row.multiplier) {
                lines.cut(multiplier.unsigned_abs(), &row.cut.cycles, &row.cut.arcs);
            }
        }
    }
}
