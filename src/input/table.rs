//! Rows of cells, from delimited text or from a spreadsheet.

use super::error::{Fault, Place};
use super::label;
use super::number::{self, is_number, is_placeholder};
use super::options::{Delimiter, Mark, Options};
use csv::StringRecord;

pub struct Row {
    /// The line of the text, or the row of the sheet.
    pub line: usize,
    /// Trimmed.
    cells: StringRecord,
    /// It started with `#`, which is no longer in its first cell.
    pub comment: bool,
}

impl Row {
    pub fn new(line: usize) -> Self {
        Self { line, cells: StringRecord::new(), comment: false }
    }

    pub fn push(&mut self, cell: &str) {
        self.cells.push_field(cell.trim());
    }

    /// Empty past the row's end.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("")
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.cells.iter()
    }

    /// The number of cells, empty ones included.
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// The number of cells up to the last that is not empty.
    pub fn width(&self) -> usize {
        self.len() - self.cells().rev().take_while(|cell| cell.is_empty()).count()
    }

    /// The number of empty cells before the first that is not.
    pub fn indent(&self) -> usize {
        self.cells().take_while(|cell| cell.is_empty()).count()
    }

    pub fn is_blank(&self) -> bool {
        self.cells.as_slice().is_empty()
    }

    pub fn copy_at(&self, line: usize) -> Self {
        Self { line, cells: self.cells.clone(), comment: self.comment }
    }
}

pub struct Table {
    pub rows: Vec<Row>,
    /// `None` for a spreadsheet, whose rows have no end and so are never ragged.
    pub delimiter: Option<Delimiter>,
}

/// Whether a cell is a number or stands for one.
pub fn is_value(cell: &str) -> bool {
    is_number(cell) || is_placeholder(cell)
}

/// The most frequent of `values`, and the largest among equals.
pub fn mode(values: impl Iterator<Item = usize>) -> usize {
    let mut counts = std::collections::BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(value, _)| value)
}

impl Table {
    pub fn place(&self, row: &Row, column: usize) -> Place {
        match self.delimiter {
            Some(_) => Place::Text(row.line, column + 1),
            None => Place::Sheet(row.line, column + 1),
        }
    }

    /// The rows that hold something.
    pub fn filled(&self) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().filter(|row| !row.is_blank())
    }

    /// A cell as a label. A spreadsheet's fractions, which are held with an exponent, lose it.
    pub fn label(&self, cell: &str) -> String {
        let fraction = self.delimiter.is_none() && cell.contains('.') && cell.contains('e');
        match number::parse(cell, Mark::Point).filter(|_| fraction) {
            Some((number, _)) => number.to_string(),
            None => label::clean(cell),
        }
    }

    pub fn ragged(&self, row: &Row, expected: usize) -> Fault {
        let found = if row.width() > expected { row.width() } else { row.len() };
        let cause = format!("ragged row: expected {expected} cells, found {found}");
        self.place(row, found.min(expected)).fault(cause)
    }

    /// The decimal mark of the given cells. Semicolons go with decimal commas, and commas with
    /// decimal points.
    pub fn mark<'a>(
        &self,
        cells: impl Iterator<Item = (&'a Row, usize)>,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Mark, Fault> {
        let habit = |text: &str| match (self.delimiter, text.contains(',')) {
            (Some(Delimiter::Semicolon), comma) => comma.then_some(Mark::Comma),
            (Some(Delimiter::Comma), _) | (_, false) => Some(Mark::Point),
            _ => None,
        };
        let cells = cells.map(|(row, column)| (row.cell(column), self.place(row, column)));
        options.decimal_mark.map_or_else(|| number::infer_mark(cells, habit, notes), Ok)
    }

    /// How the table is written, for the line that says how a file was understood.
    pub fn style(&self, mark: Mark) -> String {
        let cells = match self.delimiter {
            Some(Delimiter::Tab) => ", tab-separated",
            Some(Delimiter::Semicolon) => ", semicolon-separated",
            Some(Delimiter::Comma) => ", comma-separated",
            Some(Delimiter::Bar) => ", bar-separated",
            Some(Delimiter::Space) => ", space-separated",
            None => "",
        };
        format!("{cells}{}", if mark == Mark::Comma { ", with decimal commas" } else { "" })
    }
}
