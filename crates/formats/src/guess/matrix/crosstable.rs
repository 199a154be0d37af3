//! A tournament's crosstable: named rows, and columns that are numbered in their order.

use super::frame::SEARCHED_COLUMNS;
use crate::cell::{is_number, is_value, label, number};
use crate::decode::{Row, Table};
use crate::flags::Labels;
use crate::plan::{Block, Extra};

const SEARCHED_ROWS: usize = 20;

/// The first column before the weights that has a different name in each row.
fn names(block: &Block, table: &Table) -> Option<Vec<String>> {
    let named = |&side: &usize| {
        let cells = || block.rows.iter().map(|&row| (row.cell(side), table.place(row, side)));
        cells().all(|(cell, _)| !is_value(cell))
            && label::check_distinct(cells(), label::key).is_ok()
    };
    let side = (0..block.range().columns.start).find(named)?;
    Some(block.rows.iter().map(|row| table.label(row.cell(side))).collect())
}

/// Gives a block of wins whose labels only count from 1 the names that stand beside them.
pub fn name_players(block: &mut Block, table: &Table) {
    let counts = block
        .labels
        .iter()
        .flatten()
        .zip(1..)
        .all(|(label, place)| number::code(label) == Some(place));
    if counts && block.is_hollow() {
        block.labels = names(block, table).or(block.labels.take());
        block.is_crosstable = true;
    }
}

pub fn find(table: &Table) -> Option<Block<'_>> {
    table.filled().take(SEARCHED_ROWS).find_map(|header| {
        let first = header.cells().take(SEARCHED_COLUMNS).position(|cell| cell == "1")?;
        let n = header
            .cells()
            .skip(first)
            .zip(1..)
            .take_while(|&(cell, place)| number::code(cell) == Some(place))
            .count();
        let fills = |row: &Row| {
            row.len() + 1 >= first + n
                && row.cells().skip(first).take(n).any(|cell| !cell.is_empty())
        };
        let rows: Vec<Row> =
            table.data(header.index + 1..table.len()).take(2 * n).filter(fills).collect();
        let is_header = header.cells().take(first).all(|cell| !is_number(cell));
        if n < 2
            || rows.len() != n
            || !is_header
            || rows.iter().any(|row| row.width() > header.width())
        {
            return None;
        }
        let extras = (0..header.width())
            .filter(|at| !(first..first + n).contains(at) && is_number(rows[0].cell(*at)));
        let extra_columns =
            extras.map(|at| Extra::single(at, table.label(header.cell(at)))).collect();
        let block = Block::new(rows, (first..first + n).collect(), None, Labels::Positional);
        let labels = Some(names(&block, table).filter(|_| block.is_hollow())?);
        Some(Block { labels, extra_columns, is_crosstable: true, ..block })
    })
}
