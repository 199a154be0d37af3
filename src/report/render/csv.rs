//! One row for each run. Columns are only ever added, at the end.

use super::run_row::RunRow;
use crate::report::rows::{Rows, guarded};
use crate::report::solved::Solved;
use lop_core::{SideBySide, Solution};
use serde::Serialize;
use std::io::{self, Write};

fn cell(figure: Option<impl ToString>) -> String {
    figure.map(|figure| figure.to_string()).unwrap_or_default()
}

/// The word that JSON has for a variant.
fn word(variant: impl Serialize) -> String {
    serde_json::to_value(variant)
        .ok()
        .and_then(|value| value.as_str().map(String::from))
        .unwrap_or_default()
}

fn order(run: &RunRow) -> String {
    Vec::from_iter(run.order.iter().flatten().map(ToString::to_string)).join(" ")
}

/// The heading of a column, and its cell in the row of a run.
type Column = (&'static str, fn(&RunRow) -> String);

const COLUMNS: &[Column] = &[
    ("instance", |run| guarded(run.on.name)),
    ("n", |run| run.on.n.to_string()),
    ("method", |run| guarded(run.method)),
    ("seed", |run| cell(run.seed)),
    ("status", |run| word(run.status)),
    ("value", |run| cell(run.value)),
    ("bound", |run| cell(run.bound)),
    ("reference", |run| cell(run.on.reference)),
    ("reference_source", |run| word(run.on.reference_source)),
    ("initial", |run| run.on.initial.to_string()),
    ("deviation", |run| cell(run.deviation)),
    ("deviation_from_initial", |run| cell(run.deviation_from_initial)),
    ("gap", |run| cell(run.gap)),
    ("seconds", |run| run.seconds.to_string()),
    ("seconds_to_best", |run| cell(run.seconds_to_best)),
    ("ending", |run| word(run.ending)),
    ("generations", |run| cell(run.generations)),
    ("family", |run| guarded(run.on.family)),
    ("series", |run| guarded(run.series)),
    ("parameter", |run| word(run.setting.map(|setting| &setting.parameter))),
    ("setting", |run| cell(run.setting.map(|setting| setting.value))),
    ("time_limit", |run| cell(run.settings.time)),
    ("threads", |run| run.settings.threads.to_string()),
    ("version", |run| guarded(&run.origin.version)),
    ("machine", |run| guarded(&run.origin.machine.to_string())),
    ("command", |run| guarded(&run.origin.command)),
    ("note", |run| guarded(run.note.as_deref().unwrap_or_default())),
    ("order", order),
    ("backward", |run| cell(run.backward)),
    ("backward_bound", |run| cell(run.backward_bound)),
    ("distance", |run| cell(run.distance)),
    ("nearest", |run| cell(run.nearest)),
    ("primal_integral", |run| cell(run.primal_integral)),
    ("late", |run| run.late.to_string()),
    ("proof_progress", |run| cell(run.proof_progress)),
    ("cpu_seconds", |run| cell(run.cpu_seconds)),
    ("peak_bytes", |run| cell(run.peak_bytes)),
];

/// The `warnings` stand in the last column of the first row.
pub fn render<'a>(
    runs: impl Iterator<Item = RunRow<'a>>,
    warnings: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut warnings = guarded(&warnings.join(" | "));
    let mut rows = Rows::to(out);
    rows.write(COLUMNS.iter().map(|&(heading, _)| heading).chain(["warnings"]))?;
    for run in runs {
        let cells = COLUMNS.iter().map(|(_, cell)| cell(&run));
        rows.write(cells.chain([std::mem::take(&mut warnings)]))?;
    }
    rows.finish()
}

/// A row for each item, with its place in each ordering that has it.
pub fn render_side_by_side(orderings: &SideBySide, out: &mut dyn Write) -> io::Result<()> {
    let mut rows = Rows::to(out);
    rows.write(
        ["item".into()].into_iter().chain(orderings.names().iter().map(|name| guarded(name))),
    )?;
    for (item, places) in orderings.items().iter().zip(orderings.places()) {
        let places = places.into_iter().map(|place| cell(place.map(|place| place + 1)));
        rows.write([guarded(item)].into_iter().chain(places))?;
    }
    rows.finish()
}

/// A row for each fact.
pub fn render_facts(facts: &[(&str, String)], out: &mut dyn Write) -> io::Result<()> {
    let mut rows = Rows::to(out);
    rows.write(["fact", "text"])?;
    facts.iter().try_for_each(|(term, text)| rows.write([term, &*guarded(text)]))?;
    rows.finish()
}

/// A row for each item, or with optima or diverse orderings for each item of each of them. Where no optimum is proved,
/// the best ordering stands without a number.
pub fn render_places(report: &Solved, out: &mut dyn Write) -> io::Result<()> {
    let mut rows = Rows::to(out);
    let Solution { ordering, optima, diverse, ranges, standings, intervals, .. } = &report.solution;
    let mut header = vec!["place", "item"];
    header.extend(ranges.iter().flat_map(|_| ["first", "last", "ranges_complete"]));
    header.extend(optima.iter().flat_map(|_| ["optimum", "optima_complete"]));
    header.extend(standings.iter().flat_map(|_| ["for", "against", "rating"]));
    header.extend(intervals.iter().flat_map(|_| ["interval_first", "interval_last"]));
    header.extend(diverse.iter().flat_map(|_| ["ordering", "value"]));
    header.extend(intervals.iter().flat_map(|_| ["rating_low", "rating_high"]));
    rows.write(header)?;
    let best = if report.solution.has_order() { std::slice::from_ref(ordering) } else { &[] };
    let listed =
        optima.as_ref().map(|optima| &optima.orderings[..]).filter(|orders| !orders.is_empty());
    let optimal = (1_usize..).zip(listed.unwrap_or(if diverse.is_some() { &[] } else { best }));
    let optimal = optimal.map(|(number, order)| (order, listed.map(|_| number), None));
    let spread = diverse
        .iter()
        .flat_map(|diverse| (1_usize..).zip(diverse.orderings.iter().zip(&diverse.values)));
    let spread = spread.map(|(number, (order, value))| (order, None, Some((number, value))));
    for (order, optimum, among_diverse) in optimal.chain(spread) {
        for (place, item) in (1_usize..).zip(order.items()) {
            let mut row = vec![place.to_string(), guarded(&report.instance.item_name(item))];
            if let Some(ranges) = ranges {
                let places = &ranges.places[item];
                row.extend([places.start(), places.end()].map(|place| (place + 1).to_string()));
                row.push(ranges.complete.to_string());
            }
            if let Some(optima) = optima {
                row.extend([cell(optimum), optima.complete.to_string()]);
            }
            if let Some(standings) = standings {
                let standing = &standings[item];
                row.extend([
                    standing.won.to_string(),
                    standing.lost.to_string(),
                    cell(standing.rating),
                ]);
            }
            if let Some(intervals) = intervals {
                let places = &intervals.places[item];
                row.extend([places.start(), places.end()].map(|place| (place + 1).to_string()));
            }
            if diverse.is_some() {
                row.extend([
                    cell(among_diverse.map(|own| own.0)),
                    cell(among_diverse.map(|own| own.1)),
                ]);
            }
            if let Some(intervals) = intervals {
                let ratings = intervals.ratings.as_ref();
                row.extend([0, 1].map(|end| cell(ratings.map(|ratings| ratings[item][end]))));
            }
            rows.write(row)?;
        }
    }
    rows.finish()
}
