//! A mutation for weights with heavy tails. There a few heavy arcs pin their items against single moves, so an item that
//! is sent across one has to carry its heavy neighbours along.

use super::parameters::{DRAWS, HEAVY_ARCS_PER_ITEM, HEAVY_TAIL, MOST_TURNS, TIES};
use crate::problem::{Item, Matrix, Random, WeightedArc, positions};
use std::cmp::Reverse;

/// The pairs of the largest gains, each in its better direction.
pub struct HeavyArcs(Vec<WeightedArc>);

impl HeavyArcs {
    /// `None` unless they weigh far more than the others.
    pub fn of(instance: &Matrix) -> Option<Self> {
        let mean = |arcs: &[WeightedArc]| {
            arcs.iter().map(|arc| arc.weight).sum::<i64>() as f64 / arcs.len() as f64
        };
        let mut arcs = instance.net_arcs();
        let count = (HEAVY_ARCS_PER_ITEM * instance.n()).min(arcs.len());
        arcs.sort_by_key(|arc| Reverse(arc.weight));
        (mean(&arcs[..count]) >= HEAVY_TAIL * mean(&arcs)).then(|| Self(arcs[..count].to_vec()))
    }

    /// Turns a few heavy arcs forward that `order` has backward.
    pub fn mutate(&self, instance: &Matrix, order: &mut [Item], random: &mut Random) {
        for _ in 0..random.between(1, MOST_TURNS) {
            let places = positions(order);
            let place = |item| usize::from(places[item as usize]);
            let mut drawn = (0..DRAWS).map(|_| self.0[random.below(self.0.len())]);
            let Some(arc) = drawn.find(|arc| place(arc.from) > place(arc.to)) else { return };
            let stretch = &mut order[place(arc.to)..=place(arc.from)];
            let tie = arc.weight as f64 * (TIES.start + (TIES.end - TIES.start) * random.unit());
            if random.chance(0.5) {
                carry(stretch, |a, b| instance.gain(a, b), tie as i64);
            } else {
                stretch.reverse();
                carry(stretch, |a, b| instance.gain(b, a), tie as i64);
                stretch.reverse();
            }
        }
    }
}

/// Sends the first item of a `stretch` behind its last. Each item on the way goes along if those on the move `gain` more
/// than `tie` by staying before it.
fn carry(stretch: &mut [Item], gain: impl Fn(usize, usize) -> i64, tie: i64) {
    let mut carried = vec![stretch[0]];
    for place in 1..stretch.len() {
        let item = stretch[place];
        let held: i64 = carried.iter().map(|&own| gain(own.into(), item.into())).sum();
        if held > tie && place + 1 < stretch.len() {
            carried.push(item);
        } else {
            stretch[place - carried.len()] = item;
        }
    }
    let passed = stretch.len() - carried.len();
    stretch[passed..].copy_from_slice(&carried);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_item_carries_what_hangs_on_it_and_what_hangs_on_that() {
        let mut stretch = [0, 1, 2, 3, 4, 5];
        carry(
            &mut stretch,
            |a, b| if [(0, 2), (2, 4), (4, 5)].contains(&(a, b)) { 9 } else { 1 },
            5,
        );
        assert_eq!(stretch, [1, 3, 5, 0, 2, 4]);
    }

    #[test]
    fn only_heavy_tails_have_heavy_arcs_and_a_mutation_keeps_every_item() {
        let random = &mut Random::new(1, 0);
        let mut matrix = |power: i32| {
            let weights = (0..100 * 100).map(|_| (1e12 * random.unit().powi(power)) as i64);
            Matrix::new(100, weights.collect()).unwrap()
        };
        let (uniform, tailed) = (matrix(1), matrix(30));
        assert!(HeavyArcs::of(&uniform).is_none());
        let heavy = HeavyArcs::of(&tailed).unwrap();
        for _ in 0..100 {
            let parent = random.permutation(100);
            let mut child = parent.clone();
            heavy.mutate(&tailed, &mut child, random);
            assert_ne!(child, parent);
            child.sort_unstable();
            assert_eq!(child, crate::problem::identity(100));
        }
    }
}
