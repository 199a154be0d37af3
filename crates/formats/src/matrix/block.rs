//! A square block of cells, and the reading of its weights.

use crate::cells::CellRange;
use crate::error::{Fault, Place, listed};
use crate::number::{self, Number, is_cross, is_missing, is_nil, is_placeholder};
use crate::options::{Format, Labels, Mark, Options};
use crate::reading::{Reading, share_of_weight};
use crate::source::table::{Row, Table};
use crate::weights::{Weights, check_matrix_size};
use lop_core::Message;

/// A row or a column of numbers that is no item.
pub struct Extra<T> {
    pub at: T,
    pub label: String,
    /// It stands on both sides, and was found to be a total or the like.
    pub is_paired: bool,
}

impl<T> Extra<T> {
    pub fn single(at: T, label: String) -> Self {
        Self { at, label, is_paired: false }
    }
}

/// Where the weights stand: item `i` has row `rows[i]` and column `columns[i]`.
pub struct Block<'a> {
    pub rows: Vec<Row<'a>>,
    pub columns: Vec<usize>,
    pub labels: Option<Vec<String>>,
    pub sides: Labels,
    pub extra_rows: Vec<Extra<Row<'a>>>,
    pub extra_columns: Vec<Extra<usize>>,
    pub labels_differ: bool,
    /// A cell may hold the results of several games, as `1 ½`.
    pub is_crosstable: bool,
    pub notes: Vec<Message>,
}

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

impl<'a> Block<'a> {
    pub fn new(
        rows: Vec<Row<'a>>,
        columns: Vec<usize>,
        labels: Option<Vec<String>>,
        sides: Labels,
    ) -> Self {
        Self {
            rows,
            columns,
            labels,
            sides,
            extra_rows: Vec::new(),
            extra_columns: Vec::new(),
            labels_differ: false,
            is_crosstable: false,
            notes: Vec::new(),
        }
    }

    pub fn cell(&self, from: usize, to: usize) -> &'a str {
        self.rows[from].cell(self.columns[to])
    }

    /// Whether no item has a weight on itself, as in a table of wins.
    pub fn is_hollow(&self) -> bool {
        (0..self.rows.len()).all(|item| number::is_void(self.cell(item, item)))
    }

    /// The smallest rectangle around the weights.
    pub fn range(&self) -> CellRange {
        let lines = self.rows.iter().map(|row| row.line);
        let span = |places: &mut dyn Iterator<Item = usize>| {
            let all: Vec<usize> = places.collect();
            all.iter().min().map_or(0, |&least| least)..all.iter().max().map_or(1, |most| most + 1)
        };
        CellRange {
            lines: span(&mut lines.into_iter()),
            columns: span(&mut self.columns.iter().copied()),
        }
    }

    /// Makes an item's row and column extras.
    pub fn leave_out(&mut self, item: usize) {
        let label = self.labels.as_mut().map(|labels| labels.remove(item)).unwrap_or_default();
        self.extra_rows.push(Extra {
            at: self.rows.remove(item),
            label: label.clone(),
            is_paired: true,
        });
        self.extra_columns.push(Extra { at: self.columns.remove(item), label, is_paired: true });
        self.extra_rows.sort_by_key(|extra| extra.at.line);
        self.extra_columns.sort_by_key(|extra| extra.at);
    }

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
        let is_marked = others.all(|cell| is_cross(cell) || is_nil(cell) || cell == ".");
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
                    None if is_marked => {
                        if is_cross(cell) {
                            Number::ONE
                        } else {
                            Number::ZERO
                        }
                    }
                    None if number::truth(cell) == Some(true) => Number::ONE,
                    None if number::truth(cell) == Some(false) => Number::ZERO,
                    None if is_nil(cell) => empty.fill(place),
                    None if is_placeholder(cell) && self.cell(j, i) == cell => unmet.fill(place),
                    None if is_missing(cell) => {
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
        let sides = match self.sides {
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
        Ok(reading.with_notes(notes).leaving_out(self.left_out(mark)))
    }
}
