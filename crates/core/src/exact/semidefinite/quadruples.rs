//! The rows on four items, and the search for those that are violated:
//!
//! ```text
//! ±(y_ad + y_bc − y_ab − y_bd) − m_b(a,c) + m_d(a,c) − m_d(b,c) ≤ 1
//! ```

use super::parameters::{LEAST_VIOLATION, MOST_ROWS, NEW_ROWS};
use super::polytope::{PRODUCT_NORM, Pass, Polytope};
use crate::problem::{Budget, Item};
use crate::system::ThreadPool;
use std::cmp::Reverse;

/// The search works on 16-bit integers, in which this stands for 1.
const ONE: i16 = 1 << 10;
const LANES: usize = 16;
/// No row with this limit is violated.
const NO_LIMIT: i16 = 16 * ONE;

#[derive(Clone, Copy)]
pub struct Quadruple {
    /// `a`, `b`, `c` and `d`.
    pub items: [Item; 4],
    /// Whether the pairs have the minus sign.
    pub is_reversed: bool,
    pub multiplier: f32,
}

impl Quadruple {
    #[inline(always)]
    pub fn visit(&mut self, point: &mut Polytope, pass: Pass) {
        let [a, b, c, d] = self.items.map(usize::from);
        let sign = if self.is_reversed { -1.0 } else { 1.0 };
        let pairs = [[a, d], [b, c], [b, a], [d, b]];
        let products =
            [(point.slot(b, a, c), -1.0), (point.slot(d, a, c), 1.0), (point.slot(d, b, c), -1.0)];
        let mut excess = -1.0;
        pairs.iter().for_each(|&[from, to]| excess += sign * point.pair(from, to));
        products.iter().for_each(|&(slot, factor)| excess += factor * point.product(slot));
        let step = 1.0 / (3.0 * PRODUCT_NORM + 4.0 * point.softness);
        let change = pass.change(&mut self.multiplier, step * excess);
        if change != 0.0 {
            let by = -sign * point.softness * change;
            pairs.iter().for_each(|&[from, to]| point.move_pair(from, to, by));
            products.iter().for_each(|&(slot, factor)| point.move_product(slot, -factor * change));
        }
    }

    /// Rows that follow each other by this key share most of their triples' cache lines.
    fn key(&self) -> (u64, bool) {
        let [a, b, c, d] = self.items.map(u64::from);
        (d << 48 | b << 32 | a << 16 | c, self.is_reversed)
    }
}

/// An item's block in fixed point, with whole rows. Its own row holds its pairs.
struct Rounded {
    width: usize,
    entries: Vec<i16>,
}

impl Rounded {
    fn new(point: &Polytope, item: usize) -> Self {
        let (n, width) = (point.n, point.n.next_multiple_of(LANES));
        let block = point.block(item);
        let mut entries = vec![0; n * width];
        for a in 0..n {
            for (b, &entry) in (a..).zip(block.row(a)) {
                let entry = if a == item || b == item { entry / point.own_scale } else { entry };
                let rounded = (entry.clamp(-2.0, 2.0) * f32::from(ONE)) as i16;
                (entries[a * width + b], entries[b * width + a]) = (rounded, rounded);
            }
        }
        Self { width, entries }
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[i16] {
        &self.entries[row * self.width..][..self.width]
    }
}

/// For each `a` and `b`, the row with this `d` that is violated most, and its violation.
#[inline(always)]
fn violated(blocks: &[Rounded], d: usize) -> Vec<(i16, Quadruple)> {
    let n = blocks.len();
    let least = (LEAST_VIOLATION * f32::from(ONE)) as i16;
    let mut found = Vec::new();
    for b in (0..n).filter(|&b| b != d) {
        let (y_b, y_d) = (blocks[b].row(b), blocks[d].row(d));
        let mut limits = Vec::from_iter(blocks[d].row(b).iter().map(|product| ONE + product));
        (n..limits.len()).chain([b, d]).for_each(|c| limits[c] = NO_LIMIT);
        for a in (0..n).filter(|&a| a != b && a != d) {
            let pairs = y_b[a] - y_d[a] + y_d[b];
            let (m_b, m_d) = (blocks[b].row(a), blocks[d].row(a));
            let [y_b_lanes, m_b, m_d, limits] =
                [y_b, m_b, m_d, &limits].map(|row| row.as_chunks::<LANES>().0);
            // Each lane keeps its greatest violation, and the group of items that has it.
            let (mut most, mut groups) = ([i16::MIN; LANES], [0; LANES]);
            let rows = y_b_lanes.iter().zip(limits).zip(m_b.iter().zip(m_d));
            for (group, ((y_b, limits), (m_b, m_d))) in (0_i16..).zip(rows) {
                for lane in 0..LANES {
                    let excess = (pairs + y_b[lane]).abs() + m_d[lane] - m_b[lane] - limits[lane];
                    groups[lane] = if excess > most[lane] { group } else { groups[lane] };
                    most[lane] = most[lane].max(excess);
                }
            }
            let violation = most.into_iter().fold(least, i16::max);
            if violation > least {
                let lane = most.iter().position(|&excess| excess == violation).unwrap_or(0);
                let c = groups[lane] as usize * LANES + lane;
                let items = [a, b, c, d].map(|item| item as Item);
                let row = Quadruple { items, is_reversed: pairs + y_b[c] < 0, multiplier: 0.0 };
                found.extend((c != a).then_some((violation, row)));
            }
        }
    }
    found
}

/// Drops the rows that have no multiplier, and adds those that are violated most.
pub fn renew(point: &mut Polytope, pool: &ThreadPool, budget: &Budget) {
    let n = point.n;
    point.quadruples.retain(|row| row.multiplier > 0.0);
    let triples = (n * n * n / 6) as f32;
    let room = (MOST_ROWS * triples - point.quadruples.len() as f32).min(NEW_ROWS * triples);
    let for_each_item = room as usize / n;
    let blocks = pool.map(n, |item| Rounded::new(point, item));
    let new_rows = pool.map(n, |d| {
        if budget.spent() {
            return Vec::new();
        }
        let mut found = budget.simd.run(
            #[inline(always)]
            || violated(&blocks, d),
        );
        if found.len() > for_each_item {
            found.select_nth_unstable_by_key(for_each_item, |&(violation, _)| Reverse(violation));
        }
        let mut rows = Vec::from_iter(found.iter().take(for_each_item).map(|&(_, row)| row));
        rows.sort_unstable_by_key(Quadruple::key);
        rows
    });
    point.quadruples.extend(new_rows.into_iter().flatten());
    // The sort is stable, so a row that was found again keeps its multiplier.
    point.quadruples.sort_by_key(Quadruple::key);
    point.quadruples.dedup_by_key(|row| row.key());
}
