//! The covering relaxation, by the same proximal row action as the dense one: it keeps
//! `z = centre + γ·(load − cost)` for each arc, and reads the solution as `x = clamp(z, 0, 1)`.

use super::cycles::Cycles;
use super::model::{ArcId, Model, State};
use super::parameters::{
    BOOST_RISE, FIRST_BOOST, LARGE, MOST_BOOST, RETAINED, STEP, SWEEPS, TIGHT,
};
use crate::problem::{Budget, Random};

/// `z` of a decided arc: so far out that no multiplier brings it back.
const PINNED: f64 = 1e200;

#[derive(Clone)]
pub struct Relaxation {
    pub cycles: Cycles,
    /// The proximal centre. Between calls of `iterate` it is the solution `x`.
    pub point: Vec<f64>,
    pub states: Vec<State>,
    boost: f64,
}

#[inline(always)]
fn clamp(z: f64) -> f64 {
    let low = if z > 0.0 { z } else { 0.0 };
    if low < 1.0 { low } else { 1.0 }
}

impl Relaxation {
    pub fn new(arcs: usize) -> Self {
        Self {
            cycles: Cycles::default(),
            point: vec![0.0; arcs],
            states: vec![State::Free; arcs],
            boost: FIRST_BOOST,
        }
    }

    pub fn bytes(&self) -> usize {
        self.cycles.bytes() + size_of_val(&*self.point) + size_of_val(&*self.states)
    }

    pub fn decide(&mut self, arc: usize, state: State) {
        (self.states[arc], self.point[arc]) =
            (state, f64::from(u8::from(state == State::Backward)));
    }

    /// Drops the rows that a decision satisfies, and most of those without a multiplier. If all of
    /// those went, the solution of a degenerate problem could wander for ever among the few rows
    /// that it is shown at a time.
    pub fn drop_idle_rows(&mut self, random: &mut Random) {
        let Self { cycles, point, states, .. } = self;
        let keeps = |cycle: &[ArcId], multiplier: f64, random: &mut Random| {
            let tight = || cycle.iter().map(|&arc| point[arc as usize]).sum::<f64>() < 1.0 + TIGHT;
            (multiplier > 0.0 || (tight() && random.chance(RETAINED)))
                && cycle.iter().all(|&arc| states[arc as usize] != State::Backward)
        };
        cycles.renew(keeps, random);
    }

    /// A cost counts for no more than the `gap`, so that γ suits the weights still in play.
    fn gamma(&self, model: &Model, gap: f64) -> f64 {
        let cap = gap.max((1_u64 << model.shift) as f64);
        let free = model.costs.iter().zip(&self.states).filter(|(_, state)| **state == State::Free);
        let (count, sum) = free.fold((0.0, 0.0), |(count, sum), (&cost, _)| {
            (count + 1.0, sum + (cost as f64).min(cap))
        });
        if count > 0.0 { self.boost * count / sum } else { 1.0 }
    }

    /// Makes `steps` proximal steps, or fewer if the budget runs out.
    pub fn iterate(&mut self, model: &Model, gap: f64, steps: usize, budget: &Budget) {
        let gamma = self.gamma(model, gap);
        self.boost = (self.boost + BOOST_RISE).min(MOST_BOOST);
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
