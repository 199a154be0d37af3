//! A start for a graph that is nearly acyclic. Annealing is slow to find an ordering whose long paths leave no item any play.
//!
//! Items are placed as in a topological sort. When none is free, the one is placed that sets most weight free for the
//! weight that still enters it, with the items that would follow it at no cost.

use super::parameters::{FIRST_CUTS, ITEMS_PER_CUT, LOOK_AHEAD, NEXT_IN_LINE};
use crate::problem::{Buckets, Budget, Graph, Vertex};
use std::collections::BinaryHeap;

/// The end of the ordering that is filled first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Front,
    Back,
}

#[derive(Clone, Copy, Default)]
struct Follower {
    item: Vertex,
    weight: i64,
}

struct Peeling {
    followers: Buckets<Follower>,
    /// For each item, the weight from those that are not placed. It is not positive once the item is free or placed.
    waiting: Vec<i64>,
    /// The items that are placed, and those that are free to follow.
    order: Vec<Vertex>,
    /// The items that wait for less than when they were last scored.
    changed: Vec<Vertex>,
    is_changed: Vec<bool>,
    /// Items by the bits of their scores, which may have fallen since.
    candidates: BinaryHeap<(u64, Vertex)>,
    passed: Vec<Follower>,
}

impl Peeling {
    /// The weight that placing `item` sets free, over what that costs.
    fn score(&mut self, item: Vertex) -> f64 {
        let Self { followers, waiting, order, passed, .. } = self;
        let cost = std::mem::take(&mut waiting[item as usize]);
        let placed = order.len();
        order.push(item);
        let mut next = placed;
        while let Some(&freed) = order.get(next).filter(|_| passed.len() < LOOK_AHEAD) {
            next += 1;
            for &follower in followers.of(freed as usize).iter().take(LOOK_AHEAD) {
                let left = &mut waiting[follower.item as usize];
                if *left > 0 {
                    *left -= follower.weight;
                    passed.push(follower);
                    order.extend((*left == 0).then_some(follower.item));
                }
            }
        }
        let gain: i64 = passed.iter().map(|follower| follower.weight).sum();
        passed.drain(..).for_each(|follower| waiting[follower.item as usize] += follower.weight);
        order.truncate(placed);
        waiting[item as usize] = cost;
        gain as f64 / cost as f64
    }

    /// The item to place when none is free.
    fn choose(&mut self) -> Option<Vertex> {
        for item in std::mem::take(&mut self.changed) {
            self.is_changed[item as usize] = false;
            if self.waiting[item as usize] > 0 {
                let score = self.score(item);
                self.candidates.push((score.to_bits(), item));
            }
        }
        let mut best = None;
        let last = self.order.last().map_or(0..0, |&last| self.followers.span(last as usize));
        for at in last {
            let item = self.followers.members[at].item;
            if self.waiting[item as usize] > 0 {
                best = best.max(Some(((NEXT_IN_LINE * self.score(item)).to_bits(), item)));
            }
        }
        while let Some(top) = self.candidates.peek().copied().filter(|&top| Some(top) > best) {
            let (_, item) = top;
            self.candidates.pop();
            if self.waiting[item as usize] > 0 {
                let scored = (self.score(item).to_bits(), item);
                best = best.max(Some(scored));
                self.candidates.extend((scored < top).then_some(scored));
            }
        }
        best.map(|(_, item)| item)
    }

    fn release_followers(&mut self, item: Vertex) {
        for &Follower { item, weight } in self.followers.of(item as usize) {
            let left = &mut self.waiting[item as usize];
            *left -= weight;
            if *left == 0 {
                self.order.push(item);
            } else if !std::mem::replace(&mut self.is_changed[item as usize], true) {
                self.changed.push(item);
            }
        }
    }
}

/// `None` if too many items need a cut, or the budget ends.
pub fn peel(graph: &Graph, end: End, budget: &Budget) -> Option<Vec<Vertex>> {
    let n = graph.n();
    let arcs = graph.arcs().iter().map(|arc| match end {
        End::Front => (arc.from, Follower { item: arc.to, weight: arc.weight }),
        End::Back => (arc.to, Follower { item: arc.from, weight: arc.weight }),
    });
    let mut waiting = vec![0; n];
    arcs.clone().for_each(|(_, follower)| waiting[follower.item as usize] += follower.weight);
    let mut peeling = Peeling {
        followers: Buckets::new(n, arcs),
        order: (0..n as Vertex).filter(|&item| waiting[item as usize] == 0).collect(),
        waiting,
        changed: (0..n as Vertex).collect(),
        is_changed: vec![true; n],
        candidates: BinaryHeap::new(),
        passed: Vec::new(),
    };
    let mut cuts = 0;
    for place in 0..n {
        if place == peeling.order.len() {
            cuts += 1;
            if cuts > FIRST_CUTS + place / ITEMS_PER_CUT || budget.spent() {
                return None;
            }
            let item = peeling.choose()?;
            peeling.waiting[item as usize] = 0;
            peeling.order.push(item);
        }
        peeling.release_followers(peeling.order[place]);
    }
    if end == End::Back {
        peeling.order.reverse();
    }
    Some(peeling.order)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Ordering, Random, WeightedArc, oracle};

    #[test]
    fn every_item_is_placed_once() {
        for seed in 0..100 {
            let graph =
                Graph::net(40, oracle::sparse(40, 20 + seed as usize, seed).arcs().collect());
            for end in [End::Front, End::Back] {
                let order = peel(&graph, end, &Budget::new(None, None)).unwrap();
                assert!(Ordering::checked(&order, 40).is_some(), "seed {seed}");
            }
        }
    }

    #[test]
    fn the_arcs_that_were_planted_against_a_long_path_are_found_from_either_end() {
        let (n, period) = (3000_usize, 20);
        let mut random = Random::new(1, 0);
        let mut arcs = Vec::new();
        for item in 1..n {
            let near = item.saturating_sub(random.between(2, 30));
            arcs.extend([item - 1, near, random.below(item)].map(|earlier| [item, earlier]));
            arcs.extend((item % period == 0).then(|| [random.below(item), item]));
        }
        for (end, [from, to]) in [(End::Front, [0, 1]), (End::Back, [1, 0])] {
            let arc = |ends: &[usize; 2]| WeightedArc {
                from: ends[from] as Vertex,
                to: ends[to] as Vertex,
                weight: 1,
            };
            let graph = Graph::net(n, arcs.iter().map(arc).collect());
            let order = peel(&graph, end, &Budget::new(None, None)).unwrap();
            assert!(graph.backward(&order) as usize <= n / period * 11 / 10);
        }
    }
}
