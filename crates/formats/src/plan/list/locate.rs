//! Where the options put a list in its table: its header, and the titles and notes around it.

use super::{List, SAMPLE, SEARCHED_ROWS};
use crate::cell::{is_number, is_value, label};
use crate::decode::{Row, Table, mode};
use crate::error::Fault;
use crate::flags::{Labels, Options};
use foldhash::{HashMap, HashSet};
use std::cell::LazyCell;

/// The rows that may be a header, as far as the options leave a choice.
pub fn headers<'a>(table: &'a Table, options: &Options) -> impl Iterator<Item = Row<'a>> + use<'a> {
    let line = options.header.or(table.has_fixed_header().then_some(1));
    let searched = match line {
        Some(line) => line,
        None if options.labels == Some(Labels::None) => 0,
        None => SEARCHED_ROWS,
    };
    let may_head = move |row: &Row| {
        line.map_or_else(|| row.width() > 1 && !row.cells().all(is_value), |line| row.line == line)
    };
    let is_eligible = move |row: &Row| line.is_some() || !is_under_header(table, *row);
    table.filled().take(searched).filter(may_head).filter(is_eligible)
}

/// Whether `row` is data under a real header. A full row of different words stands above it, and it
/// has a number, or a cell that comes again below.
fn is_under_header(table: &Table, row: Row) -> bool {
    let is_header = |above: Row| {
        let mut seen = HashSet::default();
        above.width() >= row.width()
            && above.cells().all(|cell| !is_value(cell) && seen.insert(cell))
    };
    let recurs = || {
        let own = HashSet::from_iter(row.cells().filter(|cell| !cell.is_empty()));
        let below = table.data(row.index + 1..table.len()).take(SEARCHED_ROWS);
        below
            .filter(|other| other.cells().ne(row.cells()))
            .flat_map(|other| other.cells())
            .any(|cell| own.contains(cell))
    };
    // In a text of spaces, a title is such a row too.
    !table.is_spaced()
        && table.data(0..row.index).any(is_header)
        && (row.cells().any(is_number) || recurs())
}

impl<'a> List<'a> {
    /// The list that `options` describe. Its header is the line that they give, or the first row that
    /// has the columns they name, or under `--labels columns` the first row of full width.
    pub fn locate(table: &'a Table, options: &Options) -> Result<Self, Fault> {
        let mut lists = headers(table, options).map(|header| Self::under(table, Some(header)));
        let names = options.named_columns().filter(|columns| !columns.is_numbered());
        if options.header.is_some() || table.has_fixed_header() {
            return lists
                .next()
                .ok_or_else(|| Fault::new("--header names a line that holds nothing"));
        }
        if names.clone().next().is_some() {
            let mut widest: Option<Self> = None;
            for list in lists {
                if names.clone().all(|columns| list.find_all(columns).is_ok()) {
                    return Ok(list);
                }
                widest = widest.filter(|widest| widest.width >= list.width).or(Some(list));
            }
            return Ok(widest.unwrap_or_else(|| Self::under(table, None)));
        }
        let rows = || table.data(0..table.len()).take(SAMPLE);
        let usual = mode(rows().map(|row| row.width()).filter(|&width| width > 1));
        let headed =
            matches!(options.labels, Some(Labels::Columns | Labels::Both | Labels::Positional));
        let header = rows().find(|row| row.width() > 1 && row.len() + 1 >= usual).or(rows().next());
        Ok(Self::under(table, header.filter(|_| headed)))
    }

    /// `options` with what it takes to locate this list.
    pub fn placed(&self, mut options: Options) -> Options {
        let line = |list: &Self| list.header.map(|header| header.line);
        let locates = |options: &Options| {
            Self::locate(self.table, options).is_ok_and(|found| line(&found) == line(self))
        };
        let is_named = options.named_columns().any(|columns| !columns.is_numbered());
        if is_named && options.labels == Some(Labels::Columns) {
            options.labels = None;
        }
        if !is_named && !self.table.has_fixed_header() && options.header.is_none() {
            options.labels.get_or_insert(if self.header.is_some() {
                Labels::Columns
            } else {
                Labels::None
            });
        }
        if !locates(&options) {
            options.header = line(self);
        }
        options
    }

    /// How often each name occurs in `columns`.
    pub fn census(&self, columns: &[usize]) -> HashMap<String, usize> {
        let mut spellings: HashMap<&str, usize> = HashMap::default();
        let cells = self.rows().flat_map(|row| columns.iter().map(move |&column| row.cell(column)));
        cells.for_each(|name| *spellings.entry(name).or_default() += 1);
        let mut counts = HashMap::default();
        for (name, count) in spellings.into_iter().filter(|(name, _)| !name.is_empty()) {
            *counts.entry(label::key(name)).or_default() += count;
        }
        counts
    }

    /// Drops titles and notes: rows at either end that do not fill the columns of the `names` and
    /// the `amount`, and name no item of the others.
    pub fn trim(&mut self, names: &[usize], amount: Option<usize>) {
        if self.table.has_fixed_header() {
            return;
        }
        let census = LazyCell::new(|| self.census(names));
        let numbered = names.iter().all(|&column| self.is_numeric(column));
        let spaced = self.table.is_spaced();
        let is_remark = |row: &Row| {
            let strangers = || {
                names.iter().all(|&column| {
                    census.get(&label::key(row.cell(column))).is_none_or(|&count| count == 1)
                })
            };
            let lead = row.cell(row.indent());
            let prose = lead.ends_with(':') || lead.contains(": ") || lead.starts_with('%');
            let fits = names
                .iter()
                .chain(&amount)
                .all(|&column| !self.table.shown(*row, column).is_empty());
            let misfit = !fits
                || (row.width() > self.width && (spaced || !is_number(row.cell(row.width() - 1))));
            // In a full row of a table with a header, a colon is part of a name.
            let prose = prose && (misfit || spaced || self.header.is_none());
            !is_number(lead)
                && (((numbered || spaced) && prose)
                    || (numbered && misfit)
                    || ((prose || misfit) && strangers()))
        };
        let mut rows = self.rows().peekable();
        // A lone number above the rows counts them, or their items.
        rows.next_if(|row| self.header.is_none() && row.width() == 1 && is_number(row.cell(0)));
        let first = rows.find(|row| self.header.is_some() || !is_remark(row));
        drop(rows);
        let last = self.rows().rev().find(|row| !is_remark(row));
        self.span = first.zip(last).map_or(0..0, |(first, last)| first.index..last.index + 1);
    }
}
