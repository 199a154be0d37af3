//! Mean ranks, with bars that join the methods that the tests cannot tell apart.

use super::Chart;
use super::canvas::{Anchor, Axis, Canvas, GRID, INK, LETTER, shortened};
use crate::report::document::{counted, fixed};
use crate::report::ranking::Ranking;
use crate::report::results::Results;
use crate::report::significance;
use std::ops::Range;

const TOP: f64 = 84.0;
const ROW_HEIGHT: f64 = 22.0;
const PLOT_WIDTH: f64 = 400.0;
const BAR_SPACING: f64 = 11.0;

/// The longest stretches of two or more methods within which no pair `differs`.
fn alike(count: usize, differs: impl Fn(usize, usize) -> bool) -> Vec<Range<usize>> {
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for start in 0..count {
        let end = (start + 1..count)
            .find(|&next| (start..next).any(|known| differs(known, next)))
            .unwrap_or(count);
        if end > start + 1 && stretches.last().is_none_or(|last| last.end < end) {
            stretches.push(start..end);
        }
    }
    stretches
}

pub fn chart(comparison: &Results) -> Option<Chart> {
    let ranking = Ranking::of(comparison)?;
    let mut means: Vec<(&str, f64)> = ranking.means().collect();
    means.sort_by(|a, b| a.1.total_cmp(&b.1));
    let tests = significance::tests(comparison);
    let bars = alike(means.len(), |first, second| {
        // A pair that was not tested is not known to be alike.
        let pair = tests.iter().find(|test| test.is_of(means[first].0, means[second].0));
        pair.is_none_or(|test| test.is_significant)
    });
    let names: Vec<String> = means.iter().map(|(label, _)| shortened(label, 40)).collect();
    let left = 28.0 + LETTER * names.iter().map(|name| name.chars().count()).max()? as f64;
    let x = Axis::from_one(means.len(), (left, left + PLOT_WIDTH));
    let y = |row: usize| TOP + ROW_HEIGHT * (row as f64 + 0.5);
    let bottom = TOP + ROW_HEIGHT * means.len() as f64;
    let caption = "Mean ranks of the methods";
    let mut canvas = Canvas::default();
    canvas.title(caption, &format!("Over {}; lower is better. A bar joins methods that the Wilcoxon-Holm tests cannot tell apart.", counted(ranking.ranks.len(), "instance")));
    for (value, label) in &x.ticks {
        canvas.rule(&[(x.at(*value), TOP), (x.at(*value), bottom)], GRID);
        canvas.text((x.at(*value), TOP - 10.0), Anchor::Middle, label);
    }
    let methods = comparison.methods();
    let right = left + PLOT_WIDTH;
    for (row, (&(label, rank), name)) in means.iter().zip(&names).enumerate() {
        canvas.rule(&[(left, y(row)), (right, y(row))], GRID);
        canvas.text((left - 10.0, y(row)), Anchor::End, name);
        canvas
            .marker((x.at(rank), y(row)), methods.iter().position(|series| series.label == label)?);
        canvas.text((right + 44.0, y(row)), Anchor::End, &fixed(rank, 2));
    }
    for (at, bar) in bars.iter().enumerate() {
        let top = y(bar.start) - 5.0;
        canvas.rectangle(
            (right + 56.0 + BAR_SPACING * at as f64, top),
            (4.0, y(bar.end - 1) + 5.0 - top),
            INK,
        );
    }
    let width = (right + 72.0 + BAR_SPACING * bars.len() as f64).max(720.0);
    Some(canvas.finish("ranks.svg", caption, (width, bottom + 16.0)))
}

#[test]
fn bars_are_the_longest_stretches_without_a_difference() {
    assert_eq!(
        alike(5, |first, second| second == 4 || second - first > 1 && first == 0),
        [0..2, 1..4]
    );
    assert!(alike(3, |_, _| true).is_empty());
}
