//! The text of a certificate's lines. Items are given from 0 and written from 1.

use super::format::{Digits, LAST, LEADING};
use crate::problem::{Item, Vertex};
use crate::reduce::{Side, Step};
use std::ops::Range;

/// Words and numbers.
#[derive(Default)]
pub(super) struct Text(pub Vec<u8>);

/// A multiplier on the row with this number.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub row: u64,
    pub multiplier: u64,
}

impl Text {
    pub fn word(&mut self, word: &str) -> &mut Self {
        self.0.extend(word.bytes());
        self
    }

    /// Writes nothing for 0.
    fn digits(&mut self, mut number: u64, Digits { zero, base }: Digits) {
        let start = self.0.len();
        while number > 0 {
            self.0.push(zero + (number % u64::from(base)) as u8);
            number /= u64::from(base);
        }
        self.0[start..].reverse();
    }

    pub fn number(&mut self, number: u64) -> &mut Self {
        self.word(if number == 0 { " 0" } else { " " })
            .digits(number, Digits { zero: b'0', base: 10 });
        self
    }

    pub fn items(&mut self, items: &[impl Copy + Into<u64>]) -> &mut Self {
        items.iter().fold(self, |text, &item| text.number(item.into() + 1))
    }

    pub fn end(&mut self) {
        self.0.push(b'\n');
    }

    pub fn packed_number(&mut self, number: u64) {
        self.digits(number / u64::from(LAST.base), LEADING);
        self.0.push(LAST.zero + (number % u64::from(LAST.base)) as u8);
    }

    /// One line for all `entries`: the power of two that divides the multipliers, then for each the step from the row
    /// before and what is left of its multiplier.
    pub fn packed(&mut self, keyword: &str, entries: &mut [Entry]) {
        let Some(exponent) = entries.iter().map(|entry| entry.multiplier.trailing_zeros()).min()
        else {
            return;
        };
        debug_assert!(exponent < u64::BITS, "a multiplier of 0 is not written");
        entries.sort_unstable_by_key(|entry| entry.row);
        self.word(keyword).number(exponent.into()).word(" ");
        let mut before = 0;
        for entry in entries {
            self.packed_number(entry.row - before);
            self.packed_number(entry.multiplier >> exponent);
            before = entry.row;
        }
        self.end();
    }

    pub fn reduction(&mut self, step: &Step) {
        let mut stays = vec![false; step.items()];
        step.survivors().iter().for_each(|&item| stays[item as usize] = true);
        match step {
            Step::Split(components) => {
                let classes = components
                    .of
                    .iter()
                    .zip(stays)
                    .map(|(&class, stays)| (u64::from(class) + 1) * u64::from(stays));
                classes.fold(self.word("split"), Self::number).end();
            }
            Step::Merge { side, .. } => {
                let merged = (1..).zip(stays).filter(|(_, stays)| !stays).map(|(item, _)| item);
                merged
                    .fold(
                        self.word(if *side == Side::Behind { "follow" } else { "lead" }),
                        Self::number,
                    )
                    .end();
            }
        }
    }
}

/// A multiplier on a cut or a cycle, which has a number once the certificate has defined it.
pub(super) struct LongRow {
    /// Where its definition stands.
    pub span: Range<usize>,
    pub multiplier: u64,
}

/// A group of lines on one node: at most one set of multipliers, and then steps. The root's multipliers are written
/// one to a line. All others are packed, since a tree has millions.
pub struct Lines {
    pub(super) node: u64,
    /// The items of the part.
    size: u64,
    pub(super) triangles: Vec<Entry>,
    pub(super) long_rows: Vec<LongRow>,
    pub(super) definitions: Text,
    pub(super) text: Text,
}

impl Lines {
    pub(super) fn new(node: u64, size: usize) -> Self {
        Self {
            node,
            size: size as u64,
            triangles: Vec::new(),
            long_rows: Vec::new(),
            definitions: Text::default(),
            text: Text::default(),
        }
    }

    pub(super) fn is_root(&self) -> bool {
        self.node == 0
    }

    /// A multiplier on the row that forbids `cycle`.
    pub fn triangle(&mut self, multiplier: u64, cycle: [Item; 3]) {
        if self.is_root() {
            return self.text.word("t").number(multiplier).items(&cycle).end();
        }
        let row = cycle.iter().fold(0, |row, &item| row * self.size + u64::from(item));
        self.triangles.push(Entry { row, multiplier });
    }

    fn long_row(&mut self, keyword: &str, multiplier: u64, numbers: impl FnOnce(&mut Text)) {
        if self.is_root() {
            numbers(self.text.word(keyword).number(multiplier));
            return self.text.end();
        }
        let start = self.definitions.0.len();
        numbers(self.definitions.word("row ").word(keyword));
        self.definitions.end();
        self.long_rows.push(LongRow { span: start..self.definitions.0.len(), multiplier });
    }

    /// A multiplier on the row that some arc of a graph's `cycle` points backward.
    pub fn cycle(&mut self, multiplier: u64, cycle: impl Iterator<Item = Vertex>) {
        self.long_row("cycle", multiplier, |text| cycle.for_each(|item| _ = text.items(&[item])));
    }

    /// A multiplier on half the sum of the rows of `cycles` and the bounds of `arcs`.
    pub fn cut(&mut self, multiplier: u64, cycles: &[[Item; 3]], arcs: &[[Item; 2]]) {
        self.long_row("cut", multiplier, |text| {
            text.number(cycles.len() as u64)
                .items(cycles.as_flattened())
                .items(arcs.as_flattened());
        });
    }

    /// Evaluates the multipliers.
    pub fn bound(&mut self) {
        self.text.word("bound").end();
    }

    /// Sets aside the orderings that reverse any of `arcs`.
    pub fn fix(&mut self, arcs: &[[impl Copy + Into<u64>; 2]]) {
        self.text.word("fix").items(arcs.as_flattened()).end();
    }

    /// Splits the node into a child that keeps `arc` and one that reverses it.
    pub fn branch(&mut self, arc: [impl Copy + Into<u64>; 2], [keeps, reverses]: [u64; 2]) {
        self.text.word("branch").items(&arc).number(keeps).number(reverses).end();
    }

    /// Sets the node aside with the bound that it has.
    pub fn close(&mut self) {
        self.text.word("close").end();
    }
}
