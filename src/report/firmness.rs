//! Ties, ranges of places and groups, in words and tables.

use super::document::{Block, NOTHING, Table, counted};
use crate::exact::optima::{Optima, Ranges};
use crate::problem::{Instance, Vertex, groups};
use std::collections::HashMap;

/// So many groups are named, each by so many of its items.
const NAMED: usize = 6;

fn names(instance: &Instance, items: &[Vertex]) -> Vec<String> {
    items.iter().map(|&item| instance.item_name(item as usize)).collect()
}

fn more(count: usize) -> String {
    if count > NAMED { format!(" and {} more", count - NAMED) } else { String::new() }
}

/// The warning on an instance that falls into groups.
pub fn groups_warning(instance: &Instance) -> Option<String> {
    let groups = Some(groups(instance)).filter(|groups| groups.len() > 1)?;
    let group = |items: &Vec<Vertex>| {
        format!(
            "({}{})",
            names(instance, &items[..items.len().min(NAMED)]).join(", "),
            more(items.len())
        )
    };
    Some(format!(
        "the items form {} groups with no weight between them, so the places of one group relative to another mean nothing: {}{}",
        groups.len(),
        groups.iter().take(NAMED).map(group).collect::<Vec<_>>().join(", "),
        more(groups.len())
    ))
}

pub fn broken_constraints(instance: &Instance, pairs: &[[usize; 2]]) -> String {
    let named: Vec<String> = pairs
        .iter()
        .take(NAMED)
        .map(|pair| pair.map(|item| instance.item_name(item)).join(" before "))
        .collect();
    format!("{}: {}{}", counted(pairs.len(), "constraint"), named.join("; "), more(pairs.len()))
}

pub fn uniqueness(unique: Option<bool>) -> &'static str {
    match unique {
        Some(true) => "yes, it is the only optimal ordering",
        Some(false) => "no, other orderings tie with it (see --ranges and --all)",
        None => "not known; --all searches for as long as --time allows",
    }
}

/// An item's line among the ranges. Places count from 1.
pub struct Standing {
    pub place: usize,
    pub item: String,
    pub first: usize,
    pub last: usize,
    /// Another item has just the same range.
    pub tied: bool,
}

pub fn standings(instance: &Instance, order: &[Vertex], ranges: &Ranges) -> Vec<Standing> {
    let mut sharing = HashMap::new();
    ranges.places.iter().for_each(|range| *sharing.entry(range).or_insert(0) += 1);
    let standing = |(place, &item): (usize, &Vertex)| {
        let range = &ranges.places[item as usize];
        Standing {
            place,
            item: instance.item_name(item as usize),
            first: range[0] + 1,
            last: range[1] + 1,
            tied: sharing[range] > 1,
        }
    };
    (1..).zip(order).map(standing).collect()
}

pub fn ranges_title(ranges: &Ranges, proved: bool) -> &'static str {
    match (ranges.complete, proved) {
        (true, _) => "Places over all optimal orderings",
        (false, true) => {
            "Places over the optimal orderings found (incomplete: the ranges may be wider)"
        }
        (false, false) => {
            "Places over orderings as good as this one (incomplete: no optimum is proved)"
        }
    }
}

pub fn ranges_table(standings: Vec<Standing>, title: &str) -> Block {
    let mut table = Table::new(title, &["Place", "<Item", "First", "Last", "<Tie"]);
    for Standing { place, item, first, last, tied } in standings {
        let tie = if tied { format!("tied for {first} to {last}") } else { NOTHING.into() };
        table.rows.push(vec![place.to_string(), item, first.to_string(), last.to_string(), tie]);
    }
    table.into_block()
}

pub fn optima_blocks(instance: &Instance, optima: &Optima) -> Vec<Block> {
    let count = counted(optima.orders.len(), "optimal ordering");
    let heading = match (optima.complete, optima.orders.len()) {
        (true, _) => format!("{count}, and that is all"),
        (false, 0) => {
            return vec![Block::Paragraph("No optimum is proved, so none is listed.".into())];
        }
        (false, _) => format!(
            "{count}; there may be more, which a higher --all=N or a longer --time would list"
        ),
    };
    let separator = if instance.labels().is_some() { ", " } else { " " };
    vec![
        Block::Heading(heading),
        Block::List(
            optima.orders.iter().map(|order| names(instance, order).join(separator)).collect(),
        ),
    ]
}
