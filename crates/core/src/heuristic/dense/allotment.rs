//! How large the population is and what its children get besides a descent. All follows from the weights' tails, the
//! number of items, and the children that the budget would allow if they needed only that descent.

use super::heavy_arcs::HeavyArcs;
use super::parameters::{
    ANNEALED_ITEMS, CHILDREN_PER_ENTRY, DUE_SWEEPS, FOUNDING_SHARE, LEAST_WORK, MANY_CHILDREN,
    MOST_FOUNDING_SHARE, MOST_FOUNDING_SWEEPS, MOST_REHEATING_SWEEPS, REHEATED, REHEATING_FACTOR,
    SIZE_FACTOR, SMALL, SWEEPS_PER_CHILD,
};
use crate::heuristic::anneal::Annealer;
use crate::problem::Matrix;
use crate::system::simd::Simd;
use std::cell::OnceCell;

pub struct Annealing<'a> {
    pub annealer: &'a Annealer,
    pub founding_sweeps: usize,
    pub reheating_sweeps: usize,
    /// The share of the generations whose children are annealed before their descent.
    pub reheated: f64,
}

/// What takes a child out of its parents' valleys.
pub enum Escape<'a> {
    None,
    Annealing(Annealing<'a>),
    Turning(&'a HeavyArcs),
}

/// What an escape needs is made when a run first has it, and serves all runs of a ladder.
pub struct Allotment<'a> {
    instance: &'a Matrix,
    simd: Simd,
    annealer: OnceCell<Annealer>,
    heavy_arcs: OnceCell<Option<HeavyArcs>>,
}

impl<'a> Allotment<'a> {
    pub fn new(instance: &'a Matrix, simd: Simd) -> Self {
        Self { instance, simd, annealer: OnceCell::new(), heavy_arcs: OnceCell::new() }
    }

    fn heavy_arcs(&self, children: f64) -> Option<&HeavyArcs> {
        let are_many = children >= CHILDREN_PER_ENTRY * self.instance.n().pow(2) as f64;
        are_many.then(|| self.heavy_arcs.get_or_init(|| HeavyArcs::of(self.instance)))?.as_ref()
    }

    fn anneals(&self, children: f64) -> bool {
        let n = self.instance.n();
        ANNEALED_ITEMS.contains(&n)
            && children * n as f64 >= LEAST_WORK
            && self.heavy_arcs(children).is_none()
    }

    pub fn population(&self, children: f64) -> usize {
        let shrink =
            if self.anneals(children) { (SMALL / self.instance.n() as f64).sqrt() } else { 1.0 };
        (SIZE_FACTOR * shrink * children.cbrt()) as usize
    }

    pub fn escape(&self, children: f64, members: usize) -> Escape<'_> {
        if !self.anneals(children) {
            return self.heavy_arcs(children).map_or(Escape::None, Escape::Turning);
        }
        let each = SWEEPS_PER_CHILD * children / members as f64;
        let founding = (FOUNDING_SHARE * each).max(DUE_SWEEPS.min(MOST_FOUNDING_SHARE * each));
        Escape::Annealing(Annealing {
            annealer: self.annealer.get_or_init(|| Annealer::new(self.instance, self.simd)),
            founding_sweeps: founding.min(MOST_FOUNDING_SWEEPS) as usize,
            reheating_sweeps: (REHEATING_FACTOR * libm::cbrt(children)).min(MOST_REHEATING_SWEEPS)
                as usize,
            reheated: REHEATED * (children / MANY_CHILDREN).min(1.0),
        })
    }
}
