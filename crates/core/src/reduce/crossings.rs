//! Splits a drawing without building its matrix, in memory that is linear in its edges. Of two
//! items whose neighbours' intervals do not overlap, the left one goes first at no cost; so only
//! overlapping ones are compared.

use super::components::Components;
use super::{Component, Form};
use crate::problem::{Buckets, Budget, LayerOrder, Layers, MAX_ITEMS, Vertex};
use std::cell::{Cell, RefCell};
use std::ops::Range;

/// The items that are priced together: one for each bit of a word.
const BLOCK: usize = u64::BITS as usize;
/// The clock is read once in so many blocks.
const CLOCK_PERIOD: usize = 1024;
/// The share of the time left that finding the components may take, and then building the matrices.
/// A stretch that is not done by then is searched as it is.
const SHARE: f64 = 0.5;

pub struct Split<'a> {
    /// Each item with its twins, or nothing if it is another's twin.
    pub twins: Buckets<Vertex>,
    /// The items that stand for their twins, by component.
    pub items: Vec<Vertex>,
    pub components: Vec<Component<'a>>,
}

/// Some optimum has the items with the same neighbours side by side.
fn twins(layers: &Layers) -> Buckets<Vertex> {
    let mut sorted: Vec<Vertex> = (0..layers.n() as Vertex).collect();
    sorted.sort_by_key(|&item| layers.neighbours(item as usize));
    let alike =
        sorted.chunk_by(|&a, &b| layers.neighbours(a as usize) == layers.neighbours(b as usize));
    let keyed: Vec<(Vertex, Vertex)> =
        alike.flat_map(|group| group.iter().map(|&item| (group[0], item))).collect();
    Buckets::new(layers.n(), keyed.iter().copied())
}

/// The better directions among items that are sorted by their first neighbour, priced on demand.
struct Directions<'a> {
    layer_order: RefCell<LayerOrder>,
    /// By position: its first neighbour, and the positions outside of which it overlaps none.
    firsts: Vec<u32>,
    overlaps: Vec<Range<usize>>,
    /// By block: the last neighbour of any of its items, and the nearest block before it that reaches further.
    reaches: Vec<u32>,
    further: Vec<Option<usize>>,
    budget: &'a Budget,
    priced: Cell<usize>,
    is_cut_short: Cell<bool>,
}

impl<'a> Directions<'a> {
    fn new(layers: &Layers, items: &[Vertex], budget: &'a Budget) -> Self {
        let neighbours = || items.iter().map(|&item| layers.neighbours(item as usize));
        let firsts: Vec<u32> = neighbours().map(|own| own[0]).collect();
        let lasts: Vec<u32> = neighbours().map(|own| own[own.len() - 1]).collect();
        let clear =
            |at: usize| at + 1 + firsts[at + 1..].partition_point(|&first| first < lasts[at]);
        let overlaps = layers
            .first_crossed(items)
            .into_iter()
            .enumerate()
            .map(|(at, start)| start..clear(at))
            .collect();
        let reaches: Vec<u32> =
            lasts.chunks(BLOCK).map(|block| block.iter().copied().max().unwrap_or(0)).collect();
        let mut further: Vec<Option<usize>> = Vec::new();
        for (block, reach) in reaches.iter().enumerate() {
            let mut chain = std::iter::successors(block.checked_sub(1), |&before| further[before]);
            further.push(chain.find(|&before| reaches[before] > *reach));
        }
        let layer_order = RefCell::new(LayerOrder::new(layers, items));
        Self {
            layer_order,
            firsts,
            overlaps,
            reaches,
            further,
            budget,
            priced: Cell::new(0),
            is_cut_short: Cell::new(false),
        }
    }

    /// The positions in `block` that the item at `at` overlaps and is better off before.
    fn beaten_in(&self, at: usize, block: usize) -> impl Iterator<Item = Vertex> + use<> {
        self.priced.set(self.priced.get() + 1);
        if self.priced.get().is_multiple_of(CLOCK_PERIOD) && self.budget.spent() {
            self.is_cut_short.set(true);
        }
        let start = self.overlaps[at].start.max(block * BLOCK);
        let end = self.overlaps[at].end.min((block + 1) * BLOCK).max(start);
        let mut bits = self
            .layer_order
            .borrow_mut()
            .gains(at, start..end)
            .rfold(0, |bits, gain| bits << 1 | u64::from(gain > 0));
        std::iter::from_fn(move || {
            let next = (bits != 0).then(|| start as Vertex + bits.trailing_zeros());
            bits &= bits.wrapping_sub(1);
            next
        })
    }

    /// The overlapping positions that the item at `at` is better off before.
    fn beaten_by(&self, at: usize) -> impl Iterator<Item = Vertex> {
        let reaching_before = move |block: &usize| {
            let mut chain =
                std::iter::successors(block.checked_sub(1), |&before| self.further[before]);
            chain.find(|&before| self.reaches[before] > self.firsts[at])
        };
        let earlier = std::iter::successors(reaching_before(&(at / BLOCK)), reaching_before);
        let blocks = (at / BLOCK..self.overlaps[at].end.div_ceil(BLOCK)).chain(earlier);
        blocks
            .take_while(|_| !self.is_cut_short.get())
            .flat_map(move |block| self.beaten_in(at, block))
    }
}

/// The components of the better directions among `items`, which are sorted by their first neighbour.
/// Vertex `n + i` leads to the items from `i` on, and so stands in for all arcs between disjoint
/// intervals. `None` if the budget runs out.
fn components(layers: &Layers, items: &[Vertex], budget: &Budget) -> Option<Components> {
    let n = items.len();
    let directions = Directions::new(layers, items, budget);
    let components = Components::by(2 * n + 1, |vertex| {
        let onward = match vertex.checked_sub(n) {
            None => [Some(n + directions.overlaps[vertex].end), None],
            Some(at) => [at, vertex + 1].map(|next| (at < n).then_some(next)),
        };
        let beaten = (vertex < n).then(|| directions.beaten_by(vertex));
        beaten.into_iter().flatten().chain(onward.into_iter().flatten().map(|next| next as Vertex))
    });
    (!directions.is_cut_short.get()).then_some(components)
}

pub fn split<'a>(layers: &Layers, budget: &Budget) -> Split<'a> {
    let twins = twins(layers);
    let neighbours = |item: Vertex| layers.neighbours(item as usize);
    let standing = (0..layers.n() as Vertex).filter(|&item| !twins.of(item as usize).is_empty());
    let (mut items, mut joined): (Vec<Vertex>, Vec<Vertex>) =
        standing.partition(|&item| neighbours(item).is_empty());
    joined.sort_by_key(|&item| (neighbours(item).first(), neighbours(item).last()));
    let strong = components(layers, &joined, &budget.time_share(SHARE))
        .unwrap_or(Components { of: vec![0; joined.len()], count: 1 });
    let members = Buckets::new(strong.count, strong.of.iter().copied().zip(joined.iter().copied()));
    let building = budget.time_share(SHARE);
    let mut components = Vec::new();
    for number in 0..members.count() {
        let start = items.len();
        items.extend(members.of(number));
        let stretch = &mut items[start..];
        if stretch.len() < 2 {
            continue;
        }
        // The order of the neighbours' means is good already, and is where sifting starts.
        let mean = |item: Vertex| {
            neighbours(item).iter().map(|&place| f64::from(place)).sum::<f64>()
                / neighbours(item).len() as f64
        };
        stretch.sort_by_cached_key(|&item| mean(item).to_bits());
        let drawing = layers.merged(stretch, |item| twins.of(item as usize).len());
        let matrix =
            (stretch.len() <= MAX_ITEMS).then(|| drawing.matrix(|| building.spent())).flatten();
        components.push(Component {
            span: start..items.len(),
            form: matrix.map_or(Form::Wide(drawing), Form::Crossings),
        });
    }
    Split { twins, items, components }
}
