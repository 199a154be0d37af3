//! The share of the runs that have reached the target, against time.

use super::Chart;
use super::canvas::{Anchor, Axis, Canvas, Point};
use crate::report::anytime::seconds_to_target;
use crate::report::results::Results;
use crate::report::series::Series;

const WIDTH: f64 = 720.0;
const PLOT_HEIGHT: f64 = 280.0;
/// The markers along a curve, which tell it from the others without colour.
const MARKERS: usize = 4;

/// When each of its runs that ever did reached the target, ascending.
fn arrivals(results: &Results, series: &Series) -> Vec<f64> {
    let rows = results.entries.iter().zip(&series.runs);
    let mut times: Vec<f64> = rows
        .flat_map(|(entry, runs)| runs.iter().filter_map(|record| seconds_to_target(entry, record)))
        .collect();
    times.sort_by(f64::total_cmp);
    times
}

pub fn chart(results: &Results) -> Option<Chart> {
    let methods = results.methods();
    let shown =
        || methods.iter().enumerate().filter(|(_, series)| series.applicable().next().is_some());
    shown().find(|(_, series)| !series.settings.solver.is_exact())?;
    let longest = shown()
        .flat_map(|(_, series)| series.all())
        .map(|record| record.run.seconds)
        .reduce(f64::max)?;
    let earliest = shown()
        .filter_map(|(_, series)| arrivals(results, series).first().copied())
        .fold(longest, f64::min);
    let goal = match results.entries.first()?.target {
        0.0 => "the reference".into(),
        percent => format!("a value within {percent}% of the reference"),
    };
    let caption = "Runs that have reached the target against time";
    let mut canvas = Canvas::default();
    canvas.title(
        caption,
        &format!("The share of each method's runs that hold {goal}. Higher is better."),
    );
    let top = canvas.legend(shown().map(|(at, series)| (at, &*series.label)), 64.0, WIDTH) + 6.0;
    let x = Axis::logarithmic((earliest, longest), (64.0, WIDTH - 30.0));
    let y = Axis::linear((0.0, 100.0), 1.0, (top + PLOT_HEIGHT, top));
    canvas.frame(&x, &y);
    canvas.text((WIDTH / 2.0, top + PLOT_HEIGHT + 32.0), Anchor::Middle, "seconds (logarithmic)");
    canvas.upright((20.0, top + PLOT_HEIGHT / 2.0), Anchor::Middle, "runs (%)");
    for (at, series) in shown() {
        let times = arrivals(results, series);
        let runs = series.applicable().count() as f64;
        let height = |count: usize| y.at(100.0 * count as f64 / runs);
        let steps =
            [0.0].into_iter().chain(times.iter().copied()).zip(0..).chain([(longest, times.len())]);
        let points: Vec<Point> =
            steps.map(|(seconds, count)| (x.at(seconds), height(count))).collect();
        canvas.staircase(&points, at, false);
        for marker in 0..MARKERS {
            let share = (marker as f64 + (at as f64 + 0.5) / methods.len() as f64) / MARKERS as f64;
            let across = x.pixels.0 + share * (x.at(longest) - x.pixels.0);
            canvas
                .marker((across, height(times.partition_point(|&time| x.at(time) <= across))), at);
        }
    }
    Some(canvas.finish("target.svg", caption, (WIDTH, top + PLOT_HEIGHT + 50.0)))
}
