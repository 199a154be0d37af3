//! Performance profiles (Dolan and Moré 2002): one of the exact methods, and one of the heuristics.

use super::Chart;
use super::canvas::{Anchor, Axis, Canvas, GRID, LETTER, Point, shortened};
use crate::report::anytime::seconds_to_goal;
use crate::report::results::Results;
use crate::report::series::Series;

/// Shorter times count as this many seconds, since they are mostly noise.
const SHORTEST: f64 = 0.001;
const LEFT: f64 = 64.0;
const PLOT_WIDTH: f64 = 480.0;
const PLOT_HEIGHT: f64 = 260.0;
const LINE_HEIGHT: f64 = 15.0;
/// The markers along a curve, which tell it from the others without colour.
const MARKERS: usize = 5;

/// Each method's time on each problem, as a multiple of the fastest there, ascending. A run that
/// never gets there is left out. `times` is by problem, then by method.
fn ratios(times: &[Vec<Option<f64>>], method: usize) -> Vec<f64> {
    let ratio = |times: &Vec<Option<f64>>| {
        let fastest = times.iter().flatten().copied().reduce(f64::min)?;
        Some(times[method]?.max(SHORTEST) / fastest.max(SHORTEST))
    };
    let mut ratios: Vec<f64> = times.iter().filter_map(ratio).collect();
    ratios.sort_by(f64::total_cmp);
    ratios
}

/// A problem is an instance that all `methods` have run on, with one of the seeds.
fn times(comparison: &Results, methods: &[(usize, &Series)]) -> Vec<Vec<Option<f64>>> {
    let mut times = Vec::new();
    for &row in &comparison.distinct {
        let entry = &comparison.entries[row];
        for turn in 0..methods.iter().map(|(_, series)| series.runs[row].len()).min().unwrap_or(0) {
            times.push(
                methods
                    .iter()
                    .map(|(_, series)| seconds_to_goal(entry, series.runs[row][turn]))
                    .collect(),
            );
        }
    }
    times
}

/// Draws a profile from `top` down, and returns where it ends.
fn panel(
    canvas: &mut Canvas,
    heading: &str,
    methods: &[(usize, &Series)],
    times: &[Vec<Option<f64>>],
    top: f64,
) -> f64 {
    let curves: Vec<Vec<f64>> = (0..methods.len()).map(|method| ratios(times, method)).collect();
    let largest = curves.iter().flatten().copied().fold(10.0, f64::max);
    let right = LEFT + PLOT_WIDTH;
    let bottom = top + 20.0 + PLOT_HEIGHT.max(LINE_HEIGHT * methods.len() as f64);
    let x = Axis::logarithmic((1.0, largest), (LEFT, right));
    let y = Axis::linear((0.0, 100.0), 1.0, (bottom, top + 20.0));
    let height = |count: usize| y.at(100.0 * count as f64 / times.len() as f64);
    canvas.bold((16.0, top), Anchor::Start, heading);
    canvas.frame(&x, &y);
    canvas.text(
        (LEFT + PLOT_WIDTH / 2.0, bottom + 32.0),
        Anchor::Middle,
        "time as a multiple of the fastest method's (logarithmic)",
    );
    canvas.upright((20.0, (top + bottom) / 2.0), Anchor::Middle, "runs (%)");
    let mut by_end = Vec::from_iter(0..methods.len());
    by_end.sort_by_key(|&method| std::cmp::Reverse(curves[method].len()));
    let mut last_label = f64::MIN;
    for (line, &method) in by_end.iter().enumerate() {
        let (series, curve) = (methods[method].0, &curves[method]);
        let steps = curve.iter().zip(1..).map(|(&ratio, count)| (x.at(ratio), height(count)));
        let end = (right, height(curve.len()));
        let points: Vec<Point> = [(LEFT, bottom)].into_iter().chain(steps).chain([end]).collect();
        canvas.staircase(&points, series, false);
        for at in 0..MARKERS {
            let across = LEFT
                + PLOT_WIDTH * (at as f64 + (method as f64 + 0.5) / methods.len() as f64)
                    / MARKERS as f64;
            canvas.marker(
                (across, height(curve.partition_point(|&ratio| x.at(ratio) <= across))),
                series,
            );
        }
        last_label = end
            .1
            .max(last_label + LINE_HEIGHT)
            .min(bottom - LINE_HEIGHT * (methods.len() - 1 - line) as f64);
        canvas.rule(&[(right + 6.0, end.1), (right + 24.0, last_label)], GRID);
        canvas.marker((right + 32.0, last_label), series);
        canvas.text(
            (right + 42.0, last_label),
            Anchor::Start,
            &shortened(&methods[method].1.label, 40),
        );
    }
    bottom + 64.0
}

pub fn chart(comparison: &Results) -> Option<Chart> {
    const FIRST_TOP: f64 = 72.0;
    let caption = "Performance profiles";
    let mut canvas = Canvas::default();
    canvas.title(
        caption,
        "The share of runs that get there within a multiple of the fastest time. Higher is better.",
    );
    let all = comparison.methods();
    let mut top = FIRST_TOP;
    for (is_exact, heading) in
        [(true, "Exact methods: time to proof"), (false, "Heuristics: time to the reference")]
    {
        let belongs = |series: &Series| {
            series.settings.solver.is_exact() == is_exact && series.suits_all(&comparison.entries)
        };
        let methods: Vec<(usize, &Series)> =
            all.iter().copied().enumerate().filter(|(_, series)| belongs(series)).collect();
        let times = times(comparison, &methods);
        if !times.is_empty() && methods.len() > 1 {
            top = panel(&mut canvas, heading, &methods, &times, top);
        }
    }
    let longest = all.iter().map(|series| series.label.chars().count().min(40)).max()?;
    let width = (LEFT + PLOT_WIDTH + 58.0 + LETTER * longest as f64).max(720.0);
    (top > FIRST_TOP).then(|| canvas.finish("profile.svg", caption, (width, top - 16.0)))
}

#[test]
fn a_run_that_never_gets_there_never_counts() {
    let times = [
        vec![Some(2.0), Some(1.0)],
        vec![None, Some(9.0)],
        vec![None, None],
        vec![Some(0.0), Some(0.004)],
    ];
    assert_eq!([ratios(&times, 0), ratios(&times, 1)], [vec![1.0, 2.0], vec![1.0, 1.0, 4.0]]);
}
