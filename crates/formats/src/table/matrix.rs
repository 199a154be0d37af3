//! Reads the weights in a square block of cells.

use crate::build::{Reading, Weights, check_matrix_size, share_of_weight};
use crate::cell::{Number, is_number, is_placeholder, number};
use crate::decode::{Row, Table};
use crate::error::{Fault, Place, listed};
use crate::flags::{Format, Labels, Mark, Options};
use crate::message::Message;
use crate::plan::Block;

/// Cells that are taken as zero.
#[derive(Default)]
struct Gaps {
    count: usize,
    first: Option<Place>,
}

impl Gaps {
    fn fill(&mut self, place: Place) -> Number {
        self.count += 1;
        self.first.get_or_insert(place);
        Number::ZERO
    }

    fn note(&self, what: &str) -> Option<String> {
        Some(format!("{} {what} count as zero, the first at {}", self.count, self.first?))
    }
}

/// The points of a cell such as `1 ½ 0`.
fn games(cell: &str) -> Option<Number> {
    let halves = |game: &str| ["0", "½", "1"].iter().position(|result| *result == game);
    let total: usize = cell.split_whitespace().map(halves).sum::<Option<_>>()?;
    Some(Number::exact((total as i64).into()).half()).filter(|_| !cell.is_empty())
}

impl Block<'_> {
    /// A line on the extra rows and one on the extra columns, each with its share of all numbers
    /// in the items' rows and columns.
    fn left_out(&self, mark: Mark) -> Vec<String> {
        if self.extra_rows.is_empty() && self.extra_columns.is_empty() {
            return Vec::new();
        }
        let sum = |rows: &[Row], columns: &[usize]| -> f64 {
            let cells = rows.iter().flat_map(|row| columns.iter().map(|&column| row.cell(column)));
            cells.map(|cell| number::rough(cell, mark).abs()).sum()
        };
        let (rows, row_labels): (Vec<Row>, Vec<&String>) =
            self.extra_rows.iter().map(|extra| (extra.at, &extra.label)).unzip();
        let (columns, column_labels): (Vec<usize>, Vec<&String>) =
            self.extra_columns.iter().map(|extra| (extra.at, &extra.label)).unzip();
        let below = sum(&rows, &self.columns);
        let beside = sum(&self.rows, &columns);
        let whole = below + beside + sum(&self.rows, &self.columns);
        let line = |side: &str, labels: Vec<&String>, part: f64| {
            (!labels.is_empty()).then(|| {
                format!(
                    "left out the {side}s {} ({} {side}(s), {})",
                    listed(&labels),
                    labels.len(),
                    share_of_weight(part, whole)
                )
            })
        };
        line("row", row_labels, below)
            .into_iter()
            .chain(line("column", column_labels, beside))
            .collect()
    }

    /// A line on the numbers that stand under the block, and are neither weights nor extras.
    fn numbers_below(&self, table: &Table) -> Option<String> {
        let extras = self.extra_rows.iter().map(|extra| extra.at.index);
        let end = self.rows.iter().map(|row| row.index).chain(extras).max()? + 1;
        let mut lines = table.data(end..table.len()).filter(|row| row.cells().any(is_number));
        let first = lines.next()?.line;
        let count = 1 + lines.count();
        Some(format!("left out {count} row(s) with numbers below the matrix, from line {first} on"))
    }

    fn weights(
        &self,
        table: &Table,
        mark: Mark,
        notes: &mut Vec<Message>,
    ) -> Result<Weights, Fault> {
        let n = self.rows.len();
        let mut weights = Weights::with_capacity(n * n);
        let mut empty = Gaps::default();
        let mut unmet = Gaps::default();
        // A design structure matrix has crosses in place of numbers.
        let mut others =
            (0..n).flat_map(|i| (0..n).filter(move |&j| j != i).map(move |j| self.cell(i, j)));
        let is_marked =
            others.all(|cell| number::is_cross(cell) || number::is_nil(cell) || cell == ".");
        for (i, &row) in self.rows.iter().enumerate() {
            for (j, &column) in self.columns.iter().enumerate() {
                let cell = row.cell(column);
                let place = table.place(row, column);
                let number = number::parse(cell, mark)
                    .or_else(|| games(cell).filter(|_| self.is_crosstable));
                let is_filler = || {
                    cell != number::UNCALCULATED && (is_placeholder(cell) || self.labels.is_some())
                };
                weights.push(match number {
                    Some(weight) => weight,
                    None if i == j && is_filler() => Number::ZERO,
                    None if is_marked && number::is_cross(cell) => Number::ONE,
                    None if is_marked => Number::ZERO,
                    None if number::truth(cell) == Some(true) => Number::ONE,
                    None if number::truth(cell) == Some(false) => Number::ZERO,
                    None if number::is_nil(cell) => empty.fill(place),
                    None if is_placeholder(cell) && self.cell(j, i) == cell => unmet.fill(place),
                    None if number::is_missing(cell) => {
                        let advice = "It counts as zero only for a pair that never met, \
                            whose other cell is missing too";
                        return Err(number::not_a_number(cell, place).advising(advice));
                    }
                    None => return Err(number::not_a_number(cell, place)),
                });
            }
        }
        notes.extend(empty.note("empty cell(s) off the diagonal").map(Into::into));
        notes.extend(unmet.note("cell(s) of pairs that never met").map(Into::into));
        Ok(weights)
    }

    pub fn read(mut self, table: &Table, options: &Options) -> Result<Reading, Fault> {
        let n = self.rows.len();
        let mut notes = std::mem::take(&mut self.notes);
        check_matrix_size(
            n,
            self.rows.last().map_or(Place::Text(1, 1), |&row| table.place(row, 0)),
        )?;
        let mark = table.mark(self.rows.iter().copied(), &self.columns, options, &mut notes)?;
        let weights = self.weights(table, mark, &mut notes)?;
        let sides = match self.sides.unwrap_or(Labels::None) {
            Labels::None => "without labels",
            Labels::Rows => "with row labels",
            Labels::Columns => "with column labels",
            Labels::Both if self.columns.is_sorted() => "with row and column labels",
            Labels::Both => "with its columns matched to its rows by label",
            Labels::Positional => "with its columns in the order of its rows",
        };
        let summary = format!("a {n}×{n} matrix {sides}{}", table.style(mark));
        let labels = self.labels.take();
        let place = |index: usize| table.place(self.rows[index / n], self.columns[index % n]);
        let reading = weights.into_matrix(n, place, labels, Format::Matrix, summary)?;
        let reading = Reading { labels_differ: self.labels_differ, ..reading }
            .using(format!("in cells {}", self.range()));
        let below = options.range.is_none().then(|| self.numbers_below(table)).flatten();
        Ok(reading.with_notes(notes).leaving_out(self.left_out(mark)).leaving_out(below))
    }
}
