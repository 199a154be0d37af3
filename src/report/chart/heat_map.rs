//! The matrix before and after ordering.

use super::canvas::{Anchor, Canvas, INK, LETTER, Point};
use super::names;
use lop_core::Instance;
use lop_core::internal::{Vertex, places};
use std::collections::BTreeMap;

/// Larger matrices are drawn in blocks, and without names.
const MOST_CELLS: usize = 130;
/// The items that stand for a block of a large drawing.
const SAMPLED_PER_BLOCK: usize = 6;
const LONGEST_NAME: usize = 36;
/// The size of the names, the height of a row that has one, and the least side of a matrix.
const NAME_SIZE: f64 = 10.0;
const ROW_HEIGHT: f64 = 11.0;
const LEAST_SIDE: f64 = 300.0;
const BLOCKED_SIDE: f64 = 520.0;
/// Weights have a heavy tail if the largest is so many times the median.
const HEAVY_TAIL: f64 = 10.0;

const STEPS: usize = 7;
/// Each kind of cell has its colours, from light to dark.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Forward,
    Backward,
    Negative,
}

impl Kind {
    fn name(self) -> &'static str {
        ["forward", "backward", "negative"][self as usize]
    }

    fn shades(self) -> [&'static str; STEPS] {
        match self {
            Self::Forward => {
                ["#edf3f9", "#d3e3f2", "#abcbe6", "#7aadd6", "#4889c0", "#2261a3", "#0a3570"]
            }
            Self::Backward => {
                ["#feeadb", "#fdcba3", "#fca263", "#f4742f", "#dc4410", "#ae1d08", "#6e0505"]
            }
            Self::Negative => {
                ["#cdebc5", "#a9dba2", "#7cc47f", "#4faa60", "#2b8c47", "#0e6c30", "#00441b"]
            }
        }
    }
}

/// The largest size of each shade. Under a heavy tail they grow by one factor from the median on,
/// so that a few large flows neither share a shade with middling ones nor leave all else white.
fn limits(mut sizes: Vec<f64>) -> Vec<f64> {
    sizes.sort_by(f64::total_cmp);
    let Some(&largest) = sizes.last() else { return Vec::new() };
    let median = sizes[sizes.len() / 2];
    let limit = |step: usize| match largest > HEAVY_TAIL * median {
        true => median * (largest / median).powf(step as f64 / (STEPS - 1) as f64),
        false => largest * (step + 1) as f64 / STEPS as f64,
    };
    (0..STEPS - 1).map(limit).chain([largest]).collect()
}

/// The mean weight of each of `cells`×`cells` blocks under `order`.
fn blocks(instance: &Instance, order: &[Vertex], cells: usize) -> Vec<f64> {
    if instance.is_drawing() && order.len() > cells * SAMPLED_PER_BLOCK {
        return sampled_blocks(instance, order, cells);
    }
    let block_of: Vec<usize> =
        places(order).iter().map(|&place| place as usize * cells / order.len()).collect();
    let mut sums = vec![0.0; cells * cells];
    let mut sizes = vec![0.0; cells];
    block_of.iter().for_each(|&block| sizes[block] += 1.0);
    instance.arcs().for_each(|arc| {
        sums[block_of[arc.from as usize] * cells + block_of[arc.to as usize]] += arc.weight as f64
    });
    let unit = instance.in_user_units(1).to_f64();
    let pairs = |row: usize, column: usize| {
        sizes[row] * (sizes[column] - f64::from(u8::from(row == column)))
    };
    sums.iter()
        .enumerate()
        .map(|(at, sum)| unit * sum / pairs(at / cells, at % cells).max(1.0))
        .collect()
}

fn three_digits(number: f64) -> String {
    let rounded: f64 = format!("{number:.2e}").parse().unwrap_or(number);
    if (1e-4..1e7).contains(&rounded) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// The cells of each kind and shade, by their columns and rows.
type Shaded = BTreeMap<(Kind, usize), Vec<[usize; 2]>>;

fn shaded(weights: &[f64], cells: usize, limits: &[f64]) -> Shaded {
    let mut shaded = Shaded::new();
    for (at, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
        let [column, row] = [at % cells, at / cells];
        let way = if row > column { Kind::Backward } else { Kind::Forward };
        let kind = if weight < 0.0 { Kind::Negative } else { way };
        let step = limits.partition_point(|&limit| limit < weight.abs()).min(STEPS - 1);
        shaded.entry((kind, step)).or_default().push([column, row]);
    }
    shaded
}

/// A row of shades for each of the `kinds`, under their limits. Returns its far corner.
fn legend(canvas: &mut Canvas, kinds: &[Kind], limits: &[f64], mut y: f64) -> Point {
    const WIDTH: f64 = 72.0;
    let x = |step: usize| 16.0 + WIDTH * (step + 1) as f64;
    canvas.text((16.0, y), Anchor::Start, "up to");
    for (step, &limit) in limits.iter().enumerate() {
        canvas.text((x(step) + WIDTH / 2.0, y), Anchor::Middle, &three_digits(limit));
    }
    for kind in kinds {
        y += 18.0;
        canvas.text((16.0, y), Anchor::Start, kind.name());
        for (step, shade) in kind.shades().into_iter().enumerate() {
            canvas.rectangle((x(step), y - 7.0), (WIDTH, 14.0), shade);
        }
    }
    (x(STEPS) + 16.0, y + 20.0)
}

pub fn heat_map(instance: &Instance, order: &[Vertex]) -> String {
    const TITLE: &str = "The matrix before and after ordering";
    let n = instance.n();
    let cells = n.min(MOST_CELLS);
    let given = Vec::from_iter(0..n as Vertex);
    let orders = [&given[..], order];
    let weights = orders.map(|order| blocks(instance, order, cells));
    let limits = limits(
        weights.iter().flatten().map(|weight| weight.abs()).filter(|&size| size > 0.0).collect(),
    );
    let panels = weights.map(|weights| shaded(&weights, cells, &limits));

    let names = Vec::from_iter((0..n).filter(|_| n == cells).map(|item| instance.item_name(item)));
    let names = names::distinct(&names, LONGEST_NAME);
    let longest = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let margin = 12.0 + LETTER * NAME_SIZE / 12.0 * longest as f64;
    let side = if n == cells { (ROW_HEIGHT * n as f64).max(LEAST_SIDE) } else { BLOCKED_SIDE };
    let cell = side / cells as f64;
    let top = 84.0 + margin;

    let mut canvas = Canvas::default();
    let mut help = "Rows point to columns, so weight above the diagonal points forward.".to_owned();
    if cells < n {
        help +=
            &format!(" A cell is the mean of a block of about {} items.", (n + cells / 2) / cells);
    }
    canvas.title(TITLE, &help);
    for (at, title) in ["As given", "Reordered"].into_iter().enumerate() {
        let left = 16.0 + margin + at as f64 * (side + margin + 24.0);
        let value = instance.in_user_units(instance.evaluate(orders[at]));
        canvas.bold((left, 70.0), Anchor::Start, &format!("{title}: {value} forward"));
        for (&(kind, step), squares) in &panels[at] {
            canvas.squares((left, top), cell, kind.shades()[step], squares);
        }
        for (place, name) in
            orders[at].iter().filter_map(|&item| names.get(item as usize)).enumerate()
        {
            let offset = cell * (place as f64 + 0.5);
            canvas.small((left - 5.0, top + offset), Anchor::End, NAME_SIZE, false, name);
            canvas.small((left + offset, top - 5.0), Anchor::Start, NAME_SIZE, true, name);
        }
        let (right, bottom) = (left + side, top + side);
        canvas.rule(
            &[
                (left, top),
                (right, top),
                (right, bottom),
                (left, bottom),
                (left, top),
                (right, bottom),
            ],
            INK,
        );
    }
    let mut kinds = vec![Kind::Forward, Kind::Backward, Kind::Negative];
    kinds.retain(|kind| panels.iter().flat_map(Shaded::keys).any(|(own, _)| own == kind));
    let (width, height) = legend(&mut canvas, &kinds, &limits, top + side + 22.0);
    canvas.finish("", TITLE, (width.max(2.0 * (margin + side) + 60.0), height)).svg
}

/// The same from evenly spread items, for a drawing, which has a weight for each of its n² pairs.
fn sampled_blocks(instance: &Instance, order: &[Vertex], cells: usize) -> Vec<f64> {
    let count = cells * SAMPLED_PER_BLOCK;
    let sample: Vec<usize> =
        (0..count).map(|at| order[at * order.len() / count] as usize).collect();
    let unit = instance.in_user_units(1).to_f64();
    let mean = |rows: &[usize], columns: &[usize]| {
        let pairs = rows.iter().flat_map(|&from| {
            columns.iter().filter(move |&&to| to != from).map(move |&to| (from, to))
        });
        unit * pairs.clone().map(|(from, to)| instance.weight(from, to) as f64).sum::<f64>()
            / pairs.count() as f64
    };
    let blocks = sample.chunks(SAMPLED_PER_BLOCK);
    blocks.clone().flat_map(|rows| blocks.clone().map(|columns| mean(rows, columns))).collect()
}

#[test]
fn under_a_heavy_tail_no_shade_above_the_first_spans_more_than_the_others() {
    let limits = limits((0..=12).map(|power| 2_f64.powi(power)).collect());
    let expected = [64.0, 128.0, 256.0, 512.0, 1024.0, 2048.0, 4096.0];
    assert!(
        limits.iter().zip(expected).all(|(limit, own)| (limit - own).abs() < 1e-9),
        "{limits:?}"
    );
}
