//! The next best orderings: a best-first search over the moves of one item.

use super::Moves;
use crate::exact::optima::shift;
use crate::problem::{Budget, Instance, Vertex};
use std::collections::BinaryHeap;

/// The ordering that a move makes of a chosen one. A greater candidate is worth more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    value: i64,
    parent: usize,
    from: usize,
    to: usize,
}

/// Adds different orderings that are `allowed` until there are `count`, the best first. None is
/// better than the first of `orders`, which is the user's answer.
pub fn fill_up(
    instance: &Instance,
    orders: &mut Vec<Vec<Vertex>>,
    count: usize,
    allowed: &dyn Fn(&[Vertex]) -> bool,
    budget: &Budget,
) {
    let Some(best) = orders.first().map(|order| instance.evaluate(order)) else { return };
    let mut candidates = BinaryHeap::new();
    let mut expanded = 0;
    while orders.len() < count && !budget.spent() {
        for (parent, order) in orders.iter().enumerate().skip(expanded) {
            let value = instance.evaluate(order);
            let share = budget.time_share(1.0 / (1 + count - parent) as f64);
            for from in (0..order.len()).take_while(|&from| from == 0 || !share.spent()) {
                let moves = Moves::of(instance, order, from);
                let candidate = |to| Candidate { value: value + moves.gain(to), parent, from, to };
                let others = moves.reach.clone().filter(|&to| to != from).map(candidate);
                let mut own = Vec::from_iter(others.filter(|candidate| candidate.value <= best));
                // No more than `count` moves of one item can ever be taken.
                own.sort_unstable_by(|a, b| b.cmp(a));
                candidates.extend(own.into_iter().take(count));
            }
        }
        expanded = orders.len();
        let Some(Candidate { parent, from, to, .. }) = candidates.pop() else { return };
        let mut order = orders[parent].clone();
        shift(&mut order, from, to);
        if !orders.contains(&order) && allowed(&order) {
            orders.push(order);
        }
    }
}
