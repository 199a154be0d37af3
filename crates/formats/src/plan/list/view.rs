//! The rows and the headings of a list.

use crate::build::Selection;
use crate::cell::{is_number, is_value, number, words};
use crate::decode::{Row, Table, mode};
use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

/// What a column holds is judged by so many rows.
pub const SAMPLE: usize = 2000;
/// The rows from the top that may be the header.
pub const SEARCHED_ROWS: usize = 50;
/// Columns past this one are not searched for a meaning.
const SEARCHED_COLUMNS: usize = 256;
/// A survey's export has its questions and their ids under the header.
const FURTHER_HEADERS: usize = 3;

#[derive(Clone)]
pub struct List<'a> {
    pub table: &'a Table,
    pub header: Option<Row<'a>>,
    /// Rows under the header that belong to it.
    pub further_headers: Vec<Row<'a>>,
    /// 1 where R has written row names under no heading.
    pub(super) shift: usize,
    /// Indices of the table's rows.
    pub span: Range<usize>,
    /// The cells to a row.
    pub width: usize,
    /// The rows that repeat the header are passed over.
    pub(super) skips_header: bool,
    /// The rows that count, if the flags select some.
    pub(super) picked: Option<Rc<[u32]>>,
    pub selection: Rc<Selection>,
    /// The columns that `--where`, `--sum`, `--by` and `--keep` name.
    pub settled: Vec<usize>,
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
        // A heading may stand once over several columns, of which the last are then not headed.
        let width = header.map_or(usual, |header| {
            (header.width() + shift).max(usual.min(header.len().max(3) + shift))
        });
        let mut list = Self {
            table,
            header,
            further_headers: Vec::new(),
            shift,
            span,
            width,
            skips_header: false,
            picked: None,
            selection: Rc::default(),
            settled: Vec::new(),
        };
        list.take_further_headers();
        list
    }

    /// A further header has no number, and has words over several columns of numbers or is followed
    /// by Qualtrics' row of ids.
    fn take_further_headers(&mut self) {
        if self.header.is_none() || self.table.has_fixed_header() {
            return;
        }
        let top: Vec<Row> = self
            .rows()
            .take(FURTHER_HEADERS)
            .take_while(|row| !row.cells().any(is_number))
            .collect();
        let below = || self.rows().skip(top.len()).take(SEARCHED_ROWS);
        let heads = |row: &Row| {
            let over_numbers = |&column: &usize| {
                let cell = row.cell(column);
                !is_value(cell)
                    && !words::lists(words::UNPLAYED, cell)
                    && below().any(|row| is_number(row.cell(column)))
                    && below().all(|row| is_value(row.cell(column)))
            };
            let headings: foldhash::HashSet<&str> =
                self.columns().filter(over_numbers).map(|column| row.cell(column)).collect();
            headings.len() > 1 || row.cell(0).starts_with("{\"ImportId\"")
        };
        if let Some(last) = top.iter().rposition(heads) {
            self.span.start = top[last].index + 1;
            self.further_headers = top[..=last].to_vec();
            self.width = self.width.max(top[0].width());
        }
    }

    #[inline]
    pub(super) fn is_header(&self, row: Row) -> bool {
        self.header.is_some_and(|own| row.cell(0) == own.cell(0) && row.cells().eq(own.cells()))
    }

    #[inline]
    fn rows_in(&self, span: Range<usize>) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone {
        self.table.data(span).filter(|&row| !(self.skips_header && self.is_header(row)))
    }

    /// The rows that count.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone {
        let picked = self.picked.as_deref().unwrap_or_default().iter();
        let span = if self.picked.is_some() { 0..0 } else { self.span.clone() };
        self.rows_in(span).chain(picked.map(|&index| self.table.row(index as usize)))
    }

    /// Those, and the ones that the flags do not select. What a column means is judged by all.
    pub fn all_rows(&self) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone {
        self.rows_in(self.span.clone())
    }

    pub fn first_rows(&self) -> impl Iterator<Item = Row<'a>> + Clone {
        self.all_rows().take(SAMPLE)
    }

    /// The cells of a column in the first rows.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.first_rows().map(move |row| row.cell(column))
    }

    /// Whether what `row` has past the last column is a remark under no heading. In a text that
    /// leaves no room for one, a delimiter within a name may have shifted the cells instead.
    pub fn ends_in_remark(&self, row: Row) -> bool {
        let (Some(header), Some(last)) = (self.header, self.width.checked_sub(1)) else {
            return false;
        };
        let has_room = self.table.delimiter.is_none() || row.width() <= header.len() + self.shift;
        let next = row.cell(self.width);
        (has_room || (is_number(row.cell(last)) && !self.table.is_spaced()))
            && !is_number(next)
            && (next.is_empty() || !self.sample(last).any(|cell| cell == next))
    }

    /// Whether most of a column's first cells are numbers, as far as they hold anything.
    pub fn is_numeric(&self, column: usize) -> bool {
        let cells = self.sample(column).filter(|cell| !number::is_placeholder(cell));
        2 * cells.clone().filter(|cell| is_number(cell) || *cell == number::UNCALCULATED).count()
            > cells.count()
    }

    /// The columns that are searched for a meaning.
    pub fn columns(&self) -> Range<usize> {
        self.shift..self.width.min(SEARCHED_COLUMNS)
    }

    pub fn all_columns(&self) -> Range<usize> {
        self.shift..self.width
    }

    pub fn heading(&self, column: usize) -> &'a str {
        self.header
            .zip(column.checked_sub(self.shift))
            .map_or("", |(header, column)| header.cell(column))
    }

    /// The first column whose heading is an entry of `list`, which is tried in its order.
    pub fn headed(&self, list: &[&str]) -> Option<usize> {
        let headings: Vec<String> =
            self.columns().map(|column| words::of(self.heading(column)).join(" ")).collect();
        list.iter().find_map(|word| {
            Some(self.shift + headings.iter().position(|heading| heading == word)?)
        })
    }

    /// Both columns of a first and a last name if `column` is one of them, and else just that one.
    pub fn whole_name(&self, column: usize) -> Vec<usize> {
        let headed = |list: &[&str]| {
            self.columns().find(|&at| list.contains(&words::of(self.heading(at)).concat().as_str()))
        };
        let parts =
            headed(words::FIRST_NAMES).zip(headed(words::LAST_NAMES)).map(<[usize; 2]>::from);
        parts.filter(|parts| parts.contains(&column)).map_or(vec![column], Vec::from)
    }

    /// The name that these `columns` of a row give together.
    #[inline]
    pub fn joined(&self, row: Row<'a>, columns: &[usize]) -> Cow<'a, str> {
        match columns {
            &[column] => self.table.shown(row, column).into(),
            _ => {
                let parts = columns.iter().map(|&column| self.table.shown(row, column));
                parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ").into()
            }
        }
    }

    /// The different names in `columns`, in the order of their first appearance.
    pub fn values(&self, columns: &[usize]) -> Vec<Cow<'a, str>> {
        let mut seen = foldhash::HashSet::default();
        self.rows()
            .map(|row| self.joined(row, columns))
            .filter(|name| seen.insert(name.clone()))
            .collect()
    }
}
