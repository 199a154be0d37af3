//! Finds the block whose labels occur both in a header and in a column. Titles, notes, second
//! headers and extra rows and columns need no rule of their own: they match nothing.

use super::{Block, totals};
use crate::input::error::Fault;
use crate::input::label;
use crate::input::number::{self, is_number, is_placeholder};
use crate::input::options::Labels;
use crate::input::table::{Row, Table, is_value, mode};
use std::collections::{HashMap, HashSet};

/// The rows that may be the header, and the first columns, which like the last may hold labels.
const SEARCHED: (usize, usize) = (50, 3);

/// A guess at where the labels are.
struct Frame<'a> {
    header: &'a Row,
    below: Vec<&'a Row>,
    /// The column of the row labels.
    side: usize,
    /// 1 where the header has no cell over the row labels, as R writes it.
    shift: usize,
    /// Indices into `below`, each with its column.
    matches: Vec<(usize, usize)>,
}

impl<'a> Frame<'a> {
    fn new(table: &'a Table, header: &'a Row, side: usize) -> Self {
        let below: Vec<&Row> = table.filled().filter(|row| row.line > header.line).collect();
        let wide = below.iter().filter(|row| row.len() > 1);
        let one_more = mode(wide.clone().map(|row| row.len())) > header.width()
            && wide.clone().any(|row| row.width() == header.width() + 1);
        let corner = label::key(header.cell(0));
        let heads_row = header.len() + 1 == mode(wide.map(|row| row.len()))
            && below.iter().any(|row| label::key(row.cell(0)) == corner);
        let unpadded = header.len() == header.width() || heads_row;
        let shift = usize::from(
            side == 0
                && table.delimiter.is_some()
                && !corner.is_empty()
                && ((one_more && unpadded) || heads_row),
        );
        let mut frame = Self { header, below, side, shift, matches: Vec::new() };
        frame.pair_up(table, label::key);
        frame.pair_up(table, label::loose_key);
        frame.matches.sort_unstable();
        frame
    }

    fn heading(&self, column: usize) -> &'a str {
        self.header.cell(column - self.shift)
    }

    /// The columns to the right of the labels, or to their left if they stand last.
    fn columns(&self) -> std::ops::Range<usize> {
        let end = self.header.width() + self.shift;
        if self.side >= SEARCHED.1 && self.side + 1 >= end {
            0..end.min(self.side)
        } else {
            self.side + 1..end
        }
    }

    /// Matches the rows and columns that are still single and have the same `key`.
    fn pair_up(&mut self, table: &Table, key: fn(&str) -> String) {
        let (rows, columns): (HashSet<usize>, HashSet<usize>) =
            self.matches.iter().copied().unzip();
        let single = self.columns().rev().filter(|column| !columns.contains(column));
        let mut by_key: HashMap<String, usize> =
            single.map(|column| (key(&table.label(self.heading(column))), column)).collect();
        by_key.remove("");
        for (index, row) in self.below.iter().enumerate() {
            if !by_key.is_empty()
                && !rows.contains(&index)
                && (row.len() > 1 || !is_number(row.cell(self.side)))
                && !row.comment
            {
                self.matches.extend(
                    by_key
                        .remove(&key(&table.label(row.cell(self.side))))
                        .map(|column| (index, column)),
                );
            }
        }
    }

    /// The matches whose label is no number.
    fn named(&self) -> usize {
        self.matches.iter().filter(|&&(_, column)| !is_number(self.heading(column))).count()
    }

    /// Whether matching numbers are codes and not weights that happen to be equal.
    fn has_codes(&self, table: &Table) -> Result<bool, Fault> {
        let rows: Vec<&Row> = self
            .below
            .iter()
            .copied()
            .filter(|row| row.len() > 1 && row.cells().skip(self.side + 1).take(4).any(is_value))
            .collect();
        let (count, columns) = (self.matches.len(), self.columns().len());
        let full = count == columns && count == rows.len();
        let corner = if self.shift == 1 { "" } else { self.header.cell(self.side) };
        let worded =
            !is_value(corner) || self.columns().any(|column| !is_value(self.heading(column)));
        let ambiguous = || {
            let cause = "ambiguous: the first row and column may be numeric labels or weights. Give --labels both or --labels none";
            Err(table.place(self.header, self.side).fault(cause))
        };
        let diagonal = || rows.iter().zip(self.columns()).map(|(row, column)| row.cell(column));
        if is_number(corner) {
            let codes: Option<Vec<i64>> =
                self.columns().map(|column| number::code(self.heading(column))).collect();
            let in_order = self.matches.is_sorted_by_key(|&(_, column)| column);
            let telling = codes.is_some_and(|codes| {
                (in_order && count >= 3) || codes.iter().all(|&code| code >= 100)
            });
            let mirrored = |(at, row): (usize, &&Row)| {
                (0..at).all(|other| {
                    row.cell(self.side + 1 + other) == rows[other].cell(self.side + 1 + at)
                })
            };
            return if full && count > 1 && telling && !rows.iter().enumerate().all(mirrored) {
                ambiguous()
            } else {
                Ok(false)
            };
        }
        let enough = 2 * count >= columns.min(rows.len());
        if full || (worded && enough) {
            // A sign in the corner that runs down the diagonal is no corner.
            return Ok(worded || corner.is_empty() || !diagonal().all(|cell| cell == corner));
        }
        let hollow = diagonal().all(is_placeholder) && rows.len() <= columns + 1;
        if hollow || self.shift == 1 || !enough { Ok(false) } else { ambiguous() }
    }

    fn into_block(self, table: &Table) -> Result<Block<'a>, Fault> {
        let matched: HashMap<usize, usize> = self.matches.iter().copied().collect();
        let (rows, columns): (Vec<&Row>, Vec<usize>) =
            self.matches.iter().map(|&(row, column)| (self.below[row], column)).unzip();
        let holds_numbers = |row: &Row| {
            !row.comment
                && row.cells().skip(self.columns().start).any(is_number)
                && (row.len() >= self.columns().end
                    || table.delimiter.is_none()
                    || columns.iter().all(|&column| is_number(row.cell(column)))
                    || row.cells().skip(self.side + 1).all(is_value) && row.len() > 2)
        };
        let data_rows = || {
            self.below
                .iter()
                .enumerate()
                .filter(|(index, row)| matched.contains_key(index) || holds_numbers(row))
        };
        let is_own = |(name, _): &(&str, _)| !name.is_empty() && !totals::is_total_name(name);
        label::check_distinct(
            self.columns()
                .map(|column| (self.heading(column), table.place(self.header, column - self.shift)))
                .filter(is_own),
        )?;
        label::check_distinct(
            data_rows()
                .map(|(_, row)| (row.cell(self.side), table.place(row, self.side)))
                .filter(is_own),
        )?;

        let mut width = self.columns().end.max(self.side + 1);
        // A column without a heading counts if every row has it and the header leaves room for it.
        width = width.max(rows.iter().map(|row| row.width()).min().unwrap_or(0).min(
            if table.delimiter.is_some() { self.header.len() + self.shift } else { usize::MAX },
        ));
        for (row, &own) in rows.iter().zip(&columns) {
            let only_diagonal = row.len() == own
                && own + 1 == width
                && table.delimiter == Some(crate::input::options::Delimiter::Tab);
            if table.delimiter.is_some()
                && (row.width() > width || (row.len() < width && !only_diagonal))
            {
                return Err(table.ragged(row, width));
            }
        }
        let shown =
            |cell: &str| if cell.is_empty() { "(no label)".into() } else { table.label(cell) };
        let extra_rows = data_rows()
            .filter(|(index, _)| !matched.contains_key(index))
            .map(|(_, row)| shown(row.cell(self.side)));
        let used: HashSet<usize> = columns.iter().copied().collect();
        let extra_columns =
            (self.columns().start..width).filter(|&column| column != self.side).filter(|column| {
                !used.contains(column) && rows.iter().any(|row| !row.cell(*column).is_empty())
            });
        let left_out = [
            extra_rows.collect(),
            extra_columns.map(|column| shown(self.heading(column))).collect(),
        ];
        let labels = rows.iter().map(|row| table.label(row.cell(self.side))).collect();
        Ok(Block { rows, columns, labels: Some(labels), sides: Labels::Both, left_out })
    }
}

/// The block under the header and beside the column that share most labels. `certain` says that
/// the user has promised labels on both sides.
pub fn find(table: &Table, certain: bool) -> Result<Option<Block<'_>>, Fault> {
    let wide = || table.filled().filter(|row| row.len() > 1);
    let left = wide().map(Row::indent).min().unwrap_or(0);
    let usual = mode(wide().map(Row::width));
    let is_numeric = |row: &Row| {
        !row.comment
            && 2 * row.cells().filter(|cell| is_number(cell)).count()
                >= usual.saturating_sub(left + 1).max(3)
    };
    let first_numeric =
        table.filled().find(|row| is_numeric(row)).map_or(usize::MAX, |row| row.line);
    let (mut best, mut doubt): (Option<Frame>, _) = (None, None);
    for header in table.filled().take(SEARCHED.0) {
        // Below the first row of numbers, only a row of words can be the header.
        let worded = 2 * header.cells().filter(|cell| !is_value(cell)).count()
            > header.width() - header.indent();
        if header.line > first_numeric && !worded {
            continue;
        }
        for side in (left..left + SEARCHED.1).chain(usual.checked_sub(1)) {
            let frame = Frame::new(table, header, side);
            let (count, named) = (frame.matches.len(), frame.named());
            let whole = count == 1 && frame.columns().len() == 1 && frame.below.len() == 1;
            let better = best
                .as_ref()
                .is_none_or(|best| (count, named) > (best.matches.len(), best.named()));
            let first_wide = wide()
                .find(|row| !row.comment && row.cells().any(is_number))
                .is_some_and(|row| row.line >= header.line);
            let mut coded = || {
                let on_top = side == left && (first_wide || header.line == first_numeric);
                on_top
                    && (certain
                        || frame.has_codes(table).map_err(|fault| doubt = Some(fault)) == Ok(true))
            };
            if (count > 1 || whole) && better && (2 * named > count || coded()) {
                best = Some(frame);
            }
        }
    }
    best.map(|frame| frame.into_block(table)).or(doubt.map(Err)).transpose()
}
