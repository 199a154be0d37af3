//! The strip kernel of the insertion search.

use super::InsertionSearch;
use crate::heuristic::line::Line;
use crate::problem::{Budget, Item, Matrix, Random, identity, positions};
use crate::system::simd::{Aligned, Lane, Simd};
use std::hint::select_unpredictable;
use std::marker::PhantomData;

/// Places whose prefix sums share one comparison in the scan.
const CHUNK: usize = 8;

pub struct Strips<V, T, const L: usize> {
    simd: Simd,
    n: usize,
    /// The items in the order of their slots. All else here speaks of slots.
    items: Vec<Item>,
    slots: Vec<Item>,
    /// Line `y` of strip `s` holds `a_yx − a_xy` for the slots `x` from `s·L`. Line `n` is zero.
    lines: Aligned<T>,
    registers: PhantomData<fn() -> V>,
}

/// A list of slots under descent.
struct State<T> {
    len: usize,
    /// Padded with the slot `n` to whole chunks. No entry exceeds `n`.
    order: Vec<Item>,
    /// For each slot, its place, and its prefix sum there.
    places: Vec<Item>,
    worth: Vec<T>,
    /// The strips that hold a slot of the list, each with a bit for every such lane.
    strips: Vec<(usize, u32)>,
}

impl<V: Line<T, L>, T: Lane, const L: usize> Strips<V, T, L> {
    /// # Safety
    /// `simd` must be the level whose registers `V` uses, or a wider one.
    pub unsafe fn new(instance: &Matrix, simd: Simd) -> Self {
        let n = instance.n();
        let mut lines = Aligned::zeroed(n.div_ceil(L) * (n + 1) * L);
        instance.for_each_gain(|i, j, gain| {
            lines[Self::cell(n, i, j)] = T::wrap(gain);
            lines[Self::cell(n, j, i)] = T::wrap(-gain);
        });
        Self { simd, n, items: identity(n), slots: identity(n), lines, registers: PhantomData }
    }

    #[inline(always)]
    fn cell(n: usize, y: usize, x: usize) -> usize {
        (x / L * (n + 1) + y) * L + x % L
    }

    #[inline(always)]
    fn strip(&self, index: usize) -> &[[T; L]] {
        &self.lines.as_chunks::<L>().0[index * (self.n + 1)..][..=self.n]
    }

    #[inline(always)]
    fn enter(&self, items: &[Item]) -> State<T> {
        let len = items.len();
        let lanes = self.n.next_multiple_of(L);
        let mut order = Vec::with_capacity(len + CHUNK);
        order.extend(items.iter().map(|&item| self.slots[usize::from(item)]));
        let mut places = vec![0; lanes];
        let mut present = vec![0_u32; lanes / L];
        for (place, &slot) in order.iter().enumerate() {
            places[usize::from(slot)] = place as Item;
            present[usize::from(slot) / L] |= 1 << (usize::from(slot) % L);
        }
        let strips: Vec<(usize, u32)> =
            present.into_iter().enumerate().filter(|&(_, lanes)| lanes != 0).collect();
        let mut worth = vec![T::default(); lanes];
        for &(index, _) in &strips {
            let own = places.as_chunks::<L>().0[index].map(|place| T::wrap(place.into()));
            worth.as_chunks_mut::<L>().0[index] =
                Self::sums_before(self.strip(index), &order, &own);
        }
        order.resize(len.next_multiple_of(CHUNK), self.n as Item);
        State { len, order, places, worth, strips }
    }

    /// For each lane: the sum of the lines before its `own` place.
    #[inline(always)]
    fn sums_before(strip: &[[T; L]], order: &[Item], own: &[T; L]) -> [T; L] {
        // SAFETY: `new` asks for `V`'s instructions. A strip has n + 1 lines, and slots are below n.
        unsafe {
            let zero = V::splat(T::default());
            let step = V::splat(T::wrap(-1));
            let mut sums = zero;
            let mut ahead = V::load(own);
            for &slot in order {
                sums = sums.plus(ahead.above(
                    zero,
                    V::load(strip.get_unchecked(usize::from(slot))),
                    zero,
                ));
                ahead = ahead.plus(step);
            }
            sums.lanes()
        }
    }

    /// For each lane: its largest prefix sum, and the first chunk that reaches it.
    #[inline(always)]
    fn scan(strip: &[[T; L]], order: &[Item]) -> ([T; L], [T; L]) {
        // SAFETY: as in `sums_before`; the padding is the slot n.
        unsafe {
            let zero = V::splat(T::default());
            let one = V::splat(T::wrap(1));
            let mut sums = zero;
            let mut best = zero;
            let mut best_chunk = zero;
            let mut index = zero;
            for chunk in order.as_chunks::<CHUNK>().0 {
                sums = sums.plus(V::load(strip.get_unchecked(usize::from(chunk[0]))));
                let mut peak = sums;
                for &slot in &chunk[1..] {
                    sums = sums.plus(V::load(strip.get_unchecked(usize::from(slot))));
                    peak = peak.max(sums);
                }
                best_chunk = peak.above(best, index, best_chunk);
                (best, index) = (best.max(peak), index.plus(one));
            }
            (best.lanes(), best_chunk.lanes())
        }
    }

    /// Moves `slot` to its best place on the way to `chunk`, if that gains. Returns the gain.
    #[inline(always)]
    fn insert(state: &mut State<T>, strip: &[[T; L]], slot: usize, chunk: usize) -> i64 {
        let order = &mut state.order[..state.len];
        let places = &mut state.places[..];
        let worth = &mut state.worth[..];
        let from = usize::from(places[slot]);
        // SAFETY: as in `sums_before`.
        let given = |y: Item| unsafe { strip.get_unchecked(usize::from(y))[slot % L] };
        let first = (chunk * CHUNK).saturating_sub(1);
        let end = ((chunk + 1) * CHUNK + 1).min(order.len());
        let mut most = 0_i64;
        let mut to = from;
        let mut sum = 0_i64;
        for (place, &y) in order[..end].iter().enumerate().skip(from + 1) {
            sum += given(y).into();
            to = select_unpredictable(sum > most, place, to);
            most = most.max(sum);
        }
        sum = 0;
        for (place, &y) in order[..from].iter().enumerate().skip(first).rev() {
            sum -= given(y).into();
            to = select_unpredictable(sum > most, place, to);
            most = most.max(sum);
        }
        for place in from..to {
            let y = order[place + 1];
            worth[usize::from(y)] = worth[usize::from(y)].plus(given(y));
            (order[place], places[usize::from(y)]) = (y, place as Item);
        }
        for place in (to..from).rev() {
            let y = order[place];
            worth[usize::from(y)] = worth[usize::from(y)].minus(given(y));
            (order[place + 1], places[usize::from(y)]) = (y, place as Item + 1);
        }
        (order[to], places[slot]) = (slot as Item, to as Item);
        worth[slot] = worth[slot].plus(T::wrap(most));
        most
    }

    /// Scans one strip and makes the moves that it proposes. Returns their gain.
    #[inline(always)]
    fn visit(&self, state: &mut State<T>, index: usize, present: u32) -> i64 {
        let strip = self.strip(index);
        let (best, chunks) = Self::scan(strip, &state.order);
        let worth = state.worth.as_chunks::<L>().0[index];
        let mut proposed = present
            & (0..L).fold(0, |bits, lane| bits | u32::from(best[lane] > worth[lane]) << lane);
        let mut gained = 0;
        while proposed != 0 {
            let lane = proposed.trailing_zeros() as usize % L;
            proposed &= proposed - 1;
            gained += Self::insert(state, strip, index * L + lane, chunks[lane].into() as usize);
        }
        gained
    }
}

impl<T: Lane> State<T> {
    /// Each pair adds its gain to the worth of its later item. Absent slots are worth nothing.
    #[inline(always)]
    fn lead(&self) -> i64 {
        self.worth.iter().map(|&worth| worth.into()).sum()
    }
}

impl<V: Line<T, L>, T: Lane, const L: usize> InsertionSearch for Strips<V, T, L> {
    fn descend_to(
        &self,
        order: &mut [Item],
        goal: i64,
        random: &mut Random,
        budget: &Budget,
    ) -> i64 {
        // The clock is read about once in 100,000 lines.
        let patience = 1 + 100_000 / order.len().max(1);
        self.simd.run(
            #[inline(always)]
            || {
                let mut state = self.enter(order);
                let mut turns = std::mem::take(&mut state.strips);
                if random.below(2) == 0 {
                    turns.reverse();
                }
                let mut quiet = 0;
                let mut lead = state.lead();
                let mut gained = 0;
                for (visits, (at, &turn)) in (1..).zip(turns.iter().enumerate().cycle()) {
                    let (index, present) = turn;
                    let gain = self.visit(&mut state, index, present);
                    (quiet, lead, gained) =
                        (if gain > 0 { 0 } else { quiet + 1 }, lead + 2 * gain, gained + gain);
                    let hopeless =
                        at + 1 == turns.len() && lead + 2 * std::mem::take(&mut gained) < goal;
                    if hopeless
                        || quiet == turns.len()
                        || (visits % patience == 0 && budget.spent())
                    {
                        break;
                    }
                }
                for (item, &slot) in order.iter_mut().zip(&state.order) {
                    *item = self.items[usize::from(slot)];
                }
                lead
            },
        )
    }

    fn regroup(&mut self, order: &[Item]) {
        let n = self.n;
        let mut lines = Aligned::zeroed(self.lines.len());
        let former: Vec<usize> =
            order.iter().map(|&item| self.slots[usize::from(item)].into()).collect();
        for (index, columns) in former.chunks(L).enumerate() {
            for (y, &row) in former.iter().enumerate() {
                for (lane, &column) in columns.iter().enumerate() {
                    lines[Self::cell(n, y, index * L + lane)] =
                        self.lines[Self::cell(n, row, column)];
                }
            }
        }
        (self.lines, self.items, self.slots) = (lines, order.to_vec(), positions(order));
    }
}
