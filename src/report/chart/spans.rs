//! Each item with its range or interval of places.

use super::canvas::{Anchor, Canvas, INK, LETTER};
use super::names;
use crate::report::places::Spans;

const BAR: &str = "#a6cbe6";
const MARK: &str = "#0a3570";
const PLOT_WIDTH: f64 = 520.0;
const LONGEST_NAME: usize = 36;
const TOP: f64 = 84.0;
const ROW_HEIGHT: f64 = 16.0;
/// More items than this share the height that so many would take, and get no names.
const MOST_NAMES: usize = 120;
/// With more items than this, only an evenly spaced sample is drawn.
const MOST_BARS: usize = 2000;

pub fn spans(Spans { title, help, spans }: &Spans) -> String {
    let n = spans.len();
    let named = spans.iter().filter(|_| n <= MOST_NAMES).map(|span| span.item.clone());
    let names = names::distinct(&Vec::from_iter(named), LONGEST_NAME);
    let longest = names.iter().map(|name| name.chars().count()).max();
    let left = 24.0 + LETTER * longest.unwrap_or(0) as f64;
    let step = PLOT_WIDTH / n as f64;
    let height = ROW_HEIGHT * n.min(MOST_NAMES) as f64;
    let stride = n.div_ceil(MOST_BARS);
    let row = height / n as f64;
    let x = |place: usize| left + step * (place - 1) as f64;
    let mut canvas = Canvas::default();
    canvas.title(title, help);
    for place in (1..=n).step_by(n.div_ceil(12)) {
        canvas.text((x(place) + step / 2.0, TOP - 12.0), Anchor::Middle, &place.to_string());
    }
    for span in spans.iter().step_by(stride) {
        let y = TOP + row * (span.place - 1) as f64;
        let thickness = 0.8 * row * stride as f64;
        canvas.rectangle((x(span.first), y), (x(span.last + 1) - x(span.first), thickness), BAR);
        canvas.rectangle((x(span.place), y), (step.max(1.0), thickness), MARK);
        if n <= MOST_NAMES {
            canvas.text((left - 6.0, y + thickness / 2.0), Anchor::End, &names[span.place - 1]);
        }
    }
    canvas.rule(&[(left, TOP + height), (left, TOP - 3.0), (left + PLOT_WIDTH, TOP - 3.0)], INK);
    canvas.finish("", title, ((left + PLOT_WIDTH + 24.0).max(720.0), TOP + height + 16.0)).svg
}
