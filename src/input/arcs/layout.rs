//! Whether a table is an arc list, and which of its rows and columns hold the arcs.

use crate::input::error::Fault;
use crate::input::label;
use crate::input::number::{self, is_number, is_placeholder};
use crate::input::options::{Delimiter, Labels, Options};
use crate::input::table::{Row, Table, is_value, mode};
use std::collections::{HashMap, HashSet};

const ENDS: [(&str, &str); 18] = [
    ("from", "to"),
    ("source", "target"),
    ("source", "destination"),
    ("source", "sink"),
    ("src", "dst"),
    ("src", "dest"),
    ("origin", "destination"),
    ("tail", "head"),
    ("start", "end"),
    ("winner", "loser"),
    ("win", "loss"),
    ("won", "lost"),
    ("better", "worse"),
    ("preferred", "other"),
    ("before", "after"),
    ("seller", "buyer"),
    ("sender", "receiver"),
    ("exporter", "importer"),
];
const WEIGHTS: [&str; 12] = [
    "weight", "w", "count", "n", "value", "flow", "amount", "votes", "wins", "times", "freq",
    "margin",
];
const NO_WEIGHTS: [&str; 7] = ["date", "year", "season", "round", "week", "day", "id"];

/// Where the arcs stand in a table.
pub struct Layout<'a> {
    pub(super) header: Option<&'a Row>,
    pub(super) rows: Vec<&'a Row>,
    pub(super) ends: [usize; 2],
    pub(super) weight: Option<usize>,
    /// The cells to a row.
    pub(super) width: usize,
}

/// The column whose heading is `word`, or starts with it as in `winner_name`.
fn column_of(header: &Row, word: &str) -> Option<usize> {
    let keys: Vec<String> = header.cells().take(64).map(label::key).collect();
    let starts = |key: &String| key.split([' ', '_', '.']).next() == Some(word) && word.len() > 1;
    let named = |key: &String| starts(key) && key.ends_with("name");
    (keys.iter().position(|key| key == word))
        .or(keys.iter().position(named))
        .or(keys.iter().position(starts))
}

/// The layout under a header that names both ends of an arc.
fn by_header(table: &Table) -> Option<Layout<'_>> {
    let ends_in = |row: &Row| {
        ENDS.iter().find_map(|(from, to)| Some([column_of(row, from)?, column_of(row, to)?]))
    };
    let below = |header: &Row| {
        table.filled().filter(|row| row.line > header.line && !row.comment).collect::<Vec<_>>()
    };
    // A title such as "Flows from A to B" is no header: the rows below have another width, or
    // by chance the same and form a square.
    let is_title = |header: &Row, [from, to]: [usize; 2]| {
        let rows = below(header);
        let width = mode(rows.iter().take(50).map(|row| row.len()));
        let height = rows.iter().filter(|row| row.len() + 1 >= width).count();
        let prose = table.delimiter == Some(Delimiter::Space) && width > 3 && from + 1 < to;
        let fits = (header.width()..=header.len() + 1).contains(&width) || width == 0;
        table.delimiter.is_some() && (!fits || (prose && height.abs_diff(width) <= 1))
    };
    let headers = table.filled().take(50).filter_map(|row| Some((row, ends_in(row)?)));
    let (header, ends) = headers.filter(|&(header, ends)| !is_title(header, ends)).last()?;
    let rows = below(header);
    // In a matrix of items called "from" and "to", both head rows with a number beside them.
    let heads_row = |&end: &usize| {
        rows.iter().take(50).any(|row| label::key(row.cell(0)) == label::key(header.cell(end)))
    };
    if ends.iter().all(heads_row) {
        return None;
    }
    // R writes row names under no heading.
    let shift = usize::from(
        table.delimiter.is_some()
            && header.width() >= 2
            && rows
                .iter()
                .all(|row| row.width() == header.len() + 1 && number::code(row.cell(0)).is_some())
            && rows.iter().enumerate().all(|(index, row)| row.cell(0) == (index + 1).to_string()),
    );
    let named = WEIGHTS
        .iter()
        .find_map(|word| column_of(header, word))
        .filter(|column| !ends.contains(column));
    let last = ends[0].max(ends[1]) + 1;
    let width = header.width().max(mode(rows.iter().map(|row| row.width() - shift)).min(3));
    let third = (width == last + 1
        && header.indent() + 3 >= width
        && !NO_WEIGHTS.contains(&label::key(header.cell(last)).as_str()))
    .then_some(last)
    .filter(|&column| rows.iter().any(|row| is_number(row.cell(column + shift))));
    let weight = named.or(third).map(|column| column + shift);
    Some(Layout {
        header: Some(header),
        rows,
        ends: ends.map(|end| end + shift),
        weight,
        width: width + shift,
    })
}

/// The layout of a table of two or three columns, whose first row may still be a header.
fn by_shape(table: &Table) -> Option<Layout<'_>> {
    let rows: Vec<&Row> = table.filled().filter(|row| !row.comment).collect();
    let left = rows.iter().map(|row| row.indent()).min()?;
    let width = mode(rows.iter().map(|row| row.width()).filter(|&width| width > left + 1));
    let weight = (width == left + 3).then_some(left + 2);
    (left + 2..=left + 3).contains(&width).then_some(Layout {
        header: None,
        rows,
        ends: [left, left + 1],
        weight,
        width,
    })
}

impl<'a> Layout<'a> {
    /// How often each name occurs.
    fn census(&self) -> HashMap<String, usize> {
        let mut counts = HashMap::new();
        let names = self.rows.iter().flat_map(|row| self.ends.map(|end| label::key(row.cell(end))));
        names
            .filter(|name| !name.is_empty())
            .for_each(|name| *counts.entry(name).or_insert(0) += 1);
        counts
    }

    /// Drops titles and notes: rows at either end that are no arcs and name no item of the others.
    fn trim(&mut self, table: &Table) {
        let census = self.census();
        let numbered = 2 * self
            .rows
            .iter()
            .filter(|row| self.ends.iter().all(|&end| is_number(row.cell(end))))
            .count()
            > self.rows.len();
        let is_remark = |row: &&&Row| {
            let strangers = self
                .ends
                .iter()
                .all(|&end| census.get(&label::key(row.cell(end))).is_none_or(|&count| count == 1));
            let lead = row.cell(row.indent());
            let prose = lead.ends_with(':') || lead.contains(": ") || lead.starts_with('%');
            let spaced = table.delimiter == Some(Delimiter::Space);
            let fits =
                self.ends.iter().chain(&self.weight).all(|&column| !row.cell(column).is_empty());
            let misfit = !fits
                || (row.width() > self.width && (spaced || !is_number(row.cell(row.width() - 1))));
            !is_number(lead)
                && ((strangers && (prose || misfit))
                    || ((numbered || spaced) && prose)
                    || (numbered && misfit))
        };
        let start =
            if self.header.is_some() { 0 } else { self.rows.iter().take_while(is_remark).count() };
        let end = self.rows.len() - self.rows[start..].iter().rev().take_while(is_remark).count();
        self.rows = self.rows[start..end].to_vec();
    }

    /// Whether the first row is a header of unknown words.
    fn has_header(&self, table: &Table, options: &Options) -> Result<bool, Fault> {
        let [first, others @ ..] = &self.rows[..] else { return Ok(false) };
        let census = self.census();
        let once = |row: &Row| {
            self.ends.iter().all(|&end| census.get(&label::key(row.cell(end))) == Some(&1))
        };
        let numbered = |row: &Row| self.ends.iter().all(|&end| is_number(row.cell(end)));
        Ok(match (options.labels, self.weight) {
            (Some(labels), _) => labels != Labels::None,
            _ if !once(first) || numbered(first) || others.is_empty() => false,
            (None, Some(column)) => !is_number(first.cell(column)),
            (None, None) if others.iter().all(|row| numbered(row)) => true,
            (None, None) if others.len() < 2 || others.iter().any(|row| once(row)) => false,
            (None, None) => {
                let cause = "ambiguous: this row may be a header or an arc. Give --labels columns if it is a header, or --labels none";
                return Err(table.place(first, 0).fault(cause));
            }
        })
    }

    /// Whether rows of numbers are arcs. Only a table of about as many rows as columns can also be
    /// a matrix; it is one if its diagonal is empty, or if its first two columns form no network.
    fn numbers_are_arcs(&self, table: &Table) -> Result<bool, Fault> {
        let (left, columns, count) = (self.ends[0], self.width - self.ends[0], self.rows.len());
        let codes = |row: &&Row| self.ends.map(|end| number::code(row.cell(end)));
        let ids: Vec<Option<i64>> = self.rows.iter().flat_map(codes).collect();
        if count > columns + 1 {
            return Ok(4 * ids.iter().flatten().count() > 3 * ids.len());
        }
        let is_empty = |cell: &str| is_placeholder(cell) || number::code(cell) == Some(0);
        let empty_diagonal = |rows: &[&Row], left: usize| {
            rows.iter().take(columns).zip(left..).all(|(row, at)| is_empty(row.cell(at)))
        };
        let matrix = empty_diagonal(&self.rows, left)
            || (count == columns + 1 && empty_diagonal(&self.rows[1..], left))
            || (count + 1 == columns && empty_diagonal(&self.rows, left + 1));
        let loops = ids.chunks(2).filter(|ends| ends[0] == ends[1]).count();
        let network = !ids.contains(&None)
            && ids.iter().collect::<HashSet<_>>().len() <= count + 1
            && 2 * loops < count;
        if matrix || !network {
            return Ok(false);
        }
        let counts_up = |start: i64| {
            (0..3).all(|at| number::code(self.rows[0].cell(left + at)) == Some(start + at as i64))
        };
        if count == columns || (count == 4 && (counts_up(0) || counts_up(1))) {
            let cause = "ambiguous: this may be a small matrix or a list of arcs. Give --input-format matrix or --input-format arcs";
            return Err(table.place(self.rows[0], left).fault(cause));
        }
        Ok(true)
    }
}

/// The layout of `table` if it is an arc list. With `certain` it must be one.
pub fn find<'a>(
    table: &'a Table,
    options: &Options,
    certain: bool,
) -> Result<Option<Layout<'a>>, Fault> {
    if let Some(mut layout) = by_header(table).filter(|_| options.labels != Some(Labels::None)) {
        layout.trim(table);
        return Ok(Some(layout));
    }
    let Some(mut layout) = by_shape(table) else {
        let cause = "expected rows of from, to and an optional weight, or a header that names them, such as `winner` and `loser`";
        let fault = table
            .filled()
            .next()
            .map_or_else(|| Fault::new(cause), |row| table.place(row, 0).fault(cause));
        return if certain { Err(fault.blank()) } else { Ok(None) };
    };
    layout.trim(table);
    let [from, to] = layout.ends;
    let sources: HashSet<&str> = layout.rows.iter().map(|row| row.cell(from)).collect();
    let is_name = |cell: &str| {
        !is_value(cell) || (!cell.is_empty() && !is_number(cell) && sources.contains(cell))
    };
    let later = &layout.rows[usize::from(layout.rows.len() > 1)..];
    let mostly_named = |rows: &[&Row]| {
        2 * rows.iter().filter(|row| is_name(row.cell(to)) && !row.cell(from).is_empty()).count()
            > rows.len()
    };
    let named = mostly_named(later) && mostly_named(&layout.rows);
    // Two columns of prose are no list: some name must come twice.
    let prose = table.delimiter == Some(Delimiter::Space)
        && layout.weight.is_none()
        && layout.census().values().all(|&count| count == 1);
    let weighed =
        layout.weight.is_none_or(|column| later.iter().any(|row| is_number(row.cell(column))));
    if !certain && named && (prose || !weighed) {
        return Ok(None);
    }
    if (certain || named || later.iter().any(|row| is_number(row.cell(from))))
        && layout.has_header(table, options)?
    {
        layout.header = Some(layout.rows.remove(0));
    }
    let told_matrix =
        matches!(options.labels, Some(Labels::Rows | Labels::Both | Labels::Positional));
    Ok((certain || named || (!told_matrix && layout.numbers_are_arcs(table)?)).then_some(layout))
}
