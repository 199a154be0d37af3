//! A table as a list: an optional header, and a record to each row.

use super::error::{Fault, listed, quoted};
use super::number::{self, is_number};
use super::options::{Column, Filter, Labels, Options};
use super::source::table::{Row, Table, mode};
use super::{label, words};
use std::ops::Range;

/// What a column holds is judged by so many rows.
pub const SAMPLE: usize = 2000;
/// The rows from the top that may be the header.
pub const SEARCHED_ROWS: usize = 50;
/// Columns past this one are not searched for a meaning.
pub const SEARCHED_COLUMNS: usize = 256;

/// Keeps the rows that have one of `values` in a column.
#[derive(Clone)]
struct Selection {
    column: usize,
    values: Vec<String>,
}

#[derive(Clone)]
pub struct List<'a> {
    pub table: &'a Table,
    pub header: Option<Row<'a>>,
    /// 1 where R has written row names under no heading.
    shift: usize,
    /// Indices of the table's rows.
    pub span: Range<usize>,
    /// The cells to a row.
    pub width: usize,
    selections: Vec<Selection>,
}

impl<'a> List<'a> {
    /// The rows under `header`, or all rows.
    pub fn under(table: &'a Table, header: Option<Row<'a>>) -> Self {
        let span = header.map_or(0, |header| header.index + 1)..table.len();
        let sample = || table.data(span.clone()).take(SAMPLE);
        let row_names = |header: Row| {
            table.delimiter.is_some()
                && header.width() >= 2
                && sample().all(|row| {
                    row.width() == header.len() + 1 && number::code(row.cell(0)).is_some()
                })
                && sample().zip(1..).all(|(row, number)| number::code(row.cell(0)) == Some(number))
                && sample().next().is_some()
        };
        let shift = usize::from(header.is_some_and(row_names));
        let usual = mode(sample().map(|row| row.width()).filter(|&width| width > 1));
        let width =
            header.map_or(usual, |header| (header.width() + shift).max(usual.min(3 + shift)));
        Self { table, header, shift, span, width, selections: Vec::new() }
    }

    /// The rows that `--where` has not been asked to leave out, or all.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone {
        self.unselected()
            .filter(|&row| self.selections.iter().all(|selection| self.passes(row, selection)))
    }

    pub fn unselected(&self) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone + use<'a> {
        self.table.data(self.span.clone())
    }

    fn passes(&self, row: Row<'a>, selection: &Selection) -> bool {
        let cell = self.table.shown(row, selection.column);
        selection
            .values
            .iter()
            .any(|value| value == cell || label::key(value) == label::key(&self.table.label(cell)))
    }

    /// The cells of a column in the first rows.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows().take(SAMPLE).map(move |row| row.cell(column))
    }

    /// Whether most of a column's first cells are numbers, as far as they hold anything.
    pub fn is_numeric(&self, column: usize) -> bool {
        let cells = self.sample(column).filter(|cell| !number::is_placeholder(cell));
        2 * cells.clone().filter(|cell| is_number(cell) || *cell == number::UNCALCULATED).count()
            > cells.count()
    }

    /// The columns that may have a meaning.
    pub fn columns(&self) -> Range<usize> {
        self.shift..self.width.min(SEARCHED_COLUMNS)
    }

    pub fn heading(&self, column: usize) -> &'a str {
        self.header
            .zip(column.checked_sub(self.shift))
            .map_or("", |(header, column)| header.cell(column))
    }

    /// The first column whose heading is an entry of `list`, which is tried in its order.
    pub fn headed(&self, list: &[&str]) -> Option<usize> {
        list.iter().find_map(|word| {
            self.columns().find(|&column| words::is_one_of(self.heading(column), &[word]))
        })
    }

    /// How a flag would name a column.
    pub fn name(&self, column: usize) -> String {
        let heading = self.heading(column);
        let own = self.find(&Column::Named(heading.into())) == Ok(column);
        if own && !is_number(heading) && !heading.is_empty() && !heading.contains([',', '=']) {
            heading.into()
        } else {
            (column + 1).to_string()
        }
    }

    /// How a message names a column.
    pub fn shown(&self, column: usize) -> String {
        match self.heading(column) {
            "" => format!("column {}", column + 1),
            heading => quoted(heading),
        }
    }

    /// The column that a flag names.
    pub fn find(&self, column: &Column) -> Result<usize, Fault> {
        let headed = |same: &dyn Fn(&str) -> bool| {
            (self.shift..self.width).find(|&at| same(self.heading(at)))
        };
        let found = match column {
            Column::At(index) => Some(*index).filter(|&index| index < self.width),
            Column::Named(name) => headed(&|heading| heading == name)
                .or_else(|| headed(&|heading| label::key(heading) == label::key(name))),
        };
        found.ok_or_else(|| {
            let known = match self.header {
                Some(header) => {
                    format!("the header has {}", listed(&header.cells().collect::<Vec<_>>()))
                }
                None => format!("the rows have {} columns and no header", self.width),
            };
            self.table.fault(format!("there is no column {}: {known}", quoted(&column.to_string())))
        })
    }

    /// Applies `--where`. Several values of one column are alternatives.
    pub fn select(&mut self, filters: &[Filter]) -> Result<(), Fault> {
        for Filter { column, value } in filters {
            let selection = Selection { column: self.find(column)?, values: vec![value.clone()] };
            if !self.unselected().any(|row| self.passes(row, &selection)) {
                let (name, values) = (self.shown(selection.column), self.values(selection.column));
                return Err(self.table.fault(format!(
                    "no row has {} in {name}, which holds {}",
                    quoted(value),
                    listed(&values)
                )));
            }
            match self.selections.iter_mut().find(|known| known.column == selection.column) {
                Some(known) => known.values.push(value.clone()),
                None => self.selections.push(selection),
            }
        }
        Ok(())
    }

    pub fn is_selected_by(&self, column: usize) -> bool {
        self.selections.iter().any(|selection| selection.column == column)
    }

    /// The rows that `--where` leaves out.
    pub fn deselected(&self) -> impl Iterator<Item = Row<'a>> + Clone {
        let rows = self.unselected().take(if self.selections.is_empty() { 0 } else { usize::MAX });
        rows.filter(|&row| !self.selections.iter().all(|selection| self.passes(row, selection)))
    }

    /// A line on those rows.
    pub fn deselection(&self) -> Option<String> {
        let count = self.deselected().count();
        (count > 0).then(|| {
            format!(
                "left out {count} of {} rows that --where does not select",
                self.unselected().count()
            )
        })
    }

    /// The different cells of a column, in the order of their first appearance.
    pub fn values(&self, column: usize) -> Vec<&'a str> {
        let mut seen = foldhash::HashSet::default();
        self.rows()
            .map(|row| self.table.shown(row, column))
            .filter(|&cell| seen.insert(cell))
            .collect()
    }

    /// A line on the headed columns that are not among those `used`.
    pub fn unused(&self, used: &[usize]) -> Option<String> {
        let unused = (self.shift..self.width)
            .filter(|column| !used.contains(column) && !self.is_selected_by(*column));
        let names: Vec<&str> =
            unused.map(|column| self.heading(column)).filter(|name| !name.is_empty()).collect();
        (!names.is_empty()).then(|| {
            format!(
                "left out the columns {} ({} of {} columns)",
                listed(&names),
                names.len(),
                self.width
            )
        })
    }
}

/// The rows that may be a header, unless the user has said that there is none.
pub fn headers<'a>(table: &'a Table, options: &Options) -> impl Iterator<Item = Row<'a>> + use<'a> {
    let searched = if options.labels == Some(Labels::None) { 0 } else { SEARCHED_ROWS };
    table
        .filled()
        .take(searched)
        .filter(|row| row.width() > 1 && !row.cells().all(number::is_value))
}
