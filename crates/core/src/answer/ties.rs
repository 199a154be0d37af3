//! The choice among equally good orderings, and what each question on ties may spend.

use super::constrained::{Constrained, SPELT_OUT_ITEMS};
use super::solution::Solution;
use super::solution::{Optima, Ranges};
use super::target::Target;
use crate::exact::optima::{OptimalFace, PlaceRanges};
use crate::problem::{Budget, Instance, Ordering, Vertex, places};
use crate::system::available_memory;
use std::sync::OnceLock;

/// What an arc costs in an [`OptimalFace`] and a search on it.
const BYTES_PER_ARC: u64 = 300;
const SECONDS_PER_ARC: f64 = 1.5e-7;
/// A list of up to this many arcs fits any memory and any time limit.
const FEW_ARCS: usize = 100_000;
/// How far a step that cannot be cut short may pass the time limit.
pub const GRACE_SECONDS: f64 = 1.0;
/// What an item of a listed optimum costs until it is printed.
const BYTES_PER_LISTED_ITEM: u64 = 64;
const LISTED_ITEMS_PER_SECOND: f64 = 2e6;

/// Seconds that are measured by what the search took.
#[derive(Clone, Copy)]
struct Allowance {
    share_of_search: f64,
    plus: f64,
}

/// How hard to look for the nearest ordering and for a second optimum.
#[derive(Clone, Copy)]
pub struct Effort {
    /// `None` is all the time that is left.
    allowance: Option<Allowance>,
    uniqueness: Allowance,
    /// The nearest optimum is proved for up to so many items.
    exact_items: usize,
}

impl Effort {
    /// Nobody asked, and the order of the file may mean nothing.
    pub fn unasked(items: usize) -> Self {
        if items <= Self::FEW_ITEMS.exact_items { Self::FEW_ITEMS } else { Self::QUICK }
    }

    const QUICK: Self = Self {
        allowance: Some(Allowance { share_of_search: 0.1, plus: 0.00005 }),
        uniqueness: Allowance { share_of_search: 0.25, plus: 0.001 },
        exact_items: 0,
    };
    /// These are settled in a fraction of their allowance, so a busy machine gives the same answer.
    const FEW_ITEMS: Self = Self {
        allowance: Some(Allowance { share_of_search: 0.25, plus: 0.02 }),
        uniqueness: UNIQUENESS,
        exact_items: 20,
    };
    /// Nobody asked, but a ranking is read place by place.
    pub const RANKING: Self = Self {
        allowance: Some(Allowance { share_of_search: 1.0, plus: 0.25 }),
        uniqueness: UNIQUENESS,
        exact_items: 100,
    };
    pub const ASKED: Self = Self { allowance: None, uniqueness: UNIQUENESS, exact_items: 1500 };
}

const UNIQUENESS: Allowance = Allowance { share_of_search: 0.5, plus: 0.1 };
/// Unasked, ties are looked into only where that is soon set up: beyond a share of the search's time, in so many seconds.
const UNASKED_SET_UP: Allowance = Allowance { share_of_search: 0.1, plus: 0.003 };
/// A search without a proof has used up the time, so the set-up and the first moves, which take as long again, come after the limit.
const LATE_SET_UP: Allowance = Allowance { share_of_search: 0.015, plus: 0.03 };
/// Without a clock the search has no time to go by, and counts as this long.
const UNTIMED_SECONDS: f64 = 3.0;
/// Moves toward the nearest ordering may go on this long after the time limit.
const LATE_MOVES_SECONDS: f64 = 0.2;

impl Allowance {
    fn seconds(self, searched: f64) -> f64 {
        self.share_of_search * searched + self.plus
    }

    /// Without a clock each search is bounded by the generations, and the answer is the same anywhere.
    fn of(self, budget: &Budget, searched: f64) -> Budget {
        if budget.is_timed() { budget.slice(self.seconds(searched)) } else { budget.clone() }
    }
}

/// The weights that a pass over all arcs meets.
pub fn arcs_of(instance: &Instance) -> usize {
    instance.listed().filter(|_| !instance.is_drawing()).unwrap_or(instance.n().pow(2))
}

/// Whether memory and time allow for a list of all arcs and work on it.
pub fn arcs_fit(instance: &Instance, budget: &Budget) -> bool {
    let arcs = arcs_of(instance);
    arcs <= FEW_ARCS
        || (!(instance.is_drawing() && instance.n() > SPELT_OUT_ITEMS)
            && arcs as f64 * SECONDS_PER_ARC <= budget.remaining() + GRACE_SECONDS
            && available_memory().is_none_or(|free| arcs as u64 * BYTES_PER_ARC <= free))
}

/// The orderings that are as good as the best one.
pub struct Ties<'a> {
    constrained: &'a Constrained<'a>,
    face: &'a OnceLock<Option<OptimalFace>>,
    budget: &'a Budget,
}

impl<'a> Ties<'a> {
    /// `face` keeps what the first question builds.
    pub fn new(
        constrained: &'a Constrained<'a>,
        face: &'a OnceLock<Option<OptimalFace>>,
        budget: &'a Budget,
    ) -> Self {
        Self { constrained, face, budget }
    }

    pub fn face(&self) -> Option<&'a OptimalFace> {
        let instance = self.constrained.enforced();
        self.face
            .get_or_init(|| arcs_fit(instance, self.budget).then(|| OptimalFace::new(instance)))
            .as_ref()
    }

    fn has_indifferent_neighbours(&self, order: &[Vertex]) -> bool {
        let weight = |from: Vertex, to: Vertex| {
            self.constrained.enforced().weight(from as usize, to as usize)
        };
        order.windows(2).any(|two| weight(two[0], two[1]) == weight(two[1], two[0]))
    }

    /// Tells whether the answer's ordering is unique, and moves it as near to `target` as it can at no loss.
    pub fn settle(&self, solution: &mut Solution, target: &Target, effort: Effort) {
        let proved = solution.is_optimal();
        let order = solution.ordering.items_mut();
        let budget = self.budget;
        let searched = if budget.is_timed() { solution.run.seconds } else { UNTIMED_SECONDS };
        let set_up = arcs_of(self.constrained.enforced()) as f64 * SECONDS_PER_ARC;
        let is_ranking = self.constrained.original().units().is_some();
        let affordable = if proved { UNASKED_SET_UP } else { LATE_SET_UP }.seconds(searched);
        let is_worthwhile = effort.allowance.is_none() || is_ranking || set_up <= affordable;
        let face = || is_worthwhile.then(|| self.face()).flatten();
        if proved && !self.constrained.is_relaxed() {
            solution.unique = match self.has_indifferent_neighbours(order) {
                true => Some(false),
                false => face().and_then(|face| {
                    face.is_unique(order, &effort.uniqueness.of(budget, searched))
                }),
            };
        }
        let distance = target.distance(order);
        let is_settled = solution.unique == Some(true) || distance == 0;
        solution.nearest = proved && is_settled;
        if let Some(face) = (!is_settled).then(face).flatten() {
            let share = effort
                .allowance
                .map_or_else(|| budget.clone(), |allowance| allowance.of(budget, searched));
            let is_late = budget.remaining() < LATE_MOVES_SECONDS;
            let moves = if is_late { budget.anew(LATE_MOVES_SECONDS) } else { share.clone() };
            let mut moved = order.clone();
            face.approach(&mut moved, &places(&target.completed(order)), &moves);
            // The moves also count the items that the target lacks.
            if target.distance(&moved) <= distance {
                *order = moved;
            }
            if proved && order.len() <= effort.exact_items {
                let share = share.time_share(if effort.allowance.is_some() { 1.0 } else { 0.7 });
                solution.nearest = face.nearest(order, &target.items, &share);
            }
        }
        solution.distance = Some(target.distance(order));
    }

    pub fn ranges(&self, solution: &Solution, budget: &Budget) -> Ranges {
        let order = solution.order();
        let proved = solution.is_optimal();
        let found = match self.face() {
            Some(face) if proved && solution.unique != Some(true) => face.ranges(order, budget),
            Some(face) => PlaceRanges { complete: proved, ..face.ranges_around(order) },
            None => PlaceRanges {
                places: places(order).iter().map(|&place| [place as usize; 2]).collect(),
                complete: false,
            },
        };
        let places = found.places.iter().map(|&[first, last]| first..=last).collect();
        Ranges { places, complete: found.complete }
    }

    /// The most optima that can be held and printed.
    pub fn most_listed(&self) -> usize {
        let by_time = LISTED_ITEMS_PER_SECOND * self.budget.limit().max(GRACE_SECONDS);
        let by_memory = available_memory().unwrap_or(u64::MAX) / BYTES_PER_LISTED_ITEM;
        (by_memory.min(by_time as u64) as usize / self.constrained.original().n()).max(1)
    }

    pub fn optima(&self, solution: &Solution, limit: usize, budget: &Budget) -> Optima {
        if !solution.is_optimal() {
            return Optima { orderings: Vec::new(), complete: false };
        }
        let is_unique = solution.unique == Some(true);
        let Some(face) = self.face().filter(|_| !is_unique) else {
            return Optima { orderings: vec![solution.ordering.clone()], complete: is_unique };
        };
        let found = face.optima(solution.order(), limit, budget);
        let checked = |order: Vec<Vertex>| Ordering::checked(&order, solution.order().len());
        Optima {
            orderings: found.orders.into_iter().filter_map(checked).collect(),
            complete: found.complete,
        }
    }
}
