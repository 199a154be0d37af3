//! Chanas and Kobylański (1996): `(SORT* ∘ REVERSE)* ∘ SORT*`, where a star repeats a step while it gains.
//!
//! Sorting a reversed ordering never loses: each item could go to the front, which restores it.

use super::ending_of_one_pass;
use super::gains::Gains;
use crate::problem::{Budget, Item, Matrix, Observer, Outcome, Random, Work};

pub fn search(
    matrix: &Matrix,
    mut best: Vec<Item>,
    _: &mut Random,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome {
    let gains = Gains::new(matrix);
    // Inserts each item in turn at its best place among those before it.
    let sort = |order: &mut [Item]| {
        let mut gained = 0;
        for last in (1..order.len()).take_while(|_| !budget.spent()) {
            let insertion = gains.best(&order[..=last], last);
            if insertion.gain >= 0 {
                insertion.apply(order);
                gained += insertion.gain;
            }
        }
        gained
    };
    let mut value = matrix.evaluate(&best);
    let mut order = best.clone();
    for is_reversed in [false].into_iter().chain(std::iter::repeat(true)) {
        if is_reversed {
            order.reverse();
        }
        while sort(&mut order) > 0 {}
        let reached = matrix.evaluate(&order);
        if reached > value {
            value = reached;
            best.clone_from(&order);
            observer.improved(value);
        } else if is_reversed {
            break;
        }
    }
    Outcome::found(best, ending_of_one_pass(budget), Work::default())
}
