//! Why an arc is cut: a shortest cycle that it closes over forward arcs.

use crate::problem::{Buckets, Budget, Decimal, Instance, Vertex, WeightedArc, places};
use std::cmp::Reverse;

/// An arc that points against an ordering.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct BackwardArc {
    /// The later item.
    #[serde(serialize_with = "super::from_one::item")]
    pub from: usize,
    /// The earlier item.
    #[serde(serialize_with = "super::from_one::item")]
    pub to: usize,
    /// The weight of the arc.
    pub weight: Decimal,
    /// The items along a shortest path of forward arcs from `to` to `from`, with both. `None` if
    /// there is no such path, or none was looked for.
    #[serde(serialize_with = "super::from_one::path")]
    pub cycle: Option<Vec<usize>>,
    /// Whether every optimum has it backward, where that was asked and proved.
    pub forced: Option<bool>,
}

/// One end of a breadth-first search from both ends. Items are known by their places.
struct Front {
    neighbours: Buckets<Vertex>,
    /// For each place, the place that it was reached from.
    parents: Vec<Option<Vertex>>,
    reached: Vec<Vertex>,
    /// Where the last level starts in `reached`.
    level: usize,
}

impl Front {
    fn new(neighbours: Buckets<Vertex>) -> Self {
        Self { parents: vec![None; neighbours.count()], neighbours, reached: Vec::new(), level: 0 }
    }

    fn start_at(&mut self, place: Vertex) {
        self.reached.drain(..).for_each(|place| self.parents[place as usize] = None);
        self.reached.push(place);
        self.parents[place as usize] = Some(place);
        self.level = 0;
    }

    /// The arcs that the next level costs.
    fn work(&self) -> usize {
        self.reached[self.level..]
            .iter()
            .map(|&place| self.neighbours.span(place as usize).len())
            .sum()
    }

    /// Adds a level within the `stretch`, up to the first place that the `other` end has reached.
    fn advance(&mut self, other: &Self, stretch: [Vertex; 2]) -> Option<Vertex> {
        for at in std::mem::replace(&mut self.level, self.reached.len())..self.reached.len() {
            let parent = self.reached[at];
            for &place in self.neighbours.of(parent as usize) {
                if (stretch[0]..=stretch[1]).contains(&place)
                    && self.parents[place as usize].is_none()
                {
                    self.parents[place as usize] = Some(parent);
                    self.reached.push(place);
                    if other.parents[place as usize].is_some() {
                        return Some(place);
                    }
                }
            }
        }
        None
    }

    /// From `place` back to the start.
    fn trail(&self, place: Vertex) -> impl Iterator<Item = Vertex> {
        std::iter::successors(Some(place), |&place| {
            self.parents[place as usize].filter(|&parent| parent != place)
        })
    }
}

struct ForwardPaths {
    ahead: Front,
    behind: Front,
}

impl ForwardPaths {
    fn new(instance: &Instance, places: &[Vertex]) -> Self {
        let ends = |arc: WeightedArc| [places[arc.from as usize], places[arc.to as usize]];
        let forward: Vec<_> = instance
            .arcs()
            .filter(|arc| arc.weight > 0)
            .map(ends)
            .filter(|[from, to]| from < to)
            .collect();
        let front = |side: usize| {
            Front::new(Buckets::new(
                places.len(),
                forward.iter().map(|ends| (ends[side], ends[1 - side])),
            ))
        };
        Self { ahead: front(0), behind: front(1) }
    }

    /// The places along a shortest path from the first of the `stretch` to its last.
    fn shortest(&mut self, stretch: [Vertex; 2]) -> Option<Vec<Vertex>> {
        let Self { ahead, behind } = self;
        ahead.start_at(stretch[0]);
        behind.start_at(stretch[1]);
        let meeting = loop {
            let met = match [ahead.work(), behind.work()] {
                [0, _] | [_, 0] => return None,
                [forth, back] if forth <= back => ahead.advance(behind, stretch),
                _ => behind.advance(ahead, stretch),
            };
            if let Some(place) = met {
                break place;
            }
        };
        let mut path: Vec<Vertex> = ahead.trail(meeting).collect();
        path.reverse();
        path.extend(behind.trail(meeting).skip(1));
        Some(path)
    }
}

/// The arcs against `order`, by the places of their ends.
pub fn backward_arcs(instance: &Instance, order: &[Vertex]) -> Vec<BackwardArc> {
    let listed = |arc: WeightedArc| BackwardArc {
        from: arc.from as usize,
        to: arc.to as usize,
        weight: instance.in_user_units(arc.weight),
        cycle: None,
        forced: None,
    };
    instance.backward_arcs(order).map(listed).collect()
}

/// Gives a cycle to the `most` heaviest `arcs`, and returns how many of those the budget left without.
pub fn close(
    arcs: &mut [BackwardArc],
    most: usize,
    instance: &Instance,
    order: &[Vertex],
    budget: &Budget,
) -> usize {
    let mut heaviest: Vec<&mut BackwardArc> = arcs.iter_mut().collect();
    heaviest.sort_by_key(|arc| Reverse(arc.weight));
    heaviest.truncate(most);
    let mut left = heaviest.len();
    if left > 0 {
        let places = places(order);
        let mut paths = ForwardPaths::new(instance, &places);
        for arc in heaviest.into_iter().take_while(|_| !budget.spent()) {
            let path = paths.shortest([places[arc.to], places[arc.from]]);
            arc.cycle =
                path.map(|path| path.iter().map(|&place| order[place as usize] as usize).collect());
            left -= 1;
        }
    }
    left
}
