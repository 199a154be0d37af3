//! Improves an ordering window by window. Rearranging a window leaves all pairs with an item
//! outside it as they are, so each window is a small instance of its own for `memetic-plus`.

use super::dense;
use crate::problem::{Budget, Item, Matrix, Random, Silent, identity};

/// The items of a window, at least and at most.
const WINDOW: [usize; 2] = [100, 300];
/// The generations that a window gets under a budget of generations, and its seconds otherwise.
const WINDOW_GENERATIONS: u64 = 1;
const WINDOW_SECONDS: f64 = 0.01;
/// An ordering of fewer items is better searched whole.
pub const FEWEST_ITEMS: usize = 2 * WINDOW[1];

/// One pass over `order` in windows of a random size. `weights` gives a window's matrix. Returns the gain.
pub fn improve<T: Copy>(
    order: &mut [T],
    weights: impl Fn(&[T]) -> Option<Matrix>,
    random: &mut Random,
    budget: &Budget,
) -> i64 {
    let size = random.between(WINDOW[0], WINDOW[1]);
    let (head, tail) = order.split_at_mut(random.below(size).min(order.len()));
    let windows =
        std::iter::once(head).chain(tail.chunks_mut(size)).filter(|window| window.len() > 2);
    let mut gain = 0;
    for window in windows.take_while(|_| !budget.spent()) {
        let Some(matrix) = weights(window) else { continue };
        let turn = match budget.generations {
            Some(_) => budget.with_generations(WINDOW_GENERATIONS),
            None => budget.slice(WINDOW_SECONDS),
        };
        let start: Vec<Item> = identity(window.len());
        let found =
            dense::planned(&matrix, Some(&start), random.bits(), &turn.with_threads(1), &Silent)
                .order;
        if let Some(found) = found.filter(|found| matrix.evaluate(found) >= matrix.initial()) {
            gain += matrix.evaluate(&found) - matrix.initial();
            let arranged: Vec<T> = found.iter().map(|&item| window[usize::from(item)]).collect();
            window.copy_from_slice(&arranged);
        }
    }
    gain
}

/// Cuts two orderings wherever they have the same items before the cut, and takes the better
/// arrangement of each block. The result is at least as good as either.
pub fn recombine(matrix: &Matrix, first: &[Item], second: &[Item]) -> Vec<Item> {
    let value = |block: &[Item]| -> i64 {
        let leaving = |(at, &from): (usize, &Item)| -> i64 {
            block[at + 1..].iter().map(|&to| matrix.weight(from.into(), to.into())).sum()
        };
        block.iter().enumerate().map(leaving).sum()
    };
    let mut places = vec![0; second.len()];
    second.iter().enumerate().for_each(|(place, &item)| places[usize::from(item)] = place);
    let mut child = Vec::with_capacity(first.len());
    let mut furthest = 0;
    for (place, &item) in first.iter().enumerate() {
        furthest = places[usize::from(item)].max(furthest);
        if furthest == place {
            let [ours, theirs] = [first, second].map(|order| &order[child.len()..=place]);
            child.extend(if value(theirs) > value(ours) { theirs } else { ours });
        }
    }
    child
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::WeightedArc;

    fn random_matrix(n: u32, random: &mut Random) -> Matrix {
        let pairs = (0..n)
            .flat_map(|from| (0..n).map(move |to| [from, to]))
            .filter(|[from, to]| from != to);
        let arcs: Vec<WeightedArc> = pairs
            .map(|[from, to]| WeightedArc { from, to, weight: random.below(50) as i64 })
            .collect();
        Matrix::of_arcs(n as usize, arcs)
    }

    #[test]
    fn a_child_is_the_best_of_all_choices_of_blocks() {
        let random = &mut Random::new(1, 0);
        for _ in 0..50 {
            let matrix = random_matrix(12, random);
            let first: Vec<Item> = identity(12);
            let reversed = |blocks: usize| {
                let mut order = first.clone();
                let chosen =
                    order.chunks_mut(3).enumerate().filter(|(block, _)| blocks >> block & 1 == 1);
                chosen.for_each(|(_, block)| block.reverse());
                order
            };
            let best = (0..16).map(|blocks| matrix.evaluate(&reversed(blocks))).max();
            assert_eq!(Some(matrix.evaluate(&recombine(&matrix, &first, &reversed(15)))), best);
        }
    }

    #[test]
    fn a_pass_gains_what_it_says() {
        let random = &mut Random::new(2, 0);
        let matrix = random_matrix(320, random);
        let mut order: Vec<Item> = identity(320);
        let gain = improve(
            &mut order,
            |window| Some(matrix.restrict(window)),
            random,
            &Budget::new(None, Some(1)),
        );
        assert!(gain > 0);
        assert_eq!(matrix.evaluate(&order), matrix.initial() + gain);
    }
}
