//! Refuses a block whose labels have paired too little of the table.

use crate::cell::pairing::nearly_agree;
use crate::cell::{is_number, is_void, words};
use crate::decode::{Row, Table};
use crate::error::{Fault, listed};
use crate::flags::{CellRange, Labels, Options};
use crate::plan::{Block, Extra};

/// Extra rows and columns are compared for spelling up to so many of each.
const COMPARED: usize = 60;

/// The extras that are no margins by their name, and do not follow a total that stands `behind` the block.
fn unexplained<T>(extras: &[Extra<T>], behind: impl Fn(&T) -> bool) -> Vec<&Extra<T>> {
    let is_margin = |extra: &Extra<T>| extra.is_paired || words::is_margin(&extra.label);
    let ahead = extras
        .iter()
        .take_while(|extra| !(behind(&extra.at) && words::mentions(&extra.label, words::TOTALS)));
    ahead.filter(|extra| !is_margin(extra)).collect()
}

/// Final demand and value added stand behind the sectors, have familiar names, and leave empty the
/// corner where they meet. Extras that do otherwise are items whose labels did not pair.
pub fn check(block: &Block, table: &Table) -> Result<(), Fault> {
    let n = block.rows.len();
    let range = block.range();
    let rows = unexplained(&block.extra_rows, |row| row.line >= range.lines.end);
    let columns = unexplained(&block.extra_columns, |&column| column >= range.columns.end);
    let meet = |row: &Extra<Row>, column: &Extra<usize>| {
        is_number(row.at.cell(column.at)) && !is_void(row.at.cell(column.at))
    };
    let filled_rows =
        rows.iter().filter(|row| columns.iter().any(|column| meet(row, column))).count();
    let filled_columns =
        columns.iter().filter(|column| rows.iter().any(|row| meet(row, column))).count();
    let square = filled_rows.min(filled_columns);
    let alone = block.extra_rows.len() == square && block.extra_columns.len() == square;
    let drops_most = 2 * n * n < (n + square).pow(2) && (square > 1 || alone);
    let rows_ahead = rows.iter().filter(|row| row.at.line < range.lines.end).count();
    let columns_ahead = columns.iter().filter(|column| column.at < range.columns.end).count();
    let one_more_player = !rows.is_empty()
        && rows.len() == columns.len()
        && block.is_hollow()
        && rows.iter().zip(&columns).all(|(row, column)| is_void(row.at.cell(column.at)));
    let misspelt = rows.iter().take(COMPARED).any(|row| {
        columns.iter().take(COMPARED).any(|column| nearly_agree(&row.label, &column.label))
    });
    let is_blank = |row: &Row| block.columns.iter().all(|&column| row.cell(column).is_empty());
    if !columns.is_empty() && block.rows.iter().all(is_blank) {
        let cause = "the rows and columns that have the same label meet in empty cells only";
        return Err(table.place(block.rows[0], 0).fault(cause));
    }
    if !(drops_most || (rows_ahead > 0 && columns_ahead > 0) || one_more_player || misspelt) {
        return Ok(());
    }
    let mut lines: Vec<usize> =
        block.rows.iter().chain(rows.iter().map(|row| &row.at)).map(|row| row.line).collect();
    let mut places: Vec<usize> =
        block.columns.iter().copied().chain(columns.iter().map(|column| column.at)).collect();
    lines.sort_unstable();
    places.sort_unstable();
    let size = lines.len().min(places.len());
    let whole = CellRange {
        lines: lines[0]..lines[size - 1] + 1,
        columns: places[0]..places[size - 1] + 1,
    };
    let is_solid = range.lines.len() == n && range.columns.len() == n;
    let mut choices = vec![Options::ranging(whole), Options::labelled(Labels::Positional)];
    // What stands behind the sectors of an economy is more likely its totals than further sectors.
    let is_economy =
        !block.is_hollow() && !misspelt && rows_ahead + columns_ahead == 0 && n >= square;
    if is_solid {
        choices.insert(if is_economy { 0 } else { choices.len() }, Options::ranging(range));
    }
    Err(table.place(rows[0].at, 0).fault(format!(
        "only {n} of {size} rows and columns have the same label: the rows {} and the columns {} would be left out",
        listed(&rows.iter().map(|row| &row.label).collect::<Vec<_>>()),
        listed(&columns.iter().map(|column| &column.label).collect::<Vec<_>>()))).proposing(choices))
}

/// In a table of wins, a row or a column without a partner may be an item that never lost or never
/// won, as in a cross-tabulation.
pub fn lone_player(block: &Block) -> Option<Fault> {
    let rows = unexplained(&block.extra_rows, |_| true).into_iter().map(|row| &row.label);
    let columns =
        unexplained(&block.extra_columns, |_| true).into_iter().map(|column| &column.label);
    let lone = Vec::from_iter(rows.chain(columns));
    let doubt = "stand on one side only, and may be items whose row or column is missing";
    (!lone.is_empty() && !block.is_crosstable && block.is_hollow())
        .then(|| Fault::new(format!("{} {doubt}", listed(&lone))))
}
