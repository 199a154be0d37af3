//! Orders a drawing that is too wide for a matrix, in memory that is linear in its edges.
//!
//! Sifting (Matuszewski, Schönfeld and Molitor 1999) moves each item to its best position within a
//! reach. The reach doubles as the moves dry up. Once it is of no more use, passes of sifting
//! alternate with passes that give each window of the ordering to `memetic-plus` as a matrix.

use super::windows;
use crate::problem::{Budget, LayerOrder, Layers, Observer, Random, Vertex, Work, places};

/// How far an item is moved at first.
const FIRST_REACH: usize = 64;
/// A pass of sifting has dried up when it gains less than this share of all that sifting has gained.
const DRY: f64 = 0.01;

/// The clock is read once in so many items.
const CLOCK_PERIOD: usize = 32;

pub struct Sifting<'a> {
    layers: &'a Layers,
    layer_order: LayerOrder,
    /// The value of the ordering: all crossings of pairs, less those that it has.
    value: i64,
    reach: usize,
    /// The longest move of this pass that gained something.
    longest: usize,
    gained: i64,
}

impl<'a> Sifting<'a> {
    /// Starts from the better of `start` and the order in which the items are numbered.
    pub fn new(layers: &'a Layers, start: Option<&[Vertex]>) -> Self {
        let numbered: Vec<Vertex> = (0..layers.n() as Vertex).collect();
        let crossings = |order: &[Vertex]| layers.crossings(order.iter().copied());
        let order =
            start.filter(|start| crossings(start) <= crossings(&numbered)).unwrap_or(&numbered);
        let value = layers.total() - crossings(order);
        Self {
            layers,
            layer_order: LayerOrder::new(layers, order),
            value,
            reach: FIRST_REACH,
            longest: 0,
            gained: 0,
        }
    }

    pub fn value(&self) -> i64 {
        self.value
    }

    pub fn order(&self) -> Vec<Vertex> {
        self.layer_order.order().to_vec()
    }

    /// Moves the item at `at` to its best position within reach. Among equally good ones it takes
    /// the furthest on a random side, so that the search drifts across plateaus.
    fn sift(&mut self, at: usize, random: &mut Random) -> usize {
        let later = at + 1..(at + 1 + self.reach).min(self.layers.n());
        let ahead = best_prefix(self.layer_order.gains(at, later).map(|gain| -gain));
        let behind =
            best_prefix(self.layer_order.gains(at, at.saturating_sub(self.reach)..at).rev());
        let goes_ahead =
            ahead.gain > behind.gain || (ahead.gain == behind.gain && random.chance(0.5));
        let best = if goes_ahead { ahead } else { behind };
        let to = if goes_ahead { at + best.length } else { at - best.length };
        self.layer_order.shift(at, to);
        self.value += best.gain;
        if best.gain > 0 {
            self.longest = self.longest.max(best.length);
        }
        to
    }

    /// Sifts every item once. True if that has dried up.
    fn sift_all(&mut self, random: &mut Random, budget: &Budget) -> bool {
        let before = self.value;
        let mut turns = self.order();
        let mut positions = places(&turns);
        random.shuffle(&mut turns);
        self.longest = 0;
        for items in turns.chunks(CLOCK_PERIOD).take_while(|_| !budget.spent()) {
            for &item in items {
                let from = positions[item as usize] as usize;
                let to = self.sift(from, random);
                for at in from.min(to)..=from.max(to) {
                    positions[self.layer_order.order()[at] as usize] = at as Vertex;
                }
            }
        }
        let gain = self.value - before;
        self.gained += gain;
        if 2 * self.longest > self.reach && self.reach < self.layers.n() {
            self.reach *= 2;
            return false;
        }
        gain as f64 <= DRY * self.gained as f64
    }

    fn solve_windows(&mut self, random: &mut Random, budget: &Budget) {
        let mut order = self.order();
        self.value += windows::improve(
            &mut order,
            |window| self.layers.of(window).matrix(|| false),
            random,
            budget,
        );
        self.layer_order = LayerOrder::new(self.layers, &order);
    }

    /// Searches until the budget is spent. A pass of sifting is a generation.
    pub fn improve(&mut self, seed: u64, budget: &Budget, observer: &dyn Observer) -> Work {
        let random = &mut Random::new(seed, 0);
        let mut generations = 0;
        while !budget.spent_after(generations) {
            if self.sift_all(random, budget) {
                self.solve_windows(random, budget);
            }
            generations += 1;
            observer.improved(self.value);
            observer.holds(&|| self.order());
        }
        Work { generations: Some(generations), ..Work::default() }
    }
}

/// The first items of a row, and what passing them gains.
#[derive(Clone, Copy, Default)]
struct Prefix {
    length: usize,
    gain: i64,
}

/// The longest prefix with the greatest sum.
fn best_prefix(gains: impl Iterator<Item = i64>) -> Prefix {
    let mut best = Prefix::default();
    let mut sum = 0;
    for (length, gain) in (1..).zip(gains) {
        sum += gain;
        if sum >= best.gain {
            best = Prefix { length, gain: sum };
        }
    }
    best
}
