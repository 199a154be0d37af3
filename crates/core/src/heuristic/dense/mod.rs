//! `memetic-plus` on a matrix: a memetic algorithm on insertion moves whose population is kept apart by a
//! distance that shrinks to zero as the budget runs out.

mod allotment;
mod founders;
mod heavy_arcs;
mod offspring;
mod opening;
pub mod parameters;
mod population;

pub use founders::by_net_weight;

use crate::heuristic::insertion::{self, InsertionSearch};
use crate::heuristic::ladder;
use crate::heuristic::stream;
use crate::problem::{Budget, Ending, Item, Matrix, Observer, Outcome, Random, Work, widen};
use crate::system::ThreadPool;
use allotment::{Allotment, Escape};
use founders::Founders;
use offspring::improved;
use parameters::{FIRST_DISTANCE, MOST_FOUNDING_SHARE, REGROUP, REGROUP_COST};
use population::Population;

/// Runs until the budget is spent, and holds a good ordering at every moment. A budget of
/// generations is one planned run: a seed then gives the same ordering on any number of threads and
/// any SIMD level, if there is no clock.
pub fn solve(
    instance: &Matrix,
    start: Option<&[Item]>,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome {
    if budget.generations.is_some() || instance.n() <= 2 {
        return planned(instance, start, seed, budget, observer);
    }
    ThreadPool::with(budget.threads, |pool| {
        let mut kernels = Kernels::new(instance, budget);
        let mut best = opening::search(instance, &*kernels.search, start, seed, budget, observer);
        let mut work = Work { generations: Some(0), children: Some(0), nodes: None };
        let mut seeds = Random::new(seed, 1);
        for rung in ladder::rungs(budget, 0.0) {
            let outcome =
                evolve(instance, &mut kernels, Some(&best), seeds.bits(), pool, &rung, observer);
            best = outcome.order.unwrap_or(best);
            work += outcome.work;
        }
        Outcome::found(best, Ending::by(budget, 0), work)
    })
}

/// One run that is planned for the whole budget, and so is good only at its end.
pub fn planned(
    instance: &Matrix,
    start: Option<&[Item]>,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome {
    ThreadPool::with(budget.threads, |pool| {
        evolve(instance, &mut Kernels::new(instance, budget), start, seed, pool, budget, observer)
    })
}

/// The copies of the matrix that all runs of a ladder share.
struct Kernels<'a> {
    search: Box<dyn InsertionSearch>,
    allotment: Allotment<'a>,
}

impl<'a> Kernels<'a> {
    fn new(instance: &'a Matrix, budget: &Budget) -> Self {
        Self {
            search: insertion::search(instance, budget.simd),
            allotment: Allotment::new(instance, budget.simd),
        }
    }
}

fn evolve(
    instance: &Matrix,
    Kernels { search, allotment }: &mut Kernels,
    start: Option<&[Item]>,
    seed: u64,
    pool: &ThreadPool,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome {
    let Founders { members, children } =
        founders::descended(instance, start, &**search, allotment, seed, pool, budget);
    let mut population = Population::new(members, budget.simd);
    observer.improved(population.best().value);
    observer.holds(&|| widen(&population.best().order));
    let escape = allotment.escape(children, population.len());
    if let Escape::Annealing(annealing) = &escape {
        population =
            founders::annealed(instance, &**search, &population, annealing, seed, pool, budget);
    }
    let founded = budget.progress(1).min(MOST_FOUNDING_SHARE);

    let size = population.len();
    let first_distance = FIRST_DISTANCE * population.mean_distance();
    let mut best = population.best().clone();
    observer.improved(best.value);

    let mut generations = 0;
    let mut reheatings_due = 0.0;
    // With two items, a local optimum is the optimum.
    while instance.n() > 2 && !budget.spent_after(generations) {
        if generations.is_multiple_of(REGROUP)
            && budget.remaining() > REGROUP_COST * instance.n().pow(2) as f64
        {
            search.regroup(&population.consensus());
        }
        observer.holds(&|| widen(&best.order));
        generations += 1;
        let rival = population.least_value();
        // Annealing takes a hundred times as long as a descent, so threads would wait for one annealed child among others.
        let mut escape = &escape;
        if let Escape::Annealing(annealing) = escape {
            reheatings_due = reheatings_due % 1.0 + annealing.reheated;
            escape = if reheatings_due >= 1.0 { escape } else { &Escape::None };
        }
        let children = pool.map(size, |child| {
            let random = &mut Random::new(seed, stream(generations, child));
            let turn = (child as f64 + random.unit()) / size as f64;
            let order = (!budget.spent()).then(|| {
                offspring::breed(instance, &population, &**search, escape, turn, random, budget)
            })??;
            Some(improved(instance, &**search, order, Some(rival), random, budget))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Silent, oracle};
    use crate::system::simd::Simd;

    #[test]
    fn threads_and_vector_levels_do_not_change_the_ordering() {
        // These seeds give 16-bit and 64-bit lanes; the generations pass a regrouping.
        for instance in [oracle::awkward(90, 0), oracle::awkward(45, 5)] {
            let run = |threads, simd| {
                solve(
                    &instance,
                    None,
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
    fn nor_do_they_with_annealing() {
        let instance = oracle::awkward(260, 0);
        let generations = 520;
        let allotment = Allotment::new(&instance, Simd::widest());
        assert!(matches!(allotment.escape(generations as f64 * 15.0, 15), Escape::Annealing(_)));
        let run = |threads, simd| {
            let budget = Budget::new(None, Some(generations)).with_threads(threads);
            solve(&instance, None, 3, &budget.with_simd(simd), &Silent)
        };
        assert_eq!(run(2, Simd::available()[0]), run(1, Simd::widest()));
    }

    #[test]
    fn nor_do_they_with_heavy_arcs() {
        let random = &mut Random::new(1, 0);
        let weights = (0..80 * 80).map(|_| (1e12 * random.unit().powi(30)) as i64);
        let instance = Matrix::new(80, weights.collect()).unwrap();
        let allotment = Allotment::new(&instance, Simd::widest());
        assert!(matches!(allotment.escape(300.0 * 12.0, 12), Escape::Turning(_)));
        let run = |threads| {
            solve(&instance, None, 3, &Budget::new(None, Some(300)).with_threads(threads), &Silent)
        };
        assert_eq!(run(3), run(1));
    }

    #[test]
    fn small_instances_are_solved() {
        for seed in 0..56 {
            let instance = oracle::awkward(1 + seed as usize % 14, seed);
            let order =
                solve(&instance, None, seed, &Budget::new(None, Some(100)), &Silent).order.unwrap();
            assert_eq!(instance.evaluate(&order), oracle::subset_optimum(&instance), "seed {seed}");
        }
    }

    #[test]
    fn a_spent_budget_still_gives_an_ordering() {
        let outcome = solve(&oracle::awkward(30, 0), None, 1, &Budget::seconds(0.0), &Silent);
        assert_eq!((outcome.order.unwrap().len(), outcome.ending), (30, Ending::TimeLimit));
    }
}
