//! Several good orderings that are far apart.
//!
//! The known optima that are farthest apart come first, and the next best orderings fill up where
//! those are too few. Then items move at no cost, so as to spread the orderings out.

mod next_best;
mod spreading;

use super::constrained::Constrained;
use super::solution::Diverse;
use crate::problem::{Budget, Instance, Ordering, Random, Vertex, places, swapped_pairs};
use std::cmp::Reverse;
use std::ops::Range;

/// Filling up may go on this long after the time limit, since the user is owed so many orderings.
const LATE_SECONDS: f64 = 0.3;

/// The optima that are listed for a choice of `count`.
pub fn pool_size(count: usize) -> usize {
    (4 * count).max(200)
}

/// What moving one item does to the value, for each place within its reach.
struct Moves {
    reach: Range<usize>,
    gains: Vec<i64>,
}

impl Moves {
    /// An item moves by at most so many places, which bounds the work on a large instance.
    const REACH: usize = 300;

    fn of(instance: &Instance, order: &[Vertex], from: usize) -> Self {
        let reach = from.saturating_sub(Self::REACH)..(from + Self::REACH + 1).min(order.len());
        let item = order[from] as usize;
        let behind = |place: usize| {
            let other = order[place] as usize;
            instance.weight(other, item) - instance.weight(item, other)
        };
        let mut gains = vec![0; reach.len()];
        for to in from + 1..reach.end {
            gains[to - reach.start] = gains[to - 1 - reach.start] + behind(to);
        }
        for to in (reach.start..from).rev() {
            gains[to - reach.start] = gains[to + 1 - reach.start] - behind(to);
        }
        Self { reach, gains }
    }

    fn gain(&self, to: usize) -> i64 {
        self.gains[to - self.reach.start]
    }
}

/// Up to `count` of the `pool`, each as far as can be from those before it.
fn farthest(mut pool: Vec<Vec<Vertex>>, count: usize, budget: &Budget) -> Vec<Vec<Vertex>> {
    let mut nearest = vec![u64::MAX; pool.len()];
    let mut chosen = Vec::new();
    while let Some(at) = (0..pool.len())
        .max_by_key(|&at| (nearest[at], Reverse(at)))
        .filter(|_| chosen.len() < count)
    {
        nearest.remove(at);
        let order = pool.remove(at);
        let places = places(&order);
        for (other, nearest) in pool.iter().zip(&mut nearest).take_while(|_| !budget.spent()) {
            *nearest = swapped_pairs(other, &places).min(*nearest);
        }
        chosen.push(order);
    }
    chosen
}

/// Up to `count` orderings, from some different `optima` or else from the best ordering found.
pub fn orderings(
    constrained: &Constrained,
    optima: Vec<Ordering>,
    count: usize,
    seed: u64,
    budget: &Budget,
) -> Diverse {
    let instance = constrained.enforced();
    let keeps = |order: &[Vertex]| constrained.constraints.broken_by(order).is_empty();
    let pool = optima.iter().map(|ordering| ordering.as_slice().to_vec()).collect();
    let mut orders = farthest(pool, count, &budget.time_share(0.2));
    next_best::fill_up(
        instance,
        &mut orders,
        count,
        &keeps,
        &budget.anew(budget.remaining().max(LATE_SECONDS)),
    );
    // The weights see to the constraints, unless those are imposed after the search.
    let allows = |order: &[Vertex]| !constrained.is_relaxed() || keeps(order);
    let spread =
        spreading::spread_out(instance, &mut orders, &allows, &mut Random::new(seed, 0), budget);
    let original = constrained.original();
    let value = |order: &[Vertex]| original.in_user_units(original.evaluate(order));
    orders.sort_by_cached_key(|order| Reverse(value(order)));
    Diverse {
        values: orders.iter().map(|order| value(order)).collect(),
        orderings: orders
            .iter()
            .filter_map(|order| Ordering::checked(order, original.n()))
            .collect(),
        spread,
    }
}
