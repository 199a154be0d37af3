//! Intervals for places and ratings by the percentile bootstrap (Efron and Tibshirani 1993): draw as many units
//! as the data has, with replacement, rank them as the data was ranked, and repeat.
//!
//! No step of a proved sample looks at the clock or at another sample, so a seed gives the same
//! intervals on any number of threads.

use super::constrained::Constrained;
use super::monitor::Monitor;
use super::search::Search;
use super::solution::Solution;
use super::solution::{Intervals, Level, TAIL};
use super::standings::by_rating;
use super::ties::arcs_of;
use crate::exact::branch_cut::{Emphasis, Settings};
use crate::exact::optima::OptimalFace;
use crate::heuristic::plus;
use crate::problem::{Budget, Ending, Instance, Random, Silent, Vertex, places};
use crate::rating;
use crate::system::{ThreadPool, available_memory};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

/// The heuristic's work before the proof of a sample.
const GENERATIONS: u64 = 10;
/// Up to so many items the proof finds the optimum sooner than a heuristic starts.
const FEW_ITEMS: usize = 30;
/// A sample that may be proved gets so many times its even share of the time: most need far less.
const PROOF_SHARES: f64 = 2.0;

struct Ranking {
    places: Vec<Vertex>,
    ratings: Option<Vec<f64>>,
    is_proved: bool,
}

struct Bootstrap<'a> {
    instance: &'a Instance,
    /// The constraints and the seed.
    search: Search,
    /// The data itself was proved, so its samples may be.
    tries_proofs: bool,
}

impl Bootstrap<'_> {
    /// The best ordering of `sample` from `start` on, moved toward the order by its own ratings.
    fn rank(
        &self,
        sample: &Instance,
        start: &[Vertex],
        random: &mut Random,
        budget: &Budget,
    ) -> Option<Ranking> {
        let constrained = Constrained::new(sample, &self.search).ok()?;
        let seed = random.bits();
        let mut order = start.to_vec();
        let mut is_proved = self.tries_proofs;
        if !self.tries_proofs || sample.n() > FEW_ITEMS {
            let effort = if self.tries_proofs {
                budget.with_generations(GENERATIONS)
            } else {
                budget.clone()
            };
            let outcome = plus::solve(constrained.enforced(), Some(start), seed, &effort, &Silent);
            is_proved &= outcome.ending != Ending::TimeLimit;
            order = constrained.constraints.imposed_on(&outcome.order?);
        }
        if is_proved {
            let settings = Settings {
                heuristics: false,
                start: Some(&order),
                ..Settings::new(Emphasis::Bound)
            };
            let outcome = constrained.solve(settings, seed, budget, &Silent);
            order = outcome.order?;
            is_proved = outcome.bound == Some(constrained.original().evaluate(&order));
        }
        // Equal ratings fall at random, since any fixed rule would narrow the intervals.
        let mut target = Vec::from_iter(0..sample.n() as Vertex);
        random.shuffle(&mut target);
        let unhurried = budget.anew(f64::INFINITY);
        let ratings = rating::bradley_terry(sample.plain(), &unhurried);
        if let Some(ratings) = &ratings {
            target = by_rating(target, |item| ratings[item]);
        }
        let moves = if is_proved { unhurried } else { budget.anew(budget.limit() / 4.0) };
        OptimalFace::new(constrained.enforced()).approach(&mut order, &places(&target), &moves);
        Some(Ranking { places: places(&order), ratings, is_proved })
    }

    /// Where the samples start. Threads and timing can change which optimum the `answer` is, so
    /// the data is solved again as a sample would be.
    fn start(&self, solution: &Solution, budget: &Budget) -> Vec<Vertex> {
        let own = Vec::from_iter(0..self.instance.n() as Vertex);
        let mut random = Random::new(self.search.seed, 0);
        let again = self
            .tries_proofs
            .then(|| self.rank(self.instance, &own, &mut random, budget))
            .flatten();
        // The places of the places are the ordering.
        again
            .filter(|ranking| ranking.is_proved)
            .map_or_else(|| solution.order().to_vec(), |ranking| places(&ranking.places))
    }

    fn sample(&self, number: usize, start: &[Vertex], budget: &Budget) -> Option<Ranking> {
        let mut random = Random::new(self.search.seed, 1 + number as u64);
        let mut sample = self.instance.units()?.resampled(&mut random).ok()?;
        if let Some(prior) = self.instance.prior() {
            sample = sample.with_prior(prior.games).ok()?;
        }
        self.rank(&sample, start, &mut random, budget)
    }
}

/// The most samples whose places fit in a quarter of the free memory.
fn most_samples(instance: &Instance) -> usize {
    let each =
        (size_of::<Ranking>() + (size_of::<Vertex>() + size_of::<f64>()) * instance.n()) as u64;
    (available_memory().unwrap_or(u64::MAX) / 4 / each) as usize
}

/// Solves up to `samples` samples within the budget. `None` if that is too short for one.
pub fn intervals(
    instance: &Instance,
    search: &Search,
    samples: usize,
    solution: &Solution,
    budget: &Budget,
    monitor: &Monitor,
) -> Option<Intervals> {
    /// What a sample costs for each arc while it is solved.
    const BYTES_PER_ARC: u64 = 400;
    let samples = samples.min(most_samples(instance));
    let side_by_side =
        available_memory().unwrap_or(u64::MAX) / (BYTES_PER_ARC * arcs_of(instance) as u64).max(1);
    let threads = budget.threads.min(side_by_side as usize).max(1);
    let budget = budget.clone().with_threads(1).with_jobs(threads);
    let bootstrap = Bootstrap {
        instance,
        search: Search { certificate: None, ..search.clone() },
        tries_proofs: solution.is_optimal(),
    };
    let start = bootstrap.start(solution, &budget.time_share(0.1));
    // Samples that would not all be proved in time share it evenly.
    let has_slack = bootstrap.tries_proofs
        && solution.run.seconds * samples as f64 <= budget.remaining() * threads as f64;
    let shares = threads as f64 * if has_slack { PROOF_SHARES } else { 0.8 };
    let next = AtomicUsize::new(0);
    let rankings = Mutex::new(Vec::new());
    let work = |_| {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        for number in numbers.take_while(|&number| number < samples && !budget.spent()) {
            let share = budget.time_share((shares / (samples - number) as f64).min(0.8));
            let ranking = bootstrap.sample(number, &start, &share).filter(|_| !budget.halted());
            rankings.lock().unwrap_or_else(PoisonError::into_inner).extend(ranking);
            monitor.count_sample();
        }
    };
    ThreadPool::with(threads, |pool| pool.map(threads, work));
    Intervals::of(&rankings.into_inner().unwrap_or_else(PoisonError::into_inner))
}

impl Intervals {
    fn of(rankings: &[Ranking]) -> Option<Self> {
        let tail = rankings.len() / TAIL;
        let interval = |item: usize| {
            let mut places: Vec<usize> =
                rankings.iter().map(|ranking| ranking.places[item] as usize).collect();
            places.sort_unstable();
            places[tail]..=places[places.len() - 1 - tail]
        };
        let of_rating = |item: usize| {
            let ratings = rankings.iter().map(|ranking| Some(ranking.ratings.as_ref()?[item]));
            let mut ratings: Vec<f64> = ratings.collect::<Option<_>>()?;
            ratings.sort_by(f64::total_cmp);
            Some([ratings[tail], ratings[ratings.len() - 1 - tail]])
        };
        let items = 0..rankings.first()?.places.len();
        Some(Self {
            places: items.clone().map(interval).collect(),
            ratings: items.map(of_rating).collect(),
            level: Level,
            samples: rankings.len(),
            unproved: rankings.iter().filter(|ranking| !ranking.is_proved).count(),
        })
    }
}
