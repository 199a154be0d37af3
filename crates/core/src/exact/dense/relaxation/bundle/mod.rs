//! The relaxations of eight nodes, swept together.
//!
//! One relaxation cannot use vectors well, since its rows pick their pairs at random. But nodes that
//! are close in the tree need mostly the same rows. So each pair and each multiplier here is a vector
//! with a lane for each node, and all nodes sweep the rows that any of them needs. A cut found for
//! one thus serves the others too. Single precision is enough: a lane's bound only says when an
//! exact evaluation is worth its cost.

mod lanes;
mod round;
#[cfg(test)]
mod tests;

pub use lanes::LANES;

use super::Relaxation;
use super::cut::Cut;
use super::rows::{ActiveCut, Triangle};
use crate::exact::dense::model::{Model, Pair};
use foldhash::HashMap;
use lanes::{Lanes, ONE, ZERO};
use std::sync::Arc;

/// `z` of a fixed pair is moved at least this far out, which leaves its reduced cost readable.
const PINNED: f32 = 1024.0;
/// The vectors of more items fall out of the cache. Their pairs are numbered in 16 bits.
const MOST_ITEMS: usize = 256;
/// With larger gains, single precision would not tell a node's bound to a unit.
const LARGEST_GAIN: u64 = 1 << 20;
const ABSENT: u32 = u32::MAX;

/// A 3-cycle row.
#[derive(Clone, Copy)]
struct Row {
    /// `ij`, `jk` and `ik`.
    pairs: [u16; 3],
    /// Its index in `slots`.
    triple: u32,
}

struct CutRow {
    multipliers: Lanes,
    cut: Arc<Cut>,
}

pub struct Bundle {
    rows: Vec<Row>,
    /// The multipliers of `rows`, times γ.
    multipliers: Vec<Lanes>,
    cuts: Vec<CutRow>,
    /// For the pair `ij` and the item `k`, the row's index in `rows`.
    slots: Vec<u32>,
    /// For each pair, the proximal centre, and what holds it if it is fixed.
    point: Vec<Lanes>,
    pins: Vec<Lanes>,
    gamma: Lanes,
    scratch: round::Scratch,
}

impl Bundle {
    pub fn suits(model: &Model) -> bool {
        model.n <= MOST_ITEMS && model.gains.iter().all(|gain| gain.unsigned_abs() <= LARGEST_GAIN)
    }

    /// Every lane is idle.
    pub fn new(model: &Model) -> Self {
        let pairs = model.gains.len();
        Self {
            rows: Vec::new(),
            multipliers: Vec::new(),
            cuts: Vec::new(),
            slots: vec![ABSENT; pairs * model.n],
            point: vec![ONE; pairs],
            pins: vec![Lanes::all(PINNED); pairs],
            gamma: ONE,
            scratch: round::Scratch::new(),
        }
    }

    /// The coefficients that one sweep reads.
    pub fn entries(&self) -> usize {
        3 * self.rows.len() + self.cuts.iter().map(|row| row.cut.terms.len()).sum::<usize>()
    }

    fn zero(&mut self, lane: usize) {
        self.multipliers.iter_mut().for_each(|multipliers| multipliers.0[lane] = 0.0);
        self.cuts.iter_mut().for_each(|row| row.multipliers.0[lane] = 0.0);
    }

    /// Fixes the lane at the order 1..n, where it needs no rows.
    pub fn idle(&mut self, lane: usize) {
        self.zero(lane);
        for (x, pin) in self.point.iter_mut().zip(&mut self.pins) {
            (x.0[lane], pin.0[lane]) = (1.0, PINNED);
        }
    }

    /// The index of a row, which is added if need be.
    #[inline(always)]
    fn row(&mut self, pairs: [Pair; 3], triple: usize) -> usize {
        if self.slots[triple] == ABSENT {
            self.slots[triple] = self.rows.len() as u32;
            self.rows.push(Row { pairs: pairs.map(|pair| pair as u16), triple: triple as u32 });
            self.multipliers.push(ZERO);
        }
        self.slots[triple] as usize
    }

    /// Puts a node's relaxation into a lane.
    pub fn import(&mut self, model: &Model, lane: usize, relaxation: &Relaxation) {
        let Relaxation { rows, point, sides, .. } = relaxation;
        self.zero(lane);
        self.gamma.0[lane] = rows.gamma as f32;
        for (pair, (&x, &side)) in point.iter().zip(sides).enumerate() {
            self.point[pair].0[lane] = x as f32;
            self.pins[pair].0[lane] = [0.0, PINNED, -PINNED][side as usize];
        }
        for &Triangle { pairs, multiplier } in &rows.triangles {
            let [_, k] = model.ends[pairs[1] as usize];
            let at = self.row(pairs, pairs[0] as usize * model.n + usize::from(k));
            self.multipliers[at].0[lane] += multiplier as f32;
        }
        let known: HashMap<*const Cut, usize> =
            self.cuts.iter().map(|row| Arc::as_ptr(&row.cut)).zip(0..).collect();
        for row in &rows.cuts {
            let at = known.get(&Arc::as_ptr(&row.cut)).copied().unwrap_or_else(|| {
                self.cuts.push(CutRow { multipliers: ZERO, cut: row.cut.clone() });
                self.cuts.len() - 1
            });
            self.cuts[at].multipliers.0[lane] += row.multiplier as f32;
        }
    }

    /// Gives `relaxation` a lane's solution and the rows that it uses.
    pub fn export(&self, lane: usize, relaxation: &mut Relaxation) {
        let rows = &mut relaxation.rows;
        let mut kept = 0;
        rows.gamma = self.gamma.0[lane].into();
        rows.triangles.resize(self.rows.len(), Triangle { pairs: [0; 3], multiplier: 0.0 });
        for (row, multipliers) in self.rows.iter().zip(&self.multipliers) {
            let multiplier = multipliers.0[lane].into();
            rows.triangles[kept] = Triangle { pairs: row.pairs.map(Pair::from), multiplier };
            kept += usize::from(multiplier != 0.0);
        }
        rows.triangles.truncate(kept);
        let used = self.cuts.iter().filter(|row| row.multipliers.0[lane] > 0.0);
        rows.cuts.clear();
        rows.cuts.extend(used.map(|row| ActiveCut {
            cut: row.cut.clone(),
            multiplier: row.multipliers.0[lane].into(),
        }));
        self.solution(lane, &mut relaxation.point);
    }

    pub fn solution(&self, lane: usize, point: &mut [f64]) {
        point.iter_mut().zip(&self.point).for_each(|(x, lanes)| *x = lanes.0[lane].into());
    }

    pub fn add(&mut self, cuts: Vec<Cut>) {
        self.cuts
            .extend(cuts.into_iter().map(|cut| CutRow { multipliers: ZERO, cut: Arc::new(cut) }));
    }
}
