//! The covering relaxation, by the same proximal row action as the dense one: it keeps
//! `z = centre + γ·(load − cost)` for each arc, and reads the solution as `x = clamp(z, 0, 1)`.

use super::cycles::Cycles;
use super::model::{Model, State};
use crate::problem::{Budget, Random};

/// A sweep moves a row's multiplier by this, over its length, times its violation.
const STEP: f64 = 1.3;
/// γ times the mean cost.
const BOOST: f64 = 0.5;
/// The sweeps of one proximal step.
pub const SWEEPS: usize = 4;
/// `z` of a decided arc: so far out that no multiplier brings it back.
const PINNED: f64 = 1e200;
/// With more entries than this, the clock is read after each sweep.
const LARGE: usize = 1 << 16;

#[derive(Clone)]
pub struct Relaxation {
    pub cycles: Cycles,
    /// The proximal centre. Between calls of `iterate` it is the solution `x`.
    pub point: Vec<f64>,
    pub states: Vec<State>,
}

#[inline(always)]
fn clamp(z: f64) -> f64 {
    let low = if z > 0.0 { z } else { 0.0 };
    if low < 1.0 { low } else { 1.0 }
}

impl Relaxation {
    pub fn new(arcs: usize) -> Self {
        Self { cycles: Cycles::default(), point: vec![0.0; arcs], states: vec![State::Free; arcs] }
    }

    pub fn bytes(&self) -> usize {
        self.cycles.bytes() + size_of_val(&*self.point) + size_of_val(&*self.states)
    }

    pub fn decide(&mut self, arc: usize, state: State) {
        (self.states[arc], self.point[arc]) =
            (state, f64::from(u8::from(state == State::Backward)));
    }

    /// Drops the rows without a multiplier, and those that a decision satisfies.
    pub fn drop_idle_rows(&mut self, random: &mut Random) {
        let states = &self.states;
        self.cycles.renew(
            |cycle, multiplier| {
                multiplier > 0.0 && cycle.iter().all(|&arc| states[arc as usize] != State::Backward)
            },
            random,
        );
    }

    /// A cost counts for no more than the `gap`, so that γ suits the weights still in play.
    fn gamma(&self, model: &Model, gap: f64) -> f64 {
        let cap = gap.max((1_u64 << model.shift) as f64);
        let free = model.costs.iter().zip(&self.states).filter(|(_, state)| **state == State::Free);
        let (count, sum) = free.fold((0.0, 0.0), |(count, sum), (&cost, _)| {
            (count + 1.0, sum + (cost as f64).min(cap))
        });
        if count > 0.0 { BOOST * count / sum } else { 1.0 }
    }

    /// Makes `steps` proximal steps, or fewer if the budget runs out.
    pub fn iterate(&mut self, model: &Model, gap: f64, steps: usize, budget: &Budget) {
        let gamma = self.gamma(model, gap);
        let start = |((x, &cost), &state): ((&f64, &i64), &State)| {
            x - gamma * cost as f64 + [0.0, -PINNED, PINNED][state as usize]
        };
        let mut z: Vec<f64> =
            self.point.iter().zip(&model.costs).zip(&self.states).map(start).collect();
        let Cycles { rows, arcs } = &mut self.cycles;
        for row in rows.iter_mut() {
            row.multiplier *= gamma;
            row.of(arcs).iter().for_each(|&arc| z[arc as usize] += row.multiplier);
        }
        for sweep in (1..=steps * SWEEPS).take_while(|_| arcs.len() < LARGE || !budget.spent()) {
            for row in rows.iter_mut() {
                let cycle = row.of(arcs);
                let covered: f64 = cycle.iter().map(|&arc| clamp(z[arc as usize])).sum();
                let change = (STEP / cycle.len() as f64 * (1.0 - covered)).max(-row.multiplier);
                if change != 0.0 {
                    row.multiplier += change;
                    cycle.iter().for_each(|&arc| z[arc as usize] += change);
                }
            }
            for (z, centre) in z.iter_mut().zip(&mut self.point).take(if sweep % SWEEPS == 0 {
                usize::MAX
            } else {
                0
            }) {
                let x = clamp(*z);
                *z += x - *centre;
                *centre = x;
            }
        }
        rows.iter_mut().for_each(|row| row.multiplier /= gamma);
    }
}
