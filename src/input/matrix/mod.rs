//! A matrix in a table: finds the block of weights, then reads it.

mod matched;
mod positional;
mod totals;

use super::error::{Fault, listed};
use super::number::{self, is_nil, is_placeholder};
use super::options::{Labels, Options};
use super::table::{Row, Table};
use super::weights::{Weights, check_size};
use super::{Format, Reading};

/// Where the weights stand: item `i` has row `rows[i]` and column `columns[i]`.
struct Block<'a> {
    rows: Vec<&'a Row>,
    columns: Vec<usize>,
    labels: Option<Vec<String>>,
    sides: Labels,
    /// The labels of the rows and of the columns that are no items.
    left_out: [Vec<String>; 2],
}

pub fn read(table: &Table, options: &Options) -> Result<Reading, Fault> {
    let by_name = matches!(options.labels, None | Some(Labels::Both));
    let matched = if by_name { matched::find(table, options.labels.is_some())? } else { None };
    let mut block = matched.map_or_else(|| positional::find(table, options.labels), Ok)?;
    let mut notes = Vec::new();
    let cells =
        block.rows.iter().flat_map(|&row| block.columns.iter().map(move |&column| (row, column)));
    let mark = table.mark(cells, options, &mut notes)?;
    totals::leave_out(&mut block, mark);
    // Rows and columns that are no items come last. A gap among the items suggests a typo.
    let [extra_rows, extra_columns] = block.left_out.each_ref().map(Vec::len);
    let span = block
        .columns
        .iter()
        .max()
        .zip(block.columns.iter().min())
        .map_or(0, |(last, first)| last - first + 1);
    let left_out_alike =
        extra_rows > 0 && extra_rows == extra_columns && span > block.columns.len();

    let n = block.rows.len();
    check_size(n, table.place(block.rows[n - 1], 0))?;
    let (mut weights, mut empty) = (Weights::with_capacity(n * n), (0, None));
    for (i, row) in block.rows.iter().enumerate() {
        for (j, &column) in block.columns.iter().enumerate() {
            let cell = row.cell(column);
            match number::parse(cell, mark) {
                Some(weight) => weights.push(weight),
                None if i == j && is_placeholder(cell) => weights.push((0.into(), false)),
                None if is_nil(cell) => {
                    empty = (empty.0 + 1, empty.1.or(Some(table.place(row, column))));
                    weights.push((0.into(), false));
                }
                None => return Err(number::not_a_number(cell, table.place(row, column))),
            }
        }
    }
    if let (count, Some(first)) = empty {
        notes.push(format!(
            "{count} empty cell(s) off the diagonal count as zero, the first at {first}"
        ));
    }
    for (side, names) in
        ["rows", "columns"].iter().zip(&block.left_out).filter(|(_, names)| !names.is_empty())
    {
        notes.push(format!("left out the {side} {}", listed(names)));
    }
    if left_out_alike {
        notes.push("if those are the same items under other names, correct the labels or give --labels positional".into());
    }
    let sides = match block.sides {
        Labels::None => "without labels",
        Labels::Rows => "with row labels",
        Labels::Columns => "with column labels",
        Labels::Both if block.columns.is_sorted() => "with row and column labels",
        Labels::Both => "with its columns matched to its rows by label",
        Labels::Positional => "with its columns in the order of its rows",
    };
    let diagonal = weights.take_diagonal(n);
    let scaled =
        weights.scale(|index| table.place(block.rows[index / n], block.columns[index % n]))?;
    let summary = format!("a {n}×{n} matrix {sides}{}", table.style(mark));
    Ok(Reading {
        diagonal,
        ..scaled.into_reading(n, block.labels, Format::Matrix, summary)?.with_notes(notes)
    })
}
