//! The mathematics of a semidefinite bound on a part.
//!
//! For an item `i`, let `v_j` be 1 if `j` is `i` or comes after it, and −1 otherwise. Block `i` holds the products
//! `v_j v_k`. Squares and slacks are never negative, so adding them to the objective lowers no ordering's worth.

use super::cover::{Flaw, MALFORMED, items};
use super::packed;
use crate::exact::certificate::format::{GAIN_BITS, LARGEST_FACTOR_ENTRY};
use crate::problem::{Matrix, gcd};

const TOO_LARGE: Flaw = "the multipliers are too large";
const MOST_RULE_ITEMS: usize = 4;

/// `sign · v_row · v_column` in a block. The three are places among a rule's items.
struct Term {
    sign: i64,
    block: usize,
    row: usize,
    column: usize,
}

struct Rule {
    items: usize,
    terms: Vec<Term>,
}

pub struct Squares {
    matrix: Matrix,
    weight: u64,
    /// For each item so far, the factor of `v_j v_k` for `j ≥ k`.
    blocks: Vec<Vec<i64>>,
    constant: i128,
    rule: Option<Rule>,
}

fn place(j: usize, k: usize) -> usize {
    j.max(k) * (j.max(k) + 1) / 2 + j.min(k)
}

/// The `count` digits of `number` to this `base`, the most significant first, if they all differ.
fn different_digits(
    mut number: u64,
    base: usize,
    count: usize,
) -> Option<[usize; MOST_RULE_ITEMS]> {
    let mut digits = [0; MOST_RULE_ITEMS];
    for digit in digits[..count].iter_mut().rev() {
        *digit = number.checked_rem(base as u64)? as usize;
        number /= base as u64;
    }
    (number == 0 && (0..count).all(|at| !digits[..at].contains(&digits[at]))).then_some(digits)
}

impl Rule {
    /// Reads a rule, and checks that its terms sum to at most 1 in every order of its items.
    fn checked(numbers: &[u64]) -> Result<Self, Flaw> {
        let (&count, listed) = numbers.split_first().ok_or(MALFORMED)?;
        let (listed, rest) = listed.as_chunks::<4>();
        if count > MOST_RULE_ITEMS as u64 || !rest.is_empty() {
            return Err(MALFORMED);
        }
        let size = count as usize;
        let term = |[sign, places @ ..]: &[u64; 4]| match (sign, &items(places, size)?[..]) {
            (0 | 1, &[block, row, column]) => {
                Ok(Term { sign: 1 - 2 * *sign as i64, block, row, column })
            }
            _ => Err(MALFORMED),
        };
        let terms = listed.iter().map(term).collect::<Result<Vec<_>, _>>()?;
        let numbers = 0..count.pow(count as u32);
        for ranks in numbers.filter_map(|number| different_digits(number, size, size)) {
            let side = |of: usize, item: usize| if ranks[item] >= ranks[of] { 1 } else { -1 };
            let value = |term: &Term| {
                term.sign * side(term.block, term.row) * side(term.block, term.column)
            };
            if terms.iter().map(value).sum::<i64>() > 1 {
                return Err("an order violates the rule");
            }
        }
        Ok(Self { items: size, terms })
    }
}

impl Squares {
    pub fn new(matrix: Matrix, weight: u64) -> Self {
        Self { matrix, weight, blocks: Vec::new(), constant: 0, rule: None }
    }

    pub fn step(&mut self, keyword: &str, rest: &str) -> Result<(), Flaw> {
        let has_factors = self.blocks.len() == self.matrix.n();
        match keyword {
            "factor" if !has_factors => self.add_square(rest),
            "rule" if has_factors => {
                Rule::checked(&packed::numbers(rest)?).map(|rule| self.rule = Some(rule))
            }
            "slacks" => self.add_slacks(rest),
            _ => Err("there must be one factor for each item"),
        }
    }

    /// Adds `|Rv|²`. With entries of 24 bits and at most 2¹⁴ items, no sum overflows.
    fn add_square(&mut self, code: &str) -> Result<(), Flaw> {
        let n = self.matrix.n();
        let mut entries = packed::sequence(code);
        // Each column of `R`, down to the diagonal.
        let mut columns = vec![Vec::new(); n];
        for column in (0..n).flat_map(|row| row..n) {
            let number = entries.next().ok_or("a factor has the wrong length")??;
            let size = i32::try_from(number / 2).ok().filter(|&size| size <= LARGEST_FACTOR_ENTRY);
            columns[column].push(size.ok_or(TOO_LARGE)? * if number % 2 == 0 { 1 } else { -1 });
        }
        if entries.next().is_some() {
            return Err("a factor has the wrong length");
        }
        let factor = |(j, k): (usize, usize)| {
            let products =
                columns[j].iter().zip(&columns[k]).map(|(&a, &b)| i64::from(a) * i64::from(b));
            products.sum::<i64>() * if j == k { 1 } else { 2 }
        };
        self.blocks.push((0..n).flat_map(|j| (0..=j).map(move |k| (j, k))).map(factor).collect());
        Ok(())
    }

    fn add_slacks(&mut self, text: &str) -> Result<(), Flaw> {
        let rule = self.rule.as_ref().ok_or("there is no rule")?;
        packed::unpack(text, |row, multiplier| {
            let items = different_digits(row, self.blocks.len(), rule.items);
            let items = items.ok_or("a row names an item twice")?;
            let multiplier = i64::try_from(multiplier).map_err(|_| TOO_LARGE)?;
            self.constant = self.constant.checked_add(multiplier.into()).ok_or(TOO_LARGE)?;
            for term in &rule.terms {
                let factor =
                    &mut self.blocks[items[term.block]][place(items[term.row], items[term.column])];
                *factor = factor.checked_sub(term.sign * multiplier).ok_or(TOO_LARGE)?;
            }
            Ok(())
        })
    }

    /// The least that an ordering is worth less than if every pair had its better direction.
    pub fn shortfall(&self) -> Result<i128, Flaw> {
        let n = self.matrix.n();
        if self.blocks.len() != n {
            return Err("there must be one factor for each item");
        }
        let factor = |block: usize, j: usize, k: usize| i128::from(self.blocks[block][place(j, k)]);
        let weighted = |sum: i128| sum.checked_mul(self.weight.into()).ok_or(TOO_LARGE);
        let mut constant = self.constant;
        let (mut of_pairs, mut all_gains, mut unit) = (0_i128, 0_i128, 0);
        for i in 0..n {
            constant += (0..n).map(|j| factor(i, j, j)).sum::<i128>();
            for j in i + 1..n {
                let gain = self.matrix.gain(i, j);
                (all_gains, unit) = (all_gains + i128::from(gain).abs(), gcd(unit, gain));
                let own = weighted(factor(i, i, j) - factor(j, j, i))?;
                let best = own.saturating_add(i128::from(gain) << GAIN_BITS).saturating_abs();
                of_pairs =
                    of_pairs.checked_add(best).filter(|&sum| sum < i128::MAX).ok_or(TOO_LARGE)?;
                // Of three items one is in the middle, and only its product is −1.
                for k in j + 1..n {
                    let [a, b, c] = [factor(i, j, k), factor(j, i, k), factor(k, i, j)];
                    constant += (b + c - a).max(a + c - b).max(a + b - c);
                }
            }
        }
        let lead = weighted(constant)?.checked_add(of_pairs).ok_or(TOO_LARGE)? >> GAIN_BITS;
        // A pair that goes the worse way takes twice its gain from the lead, and all gains are multiples of the unit.
        let unit = i128::from(unit.max(1));
        Ok(-(lead - all_gains).div_euclid(2 * unit) * unit)
    }
}
