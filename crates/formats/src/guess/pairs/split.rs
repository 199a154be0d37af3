//! A column, such as a unit or a year, that splits a list into several tables.

use super::Draft;
use crate::cell::words;
use crate::cell::words::Relation;
use crate::decode::Row;
use crate::error::{Fault, listed};
use crate::flags::{Filter, Options};
use foldhash::HashSet;
use std::borrow::Cow;
use std::hash::BuildHasher;

/// A column that splits a table has no more values than this.
const MOST_PARTS: usize = 300;
/// A column with no more values than this may be a kind of row.
const FEW_KINDS: usize = 6;
/// A table that a column splits has at least this share of all keys in each part, on average.
const FILLED: f64 = 0.5;

struct Split<'a> {
    column: usize,
    values: Vec<Cow<'a, str>>,
}

/// The columns beside the `used` ones that tell apart the rows with the same `key`, and that split
/// the list. Among cells of a matrix any does. Elsewhere one does if it is named like a unit, if each
/// of its parts is a table of most keys or, unless the sides `are_told`, if it has a few kinds of row.
fn find<'a>(draft: &Draft<'a>, key: &[usize], used: &[usize], are_told: bool) -> Vec<Split<'a>> {
    let list = &draft.list;
    let hasher = foldhash::fast::FixedState::default();
    let count = |further: Option<usize>| {
        let hash = |row: Row| {
            let cells = key.iter().chain(&further).map(|&column| list.table.shown(row, column));
            cells.fold(0_u64, |hash, cell| hasher.hash_one((hash, cell)))
        };
        list.rows().map(hash).collect::<HashSet<u64>>().len()
    };
    let mut counts = None;
    let mut splits = Vec::new();
    let may_split = |&column: &usize| {
        !list.heading(column).is_empty()
            && HashSet::from_iter(list.sample(column)).len() <= MOST_PARTS
    };
    for column in list.free_columns(used).filter(may_split) {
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
        let are_kinds =
            !are_told && cells == rows && values.len() <= FEW_KINDS && !list.is_numeric(column);
        let is_dimension = draft.relation != Relation::WeightedArc
            || words::mentions(list.heading(column), words::DIMENSIONS);
        if cells > keys && (is_dimension || are_tables || are_kinds) {
            splits.push(Split { column, values });
        }
    }
    splits
}

/// Refuses a list that is split, and proposes its first parts and their sum.
pub fn refuse(draft: &Draft, used: &[usize], flags: &Options, are_told: bool) -> Result<(), Fault> {
    let list = &draft.list;
    let by = flags.by.as_ref().map(|column| list.find(column)).transpose()?;
    let splits = find(draft, &[&draft.sides.concat(), by.as_slice()].concat(), used, are_told);
    let [Split { column, values }, further @ ..] = &splits[..] else { return Ok(()) };
    let part = |value: &Cow<str>| {
        let others = further.iter().map(|split| (split.column, &split.values[0]));
        let filter = |(column, value): (usize, &Cow<str>)| {
            Filter::new(&list.name(&[column]).0, &list.table.label(value), true)
        };
        let mut flags = flags.clone();
        flags.filters.extend([(*column, value)].into_iter().chain(others).map(filter));
        flags
    };
    let mut sum = flags.clone();
    sum.sum.extend(splits.iter().map(|split| list.name(&[split.column])));
    let mut choices = Vec::from_iter(values.iter().take(FEW_KINDS / 2).map(part));
    choices.insert(1, sum);
    let (shown, count, values) = (list.shown(*column), values.len(), listed(values));
    let cause = format!(
        "ambiguous: {shown} has {count} values ({values}), so a pair stands several times and the \
        rows may be several tables"
    );
    Err(list.table.fault(cause).proposing(choices))
}
