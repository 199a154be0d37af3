//! Rows of cells, from delimited text or from a spreadsheet. All cells share one buffer, so a list
//! of millions of rows costs little more than its text.

use crate::cell::{is_value, label, number};
use crate::error::{Fault, Place};
use crate::flags::{CellRange, Delimiter, Mark, Options};
use crate::message::Message;
use std::collections::BTreeMap;
use std::ops::Range;

/// A view of one row. Its cells are trimmed.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    text: &'a str,
    /// Where each cell ends in `text`.
    ends: &'a [u32],
    /// Its place among the table's rows.
    pub index: usize,
    /// The line of the text, or the row of the sheet.
    pub line: usize,
    /// It started with `#` or `%`, which is no longer in its first cell.
    pub comment: bool,
}

impl<'a> Row<'a> {
    /// Empty past the row's end.
    #[inline]
    pub fn cell(&self, column: usize) -> &'a str {
        let Some(&end) = self.ends.get(column) else { return "" };
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..end as usize]
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &'a str> + Clone + use<'a> {
        let row = *self;
        (0..row.len()).map(move |column| row.cell(column))
    }

    /// The number of cells, empty ones included.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The number of cells up to the last that is not empty.
    #[inline]
    pub fn width(&self) -> usize {
        self.len() - self.cells().rev().take_while(|cell| cell.is_empty()).count()
    }

    /// The number of empty cells before the first that is not.
    pub fn indent(&self) -> usize {
        self.cells().take_while(|cell| cell.is_empty()).count()
    }

    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    /// Whether most of its cells are words.
    pub fn is_worded(&self) -> bool {
        2 * self.cells().filter(|cell| !is_value(cell)).count()
            > self.width() - self.indent().min(self.width())
    }
}

/// Where a row starts in the table's buffers.
struct Start {
    text: usize,
    cell: usize,
    line: u32,
    comment: bool,
}

/// A cell of a sheet that is merged with those below it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct MergeTop {
    column: usize,
    line: usize,
}

/// What a table was made from.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Origin {
    /// Text or a sheet, in which anything may stand anywhere.
    #[default]
    Grid,
    /// JSON or Parquet.
    Records,
    /// A program's columns.
    Frame,
}

#[derive(Default)]
pub struct Table {
    origin: Origin,
    text: String,
    ends: Vec<u32>,
    starts: Vec<Start>,
    /// The last line of each merge.
    merges: BTreeMap<MergeTop, usize>,
    /// `None` for a spreadsheet, whose rows have no end and so are never ragged.
    pub delimiter: Option<Delimiter>,
}

/// The most frequent of `values`, and the largest among equals.
pub fn mode(values: impl Iterator<Item = usize>) -> usize {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(value, _)| value)
}

/// Building.
impl Table {
    pub fn new(delimiter: Option<Delimiter>) -> Self {
        Self { delimiter, ..Self::default() }
    }

    /// A table whose first row is its header for certain.
    pub fn headed(headings: &[impl AsRef<str>], origin: Origin) -> Self {
        let mut table = Self { origin, ..Self::default() };
        table.begin_row(1, false);
        headings.iter().for_each(|heading| table.push(heading.as_ref()));
        table
    }

    pub fn begin_row(&mut self, line: usize, comment: bool) {
        let line = line.try_into().unwrap_or(u32::MAX);
        self.starts.push(Start { text: self.text.len(), cell: self.ends.len(), line, comment });
    }

    /// Adds a cell to the last row.
    #[inline]
    pub fn push(&mut self, cell: &str) {
        let bare = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
        let trimmed = bare(cell.as_bytes().first()) && bare(cell.as_bytes().last());
        self.text.push_str(if trimmed { cell } else { cell.trim() });
        let start = self.starts.last().map_or(0, |start| start.text);
        self.ends.push((self.text.len() - start) as u32);
    }

    pub fn drop_last_row(&mut self) {
        if let Some(start) = self.starts.pop() {
            self.text.truncate(start.text);
            self.ends.truncate(start.cell);
        }
    }

    /// Notes that one cell covers these `lines` of a column.
    pub fn merge(&mut self, column: usize, lines: Range<usize>) {
        if lines.len() > 1 {
            self.merges.insert(MergeTop { column, line: lines.start }, lines.end - 1);
        }
    }

    /// The row right above `range`, if it looks like the header of the rows inside.
    fn header_over(&self, range: &CellRange) -> Option<Row<'_>> {
        let above = self.filled().take_while(|row| row.line < range.lines.start).last()?;
        let inside = self.filled().filter(|row| range.lines.contains(&row.line));
        let heads = |column: usize| {
            let heading = above.cell(column);
            !is_value(heading) && inside.clone().all(|row| row.cell(column) != heading)
        };
        range.columns.clone().all(heads).then_some(above)
    }

    /// The same with each cell emptied that has one of these `values`, except in a header.
    pub fn emptied(&self, values: &[String]) -> Self {
        let mut table = Self { origin: self.origin, ..Self::new(self.delimiter) };
        for row in self.rows() {
            table.begin_row(row.line, row.comment);
            let is_header = row.index == 0 && (self.has_fixed_header() || row.is_worded());
            for cell in (0..row.len()).map(|column| self.shown(row, column)) {
                let is_missing = !is_header && values.iter().any(|own| label::is_same(own, cell));
                table.push(if is_missing { "" } else { cell });
            }
        }
        table
    }

    /// The cells of `range` and of a header above it, in their places, with all others emptied.
    pub fn cropped(&self, range: &CellRange) -> Self {
        let inside = self.rows().filter(|row| range.lines.contains(&row.line));
        let mut table = Self::new(self.delimiter);
        for row in self.header_over(range).into_iter().chain(inside) {
            table.begin_row(row.line, row.comment);
            for column in 0..row.len().min(range.columns.end) {
                table.push(if column < range.columns.start { "" } else { self.shown(row, column) });
            }
        }
        table
    }
}

impl Table {
    /// The number of rows.
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// Whether its first row is the header, and all others are data.
    pub fn has_fixed_header(&self) -> bool {
        self.origin != Origin::Grid
    }

    pub fn is_spaced(&self) -> bool {
        self.delimiter == Some(Delimiter::Space)
    }

    /// The bytes that its cells take.
    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    #[inline]
    pub fn row(&self, index: usize) -> Row<'_> {
        let start = &self.starts[index];
        let next = self.starts.get(index + 1);
        Row {
            text: &self.text[start.text..next.map_or(self.text.len(), |next| next.text)],
            ends: &self.ends[start.cell..next.map_or(self.ends.len(), |next| next.cell)],
            index,
            line: start.line as usize,
            comment: start.comment,
        }
    }

    pub fn last_row(&self) -> Option<Row<'_>> {
        Some(self.row(self.len().checked_sub(1)?))
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        (0..self.len()).map(|index| self.row(index))
    }

    /// The rows that hold something.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        self.filled_in(0..self.len())
    }

    pub fn filled_in(
        &self,
        rows: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        rows.map(|index| self.row(index)).filter(|row| !row.is_blank())
    }

    /// The rows among `rows` that hold something and are no comments.
    pub fn data(&self, rows: Range<usize>) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        self.filled_in(rows).filter(|row| !row.comment)
    }

    /// What a reader of the sheet sees in a cell: its own text, or that of a merge that covers it.
    #[inline]
    pub fn shown<'a>(&'a self, row: Row<'a>, column: usize) -> &'a str {
        let covering = || {
            let (top, &last) =
                self.merges.range(..MergeTop { column, line: row.line }).next_back()?;
            let index = self.starts.binary_search_by_key(&top.line, |start| start.line as usize);
            (top.column == column && row.line <= last).then_some(self.row(index.ok()?).cell(column))
        };
        match row.cell(column) {
            "" => covering().unwrap_or(""),
            cell => cell,
        }
    }

    pub fn place(&self, row: Row, column: usize) -> Place {
        match (self.origin, self.delimiter) {
            (Origin::Grid, Some(_)) => Place::Text(row.line, column + 1),
            (Origin::Grid, None) => Place::Sheet(row.line, column + 1),
            (Origin::Frame, _) if row.line > 1 => Place::Frame(row.line - 2, column),
            _ => Place::Record(row.line - 1, column + 1),
        }
    }

    /// An error at the table's first cell.
    pub fn fault(&self, cause: impl Into<Message>) -> Fault {
        match self.filled().next() {
            Some(row) => self.place(row, 0).fault(cause),
            None => Fault::new("the sheet is empty"),
        }
    }

    /// How its cells are shown as labels.
    pub fn labeller(&self) -> fn(&str) -> String {
        // A spreadsheet's fractions are held with an exponent, which they lose.
        let of_sheet = |cell: &str| {
            let is_fraction = cell.contains('.') && cell.contains('e');
            let number = is_fraction.then(|| number::parse(cell, Mark::Point)).flatten();
            number.map_or_else(|| label::clean(cell), |number| number.value.to_string())
        };
        if self.delimiter.is_none() { of_sheet } else { label::clean }
    }

    pub fn label(&self, cell: &str) -> String {
        self.labeller()(cell)
    }

    pub fn ragged(&self, row: Row, expected: usize) -> Fault {
        let found = if row.width() > expected { row.width() } else { row.len() };
        let cause = format!("ragged row: expected {expected} cells, found {found}");
        self.place(row, found.min(expected)).fault(cause)
    }

    /// The decimal mark of these `columns` of `rows`. Semicolons go with decimal commas, and commas
    /// with decimal points.
    pub fn mark<'a>(
        &self,
        rows: impl Iterator<Item = Row<'a>>,
        columns: &[usize],
        options: &Options,
        notes: &mut Vec<Message>,
    ) -> Result<Mark, Fault> {
        let habit = |text: &str| match (self.delimiter, text.contains(',')) {
            (Some(Delimiter::Semicolon), comma) => comma.then_some(Mark::Comma),
            (Some(Delimiter::Comma), _) | (_, false) => Some(Mark::Point),
            _ => None,
        };
        let cells = rows.flat_map(|row| {
            columns.iter().map(move |&column| (row.cell(column), self.place(row, column)))
        });
        options.decimal_mark.map_or_else(|| number::infer_mark(cells, habit, notes), Ok)
    }

    /// How the table is written, for the line that says how a file was understood.
    pub fn style(&self, mark: Mark) -> String {
        let cells = match self.delimiter {
            Some(Delimiter::Tab) => ", tab-separated",
            Some(Delimiter::Semicolon) => ", semicolon-separated",
            Some(Delimiter::Comma) => ", comma-separated",
            Some(Delimiter::Bar) => ", bar-separated",
            Some(Delimiter::Space) => ", space-separated",
            None => "",
        };
        format!("{cells}{}", if mark == Mark::Comma { ", with decimal commas" } else { "" })
    }
}
