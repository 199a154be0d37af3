//! One-sided crossing minimisation: the items are the free vertices of a drawing in two layers.
//! The weight from one to another is the crossings that the opposite order would cause, so an
//! ordering's backward weight is its number of crossings.

use super::graph::{Buckets, Vertex, WeightedArc};
use super::matrix::Matrix;

/// The rows of a matrix that are built between two looks at the clock.
const CLOCK_PERIOD: usize = 64;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Layers {
    /// For each item, the places of its neighbours in the fixed layer, ascending.
    neighbours: Buckets<u32>,
}

/// The crossings between the edges of two items.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Crossings {
    /// The crossings if the first item stands before the second.
    pub kept: i64,
    pub swapped: i64,
}

impl Layers {
    /// Each edge is an item and a place in the fixed layer.
    pub fn new(n: usize, mut edges: Vec<(Vertex, u32)>) -> Self {
        edges.sort_unstable();
        Self { neighbours: Buckets::new(n, edges.iter().copied()) }
    }

    pub fn n(&self) -> usize {
        self.neighbours.count()
    }

    pub fn edges(&self) -> usize {
        self.neighbours.members.len()
    }

    #[inline]
    pub fn neighbours(&self, item: usize) -> &[u32] {
        self.neighbours.of(item)
    }

    #[inline]
    pub fn between(&self, first: usize, second: usize) -> Crossings {
        let theirs = self.neighbours(second);
        let mut below = 0;
        let mut up_to = 0;
        let mut crossings = Crossings { kept: 0, swapped: 0 };
        for &place in self.neighbours(first) {
            below += theirs[below..].iter().take_while(|&&other| other < place).count();
            up_to = up_to.max(below);
            up_to += theirs[up_to..].iter().take_while(|&&other| other == place).count();
            crossings.kept += below as i64;
            crossings.swapped += (theirs.len() - up_to) as i64;
        }
        crossings
    }

    /// The drawing of `items`, numbered as listed, in which each has the edges of so many `copies`.
    pub fn merged(&self, items: &[Vertex], copies: impl Fn(Vertex) -> usize) -> Self {
        let mut edges = Vec::new();
        for (number, &item) in (0..).zip(items) {
            for &place in self.neighbours(item as usize) {
                edges.extend(std::iter::repeat_n((number, place), copies(item)));
            }
        }
        Self { neighbours: Buckets::new(items.len(), edges.iter().copied()) }
    }

    /// The drawing of `items`, numbered as listed.
    pub fn of(&self, items: &[Vertex]) -> Self {
        self.merged(items, |_| 1)
    }

    /// The weights, unless it is `too_late` before they are all known.
    pub fn matrix(&self, too_late: impl Fn() -> bool) -> Option<Matrix> {
        let pair = |from: Vertex, to: Vertex| {
            let crossings = self.between(from as usize, to as usize);
            [
                WeightedArc { from, to, weight: crossings.swapped },
                WeightedArc { from: to, to: from, weight: crossings.kept },
            ]
        };
        let mut whole = true;
        let rows = (0..self.n() as Vertex).take_while(|&from| {
            whole = !(from as usize + 1).is_multiple_of(CLOCK_PERIOD) || !too_late();
            whole
        });
        let matrix = Matrix::of_arcs(
            self.n(),
            rows.flat_map(|from| (0..from).flat_map(move |to| pair(from, to))),
        );
        whole.then_some(matrix)
    }

    /// For each place of `order`, the first place before it whose item its own may cross.
    pub fn first_crossed(&self, order: &[Vertex]) -> Vec<usize> {
        let mut reach = Vec::with_capacity(order.len());
        let first = |&item: &Vertex| {
            let neighbours = self.neighbours(item as usize);
            let first = neighbours
                .first()
                .map_or(reach.len(), |&left| reach.partition_point(|&right| right <= left));
            reach.push(reach.last().max(neighbours.last()).copied().unwrap_or(0));
            first
        };
        order.iter().map(first).collect()
    }

    /// The crossings of the items in `order`.
    pub fn crossings(&self, order: impl Iterator<Item = Vertex>) -> i64 {
        let width = self.neighbours.members.iter().max().map_or(0, |&last| last as usize + 1);
        super::graph::inversions(order.map(|item| self.neighbours(item as usize)), width)
    }

    /// The sum of all weights.
    pub fn total(&self) -> i64 {
        let all = 0..self.n() as Vertex;
        self.crossings(all.clone()) + self.crossings(all.rev())
    }
}
