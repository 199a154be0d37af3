//! Builds a table from a sheet's cells, within limits.

use crate::decode::Table;
use crate::error::{Fault, Place};
use lop_core::internal::MAX_ITEMS;

/// Room for the largest matrix with its titles, labels and totals.
const MAX_SIDE: usize = MAX_ITEMS + 200;
const MAX_LIST_ROWS: usize = 1 << 20;
/// A sheet with more rows than a matrix can have is a list, which is narrow.
const MAX_LIST_COLUMNS: usize = 64;
/// A shared string can stand in any number of cells, so their text has a limit of its own.
const MAX_TEXT: usize = 3 << 30;

/// A cell's row and column, counted from 0.
#[derive(Debug, Clone, Copy, Default)]
pub struct At {
    pub row: usize,
    pub column: usize,
}

/// A number as a cell. A fraction gets an exponent, so that no one takes its point for a thousands
/// separator.
pub fn number_cell(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < 1e18 {
        (number as i64).to_string()
    } else {
        format!("{number:e}")
    }
}

/// A date in ISO 8601, without a time of midnight.
pub fn date_cell(iso: &str) -> String {
    iso.trim_end_matches("T00:00:00").replace('T', " ")
}

#[derive(Default)]
pub struct Builder {
    table: Table,
    width: usize,
}

impl Builder {
    /// Refuses a sheet that would have this many `rows` and `bytes` more.
    fn check_room(&self, rows: usize, bytes: usize, place: Place) -> Result<(), Fault> {
        let rows = self.table.len().saturating_add(rows);
        let list = rows <= MAX_LIST_ROWS && self.width <= MAX_LIST_COLUMNS;
        let short = self.table.bytes().saturating_add(bytes) <= MAX_TEXT;
        if self.width <= MAX_SIDE && (rows <= MAX_SIDE || list) && short {
            return Ok(());
        }
        Err(place.fault(format!(
            "the sheet is too large: the limit is a matrix of {MAX_ITEMS} items, or a list of {MAX_LIST_ROWS} rows"
        )))
    }

    /// Puts `text` in `count` cells of a row. Cells come by rows.
    pub fn put(&mut self, at: At, count: usize, text: &str) -> Result<(), Fault> {
        if text.trim().is_empty() {
            return Ok(());
        }
        let line = at.row.saturating_add(1);
        let place = Place::Sheet(line, at.column.saturating_add(1));
        self.width = self.width.max(at.column.saturating_add(count));
        if self.table.last_row().is_none_or(|last| last.line < line) {
            self.table.begin_row(line, false);
        }
        self.check_room(0, text.len().saturating_mul(count), place)?;
        let last =
            self.table.last_row().filter(|last| last.line == line && last.len() <= at.column);
        let last =
            last.ok_or_else(|| place.fault("the sheet is damaged: its cells are out of order"))?;
        (last.len()..at.column).for_each(|_| self.table.push(""));
        (0..count).for_each(|_| self.table.push(text));
        Ok(())
    }

    /// Makes `row` stand `count` times, if it has any cell.
    pub fn repeat(&mut self, row: usize, count: usize) -> Result<(), Fault> {
        let Some(last) = self.table.last_row().filter(|last| count > 1 && last.line - 1 == row)
        else {
            return Ok(());
        };
        let line = last.line;
        let cells = last.cells().map(String::from).collect::<Vec<_>>();
        let bytes = cells.iter().map(String::len).sum::<usize>().saturating_mul(count);
        self.check_room(count - 1, bytes, Place::Sheet(line, 1))?;
        for offset in 1..count {
            self.table.begin_row(line.saturating_add(offset), false);
            cells.iter().for_each(|cell| self.table.push(cell));
        }
        Ok(())
    }

    /// Notes that the cell `at` covers so many `rows`.
    pub fn merge(&mut self, at: At, rows: usize) {
        let line = at.row.saturating_add(1);
        self.table.merge(at.column, line..line.saturating_add(rows));
    }

    pub fn finish(self) -> Table {
        self.table
    }
}
