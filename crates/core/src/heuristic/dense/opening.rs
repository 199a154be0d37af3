//! The first moments of a run: iterated descents, which are good sooner than any population.

use super::founders::by_net_weight;
use super::parameters::{OPENING_DESCENTS, OPENING_INTERCHANGES};
use crate::heuristic::insertion::InsertionSearch;
use crate::heuristic::ladder;
use crate::problem::{Budget, Item, Matrix, Observer, Random, widen};

/// Descends from `start`, or else from the order by net weight. Then it interchanges a few items
/// and descends again, for the first rung of the ladder.
pub fn search(
    instance: &Matrix,
    search: &dyn InsertionSearch,
    start: Option<&[Item]>,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Vec<Item> {
    let random = &mut Random::new(seed, 0);
    let total = instance.total();
    let report = |order: &[Item], lead: i64| {
        observer.improved((total + lead) / 2);
        observer.holds(&|| widen(order));
    };
    let mut best = start.map_or_else(|| by_net_weight(instance), <[Item]>::to_vec);
    let before = budget.elapsed();
    let mut lead = search.descend(&mut best, random, budget);
    report(&best, lead);
    let descent = (budget.elapsed() - before).as_secs_f64();
    let rung = ladder::rung(budget, budget.elapsed().as_secs_f64() + OPENING_DESCENTS * descent);
    // If this were the only rung, a population would do better with the time.
    let is_last = rung.limit() > budget.remaining() / 2.0;
    let n = instance.n();
    while !is_last && !rung.spent() {
        let mut order = best.clone();
        (0..OPENING_INTERCHANGES).for_each(|_| order.swap(random.below(n), random.below(n)));
        let reached = search.descend_to(&mut order, lead, random, &rung);
        if reached >= lead {
            (best, lead) = (order, reached);
            report(&best, lead);
        }
    }
    best
}
