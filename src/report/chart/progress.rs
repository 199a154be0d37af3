//! Value and bound against time, in a panel for each instance.

use super::Chart;
use super::canvas::{Anchor, Axis, Canvas, Point, shortened};
use crate::report::results::Results;
use lop_core::Decimal;
use lop_core::internal::{Moment, RunResult};

const MOST_PANELS: usize = 12;
/// A curve has at most about so many steps.
const MOST_STEPS: usize = 150;
/// A panel shows no more than so many percent on either side of the reference, and no less than the second.
const WIDEST: f64 = 30.0;
const NARROWEST: f64 = 0.012;
/// The bounds get at most this share of the height that the values have.
const BOUNDS_ROOM: f64 = 0.3;
const WIDTH: f64 = 940.0;

/// The quartiles over the seeds at one time, as deviations from the reference.
struct Step {
    seconds: f64,
    lower: f64,
    median: f64,
    upper: f64,
}

/// The course of one method's values or bounds on one instance.
struct Curve {
    series: usize,
    is_bound: bool,
    steps: Vec<Step>,
}

/// A run that has nothing yet counts as worse than any other, and the curve starts once the median has something.
fn steps(runs: &[&RunResult], is_bound: bool, reference: Decimal) -> Vec<Step> {
    let histories = || runs.iter().map(|run| if is_bound { &run.bounds } else { &run.values });
    let mut times: Vec<f64> = histories().flatten().map(|moment| moment.0).collect();
    times.sort_by(f64::total_cmp);
    let end = runs.iter().map(|run| run.seconds).reduce(f64::max);
    let thinned = times.iter().copied().step_by(times.len().div_ceil(MOST_STEPS).max(1));
    let percent = |&(_, figure): &Moment| {
        reference.percent_above(figure, reference).unwrap_or(-WIDEST.copysign(figure.to_f64()))
    };
    let nothing = if is_bound { f64::NEG_INFINITY } else { f64::INFINITY };
    let step = |seconds: f64| {
        let held = |history: &Vec<Moment>| {
            history.iter().rfind(|moment| moment.0 <= seconds).map_or(nothing, percent)
        };
        let mut figures: Vec<f64> = histories().map(held).collect();
        figures.sort_by(f64::total_cmp);
        let last = figures.len() - 1;
        let median = (figures[last / 2] + figures[last.div_ceil(2)]) / 2.0;
        Step { seconds, lower: figures[last / 4], median, upper: figures[last - last / 4] }
    };
    thinned
        .chain(times.last().copied())
        .chain(end)
        .map(step)
        .filter(|step| step.median.is_finite())
        .collect()
}

fn curves(results: &Results, row: usize) -> Vec<Curve> {
    let Some((reference, _)) = results.entries[row].reference else { return Vec::new() };
    let mut curves = Vec::new();
    for (series, own) in results.methods().into_iter().enumerate() {
        let runs: Vec<&RunResult> = own.runs[row].iter().map(|record| &record.run).collect();
        for is_bound in [false, true] {
            curves.push(Curve { series, is_bound, steps: steps(&runs, is_bound, reference) });
        }
    }
    curves.retain(|curve| !curve.steps.is_empty());
    curves
}

/// Draws `curves` between these pixels, on axes that they fill.
fn panel(canvas: &mut Canvas, curves: &[Curve], across: Point, upward: Point) {
    let steps = || curves.iter().flat_map(|curve| &curve.steps);
    let first = steps().map(|step| step.seconds).fold(f64::INFINITY, f64::min);
    let x =
        Axis::logarithmic((first, steps().map(|step| step.seconds).fold(0.0, f64::max)), across);
    let low = steps().map(|step| step.median).fold(-NARROWEST / 10.0, f64::min).max(-WIDEST);
    let high = steps().map(|step| step.median).fold(NARROWEST, f64::max).min(WIDEST);
    let y = Axis::around_zero((1.3 * low, 1.3 * high), upward).with_negatives_within(BOUNDS_ROOM);
    canvas.frame(&x, &y);
    let points = |curve: &Curve, of: fn(&Step) -> f64| {
        Vec::from_iter(curve.steps.iter().map(|step| (x.at(step.seconds), y.at(of(step)))))
    };
    for curve in
        curves.iter().filter(|curve| curve.steps.iter().any(|step| step.lower < step.upper))
    {
        canvas.band(
            &points(curve, |step| step.upper),
            &points(curve, |step| step.lower),
            curve.series,
        );
    }
    for curve in curves {
        canvas.staircase(&points(curve, |step| step.median), curve.series, curve.is_bound);
    }
}

pub fn chart(results: &Results) -> Option<Chart> {
    let methods = results.methods();
    let runs = |row: usize| {
        methods.iter().flat_map(move |series| &series.runs[row]).map(|record| &record.run)
    };
    let has_curve = |&row: &usize| runs(row).any(|run| !run.values.is_empty());
    let mut rows: Vec<usize> = (0..results.entries.len()).filter(has_curve).collect();
    rows.first()?;
    let mut help = "Solid: the median value over the seeds. Shaded: their middle half. Dashed: the bound. The scales are logarithmic.".to_owned();
    if rows.len() > MOST_PANELS {
        let effort = |row: usize| runs(row).map(|run| run.seconds).sum::<f64>();
        rows.sort_by(|&a, &b| effort(b).total_cmp(&effort(a)));
        help += &format!(" The {MOST_PANELS} slowest of {} instances.", rows.len());
        rows.truncate(MOST_PANELS);
        rows.sort();
    }
    let columns = if rows.len() == 4 { 2 } else { rows.len().min(3) };
    let width = (WIDTH - 30.0) / columns as f64;
    let height = if rows.len() == 1 { 380.0 } else { 230.0 };
    let caption = "Value and bound against time";
    let mut canvas = Canvas::default();
    canvas.title(caption, &help);
    let top = canvas.legend(methods.iter().map(|series| &*series.label).enumerate(), 64.0, WIDTH);
    for (place, &row) in rows.iter().enumerate() {
        let left = 70.0 + width * (place % columns) as f64;
        let y = top + height * (place / columns) as f64;
        canvas.bold((left, y + 10.0), Anchor::Start, &shortened(&results.entries[row].name, 32));
        canvas.text((left + width / 2.0 - 30.0, y + height - 15.0), Anchor::Middle, "seconds");
        if place % columns == 0 {
            canvas.upright((16.0, y + height / 2.0 - 10.0), Anchor::Middle, "deviation (%)");
        }
        let curves = curves(results, row);
        if !curves.is_empty() {
            panel(&mut canvas, &curves, (left, left + width - 60.0), (y + height - 42.0, y + 22.0));
        }
    }
    let bottom = top + height * rows.len().div_ceil(columns) as f64 + 4.0;
    Some(canvas.finish("progress.svg", caption, (WIDTH, bottom)))
}
