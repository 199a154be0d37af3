//! The linear relaxation, solved by proximal row action (Hildreth's method).
//!
//! It keeps `z = centre + γ·(c − Aᵀy)` and reads the solution as `x = clamp(z, 0, 1)`. A sweep moves
//! each row's multiplier by a share of the row's violation. Nothing here has to be accurate: any
//! multipliers give a valid bound, which `dual` evaluates exactly.

use super::batches::Batches;
use super::cut::Cut;
use super::dual::Dual;
use super::rows::{Rows, clamp, sweep_cuts, sweep_rows};
use crate::exact::dense::model::{Model, Pair};
use crate::exact::dense::parameters::{LARGE, LONG_STEP, STEP, SWEEPS, UNRESPONSIVE};
use crate::exact::dense::precedence::Side;
use crate::problem::{Budget, Random};

/// `z` of a fixed pair: so far out that no multiplier brings it back.
const PINNED: f64 = 1e200;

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
    /// The unclamped solution for each pair, with one spare entry at the end.
    z: Vec<f64>,
    batches: Batches,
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
        let triangles = &mut self.rows.triangles;
        let mut kept = 0;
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
        let mut sum = 0_i64;
        let mut count = 0_u32;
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
            let responds = |pair: Pair| (z[pair as usize] - 0.5).abs() < 0.5 + UNRESPONSIVE;
            batches.deal(&rows.triangles, point.len() as Pair, |[a, b, c]| {
                [LONG_STEP, STEP][usize::from(responds(a) & responds(b) & responds(c))]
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
