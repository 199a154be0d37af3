//! A matrix in a table: finds the block of weights, then reads it.

mod block;
mod codes;
mod coverage;
mod crosstable;
mod frame;
mod labelled;
pub mod lolib;
mod positional;
mod ranged;
mod scores;
mod totals;

pub use ranged::is_block;

use super::options::{Labels, Options};
use super::reading::{Claim, Evidence};
use super::source::table::Table;

pub fn claim<'a>(table: &'a Table, options: &'a Options) -> Option<Claim<'a>> {
    let bid = |evidence, block: Result<block::Block<'a>, _>| {
        Claim::new(evidence, move || block?.read(table, options))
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
    Some(Claim::new(Evidence::Square, || positional::find(table, options)?.read(table, options)))
}
