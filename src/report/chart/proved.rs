//! Instances proved against time, for each exact method.

use super::Chart;
use super::canvas::{Anchor, Axis, Canvas, Point};
use crate::report::results::Results;
use lop_core::internal::Status;

pub fn chart(comparison: &Results) -> Option<Chart> {
    let methods = comparison.methods();
    let exact =
        || methods.iter().enumerate().filter(|(_, series)| series.settings.solver.is_exact());
    let longest = exact()
        .flat_map(|(_, series)| series.all())
        .map(|record| record.run.seconds)
        .reduce(f64::max)?;
    let caption = "Instances proved optimal against time";
    let width = 720.0;
    let count = comparison.entries.len();
    let mut canvas = Canvas::default();
    canvas.title(caption, &format!("How many of the {count} instances a method proves if each run may take this long. Higher is better."));
    let top = canvas.legend(exact().map(|(at, series)| (at, &*series.label)), 64.0, width) + 6.0;
    let x = Axis::logarithmic((0.0, longest), (64.0, width - 50.0));
    let y = Axis::linear((0.0, count as f64), 1.0, (top + 280.0, top));
    canvas.frame(&x, &y);
    canvas.text((width / 2.0, top + 312.0), Anchor::Middle, "seconds per instance (logarithmic)");
    canvas.upright((20.0, top + 140.0), Anchor::Middle, "instances proved");
    for (at, series) in exact() {
        let mut times: Vec<f64> = series
            .all()
            .filter(|record| record.run.status == Status::Optimal)
            .map(|record| record.run.seconds)
            .collect();
        times.sort_by(f64::total_cmp);
        let end = (longest, times.len() as f64);
        let steps = [0.0].into_iter().chain(times).zip((0..).map(f64::from)).chain([end]);
        canvas.staircase(
            &steps.map(|(seconds, proved)| (x.at(seconds), y.at(proved))).collect::<Vec<Point>>(),
            at,
            false,
        );
        canvas.text((x.at(end.0) + 9.0, y.at(end.1)), Anchor::Start, &end.1.to_string());
    }
    Some(canvas.finish("proved.svg", caption, (width, top + 330.0)))
}
