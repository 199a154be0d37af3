//! How large the population is and how much is annealed. All follows from the number of items, and
//! from the children that the budget would allow if they needed only a descent.

use super::parameters::{
    ANNEALED_ITEMS, DUE_SWEEPS, FOUNDING_SHARE, LEAST_WORK, MANY_CHILDREN, MOST_FOUNDING_SHARE,
    MOST_FOUNDING_SWEEPS, MOST_REHEATING_SWEEPS, REHEATED, REHEATING_FACTOR, SIZE_FACTOR, SMALL,
    SWEEPS_PER_CHILD,
};
use crate::heuristic::anneal::Annealer;

#[derive(Clone, Copy)]
pub struct Allotment {
    pub founding_sweeps: usize,
    pub reheating_sweeps: usize,
    /// The share of the children that are annealed before their descent.
    pub reheated: f64,
}

pub struct Annealing<'a> {
    pub annealer: &'a Annealer,
    pub plan: Allotment,
}

fn anneals(n: usize, children: f64) -> bool {
    ANNEALED_ITEMS.contains(&n) && children * n as f64 >= LEAST_WORK
}

pub fn population(n: usize, children: f64) -> usize {
    let shrink = if anneals(n, children) { (SMALL / n as f64).sqrt() } else { 1.0 };
    (SIZE_FACTOR * shrink * children.cbrt()) as usize
}

impl Allotment {
    pub fn new(n: usize, children: f64, members: usize) -> Option<Self> {
        let each = SWEEPS_PER_CHILD * children / members as f64;
        let founding = (FOUNDING_SHARE * each).max(DUE_SWEEPS.min(MOST_FOUNDING_SHARE * each));
        anneals(n, children).then(|| Self {
            founding_sweeps: founding.min(MOST_FOUNDING_SWEEPS) as usize,
            reheating_sweeps: (REHEATING_FACTOR * libm::cbrt(children)).min(MOST_REHEATING_SWEEPS)
                as usize,
            reheated: REHEATED * (children / MANY_CHILDREN).min(1.0),
        })
    }
}
