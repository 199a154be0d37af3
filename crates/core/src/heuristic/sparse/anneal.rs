//! Annealing on keys. An ordering is a key for each item, and a move gives one item a new key among
//! those of its neighbours. So it costs the item's degree, and not n.

use super::parameters::HOPELESS;
use crate::problem::{Buckets, Budget, Graph, Random, Vertex};

/// The clock is read once in so many items.
const CLOCK_PERIOD: usize = 1 << 12;
/// Up to this degree, neighbours are sorted by counting the smaller ones, which has no branches.
const COUNTED: usize = 8;

/// A neighbour, and what standing after it gains: the weight of an arc from it, or less that of one to it.
#[derive(Clone, Copy, Default)]
pub struct Link {
    pub other: Vertex,
    pub gain: f32,
}

/// A graph as the annealing reads it.
pub struct Links(pub Buckets<Link>);

impl Links {
    /// Weights count in `unit`s.
    pub fn new(graph: &Graph, unit: f64) -> Self {
        let both = graph.arcs().iter().flat_map(|arc| {
            let gain = (arc.weight as f64 / unit) as f32;
            [
                (arc.to, Link { other: arc.from, gain }),
                (arc.from, Link { other: arc.to, gain: -gain }),
            ]
        });
        Self(Buckets::new(graph.n(), both))
    }

    pub fn n(&self) -> usize {
        self.0.count()
    }
}

/// About 2^-x, the same on every machine: the bits of a float are close to its logarithm.
#[inline(always)]
fn halved(x: f32) -> f32 {
    let chance = f32::from_bits(((127.0 - x.min(HOPELESS)) * (1 << 23) as f32) as i32 as u32);
    if x < HOPELESS { chance } else { 0.0 }
}

pub struct Annealer<'a> {
    links: &'a Links,
    /// Neighbours never have the same key.
    keys: Vec<u32>,
    /// One item's neighbours: each key in the high half, and the bits of its gain in the low.
    sorted: Vec<u64>,
    /// The worth of each gap, and then the sum of the chances up to it.
    gaps: Vec<f32>,
    waiting: Vec<u32>,
    ready: Vec<Vertex>,
}

impl<'a> Annealer<'a> {
    pub fn new(links: &'a Links, order: &[Vertex]) -> Self {
        let n = links.n();
        let widest = (0..n).map(|item| links.0.span(item).len()).max().unwrap_or(0).max(COUNTED);
        let mut annealer = Self {
            links,
            keys: vec![0; n],
            sorted: vec![0; widest + 1],
            gaps: vec![0.0; widest + 1],
            waiting: vec![0; n],
            ready: Vec::new(),
        };
        annealer.load(order);
        annealer
    }

    /// Spreads the keys evenly along `order`.
    pub fn load(&mut self, order: &[Vertex]) {
        let spacing = u32::MAX / (order.len() as u32 + 1);
        order.iter().zip(1..).for_each(|(&item, place)| self.keys[item as usize] = place * spacing);
    }

    #[inline(always)]
    fn sort_neighbours(&mut self, links: &[Link]) {
        let keys = &self.keys;
        let entry = |link: &Link| {
            u64::from(keys[link.other as usize]) << 32 | u64::from(link.gain.to_bits())
        };
        if links.len() <= COUNTED {
            // The low bits of a key make way for its index, so that no two are equal.
            let mut marks = [u32::MAX; COUNTED];
            links.iter().zip(&mut marks).zip(0..).for_each(|((link, mark), at)| {
                *mark = keys[link.other as usize] & !(COUNTED as u32 - 1) | at
            });
            for (link, &mark) in links.iter().zip(&marks) {
                self.sorted
                    [marks.iter().map(|&other| u32::from(other < mark)).sum::<u32>() as usize] =
                    entry(link);
            }
        } else {
            self.sorted.iter_mut().zip(links).for_each(|(slot, link)| *slot = entry(link));
            self.sorted[..links.len()].sort_unstable();
        }
        self.sorted[links.len()] = u64::MAX;
    }

    /// Draws one of the gaps between an item's neighbours, with Boltzmann weights.
    #[inline(always)]
    fn visit(&mut self, item: usize, coldness: f32, bits: u64) {
        let links = self.links.0.of(item);
        self.sort_neighbours(links);
        let sorted = &self.sorted[..=links.len()];
        let gaps = &mut self.gaps[..=links.len()];
        let mut worth = 0.0_f32;
        let mut best = 0.0_f32;
        for (gap, &entry) in gaps.iter_mut().zip(sorted) {
            *gap = worth;
            best = if worth > best { worth } else { best };
            worth += f32::from_bits(entry as u32);
        }
        let mut sum = 0.0;
        for gap in gaps.iter_mut() {
            sum += halved((best - *gap) * coldness);
            *gap = sum;
        }
        let drawn = sum * (bits >> 41) as f32 / (1 << 23) as f32;
        let gap = gaps.iter().filter(|&&sum| sum <= drawn).count().min(links.len());
        let low = gap.checked_sub(1).map_or(0, |before| sorted[before] >> 32);
        let high = sorted[gap] >> 32;
        // Neighbours this close may be out of order, and leave no room between them.
        let margin = COUNTED as u64;
        if high > low + 2 * margin {
            self.keys[item] =
                (low + margin + (((high - low - 2 * margin) * (bits & 0xffff_ffff)) >> 32)) as u32;
        }
    }

    /// Moves each item once, or as many as the budget allows.
    pub fn sweep(&mut self, temperature: f32, random: &mut Random, budget: &Budget) {
        let coldness = std::f32::consts::LOG2_E / temperature;
        for start in (0..self.keys.len()).step_by(CLOCK_PERIOD) {
            if start > 0 && budget.spent() {
                return;
            }
            let end = self.keys.len().min(start + CLOCK_PERIOD);
            budget.simd.run(
                #[inline(always)]
                || {
                    for item in start..end {
                        self.visit(item, coldness, random.bits());
                    }
                },
            );
        }
    }

    /// Puts a random ordering that keeps every forward arc forward into `order`, and takes its keys.
    /// That costs nothing, and carries items further than many moves do.
    pub fn reshuffle(&mut self, order: &mut Vec<Vertex>, random: &mut Random) {
        let Self { links, keys, waiting, ready, .. } = self;
        // Half the time from the far end, since the items that are ready first come out early.
        let mirror = if random.below(2) == 0 { 0 } else { u32::MAX };
        let sign = if mirror == 0 { 1.0 } else { -1.0 };
        let key = |item: Vertex| keys[item as usize] ^ mirror;
        for item in 0..keys.len() as Vertex {
            let earlier = |link: &&Link| (link.gain * sign > 0.0) & (key(link.other) < key(item));
            waiting[item as usize] =
                links.0.of(item as usize).iter().filter(earlier).count() as u32;
        }
        ready.clear();
        ready.extend((0..keys.len() as Vertex).filter(|&item| waiting[item as usize] == 0));
        let mut count = ready.len();
        ready.resize(keys.len() + 1, 0);
        order.clear();
        while count > 0 {
            let drawn = random.below(count);
            let item = ready[drawn];
            count -= 1;
            ready[drawn] = ready[count];
            order.push(item);
            for link in links.0.of(item as usize) {
                let later = (link.gain * sign < 0.0) & (key(link.other) > key(item));
                let left = &mut waiting[link.other as usize];
                *left -= u32::from(later);
                ready[count] = link.other;
                count += usize::from(later & (*left == 0));
            }
        }
        if mirror != 0 {
            order.reverse();
        }
        self.load(order);
    }
}
