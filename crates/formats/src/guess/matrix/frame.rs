//! A guess at where a table has its labels, and the rows and columns that they pair.

use crate::cell::{Pair, Pairing, is_number, is_value, label, number, words};
use crate::decode::{Row, Table, mode};
use std::ops::Range;

/// The first columns, which like the last may hold the row labels.
pub const SEARCHED_COLUMNS: usize = 8;
/// The rows above the first row of weights that may hold a further level of the header.
pub const HEADER_ROWS: usize = 6;
/// Labels further right than this may be the table's last column, with the weights before them.
const LEADING_COLUMNS: usize = 3;

/// A row of column labels, with the column of row labels that goes with it.
#[derive(Clone, Copy)]
pub struct Level<'a> {
    pub header: Row<'a>,
    pub side: usize,
}

#[derive(Clone)]
pub struct Frame<'a> {
    /// One level, or several such as region and sector, ordered by their sides.
    pub levels: Vec<Level<'a>>,
    /// The rows under the header, up to the next table's.
    pub below: Vec<Row<'a>>,
    /// 1 where the header has no cell over the row labels, as R writes it.
    pub shift: usize,
    pub columns: Range<usize>,
    /// One for each of `below`, and one for each of `columns`.
    pub row_labels: Vec<String>,
    pub column_labels: Vec<String>,
    pub pairing: Pairing,
    /// The pairs that are not named like totals or imports.
    items: usize,
}

/// The rows under `header`. A row of words that is no item's, or the header once more, opens
/// another table.
pub fn rows_under<'a>(table: &'a Table, header: Row<'a>) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    let mut numbers_seen = false;
    // No table has many times more rows than columns, and a long list need not be gone through.
    for row in table.filled_in(header.index + 1..table.len()).take(4 * header.len() + 200) {
        let first_cells = || row.cells().filter(|cell| !cell.is_empty()).take(24);
        let words = first_cells().filter(|cell| !is_value(cell)).count();
        let numbers = first_cells().filter(|cell| is_number(cell)).count();
        let is_item = || {
            header.cells().any(|cell| {
                !cell.is_empty()
                    && cell == row.cell(row.indent())
                    && cell != header.cell(row.indent())
            })
        };
        let repeats = row.cells().eq(header.cells()) && !is_number(row.cell(0));
        if numbers_seen && (repeats || (words > 2 && numbers == 0 && !row.comment && !is_item())) {
            break;
        }
        numbers_seen |= numbers > 1;
        rows.push(row);
    }
    rows
}

/// Whether R has left out the corner of `header`.
fn lacks_corner(header: Row, below: &[Row]) -> bool {
    let wide = below.iter().filter(|row| row.len() > 1);
    let usual = mode(wide.clone().map(|row| row.len()));
    let one_more =
        usual > header.width() && wide.clone().any(|row| row.width() == header.width() + 1);
    let corner = label::key(header.cell(0));
    let heads_row =
        header.len() + 1 == usual && below.iter().any(|row| label::key(row.cell(0)) == corner);
    !corner.is_empty() && (heads_row || (one_more && header.len() == header.width()))
}

/// Joins the levels of each label. A level that is written once holds for the blanks after it.
fn joined<'a>(
    table: &Table,
    places: usize,
    levels: usize,
    cell: impl Fn(usize, usize) -> &'a str,
) -> Vec<String> {
    let mut held = vec![""; levels];
    let label = |place: usize| {
        let written = (0..levels).filter(|&level| !cell(place, level).is_empty());
        let Some(_) = written.inspect(|&level| held[level] = cell(place, level)).last() else {
            return String::new();
        };
        table.label(&held.join(" "))
    };
    (0..places).map(label).collect()
}

impl<'a> Frame<'a> {
    pub fn new(table: &Table, level: Level<'a>, below: &[Row<'a>]) -> Self {
        let Level { header, side } = level;
        let shift =
            usize::from(side == 0 && table.delimiter.is_some() && lacks_corner(header, below));
        let end = header.width() + shift;
        let columns = if side >= LEADING_COLUMNS && side + 1 >= end {
            0..end.min(side)
        } else {
            side + 1..end.max(side + 1)
        };
        Self::of(table, vec![level], below.to_vec(), shift, columns)
    }

    pub fn of(
        table: &Table,
        levels: Vec<Level<'a>>,
        below: Vec<Row<'a>>,
        shift: usize,
        columns: Range<usize>,
    ) -> Self {
        let row_labels = joined(table, below.len(), levels.len(), |at, level| {
            let row = below[at];
            let cell = below[at].cell(levels[level].side);
            if row.comment || (row.len() == 1 && is_number(cell)) { "" } else { cell }
        });
        let column_labels = joined(table, columns.len(), levels.len(), |at, level| {
            (columns.start + at)
                .checked_sub(shift)
                .map_or("", |column| levels[level].header.cell(column))
        });
        let pairing = Pairing::by_name(&row_labels, &column_labels);
        let items =
            pairing.pairs.iter().filter(|pair| !words::is_margin(&row_labels[pair.row])).count();
        Self { levels, below, shift, columns, row_labels, column_labels, pairing, items }
    }

    /// The frame with one more level, if that pairs far more, as sectors do beside regions.
    pub fn deepened(
        &self,
        table: &Table,
        headers: &[Row<'a>],
        sides: Range<usize>,
    ) -> Option<Self> {
        let known = |level: &Level| {
            self.levels
                .iter()
                .any(|own| own.side == level.side || own.header.index == level.header.index)
        };
        let levels = headers
            .iter()
            .flat_map(|&header| sides.clone().map(move |side| Level { header, side }));
        let frame = |level: Level<'a>| {
            let mut levels = self.levels.clone();
            levels.push(level);
            levels.sort_by_key(|level| level.side);
            let below =
                self.below.iter().copied().filter(|row| row.index > level.header.index).collect();
            let end = self.columns.end.max(level.header.width());
            Self::of(table, levels, below, 0, self.columns.start.max(level.side + 1).min(end)..end)
        };
        let frames = levels.filter(|level| !known(level)).map(frame);
        let best =
            frames.reduce(|best, frame| if frame.merit() > best.merit() { frame } else { best })?;
        (2 * best.items >= 3 * self.items && best.items > self.items).then_some(best)
    }

    /// The lowest header and the last column of labels.
    pub fn inner(&self) -> Level<'a> {
        let outer = self.levels[0];
        let header = self.levels.iter().map(|level| level.header).max_by_key(|row| row.index);
        Level {
            header: header.unwrap_or(outer.header),
            side: self.levels.last().unwrap_or(&outer).side,
        }
    }

    pub fn count(&self) -> usize {
        self.pairing.pairs.len()
    }

    /// Whether its header is rather a row of data, whose label is of a series with those under it.
    pub fn is_headed_by_data(&self) -> bool {
        let Level { header, side } = self.inner();
        let stem = |label: &'_ str| label.trim_end_matches(|c: char| c.is_ascii_digit()).len();
        let corner = header.cell(side);
        let prefix = &corner[..stem(corner)];
        let continues = |pair: &Pair| {
            self.row_labels[pair.row].strip_prefix(prefix).is_some_and(|digits| stem(digits) == 0)
        };
        // Under `column_0`, `column_1` and so on, the first column is like the others.
        let heads_weights = self
            .column_labels
            .iter()
            .all(|label| label.strip_prefix(prefix).is_some_and(|digits| stem(digits) == 0))
            && self.pairing.by_stem.is_some();
        self.shift == 0
            && !prefix.is_empty()
            && prefix != corner
            && (heads_weights || (self.named() == 0 && self.pairing.pairs.iter().all(continues)))
    }

    /// The pairs that have a label which is no number.
    pub fn named(&self) -> usize {
        self.pairing
            .pairs
            .iter()
            .filter(|pair| !is_number(&self.column_labels[pair.column]))
            .count()
    }

    /// More pairs are better, then labels that agree as they stand, then names over codes.
    pub fn merit(&self) -> impl Ord + use<> {
        (self.items, !self.pairing.labels_differ(), self.named().min(self.items))
    }

    /// Whether the paired rows and columns meet in numbers, as they do not in a list of names.
    pub fn holds_numbers(&self) -> bool {
        let pairs = || self.pairing.pairs.iter().take(16);
        let cells = pairs().flat_map(|from| {
            // The diagonal may repeat the labels.
            let cells = pairs().map(|to| self.below[from.row].cell(self.columns.start + to.column));
            cells
                .zip(pairs())
                .filter(move |(cell, to)| *to != from || *cell != self.row_labels[from.row])
                .map(|(cell, _)| cell)
        });
        let is_mark = |cell: &str| number::truth(cell).is_some() || number::is_cross(cell);
        let words = cells
            .clone()
            .filter(|cell| !is_value(cell) && !cell.contains('½') && !is_mark(cell))
            .count();
        let numbers = || {
            self.below.iter().any(|row| {
                self.columns.clone().any(|at| is_number(row.cell(at)) || is_mark(row.cell(at)))
            })
        };
        words <= cells.filter(|cell| !cell.is_empty()).count() / 2
            && (self.count() == 1 || numbers())
    }
}
