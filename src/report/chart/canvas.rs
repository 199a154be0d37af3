//! Drawing in SVG. Every chart has its own white ground, so it reads the same on a dark page.

use super::Chart;
use crate::report::document::{fixed, printable};

pub type Point = (f64, f64);

pub const INK: &str = "#222222";
pub const GRID: &str = "#dddddd";
/// The mean width of a character at the usual size.
pub const LETTER: f64 = 7.0;

/// Okabe and Ito's colours for colour-blind readers, less the yellow that white swallows, and then
/// darker and duller ones that stand apart from those.
const COLOURS: [&str; 12] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#882255",
    "#999933", "#8f8f8f", "#6a3dcf", "#6b3e0b",
];
/// A shape goes with each colour, so that colour is never the only difference.
const SHAPES: [&str; 8] = [
    "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "m-3.5-3.5h7v7h-7z",
    "m0-5l5 8h-10z",
    "m0-5l5 5l-5 5l-5-5z",
    "m0 5l5-8h-10z",
    "m-1.6-5h3.2v3.4h3.4v3.2h-3.4v3.4h-3.2v-3.4h-3.4v-3.2h3.4z",
    "m5 0l-8 5v-10z",
    "m-4.5-4.5h9l-9 9h9z",
];

pub fn colour(series: usize) -> &'static str {
    COLOURS[series % COLOURS.len()]
}

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// At most `most` characters of `text`, from both its ends.
pub fn shortened(text: &str, most: usize) -> String {
    let characters: Vec<char> = text.chars().collect();
    match characters.len().checked_sub(most + 1) {
        Some(_) => characters[..most / 2]
            .iter()
            .chain(&['…'])
            .chain(&characters[characters.len() - (most - 1) / 2..])
            .collect(),
        None => text.into(),
    }
}

fn escaped(text: &str) -> String {
    printable(text)
        .replace(['\u{fffe}', '\u{ffff}'], " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// Maps data to pixels along one axis.
pub struct Axis {
    /// Both ends, after `warp`.
    domain: Point,
    pub pixels: Point,
    warp: Box<dyn Fn(f64) -> f64>,
    pub ticks: Vec<(f64, String)>,
}

/// A power of ten, written out.
fn power(exponent: i32) -> (f64, String) {
    (10_f64.powi(exponent), fixed(10_f64.powi(exponent), (-exponent).max(0) as usize))
}

impl Axis {
    /// From round numbers around `low` and `high`, in steps of at least `finest`.
    pub fn linear((low, high): Point, finest: f64, pixels: Point) -> Self {
        let rough = ((high - low) / 5.0).max(finest);
        let decade = 10_f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|factor| factor * decade)
            .into_iter()
            .find(|&step| step >= rough * 0.999)
            .unwrap_or(10.0 * decade);
        let first = (low / step + 1e-9).floor();
        let count = ((high / step - 1e-9).ceil() - first).clamp(1.0, 10.0);
        let decimals = (-step.log10().floor()).max(0.0) as usize;
        let ticks = (0..=count as u32)
            .map(|at| (first + f64::from(at)) * step)
            .map(|value| (value, fixed(value, decimals)));
        Self {
            domain: (first * step, (first + count) * step),
            pixels,
            warp: Box::new(|value| value),
            ticks: ticks.collect(),
        }
    }

    /// For seconds, from a millisecond at least.
    pub fn logarithmic((low, high): Point, pixels: Point) -> Self {
        let first = low.max(0.001).log10().floor();
        let last = (high.max(0.001).log10() + 0.05).max(first + 1.0);
        let ticks = (first as i32..=last.floor() as i32).map(power).collect();
        Self {
            domain: (first, last),
            pixels,
            warp: Box::new(|value: f64| value.max(1e-9).log10()),
            ticks,
        }
    }

    /// For percentages from `low` to `high`: logarithmic on either side of zero, and linear near it.
    pub fn around_zero((low, high): Point, pixels: Point) -> Self {
        const LINEAR_WITHIN: f64 = 0.003;
        let warp = |value: f64| (value / LINEAR_WITHIN).asinh();
        let both_signs =
            |(value, text): (f64, String)| [(-value, format!("−{text}")), (value, text)];
        let powers = (-2..=2).map(power).flat_map(both_signs);
        let ticks =
            powers.filter(|(value, _)| (low..=high).contains(value)).chain([(0.0, "0".into())]);
        Self {
            domain: (warp(low), warp(high)),
            pixels,
            warp: Box::new(warp),
            ticks: ticks.collect(),
        }
    }

    /// The same axis, on which the values below zero get at most this `share` of the room of those above.
    pub fn with_negatives_within(mut self, share: f64) -> Self {
        let scale = (share * self.domain.1 / -self.domain.0).min(1.0);
        if scale < 1.0 {
            let lowest = self.ticks.iter().map(|tick| tick.0).fold(0.0, f64::min);
            self.ticks.retain(|tick| tick.0 >= 0.0 || tick.0 == lowest);
        }
        let warp = self.warp;
        let squeezed = move |value: f64| warp(value) * if value < 0.0 { scale } else { 1.0 };
        Self { domain: (scale * self.domain.0, self.domain.1), warp: Box::new(squeezed), ..self }
    }

    /// The whole numbers from 1 to `last`.
    pub fn from_one(last: usize, pixels: Point) -> Self {
        const MOST_TICKS: usize = 20;
        let ticks =
            (1..=last).step_by(last.div_ceil(MOST_TICKS)).map(|at| (at as f64, at.to_string()));
        Self {
            domain: (1.0, last as f64),
            pixels,
            warp: Box::new(|value| value),
            ticks: ticks.collect(),
        }
    }

    /// Values off the axis land on its ends.
    pub fn at(&self, value: f64) -> f64 {
        let share = ((self.warp)(value) - self.domain.0) / (self.domain.1 - self.domain.0);
        self.pixels.0 + share.clamp(0.0, 1.0) * (self.pixels.1 - self.pixels.0)
    }
}

/// The corners of a line that holds each level until the next point.
fn stairs(points: &[Point]) -> Vec<Point> {
    let corners = points.windows(2).flat_map(|pair| [(pair[1].0, pair[0].1), pair[1]]);
    let mut stairs: Vec<Point> = points.iter().take(1).copied().chain(corners).collect();
    stairs.dedup();
    stairs
}

#[derive(Default)]
pub struct Canvas(String);

impl Canvas {
    /// `y` is the middle of the line. `style` holds further attributes.
    pub fn styled(&mut self, (x, y): Point, anchor: Anchor, style: &str, text: &str) {
        let anchor = ["start", "middle", "end"][anchor as usize];
        self.0 += &format!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\"{style}>{}</text>\n",
            y + 4.0,
            escaped(text)
        );
    }

    pub fn text(&mut self, at: Point, anchor: Anchor, text: &str) {
        self.styled(at, anchor, "", text);
    }

    pub fn bold(&mut self, at: Point, anchor: Anchor, text: &str) {
        self.styled(at, anchor, " font-weight=\"bold\"", text);
    }

    /// Text of a smaller `size`, which reads upward if it is `turned`.
    pub fn small(&mut self, (x, y): Point, anchor: Anchor, size: f64, turned: bool, text: &str) {
        let turn = if turned {
            format!(" transform=\"rotate(-90 {x:.1} {y:.1})\"")
        } else {
            String::new()
        };
        self.styled((x, y), anchor, &format!(" font-size=\"{size}\"{turn}"), text);
    }

    /// Text that reads upward.
    pub fn upright(&mut self, (x, y): Point, anchor: Anchor, text: &str) {
        self.styled((x, y), anchor, &format!(" transform=\"rotate(-90 {x:.1} {y:.1})\""), text);
    }

    /// The chart's title, and a line that says how to read it.
    pub fn title(&mut self, title: &str, help: &str) {
        self.styled((16.0, 22.0), Anchor::Start, " font-weight=\"bold\" font-size=\"15\"", title);
        self.text((16.0, 42.0), Anchor::Start, help);
    }

    pub fn rectangle(&mut self, (x, y): Point, (width, height): Point, fill: &str) {
        self.0 += &format!(
            "<rect x=\"{x:.2}\" y=\"{y:.2}\" width=\"{width:.2}\" height=\"{height:.2}\" fill=\"{fill}\" shape-rendering=\"crispEdges\"/>\n"
        );
    }

    /// Squares of this `side`, by their columns and rows from `(x, y)`.
    pub fn squares(&mut self, (x, y): Point, side: f64, fill: &str, cells: &[[usize; 2]]) {
        let path =
            String::from_iter(cells.iter().map(|[column, row]| format!("M{column} {row}h1v1h-1z")));
        self.0 += &format!(
            "<path transform=\"translate({x:.2} {y:.2}) scale({side:.4})\" fill=\"{fill}\" shape-rendering=\"crispEdges\" d=\"{path}\"/>\n"
        );
    }

    fn path(&mut self, points: &[Point], style: &str) {
        let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        self.0 += &format!("<polyline points=\"{}\" fill=\"none\" {style}/>\n", points.join(" "));
    }

    pub fn rule(&mut self, points: &[Point], stroke: &str) {
        self.path(points, &format!("stroke=\"{stroke}\""));
    }

    pub fn curve(&mut self, points: &[Point], series: usize, dashed: bool) {
        self.path(
            points,
            &format!(
                "stroke=\"{}\" stroke-width=\"2\"{}",
                colour(series),
                if dashed { " stroke-dasharray=\"5 3\"" } else { "" }
            ),
        );
    }

    /// A curve that holds each level until the next point, and ends in the series' marker.
    pub fn staircase(&mut self, points: &[Point], series: usize, dashed: bool) {
        self.curve(&stairs(points), series, dashed);
        points.last().into_iter().for_each(|&end| self.marker(end, series));
    }

    /// A pale area in the series' colour between two staircases.
    pub fn band(&mut self, upper: &[Point], lower: &[Point], series: usize) {
        let outline = stairs(upper).into_iter().chain(stairs(lower).into_iter().rev());
        let points: Vec<String> = outline.map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        self.0 += &format!(
            "<polygon points=\"{}\" fill=\"{}\" fill-opacity=\"0.16\"/>\n",
            points.join(" "),
            colour(series)
        );
    }

    pub fn marker(&mut self, (x, y): Point, series: usize) {
        // Once the shapes have run out, they come again hollow.
        let is_hollow = series / SHAPES.len() % 2 == 1;
        let (fill, stroke, width) = if is_hollow {
            ("#ffffff", colour(series), 1.5)
        } else {
            (colour(series), "#ffffff", 0.7)
        };
        self.0 += &format!(
            "<path d=\"M{x:.1} {y:.1}{}\" fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"{width}\"/>\n",
            SHAPES[series % SHAPES.len()]
        );
    }

    /// Grid lines and tick labels. `y.pixels` runs from the bottom to the top.
    pub fn frame(&mut self, x: &Axis, y: &Axis) {
        let (left, right) = x.pixels;
        let (bottom, top) = y.pixels;
        for (value, label) in &x.ticks {
            self.rule(&[(x.at(*value), top), (x.at(*value), bottom)], GRID);
            self.text((x.at(*value), bottom + 12.0), Anchor::Middle, label);
        }
        for (value, label) in &y.ticks {
            self.rule(&[(left, y.at(*value)), (right, y.at(*value))], GRID);
            self.text((left - 6.0, y.at(*value)), Anchor::End, label);
        }
        self.rule(&[(left, top), (left, bottom), (right, bottom)], INK);
    }

    /// Keys in rows from height `y`, within `width`. Returns the height below them.
    pub fn legend<'a>(
        &mut self,
        keys: impl IntoIterator<Item = (usize, &'a str)>,
        mut y: f64,
        width: f64,
    ) -> f64 {
        let mut x = 16.0;
        for (series, label) in keys {
            let label = shortened(label, 60);
            let length = 46.0 + LETTER * label.chars().count() as f64;
            if x + length > width && x > 16.0 {
                (x, y) = (16.0, y + 18.0);
            }
            self.curve(&[(x, y), (x + 24.0, y)], series, false);
            self.marker((x + 12.0, y), series);
            self.text((x + 30.0, y), Anchor::Start, &label);
            x += length;
        }
        y + 18.0
    }

    pub fn finish(self, file: &str, caption: &str, (width, height): Point) -> Chart {
        let width = width.ceil();
        let height = height.ceil();
        let svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" \
             font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" fill=\"{INK}\">\n<title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{}</svg>\n",
            escaped(caption),
            self.0
        );
        Chart { file: file.into(), caption: caption.into(), svg }
    }
}
