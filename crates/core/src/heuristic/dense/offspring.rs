//! The ways to a child. None alone does as well as their mix.

use super::allotment::{Annealing, Escape};
use super::parameters::{CROSSED, DIFFERENTIAL, FROZEN, HEAT_PER_SPREAD, HOTTEST, MILDEST, TURNED};
use super::population::{Member, Population};
use crate::heuristic::anneal::Cooling;
use crate::heuristic::insertion::InsertionSearch;
use crate::problem::{Budget, Item, Matrix, Random};
use std::ops::Range;

/// A child before its descent, or `None` if it would only repeat a parent. Its `turn` in [0, 1) picks its kind. The
/// quickest kind comes last, so that threads end a generation together.
pub fn breed(
    instance: &Matrix,
    population: &Population,
    search: &dyn InsertionSearch,
    escape: &Escape,
    turn: f64,
    random: &mut Random,
    budget: &Budget,
) -> Option<Vec<Item>> {
    let [first, second] = population.parents(random);
    let mut changed = 0..first.order.len();
    let mut child = first.order.clone();
    match escape {
        Escape::Turning(heavy) if random.chance(TURNED) => {
            heavy.mutate(instance, &mut child, random)
        }
        _ if turn < CROSSED => cycle_crossover(&mut child, first, second, random),
        _ if turn < CROSSED + DIFFERENTIAL => {
            differential(&mut child, second, population.any(random))
        }
        Escape::Annealing(_) => changed = window(child.len(), random),
        _ => shake(&mut child[window(changed.len(), random)], search, random, budget),
    }
    if let Escape::Annealing(Annealing { annealer, reheating_sweeps, .. }) = *escape {
        let hottest = HOTTEST.min(HEAT_PER_SPREAD * annealer.spread);
        let from = MILDEST * libm::pow(hottest / MILDEST, random.unit());
        annealer.anneal(
            &mut child[changed],
            Cooling { from, to: FROZEN, sweeps: reheating_sweeps },
            random,
            budget,
        );
    }
    (child != first.order && child != second.order).then_some(child)
}

/// Every item keeps the place that it has in one of the parents. Those places form cycles, and each
/// cycle comes from either parent.
fn cycle_crossover(child: &mut [Item], first: &Member, second: &Member, random: &mut Random) {
    let mut seen = vec![false; first.order.len()];
    for start in 0..child.len() {
        if seen[start] || first.order[start] == second.order[start] {
            continue;
        }
        let donor = if random.below(2) == 0 { first } else { second };
        let mut place = start;
        while !std::mem::replace(&mut seen[place], true) {
            child[place] = donor.order[place];
            place = first.places[usize::from(second.order[place])].into();
        }
    }
}

/// Sorts `items` by `key`, which is below 2¹⁶.
fn sort_by_key(items: &mut [Item], mut key: impl FnMut(usize, Item) -> usize) {
    let mut keyed: Vec<u32> = items
        .iter()
        .enumerate()
        .map(|(place, &item)| (key(place, item) as u32) << 16 | u32::from(item))
        .collect();
    keyed.sort_unstable();
    items.iter_mut().zip(keyed).for_each(|(item, keyed)| *item = keyed as Item);
}

/// Each item moves by half of what separates its places in `from` and `to`, so the step
/// shrinks as the population agrees.
fn differential(child: &mut [Item], to: &Member, from: &Member) {
    let n = child.len();
    sort_by_key(child, |place, item| {
        n + 2 * place + usize::from(to.places[usize::from(item)])
            - usize::from(from.places[usize::from(item)])
    });
}

/// Some adjacent places of `n`. Reordering their items changes nothing outside them.
fn window(n: usize, random: &mut Random) -> Range<usize> {
    let longest = random.between(n / 10, n / 2);
    let length = random.between(n / 10, longest).max(12).min(n);
    // Windows may hang over either end, which would otherwise be chosen least.
    let start =
        random.below(n - length + length / 2 + 1).saturating_sub(length / 4).min(n - length);
    start..start + length
}

/// Moves some items of a window to random places in it, and searches the window by itself. That is
/// cheap; and when it only undoes the moves, the descent on the whole ordering is spared.
fn shake(window: &mut [Item], search: &dyn InsertionSearch, random: &mut Random, budget: &Budget) {
    let length = window.len();
    let moved = (window.len() / 8).max(4);
    sort_by_key(window, |place, _| {
        if random.below(length) < moved { 2 * random.below(length) + 1 } else { 2 * place }
    });
    search.descend(window, random, budget);
}

/// `order` after a descent, which ends early if it will not reach the value of a `rival`.
pub fn improved(
    instance: &Matrix,
    search: &dyn InsertionSearch,
    mut order: Vec<Item>,
    rival: Option<i64>,
    random: &mut Random,
    budget: &Budget,
) -> Member {
    let goal = rival.map_or(i64::MIN, |value| 2 * value - instance.total());
    let lead = search.descend_to(&mut order, goal, random, budget);
    Member::new((instance.total() + lead) / 2, order)
}
