//! A greedy packing of cycles, which gives a fair bound long before the relaxation does.
//!
//! Items are numbered by their place in a good ordering. Each backward arc, the shortest first, is
//! closed to a cycle by a path from its head to its tail over arcs with capacity left, and the least
//! capacity of that cycle becomes its multiplier. The first passes use forward arcs only: such a
//! cycle has one backward arc, as those of an optimal packing have, and its path stays between the
//! arc's ends, which keeps the search small.

use super::cycles::Cycles;
use super::model::{ArcId, Model};
use super::parameters::{CLOCK_PERIOD, ROUTED_HOPS};
use crate::problem::{Buckets, Budget, Vertex, places};

/// An item's place in the ordering.
type Place = u32;

/// An arc between two places.
#[derive(Clone, Copy)]
struct Link {
    tail: Place,
    head: Place,
    arc: ArcId,
}

/// Each place's neighbours in one direction, ascending, over arcs with capacity left.
#[derive(Default)]
struct Neighbours {
    lists: Vec<List>,
    places: Vec<Place>,
}

#[derive(Clone, Copy)]
struct List {
    start: u32,
    len: u32,
}

impl Neighbours {
    fn new(n: usize, keyed: impl Iterator<Item = (Place, Place)> + Clone) -> Self {
        let groups = Buckets::new(n, keyed);
        let mut neighbours = Self::default();
        for place in 0..n {
            let start = neighbours.places.len();
            neighbours.places.extend(groups.of(place));
            neighbours.places[start..].sort_unstable();
            neighbours.lists.push(List { start: start as u32, len: groups.of(place).len() as u32 });
        }
        neighbours
    }

    #[inline(always)]
    fn of(&self, place: Place) -> &[Place] {
        let List { start, len } = self.lists[place as usize];
        &self.places[start as usize..][..len as usize]
    }

    fn remove(&mut self, place: Place, neighbour: Place) {
        if let Ok(index) = self.of(place).binary_search(&neighbour) {
            let List { start, len } = &mut self.lists[place as usize];
            self.places[*start as usize..][..*len as usize].copy_within(index + 1.., index);
            *len -= 1;
        }
    }
}

/// One end of a search. The end at an arc's tail counts places from the back, so that at both ends
/// the stretch between them is a prefix of each list.
#[derive(Default)]
struct End {
    neighbours: Neighbours,
    /// The places that it reached last.
    level: Vec<Place>,
    /// The length of their lists together.
    breadth: usize,
    /// For each place, the place that it was reached from.
    parents: Vec<Place>,
}

/// The two ends of a search.
const HEAD: usize = 0;
const TAIL: usize = 1;

/// What a search for a path finds.
enum Search {
    /// The arc between these places joins the two ends.
    Met {
        from: Place,
        to: Place,
    },
    TooFar,
    NoPath,
}

pub struct Routing {
    order: Vec<Vertex>,
    /// For each arc, what is left of its cost.
    spare: Vec<i64>,
    ends: [End; 2],
    /// By place: twice the number of the last search that reached it, plus the end that did.
    marks: Vec<u32>,
    searches: u32,
    next_level: Vec<Place>,
    /// The passes that have begun.
    passes: usize,
    /// The backward arcs that are left for this pass, the shortest last, and those put off to the next.
    waiting: Vec<Link>,
    deferred: Vec<Link>,
    /// The entries of lists that were read.
    pub work: usize,
}

impl Routing {
    pub fn new(model: &Model) -> Self {
        Self {
            order: Vec::new(),
            spare: model.costs.clone(),
            ends: Default::default(),
            marks: vec![0; model.graph.n()],
            searches: 0,
            next_level: Vec::new(),
            passes: 0,
            waiting: Vec::new(),
            deferred: Vec::new(),
            work: 0,
        }
    }

    pub fn is_done(&self) -> bool {
        self.passes > 2 * ROUTED_HOPS.len()
    }

    fn is_forward_only(&self) -> bool {
        self.passes <= ROUTED_HOPS.len()
    }

    /// A place as `end` counts it, or back.
    #[inline(always)]
    fn seen_from(last: Place, end: usize, place: Place) -> Place {
        if end == HEAD { place } else { last - place }
    }

    /// Lists the arcs with capacity left by their places in `order`.
    fn list_arcs(&mut self, model: &Model, order: &[Vertex]) {
        let n = order.len();
        let last = n as Place - 1;
        let places = places(order);
        let links = (0..).zip(model.graph.arcs()).filter(|&(arc, _)| self.spare[arc as usize] > 0);
        let links = links.map(|(arc, ends)| Link {
            tail: places[ends.from as usize],
            head: places[ends.to as usize],
            arc,
        });
        let forward_only = self.is_forward_only();
        let usable = links.clone().filter(|link| !forward_only || link.tail < link.head);
        let leaving = Neighbours::new(n, usable.clone().map(|link| (link.tail, link.head)));
        let entering = Neighbours::new(n, usable.map(|link| (last - link.head, last - link.tail)));
        self.ends = [leaving, entering].map(|neighbours| End {
            neighbours,
            parents: vec![0; n],
            ..End::default()
        });
        self.deferred = links.filter(|link| link.tail > link.head).collect();
        self.deferred.sort_by_key(|link| link.tail - link.head);
        self.order = order.to_vec();
        self.work += 4 * self.spare.len();
    }

    fn begin_pass(&mut self, model: &Model, order: &[Vertex]) {
        self.passes += 1;
        if self.passes % ROUTED_HOPS.len() == 1 && !self.is_done() {
            self.list_arcs(model, order);
        }
        self.waiting = std::mem::take(&mut self.deferred);
        self.waiting.reverse();
    }

    /// Goes on for about `allowance` steps, and adds what it packs to `cycles`.
    pub fn pack(
        &mut self,
        model: &Model,
        order: &[Vertex],
        cycles: &mut Cycles,
        allowance: usize,
        budget: &Budget,
    ) {
        let end = self.work + allowance;
        let mut cycle = Vec::new();
        for _ in (1..).take_while(|searches| searches % CLOCK_PERIOD > 0 || !budget.spent()) {
            if self.work > end || self.is_done() {
                return;
            }
            let Some(link) = self.waiting.pop() else {
                self.begin_pass(model, order);
                continue;
            };
            if self.spare[link.arc as usize] == 0 {
                continue;
            }
            match self.search(link, ROUTED_HOPS[(self.passes - 1) % ROUTED_HOPS.len()]) {
                Search::Met { from, to } => {
                    self.trace(link, from, to, &mut cycle);
                    self.push(model, &cycle, cycles);
                    self.waiting.push(link);
                }
                Search::TooFar => self.deferred.push(link),
                Search::NoPath => {}
            }
        }
    }

    /// Looks for a path of at most `hops` arcs from the link's head to its tail, breadth first from
    /// the end that has fewer arcs to follow.
    fn search(&mut self, link: Link, hops: usize) -> Search {
        if self.searches >= u32::MAX / 2 {
            self.marks.fill(0);
            self.searches = 0;
        }
        self.searches += 1;
        let forward_only = self.is_forward_only();
        let Self { ends, marks, next_level, searches, work, .. } = self;
        let last = marks.len() as Place - 1;
        let starts = [link.head, link.tail];
        for end in [HEAD, TAIL] {
            let start = Self::seen_from(last, end, starts[end]);
            marks[starts[end] as usize] = 2 * *searches + end as u32;
            ends[end].level.clear();
            ends[end].level.push(start);
            ends[end].breadth = ends[end].neighbours.of(start).len();
        }
        for hop in 1..=hops {
            let end = if ends[HEAD].breadth <= ends[TAIL].breadth { HEAD } else { TAIL };
            let End { neighbours, level, breadth, parents } = &mut ends[end];
            let own = 2 * *searches + end as u32;
            let furthest =
                if forward_only { Self::seen_from(last, end, starts[1 - end]) } else { last };
            let mut is_stuck = true;
            next_level.clear();
            for &place in level.iter() {
                *work += 1;
                for &next in neighbours.of(place).iter().take_while(|&&next| next <= furthest) {
                    *work += 1;
                    let mark = &mut marks[Self::seen_from(last, end, next) as usize];
                    if *mark == own ^ 1 {
                        return if end == HEAD {
                            Search::Met { from: place, to: next }
                        } else {
                            Search::Met { from: last - next, to: last - place }
                        };
                    }
                    is_stuck = false;
                    if hop < hops && *mark != own {
                        *mark = own;
                        parents[next as usize] = place;
                        next_level.push(next);
                    }
                }
            }
            if is_stuck || (hop < hops && next_level.is_empty()) {
                return Search::NoPath;
            }
            std::mem::swap(level, next_level);
            *breadth = level.iter().map(|&place| neighbours.of(place).len()).sum();
        }
        Search::TooFar
    }

    /// The places of the cycle that the last search found, from the link's head to its tail.
    fn trace(&self, link: Link, from: Place, to: Place, cycle: &mut Vec<Place>) {
        let last = self.marks.len() as Place - 1;
        let back_to = |end: usize, first: Place, start: Place| {
            std::iter::successors(Some(first), move |&place| {
                let parent = self.ends[end].parents[Self::seen_from(last, end, place) as usize];
                (place != start).then(|| Self::seen_from(last, end, parent))
            })
        };
        cycle.clear();
        cycle.extend(back_to(HEAD, from, link.head));
        cycle.reverse();
        cycle.extend(back_to(TAIL, to, link.tail));
    }

    /// Gives a cycle the least capacity of its arcs.
    fn push(&mut self, model: &Model, cycle: &[Place], cycles: &mut Cycles) {
        let last = self.marks.len() as Place - 1;
        let item = |place: Place| self.order[place as usize] as usize;
        let links = cycle.iter().zip(cycle.iter().cycle().skip(1)).filter_map(|(&tail, &head)| {
            Some(Link { tail, head, arc: model.graph.find(item(tail), item(head))? as ArcId })
        });
        let links: Vec<Link> = links.collect();
        debug_assert_eq!(links.len(), cycle.len(), "the lists hold arcs of the graph");
        let arcs: Vec<ArcId> = links.iter().map(|link| link.arc).collect();
        let multiplier = arcs.iter().map(|&arc| self.spare[arc as usize]).min().unwrap_or(0);
        cycles.push(&arcs, multiplier as f64);
        for Link { tail, head, arc } in links {
            self.spare[arc as usize] -= multiplier;
            if self.spare[arc as usize] == 0 {
                self.ends[HEAD].neighbours.remove(tail, head);
                self.ends[TAIL].neighbours.remove(last - head, last - tail);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Graph, Random, WeightedArc};

    #[test]
    fn the_packing_is_one_of_cycles_overloads_no_arc_and_leaves_no_cycle() {
        for seed in 0..200 {
            let mut random = Random::new(seed, 0);
            let n = 3 + random.below(30);
            let arcs = (0..4 * n).map(|_| WeightedArc {
                from: random.below(n) as Vertex,
                to: random.below(n) as Vertex,
                weight: 1 + random.below(5) as i64,
            });
            let graph = Graph::net(n, arcs.filter(|arc| arc.from != arc.to).collect());
            let model = Model::new(&graph);
            let mut order: Vec<Vertex> = (0..n as Vertex).collect();
            let mut routing = Routing::new(&model);
            let mut cycles = Cycles::default();
            while !routing.is_done() {
                // The best ordering changes between the calls.
                random.shuffle(&mut order);
                routing.pack(&model, &order, &mut cycles, 50, &Budget::new(None, None));
            }
            let mut spare = model.costs.clone();
            for (cycle, row) in cycles.iter().zip(&cycles.rows) {
                assert!(row.multiplier > 0.0);
                for (index, &arc) in cycle.iter().enumerate() {
                    let next = cycle[(index + 1) % cycle.len()];
                    assert_eq!(graph.arcs()[arc as usize].to, graph.arcs()[next as usize].from);
                    spare[arc as usize] -= row.multiplier as i64;
                }
            }
            assert!(spare.iter().all(|&left| left >= 0), "seed {seed}");
            let mut left: Vec<WeightedArc> = (graph.arcs().iter().zip(&spare))
                .filter(|(_, left)| **left > 0)
                .map(|(arc, _)| *arc)
                .collect();
            for _ in 0..n {
                let entered: Vec<Vertex> = left.iter().map(|arc| arc.to).collect();
                left.retain(|arc| entered.contains(&arc.from));
            }
            assert!(left.is_empty(), "seed {seed}");
        }
    }
}
