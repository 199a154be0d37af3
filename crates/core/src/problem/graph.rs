//! Weights as a list of arcs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

/// An item of an instance of any size, counted from 0.
pub type Vertex = u32;

/// A weight that counts when `from` comes before `to`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct WeightedArc {
    pub from: Vertex,
    pub to: Vertex,
    pub weight: i64,
}

/// Arcs sorted by their ends, with no loops, no repeats and no weight of zero.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Graph {
    arcs: Vec<WeightedArc>,
    /// Where each item's arcs start, and where the last one's end.
    starts: Vec<u32>,
}

/// Where each group starts if things with these `keys` below `n` are grouped, and where the last ends.
fn group_starts(n: usize, keys: impl Iterator<Item = Vertex>) -> Vec<u32> {
    let mut starts = vec![0; n + 1];
    keys.for_each(|key| starts[key as usize + 1] += 1);
    (0..n).for_each(|key| starts[key + 1] += starts[key]);
    starts
}

/// The things of each key, in the order in which they came.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Buckets<T> {
    pub starts: Vec<u32>,
    pub members: Vec<T>,
}

impl<T: Copy + Default> Buckets<T> {
    pub fn new(n: usize, keyed: impl Iterator<Item = (Vertex, T)> + Clone) -> Self {
        let starts = group_starts(n, keyed.clone().map(|(key, _)| key));
        let mut next = starts.clone();
        let mut members = vec![T::default(); starts[n] as usize];
        keyed.for_each(|(key, member)| {
            members[next[key as usize] as usize] = member;
            next[key as usize] += 1;
        });
        Self { starts, members }
    }

    /// The number of groups.
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn span(&self, key: usize) -> Range<usize> {
        self.starts[key] as usize..self.starts[key + 1] as usize
    }

    #[inline]
    pub fn of(&self, key: usize) -> &[T] {
        &self.members[self.span(key)]
    }
}

/// Where each item stands in `order`.
pub fn places(order: &[Vertex]) -> Vec<Vertex> {
    let mut places = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&item, place)| places[item as usize] = place);
    places
}

/// `order` as it is printed.
pub fn from_one(order: &[Vertex]) -> Vec<Vertex> {
    order.iter().map(|item| item + 1).collect()
}

/// Kendall's distance: the pairs that `order` has otherwise than the ordering with these `places`.
pub fn swapped_pairs(order: &[Vertex], places: &[Vertex]) -> u64 {
    let edges = order.iter().map(|&item| std::slice::from_ref(&places[item as usize]));
    inversions(edges, places.len()) as u64
}

/// The pairs of numbers below `width` whose larger one is in an earlier group, by a Fenwick tree.
pub fn inversions<'a>(groups: impl Iterator<Item = &'a [Vertex]>, width: usize) -> i64 {
    let mut tree = vec![0_u32; width + 1];
    let mut count = 0;
    for group in groups {
        // The tree runs from the right, so a prefix holds the larger numbers.
        for &number in group {
            let mut at = width - 1 - number as usize;
            while at > 0 {
                count += i64::from(tree[at]);
                at &= at - 1;
            }
        }
        for &number in group {
            let mut at = width - number as usize;
            while at <= width {
                tree[at] += 1;
                at += at & at.wrapping_neg();
            }
        }
    }
    count
}

/// The ordering that keeps the `successors` and otherwise puts the least `priority` first, as far as
/// no cycle stops it.
pub fn sorted_within(successors: &Buckets<Vertex>, priority: &[Vertex]) -> Vec<Vertex> {
    let mut waiting = vec![0_u32; priority.len()];
    successors.members.iter().for_each(|&item| waiting[item as usize] += 1);
    let entry = |item: Vertex| Reverse([priority[item as usize], item]);
    let mut ready: BinaryHeap<_> = (0..priority.len() as Vertex)
        .filter(|&item| waiting[item as usize] == 0)
        .map(entry)
        .collect();
    let mut order = Vec::with_capacity(priority.len());
    while let Some(Reverse([_, item])) = ready.pop() {
        order.push(item);
        for &next in successors.of(item as usize) {
            waiting[next as usize] -= 1;
            ready.extend((waiting[next as usize] == 0).then(|| entry(next)));
        }
    }
    order
}

impl Graph {
    /// Repeated arcs add up, and loops are dropped.
    pub fn new(n: usize, mut arcs: Vec<WeightedArc>) -> Self {
        if !arcs.is_sorted_by_key(|arc| arc.from) {
            arcs = Buckets::new(n, arcs.iter().map(|arc| (arc.from, *arc))).members;
        }
        arcs.chunk_by_mut(|a, b| a.from == b.from)
            .for_each(|row| row.sort_unstable_by_key(|arc| arc.to));
        arcs.dedup_by(|next, kept| {
            let same = next.from == kept.from && next.to == kept.to;
            kept.weight += if same { next.weight } else { 0 };
            same
        });
        arcs.retain(|arc| arc.from != arc.to && arc.weight != 0);
        arcs.shrink_to_fit();
        Self { starts: group_starts(n, arcs.iter().map(|arc| arc.from)), arcs }
    }

    /// The same with one positive arc for each pair: what its better direction gains. Any ordering's
    /// backward weight is that in this graph, plus half of what the total has lost.
    pub fn net(n: usize, mut arcs: Vec<WeightedArc>) -> Self {
        let flip = |arc: &mut WeightedArc| {
            *arc = WeightedArc { from: arc.to, to: arc.from, weight: -arc.weight }
        };
        arcs.iter_mut().filter(|arc| arc.from > arc.to).for_each(flip);
        let mut arcs = Self::new(n, arcs).arcs;
        arcs.iter_mut().filter(|arc| arc.weight < 0).for_each(flip);
        Self::new(n, arcs)
    }

    pub fn n(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn arcs(&self) -> &[WeightedArc] {
        &self.arcs
    }

    pub fn into_arcs(self) -> Vec<WeightedArc> {
        self.arcs
    }

    /// The indices of the arcs that leave an item.
    #[inline]
    pub fn span(&self, from: usize) -> Range<usize> {
        self.starts[from] as usize..self.starts[from + 1] as usize
    }

    #[inline]
    pub fn leaving(&self, from: usize) -> &[WeightedArc] {
        &self.arcs[self.span(from)]
    }

    /// The index of the arc between two items.
    pub fn find(&self, from: usize, to: usize) -> Option<usize> {
        let at = self.leaving(from).binary_search_by_key(&to, |arc| arc.to as usize).ok()?;
        Some(self.span(from).start + at)
    }

    /// The indices of the arcs that enter each item.
    pub fn entering(&self) -> Buckets<u32> {
        Buckets::new(self.n(), self.arcs.iter().zip(0..).map(|(arc, index)| (arc.to, index)))
    }

    pub fn total(&self) -> i64 {
        self.arcs.iter().map(|arc| arc.weight).sum()
    }

    /// The weight of the arcs that point against `order`.
    pub fn backward(&self, order: &[Vertex]) -> i64 {
        let places = places(order);
        let against =
            |arc: &WeightedArc| i64::from(places[arc.from as usize] > places[arc.to as usize]);
        self.arcs.iter().map(|arc| arc.weight * against(arc)).sum()
    }

    /// Divides every weight by `divisor`, which divides them all.
    pub fn divide(&mut self, divisor: i64) {
        self.arcs.iter_mut().for_each(|arc| arc.weight /= divisor);
    }
}
