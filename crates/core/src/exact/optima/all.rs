//! Lists the optima. Free moves give most of them at once, and lead to all that have the same backward arcs. To show that
//! there are no more, the orderings are split by arcs until each region holds one known set of those, and each is searched.

use super::moves::shift;
use super::probe::{OptimalFace, Probed, SecondaryObjective};
use crate::problem::{Budget, Vertex, WeightedArc, places};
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

/// The optima that have the same backward arcs, and one of them.
#[derive(Clone)]
struct Class {
    backward: Rc<[usize]>,
    order: Order,
}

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

    /// Adds `order` and all that free moves on the `face` lead to.
    fn spread(&mut self, face: &OptimalFace, order: &[Vertex], budget: &Budget) {
        let mut next = self.listed.len();
        self.add(order);
        while let Some(order) = self.listed.get(next).filter(|_| !budget.spent()).cloned() {
            next += 1;
            let places = places(&order);
            let mut moved = order.to_vec();
            for (from, &item) in order.iter().enumerate() {
                let free = face.free_places(item, &places).into_iter().flatten();
                for to in free.filter(|&to| to != from) {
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

/// The orderings that keep some pairs, and classes of optima among them.
struct Region {
    kept: Vec<[Vertex; 2]>,
    classes: Vec<Class>,
}

fn keeps(order: &[Vertex], pair: [Vertex; 2]) -> bool {
    order.iter().find(|item| pair.contains(item)) == Some(&pair[0])
}

impl OptimalFace {
    /// The different classes of some optima.
    fn classes<'a>(&self, optima: impl Iterator<Item = &'a Order>) -> Vec<Class> {
        let arcs = self.graph.arcs();
        let class = |order: &Order| {
            let places = places(order);
            let is_backward =
                |&at: &usize| places[arcs[at].from as usize] > places[arcs[at].to as usize];
            Class { backward: (0..arcs.len()).filter(is_backward).collect(), order: order.clone() }
        };
        let mut seen = HashSet::default();
        optima.map(class).filter(|class| seen.insert(class.backward.clone())).collect()
    }

    /// Looks for an optimum of another class that has the `kept` pairs. It has one of this class's backward arcs forward,
    /// since it would otherwise lose more.
    fn other_class(&self, class: &Class, kept: &[[Vertex; 2]], budget: &Budget) -> Probed {
        let arcs = class.backward.iter().map(|&at| self.graph.arcs()[at]);
        let favoured = Vec::from_iter(arcs.map(|arc| [arc.from, arc.to]));
        self.probe(
            &class.order,
            &SecondaryObjective { kept, favoured: &favoured, any_gain: true },
            budget,
        )
    }

    /// Up to `limit` optima, from this one on.
    pub fn optima(&self, optimum: &[Vertex], limit: usize, budget: &Budget) -> OptimalOrders {
        let mut known = Known { listed: Vec::new(), seen: HashSet::default(), limit };
        known.spread(self, optimum, budget);
        let mut complete = !known.is_full() && !budget.spent();
        let whole = || Region { kept: Vec::new(), classes: self.classes(known.listed.iter()) };
        let mut regions = Vec::from_iter(complete.then(whole));
        while let Some(Region { kept, mut classes }) = regions.pop() {
            let [first, last] = [&classes[0], &classes[classes.len() - 1]];
            if let Some(&at) =
                first.backward.iter().find(|at| last.backward.binary_search(at).is_err())
            {
                let WeightedArc { from, to, .. } = self.graph.arcs()[at];
                let (these, those) =
                    classes.into_iter().partition(|class| keeps(&class.order, [from, to]));
                let region =
                    |(pair, classes)| Region { kept: [&kept[..], &[pair]].concat(), classes };
                regions.extend([([from, to], these), ([to, from], those)].map(region));
                continue;
            }
            match self.other_class(first, &kept, budget) {
                Probed::Better { order, .. } => {
                    let (order, before) = (Order::from(order), known.listed.len());
                    known.spread(self, &order, budget);
                    if known.is_full() || budget.spent() {
                        (regions, complete) = (Vec::new(), false);
                        continue;
                    }
                    let is_inside = |other: &&Order| kept.iter().all(|&pair| keeps(other, pair));
                    let found = known.listed[before..].iter().filter(is_inside).chain([&order]);
                    classes.extend(self.classes(found));
                    regions.push(Region { kept, classes });
                }
                Probed::Nothing => {}
                Probed::Unknown if budget.spent() => (regions, complete) = (Vec::new(), false),
                Probed::Unknown => complete = false,
            }
        }
        OptimalOrders {
            complete,
            orders: known.listed.iter().take(limit).map(|order| order.to_vec()).collect(),
        }
    }
}
