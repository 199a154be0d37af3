//! Splits a drawing without building its matrix. Of two items whose neighbours' intervals do not
//! overlap, the left one goes first at no cost; so only overlapping ones are compared.

use super::components::Components;
use crate::problem::{Arc, Budget, Groups, Layers, MAX_ITEMS, Matrix, Vertex};
use std::ops::Range;

/// The most pairs that are kept while the components are found.
const MOST_OVERLAPS: usize = 100_000_000;

pub struct Split {
    /// Each item with its twins, or nothing if it is another's twin.
    pub twins: Groups<Vertex>,
    /// The items that stand for their twins, by component.
    pub items: Vec<Vertex>,
    /// Each component's places among those, and its weights.
    pub matrices: Vec<(Range<usize>, Matrix)>,
    /// The crossings in components that are too large for a matrix.
    pub neglected: i64,
}

/// Some optimum has the items with the same neighbours side by side.
fn twins(layers: &Layers) -> Groups<Vertex> {
    let mut sorted: Vec<Vertex> = (0..layers.n() as Vertex).collect();
    sorted.sort_by_key(|&item| layers.neighbours(item as usize));
    let alike =
        sorted.chunk_by(|&a, &b| layers.neighbours(a as usize) == layers.neighbours(b as usize));
    let keyed: Vec<(Vertex, Vertex)> =
        alike.flat_map(|group| group.iter().map(|&item| (group[0], item))).collect();
    Groups::new(layers.n(), keyed.iter().copied())
}

/// The components of the better directions among `items`, which are sorted by their first neighbour.
/// Vertex `n + i` leads to the items from `i` on, and so stands in for all arcs between disjoint
/// intervals. `None` if the budget or the room runs out.
fn components(layers: &Layers, items: &[Vertex], budget: &Budget) -> Option<Components> {
    let n = items.len();
    let mut arcs = Vec::<[Vertex; 2]>::new();
    let neighbours = |at: usize| layers.neighbours(items[at] as usize);
    let firsts: Vec<u32> = (0..n).map(|at| neighbours(at)[0]).collect();
    for at in 0..n {
        let last = neighbours(at)[neighbours(at).len() - 1];
        let clear = at + 1 + firsts[at + 1..].partition_point(|&first| first < last);
        for other in at + 1..clear {
            let crossings = layers.between(items[at] as usize, items[other] as usize);
            let ends = if crossings.kept < crossings.swapped { [at, other] } else { [other, at] };
            arcs.extend(
                (crossings.kept != crossings.swapped).then_some(ends.map(|end| end as Vertex)),
            );
        }
        let onward = [[n + at, at], [n + at, n + at + 1], [at, n + clear]];
        arcs.extend(onward.map(|ends| ends.map(|end| end as Vertex)));
        if arcs.len() > MOST_OVERLAPS || (at % 64 == 63 && budget.spent()) {
            return None;
        }
    }
    let successors = Groups::new(2 * n + 1, arcs.iter().map(|&[from, to]| (from, to)));
    Some(Components::by(2 * n + 1, |vertex| successors.of(vertex).iter().copied()))
}

fn matrix(
    layers: &Layers,
    items: &[Vertex],
    twins: &Groups<Vertex>,
    budget: &Budget,
) -> Option<Matrix> {
    let count = |at: usize| twins.of(items[at] as usize).len() as i64;
    let pair = |from: usize, to: usize| {
        let crossings = layers.between(items[from] as usize, items[to] as usize);
        let times = count(from) * count(to);
        let from = from as Vertex;
        let to = to as Vertex;
        [
            Arc { from, to, weight: crossings.swapped * times },
            Arc { from: to, to: from, weight: crossings.kept * times },
        ]
    };
    let n = items.len();
    let mut whole = true;
    let rows = (0..n).take_while(|from| {
        whole = from % 64 < 63 || !budget.spent();
        whole
    });
    let matrix =
        Matrix::of_arcs(n, rows.flat_map(|from| (0..from).flat_map(move |to| pair(from, to))));
    whole.then_some(matrix)
}

pub fn split(layers: &Layers, budget: &Budget) -> Split {
    let twins = twins(layers);
    let neighbours = |item: Vertex| layers.neighbours(item as usize);
    let standing = (0..layers.n() as Vertex).filter(|&item| !twins.of(item as usize).is_empty());
    let (mut items, mut joined): (Vec<Vertex>, Vec<Vertex>) =
        standing.partition(|&item| neighbours(item).is_empty());
    joined.sort_by_key(|&item| (neighbours(item).first(), neighbours(item).last()));
    let components = components(layers, &joined, budget)
        .unwrap_or(Components { of: vec![0; joined.len()], count: 1 });
    let members =
        Groups::new(components.count, components.of.iter().copied().zip(joined.iter().copied()));
    let mut matrices = Vec::new();
    let mut neglected = 0;
    for number in 0..members.count() {
        let start = items.len();
        items.extend(members.of(number));
        let stretch = &mut items[start..];
        // The order of the neighbours' means is good already, which counts where no solver follows.
        let mean = |item: Vertex| {
            neighbours(item).iter().map(|&place| f64::from(place)).sum::<f64>()
                / neighbours(item).len() as f64
        };
        stretch.sort_by_cached_key(|&item| mean(item).to_bits());
        if stretch.len() < 2 {
            continue;
        }
        match (stretch.len() <= MAX_ITEMS)
            .then(|| matrix(layers, stretch, &twins, budget))
            .flatten()
        {
            Some(matrix) => matrices.push((start..start + stretch.len(), matrix)),
            None => {
                neglected += layers
                    .crossings(stretch.iter().flat_map(|&item| twins.of(item as usize)).copied())
            }
        }
    }
    Split { twins, items, matrices, neglected }
}
