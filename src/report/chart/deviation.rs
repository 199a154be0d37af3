//! The study's bar charts: a row for each instance and a column for each method, on one scale.

use super::Chart;
use super::canvas::{Anchor, Axis, Canvas, INK, LETTER, colour, shortened};
use crate::report::document::visible;
use crate::report::results::Results;
use crate::report::series::Series;

/// With more instances than this, a row is a family.
const MOST_ROWS: usize = 250;
const ROW: f64 = 17.0;
/// The room for a bar's figure.
const FIGURE: f64 = 52.0;

pub fn chart(comparison: &Results) -> Option<Chart> {
    let methods = Some(comparison.methods()).filter(|methods| !methods.is_empty())?;
    let mut rows: Vec<(&str, Vec<usize>)> = comparison
        .entries
        .iter()
        .enumerate()
        .map(|(row, entry)| (&*entry.name, vec![row]))
        .collect();
    let by_family = rows.len() > MOST_ROWS;
    if by_family {
        rows = comparison
            .families()
            .into_iter()
            .map(|(name, all)| (name, comparison.shared(&all)))
            .collect();
    }
    let deviation = |series: &Series, members: &[usize]| comparison.mean_deviation(series, members);
    let all = || {
        methods
            .iter()
            .flat_map(|series| rows.iter().filter_map(|(_, members)| deviation(series, members)))
    };
    let low = all().fold(0.0, f64::min);
    let high = all().fold(0.01, f64::max);

    let names: Vec<String> = rows.iter().map(|(name, _)| shortened(name, 30)).collect();
    let left =
        28.0 + LETTER * names.iter().map(|name| name.chars().count()).max().unwrap_or(0) as f64;
    let panel = (720.0 / methods.len() as f64).clamp(125.0, 400.0);
    let top = 96.0;
    let width = (left + panel * methods.len() as f64 + 16.0).max(620.0);
    let axis = Axis::around_zero((low, high), (0.0, panel - FIGURE));
    let bottom = top + ROW * rows.len() as f64;
    let caption = format!(
        "Deviation from the reference (%) by method and {}",
        if by_family { "family" } else { "instance" }
    );
    let mut canvas = Canvas::default();
    let is_whole = methods.iter().all(|series| series.is_whole_on(0..comparison.entries.len()));
    if !is_whole {
        canvas.text(
            (16.0, 57.0),
            Anchor::Start,
            "* Some of the runs had no solution, which counts as 100%.",
        );
    }
    canvas.title(
        &caption,
        "Shorter is better. All bars share one logarithmic scale, and show the mean over the seeds.",
    );
    for (at, name) in names.iter().enumerate() {
        let y = top + ROW * at as f64;
        if at % 2 == 0 {
            canvas.rectangle((16.0, y), (width - 32.0, ROW), "#f3f3f3");
        }
        canvas.text((left - 8.0, y + ROW / 2.0), Anchor::End, name);
    }
    for (column, series) in methods.iter().enumerate() {
        let start = left + panel * column as f64;
        let zero = start + axis.at(0.0);
        let room = (panel / LETTER) as usize - 1;
        let tag = series.label.strip_prefix(&series.name).unwrap_or_default().trim();
        canvas.bold(
            (start, top - if tag.is_empty() { 12.0 } else { 26.0 }),
            Anchor::Start,
            &shortened(&series.name, room),
        );
        canvas.text((start, top - 12.0), Anchor::Start, &shortened(tag, room));
        for (at, (_, members)) in rows.iter().enumerate() {
            let y = top + ROW * at as f64;
            let percent = deviation(series, members);
            let length = axis.at(percent.unwrap_or(0.0)) - axis.at(0.0);
            canvas.rectangle(
                (zero + length.min(0.0), y + 3.0),
                (length.abs(), ROW - 6.0),
                colour(column),
            );
            let mut runs = members.iter().flat_map(|&row| &series.runs[row]);
            let absent = || {
                runs.next().map_or("not run".into(), |record| {
                    if record.run.value.is_some() {
                        "n/a".into()
                    } else {
                        record.run.status.to_string()
                    }
                })
            };
            let figure = percent.map_or_else(absent, |percent| {
                visible(percent, if percent.abs() < 1.0 { 3 } else { 2 })
                    + if series.is_whole_on(members.iter().copied()) { "" } else { "*" }
            });
            canvas.text((zero + length.max(0.0) + 4.0, y + ROW / 2.0), Anchor::Start, &figure);
        }
        canvas.rule(&[(zero, top), (zero, bottom)], INK);
    }
    Some(canvas.finish("deviation.svg", &caption, (width, bottom + 16.0)))
}
