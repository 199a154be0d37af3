//! The study's two curves for one parameter: time on the left axis, value on the right.

use super::Chart;
use super::canvas::{Anchor, Axis, Canvas, INK, Point};
use crate::report::sweep::{self, Experiment};

pub fn chart(experiment: &Experiment) -> Chart {
    let span = |of: fn(&sweep::Point) -> f64| {
        experiment
            .points
            .iter()
            .map(of)
            .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
    };
    let caption = format!("Time and value against the {}", experiment.subject());
    let width = 720.0;
    let mut canvas = Canvas::default();
    canvas.title(
        &caption,
        "Means over all instances and seeds. The right axis does not start at zero.",
    );
    let top = canvas.legend(
        [
            (0, "time / first setting's time (left, dashed)"),
            (1, "value / best value of all settings (right)"),
        ],
        64.0,
        width,
    ) + 6.0;
    let bottom = top + 280.0;
    let right = width - 90.0;
    let x = Axis::linear(span(|point| point.value), 0.01, (64.0, right));
    let time = Axis::linear((0.0, span(|point| point.relative_time).1), 0.1, (bottom, top));
    let value = Axis::linear(span(|point| point.relative_value), 1e-5, (bottom, top));
    canvas.frame(&x, &time);
    canvas.rule(&[(right, top), (right, bottom)], INK);
    for (tick, label) in &value.ticks {
        canvas.rule(&[(right, value.at(*tick)), (right + 4.0, value.at(*tick))], INK);
        canvas.text((right + 7.0, value.at(*tick)), Anchor::Start, label);
    }
    canvas.text(((64.0 + right) / 2.0, bottom + 32.0), Anchor::Middle, experiment.subject());
    canvas.upright((20.0, top + 140.0), Anchor::Middle, "relative time");
    canvas.upright((width - 18.0, top + 140.0), Anchor::Middle, "relative value");
    for series in [0, 1] {
        let height = |point: &sweep::Point| {
            if series == 0 { time.at(point.relative_time) } else { value.at(point.relative_value) }
        };
        let points: Vec<Point> =
            experiment.points.iter().map(|point| (x.at(point.value), height(point))).collect();
        canvas.curve(&points, series, series == 0);
        points.iter().for_each(|&point| canvas.marker(point, series));
    }
    let name = experiment.parameter.name();
    canvas.finish(&format!("sweep-{name}.svg"), &caption, (width, bottom + 50.0))
}
