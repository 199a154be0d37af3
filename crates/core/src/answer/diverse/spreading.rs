//! Spreads orderings apart by annealing over the moves that keep their values.
//!
//! The aim is the spread: the sum of each ordering's distance to its nearest neighbour. Most moves
//! leave that as it is, so a share of the mean distances is added to guide them. The mean distances
//! alone would gather the orderings at two poles.

use super::Moves;
use crate::exact::optima::shift;
use crate::problem::{Budget, Instance, Random, Vertex, places, swapped_pairs};

/// The weight of the mean distances beside the spread.
const MEAN_WEIGHT: f64 = 0.3;
/// The moves that are tried for each item of each ordering.
const SWEEPS: usize = 200;
/// The noise at the start and at the end, in swapped pairs.
const FIRST_NOISE: f64 = 4.0;
const LAST_NOISE: f64 = 0.1;
/// The clock is read once in so many moves.
const CLOCK_PERIOD: usize = 32;

struct Flock<'a> {
    orders: &'a mut [Vec<Vertex>],
    places: Vec<Vec<Vertex>>,
    /// The Kendall distance of each two orderings.
    distances: Vec<Vec<i64>>,
}

impl Flock<'_> {
    /// The distance from ordering `own` to its nearest neighbour other than `ignored`.
    fn nearest(&self, own: usize, ignored: usize) -> Option<i64> {
        let others = (0..self.orders.len()).filter(|&other| other != own && other != ignored);
        others.map(|other| self.distances[own][other]).min()
    }

    fn spread(&self) -> i64 {
        (0..self.orders.len()).filter_map(|own| self.nearest(own, own)).sum()
    }

    /// The aim, if ordering `own` had these `distances` to the others. `None` if it equalled one.
    fn aim(own: usize, distances: &[i64], nearest_but_own: &[i64]) -> Option<f64> {
        let others = || (0..distances.len()).filter(|&other| other != own);
        let own_nearest =
            others().map(|other| distances[other]).min().filter(|&least| least > 0)?;
        let spread = own_nearest
            + others().map(|other| distances[other].min(nearest_but_own[other])).sum::<i64>();
        let sum: i64 = others().map(|other| distances[other]).sum();
        Some(spread as f64 + MEAN_WEIGHT * 2.0 * sum as f64 / (distances.len() - 1) as f64)
    }

    /// Draws a place of equal value for the item at `from` in ordering `own`, and gives it with
    /// the distances that the ordering then has.
    fn draw(
        &self,
        own: usize,
        from: usize,
        moves: &Moves,
        noise: f64,
        random: &mut Random,
    ) -> Option<(usize, Vec<i64>)> {
        let is_free = |to: &usize| moves.gain(*to) == 0;
        let first = moves.reach.clone().find(is_free)?;
        let last = moves.reach.clone().rfind(is_free).filter(|&last| last > first)?;
        let count = self.orders.len();
        let nearest =
            Vec::from_iter((0..count).map(|other| self.nearest(other, own).unwrap_or(i64::MAX)));
        let order = &self.orders[own];
        let mut best = (f64::NEG_INFINITY, None);
        let mut consider = |to: usize, distances: &[i64]| {
            let aim = is_free(&to).then(|| Self::aim(own, distances, &nearest)).flatten();
            let drawn = aim.map(|aim| {
                aim - noise * libm::log(-libm::log(random.unit().max(f64::MIN_POSITIVE)))
            });
            if let Some(drawn) = drawn.filter(|&drawn| drawn > best.0) {
                best = (drawn, Some((to, distances.to_vec())));
            }
        };
        consider(from, &self.distances[own]);
        let later = Vec::from_iter(from + 1..=last);
        let earlier = Vec::from_iter((first..from).rev());
        for (passed, goes_later) in [(later, true), (earlier, false)] {
            let mut distances = self.distances[own].clone();
            for to in passed {
                for (other, places) in
                    self.places.iter().enumerate().filter(|(other, _)| *other != own)
                {
                    let is_before = places[order[from] as usize] < places[order[to] as usize];
                    distances[other] += if is_before == goes_later { 1 } else { -1 };
                }
                consider(to, &distances);
            }
        }
        best.1
    }

    fn make(&mut self, own: usize, [from, to]: [usize; 2], distances: Vec<i64>) {
        for place in from.min(to)..=from.max(to) {
            self.places[own][self.orders[own][place] as usize] = place as Vertex;
        }
        self.distances.iter_mut().zip(&distances).for_each(|(row, &distance)| row[own] = distance);
        self.distances[own] = distances;
    }
}

/// Moves the different `orders` apart, each at its value and as far as is `allowed`. Returns their spread.
pub fn spread_out(
    instance: &Instance,
    orders: &mut [Vec<Vertex>],
    allowed: &dyn Fn(&[Vertex]) -> bool,
    random: &mut Random,
    budget: &Budget,
) -> u64 {
    let count = orders.len();
    let places: Vec<Vec<Vertex>> = orders.iter().map(|order| places(order)).collect();
    let row = |order: &Vec<Vertex>| {
        places.iter().map(|places| swapped_pairs(order, places) as i64).collect()
    };
    let mut flock = Flock { distances: orders.iter().map(row).collect(), places, orders };
    let mut best = (flock.spread(), flock.orders.to_vec());
    let steps = if count < 2 { 0 } else { SWEEPS * count * instance.n() };
    let budget = budget.with_generations(steps as u64);
    let mut noise = FIRST_NOISE;
    for step in 0..steps {
        if step % CLOCK_PERIOD == 0 {
            if budget.spent() {
                break;
            }
            noise = FIRST_NOISE * libm::pow(LAST_NOISE / FIRST_NOISE, budget.progress(step as u64));
        }
        let (own, from) = (random.below(count), random.below(instance.n()));
        let moves = Moves::of(instance, &flock.orders[own], from);
        let Some((to, distances)) =
            flock.draw(own, from, &moves, noise, random).filter(|drawn| drawn.0 != from)
        else {
            continue;
        };
        shift(&mut flock.orders[own], from, to);
        if !allowed(&flock.orders[own]) {
            shift(&mut flock.orders[own], to, from);
            continue;
        }
        flock.make(own, [from, to], distances);
        // On a small instance the noise can undo the best, and a copy costs little.
        if instance.n() <= Moves::REACH && flock.spread() > best.0 {
            best = (flock.spread(), flock.orders.to_vec());
        }
    }
    let spread = flock.spread();
    if best.0 > spread {
        flock.orders.clone_from_slice(&best.1);
    }
    spread.max(best.0) as u64
}
