//! What points against an ordering: the arcs of a graph, or the upsets among results.

use super::document::{Block, NOTHING, Table};
use lop_core::internal::{InstanceInternals, Vertex, places};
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
    let side = |item: usize| [instance.item_name(item), (places[item] + 1).to_string()];
    let mut table = Table::new(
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
        items.iter().chain(items.first()).map(|&item| instance.item_name(item)).collect();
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
    most: usize,
) -> Vec<Block> {
    if arcs.is_empty() {
        return vec![Block::Paragraph("No arc points backward.".into())];
    }
    let set = if is_minimum { "a minimum feedback arc set" } else { "a feedback arc set" };
    let mut shown: Vec<&BackwardArc> = arcs.iter().collect();
    let mut blocks = Vec::new();
    let mut title = format!("Arcs that point backward: {set}");
    if arcs.len() > most {
        blocks.push(Block::Paragraph(format!(
            "{} arcs point backward: {set}. --backward FILE writes them.",
            arcs.len()
        )));
        shown.sort_by_key(|arc| (Reverse(arc.weight), arc.cycle.is_none()));
        shown.truncate(HEAVIEST);
        title = "The heaviest of them".into();
    }
    let mut table = Table::new(
        title,
        &["<From", "<To", "Weight", "<In every\noptimum", "<A cycle that it closes"],
    );
    let row = |arc: &BackwardArc| {
        vec![
            instance.item_name(arc.from),
            instance.item_name(arc.to),
            arc.weight.to_string(),
            arc.forced.map_or(NOTHING, |forced| if forced { "yes" } else { "no" }).into(),
            arc.cycle.as_ref().map_or(NOTHING.into(), |items| cycle(instance, items)),
        ]
    };
    table.rows = shown.into_iter().map(row).collect();
    blocks.push(table.into_block());
    blocks
}
