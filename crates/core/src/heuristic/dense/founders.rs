//! The first population.

use super::allotment::{Allotment, Annealing};
use super::offspring::improved;
use super::parameters::{CHILDREN_PER_FOUNDER, FEWEST_MEMBERS, FROZEN, MOST_MEMBERS};
use super::population::{Member, Population};
use crate::heuristic::anneal::Cooling;
use crate::heuristic::insertion::InsertionSearch;
use crate::heuristic::stream;
use crate::problem::{Budget, Item, Matrix, Random, identity};
use crate::system::ThreadPool;

pub struct Founders {
    pub members: Vec<Member>,
    /// The children that the budget allows.
    pub children: f64,
}

/// The items by what they send less what they receive: a fair ordering even if no time is left.
pub fn by_net_weight(instance: &Matrix) -> Vec<Item> {
    let mut order = identity(instance.n());
    let (sent, received) = instance.sent_and_received();
    order.sort_by_key(|&item| received[usize::from(item)] - sent[usize::from(item)]);
    order
}

/// Local optima. The time that the first ones take tells how many children the budget allows.
/// The first descends from `given`, or else from the order by net weight.
pub fn descended(
    instance: &Matrix,
    given: Option<&[Item]>,
    search: &dyn InsertionSearch,
    allotment: &Allotment,
    seed: u64,
    pool: &ThreadPool,
    budget: &Budget,
) -> Founders {
    let by_count = budget
        .generations
        .map_or(MOST_MEMBERS, |most| (most / 2).isqrt().clamp(12, MOST_MEMBERS as u64) as usize);
    let clock = budget.slice(f64::INFINITY);
    let mut members = Vec::new();
    let mut size = FEWEST_MEMBERS.max(pool.size()).min(by_count);
    let mut children = 0.0;
    while members.is_empty() || (members.len() < size && !budget.spent()) {
        let first = members.len();
        let founders = pool.map(size - first, |offset| {
            let random = &mut Random::new(seed, stream(0, first + offset));
            let start = if first + offset == 0 {
                Some(given.map_or_else(|| by_net_weight(instance), <[Item]>::to_vec))
            } else {
                (!budget.spent()).then(|| random.permutation(instance.n()))
            };
            Some(improved(instance, search, start?, None, random, budget))
        });
        members.extend(founders.into_iter().flatten());
        children = CHILDREN_PER_FOUNDER * members.len() as f64 * budget.remaining()
            / clock.elapsed().as_secs_f64();
        let wanted = if budget.is_timed() { allotment.population(children) } else { by_count };
        size = wanted.max(FEWEST_MEMBERS).min(by_count);
    }
    let counted =
        budget.generations.map_or(f64::INFINITY, |most| most as f64 * members.len() as f64);
    Founders { children: counted.min(children), members }
}

/// Each founder annealed from a melt, unless that makes it worse.
pub fn annealed(
    instance: &Matrix,
    search: &dyn InsertionSearch,
    founders: &Population,
    &Annealing { annealer, founding_sweeps, .. }: &Annealing,
    seed: u64,
    pool: &ThreadPool,
    budget: &Budget,
) -> Population {
    let cooling = Cooling { from: annealer.melting, to: FROZEN, sweeps: founding_sweeps };
    let members = pool.map(founders.len(), |at| {
        let random = &mut Random::new(seed, stream(0, MOST_MEMBERS + at));
        let founder = &founders.members()[at];
        let annealed = (!budget.spent()).then(|| {
            let mut order = founder.order.clone();
            annealer.anneal(&mut order, cooling, random, budget);
            improved(instance, search, order, None, random, budget)
        });
        annealed
            .filter(|annealed| annealed.value > founder.value)
            .unwrap_or_else(|| founder.clone())
    });
    Population::new(members, budget.simd)
}
