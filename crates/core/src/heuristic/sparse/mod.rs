//! The search on a sparse graph: annealing of single items and of clusters, in chains that run side
//! by side and are then recombined.

mod anneal;
mod clusters;
mod parameters;
mod peeling;
mod recombine;

use super::{ladder, stream};
use crate::problem::{Budget, Graph, Observer, Random, Vertex, Work};
use crate::system::ThreadPool;
use anneal::{Annealer, Links};
use clusters::Clusters;
pub use parameters::MILD;
use parameters::{
    CHAINS, CLUSTER_SIZE, COLD, CYCLE_COST, CYCLE_LINKS, FIRST_CYCLES, FRESH_CYCLES, FROZEN, HOT,
    LEVELS, SWEEPS, WARM,
};
use peeling::{End, peel};
use recombine::recombine;

/// One annealing in the course of a search.
#[derive(Clone, Copy)]
struct Stage {
    /// `None` for a fresh start.
    from: Option<f32>,
    /// The share that it takes of the budget that is left.
    share: f64,
}

/// Short fresh starts look for the best broad shape. Most of the time refines that.
const STAGES: [Stage; 9] = [
    Stage { from: None, share: 0.05 },
    Stage { from: None, share: 0.05 },
    Stage { from: None, share: 0.05 },
    Stage { from: None, share: 0.05 },
    Stage { from: Some(WARM), share: 0.7 },
    Stage { from: Some(MILD), share: 0.25 },
    Stage { from: Some(MILD), share: 0.33 },
    Stage { from: Some(MILD), share: 0.5 },
    Stage { from: Some(MILD), share: 1.0 },
];

/// An ordering and its backward weight.
#[derive(Clone)]
pub struct ScoredOrdering {
    pub order: Vec<Vertex>,
    pub backward: i64,
}

impl ScoredOrdering {
    pub fn new(graph: &Graph, order: Vec<Vertex>) -> Self {
        Self { backward: graph.backward(&order), order }
    }
}

/// `from · (to / from)^progress`, by square roots, which every machine rounds alike.
fn between(from: f32, to: f32, mut progress: f64) -> f32 {
    let mut temperature = from;
    let mut factor = to / from;
    for _ in 0..10 {
        (factor, progress) = (factor.sqrt(), 2.0 * progress);
        if progress >= 1.0 {
            (temperature, progress) = (temperature * factor, progress - 1.0);
        }
    }
    temperature
}

/// Searches on a graph of positive arcs, at most one to a pair.
pub struct GraphAnnealing<'a> {
    graph: &'a Graph,
    links: Links,
    total: i64,
    hot: f32,
}

impl<'a> GraphAnnealing<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let arcs = graph.arcs();
        let total = graph.total();
        let mut sample: Vec<i64> =
            arcs.iter().step_by(1 + arcs.len() / 10_000).map(|arc| arc.weight).collect();
        sample.sort_unstable();
        let median = sample.get(sample.len() / 2).map_or(1.0, |&weight| weight as f64);
        let hot = (HOT * total as f64 / arcs.len().max(1) as f64 / median) as f32;
        Self { graph, links: Links::new(graph, median), total, hot: hot.max(WARM) }
    }

    /// About the seconds of the shortest annealing.
    pub fn cycle_seconds(&self) -> f64 {
        CYCLE_COST * self.graph.arcs().len() as f64
    }

    /// The items by the share of their weight that they send, and a descent from there; or a peeling, if that is better.
    pub fn quick_start(&self, random: &mut Random, budget: &Budget) -> ScoredOrdering {
        let received = |item: &Vertex| {
            let gains = self.links.0.of(*item as usize).iter().map(|link| link.gain);
            (2.0 + gains.clone().sum::<f32>() / gains.map(f32::abs).sum::<f32>()).to_bits()
        };
        let mut order: Vec<Vertex> = (0..self.graph.n() as Vertex).collect();
        order.sort_by_cached_key(received);
        let sorted = self.freeze(order, random, budget);
        let ends = [End::Front, End::Back].into_iter().take_while(|_| !budget.spent());
        let peeled = ends.filter_map(|end| peel(self.graph, end, budget));
        peeled.fold(sorted, |best, order| {
            self.recombine(&best, &ScoredOrdering::new(self.graph, order))
        })
    }

    /// A few sweeps that only ever improve.
    pub fn freeze(
        &self,
        mut order: Vec<Vertex>,
        random: &mut Random,
        budget: &Budget,
    ) -> ScoredOrdering {
        let mut annealer = Annealer::new(&self.links, &order);
        for _ in (0..SWEEPS).take_while(|_| !budget.spent()) {
            (0..SWEEPS).for_each(|_| annealer.sweep(FROZEN, random, budget));
            annealer.reshuffle(&mut order, random);
        }
        ScoredOrdering::new(self.graph, order)
    }

    /// Sweeps over the items, then over clusters of them, then over clusters of those.
    fn cycle(
        &self,
        order: &mut Vec<Vertex>,
        temperature: &dyn Fn() -> f32,
        random: &mut Random,
        budget: &Budget,
    ) {
        let mut levels = Vec::<Clusters>::new();
        let mut room = CYCLE_LINKS * self.links.0.members.len();
        loop {
            let links = levels.last().map_or(&self.links, |level| &level.links);
            let mut annealer = Annealer::new(links, order);
            (0..SWEEPS).for_each(|_| annealer.sweep(temperature(), random, budget));
            annealer.reshuffle(order, random);
            room = room.saturating_sub(links.0.members.len());
            if levels.len() == LEVELS
                || room < links.0.members.len()
                || order.len() < 2 * CLUSTER_SIZE as usize
                || budget.spent()
            {
                break;
            }
            let clusters = Clusters::new(links, order, CLUSTER_SIZE, random);
            *order = (0..clusters.links.n() as Vertex).collect();
            levels.push(clusters);
        }
        levels.iter().rev().for_each(|level| *order = level.expand(order));
    }

    /// Cools from a temperature over the whole budget, in which a generation is a cycle. Returns
    /// the cycles too.
    pub fn anneal(
        &self,
        mut order: Vec<Vertex>,
        from: f32,
        random: &mut Random,
        budget: &Budget,
    ) -> (ScoredOrdering, u64) {
        // The last descent needs its time too.
        let mut cooling = budget.share(1.0);
        let mut cycles = 0;
        cooling.shorten(self.cycle_seconds().min(budget.remaining() / 4.0));
        while !cooling.spent_after(cycles) {
            self.cycle(
                &mut order,
                &|| between(from, COLD, cooling.progress(cycles)),
                random,
                &cooling,
            );
            cycles += 1;
        }
        (self.freeze(order, random, budget), cycles)
    }

    /// The better parts of two orderings.
    pub fn recombine(&self, first: &ScoredOrdering, second: &ScoredOrdering) -> ScoredOrdering {
        ScoredOrdering::new(self.graph, recombine(self.graph, [&first.order, &second.order]))
    }

    /// Improves on `best` until the budget is spent, and holds a good ordering at every moment.
    pub fn solve(
        &self,
        best: &mut ScoredOrdering,
        seed: u64,
        budget: &Budget,
        observer: &dyn Observer,
    ) -> Work {
        if budget.generations.is_some() {
            return self.improve(best, seed, budget, observer);
        }
        observer.improved(self.total - best.backward);
        let mut work = Work::default();
        let mut seeds = Random::new(seed, 1);
        for rung in ladder::rungs(budget, FIRST_CYCLES * self.cycle_seconds()) {
            work += self.improve(best, seeds.bits(), &rung, observer);
        }
        work
    }

    /// One run that is planned for the whole budget, and so is good only near its end. With a budget of generations and no clock, a
    /// seed gives the same ordering on any number of threads.
    pub fn improve(
        &self,
        best: &mut ScoredOrdering,
        seed: u64,
        budget: &Budget,
        observer: &dyn Observer,
    ) -> Work {
        let chains = if budget.generations.is_some() { CHAINS } else { budget.threads };
        let mut generations = 0;
        let mut children = 0;
        let mut left = budget.clone();
        let report = |best: &ScoredOrdering| {
            observer.improved(self.total - best.backward);
            observer.holds(&|| best.order.clone());
        };
        report(best);
        ThreadPool::with(budget.threads, |pool| {
            for (number, stage) in (1..).zip(STAGES) {
                let turn = left.share(stage.share);
                let cycles = (turn.limit() / self.cycle_seconds())
                    .min(turn.generations.map_or(f64::INFINITY, |most| most as f64));
                if budget.spent()
                    || cycles
                        < if stage.from.is_none() {
                            FRESH_CYCLES
                        } else if stage.share < 1.0 {
                            1.0
                        } else {
                            0.0
                        }
                {
                    continue;
                }
                let results = pool.map(chains, |chain| {
                    self.anneal(
                        best.order.clone(),
                        stage.from.unwrap_or(self.hot),
                        &mut Random::new(seed, stream(number, chain)),
                        &turn,
                    )
                });
                let longest = results.iter().map(|(_, cycles)| *cycles).max().unwrap_or(0);
                (generations, left.generations) = (
                    generations + longest,
                    left.generations.map(|most| most.saturating_sub(longest)),
                );
                for (found, cycles) in results {
                    children += cycles;
                    if !budget.spent() {
                        *best = self.recombine(best, &found);
                    } else if found.backward < best.backward {
                        *best = found;
                    }
                }
                report(best);
            }
        });
        Work { generations: Some(generations), children: Some(children), nodes: None }
    }
}
