//! Builds a table from records. A nested field is a column with a dotted name.

use super::table::{Origin, Table};
use crate::error::Fault;
use foldhash::HashMap;
use lop_core::internal::MAX_ITEMS;
#[cfg(feature = "parquet")]
use std::fmt::{Display, Write};

/// Room for the largest matrix with its labels.
const MAX_FIELDS: usize = MAX_ITEMS + 200;
/// Records with different fields, or a column that is packed into a few bytes, can fill any memory.
pub const MAX_CELLS: usize = 1 << 28;

#[derive(Default)]
pub struct Records {
    body: Table,
    headings: Vec<String>,
    columns: HashMap<String, usize>,
    /// The dotted name of the field that is open.
    path: String,
    /// The cells of the record that is open, and the column after the last that was put.
    cells: Vec<String>,
    next: usize,
    size: usize,
}

impl Records {
    /// Calls `fill` inside the field `name` of the one that is open.
    #[inline]
    pub fn within<T>(&mut self, name: &str, fill: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.path.len();
        if length > 0 {
            self.path.push('.');
        }
        self.path.push_str(name);
        let filled = fill(self);
        self.path.truncate(length);
        filled
    }

    /// The cell of the field that is open.
    #[inline]
    fn cell(&mut self) -> Result<&mut String, Fault> {
        // Most records have their fields in the order of the first.
        if self.headings.get(self.next) != Some(&self.path) {
            self.next = *self.columns.entry(self.path.clone()).or_insert(self.headings.len());
            if self.next == MAX_FIELDS {
                return Err(Fault::new(format!(
                    "the records have too many fields: the limit is {MAX_FIELDS}"
                )));
            }
            if self.next == self.headings.len() {
                self.headings.push(self.path.clone());
                self.cells.push(String::new());
            }
        }
        self.next += 1;
        let cell = &mut self.cells[self.next - 1];
        cell.clear();
        Ok(cell)
    }

    #[inline]
    pub fn put(&mut self, text: &str) -> Result<(), Fault> {
        self.cell().map(|cell| cell.push_str(text))
    }

    #[cfg(feature = "parquet")]
    pub fn print(&mut self, value: impl Display) -> Result<(), Fault> {
        self.cell().map(|cell| _ = write!(cell, "{value}"))
    }

    pub fn end_record(&mut self) -> Result<(), Fault> {
        // The header will be line 1.
        self.body.begin_row(self.body.len() + 2, false);
        for cell in &mut self.cells {
            self.body.push(cell);
            cell.clear();
        }
        self.next = 0;
        self.size += self.cells.len();
        match self.size > MAX_CELLS {
            true => Err(Fault::new(format!(
                "the records are too large: the limit is {MAX_CELLS} cells"
            ))),
            false => Ok(()),
        }
    }

    /// The bytes of text so far.
    #[cfg(feature = "parquet")]
    pub fn bytes(&self) -> usize {
        self.body.bytes()
    }

    pub fn finish(self) -> Result<Table, Fault> {
        if self.headings.is_empty() {
            return Err(Fault::new("expected records, found none"));
        }
        let mut table = Table::headed(&self.headings, Origin::Records);
        table.append(self.body);
        Ok(table)
    }
}
