//! The block that `--range` names, with the labels that stand beside it.

use super::frame::{Frame, HEADER_ROWS, Level, SEARCHED_COLUMNS};
use crate::cell::{is_number, is_value, label, words};
use crate::decode::{Row, Table};
use crate::error::{Fault, quoted};
use crate::flags::{CellRange, Format, Labels, Options};
use crate::message::flagged;
use crate::plan::Block;

/// The rows of `range`. Empty ones are items only if that makes it square.
fn rows_in<'a>(table: &'a Table, range: &CellRange) -> Vec<Row<'a>> {
    let mut rows: Vec<Row> =
        table.rows().filter(|row| range.lines.contains(&row.line) && !row.comment).collect();
    if rows.len() > range.columns.len() {
        rows.retain(|row| !row.is_blank());
    }
    rows
}

/// Whether `range` means a block of weights, and not a table with its labels or a list.
pub fn is_block(table: &Table, range: &CellRange, options: &Options) -> bool {
    let rows = rows_in(table, range);
    let Some(first) = rows.first() else { return true };
    let top = first.cells().take(range.columns.end).skip(range.columns.start);
    let edge = top.chain(rows.iter().map(|row| row.cell(range.columns.start)));
    let list = range.columns.len() <= 4 && rows.len() > 2 * range.columns.len();
    (!options.says_meaning() || options.input_format == Some(Format::Matrix))
        && !list
        && 2 * edge.clone().filter(|cell| is_value(cell)).count() > edge.count()
}

/// The labels above and beside `rows` that pair most.
fn best_frame<'a>(
    table: &'a Table,
    rows: &[Row<'a>],
    range: &CellRange,
    headers: &[Row<'a>],
) -> Option<Frame<'a>> {
    let sides = range.columns.start.saturating_sub(SEARCHED_COLUMNS)..range.columns.start;
    let levels =
        headers.iter().flat_map(|&header| sides.clone().map(move |side| Level { header, side }));
    let frame = |level: Level<'a>| {
        let shift =
            usize::from(table.delimiter.is_some() && level.header.len() + 1 == rows[0].len());
        Frame::of(table, vec![level], rows.to_vec(), shift, range.columns.clone())
    };
    let mut best = levels
        .map(frame)
        .reduce(|best, frame| if frame.merit() > best.merit() { frame } else { best })?;
    while (1..rows.len()).contains(&best.count())
        && let Some(deeper) = best.deepened(table, headers, sides.clone())
    {
        best = Frame::of(table, deeper.levels, rows.to_vec(), 0, range.columns.clone());
    }
    Some(best)
}

pub fn find<'a>(
    table: &'a Table,
    range: &CellRange,
    options: &Options,
) -> Result<Block<'a>, Fault> {
    let rows = rows_in(table, range);
    let n = range.columns.len();
    if rows.len() != n || rows.iter().all(|row| row.len() <= range.columns.start) {
        let found = if rows.len() == n { 0 } else { rows.len() };
        return Err(Fault::new(flagged(
            "--range {} is no square of weights: it has {} columns and {} filled rows",
            &[&range, &n, &found],
        )));
    }
    let above = || table.filled_in(0..rows[0].index).rev();
    // The header of stacked tables may stand far above.
    let far = above().skip(HEADER_ROWS).find(|row| row.len() > n / 2 && row.is_worded());
    let headers: Vec<Row> = above().take(HEADER_ROWS).chain(far).collect();
    let by_name = matches!(options.labels, None | Some(Labels::Both));
    let frame = by_name
        .then(|| best_frame(table, &rows, range, &headers))
        .flatten()
        .filter(|frame| frame.named() > 0 || frame.count() == n);
    if let Some(frame) = frame {
        let pairs = &frame.pairing.pairs;
        if pairs.len() == n {
            let columns = pairs.iter().map(|pair| range.columns.start + pair.column).collect();
            return Ok(Block::new(rows, columns, Some(frame.row_labels), Labels::Both));
        }
        if let Some(pair) = pairs
            .iter()
            .find(|pair| pair.row != pair.column && !words::is_margin(&frame.row_labels[pair.row]))
        {
            let (name, row, column) =
                (quoted(&frame.row_labels[pair.row]), pair.row + 1, pair.column + 1);
            let cause = "{} is row {} but column {} of --range {}, and other labels do not pair";
            let place = table.place(rows[pair.row], frame.inner().side);
            let fault = place.fault(flagged(cause, &[&name, &row, &column, &range]));
            return Err(fault.proposing([Options::labelled(Labels::Positional)]));
        }
    }
    let distinct = |cells: Vec<&'a str>| {
        let placed = cells.iter().map(|&cell| (cell, table.place(rows[0], 0)));
        let named = !cells.iter().all(|cell| is_number(cell))
            && label::check_distinct(placed, label::exact_key).is_ok();
        named.then(|| cells.iter().map(|cell| table.label(cell)).collect::<Vec<_>>())
    };
    let beside = (0..range.columns.start)
        .rev()
        .find_map(|side| distinct(rows.iter().map(|row| row.cell(side)).collect()));
    let over = || {
        headers
            .iter()
            .find_map(|row| distinct(range.columns.clone().map(|at| row.cell(at)).collect()))
    };
    let labels = beside.or_else(over).filter(|_| options.labels != Some(Labels::None));
    let sides = if labels.is_some() { Labels::Positional } else { Labels::None };
    Ok(Block::new(rows, range.columns.clone().collect(), labels, sides))
}
