//! The table with a line for each place: the item, its record, its range and its interval.

use super::document::{Block, NOTHING, Table, fixed, item_name, or_nothing};
use lop_core::{Instance, Intervals, Move, Solution};
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// An item's bar in a chart of places, which count from 1.
pub struct Span {
    pub place: usize,
    pub item: String,
    pub first: usize,
    pub last: usize,
}

/// Ranges or intervals, ready to be drawn.
pub struct Spans {
    pub title: String,
    pub help: &'static str,
    pub spans: Vec<Span>,
}

fn ranges_title(solution: &Solution) -> Option<&'static str> {
    Some(match (solution.ranges.as_ref()?.complete, solution.is_optimal()) {
        (true, _) => "Places over all optimal orderings",
        (false, true) => {
            "Places over the optimal orderings found (incomplete: the ranges may be wider)"
        }
        (false, false) => {
            "Places over orderings as good as this one (incomplete: no optimum is proved)"
        }
    })
}

fn intervals_title(intervals: &Intervals) -> String {
    format!(
        "Places with {:.0}% intervals from {} resamples",
        100.0 * Intervals::LEVEL,
        intervals.samples
    )
}

/// The intervals if there are any, and otherwise the ranges.
pub fn spans(instance: &Instance, solution: &Solution) -> Option<Spans> {
    let along = |ends: &dyn Fn(usize) -> [usize; 2]| {
        let span = |(place, &item)| {
            let [first, last] = ends(item as usize).map(|place| place + 1);
            Span { place, item: instance.item_name(item as usize), first, last }
        };
        (1..).zip(solution.ordering.as_slice()).map(span).collect()
    };
    if let Some(intervals) = &solution.intervals {
        return Some(Spans {
            title: intervals_title(intervals),
            help: "A bar shows how far sampling noise moves an item. The dark mark is its place in this ordering.",
            spans: along(&|item| intervals.places[item].clone().into_inner().into()),
        });
    }
    let ranges = solution.ranges.as_ref()?;
    Some(Spans {
        title: ranges_title(solution)?.into(),
        help: "A bar runs from an item's first place to its last. The dark mark is its place in this ordering.",
        spans: along(&|item| ranges.places[item].clone().into_inner().into()),
    })
}

/// Whether the table would hold more than the ordering.
pub fn has_columns(solution: &Solution) -> bool {
    solution.standings.is_some() || solution.ranges.is_some() || solution.intervals.is_some()
}

/// The first `most` places.
pub fn table(instance: &Instance, solution: &Solution, most: usize) -> Block {
    let title = match (ranges_title(solution), &solution.intervals) {
        (Some(ranges), Some(intervals)) => format!("{ranges}. {}", intervals_title(intervals)),
        (Some(ranges), None) => ranges.into(),
        (None, Some(intervals)) => intervals_title(intervals),
        (None, None) => "Ordering".into(),
    };
    let mut headings = vec!["Place", "<Item"];
    headings.extend(solution.standings.iter().flat_map(|_| ["For", "Against", "Rating"]));
    headings.extend(solution.intervals.iter().map(|_| "Interval"));
    let ratings = solution.intervals.as_ref().and_then(|intervals| intervals.ratings.as_ref());
    headings.extend(ratings.map(|_| "Interval\nof rating"));
    headings.extend(solution.ranges.iter().flat_map(|_| ["First", "Last", "<Tie"]));
    let mut sharing: HashMap<&RangeInclusive<usize>, usize> = HashMap::new();
    for range in solution.ranges.iter().flat_map(|ranges| &ranges.places) {
        *sharing.entry(range).or_default() += 1;
    }
    let mut table = Table::of_names(title, &headings);
    for (place, &item) in (1..=most).zip(solution.ordering.as_slice()) {
        let item = item as usize;
        let mut row = vec![place.to_string(), item_name(instance, item)];
        if let Some(standings) = &solution.standings {
            let standing = &standings[item];
            let rating = or_nothing(standing.rating.map(|rating| fixed(rating, 2)));
            row.extend([standing.won.to_string(), standing.lost.to_string(), rating]);
        }
        if let Some(intervals) = &solution.intervals {
            let places = &intervals.places[item];
            row.push(format!("{} to {}", places.start() + 1, places.end() + 1));
        }
        row.extend(ratings.map(|ratings| ratings[item].map(|end| fixed(end, 2)).join(" to ")));
        if let Some(ranges) = &solution.ranges {
            let range = &ranges.places[item];
            let [first, last] = [range.start(), range.end()].map(|place| place + 1);
            let tie = match sharing[range] {
                2.. => format!("tied for {first} to {last}"),
                _ if first < last => format!("moves from {first} to {last}"),
                _ => NOTHING.into(),
            };
            row.extend([first.to_string(), last.to_string(), tie]);
        }
        table.rows.push(row);
    }
    if solution.ranges.is_some() { table.into_block() } else { Block::Table(table) }
}

/// The items that moved most. Their places count only the items that both orderings have.
pub fn moves(title: String, moves: &[Move], name: impl Fn(usize) -> String) -> Option<Block> {
    let mut table = Table::of_names(title, &["<Item", "From", "To", "<Move"]);
    let row = |&Move { item, from, to, .. }: &Move| {
        let way = format!("{} {}", if to < from { "up" } else { "down" }, from.abs_diff(to));
        vec![name(item), (from + 1).to_string(), (to + 1).to_string(), way]
    };
    table.rows = moves.iter().map(row).collect();
    (!moves.is_empty()).then_some(Block::Table(table))
}
