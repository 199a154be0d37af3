//! A column, such as a unit or a year, that splits a list into several tables.

use crate::error::{Fault, listed};
use crate::list::List;
use crate::options::{Filter, Options};
use crate::source::table::Row;
use crate::words;
use foldhash::HashSet;
use std::borrow::Cow;
use std::hash::BuildHasher;

/// A column that splits a table has no more values than this.
const MOST_PARTS: usize = 300;
/// A column with no more values than this may be a kind of row.
const FEW_KINDS: usize = 6;
/// A table that a column splits has at least this share of all keys in each part, on average.
const FILLED: f64 = 0.5;

/// When a column that tells rows with the same key apart is taken to split the list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Suspicion {
    /// If it is named like a unit, or each of its parts is a table of most keys.
    Tables,
    /// Also if it has few values, and leaves no two rows with the same key.
    Kinds,
    Always,
}

pub struct Split<'a> {
    column: usize,
    values: Vec<Cow<'a, str>>,
}

/// The columns beside the `used` ones that split the rows with the same `key`.
pub fn find<'a>(
    list: &List<'a>,
    key: &[usize],
    used: &[usize],
    suspicion: Suspicion,
) -> Vec<Split<'a>> {
    let hasher = foldhash::fast::FixedState::default();
    let count = |further: Option<usize>| {
        let hash = |row: Row| {
            key.iter()
                .chain(&further)
                .fold(0_u64, |hash, &column| hasher.hash_one((hash, list.table.shown(row, column))))
        };
        list.rows().map(hash).collect::<HashSet<u64>>().len()
    };
    let mut counts = None;
    let mut splits = Vec::new();
    let free = |column: &usize| {
        !used.contains(column)
            && !list.settled.contains(column)
            && !list.heading(*column).is_empty()
    };
    for column in list
        .columns()
        .filter(free)
        .filter(|&column| list.sample(column).collect::<HashSet<_>>().len() <= MOST_PARTS)
    {
        let (rows, keys) = *counts.get_or_insert_with(|| (list.rows().count(), count(None)));
        if rows == keys {
            break;
        }
        let values = list.values(&[column]);
        if !(2..=MOST_PARTS).contains(&values.len()) {
            continue;
        }
        let cells = count(Some(column));
        let are_tables =
            cells as f64 >= FILLED * (keys * values.len()) as f64 && 2 * cells >= 3 * keys;
        let are_kinds = suspicion == Suspicion::Kinds
            && cells == rows
            && values.len() <= FEW_KINDS
            && !list.is_numeric(column);
        let is_dimension = suspicion == Suspicion::Always
            || words::mentions(list.heading(column), words::DIMENSIONS);
        if cells > keys && (is_dimension || are_tables || are_kinds) {
            splits.push(Split { column, values });
        }
    }
    splits
}

/// `base` with the first part, with the sum of all, and with each further part.
pub fn answers(list: &List, splits: &[Split], base: &Options) -> Vec<Options> {
    let Some(first) = splits.first() else { return Vec::new() };
    let part = |at: usize| {
        let filter = |split: &Split| Filter {
            column: list.name(&[split.column]),
            value: split.values[if split.column == first.column { at } else { 0 }].to_string(),
            keeps: true,
        };
        Options {
            filters: base.filters.iter().cloned().chain(splits.iter().map(filter)).collect(),
            ..base.clone()
        }
    };
    let sum = base
        .sum
        .iter()
        .cloned()
        .chain(splits.iter().map(|split| list.name(&[split.column])))
        .collect();
    [part(0), Options { sum, ..base.clone() }]
        .into_iter()
        .chain((1..first.values.len().min(FEW_KINDS / 2)).map(part))
        .collect()
}

/// Refuses a list that is split. `what` stands several times in it.
pub fn refuse(list: &List, splits: &[Split], what: &str, base: &Options) -> Result<(), Fault> {
    let Some(Split { column, values }) = splits.first() else { return Ok(()) };
    let cause = format!(
        "ambiguous: {} has {} values ({}), so {what} stands several times and the rows may be several tables",
        list.shown(*column),
        values.len(),
        listed(values)
    );
    Err(list.table.fault(cause).proposing(answers(list, splits, base)))
}
