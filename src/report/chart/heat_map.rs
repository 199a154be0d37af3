//! The matrix before and after ordering.

use super::canvas::{Anchor, Canvas, INK, LETTER, shortened};
use lop_core::Instance;
use lop_core::internal::{InstanceInternals, Vertex, places};

/// Larger matrices are drawn in blocks, which keeps the file under two megabytes.
const MOST_CELLS: usize = 90;
/// The items that stand for a block of a large drawing.
const SAMPLED_PER_BLOCK: usize = 8;
/// The most items whose names fit along a side.
const MOST_NAMES: usize = 60;
/// Light to dark: blues for positive weights and oranges for negative ones.
const SHADES: [[&str; 5]; 2] = [
    ["#dbe9f6", "#a6cbe6", "#5ea3d0", "#2570b0", "#0a3570"],
    ["#fde4c8", "#fbbd80", "#f08a3c", "#c9530e", "#7c2c05"],
];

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

pub fn heat_map(instance: &Instance, order: &[Vertex]) -> String {
    let n = instance.n();
    let cells = n.min(MOST_CELLS);
    let given = Vec::from_iter(0..n as Vertex);
    let panels = [("As given", &given[..]), ("Reordered", order)]
        .map(|(title, order)| (title, order, blocks(instance, order, cells)));
    // Shades go by quintile, since an economy's few large flows would leave all else white.
    let mut sizes: Vec<f64> = panels
        .iter()
        .flat_map(|panel| &panel.2)
        .map(|weight| weight.abs())
        .filter(|&size| size > 0.0)
        .collect();
    sizes.sort_by(f64::total_cmp);
    let mut limits: Vec<f64> = (1..=5)
        .filter_map(|fifth| sizes.get((sizes.len() * fifth).div_ceil(5).checked_sub(1)?))
        .copied()
        .collect();
    limits.dedup();
    let shade = |weight: f64| {
        SHADES[usize::from(weight < 0.0)]
            [(limits.partition_point(|&limit| limit < weight.abs()) + 1) * 5 / limits.len() - 1]
    };

    let name = |item: Vertex| shortened(&instance.item_name(item as usize), 22);
    let longest =
        given.iter().filter(|_| n <= MOST_NAMES).map(|&item| name(item).chars().count()).max();
    let margin = 12.0 + LETTER * longest.unwrap_or(0) as f64;
    let side = if n <= MOST_NAMES { (13.0 * n as f64).max(300.0) } else { 450.0 };
    let cell = side / cells as f64;
    let top = 84.0 + margin;
    let width = 2.0 * (margin + side) + 60.0;
    let blocked = if cells < n {
        format!(" A cell is the mean of a block of about {} items.", (n + cells / 2) / cells)
    } else {
        String::new()
    };
    let mut canvas = Canvas::default();
    canvas.title(
        "The matrix before and after ordering",
        &format!("Rows point to columns, so weight above the diagonal points forward.{blocked}"),
    );
    for (at, (title, order, weights)) in panels.iter().enumerate() {
        let left = 16.0 + margin + at as f64 * (side + margin + 24.0);
        canvas.bold(
            (left, 70.0),
            Anchor::Start,
            &format!("{title}: value {}", instance.in_user_units(instance.evaluate(order))),
        );
        for (index, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
            canvas.rectangle(
                (left + cell * (index % cells) as f64, top + cell * (index / cells) as f64),
                (cell, cell),
                shade(weight),
            );
        }
        for (place, &item) in order.iter().enumerate().filter(|_| n <= MOST_NAMES) {
            let offset = cell * (place as f64 + 0.5);
            canvas.text((left - 5.0, top + offset), Anchor::End, &name(item));
            canvas.upright((left + offset, top - 5.0), Anchor::Start, &name(item));
        }
        let right = left + side;
        let bottom = top + side;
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
    let negative = panels.iter().flat_map(|panel| &panel.2).any(|&weight| weight < 0.0);
    let mut y = top + side + 22.0;
    for sign in [1.0, -1.0].into_iter().take(1 + usize::from(negative)) {
        for (at, &limit) in limits.iter().enumerate() {
            let x = 16.0 + 128.0 * at as f64;
            canvas.rectangle((x, y - 7.0), (14.0, 14.0), shade(sign * limit));
            canvas.text(
                (x + 19.0, y),
                Anchor::Start,
                &format!(
                    "{}{}",
                    if sign > 0.0 { "up to " } else { "down to −" },
                    three_digits(limit)
                ),
            );
        }
        y += 20.0;
    }
    canvas.finish("", "The matrix before and after ordering", (width, y)).svg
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
