//! `memetic-plus`: a memetic algorithm on insertion moves whose population is kept apart by a
//! distance that shrinks to zero as the budget runs out.

mod offspring;
mod population;

use super::anneal::{Annealer, Cooling};
use super::insertion::{self, InsertionSearch};
use super::stream;
use crate::problem::{
    Budget, Crew, Ending, Item, Matrix, Observer, Outcome, Random, Work, identity,
};
use population::{Member, Population};

/// The least distance between survivors starts at this share of the founders' mean distance.
const FIRST_DISTANCE: f64 = 0.4;
/// The population over the cube root of the children that descents alone would allow.
const SIZE_FACTOR: f64 = 0.6;
const FEWEST_MEMBERS: usize = 4;
const MOST_MEMBERS: usize = 400;
/// A founder takes about as long as this many children.
const CHILDREN_PER_FOUNDER: f64 = 8.0;
/// A child without annealing takes about as long as this many sweeps of it.
const SWEEPS_PER_CHILD: f64 = 2.0;
/// The share of the budget that anneals the founders. A short run gives more, up to the second
/// share, until each has `DUE_SWEEPS`.
const FOUNDING_SHARE: f64 = 0.1;
const MOST_FOUNDING_SHARE: f64 = 0.6;
const DUE_SWEEPS: f64 = 600.0;
/// More would not be better, and a budget may have no end.
const MOST_SWEEPS: f64 = 20_000.0;
/// With fewer sweeps for a founder, descents alone do better.
const FEWEST_SWEEPS: f64 = 40.0;
/// Fewer items need no annealing, and for more its two copies of the matrix would be too large.
const ANNEALED_ITEMS: std::ops::RangeInclusive<usize> = 64..=4096;
/// Generations between two regroupings of the search's strips.
const REGROUP: u64 = 100;
/// Seconds that regrouping may take for each entry of the matrix.
const REGROUP_COST: f64 = 2e-8;

/// Runs until the budget is spent. With a budget of generations and no clock, a seed gives the same
/// ordering on any number of threads and any SIMD level.
pub fn solve(instance: &Matrix, seed: u64, budget: &Budget, observer: &dyn Observer) -> Outcome {
    Crew::with(budget.threads, |crew| evolve(instance, seed, crew, budget, observer))
}

fn evolve(
    instance: &Matrix,
    seed: u64,
    crew: &Crew,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome {
    let mut search = insertion::search(instance, budget.simd);
    let Founders { mut members, children } = found(instance, &*search, seed, crew, budget);
    let sweeps = founding_sweeps(SWEEPS_PER_CHILD * children / members.len() as f64);
    let annealer = (sweeps >= FEWEST_SWEEPS && ANNEALED_ITEMS.contains(&instance.n()))
        .then(|| Annealer::new(instance, budget.simd));
    if let Some(annealer) = &annealer {
        observer.improved(members.iter().fold(i64::MIN, |best, member| best.max(member.value)));
        let cooling =
            Cooling { from: annealer.melting, to: offspring::FROZEN, sweeps: sweeps as usize };
        members = crew.map(members.len(), |at| {
            let (random, founder) =
                (&mut Random::new(seed, stream(0, MOST_MEMBERS + at)), &members[at]);
            if budget.spent() {
                return founder.clone();
            }
            let mut order = founder.order.clone();
            annealer.anneal(&mut order, cooling, random, budget);
            let annealed = improved(instance, &*search, order, None, random, budget);
            if annealed.value > founder.value { annealed } else { founder.clone() }
        });
    }
    let mut population = Population::new(members, budget.simd);
    let founded = budget.progress(1).min(MOST_FOUNDING_SHARE);

    let (size, first_distance) = (population.len(), FIRST_DISTANCE * population.mean_distance());
    let mut best = population.best().clone();
    observer.improved(best.value);

    let mut generations = 0;
    // With two items, a local optimum is the optimum.
    while instance.n() > 2 && !budget.spent_after(generations) {
        if generations.is_multiple_of(REGROUP)
            && budget.remaining() > REGROUP_COST * instance.n().pow(2) as f64
        {
            search.regroup(&population.consensus());
        }
        generations += 1;
        let rival = population.least_value();
        let children = crew.map(size, |child| {
            let random = &mut Random::new(seed, stream(generations, child));
            let order = (!budget.spent()).then(|| {
                offspring::breed(&population, &*search, annealer.as_ref(), random, budget)
            })??;
            Some(improved(instance, &*search, order, Some(rival), random, budget))
        });
        let least = first_distance * (1.0 - budget.progress(generations)) / (1.0 - founded);
        population.renew(children.into_iter().flatten(), size, least as u32);
        if population.best().value > best.value {
            best = population.best().clone();
            observer.improved(best.value);
        }
    }
    let work = Work {
        generations: Some(generations),
        children: Some(generations * size as u64),
        nodes: None,
    };
    Outcome::found(
        best.order,
        if instance.n() > 2 { Ending::by(budget, generations) } else { Ending::Completed },
        work,
    )
}

/// One local optimum, for a solver that cannot wait for more.
pub fn quick_start(instance: &Matrix, seed: u64, budget: &Budget) -> Vec<Item> {
    let mut order = by_net_weight(instance);
    insertion::search(instance, budget.simd).descend(&mut order, &mut Random::new(seed, 0), budget);
    order
}

/// The items by what they send less what they receive: a fair ordering even if no time is left.
fn by_net_weight(instance: &Matrix) -> Vec<Item> {
    let (mut order, mut received) = (identity(instance.n()), vec![0; instance.n()]);
    for from in 0..instance.n() {
        received.iter_mut().zip(instance.row(from)).for_each(|(sum, weight)| *sum += weight);
    }
    order.sort_by_cached_key(|&item| {
        received[usize::from(item)] - instance.row(item.into()).iter().sum::<i64>()
    });
    order
}

/// `order` after a descent, which ends early if it will not reach the value of a `rival`.
fn improved(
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

/// The sweeps that anneal a founder, of `all` that the budget has for each member.
fn founding_sweeps(all: f64) -> f64 {
    (FOUNDING_SHARE * all).max(DUE_SWEEPS.min(MOST_FOUNDING_SHARE * all)).min(MOST_SWEEPS)
}

struct Founders {
    members: Vec<Member>,
    /// About how many children the rest of the budget allows.
    children: f64,
}

/// The first population. Its best size grows about as the cube root of the children that the budget
/// allows, and the time that the first founders take tells how many those are.
fn found(
    instance: &Matrix,
    search: &dyn InsertionSearch,
    seed: u64,
    crew: &Crew,
    budget: &Budget,
) -> Founders {
    let by_count = budget
        .generations
        .map_or(MOST_MEMBERS, |most| (most / 2).isqrt().clamp(12, MOST_MEMBERS as u64) as usize);
    let (clock, mut members, mut size) =
        (budget.slice(f64::INFINITY), Vec::new(), FEWEST_MEMBERS.max(crew.size()).min(by_count));
    let mut children = 0.0;
    while members.is_empty() || (members.len() < size && !budget.spent()) {
        let first = members.len();
        let founders = crew.map(size - first, |offset| {
            let random = &mut Random::new(seed, stream(0, first + offset));
            let start = if first + offset == 0 {
                Some(by_net_weight(instance))
            } else {
                (!budget.spent()).then(|| random.permutation(instance.n()))
            };
            Some(improved(instance, search, start?, None, random, budget))
        });
        members.extend(founders.into_iter().flatten());
        children = CHILDREN_PER_FOUNDER * members.len() as f64 * budget.remaining()
            / clock.elapsed().as_secs_f64();
        size = ((SIZE_FACTOR * children.cbrt()) as usize).max(FEWEST_MEMBERS).min(by_count);
    }
    let counted =
        budget.generations.map_or(f64::INFINITY, |most| most as f64 * members.len() as f64);
    Founders { members, children: counted.min(children) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::simd::Simd;
    use crate::problem::{Silent, oracle};

    #[test]
    fn threads_and_vector_levels_do_not_change_the_ordering() {
        // These seeds give 16-bit and 64-bit lanes; the generations pass a regrouping.
        for instance in [oracle::awkward(90, 0), oracle::awkward(45, 5)] {
            let run = |threads, simd| {
                solve(
                    &instance,
                    3,
                    &Budget::new(None, Some(110)).with_threads(threads).with_simd(simd),
                    &Silent,
                )
            };
            let expected = run(1, Simd::widest());
            assert_eq!(expected.ending, Ending::Generations);
            for (threads, simd) in [2, 3, 20].into_iter().zip(Simd::available().into_iter().cycle())
            {
                assert_eq!(run(threads, simd), expected);
            }
        }
    }

    #[test]
    fn small_instances_are_solved() {
        for seed in 0..56 {
            let instance = oracle::awkward(1 + seed as usize % 14, seed);
            let order =
                solve(&instance, seed, &Budget::new(None, Some(100)), &Silent).order.unwrap();
            assert_eq!(instance.evaluate(&order), oracle::subset_optimum(&instance), "seed {seed}");
        }
    }

    #[test]
    fn a_spent_budget_still_gives_an_ordering() {
        let outcome = solve(&oracle::awkward(30, 0), 1, &Budget::seconds(0.0), &Silent);
        assert_eq!((outcome.order.unwrap().len(), outcome.ending), (30, Ending::TimeLimit));
    }
}
