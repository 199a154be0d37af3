//! The text of a semidefinite bound.

use super::lines::{Entry, Text};
use crate::problem::Item;

/// A `slacks` line has at most so many multipliers.
const SLACKS_IN_A_LINE: usize = 1 << 16;

/// An entry of a block, or its negative. The three numbers are places among a rule's items.
pub struct Term {
    pub is_negative: bool,
    pub block: usize,
    pub row: usize,
    pub column: usize,
}

/// On any so many different items, the terms sum to at most 1.
pub struct Rule {
    pub items: usize,
    pub terms: &'static [Term],
}

/// The lines of one part: first the factor of each item, and then the rules.
pub struct Squares {
    size: u64,
    pub(super) text: Text,
}

impl Squares {
    pub(super) fn new(part: usize, size: usize, weight: u64) -> Self {
        let mut text = Text::default();
        text.word("squares").number(part as u64 + 1).number(weight).end();
        Self { size: size as u64, text }
    }

    /// The entries of an upper triangular matrix, by rows.
    pub fn factor(&mut self, entries: &[i32]) {
        self.text.word("factor ");
        for &entry in entries {
            self.text.packed_number(2 * u64::from(entry.unsigned_abs()) + u64::from(entry < 0));
        }
        self.text.end();
    }

    /// A rule, and for each of its `rows` the items and the multiplier.
    pub fn rule<'a>(&mut self, rule: &Rule, rows: impl Iterator<Item = (&'a [Item], u64)>) {
        self.text.word("rule").number(rule.items as u64);
        for term in rule.terms {
            let places = [term.block, term.row, term.column].map(|place| place as u64);
            self.text.number(term.is_negative.into()).items(&places);
        }
        self.text.end();
        let number =
            |items: &[Item]| items.iter().fold(0, |row, &item| row * self.size + u64::from(item));
        let mut entries =
            rows.map(|(items, multiplier)| Entry { row: number(items), multiplier }).peekable();
        while entries.peek().is_some() {
            self.text
                .packed("slacks", &mut Vec::from_iter(entries.by_ref().take(SLACKS_IN_A_LINE)));
        }
    }
}
