//! Typed columns that a program hands over. They meet the same readings as a file's table.

use super::Table;
use super::table::Origin;
use lop_core::Decimal;
use std::fmt::Write;

/// A cell of a [`Frame`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell<'a> {
    /// No value.
    Missing,
    /// True or false.
    Truth(bool),
    /// An exact number.
    Number(Decimal),
    /// A name, or anything else.
    Text(&'a str),
}

/// A table with named columns. Its first row is data whatever it holds, a number in a flag is a
/// column's name before it is a position, and errors count its rows from 0.
pub struct Frame {
    pub(crate) table: Table,
    digits: String,
}

impl Frame {
    /// An empty frame with these columns.
    pub fn new(headings: &[impl AsRef<str>]) -> Self {
        Self { table: Table::headed(headings, Origin::Frame), digits: String::new() }
    }

    /// Adds a row.
    pub fn push<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) {
        self.table.begin_row(self.table.len() + 1, false);
        for cell in cells {
            self.table.push(match cell {
                Cell::Missing => "",
                Cell::Truth(true) => "true",
                Cell::Truth(false) => "false",
                Cell::Text(text) => text,
                Cell::Number(number) => {
                    self.digits.clear();
                    _ = write!(self.digits, "{number}");
                    &self.digits
                }
            });
        }
    }
}
