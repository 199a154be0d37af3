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
    /// By pair, times 2^shift.
    pub reduced: Vec<i128>,
    /// The bound on the score, times 2^shift.
    pub bound: i128,
}

/// The integer that stands for a multiplier of `rows`, here and in a certificate.
fn rounding(model: &Model, rows: &Rows) -> impl Fn(f64) -> i64 {
    let factor = (1_u64 << model.shift) as f64 / rows.gamma;
    move |multiplier| (multiplier * factor) as i64
}

impl Dual {
    pub fn new() -> Self {
        Self { reduced: Vec::new(), bound: i128::MAX }
    }

    pub fn evaluate(&mut self, model: &Model, rows: &Rows, sides: &[Side]) {
        let (reduced, rounded) = (&mut self.reduced, rounding(model, rows));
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

    /// The free pairs that every ordering with a score of at least `wanted` puts one way.
    pub fn fixings(&self, model: &Model, sides: &[Side], wanted: i128) -> Vec<Precedes> {
        let room = self.bound - wanted;
        let fixed =
            |pair: Pair| {
                let (cost, [i, j]) = (self.reduced[pair as usize], model.ends[pair as usize]);
                ((sides[pair as usize] == Side::Free) & (cost.abs() > room))
                    .then_some(if cost > 0 { [i, j] } else { [j, i] })
            };
        (0..sides.len() as Pair).filter_map(fixed).collect()
    }
}

/// The multipliers of `rows`, for a certificate.
pub fn write(model: &Model, rows: &Rows, lines: &mut Lines) {
    let rounded = rounding(model, rows);
    for row in &rows.triangles {
        let [[i, j], [_, k], _]: [[Item; 2]; 3] = row.pairs.map(|pair| model.ends[pair as usize]);
        // The upper side of the row forbids the cycle i → j → k, the lower side its reverse.
        match rounded(row.multiplier) {
            0 => {}
            upper @ 1.. => lines.cycle(upper.unsigned_abs(), [i, j, k]),
            lower => lines.cycle(lower.unsigned_abs(), [k, j, i]),
        }
    }
    for row in &rows.cuts {
        if let multiplier @ 1.. = rounded(row.multiplier) {
            lines.cut(multiplier.unsigned_abs(), &row.cut.cycles, &row.cut.arcs);
        }
    }
}
