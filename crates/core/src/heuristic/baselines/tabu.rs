//! The tabu search of Laguna, Martí and Campos (1999).
//!
//! A round intensifies, relinks its best ordering toward the elite, and diversifies. After many
//! rounds without a gain, a long-term diversification sends each item away from its usual place.

use super::after_rounds;
use super::gains::{Gains, Insertion};
use crate::heuristic::Individual;
use crate::heuristic::insertion::{self, InsertionSearch};
use crate::problem::{Budget, Item, Matrix, Observer, Outcome, Random, positions};
use serde::{Deserialize, Serialize};

/// The parameters of the tabu search on `n` items.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// A moved item is tabu for this many times `√n` moves.
    pub tenure: f64,
    /// Intensification ends after this many times `n` moves without a gain.
    pub idle_moves: f64,
    /// Diversification makes this many times `n` moves.
    pub diversifying_moves: f64,
    /// The number of best orderings that paths are relinked toward.
    pub elite: usize,
    /// The descents along one path of relinking.
    pub path_descents: usize,
    /// The long-term diversification comes after so many rounds without a gain.
    pub long_term: Option<u64>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            tenure: 2.0,
            idle_moves: 1.0,
            diversifying_moves: 0.5,
            elite: 4,
            path_descents: 4,
            long_term: Some(50),
        }
    }
}

/// The clock is read after so many moves.
const MOVES_PER_LOOK: usize = 64;

/// Draws items in proportion to their weights.
struct Roulette(Vec<f64>);

impl Roulette {
    fn new(weights: impl Iterator<Item = f64>) -> Self {
        let mut sum = 0.0;
        Self(
            weights
                .map(|weight| {
                    sum += weight;
                    sum
                })
                .collect(),
        )
    }

    fn draw(&self, random: &mut Random) -> usize {
        let last = self.0.len() - 1;
        let point = random.unit() * self.0[last];
        self.0.partition_point(|&sum| sum <= point).min(last)
    }
}

struct TabuSearch<'a> {
    settings: &'a Settings,
    gains: Gains,
    descent: Box<dyn InsertionSearch>,
    total: i64,
    /// Draws an item in proportion to the weight that it has at stake.
    influence: Roulette,
    /// How often intensification has moved each item.
    frequencies: Vec<u64>,
    /// The best orderings so far, the best first.
    elite: Vec<Individual>,
    /// Each item's places in the best orderings of the rounds, summed.
    place_sums: Vec<u64>,
    random: &'a mut Random,
    budget: &'a Budget,
}

fn place_of(order: &[Item], item: usize) -> usize {
    order.iter().position(|&other| usize::from(other) == item).unwrap_or(0)
}

fn make(insertion: Insertion, ordering: &mut Individual) {
    insertion.apply(&mut ordering.order);
    ordering.value += insertion.gain;
}

impl TabuSearch<'_> {
    fn descended(&mut self, mut order: Vec<Item>) -> Individual {
        let lead = self.descent.descend(&mut order, self.random, self.budget);
        let reached = Individual { value: (self.total + lead) / 2, order };
        if self.elite.iter().all(|known| known.value != reached.value) {
            let rank = self.elite.partition_point(|known| known.value > reached.value);
            self.elite.insert(rank, reached.clone());
            self.elite.truncate(self.settings.elite);
        }
        reached
    }

    /// Makes the best move of influential items that are not tabu, even at a loss. Returns the local
    /// optimum below the best ordering on the way.
    fn intensify(&mut self, present: &mut Individual) -> Individual {
        let n = present.order.len();
        let tenure = ((self.settings.tenure * (n as f64).sqrt()) as usize).min(n / 2);
        let mut free_from = vec![0; n];
        let mut best = present.clone();
        let mut last_gain = 0;
        for moves in (1..).take_while(|moves| moves % MOVES_PER_LOOK != 0 || !self.budget.spent()) {
            if (moves - last_gain) as f64 > self.settings.idle_moves * n as f64 {
                break;
            }
            // A few items may hold nearly all the weight, so the draws are not repeated for long.
            let drawn = (0..tenure)
                .map(|_| self.influence.draw(self.random))
                .find(|&item| free_from[item] <= moves);
            let item = drawn.unwrap_or_else(|| {
                loop {
                    let item = self.random.below(n);
                    if free_from[item] <= moves {
                        break item;
                    }
                }
            });
            make(self.gains.best(&present.order, place_of(&present.order, item)), present);
            free_from[item] = moves + 1 + tenure;
            self.frequencies[item] += 1;
            if present.value > best.value {
                best.clone_from(present);
                last_gain = moves;
            }
        }
        self.descended(best.order)
    }

    /// Moves item after item to its place in an elite ordering, and descends from some of the steps.
    fn relink(&mut self, from: &Individual) {
        let n = from.order.len();
        let guide = positions(&self.elite[self.random.below(self.elite.len())].order);
        let mut order = from.order.clone();
        let items = self.random.permutation(n);
        for stretch in items
            .chunks(n.div_ceil(self.settings.path_descents + 1))
            .take(self.settings.path_descents)
            .take_while(|_| !self.budget.spent())
        {
            for &item in stretch {
                let item = usize::from(item);
                Insertion { from: place_of(&order, item), to: guide[item].into(), gain: 0 }
                    .apply(&mut order);
            }
            self.descended(order.clone());
        }
    }

    /// Makes the best move of items that have seldom moved.
    fn diversify(&mut self, present: &mut Individual) {
        let rarity =
            Roulette::new(self.frequencies.iter().map(|&frequency| 1.0 / (1 + frequency) as f64));
        let moves = (self.settings.diversifying_moves * present.order.len() as f64) as usize;
        for _ in (1..=moves).take_while(|moves| moves % MOVES_PER_LOOK != 0 || !self.budget.spent())
        {
            let item = rarity.draw(self.random);
            make(self.gains.best(&present.order, place_of(&present.order, item)), present);
        }
    }

    /// Moves each item to the mirror image of its mean place over so many `rounds`.
    fn mirror(&mut self, present: &mut Individual, rounds: u64) {
        let n = present.order.len();
        for item in self.random.permutation(n).into_iter().map(usize::from) {
            let to = n - 1 - (self.place_sums[item] / rounds) as usize;
            make(self.gains.priced(&present.order, place_of(&present.order, item), to), present);
        }
    }
}

pub fn search(
    matrix: &Matrix,
    settings: &Settings,
    start: Vec<Item>,
    random: &mut Random,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome {
    let n = matrix.n();
    let gains = Gains::new(matrix);
    let at_stake =
        |item: usize| gains.row(item as Item).iter().map(|gain| gain.abs() as f64).sum::<f64>();
    let mut present = Individual { value: matrix.evaluate(&start), order: start };
    let mut search = TabuSearch {
        influence: Roulette::new((0..n).map(at_stake)),
        settings,
        gains,
        descent: insertion::search(matrix, budget.simd),
        total: matrix.total(),
        frequencies: vec![0; n],
        elite: vec![present.clone()],
        place_sums: vec![0; n],
        random,
        budget,
    };
    let mut idle_rounds = 0;
    let mut rounds = 0;
    while !budget.spent_after(rounds) {
        let before = search.elite[0].value;
        let reached = search.intensify(&mut present);
        observer.improved(search.elite[0].value);
        search.relink(&reached);
        observer.improved(search.elite[0].value);
        (0..)
            .zip(&reached.order)
            .for_each(|(place, &item)| search.place_sums[usize::from(item)] += place);
        rounds += 1;
        idle_rounds = if search.elite[0].value > before { 0 } else { idle_rounds + 1 };
        present = reached;
        if settings.long_term.is_some_and(|most| idle_rounds >= most) {
            search.mirror(&mut present, rounds);
            idle_rounds = 0;
        } else {
            search.diversify(&mut present);
        }
    }
    after_rounds(search.elite.swap_remove(0).order, rounds, budget)
}
