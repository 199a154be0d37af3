//! What points against an ordering: the arcs of a graph, or the upsets among results.

use super::document::{Block, NOTHING, Table, grouped, item_name, unbroken};
use lop_core::internal::{Vertex, places};
use lop_core::{BackwardArc, Instance, Upset};
use std::cmp::Reverse;

/// So many arcs stand for a list that is too long.
const HEAVIEST: usize = 10;
/// A longer cycle is shown by so many items from each end.
const CYCLE_ENDS: usize = 6;

pub fn upsets(instance: &Instance, order: &[Vertex], upsets: &[Upset]) -> Block {
    if upsets.is_empty() {
        return Block::Paragraph(
            "There is no upset: nobody lost more often than won against an item placed lower."
                .into(),
        );
    }
    let places = places(order);
    let side = |item: usize| [item_name(instance, item), (places[item] + 1).to_string()];
    let mut table = Table::of_names(
        "Upsets: the heaviest results that point backward",
        &["<Winner", "Place", "<Loser", "Place", "Won", "Lost"],
    );
    let row = |upset: &Upset| {
        [
            side(upset.winner),
            side(upset.loser),
            [upset.won, upset.lost].map(|weight| weight.to_string()),
        ]
        .concat()
    };
    table.rows = upsets.iter().map(row).collect();
    Block::Table(table)
}

/// It ends where it starts.
fn cycle(instance: &Instance, items: &[usize]) -> String {
    let mut names: Vec<String> =
        items.iter().chain(items.first()).map(|&item| item_name(instance, item)).collect();
    if names.len() > 3 * CYCLE_ENDS {
        let middle = CYCLE_ENDS..names.len() - CYCLE_ENDS;
        names.splice(middle.clone(), [format!("({} more)", middle.len())]);
    }
    names.join(" -> ")
}

/// All `arcs`, or the heaviest few if they are more than `most`.
pub fn arcs(
    instance: &Instance,
    arcs: &[BackwardArc],
    is_minimum: bool,
    are_new: bool,
    most: usize,
) -> Vec<Block> {
    if arcs.is_empty() {
        return Vec::new();
    }
    let set = if is_minimum { "a minimum feedback arc set" } else { "a feedback arc set" };
    let mut shown: Vec<&BackwardArc> = arcs.iter().collect();
    let mut blocks = Vec::new();
    let mut title = match are_new {
        true => "New arcs to cut".into(),
        false => format!("Arcs to cut, which point backward: {set}"),
    };
    if arcs.len() > most {
        blocks.push(Block::Paragraph(format!(
            "{} arcs point backward: {set}. --backward FILE writes them.",
            grouped(arcs.len())
        )));
        shown.sort_by_key(|arc| (Reverse(arc.weight), arc.cycle.is_none()));
        shown.truncate(HEAVIEST);
        title = "The heaviest of them".into();
    }
    let mut table = Table::of_names(
        title,
        &["<From", "<To", "Weight", "<In every\noptimum", "<A cycle that it closes"],
    );
    let row = |arc: &BackwardArc| {
        vec![
            item_name(instance, arc.from),
            item_name(instance, arc.to),
            arc.weight.to_string(),
            arc.forced.map_or(NOTHING, |forced| if forced { "yes" } else { "no" }).into(),
            arc.cycle.as_ref().map_or(NOTHING.into(), |items| cycle(instance, items)),
        ]
    };
    table.rows = shown.into_iter().map(row).collect();
    blocks.push(table.into_block());
    blocks
}

/// The arcs of a baseline that it no longer needs, by the names of their ends.
pub fn unneeded(arcs: &[[String; 2]]) -> Option<Block> {
    let mut table = Table::of_names("The baseline no longer needs these arcs", &["<From", "<To"]);
    table.rows = arcs.iter().map(|ends| ends.iter().map(|name| unbroken(name)).collect()).collect();
    (!arcs.is_empty()).then_some(Block::Table(table))
}
