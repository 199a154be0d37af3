//! Where the options put a list in its table: its header, and the titles and notes around it.

use super::view::{List, SAMPLE, SEARCHED_ROWS};
use crate::error::Fault;
use crate::label;
use crate::number::{is_number, is_value};
use crate::options::{Delimiter, Labels, Options};
use crate::source::table::{Row, Table, mode};
use foldhash::HashMap;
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
    table.filled().take(searched).filter(may_head)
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
        let spaced = self.table.delimiter == Some(Delimiter::Space);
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
        let first = self.rows().find(|row| self.header.is_some() || !is_remark(row));
        let last = self.rows().rev().find(|row| !is_remark(row));
        self.span = first.zip(last).map_or(0..0, |(first, last)| first.index..last.index + 1);
    }
}
