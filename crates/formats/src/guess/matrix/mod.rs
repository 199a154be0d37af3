//! Finds the block of weights in a table.

mod codes;
mod coverage;
mod crosstable;
mod frame;
mod labelled;
mod positional;
mod ranged;
mod scores;
pub mod totals;

pub use ranged::is_block;

use crate::decode::Table;
use crate::flags::{Format, Labels, Options};
use crate::guess::{Guess, Proposal};
use crate::plan::{Block, Evidence, Plan};

/// The plan of a block that was found. Its cells enter the flags if a range can name just them.
fn propose<'a>(block: Block<'a>, table: &'a Table, options: &Options) -> Proposal<'a> {
    let range = block.range();
    let is_same = |other: Block| {
        other.columns == block.columns
            && other.labels == block.labels
            && other.rows.iter().map(|row| row.index).eq(block.rows.iter().map(|row| row.index))
    };
    let whole = block.extra_rows.is_empty() && block.extra_columns.is_empty();
    let mut flags = Options { input_format: Some(Format::Matrix), ..options.clone() };
    let doubts = match options.range {
        None => [totals::inner_sum(&block, table, options), coverage::lone_player(&block)],
        Some(_) => [None, None],
    };
    if !whole
        && !block.is_crosstable
        && is_block(table, &range, &flags)
        && ranged::find(table, &range, &flags).is_ok_and(is_same)
    {
        flags.range = Some(range);
    }
    Proposal {
        plan: Plan::Matrix(table, block),
        flags,
        doubts: doubts.into_iter().flatten().collect(),
    }
}

pub fn guess<'a>(table: &'a Table, options: &'a Options) -> Guess<'a> {
    let by_name = || {
        matches!(options.labels, None | Some(Labels::Both)).then_some(())?;
        labelled::find(table, options)
            .or_else(|| Some((Evidence::Labels, Ok(crosstable::find(table)?))))
    };
    let told = |range| (Evidence::Told, ranged::find(table, range, options));
    let found = options.range.as_ref().map(told).or_else(by_name);
    Guess::new(
        Format::Matrix,
        found.as_ref().map_or(Evidence::Square, |found| found.0),
        move || {
            let block = found.map_or_else(|| positional::find(table, options), |found| found.1)?;
            Ok(propose(block, table, options))
        },
    )
}
