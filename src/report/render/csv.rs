//! One row for each run. Columns are only ever added, at the end.

use crate::report::entry::RunOn;
use crate::report::rows::{Rows, guarded};
use crate::report::solved::Solved;
use lop_core::internal::from_one;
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

const COLUMNS: [&str; 38] = [
    "instance",
    "n",
    "method",
    "seed",
    "status",
    "value",
    "bound",
    "reference",
    "reference_source",
    "initial",
    "deviation",
    "deviation_from_initial",
    "gap",
    "seconds",
    "seconds_to_best",
    "ending",
    "generations",
    "family",
    "series",
    "parameter",
    "setting",
    "time_limit",
    "threads",
    "version",
    "machine",
    "command",
    "note",
    "order",
    "backward",
    "backward_bound",
    "distance",
    "nearest",
    "primal_integral",
    "late",
    "proof_progress",
    "cpu_seconds",
    "peak_bytes",
    "warnings",
];

/// The `warnings` stand in the first row.
pub fn render<'a>(
    runs: impl IntoIterator<Item = RunOn<'a>>,
    solution: Option<&Solution>,
    warnings: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut warnings = guarded(&warnings.join(" | "));
    let mut rows = Rows::to(out);
    let mut write = |row: [String; COLUMNS.len()]| rows.write(row);
    write(COLUMNS.map(String::from))?;
    for RunOn { entry, series, record } in runs {
        let run = &record.run;
        let profile = entry.profile;
        let setting = record.purpose.setting();
        write([
            guarded(&entry.name),
            profile.n.to_string(),
            guarded(&record.method),
            cell(record.seed),
            word(run.status),
            cell(run.value),
            cell(run.bound),
            cell(entry.reference.map(|(value, _)| value)),
            word(entry.reference.map(|(_, source)| source)),
            profile.initial.to_string(),
            cell(entry.deviation(record)),
            cell(run.value.and_then(|value| profile.initial.percent_above(value, profile.initial))),
            cell(run.gap()),
            run.seconds.to_string(),
            cell(run.seconds_to_best()),
            word(run.ending),
            cell(run.work.generations),
            guarded(&profile.family),
            guarded(series),
            word(setting.map(|setting| &setting.parameter)),
            cell(setting.map(|setting| setting.value)),
            cell(record.settings.time),
            record.settings.threads.to_string(),
            guarded(&record.origin.version),
            guarded(&record.origin.machine.to_string()),
            guarded(&record.origin.command),
            guarded(run.note.as_deref().unwrap_or_default()),
            from_one(run.order.as_deref().unwrap_or_default())
                .iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>()
                .join(" "),
            cell(profile.backward(run.value)),
            cell(profile.backward(run.bound)),
            cell(solution.and_then(|solution| solution.distance)),
            cell(solution.and_then(|solution| solution.nearest.then_some(true))),
            cell(crate::report::anytime::primal_integral(entry, record)),
            run.late.to_string(),
            cell(run.proof.map(|proof| proof.share)),
            cell(run.cpu_seconds),
            cell(run.peak_bytes),
            std::mem::take(&mut warnings),
        ])?;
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
