//! Which rows of a list count: those that the flags select, less a header that comes again.

use super::List;
use crate::build::{Field, Group, filter};
use crate::decode::Row;
use crate::error::Fault;
use crate::flags::{Columns, Options};
use std::rc::Rc;

impl List<'_> {
    /// Finds the columns that select rows, and whether the header comes again, as between pages.
    /// Such a row is data if a heading of the columns of `names` also stands in another as an item.
    pub fn settle(&mut self, options: &Options, names: &[usize]) -> Result<(), Fault> {
        let settled = options.selecting_columns().map(|columns| self.find_all(columns));
        self.settled = settled.collect::<Result<Vec<_>, _>>()?.concat();
        let is_heading = |cell: &str| names.iter().any(|&column| cell == self.heading(column));
        let names_heading = |row: Row| names.iter().any(|&column| is_heading(row.cell(column)));
        let rows = || self.table.data(self.span.clone());
        self.skips_header = !self.table.has_fixed_header()
            && self.header.is_some()
            && rows().any(|row| self.is_header(row))
            && !rows().filter(|&row| !self.is_header(row)).any(names_heading);
        Ok(())
    }

    /// Settles the list, and narrows it to the rows that `--where` selects.
    pub fn select(&mut self, options: &Options, names: &[usize]) -> Result<(), Fault> {
        self.settle(options, names)?;
        let field = |column: &Columns| {
            let column = self.find(column)?;
            let cells = self.all_rows().map(|row| (row.index, self.table.shown(row, column)));
            Ok(Field::of(self.shown(column), cells, self.table.labeller()))
        };
        let selection = filter::select(self.table.len(), field, options)?;
        self.picked = selection.selected.as_ref().map(|selected| {
            let own = self.all_rows().map(|row| row.index as u32);
            own.filter(|index| selected.binary_search(index).is_ok()).collect()
        });
        self.selection = Rc::new(selection);
        Ok(())
    }

    /// The list for each value of `--by`.
    pub fn groups(&self) -> impl Iterator<Item = (&str, Self)> {
        self.selection.groups.iter().map(|Group { value, records }| {
            (value.as_str(), Self { picked: Some(records[..].into()), ..self.clone() })
        })
    }
}
