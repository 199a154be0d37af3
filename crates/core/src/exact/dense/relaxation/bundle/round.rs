//! One round of proximal row action on all lanes of a bundle. `proximal` explains the method.

use super::lanes::{LANES, Lanes, ONE, ZERO};
use super::{ABSENT, Bundle, PINNED};
use crate::exact::dense::model::{Model, Pair};
use crate::exact::dense::parameters::{
    FRACTIONAL, LANE_CUT_STEP, LANE_LEAST_VIOLATION, LANE_STEP, LANE_STEPS, LANE_SWEEPS,
    SEPARATION_PERIOD,
};
use crate::system::simd::Simd;

/// Every 16-bit index is within `z`, so a sweep checks none.
const INDICES: usize = 1 << 16;

/// What a round shows of each lane.
pub struct Figures {
    /// On the score, and not exact.
    pub bounds: [f32; LANES],
    /// The number of fractional pairs.
    pub fractional: [f32; LANES],
    /// The coefficients that the round read.
    pub effort: usize,
}

/// Two terms of a cut, so that two sums run side by side.
#[derive(Clone, Copy)]
struct Terms {
    factors: [f32; 2],
    pairs: [u16; 2],
}

/// A cut as a sweep reads it.
struct Flat {
    multipliers: Lanes,
    limit: f32,
    step: f32,
    /// How many `Terms` are its own.
    count: usize,
}

pub struct Scratch {
    z: Vec<Lanes>,
    cuts: Vec<Flat>,
    terms: Vec<Terms>,
    turn: usize,
}

impl Scratch {
    pub fn new() -> Self {
        Self { z: vec![ZERO; INDICES], cuts: Vec::new(), terms: Vec::new(), turn: 0 }
    }
}

impl Bundle {
    /// γ is `boost` over the mean weight, where a weight counts for no more than its lane's `reach`.
    pub fn round(&mut self, model: &Model, boost: f32, reach: [f32; LANES], simd: Simd) -> Figures {
        // Loops of equal length in a row are predicted well.
        self.cuts.sort_by_key(|row| row.cut.terms.len().div_ceil(2));
        simd.run(
            #[inline(always)]
            || {
                if self.scratch.turn.is_multiple_of(SEPARATION_PERIOD) {
                    self.separate(model);
                }
                self.scratch.turn += 1;
                self.recentre(model, boost, Lanes(reach));
                self.deepen_pins();
                for _ in 0..LANE_STEPS {
                    for _ in 0..LANE_SWEEPS {
                        self.sweep_rows();
                        self.sweep_cuts();
                    }
                    for (z, centre) in self.scratch.z.iter_mut().zip(&mut self.point) {
                        let x = z.clamp(ONE);
                        *z += x - std::mem::replace(centre, x);
                    }
                }
                let figures = self.figures();
                self.drop_idle_rows();
                figures
            },
        )
    }

    /// Adds every 3-cycle row that some lane violates.
    #[inline(always)]
    fn separate(&mut self, model: &Model) {
        let half = Lanes::all(0.5);
        let limit = Lanes::all(0.5 + LANE_LEAST_VIOLATION);
        let mut violated = [0_u8; super::MOST_ITEMS];
        for (ij, &[_, j]) in model.ends.iter().enumerate() {
            let first = usize::from(j) + 1;
            if first == model.n {
                continue;
            }
            // The pairs `ik` and `jk` of successive `k` are adjacent.
            let ik = ij + 1;
            let jk = model.pair(j.into(), first) as usize;
            let len = model.n - first;
            let direct = self.point[ij] - half;
            let mut count = 0_u8;
            let others = self.point[jk..][..len].iter().zip(&self.point[ik..][..len]);
            for (offset, (&onward, &across)) in others.enumerate() {
                violated[usize::from(count)] = offset as u8;
                count += u8::from((direct + onward - across).abs().exceeds(limit));
            }
            for offset in violated[..count.into()].iter().map(|&offset| usize::from(offset)) {
                self.row(
                    [ij, jk + offset, ik + offset].map(|pair| pair as Pair),
                    ij * model.n + first + offset,
                );
            }
        }
    }

    /// Chooses γ, lays the cuts out flat, and computes `z` afresh.
    #[inline(always)]
    fn recentre(&mut self, model: &Model, boost: f32, reach: Lanes) {
        let mut sum = ZERO;
        let mut count = ZERO;
        for (gain, pin) in model.gains.iter().zip(&self.pins) {
            let size = Lanes::all(gain.abs() as f32).min(reach).when(ONE - pin.abs());
            sum += size;
            count += size.min(ONE);
        }
        let gamma = Lanes::all(boost) * count.max(ONE) / sum.max(ONE);
        let factor = gamma / std::mem::replace(&mut self.gamma, gamma);
        let Scratch { z, cuts, terms, .. } = &mut self.scratch;
        let z = &mut z[..INDICES];
        for (pair, &gain) in model.gains.iter().enumerate() {
            z[pair] = self.point[pair] + gamma * Lanes::all(gain as f32) + self.pins[pair];
        }
        for (row, multipliers) in self.rows.iter().zip(&mut self.multipliers) {
            let [ij, jk, ik] = row.pairs.map(usize::from);
            let rescaled = *multipliers * factor;
            (z[ij], z[jk], z[ik]) = (z[ij] - rescaled, z[jk] - rescaled, z[ik] + rescaled);
            *multipliers = rescaled;
        }
        cuts.clear();
        terms.clear();
        for row in &self.cuts {
            let cut = &*row.cut;
            let multipliers = row.multipliers * factor;
            for term in &cut.terms {
                z[usize::from(term.pair as u16)] -= Lanes::all(term.factor as f32) * multipliers;
            }
            let (twos, odd) = cut.terms.as_chunks::<2>();
            terms.extend(twos.iter().map(|two| Terms {
                factors: two.map(|term| term.factor as f32),
                pairs: two.map(|term| term.pair as u16),
            }));
            terms.extend(odd.iter().map(|term| Terms {
                factors: [term.factor as f32, 0.0],
                pairs: [term.pair as u16, u16::MAX],
            }));
            cuts.push(Flat {
                multipliers,
                limit: cut.limit as f32,
                step: LANE_CUT_STEP * cut.step as f32,
                count: twos.len() + odd.len(),
            });
        }
    }

    /// Keeps each fixed pair on its side. Where the gap is small, γ is large, and a heavy weight would outweigh the pin.
    #[inline(always)]
    fn deepen_pins(&mut self) {
        let margin = Lanes::all(PINNED / 2.0);
        for (z, pin) in self.scratch.z.iter_mut().zip(&mut self.pins) {
            let side = pin.min(ONE).max(ZERO - ONE);
            let push = side * (margin - side * *z).max(ZERO);
            *z += push;
            *pin += push;
        }
    }

    #[inline(always)]
    fn sweep_rows(&mut self) {
        let z = &mut self.scratch.z[..INDICES];
        let step = Lanes::all(LANE_STEP);
        for (row, multipliers) in self.rows.iter().zip(&mut self.multipliers) {
            let [ij, jk, ik] = row.pairs.map(usize::from);
            let a = z[ij];
            let b = z[jk];
            let c = z[ik];
            let trial = *multipliers + step * (a.clamp(ONE) + b.clamp(ONE) - c.clamp(ONE));
            let projected = trial - trial.clamp(step);
            let change = projected - std::mem::replace(multipliers, projected);
            (z[ij], z[jk], z[ik]) = (a - change, b - change, c + change);
        }
    }

    #[inline(always)]
    fn sweep_cuts(&mut self) {
        let Scratch { z, cuts, terms, .. } = &mut self.scratch;
        let z = &mut z[..INDICES];
        let mut rest = &terms[..];
        for cut in cuts {
            let own;
            (own, rest) = rest.split_at(cut.count);
            let mut first = Lanes::all(-cut.limit);
            let mut second = ZERO;
            for Terms { factors, pairs } in own {
                first += Lanes::all(factors[0]) * z[usize::from(pairs[0])].clamp(ONE);
                second += Lanes::all(factors[1]) * z[usize::from(pairs[1])].clamp(ONE);
            }
            let change = (Lanes::all(cut.step) * (first + second)).max(ZERO - cut.multipliers);
            cut.multipliers += change;
            for Terms { factors, pairs } in own {
                z[usize::from(pairs[0])] -= Lanes::all(factors[0]) * change;
                z[usize::from(pairs[1])] -= Lanes::all(factors[1]) * change;
            }
        }
    }

    #[inline(always)]
    fn figures(&self) -> Figures {
        let mut bound = ZERO;
        let mut fractional = ZERO;
        for multipliers in &self.multipliers {
            bound += multipliers.max(ZERO);
        }
        for cut in &self.scratch.cuts {
            bound += cut.multipliers * Lanes::all(cut.limit);
        }
        for ((&z, &x), &pin) in self.scratch.z.iter().zip(&self.point).zip(&self.pins) {
            let reduced = z - pin - x;
            bound += reduced.when(reduced + pin);
            fractional += ONE.when(Lanes::all(FRACTIONAL) - (x - Lanes::all(0.5)).abs());
        }
        let effort =
            LANE_STEPS * LANE_SWEEPS * (3 * self.rows.len() + 2 * self.scratch.terms.len());
        Figures { bounds: (bound / self.gamma).0, fractional: fractional.0, effort }
    }

    /// Drops the rows that no lane uses.
    #[inline(always)]
    fn drop_idle_rows(&mut self) {
        let mut kept = 0;
        for at in 0..self.rows.len() {
            let row = self.rows[at];
            let multipliers = self.multipliers[at];
            let used = multipliers.abs().exceeds(ZERO);
            self.slots[row.triple as usize] = if used { kept as u32 } else { ABSENT };
            (self.rows[kept], self.multipliers[kept]) = (row, multipliers);
            kept += usize::from(used);
        }
        self.rows.truncate(kept);
        self.multipliers.truncate(kept);
        let mut swept = self.scratch.cuts.iter();
        self.cuts.retain_mut(|row| {
            row.multipliers = swept.next().map_or(ZERO, |cut| cut.multipliers);
            row.multipliers.exceeds(ZERO)
        });
    }
}
