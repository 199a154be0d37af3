//! One row for each run. Columns are only ever added, at the end.

use crate::experiment::inquiry::Firmness;
use crate::experiment::record::Purpose;
use crate::report::answer::Answer;
use crate::report::comparison::Comparison;
use crate::report::document::printable;
use serde::Serialize;
use std::io::{self, Write};

/// Text that a spreadsheet will not run as a formula.
pub fn guarded(text: &str) -> String {
    format!(
        "{}{}",
        if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" },
        printable(text)
    )
}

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

const COLUMNS: [&str; 30] = [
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
];

pub fn render(comparison: &Comparison, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let mut write = |row: [String; COLUMNS.len()]| {
        writer.write_record(row).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    };
    write(COLUMNS.map(String::from))?;
    for (entry, series, record) in comparison.runs() {
        let run = &record.run;
        let profile = entry.profile;
        let setting =
            if let Purpose::Sweep(setting) = record.purpose { Some(setting) } else { None };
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
            guarded(&series.label),
            word(setting.map(|setting| setting.parameter)),
            cell(setting.map(|setting| setting.value)),
            cell(record.settings.time),
            record.settings.threads.to_string(),
            guarded(&record.origin.version),
            guarded(&record.origin.machine.to_string()),
            guarded(&record.origin.command),
            guarded(run.note.as_deref().unwrap_or_default()),
            run.order.iter().flatten().map(ToString::to_string).collect::<Vec<_>>().join(" "),
            cell(profile.backward(run.value)),
            cell(profile.backward(run.bound)),
        ])?;
    }
    writer.flush()
}

/// A row for each fact.
pub fn render_facts(facts: &[(&str, String)], out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(["fact", "text"])?;
    facts.iter().try_for_each(|(term, text)| writer.write_record([term, &*guarded(text)]))?;
    writer.flush()
}

/// With ranges, a row for each item. With optima, a row for each item of each of them.
pub fn render_firmness(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let Firmness { optima, ranges, .. } = answer.firmness;
    let mut header = vec!["place", "item"];
    header.extend(ranges.iter().flat_map(|_| ["first", "last", "ranges_complete"]));
    header.extend(optima.iter().flat_map(|_| ["optimum", "optima_complete"]));
    writer.write_record(header)?;
    let own = [answer.items()];
    let orders = optima.as_ref().map_or(&own[..], |optima| &optima.orders);
    for (number, order) in (1_usize..).zip(orders) {
        for (place, &item) in (1_usize..).zip(order) {
            let mut row =
                vec![place.to_string(), guarded(&answer.instance.item_name(item as usize))];
            if let Some(ranges) = ranges {
                row.extend(ranges.places[item as usize].map(|place| (place + 1).to_string()));
                row.push(ranges.complete.to_string());
            }
            row.extend(
                optima.iter().flat_map(|optima| [number.to_string(), optima.complete.to_string()]),
            );
            writer.write_record(row)?;
        }
    }
    writer.flush()
}
