//! Where the weights of a matrix stand in a table.

use crate::cell::number;
use crate::decode::Row;
use crate::flags::{CellRange, Labels};
use crate::message::Message;
use std::ops::Range;

/// A row or a column of numbers that is no item.
pub struct Extra<T> {
    pub at: T,
    pub label: String,
    /// It stands on both sides, and was found to be a total or the like.
    pub is_paired: bool,
}

impl<T> Extra<T> {
    pub fn single(at: T, label: String) -> Self {
        Self { at, label, is_paired: false }
    }
}

/// Where the weights stand: item `i` has row `rows[i]` and column `columns[i]`.
#[derive(Default)]
pub struct Block<'a> {
    pub rows: Vec<Row<'a>>,
    pub columns: Vec<usize>,
    pub labels: Option<Vec<String>>,
    pub sides: Option<Labels>,
    pub extra_rows: Vec<Extra<Row<'a>>>,
    pub extra_columns: Vec<Extra<usize>>,
    pub labels_differ: bool,
    /// A cell may hold the results of several games, as `1 ½`.
    pub is_crosstable: bool,
    pub notes: Vec<Message>,
}

impl<'a> Block<'a> {
    pub fn new(
        rows: Vec<Row<'a>>,
        columns: Vec<usize>,
        labels: Option<Vec<String>>,
        sides: Labels,
    ) -> Self {
        Self { rows, columns, labels, sides: Some(sides), ..Self::default() }
    }

    pub fn cell(&self, from: usize, to: usize) -> &'a str {
        self.rows[from].cell(self.columns[to])
    }

    /// Whether no item has a weight on itself, as in a table of wins.
    pub fn is_hollow(&self) -> bool {
        (0..self.rows.len()).all(|item| number::is_void(self.cell(item, item)))
    }

    /// The smallest rectangle around the weights.
    pub fn range(&self) -> CellRange {
        fn span(places: impl Iterator<Item = usize> + Clone) -> Range<usize> {
            places.clone().min().unwrap_or(0)..places.max().map_or(1, |most| most + 1)
        }
        let lines = span(self.rows.iter().map(|row| row.line));
        CellRange { lines, columns: span(self.columns.iter().copied()) }
    }

    /// Makes an item's row and column extras.
    pub fn leave_out(&mut self, item: usize) {
        let label = self.labels.as_mut().map(|labels| labels.remove(item)).unwrap_or_default();
        self.extra_rows.push(Extra {
            at: self.rows.remove(item),
            label: label.clone(),
            is_paired: true,
        });
        self.extra_columns.push(Extra { at: self.columns.remove(item), label, is_paired: true });
        self.extra_rows.sort_by_key(|extra| extra.at.line);
        self.extra_columns.sort_by_key(|extra| extra.at);
    }
}
