//! The memetic algorithm of the 2013 study.

mod operators;

use super::swap::{self, Improvement, SwapSearch};
use super::{Individual, stream};
use crate::problem::{Budget, Ending, Item, Matrix, Observer, Outcome, Random, Work, widen};
use crate::system::ThreadPool;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

/// Places that duplicates leave empty are bred again this many times, and then stay empty: a small
/// instance has fewer local optima than the population has places.
const REFILLS: usize = 2;

/// The parameters of the study's memetic algorithm.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// Places in the population.
    pub population: usize,
    /// The chance that a child comes from crossover and is not a copy.
    pub crossover: f64,
    /// The chance that a child is mutated.
    pub mutation: f64,
    /// The local search, if there is one.
    pub local_search: Option<Improvement>,
    /// The most generations in a row without improvement.
    pub stagnation: Option<u64>,
}

/// The study's tuned values, and an end after 5000 generations without a gain.
impl Default for Settings {
    fn default() -> Self {
        Self { stagnation: Some(5000), ..Self::TUNED }
    }
}

impl Settings {
    /// The study's tuned values. Its tables had no stop on stagnation.
    pub const TUNED: Self = Self {
        population: 40,
        crossover: 1.0,
        mutation: 0.25,
        local_search: Some(Improvement::Best),
        stagnation: None,
    };
}

/// Runs the algorithm. A generation that the clock cuts short is dropped, so that the result is
/// that of the same seed with a budget of the generations completed.
/// An ordering to `start` from takes the place of one random founder.
pub fn solve(
    instance: &Matrix,
    settings: &Settings,
    start: Option<&[Item]>,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome {
    ThreadPool::with(budget.threads.min(settings.population), |pool| {
        let searches = (0..pool.size()).map(|_| Mutex::new(None)).collect();
        evolve(&Breeder { instance, settings, seed, budget, pool, searches }, start, observer)
    })
}

fn evolve(breeder: &Breeder, start: Option<&[Item]>, observer: &dyn Observer) -> Outcome {
    let Breeder { instance, settings, budget, .. } = breeder;
    let mut population =
        breeder.fill(0, |number, random| breeder.founder(start.filter(|_| number == 0), random));
    let mut best = fittest(&population).clone();
    observer.improved(best.value);
    if budget.spent() {
        return Outcome::found(best.order, Ending::by(budget, 0), Work::default());
    }

    let mut generations = 0;
    let mut children = 0;
    let mut stagnant = 0;
    let ending = loop {
        if settings.stagnation.is_some_and(|most| stagnant >= most) {
            break Ending::Stagnation;
        }
        // Copies of local optima are all that could follow, so waiting for the clock is pointless.
        let frozen = instance.n() == 1 || (settings.crossover == 0.0 && settings.mutation == 0.0);
        if frozen {
            break Ending::Completed;
        }
        if budget.spent_after(generations) {
            break Ending::by(budget, generations);
        }
        observer.holds(&|| widen(&best.order));
        let offspring =
            breeder.fill(generations + 1, |_, random| breeder.child(&population, random));
        if budget.spent() {
            break Ending::by(budget, generations);
        }
        children += offspring.bred;
        population = offspring;
        generations += 1;
        stagnant += 1;
        if fittest(&population).value > best.value {
            best = fittest(&population).clone();
            observer.improved(best.value);
            stagnant = 0;
        }
    };
    let work = Work { generations: Some(generations), children: Some(children), nodes: None };
    Outcome::found(best.order, ending, work)
}

/// Distinct members, best first, and never none.
struct Population {
    members: Vec<Individual>,
    /// Children bred to fill it, duplicates included.
    bred: u64,
}

fn fittest(population: &Population) -> &Individual {
    &population.members[0]
}

struct Breeder<'a> {
    instance: &'a Matrix,
    settings: &'a Settings,
    seed: u64,
    budget: &'a Budget,
    pool: &'a ThreadPool,
    /// One for each thread, made when it is first needed.
    searches: Vec<Mutex<Option<Box<dyn SwapSearch + 'a>>>>,
}

impl Breeder<'_> {
    /// Fills a population with distinct members from `breed`, which gets each one's number.
    fn fill(
        &self,
        generation: u64,
        breed: impl Fn(usize, &mut Random) -> Individual + Sync,
    ) -> Population {
        let mut members = Vec::new();
        let mut bred = 0;
        let mut seen = HashSet::new();
        for _ in 0..=REFILLS {
            let missing = self.settings.population.max(1) - members.len();
            let batch = self.pool.map(missing, |index| {
                let number = bred + index;
                (number == 0 || !self.budget.spent())
                    .then(|| breed(number, &mut Random::new(self.seed, stream(generation, number))))
            });
            bred += missing;
            members
                .extend(batch.into_iter().flatten().filter(|new| seen.insert(new.order.clone())));
        }
        members.sort_by_key(|member| -member.value);
        let bred = bred as u64;
        Population { members, bred }
    }

    fn founder(&self, given: Option<&[Item]>, random: &mut Random) -> Individual {
        self.improved(
            self.valued(
                given.map_or_else(|| random.permutation(self.instance.n()), <[Item]>::to_vec),
            ),
        )
    }

    fn child(&self, population: &Population, random: &mut Random) -> Individual {
        let (better, other) =
            operators::tournament(&population.members, self.settings.population, random);
        let mut child = if random.chance(self.settings.crossover) {
            let places = operators::crossover_places(self.instance.n(), random);
            let first =
                self.valued(operators::order_crossover(&better.order, &other.order, &places));
            let second =
                self.valued(operators::order_crossover(&other.order, &better.order, &places));
            if second.value > first.value { second } else { first }
        } else {
            better.clone()
        };
        if random.chance(self.settings.mutation) {
            operators::mutate(&mut child.order, random);
            child = self.valued(child.order);
        }
        // Parents have been through the local search already.
        if child == *better || child == *other { child } else { self.improved(child) }
    }

    fn valued(&self, order: Vec<Item>) -> Individual {
        let value = self.instance.evaluate(&order);
        Individual { value, order }
    }

    fn improved(&self, mut member: Individual) -> Individual {
        if let Some(rule) = self.settings.local_search {
            let slot = &self.searches[self.pool.member()];
            let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
            let search = slot.get_or_insert_with(|| swap::search(self.instance, self.budget.simd));
            search.descend(&mut member, rule, self.budget);
        }
        member
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Silent, oracle};
    use crate::system::simd::Simd;

    fn run(instance: &Matrix, settings: &Settings, budget: Budget) -> Outcome {
        solve(instance, settings, None, 7, &budget, &Silent)
    }

    #[test]
    fn threads_and_vector_levels_do_not_change_the_ordering() {
        let instance = oracle::awkward(70, 0);
        let budget = || Budget::new(None, Some(5));
        let expected = run(&instance, &Settings::TUNED, budget());
        assert_eq!(expected.ending, Ending::Generations);
        for (threads, simd) in (2..).zip(Simd::available()) {
            let budget = budget().with_threads(threads).with_simd(simd);
            assert_eq!(run(&instance, &Settings::TUNED, budget), expected);
        }
    }

    #[test]
    fn a_run_ended_from_outside_replays_from_its_generation_count() {
        let instance = oracle::awkward(60, 1);
        let polls = std::sync::atomic::AtomicU32::new(0);
        let halt = move || polls.fetch_add(1, std::sync::atomic::Ordering::Relaxed) > 150;
        let cut = run(&instance, &Settings::TUNED, Budget::new(None, None).with_halt(halt));
        assert!(cut.work.generations > Some(0));
        let replay = run(&instance, &Settings::TUNED, Budget::new(None, cut.work.generations));
        assert_eq!((replay.order, replay.work), (cut.order, cut.work));
    }

    #[test]
    fn stagnation_ends_a_run_with_fewer_orderings_than_places() {
        let settings = Settings { stagnation: Some(3), ..Settings::TUNED };
        let outcome = run(&oracle::awkward(2, 0), &settings, Budget::new(None, None));
        assert_eq!((outcome.ending, outcome.work.generations), (Ending::Stagnation, Some(3)));
    }

    #[test]
    fn without_local_search_the_first_population_stays_random() {
        let instance = oracle::awkward(40, 0);
        let settings = Settings { population: 1, local_search: None, ..Settings::TUNED };
        let outcome = run(&instance, &settings, Budget::new(None, Some(0)));
        assert_eq!(outcome.order, Some(Random::new(7, 0).permutation(40)));
    }
}
