//! The search for violated rows on four items.

use super::parameters::{LEAST_VIOLATION, MOST_ROWS, NEW_ROWS};
use super::polytope::{Point, Polytope};
use super::quadruples::Quadruple;
use crate::problem::{Budget, Item};
use crate::system::ThreadPool;
use std::cmp::Reverse;

/// The search works on 16-bit integers, in which this stands for 1.
const ONE: i16 = 1 << 10;
const LANES: usize = 16;
/// A term that is so much below zero keeps a row from being violated.
const BARRED: i16 = 16 * ONE;

/// A matrix in fixed point, whose rows are filled up to whole lanes.
struct Rounded {
    width: usize,
    entries: Vec<i16>,
}

impl Rounded {
    /// It has `entry(row, column)` off the diagonal.
    fn new(n: usize, diagonal: i16, entry: impl Fn(usize, usize) -> f32) -> Self {
        let width = n.next_multiple_of(LANES);
        let mut entries = vec![0; n * width];
        for (row, entries) in entries.chunks_mut(width).enumerate() {
            for column in (0..n).filter(|&column| column != row) {
                entries[column] = (entry(row, column).clamp(-2.0, 2.0) * f32::from(ONE)) as i16;
            }
            entries[row] = diagonal;
        }
        Self { width, entries }
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[i16] {
        &self.entries[row * self.width..][..self.width]
    }
}

/// For each `b` and `d`, the row with this `c` that is violated most, and its violation.
#[inline(always)]
fn violated(point: &Point, pairs: &Rounded, c: usize) -> Vec<(i16, Quadruple)> {
    let n = point.pairs.n;
    let least = (LEAST_VIOLATION * f32::from(ONE)) as i16;
    // Row `b` has `m_b(a,c)` for each `a`.
    let products =
        Rounded::new(n, BARRED, |b, a| if a == c || b == c { 0.0 } else { point.product(b, a, c) });
    let mut found = Vec::new();
    for d in (0..n).filter(|&d| d != c) {
        let (y_d, mut m_d) = (pairs.row(d), products.row(d).to_vec());
        (n..m_d.len()).chain([c, d]).for_each(|a| m_d[a] = -BARRED);
        for b in (0..n).filter(|&b| b != c && b != d) {
            let (y_b, m_b) = (pairs.row(b), products.row(b));
            let (of_pairs, limit) = (y_b[c] + y_d[b], ONE + m_d[b]);
            let [y_b_lanes, y_d_lanes, m_b, m_d] =
                [y_b, y_d, m_b, &m_d].map(|row| row.as_chunks::<LANES>().0);
            // Each lane keeps its greatest sum, and the group of items that has it.
            let (mut most, mut groups) = ([i16::MIN; LANES], [0; LANES]);
            let rows = y_b_lanes.iter().zip(y_d_lanes).zip(m_b.iter().zip(m_d));
            for (group, ((y_b, y_d), (m_b, m_d))) in (0_i16..).zip(rows) {
                for lane in 0..LANES {
                    let sum = (of_pairs + y_b[lane] - y_d[lane]).abs() + m_d[lane] - m_b[lane];
                    groups[lane] = if sum > most[lane] { group } else { groups[lane] };
                    most[lane] = most[lane].max(sum);
                }
            }
            let greatest = most.into_iter().fold(limit, i16::max);
            if greatest - limit > least {
                let lane = most.iter().position(|&sum| sum == greatest).unwrap_or(0);
                let a = groups[lane] as usize * LANES + lane;
                let items = [a, b, c, d].map(|item| item as Item);
                let is_reversed = of_pairs + y_b[a] - y_d[a] < 0;
                found.push((greatest - limit, Quadruple { items, is_reversed, multiplier: 0.0 }));
            }
        }
    }
    found
}

/// Drops the rows that have no multiplier, and adds those that are violated most.
pub fn renew(polytope: &mut Polytope, pool: &ThreadPool, budget: &Budget) {
    let Polytope { n, ref point, ref mut quadruples, .. } = *polytope;
    pool.for_each(quadruples.iter_mut(), |rows| rows.retain(|row| row.multiplier > 0.0));
    let (triples, held) = ((n * n * n / 6) as f32, quadruples.iter().map(Vec::len).sum::<usize>());
    let room = (MOST_ROWS * triples - held as f32).min(NEW_ROWS * triples);
    let for_each_item = room as usize / n;
    let pairs = Rounded::new(n, 0, |a, b| point.pairs.get(a, b));
    let in_time = quadruples.iter_mut().enumerate().take_while(|_| !budget.spent());
    pool.for_each(in_time, |(c, rows)| {
        let mut found = budget.simd.run(
            #[inline(always)]
            || violated(point, &pairs, c),
        );
        if found.len() > for_each_item {
            found.select_nth_unstable_by_key(for_each_item, |&(violation, _)| Reverse(violation));
            found.truncate(for_each_item);
        }
        found.sort_unstable_by_key(|(_, row)| row.key());
        rows.reserve_exact(found.len());
        rows.extend(found.into_iter().map(|(_, row)| row));
        // The sort is stable, so a row that was found again keeps its multiplier.
        rows.sort_by_key(Quadruple::key);
        rows.dedup_by_key(|row| row.key());
    });
}
