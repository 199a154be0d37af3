//! How large the population is and how much is annealed. All follows from the number of items, and
//! from the children that the budget would allow if they needed only a descent.

use crate::heuristic::anneal::Annealer;
use std::ops::RangeInclusive;

/// The population over the cube root of the children.
const SIZE_FACTOR: f64 = 0.8;
/// With annealing, that factor falls as the root of the items, from this many on.
const SMALL: f64 = 60.0;
/// Fewer items need no annealing, and for more its two copies of the matrix would be too large.
const ANNEALED_ITEMS: RangeInclusive<usize> = 64..=4096;
/// A short run on few items does better with descents alone: children times items must reach this.
const LEAST_WORK: f64 = 2e6;
/// A child takes about as long as this many sweeps of annealing.
const SWEEPS_PER_CHILD: f64 = 2.0;
/// The share of the budget that anneals the founders. A short run gives more, up to the second
/// share, until each has `DUE_SWEEPS`.
const FOUNDING_SHARE: f64 = 0.1;
pub const MOST_FOUNDING_SHARE: f64 = 0.4;
const DUE_SWEEPS: f64 = 600.0;
/// More would not be better, and a budget may have no end.
const MOST_FOUNDING_SWEEPS: f64 = 20_000.0;
/// The sweeps that reheat a child, over the cube root of the children, and the most of them.
const REHEATING_FACTOR: f64 = 4.0;
const MOST_REHEATING_SWEEPS: f64 = 600.0;
/// The share of the children that are reheated, once there are `MANY_CHILDREN`.
const REHEATED: f64 = 0.2;
const MANY_CHILDREN: f64 = 50_000.0;
/// The temperature at which annealing ends, in units of the mean gain.
pub const FROZEN: f64 = 0.25;

#[derive(Clone, Copy)]
pub struct Plan {
    pub founding_sweeps: usize,
    pub reheating_sweeps: usize,
    /// The share of the children that are annealed before their descent.
    pub reheated: f64,
}

pub struct Annealing {
    pub annealer: Annealer,
    pub plan: Plan,
}

fn anneals(n: usize, children: f64) -> bool {
    ANNEALED_ITEMS.contains(&n) && children * n as f64 >= LEAST_WORK
}

pub fn population(n: usize, children: f64) -> usize {
    let shrink = if anneals(n, children) { (SMALL / n as f64).sqrt() } else { 1.0 };
    (SIZE_FACTOR * shrink * children.cbrt()) as usize
}

impl Plan {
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
