//! `branch-cut`: branch and cut on a first-order relaxation, with every bound in exact arithmetic.

mod schedule;
#[cfg(test)]
mod tests;

pub use schedule::Emphasis;

use super::certificate::Certificate;
use super::dense::{MAX_RELAXED, Part, components};
use super::tree::Reach;
use crate::heuristic::plus;
use crate::problem::{
    Budget, Ending, Instance, Item, Observer, Outcome, Silent, Work, identity, positions,
};

/// With a budget of generations, the coefficients that bounding may read for each of them.
const EFFORT_PER_GENERATION: u64 = 20_000_000;

/// How to run the solver.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    /// What matters most when no proof comes.
    pub emphasis: Emphasis,
    /// Off, the tree has to find every better ordering by itself.
    pub heuristics: bool,
    /// An ordering to start from.
    pub start: Option<&'a [Item]>,
    /// Where to write the proof.
    pub certificate: Option<&'a Certificate>,
}

impl Settings<'_> {
    /// Heuristics on, no start and no certificate.
    pub fn new(emphasis: Emphasis) -> Self {
        Self { emphasis, heuristics: true, start: None, certificate: None }
    }
}

/// Returns an ordering and a valid bound, whatever the budget. With a budget of generations and
/// no clock, the result is the same on every machine.
pub fn solve(
    instance: &Instance,
    settings: &Settings,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome {
    let found = match (settings.heuristics, budget.generations) {
        (true, Some(_)) => plus::solve(instance, seed, budget, observer).order,
        (true, None) if settings.start.is_none() => Some(plus::quick_start(instance, seed, budget)),
        _ => None,
    };
    let start = match (found, settings.start) {
        (Some(found), Some(given)) if instance.evaluate(&found) > instance.evaluate(given) => found,
        (found, given) => {
            given.map(<[Item]>::to_vec).or(found).unwrap_or_else(|| identity(instance.n()))
        }
    };
    let mut search = Search::new(instance, &start, settings, seed, budget, observer);
    match budget.generations {
        Some(generations) => {
            search.bound_by_effort(generations.saturating_mul(EFFORT_PER_GENERATION))
        }
        None => search.follow_schedule(settings, seed),
    }
    search.finish(settings.certificate)
}

/// A component in its place in the ordering.
enum Block {
    Single(Item),
    /// An index into the parts.
    Part(usize),
}

struct Search<'a> {
    blocks: Vec<Block>,
    parts: Vec<Part>,
    /// What the pairs that span two components are worth.
    between: i64,
    budget: &'a Budget,
    observer: &'a dyn Observer,
}

impl<'a> Search<'a> {
    fn new(
        instance: &Instance,
        start: &[Item],
        settings: &Settings,
        seed: u64,
        budget: &'a Budget,
        observer: &'a dyn Observer,
    ) -> Self {
        let (places, mut parts, mut order) = (positions(start), Vec::new(), Vec::new());
        let block = |mut items: Vec<Item>| {
            items.sort_by_key(|&item| places[usize::from(item)]);
            order.extend(&items);
            if let [item] = items[..] {
                return Block::Single(item);
            }
            parts.push(Part::new(
                instance,
                items,
                seed,
                settings.heuristics,
                settings.certificate,
                budget,
            ));
            Block::Part(parts.len() - 1)
        };
        let blocks = components::components(instance).into_iter().map(block).collect();
        let within: i64 = parts.iter().map(|part| part.incumbent.value()).sum();
        let search =
            Self { blocks, parts, between: instance.evaluate(&order) - within, budget, observer };
        observer.improved(search.sum(|part| part.incumbent.value()));
        observer.bounded(search.sum(Part::bound));
        search
    }

    fn sum(&self, of: impl Fn(&Part) -> i64) -> i64 {
        self.between + self.parts.iter().map(of).sum::<i64>()
    }

    fn is_over(&self) -> bool {
        self.budget.spent() || self.parts.iter().all(Part::is_proved)
    }

    /// Runs `work` on each part that is `wanted`, smallest first, with its share by size of the
    /// parts still to come and an observer that adds the other parts' figures to its own.
    fn each(
        &mut self,
        wanted: impl Fn(&Part) -> bool,
        mut work: impl FnMut(&mut Part, f64, &Offset),
    ) {
        let mut turns: Vec<usize> =
            (0..self.parts.len()).filter(|&at| wanted(&self.parts[at])).collect();
        turns.sort_by_key(|&at| self.parts[at].n());
        let mut left: usize = turns.iter().map(|&at| self.parts[at].n().pow(2)).sum();
        let (value, bound) = (self.sum(|part| part.incumbent.value()), self.sum(Part::bound));
        let mut others = Offset { observer: self.observer, value, bound };
        for at in turns {
            let part = &mut self.parts[at];
            others.value -= part.incumbent.value();
            others.bound -= part.bound();
            work(part, part.n().pow(2) as f64 / left as f64, &others);
            left -= part.n().pow(2);
            others.value += part.incumbent.value();
            others.bound += part.bound();
        }
    }

    /// Roots come before trees: they lower the bound fastest, and a certificate needs them first.
    fn reach(&self) -> Option<Reach> {
        let open = |&reach: &Reach| self.parts.iter().any(|part| part.is_open(reach));
        [Reach::Root, Reach::Tree].into_iter().find(open)
    }

    fn bound_for(&mut self, seconds: f64) {
        let (budget, slice) = (self.budget, self.budget.slice(seconds));
        while let Some(reach) = self.reach().filter(|_| !slice.spent()) {
            self.each(
                |part| part.is_open(reach),
                |part, share, observer| {
                    let turn = budget.slice(slice.remaining().min(1.0) * share);
                    part.explore(reach, &|_| turn.spent(), budget, observer);
                },
            );
        }
    }

    fn bound_by_effort(&mut self, effort: u64) {
        let budget = self.budget.clone().with_threads(1);
        while let Some(reach) = self.reach().filter(|_| !budget.spent()) {
            let left = effort.saturating_sub(self.parts.iter().map(Part::effort).sum());
            if left == 0 {
                break;
            }
            self.each(
                |part| part.is_open(reach),
                |part, share, observer| {
                    part.explore(
                        reach,
                        &|spent| spent as f64 >= left as f64 * share,
                        &budget,
                        observer,
                    );
                },
            );
        }
    }

    /// One burst of `memetic-plus` on each unproved part. True if all just matched the incumbent.
    fn search_for(&mut self, seconds: f64, seed: u64) -> bool {
        let (slice, mut agreed) = (self.budget.slice(seconds), true);
        self.each(
            |part| !part.is_proved(),
            |part, share, observer| {
                let (incumbent, before) = (&part.incumbent, part.incumbent.value());
                let burst = slice.slice(slice.remaining() * share);
                let watcher: &dyn Observer = if seconds > 0.1 { observer } else { &Silent };
                let found = plus::solve(&incumbent.instance, seed, &burst, watcher).order;
                agreed &= found.map(|order| incumbent.offer(order)) == Some(before);
                observer.improved(incumbent.value());
            },
        );
        agreed
    }

    fn follow_schedule(&mut self, settings: &Settings, seed: u64) {
        let phases = schedule::phases(self.budget.limit(), settings.emphasis);
        let mut agreements = 0;
        for (burst, phase) in (1..).zip(phases).filter(|_| settings.heuristics) {
            self.bound_for(phase.bounding);
            if self.is_over() || self.reach().is_none() {
                break;
            }
            if phase.spared_by.is_none_or(|enough| agreements < enough) {
                let agreed = self.search_for(phase.searching, seed.wrapping_add(burst));
                agreements = if agreed { agreements + 1 } else { 0 };
            }
        }
        self.bound_for(f64::INFINITY);
        // Time is left over only for parts that are too large to relax.
        if !self.is_over() && settings.heuristics {
            self.search_for(f64::INFINITY, seed);
        }
    }

    fn finish(mut self, certificate: Option<&Certificate>) -> Outcome {
        self.parts.iter_mut().for_each(Part::flush);
        let mut order = Vec::new();
        for block in &self.blocks {
            match *block {
                Block::Single(item) => order.push(item),
                Block::Part(at) => order.extend(self.parts[at].order()),
            }
        }
        let (proved, bound) = (self.parts.iter().all(Part::is_proved), self.sum(Part::bound));
        if let Some(certificate) = certificate {
            certificate.conclude(&order, proved.then_some(bound), self.sum(Part::root_bound));
        }
        self.observer.bounded(bound);
        let unrelaxed = self.parts.iter().any(|part| part.n() > MAX_RELAXED);
        Outcome {
            order: Some(order),
            bound: Some(bound),
            ending: if proved { Ending::Completed } else { Ending::by(self.budget, u64::MAX) },
            work: Work { nodes: Some(self.parts.iter().map(Part::nodes).sum()), ..Work::default() },
            note: unrelaxed.then(|| {
                format!(
                    "past {MAX_RELAXED} items the bound only gives each pair its better direction"
                )
            }),
        }
    }
}

/// Reports one part's progress as that of the whole instance.
struct Offset<'a> {
    observer: &'a dyn Observer,
    value: i64,
    bound: i64,
}

impl Observer for Offset<'_> {
    fn improved(&self, value: i64) {
        self.observer.improved(self.value + value);
    }

    fn bounded(&self, bound: i64) {
        self.observer.bounded(self.bound + bound);
    }
}
