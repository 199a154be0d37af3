//! Value and bound against time, in a panel for each instance.

use super::Chart;
use super::canvas::{Anchor, Axis, Canvas, Point, shortened};
use crate::report::results::Results;
use lop_core::internal::{DecimalInternals, Moment};

const MOST_PANELS: usize = 12;

pub fn chart(comparison: &Results) -> Option<Chart> {
    let methods = comparison.methods();
    let first_runs = |row: usize| {
        methods
            .iter()
            .enumerate()
            .filter_map(move |(at, series)| Some((at, &series.runs[row].first()?.run)))
    };
    let has_curve = |&row: &usize| {
        comparison.entries[row].reference.is_some()
            && first_runs(row).any(|(_, run)| !run.values.is_empty())
    };
    let mut rows: Vec<usize> = (0..comparison.entries.len()).filter(has_curve).collect();
    let mut help = "Percent above the reference, on logarithmic scales. Solid: value. Dashed: bound. First seed only.".to_owned();
    if rows.len() > MOST_PANELS {
        let effort = |row: usize| first_runs(row).map(|(_, run)| run.seconds).sum::<f64>();
        rows.sort_by(|&a, &b| effort(b).total_cmp(&effort(a)));
        help += &format!(" The {MOST_PANELS} slowest of {} instances.", rows.len());
        rows.truncate(MOST_PANELS);
        rows.sort();
    }
    let longest = rows
        .iter()
        .flat_map(|&row| first_runs(row))
        .map(|(_, run)| run.seconds)
        .reduce(f64::max)?;
    let columns = if rows.len() == 4 { 2 } else { rows.len().min(3) };
    let width = 940.0;
    let panel = (width - 30.0) / columns as f64;
    let height = if rows.len() == 1 { 380.0 } else { 230.0 };
    let caption = "Value and bound against time";
    let mut canvas = Canvas::default();
    canvas.title(caption, &help);
    let top = canvas.legend(methods.iter().map(|series| &*series.label).enumerate(), 64.0, width);
    for (place, &row) in rows.iter().enumerate() {
        let left = 64.0 + panel * (place % columns) as f64;
        let y0 = top + height * (place / columns) as f64;
        let x = Axis::logarithmic((0.0, longest), (left, left + panel - 60.0));
        let y = Axis::symmetric((y0 + height - 42.0, y0 + 22.0));
        canvas.bold(
            (left, y0 + 10.0),
            Anchor::Start,
            &shortened(&comparison.entries[row].name, 32),
        );
        canvas.frame(&x, &y);
        canvas.text((left + panel / 2.0 - 30.0, y0 + height - 15.0), Anchor::Middle, "seconds");
        if place % columns == 0 {
            canvas.upright((18.0, y0 + height / 2.0 - 10.0), Anchor::Middle, "% above reference");
        }
        let (reference, _) = comparison.entries[row].reference?;
        for (series, run) in first_runs(row) {
            for (moments, dashed) in [(&run.values, false), (&run.bounds, true)] {
                let end = moments.last().map(|&(_, figure)| (run.seconds, figure));
                let point = |(seconds, figure): Moment| {
                    let percent = figure
                        .percent_above(reference, reference)
                        .unwrap_or(100.0_f64.copysign(figure.to_f64()));
                    (x.at(seconds), y.at(percent))
                };
                let points: Vec<Point> = moments.iter().copied().chain(end).map(point).collect();
                if !points.is_empty() {
                    canvas.staircase(&points, series, dashed);
                }
            }
        }
    }
    Some(canvas.finish(
        "progress.svg",
        caption,
        (width, top + height * rows.len().div_ceil(columns) as f64 + 4.0),
    ))
}
