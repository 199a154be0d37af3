//! Annealing over insertions: each item in turn draws a new place with Boltzmann weights.
//!
//! Such a draw is the maximum of the item's prefix sums after Gumbel noise is added to each. So it
//! needs no exponentials, and adding lines of gains in the current order draws for 16 items at once,
//! as in the insertion search. Those 16 start far apart, where their moves seldom meet. The gains are
//! rounded to 32 bits, since annealing only proposes orderings.

use super::line::{self, Line};
use crate::problem::{Budget, Item, Matrix, Random, identity};
use crate::system::simd::{Aligned, Level, Simd};
use std::sync::LazyLock;

const LANES: usize = 16;
/// Places that share one comparison. Gains are multiples of it, so the low bits of a sum with its
/// noise can tell the place within the chunk.
const CHUNK: usize = 8;
/// The mean gain is scaled to this, unless a prefix sum would then pass `LARGEST_SUM`.
const SCALED_MEAN: f64 = (1 << 15) as f64;
const LARGEST_SUM: f64 = (1 << 27) as f64;
/// The noise is drawn from 2^`NOISE_BITS` quantiles, which count in units of 2^-`NOISE_BITS`.
const NOISE_BITS: u32 = 12;
/// Lines between two looks at the clock.
const PATIENCE: usize = 200_000;

/// `libm` gives the same bits on every platform.
static GUMBEL: LazyLock<[i32; 1 << NOISE_BITS]> = LazyLock::new(|| {
    let count = f64::from(1 << NOISE_BITS);
    std::array::from_fn(|at| (-libm::log(-libm::log((at as f64 + 0.5) / count)) * count) as i32)
});

/// Geometric, between temperatures in units of the mean |a_ij − a_ji|.
#[derive(Clone, Copy)]
pub struct Cooling {
    pub from: f64,
    pub to: f64,
    pub sweeps: usize,
}

pub struct Annealer {
    n: usize,
    /// `a_yx − a_xy`, scaled, in row `y`.
    gains: Vec<i32>,
    /// The mean of their sizes.
    mean: f64,
    /// The mean of each item's largest gain, in units of temperature. Above it nothing is bound.
    pub melting: f64,
    /// Their root mean square, in the same units: near 1 unless a few arcs are very heavy.
    pub spread: f64,
    simd: Simd,
}

/// A list of items while it is annealed. They go by their places at the start.
struct Melt {
    len: usize,
    strips: usize,
    /// Line `y` of strip `s` holds the gains over `s`, `s + strips`, and so on. Line `len` is zero.
    lines: Aligned<i32>,
    /// Padded with `len` to whole chunks. No entry exceeds `len`.
    order: Vec<Item>,
    places: Vec<Item>,
}

impl Annealer {
    pub fn new(instance: &Matrix, simd: Simd) -> Self {
        let n = instance.n();
        let mut sum = 1.0;
        let mut squares = 0.0;
        let mut largest = vec![0.0_f64; n];
        instance.for_each_gain(|i, j, gain| {
            let size = gain.abs() as f64;
            (sum, squares) = (sum + size, squares + size * size);
            (largest[i], largest[j]) = (largest[i].max(size), largest[j].max(size));
        });
        let pairs = (n * n) as f64 / 2.0;
        let (wins, losses) = instance.gain_reach();
        let mean = sum / pairs;
        let scale = (SCALED_MEAN / mean).min(LARGEST_SUM / wins.max(losses).max(1) as f64);
        let mut gains = vec![0; n * n];
        instance.for_each_gain(|i, j, gain| {
            let scaled = (gain as f64 * scale / CHUNK as f64).round() as i32 * CHUNK as i32;
            (gains[i * n + j], gains[j * n + i]) = (scaled, -scaled);
        });
        Self {
            n,
            gains,
            mean: mean * scale,
            melting: (largest.iter().sum::<f64>() / n as f64 / mean).max(1.0),
            spread: ((squares / pairs).sqrt() / mean).max(1.0),
            simd,
        }
    }

    /// Reorders a list of distinct items, such as a window of an ordering. If the budget runs out,
    /// it is left as hot as it is.
    pub fn anneal(
        &self,
        items: &mut [Item],
        cooling: Cooling,
        random: &mut Random,
        budget: &Budget,
    ) {
        let mut melt = self.melt(items);
        let start = cooling.from * self.mean;
        let mut draws = Draws(random.bits());
        let factor = libm::pow(cooling.to / cooling.from, 1.0 / cooling.sweeps as f64);
        let temperatures =
            std::iter::successors(Some(start), |temperature| Some(temperature * factor));
        let mut noise = vec![0; 2 * melt.order.len() + CHUNK];
        let patience = 1 + PATIENCE / (melt.strips * melt.len);
        for (sweep, temperature) in (1..=cooling.sweeps).zip(temperatures) {
            draws.fill(&mut noise, temperature.min(LARGEST_SUM) as i64);
            // SAFETY: each arm pairs a level that `simd` vouches for with that level's registers.
            self.simd.run(
                #[inline(always)]
                || unsafe {
                    match self.simd.level() {
                        #[cfg(target_arch = "x86_64")]
                        Level::Avx512 => melt.sweep::<line::Avx512>(&noise, &mut draws),
                        #[cfg(target_arch = "x86_64")]
                        Level::Avx2 => melt.sweep::<line::Avx2>(&noise, &mut draws),
                        Level::Portable => melt.sweep::<line::Base32>(&noise, &mut draws),
                        #[cfg(not(target_arch = "x86_64"))]
                        _ => melt.sweep::<line::Base32>(&noise, &mut draws),
                    }
                },
            );
            if sweep % patience == 0 && budget.spent() {
                break;
            }
        }
        let before = items.to_vec();
        items.iter_mut().zip(&melt.order).for_each(|(item, &at)| *item = before[usize::from(at)]);
    }

    fn melt(&self, items: &[Item]) -> Melt {
        let len = items.len();
        let strips = items.len().div_ceil(LANES);
        let member = |strip: usize, lane: usize| items[(lane * strips + strip).min(len - 1)];
        let members: Vec<[Item; LANES]> =
            (0..strips).map(|strip| std::array::from_fn(|lane| member(strip, lane))).collect();
        let mut lines = Aligned::zeroed(strips * (len + 1) * LANES);
        let whole = lines.as_chunks_mut::<LANES>().0;
        for (at, &item) in items.iter().enumerate() {
            let row = &self.gains[usize::from(item) * self.n..][..self.n];
            for (strip, members) in members.iter().enumerate() {
                whole[strip * (len + 1) + at] = members.map(|other| row[usize::from(other)]);
            }
        }
        let mut order = identity(len);
        order.resize(len.next_multiple_of(CHUNK), len as Item);
        Melt { len, strips, lines, order, places: identity(len) }
    }
}

/// A linear congruential generator: ChaCha would take as long as the sweeps.
struct Draws(u64);

impl Draws {
    #[inline(always)]
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(0xd134_2543_de82_ef95).wrapping_add(1);
        (((self.0 >> 32) * end as u64) >> 32) as usize
    }

    /// Gumbel noise at this `temperature`, each entry with its place in its chunk as the low bits.
    fn fill(&mut self, noise: &mut [i32], temperature: i64) {
        let quantiles = &*GUMBEL;
        for (place, entry) in noise.iter_mut().enumerate() {
            let drawn =
                (i64::from(quantiles[self.below(quantiles.len())]) * temperature) >> NOISE_BITS;
            *entry = drawn as i32 & -(CHUNK as i32) | (place % CHUNK) as i32;
        }
    }
}

impl Melt {
    /// Moves every item once. Each strip reads `noise` from another random chunk on.
    ///
    /// # Safety
    /// The processor must have the instructions of `V`.
    #[inline(always)]
    unsafe fn sweep<V: Line<i32, LANES>>(&mut self, noise: &[i32], draws: &mut Draws) {
        let chunks = noise.as_chunks::<CHUNK>().0;
        for strip in 0..self.strips {
            // SAFETY: the caller vouches for `V`.
            let drawn =
                unsafe { self.draw::<V>(strip, &chunks[draws.below(self.order.len() / CHUNK)..]) };
            // Earlier moves shift the places, so an item is sent behind another item.
            let anchors = drawn.map(|place| {
                usize::try_from(place).ok().map(|place| self.order[place.min(self.len - 1)])
            });
            for (item, anchor) in (strip..self.len).step_by(self.strips).zip(anchors) {
                self.send(item, anchor);
            }
        }
    }

    /// For each lane: the place to go behind, or −1 for the front.
    #[inline(always)]
    unsafe fn draw<V: Line<i32, LANES>>(
        &self,
        strip: usize,
        noise: &[[i32; CHUNK]],
    ) -> [i32; LANES] {
        let lines = &self.lines.as_chunks::<LANES>().0[strip * (self.len + 1)..][..=self.len];
        // SAFETY: the caller vouches for `V`. A strip has `len` + 1 lines.
        unsafe {
            let mut sums = V::splat(0);
            let mut index = V::splat(0);
            let step = V::splat(CHUNK as i32);
            let mut best = V::splat(noise[0][CHUNK - 1]);
            let mut best_chunk = V::splat(-(CHUNK as i32));
            for (chunk, noise) in self.order.as_chunks::<CHUNK>().0.iter().zip(&noise[1..]) {
                let mut peak = best;
                for at in 0..CHUNK {
                    sums = sums.plus(V::load(lines.get_unchecked(usize::from(chunk[at]))));
                    peak = peak.max(sums.plus(V::splat(noise[at])));
                }
                (best_chunk, best, index) =
                    (peak.above(best, index, best_chunk), peak, index.plus(step));
            }
            let best = best.lanes();
            let chunks = best_chunk.lanes();
            std::array::from_fn(|lane| chunks[lane] + (best[lane] & (CHUNK as i32 - 1)))
        }
    }

    /// Puts `item` right behind `anchor`, or first.
    #[inline(always)]
    fn send(&mut self, item: usize, anchor: Option<Item>) {
        let order = &mut self.order[..];
        let places = &mut self.places[..];
        let mut place = usize::from(places[item]);
        let to = anchor
            .map(|anchor| usize::from(places[usize::from(anchor)]))
            .map_or(0, |at| at + usize::from(at < place));
        let step = if to > place { 1 } else { -1 };
        while place != to {
            let next = place.wrapping_add_signed(step);
            let passed = order[next];
            (order[place], places[usize::from(passed)], place) = (passed, place as Item, next);
        }
        (order[to], places[item]) = (item as Item, to as Item);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::oracle;

    fn annealed(instance: &Matrix, cooling: Cooling, seed: u64, simd: Simd) -> Vec<Item> {
        let mut random = Random::new(seed, 0);
        let annealer = Annealer::new(instance, simd);
        let mut order = random.permutation(instance.n());
        annealer.anneal(&mut order, cooling, &mut random, &Budget::new(None, None));
        order
    }

    #[test]
    fn every_level_gives_the_same_permutation() {
        for seed in 0..70 {
            let instance = oracle::awkward(1 + seed as usize, seed);
            let run =
                |simd| annealed(&instance, Cooling { from: 1e6, to: 0.1, sweeps: 20 }, seed, simd);
            let mut order = run(Simd::widest());
            Simd::available().into_iter().for_each(|simd| assert_eq!(run(simd), order));
            order.sort_unstable();
            assert_eq!(order, identity(instance.n()));
        }
    }

    #[test]
    fn cooling_finds_a_planted_order() {
        let n = 150;
        let instance =
            Matrix::new(n, (0..n * n).map(|at| i64::from(at / n < at % n)).collect()).unwrap();
        let order =
            annealed(&instance, Cooling { from: 10.0, to: 0.01, sweeps: 50 }, 1, Simd::widest());
        assert_eq!(order, identity(n));
    }
}
