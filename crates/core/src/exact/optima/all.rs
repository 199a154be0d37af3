//! Lists the optima. Free moves give most of them at once. To show that there are no more, the
//! orderings are split by pairs until each region holds one known optimum, and each region is searched.

use super::moves::shift;
use super::probe::{OptimalFace, Probed};
use crate::problem::{Budget, Vertex, places};
use foldhash::HashSet;
use std::rc::Rc;

/// Optimal orderings.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct OptimalOrders {
    pub orders: Vec<Vec<Vertex>>,
    /// It is proved that there is no other.
    pub complete: bool,
}

type Order = Rc<[Vertex]>;

/// The optima so far, of which there is never more than one past the limit.
struct Known {
    listed: Vec<Order>,
    seen: HashSet<Order>,
    limit: usize,
}

impl Known {
    fn is_full(&self) -> bool {
        self.listed.len() > self.limit
    }

    fn add(&mut self, order: &[Vertex]) {
        if !self.seen.contains(order) {
            self.listed.push(order.into());
            self.seen.extend(self.listed.last().cloned());
        }
    }

    /// Adds `order` and all that free moves lead to.
    fn spread(&mut self, face: &OptimalFace, order: &[Vertex], budget: &Budget) {
        let mut next = self.listed.len();
        self.add(order);
        while let Some(order) = self.listed.get(next).filter(|_| !budget.spent()).cloned() {
            next += 1;
            let places = places(&order);
            let mut moved = order.to_vec();
            for (from, &item) in order.iter().enumerate() {
                for to in
                    face.free_places(item, &places).into_iter().flatten().filter(|&to| to != from)
                {
                    if self.is_full() || budget.spent() {
                        return;
                    }
                    shift(&mut moved, from, to);
                    self.add(&moved);
                    shift(&mut moved, to, from);
                }
            }
        }
    }
}

/// The orderings that keep some pairs, and optima among them.
struct Region {
    kept: Vec<[Vertex; 2]>,
    optima: Vec<Order>,
}

fn keeps(order: &[Vertex], pair: [Vertex; 2]) -> bool {
    order.iter().find(|item| pair.contains(item)) == Some(&pair[0])
}

impl OptimalFace {
    /// Up to `limit` optima, from this one on.
    pub fn optima(&self, optimum: &[Vertex], limit: usize, budget: &Budget) -> OptimalOrders {
        let mut known = Known { listed: Vec::new(), seen: HashSet::default(), limit };
        known.spread(self, optimum, budget);
        let mut regions = vec![Region { kept: Vec::new(), optima: known.listed.clone() }];
        let mut complete = true;
        while let Some(Region { kept, mut optima }) = regions.pop().filter(|_| !known.is_full()) {
            let differing = optima
                .last()
                .and_then(|last| optima[0].iter().zip(last.iter()).find(|(a, b)| a != b));
            if let Some((&a, &b)) = differing {
                let (these, those) = optima.into_iter().partition(|order| keeps(order, [a, b]));
                let sides = [([a, b], these), ([b, a], those)];
                regions.extend(
                    sides.map(|(pair, optima)| Region {
                        kept: [&kept[..], &[pair]].concat(),
                        optima,
                    }),
                );
                continue;
            }
            match self.other(&optima[0], &kept, budget) {
                Probed::Better { order, .. } => {
                    let before = known.listed.len();
                    known.spread(self, &order, budget);
                    let further = known.listed[before..].iter().filter(|other| {
                        other[..] != order && kept.iter().all(|&pair| keeps(other, pair))
                    });
                    optima.extend(further.cloned().chain([order[..].into()]));
                    regions.push(Region { kept, optima });
                }
                Probed::Nothing => {}
                Probed::Unknown if budget.spent() => (regions, complete) = (Vec::new(), false),
                Probed::Unknown => complete = false,
            }
        }
        OptimalOrders {
            complete: complete && !known.is_full(),
            orders: known.listed.iter().take(limit).map(|order| order.to_vec()).collect(),
        }
    }
}
