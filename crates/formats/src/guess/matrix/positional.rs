//! Finds a square block of numbers that has labels on one side or none, or labels that do not match.

use super::{scores, totals};
use crate::build::check_matrix_size;
use crate::cell::{is_number, is_value, is_void, label, number, words};
use crate::decode::{Row, Table, mode};
use crate::error::{Fault, Place, quoted};
use crate::flags::{Delimiter, Labels, Options};
use crate::plan::Block;
use foldhash::HashSet;

/// The rows of numbers, from the first to the last, and the columns that they fill.
struct Body<'a> {
    rows: Vec<Row<'a>>,
    left: usize,
    right: usize,
}

/// Whether at least half of a row's cells are numbers, judged by its first few.
fn is_mostly_numbers(row: &Row) -> bool {
    let cells: Vec<&str> = row.cells().filter(|cell| !cell.is_empty()).take(32).collect();
    let values = cells.iter().filter(|cell| is_value(cell)).count();
    !row.comment && values > 0 && 2 * values >= cells.len()
}

fn body(table: &Table) -> Result<Body<'_>, Fault> {
    let text = table.delimiter.is_some();
    let numeric = || table.filled().filter(|row| is_mostly_numbers(row));
    let usual = mode(numeric().map(|row| if text { row.len() } else { row.width() }));
    // A title or a note may hold a number, but is shorter or longer than a row and has words.
    let is_data = |row: &Row| {
        let filled = row.width() - row.indent();
        let plain = row.cells().skip(1).all(is_value) && (is_value(row.cell(0)) || row.len() > 2);
        let fits = if text {
            row.len() == usual || row.width() == usual
        } else {
            filled > 1 || row.indent() > 0
        };
        fits || usual == 1 || (plain && filled > 1)
    };
    let lines: Vec<usize> = numeric().filter(is_data).map(|row| row.line).collect();
    let (Some(&first), Some(&last)) = (lines.first(), lines.last()) else {
        let cause = "expected a matrix, a list of arcs or ballots, found no row of numbers";
        return Err(table.fault(cause));
    };
    let rows: Vec<Row> =
        table.filled().filter(|row| (first..=last).contains(&row.line) && !row.comment).collect();
    let left = rows.iter().map(|row| row.indent()).min().unwrap_or(0);
    let widest = rows.iter().map(|row| row.width()).max().unwrap_or(0);
    // Where zeros are left out, rows and columns at the edges can be empty. Counting them may
    // give a square; but an empty first row with an empty first column is a margin.
    let padded: Vec<Row> = table
        .rows()
        .filter(|row| {
            row.len() == usual
                && !row.comment
                && (row.is_blank() || (first..=last).contains(&row.line))
        })
        .collect();
    let margin = left > 0 && padded.first().is_some_and(|row| row.is_blank());
    let hollow = padded.iter().enumerate().all(|(at, row)| row.cell(at).is_empty());
    if text
        && padded.len() == usual
        && widest <= usual
        && hollow
        && !margin
        && rows.iter().all(|row| row.len() == usual)
    {
        return Ok(Body { rows: padded, left: 0, right: usual });
    }
    // The last cell may be an empty diagonal, so the width is the usual one, or else the widest.
    let common = mode(rows.iter().map(|row| row.width()));
    let right = if text && widest > usual {
        common.max(usual.min(rows.len()))
    } else if text && widest < usual && rows.len() == usual - left {
        usual
    } else {
        widest
    };
    let right =
        if text && widest == common + 1 && rows.len() == common - left { common } else { right };
    Ok(Body { rows, left, right })
}

/// Whether `cells` look like numeric codes beside a matrix, whose diagonal may then be empty.
fn are_codes(cells: &[&str], is_hollow: bool) -> bool {
    let codes: Option<Vec<i64>> = cells.iter().map(|cell| number::code(cell)).collect();
    let Some(codes) = codes else { return false };
    let distinct = codes.iter().collect::<HashSet<_>>().len() == codes.len();
    let counts_up = codes.windows(2).all(|pair| pair[0] + 1 == pair[1])
        || (codes.is_sorted() && codes.len() > 4);
    distinct && codes.len() > 1 && (is_hollow || counts_up)
}

/// Whether labels are the ones that a program makes up: 0, 1, 2 or V1, V2, V3.
fn are_default<'a>(labels: impl Iterator<Item = &'a str> + Clone) -> bool {
    let split =
        |label: &'a str| label.split_at(label.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
    let stem = labels.clone().next().map(|first| split(first).0);
    let counts_from = |start: usize| {
        labels.clone().map(split).zip(start..).all(|((own, number), at)| {
            Some(own) == stem && number.trim_end_matches([']', ',']).parse() == Ok(at)
        })
    };
    counts_from(0) || counts_from(1)
}

pub fn find<'a>(table: &'a Table, options: &Options) -> Result<Block<'a>, Fault> {
    let told = options.labels;
    let Body { mut rows, mut left, right } = body(table)?;
    let (wants_rows, wants_header) = match told {
        None => (None, None),
        Some(Labels::None) => (Some(false), Some(false)),
        Some(Labels::Rows) => (Some(true), Some(false)),
        Some(Labels::Columns) => (Some(false), Some(true)),
        Some(Labels::Both | Labels::Positional) => (Some(true), Some(true)),
    };
    let is_hollow = |rows: &[Row], left: usize| {
        rows.iter().zip(left..right).all(|(row, at)| is_void(row.cell(at)))
    };
    let above = table.filled().take_while(|row| row.line < rows[0].line).last();
    let is_worded = 2 * rows.iter().filter(|row| !is_value(row.cell(left))).count() > rows.len();
    let one_wider = right - left == rows.len() + 1;
    let column: Vec<&str> = rows.iter().map(|row| row.cell(left)).collect();
    let headed = above.is_some_and(|row| row.width() - row.indent() == rows.len() && !row.comment);
    let indexed = headed && are_default(column.iter().copied());
    let coded = one_wider
        && (indexed || (!is_hollow(&rows, left) && are_codes(&column, is_hollow(&rows, left + 1))));
    // An item may be called X, but not as pandas calls its index.
    let is_index =
        above.is_some_and(|row| row.cell(left).len() > 1 && words::is_unnamed(row.cell(left)));
    let side = wants_rows.unwrap_or(is_worded || coded || is_index).then_some(left);
    left += usize::from(side.is_some());
    let n = right.saturating_sub(left);
    check_matrix_size(n, table.place(rows[0], left))?;

    // The header's cells over the weights end where the weights do, or one earlier as R writes it.
    let start_in = |header: Row| {
        let start = header.width().checked_sub(n)?;
        let aligned =
            start == left || (start + 1 == left && side.is_some() && table.delimiter.is_some());
        let sentence =
            table.is_spaced() && header.cells().any(|cell| cell.ends_with([':', ',', '.']));
        (aligned && header.indent() <= start && !sentence).then_some((header.line, start))
    };
    let first_row: Vec<&str> = (left..right).map(|at| rows[0].cell(at)).collect();
    // A row that counts the columns over fractions is a header, even where it would make a square.
    let counts_columns = told.is_none()
        && above.is_none()
        && is_worded
        && n > 3
        && are_default(first_row.iter().copied())
        && rows[1..].iter().all(|row| {
            (left..right).any(|at| is_number(row.cell(at)) && number::code(row.cell(at)).is_none())
        });
    if counts_columns && rows.len() == n {
        let cause = "ambiguous: the first row may number the columns, or hold weights";
        return Err(table
            .place(rows[0], left)
            .fault(cause)
            .proposing([Options::labelled(Labels::Rows)]));
    }
    let numeric_header = rows.len() == n + 1
        && start_in(rows[0]).is_some()
        && wants_header.unwrap_or_else(|| {
            side.is_some_and(|side| is_worded && is_value(rows[0].cell(side)))
                || (side.is_some() && rows[0].width() < right)
                || (!is_hollow(&rows, left) && are_codes(&first_row, is_hollow(&rows[1..], left)))
        });
    let header = if numeric_header {
        Some(rows.remove(0))
    } else {
        above.filter(|row| {
            wants_header != Some(false) && (n > 1 || told.is_some()) && start_in(*row).is_some()
        })
    };

    for (at, row) in rows.iter().enumerate().filter(|_| table.delimiter.is_some()) {
        let only_diagonal =
            at + 1 == n && row.len() + 1 == right && table.delimiter == Some(Delimiter::Tab);
        if row.width() > right || (row.len() < right && !only_diagonal) {
            return Err(table.ragged(*row, right));
        }
    }
    if rows.len() != n || (wants_header == Some(true) && header.is_none()) {
        return Err(not_square(table, &rows, left..right));
    }

    // One number among lines of text is a figure in a note.
    if n == 1 && told.is_none() && (table.delimiter.is_none() || table.filled().count() > 1) {
        return Err(
            table.fault("expected a matrix, a list of arcs or ballots, found a single number")
        );
    }

    let by_row: Option<Vec<_>> =
        side.map(|side| rows.iter().map(|row| (row.cell(side), table.place(*row, side))).collect());
    let by_column: Option<Vec<_>> = header.and_then(|header| {
        let (_, start) = start_in(header)?;
        Some((start..start + n).map(|at| (header.cell(at), table.place(header, at))).collect())
    });
    let are_made_up = |cells: &[(&str, Place)]| are_default(cells.iter().map(|(cell, _)| *cell));
    let (sides, labels) = match (by_row, by_column) {
        (None, None) => (Labels::None, None),
        (Some(rows), None) => (Labels::Rows, Some(rows)),
        (None, Some(columns))
            if header.is_some_and(|row| row.comment)
                && label::check_distinct(columns.clone(), label::key).is_err() =>
        {
            (Labels::None, None)
        }
        (None, Some(columns)) => (Labels::Columns, Some(columns)),
        (Some(rows), Some(columns))
            if told == Some(Labels::Positional) || are_made_up(&columns) =>
        {
            let invented = are_made_up(&rows)
                && rows.iter().all(|(cell, _)| is_number(cell))
                && columns[0].0 != "V1";
            (Labels::Positional, Some(if invented { columns } else { rows }))
        }
        (Some(rows), Some(columns)) if are_made_up(&rows) => (Labels::Columns, Some(columns)),
        (Some(rows), Some(columns)) => {
            label::check_distinct(columns.iter().copied(), label::key)?;
            label::check_distinct(rows.iter().copied(), label::key)?;
            let differs = |at: &usize| label::key(rows[*at].0) != label::key(columns[*at].0);
            let (heading, place) = columns[(0..n).find(differs).unwrap_or(0)];
            let cause = format!(
                "the column labels, such as {}, are not those of the rows",
                quoted(heading)
            );
            return Err(place.fault(cause).proposing([Options::labelled(Labels::Positional)]));
        }
    };
    label::check_distinct(labels.iter().flatten().copied(), label::key)?;
    let labels = labels.map(|cells| cells.iter().map(|(cell, _)| table.label(cell)).collect());
    let mut block = Block::new(rows, (left..right).collect(), labels, sides);
    if let Some(header) = header {
        scores::refuse(&block, side.map_or("", |side| header.cell(side)), table, options)?;
    }
    if header.is_none()
        && side.is_some()
        && told.is_none()
        && options.input_format.is_none()
        && let Some(above) = above.filter(|row| row.width() == right && row.is_worded())
    {
        return Err(table
            .place(above, 0)
            .fault("ambiguous: this row may name the columns, which are then not the rows"));
    }
    totals::leave_out(&mut block, table, options);
    Ok(block)
}

/// Names a word that kept a row from counting, or else the shape.
fn not_square(table: &Table, rows: &[Row], columns: std::ops::Range<usize>) -> Fault {
    let cells = rows.iter().flat_map(|&row| columns.clone().map(move |column| (row, column)));
    if let Some((row, column)) =
        cells.into_iter().find(|(row, column)| !is_value(row.cell(*column)))
    {
        return number::not_a_number(row.cell(column), table.place(row, column));
    }
    let found = rows.len();
    let n = columns.len();
    let amount = if found < n { "too few rows" } else { "too many rows" };
    let fault =
        format!("{amount} for a square matrix: expected {n} rows of {n} numbers, found {found}");
    table.place(rows[n.min(found - 1)], columns.start).fault(fault)
}
