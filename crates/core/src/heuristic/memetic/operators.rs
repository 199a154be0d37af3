//! The study's selection, crossover and mutation. Its ranges are clamped where a small population
//! or a small instance would leave them empty.

use crate::heuristic::Individual;
use crate::problem::{Item, Random};

/// The best two of `k` members, `k` drawn from 2 to a fifth of `places`. `members` is sorted best
/// first; a lone member is both parents.
pub fn tournament<'a>(
    members: &'a [Individual],
    places: usize,
    random: &mut Random,
) -> (&'a Individual, &'a Individual) {
    let size = random.between(2, places / 5);
    let mut drawn = random.sample(size, members.len());
    drawn.sort_unstable();
    (&members[drawn[0]], &members[*drawn.get(1).unwrap_or(&drawn[0])])
}

/// `k` positions, `k` drawn from 1 to half of `n`, in ascending order.
pub fn crossover_places(n: usize, random: &mut Random) -> Vec<usize> {
    let count = random.between(1, n / 2);
    let mut places = random.sample(count, n);
    places.sort_unstable();
    places
}

/// OX2: `base` with its items at the ascending `places` put in the order that they have in `donor`.
pub fn order_crossover(base: &[Item], donor: &[Item], places: &[usize]) -> Vec<Item> {
    let mut chosen = vec![false; base.len()];
    for &place in places {
        chosen[usize::from(base[place])] = true;
    }
    let mut child = base.to_vec();
    let reordered = donor.iter().filter(|&&item| chosen[usize::from(item)]);
    for (&place, &item) in places.iter().zip(reordered) {
        child[place] = item;
    }
    child
}

/// `k` swaps of two different random positions, `k` drawn from 1 to a quarter of `n`.
pub fn mutate(order: &mut [Item], random: &mut Random) {
    let n = order.len();
    for _ in 0..random.between(1, n / 4) {
        let first = random.below(n);
        order.swap(first, (first + random.between(1, n - 1)) % n);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Ordering, identity};

    #[test]
    fn the_crossover_example_of_the_study() {
        // The study counts from 1: (1..6) and (6..1) at positions 1, 2, 4.
        let up = [0, 1, 2, 3, 4, 5];
        let down = [5, 4, 3, 2, 1, 0];
        let places = [0, 1, 3];
        let from_one = |order: Vec<Item>| order.iter().map(|item| item + 1).collect::<Vec<_>>();
        assert_eq!(from_one(order_crossover(&up, &down, &places)), [4, 2, 3, 1, 5, 6]);
        assert_eq!(from_one(order_crossover(&down, &up, &places)), [3, 5, 4, 6, 2, 1]);
    }

    #[test]
    fn operators_keep_permutations_at_every_small_size() {
        for n in 1..12 {
            let mut random = Random::new(1, n as u64);
            let places = crossover_places(n, &mut random);
            assert!((1..=(n / 2).max(1)).contains(&places.len()));
            let mut child = order_crossover(&identity(n), &random.permutation(n), &places);
            mutate(&mut child, &mut random);
            assert!(Ordering::checked(&crate::problem::widen(&child), n).is_some());
        }
    }
}
