//! Builds a table from a sheet's cells, within limits.

use crate::input::error::{Fault, Place};
use crate::input::table::{Row, Table};
use crate::problem::MAX_ITEMS;

/// Room for the largest matrix with its titles, labels and totals.
const MAX_SIDE: usize = MAX_ITEMS + 200;
/// A sheet with more rows than a matrix can have is a list, which is narrow.
const MAX_LIST: (usize, usize) = (1 << 20, 64);

/// Refuses a sheet whose cells fill this many `rows` and reach this `width`.
pub fn check_extent(rows: usize, width: usize, place: Place) -> Result<(), Fault> {
    if width <= MAX_SIDE && (rows <= MAX_SIDE || (rows <= MAX_LIST.0 && width <= MAX_LIST.1)) {
        return Ok(());
    }
    Err(place.fault(format!(
        "the sheet is too large: the limit is a matrix of {MAX_ITEMS} items, or a list of {} rows",
        MAX_LIST.0
    )))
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

#[derive(Default)]
pub struct Builder {
    rows: Vec<Row>,
    width: usize,
}

impl Builder {
    /// Puts `text` in `count` cells from this row and column, counted from 0. Cells come by rows.
    pub fn put(
        &mut self,
        (row, column): (usize, usize),
        count: usize,
        text: &str,
    ) -> Result<(), Fault> {
        if text.trim().is_empty() {
            return Ok(());
        }
        let (line, place) =
            (row.saturating_add(1), Place::Sheet(row.saturating_add(1), column.saturating_add(1)));
        self.width = self.width.max(column.saturating_add(count));
        if self.rows.last().is_none_or(|last| last.line < line) {
            self.rows.push(Row::new(line));
        }
        check_extent(self.rows.len(), self.width, place)?;
        let last = self.rows.last_mut().filter(|last| last.line == line && last.len() <= column);
        let last =
            last.ok_or_else(|| place.fault("the sheet is damaged: its cells are out of order"))?;
        (last.len()..column).for_each(|_| last.push(""));
        (0..count).for_each(|_| last.push(text));
        Ok(())
    }

    /// Makes `row` stand `count` times, if it has any cell.
    pub fn repeat(&mut self, row: usize, count: usize) -> Result<(), Fault> {
        let Some(last) = self.rows.last().filter(|last| count > 1 && last.line - 1 == row) else {
            return Ok(());
        };
        check_extent(
            self.rows.len().saturating_add(count - 1),
            self.width,
            Place::Sheet(last.line, 1),
        )?;
        let copies: Vec<Row> =
            (1..count).map(|offset| last.copy_at(last.line.saturating_add(offset))).collect();
        self.rows.extend(copies);
        Ok(())
    }

    pub fn finish(self) -> Table {
        Table { rows: self.rows, delimiter: None }
    }
}
