//! One-sided crossing minimisation: the items are the free vertices of a drawing in two layers.
//! The weight from one to another is the crossings that the opposite order would cause, so an
//! ordering's backward weight is its number of crossings.

use super::graph::{Groups, Vertex};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Layers {
    /// For each item, the places of its neighbours in the fixed layer, ascending.
    neighbours: Groups<u32>,
}

/// The crossings between the edges of two items.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Crossings {
    /// With the first item first.
    pub kept: i64,
    pub swapped: i64,
}

impl Layers {
    /// Each edge is an item and a place in the fixed layer.
    pub fn new(n: usize, mut edges: Vec<(Vertex, u32)>) -> Self {
        edges.sort_unstable();
        Self { neighbours: Groups::new(n, edges.iter().copied()) }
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

    /// The crossings of the items in `order`, counted in a Fenwick tree over the fixed layer.
    pub fn crossings(&self, order: impl Iterator<Item = Vertex>) -> i64 {
        let width = self.neighbours.members.iter().max().map_or(0, |&last| last as usize + 1);
        let mut tree = vec![0_u32; width + 1];
        let mut crossings = 0;
        for places in order.map(|item| self.neighbours(item as usize)) {
            // The tree runs from the right, so a prefix holds the edges that end further right.
            for &place in places {
                let mut at = width - 1 - place as usize;
                while at > 0 {
                    crossings += i64::from(tree[at]);
                    at &= at - 1;
                }
            }
            for &place in places {
                let mut at = width - place as usize;
                while at <= width {
                    tree[at] += 1;
                    at += at & at.wrapping_neg();
                }
            }
        }
        crossings
    }

    /// The sum of all weights.
    pub fn total(&self) -> i64 {
        let all = 0..self.n() as Vertex;
        self.crossings(all.clone()) + self.crossings(all.rev())
    }
}
