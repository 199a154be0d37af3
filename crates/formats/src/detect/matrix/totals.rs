//! Tells an item from a row and column of totals, of output or of imports.

use crate::matrix::block::Block;
use crate::number;
use crate::options::{Mark, Options};
use crate::source::table::Table;
use crate::words::{self, NO_SECTORS, TOTALS};

/// A table has few totals; a thousand items with such a word in their name are items.
const SUSPECTS: usize = 16;
/// A printed sum may be off by this share.
const ROUNDING: f64 = 0.005;

/// Takes what stands on both sides but is no item out of a labelled block.
pub fn leave_out(block: &mut Block, table: &Table, options: &Options) {
    // An error here comes again when the weights are read.
    let mark = table.mark(block.rows.iter().copied(), &block.columns, options, &mut Vec::new());
    let mark = mark.unwrap_or(Mark::Point);
    leave_out_numbered_margins(block);
    while last_is_no_sector(block, mark) {
        block.leave_out(block.rows.len() - 1);
    }
    leave_out_sums(block, mark);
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
            && (0..last).all(|item| {
                (value(item, last) - value(last, item)).abs() <= ROUNDING * value(item, last)
            })
    };
    let economy =
        !block.is_hollow() || !block.extra_rows.is_empty() || !block.extra_columns.is_empty();
    (words::is_one_of(label, NO_SECTORS) && economy)
        || (row_apart && column_apart && (words::is_margin(label) || is_output()))
}

/// A name alone is not enough, since a firm may be called Total; and the last row and column are
/// totals under any name if they hold the sums.
fn leave_out_sums(block: &mut Block, mark: Mark) {
    let Some(labels) = &block.labels else { return };
    let n = labels.len();
    let value = |from: usize, to: usize| number::rough(block.cell(from, to), mark);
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
        let agree = |(given, sum): (f64, f64)| (given - sum).abs() <= ROUNDING * sum.abs();
        let corner = value(at, at);
        if !named[at] {
            return n > 3
                && corner != 0.0
                && agree((corner, others().map(|item| value(at, item)).sum()))
                && lines.all(agree);
        }
        let lines: Vec<(f64, f64)> = lines.collect();
        let covers =
            4 * lines.iter().filter(|&&(given, sum)| agree((given, sum)) || given >= sum).count()
                > 3 * lines.len();
        let bare = words::of(&labels[at])
            .iter()
            .all(|word| TOTALS.contains(&word.as_str()) || word == words::GRAND);
        !lines.is_empty()
            && (covers || (bare && (corner != 0.0 || lines.iter().all(|line| line.0 == 0.0))))
    };
    let suspects: Vec<usize> =
        (0..n).rev().filter(|&at| named[at] || at + 1 == n).take(SUSPECTS).collect();
    let totals: Vec<usize> = suspects.into_iter().filter(|&at| is_total(at)).collect();
    totals.into_iter().for_each(|at| block.leave_out(at));
}
