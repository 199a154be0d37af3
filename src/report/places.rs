//! The table with a line for each place: the item, its record, its range and its interval.

use super::document::{Block, NOTHING, Table, fixed, or_nothing};
use lop_core::internal::{Answer, InstanceInternals};
use lop_core::{Instance, Intervals};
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

fn ranges_title(answer: &Answer) -> Option<&'static str> {
    Some(match (answer.solution.ranges.as_ref()?.complete, answer.is_proved()) {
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
pub fn spans(instance: &Instance, answer: &Answer) -> Option<Spans> {
    let along = |ends: &dyn Fn(usize) -> [usize; 2]| {
        let span = |(place, &item)| {
            let [first, last] = ends(item as usize).map(|place| place + 1);
            Span { place, item: instance.item_name(item as usize), first, last }
        };
        (1..).zip(answer.order()).map(span).collect()
    };
    if let Some(intervals) = &answer.solution.intervals {
        return Some(Spans {
            title: intervals_title(intervals),
            help: "A bar shows how far sampling noise moves an item. The dark mark is its place in this ordering.",
            spans: along(&|item| intervals.places[item].clone().into_inner().into()),
        });
    }
    let ranges = answer.solution.ranges.as_ref()?;
    Some(Spans {
        title: ranges_title(answer)?.into(),
        help: "A bar runs from an item's first place to its last. The dark mark is its place in this ordering.",
        spans: along(&|item| ranges.places[item].clone().into_inner().into()),
    })
}

/// Whether the table would hold more than the ordering.
pub fn has_columns(answer: &Answer) -> bool {
    answer.solution.standings.is_some()
        || answer.solution.ranges.is_some()
        || answer.solution.intervals.is_some()
}

/// The first `most` places.
pub fn table(instance: &Instance, answer: &Answer, most: usize) -> Block {
    let title = match (ranges_title(answer), &answer.solution.intervals) {
        (Some(ranges), Some(intervals)) => format!("{ranges}. {}", intervals_title(intervals)),
        (Some(ranges), None) => ranges.into(),
        (None, Some(intervals)) => intervals_title(intervals),
        (None, None) => "Ordering".into(),
    };
    let mut headings = vec!["Place", "<Item"];
    headings.extend(answer.solution.standings.iter().flat_map(|_| ["For", "Against", "Rating"]));
    headings.extend(answer.solution.intervals.iter().map(|_| "Interval"));
    headings.extend(answer.solution.ranges.iter().flat_map(|_| ["First", "Last", "<Tie"]));
    let mut sharing: HashMap<&RangeInclusive<usize>, usize> = HashMap::new();
    for range in answer.solution.ranges.iter().flat_map(|ranges| &ranges.places) {
        *sharing.entry(range).or_default() += 1;
    }
    let mut table = Table::new(title, &headings);
    for (place, &item) in (1..=most).zip(answer.order()) {
        let item = item as usize;
        let mut row = vec![place.to_string(), instance.item_name(item)];
        if let Some(standings) = &answer.solution.standings {
            let standing = &standings[item];
            let rating = or_nothing(standing.rating.map(|rating| fixed(rating, 2)));
            row.extend([standing.won.to_string(), standing.lost.to_string(), rating]);
        }
        if let Some(intervals) = &answer.solution.intervals {
            let places = &intervals.places[item];
            row.push(format!("{} to {}", places.start() + 1, places.end() + 1));
        }
        if let Some(ranges) = &answer.solution.ranges {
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
    if answer.solution.ranges.is_some() { table.into_block() } else { Block::Table(table) }
}
