//! Builds a table from records. A nested field is a column with a dotted name.

use super::Table;
use super::table::Origin;
use crate::error::Fault;
use foldhash::HashMap;
use lop_core::internal::MAX_ITEMS;

/// Room for the largest matrix with its labels.
const MAX_FIELDS: usize = MAX_ITEMS + 200;
/// Records with different fields, or a column that is packed into a few bytes, can fill any memory.
pub const MAX_CELLS: usize = 1 << 28;
/// The headings that a long table has after the fields that all records share.
const LONG_HEADINGS: [&str; 3] = ["ballot", "item", "score"];

/// It holds only the cells that the records have.
#[derive(Default)]
pub struct Records {
    body: Table,
    /// The column of each cell of the body.
    fields: Vec<u32>,
    pub headings: Vec<String>,
    /// How many cells each column has.
    pub counts: Vec<usize>,
    columns: HashMap<String, usize>,
    /// The dotted name of the field that is open.
    path: String,
    /// The column after the last that was put.
    next: usize,
}

impl Records {
    pub fn begin_record(&mut self) {
        self.body.begin_row(0, false);
        self.next = 0;
    }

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

    /// Fills the field that is open.
    #[inline]
    pub fn put(&mut self, text: &str) {
        // Most records have their fields in the order of the first.
        if self.headings.get(self.next) != Some(&self.path) {
            self.next = *self.columns.entry(self.path.clone()).or_insert(self.headings.len());
            if self.next == self.headings.len() {
                self.headings.push(self.path.clone());
                self.counts.push(0);
            }
        }
        self.body.push(text);
        self.fields.push(self.next as u32);
        self.counts[self.next] += 1;
        self.next += 1;
    }

    /// About the bytes that it takes.
    #[cfg(feature = "parquet")]
    pub fn bytes(&self) -> usize {
        self.body.bytes() + self.fields.len() * size_of::<u32>()
    }

    /// Each record's cells, with their columns.
    fn cells(&self) -> impl Iterator<Item = impl Iterator<Item = (usize, &str)> + Clone> {
        let mut fields = &self.fields[..];
        self.body.rows().map(move |row| {
            let own = fields.split_off(..row.len()).unwrap_or_default();
            own.iter().map(|&column| column as usize).zip(row.cells())
        })
    }

    /// A row for each record, and a column for each field.
    pub fn wide(self) -> Result<Table, Fault> {
        let width = self.headings.len();
        if width == 0 {
            return Err(Fault::new("expected records, found none"));
        }
        if width > MAX_FIELDS || width * self.body.len() > MAX_CELLS {
            let limit = format!("the limit is {MAX_FIELDS} fields and {MAX_CELLS} cells");
            return Err(Fault::new(format!("the records are too large: {limit}")));
        }
        let mut table = Table::headed(&self.headings, Origin::Records);
        let mut row = vec![""; width];
        for cells in self.cells() {
            cells.for_each(|(column, cell)| row[column] = cell);
            table.begin_row(table.len() + 1, false);
            row.iter_mut().for_each(|cell| table.push(std::mem::take(cell)));
        }
        Ok(table)
    }

    /// A row for each cell of a field that some record lacks, with the number of its record.
    pub fn long(self) -> Table {
        let is_shared = |column: usize| self.counts[column] >= self.body.len();
        let shared = Vec::from_iter((0..self.headings.len()).filter(|&column| is_shared(column)));
        let headings = shared.iter().map(|&column| &*self.headings[column]).chain(LONG_HEADINGS);
        let mut table = Table::headed(&Vec::from_iter(headings), Origin::Records);
        let mut row = vec![""; self.headings.len()];
        for (cells, number) in self.cells().zip(1..) {
            cells.clone().for_each(|(column, cell)| row[column] = cell);
            for (column, cell) in cells.filter(|&(column, _)| !is_shared(column)) {
                table.begin_row(number + 1, false);
                shared.iter().for_each(|&column| table.push(row[column]));
                table.push(&number.to_string());
                table.push(&self.headings[column]);
                table.push(cell);
            }
        }
        table
    }
}
