//! The factors and multipliers as integers, and the bound that they prove. Nothing here is rounded but the result.

use super::symmetric::Symmetric;
use crate::exact::certificate::{GAIN_BITS, LARGEST_FACTOR_ENTRY, Recorder, Rule, Squares, Term};
use crate::problem::{Budget, Item, Matrix};
use crate::system::ThreadPool;

/// A multiplier is stored without so many low bits, which are zero.
pub const MULTIPLIER_BITS: u32 = 14;

const A: usize = 0;
const B: usize = 1;
const C: usize = 2;
const D: usize = 3;

const fn plus(block: usize, row: usize, column: usize) -> Term {
    Term { is_negative: false, block, row, column }
}

const fn minus(block: usize, row: usize, column: usize) -> Term {
    Term { is_negative: true, block, row, column }
}

/// `y_ab` is the entry of block `a` in row `a` and column `b`.
pub const TRIPLE: Rule = Rule { items: 3, terms: &[plus(A, B, C), plus(A, A, B), minus(A, A, C)] };
pub const QUADRUPLE: Rule = Rule { items: 4, terms: &quadruple(false) };
pub const REVERSED_QUADRUPLE: Rule = Rule { items: 4, terms: &quadruple(true) };

/// Reversing an ordering negates its pairs, and leaves their products.
const fn quadruple(is_reversed: bool) -> [Term; 7] {
    let [ad, bc, ba, db] = [plus(A, A, D), plus(B, B, C), plus(B, B, A), plus(D, D, B)];
    [
        Term { is_negative: is_reversed, ..ad },
        Term { is_negative: is_reversed, ..bc },
        Term { is_negative: is_reversed, ..ba },
        Term { is_negative: is_reversed, ..db },
        minus(B, A, C),
        plus(D, A, C),
        minus(D, B, C),
    ]
}

/// A rule on these items. A rule on three ignores the fourth.
#[derive(Clone, Copy)]
pub struct Row {
    pub items: [Item; 4],
    pub multiplier: u32,
}

pub struct Proof {
    /// What the squares and slacks are multiplied by, where the gains are by 2^`GAIN_BITS`.
    pub weight: u64,
    /// For each item an upper triangular `R`, whose square is `|Rv|²`.
    pub factors: Vec<Symmetric<i32>>,
    pub rows: [(Rule, Vec<Row>); 3],
}

/// The factor of each entry of `vvᵀ` in `|Rv|²`, where an entry and its mirror image count as one.
#[inline(always)]
fn square(factor: &Symmetric<i32>) -> Symmetric<i64> {
    assert!(factor.entries.iter().all(|entry| entry.abs() <= LARGEST_FACTOR_ENTRY));
    let mut square = Symmetric::from_fn(factor.n, |_, _| 0);
    for row in 0..factor.n {
        let sums = square.row_mut(row);
        for earlier in 0..=row {
            let above = &factor.row(earlier)[row - earlier..];
            let lead = i64::from(above[0]);
            sums.iter_mut().zip(above).for_each(|(sum, &entry)| *sum += lead * i64::from(entry));
        }
        sums[1..].iter_mut().for_each(|sum| *sum *= 2);
    }
    square
}

impl Proof {
    /// Its lines in a certificate.
    pub fn text(&self, recorder: &Recorder) -> Squares {
        let mut squares = recorder.squares(self.weight);
        self.factors.iter().for_each(|factor| squares.factor(&factor.entries));
        for (rule, rows) in &self.rows {
            let multiplier = |row: &Row| u64::from(row.multiplier) << MULTIPLIER_BITS;
            squares.rule(rule, rows.iter().map(|row| (&row.items[..rule.items], multiplier(row))));
        }
        squares
    }

    /// No ordering of `matrix` is worth more. `None` if the `budget` ends first, or the sum is too large to be a bound.
    pub fn bound(&self, matrix: &Matrix, pool: &ThreadPool, budget: &Budget) -> Option<i64> {
        let n = matrix.n();
        let squares = pool.map(n, |item| {
            (!budget.spent()).then(|| {
                budget.simd.run(
                    #[inline(always)]
                    || square(&self.factors[item]),
                )
            })
        });
        let mut blocks: Vec<Symmetric<i64>> = squares.into_iter().collect::<Option<_>>()?;
        let mut constant = 0;
        for (rule, rows) in &self.rows {
            for row in rows {
                let multiplier = i64::from(row.multiplier) << MULTIPLIER_BITS;
                let items = row.items.map(usize::from);
                constant += i128::from(multiplier);
                for term in rule.terms {
                    let entry =
                        &mut blocks[items[term.block]][[items[term.row], items[term.column]]];
                    *entry += if term.is_negative { multiplier } else { -multiplier };
                }
            }
        }
        let weight = i128::from(self.weight);
        let mut of_pairs: i128 = 0;
        for i in 0..n {
            constant += (0..n).map(|j| i128::from(blocks[i][[j, j]])).sum::<i128>();
            for j in i + 1..n {
                let own = i128::from(blocks[i][[i, j]] - blocks[j][[i, j]]);
                let factor =
                    (i128::from(matrix.gain(i, j)) << GAIN_BITS).checked_add(weight * own)?;
                of_pairs = of_pairs.checked_add(factor.checked_abs()?)?;
                // The product of the item in the middle is −1, and the other two are 1.
                for k in j + 1..n {
                    let [a, b, c] = [blocks[i][[j, k]], blocks[j][[i, k]], blocks[k][[i, j]]];
                    constant += i128::from(a + b + c - 2 * a.min(b).min(c));
                }
            }
        }
        let lead = constant.checked_mul(weight)?.checked_add(of_pairs)? >> GAIN_BITS;
        let value = (i128::from(matrix.total()) + lead) >> 1;
        // The values of all orderings differ by multiples of the granularity.
        let excess = (value - i128::from(matrix.initial())).rem_euclid(matrix.granularity().into());
        i64::try_from(value - excess).ok()
    }
}
