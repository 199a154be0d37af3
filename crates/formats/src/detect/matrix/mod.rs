//! Finds the block of weights in a table.

mod codes;
mod coverage;
mod crosstable;
mod frame;
mod labelled;
mod positional;
mod ranged;
mod scores;
mod totals;

pub use ranged::is_block;

use crate::error::Fault;
use crate::matrix::block::Block;
use crate::options::{Format, Labels, Options};
use crate::reading::{Claim, Evidence, Reading};
use crate::source::table::Table;

/// Reads a block that was found. Its cells enter the flags if a range can name just them.
fn read(block: Block, table: &Table, options: &Options) -> Result<Reading, Fault> {
    let range = block.range();
    let is_same = |other: Block| {
        other.columns == block.columns
            && other.labels == block.labels
            && other.rows.iter().map(|row| row.index).eq(block.rows.iter().map(|row| row.index))
    };
    let whole = block.extra_rows.is_empty() && block.extra_columns.is_empty();
    let mut told = Options { input_format: Some(Format::Matrix), ..options.clone() };
    if !whole
        && !block.is_crosstable
        && is_block(table, &range, &told)
        && ranged::find(table, &range, &told).is_ok_and(is_same)
    {
        told.range = Some(range);
    }
    block.read(table, options).map(|reading| Reading { options: told, ..reading })
}

pub fn claim<'a>(table: &'a Table, options: &'a Options) -> Option<Claim<'a>> {
    let bid = |evidence, block: Result<Block<'a>, _>| {
        Claim::new(evidence, move || read(block?, table, options))
    };
    if let Some(range) = &options.range {
        return Some(bid(Evidence::Told, ranged::find(table, range, options)));
    }
    let by_name = matches!(options.labels, None | Some(Labels::Both));
    if let Some(found) = by_name.then(|| labelled::find(table, options)).flatten() {
        return Some(bid(found.evidence, found.block));
    }
    if let Some(block) = by_name.then(|| crosstable::find(table)).flatten() {
        return Some(bid(Evidence::Labels, Ok(block)));
    }
    Some(Claim::new(Evidence::Square, || read(positional::find(table, options)?, table, options)))
}
