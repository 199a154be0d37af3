//! Tells an item from a row and column of totals, of output or of imports.

use crate::cell::words::{NO_SECTORS, TOTALS};
use crate::cell::{number, words};
use crate::decode::Table;
use crate::error::{Fault, quoted};
use crate::flags::{Labels, Mark, Options};
use crate::plan::Block;

/// A table has few totals; a thousand items with such a word in their name are items.
const SUSPECTS: usize = 16;
/// A printed sum may be off by this share.
const ROUNDING: f64 = 0.005;

/// Sums are looked for in so many of the first rows and columns.
const SUMMED: usize = 32;

/// The decimal mark of a block's first `rows`. An error here comes again when the weights are read.
fn mark_of(block: &Block, rows: usize, table: &Table, options: &Options) -> Mark {
    let rows = block.rows.iter().copied().take(rows);
    table.mark(rows, &block.columns, options, &mut Vec::new()).unwrap_or(Mark::Point)
}

fn agree(given: f64, sum: f64) -> bool {
    (given - sum).abs() <= ROUNDING * sum.abs()
}

/// The first row that is the sum of those above it, in most of whose columns several numbers add up.
fn first_sum(n: usize, value: impl Fn(usize, usize) -> f64) -> Option<usize> {
    let mut sums = vec![0.0; n.min(SUMMED)];
    let mut terms = vec![0; n.min(SUMMED)];
    for at in 0..n {
        let row = Vec::from_iter((0..sums.len()).map(|column| value(at, column)));
        let before = 0..at.min(SUMMED);
        let telling = before.clone().filter(|&column| terms[column] > 1).count();
        if telling > (before.len() / 2).max(2)
            && before.into_iter().all(|column| agree(row[column], sums[column]))
        {
            return Some(at);
        }
        for (column, value) in row.into_iter().enumerate() {
            sums[column] += value;
            terms[column] += usize::from(value != 0.0);
        }
    }
    None
}

/// The doubt about a row or a column that sums up those before it, and so may end the items.
pub fn inner_sum(block: &Block, table: &Table, options: &Options) -> Option<Fault> {
    let (n, mark) = (block.rows.len(), mark_of(block, SUMMED, table, options));
    let value = |from: usize, to: usize| number::rough(block.cell(from, to), mark);
    let of_rows = first_sum(n, value).map(|at| (at, "row"));
    let (at, side) =
        of_rows.or_else(|| Some((first_sum(n, |from, to| value(to, from))?, "column")))?;
    // Where a line of sums crosses the diagonal, it holds a sum or nothing.
    if block.cell(at, at) == "0" {
        return None;
    }
    let name = block.labels.as_ref().map_or((at + 1).to_string(), |labels| quoted(&labels[at]));
    let items =
        Block::new(block.rows[..at].to_vec(), block.columns[..at].to_vec(), None, Labels::None);
    let doubt = format!(
        "{side} {name} is the sum of those before it, so it and what follows may be no items"
    );
    Some(Fault::new(doubt).proposing([Options::ranging(items.range())]))
}

/// Takes what stands on both sides but is no item out of a labelled block.
pub fn leave_out(block: &mut Block, table: &Table, options: &Options) {
    let mark = mark_of(block, usize::MAX, table, options);
    leave_out_numbered_margins(block);
    while last_is_no_sector(block, mark) {
        block.leave_out(block.rows.len() - 1);
    }
    let value = |from: usize, to: usize| number::rough(block.cell(from, to), mark);
    let totals = block.labels.as_ref().map_or(Vec::new(), |labels| among(labels, value));
    totals.into_iter().for_each(|at| block.leave_out(at));
    while last_is_no_sector(block, mark) {
        block.leave_out(block.rows.len() - 1);
    }
}

/// Where the labels are mere numbers, the margins may be numbered on. The names beside the numbers
/// then tell: the sectors end at the first total, or before value added and the like.
fn leave_out_numbered_margins(block: &mut Block) {
    let Some(labels) =
        block.labels.as_ref().filter(|labels| labels.iter().all(|label| number::is_number(label)))
    else {
        return;
    };
    let left = block.range().columns.start;
    let name = |item: usize| {
        block.rows[item].cells().take(left).find(|cell| !number::is_value(cell)).unwrap_or_default()
    };
    let opens_with_total = |&item: &usize| {
        words::of(name(item))
            .first()
            .is_some_and(|word| word != "all" && TOTALS.contains(&word.as_str()))
    };
    let mut sectors = (2..labels.len())
        .find(opens_with_total)
        .filter(|&first| 2 * first > labels.len())
        .unwrap_or(labels.len());
    while sectors > 2 && words::is_one_of(name(sectors - 1), NO_SECTORS) {
        sectors -= 1;
    }
    (sectors..labels.len()).rev().for_each(|item| block.leave_out(item));
}

/// Output, imports and the like come last, in a table that has flows within a sector or other
/// margins. Under an unfamiliar name, output is known by standing apart with the same figures on
/// both sides.
fn last_is_no_sector(block: &Block, mark: Mark) -> bool {
    let last = block.rows.len() - 1;
    let Some(label) = block.labels.as_ref().filter(|_| last > 1).map(|labels| &labels[last]) else {
        return false;
    };
    let row_apart = block
        .extra_rows
        .iter()
        .any(|extra| (block.rows[last - 1].line..block.rows[last].line).contains(&extra.at.line));
    let column_apart = block
        .extra_columns
        .iter()
        .any(|extra| (block.columns[last - 1]..block.columns[last]).contains(&extra.at));
    let value = |from: usize, to: usize| number::rough(block.cell(from, to), mark);
    let is_output = || {
        (0..last).any(|item| value(item, last) > 0.0)
            && (0..last).all(|item| agree(value(last, item), value(item, last)))
    };
    let economy =
        !block.is_hollow() || !block.extra_rows.is_empty() || !block.extra_columns.is_empty();
    (words::is_one_of(label, NO_SECTORS) && economy)
        || (row_apart && column_apart && (words::is_margin(label) || is_output()))
}

/// The items of a matrix that are its totals, the last first. A name alone is not enough, since a
/// firm may be called Total; and the last row and column are totals under any name if they hold the sums.
pub fn among(labels: &[String], value: impl Fn(usize, usize) -> f64) -> Vec<usize> {
    let n = labels.len();
    let named: Vec<bool> = labels.iter().map(|label| words::mentions(label, TOTALS)).collect();
    let is_total = |at: usize| {
        let others = || (0..n).filter(|&other| other != at && !named[other]);
        // For each other item: what this row and column give, and the sums that totals would give.
        let mut lines = others().flat_map(|item| {
            let sums = [
                others().map(|other| value(other, item)).sum::<f64>(),
                others().map(|other| value(item, other)).sum(),
            ];
            [(value(at, item), sums[0]), (value(item, at), sums[1])]
        });
        let corner = value(at, at);
        if !named[at] {
            return n > 3
                && corner != 0.0
                && agree(corner, others().map(|item| value(at, item)).sum())
                && lines.all(|(given, sum)| agree(given, sum));
        }
        let lines: Vec<(f64, f64)> = lines.collect();
        let covers =
            4 * lines.iter().filter(|&&(given, sum)| agree(given, sum) || given >= sum).count()
                > 3 * lines.len();
        let bare = words::of(&labels[at])
            .iter()
            .all(|word| TOTALS.contains(&word.as_str()) || word == words::GRAND);
        !lines.is_empty()
            && (covers || (bare && (corner != 0.0 || lines.iter().all(|line| line.0 == 0.0))))
    };
    let suspects = (0..n).rev().filter(|&at| named[at] || at + 1 == n).take(SUSPECTS);
    suspects.filter(|&at| is_total(at)).collect()
}
