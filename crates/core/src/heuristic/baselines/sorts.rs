//! Orderings that come of one sort.

use crate::problem::{Budget, Instance, Layers, Random, Vertex};
use std::cmp::{Ordering, Reverse};

/// The clock is read after so many weights.
const WEIGHTS_PER_LOOK: usize = 1 << 16;

/// By outgoing less incoming weight: Borda's count where the weights are votes.
pub fn borda(instance: &Instance, budget: &Budget) -> Vec<Vertex> {
    let mut scores = vec![0; instance.n()];
    for (_, arc) in (1..)
        .zip(instance.arcs())
        .take_while(|(count, _)| count % WEIGHTS_PER_LOOK != 0 || !budget.spent())
    {
        scores[arc.from as usize] += arc.weight;
        scores[arc.to as usize] -= arc.weight;
    }
    let mut order = Vec::from_iter(0..instance.n() as Vertex);
    order.sort_by_key(|&item| Reverse(scores[item as usize]));
    order
}

/// By the mean place of an item's neighbours in the fixed layer (Sugiyama, Tagawa and Toda 1981).
pub fn barycentre(layers: &Layers) -> Vec<Vertex> {
    let mean = |places: &[u32]| {
        places.iter().map(|&place| f64::from(place)).sum::<f64>() / places.len().max(1) as f64
    };
    let means: Vec<f64> = (0..layers.n()).map(|item| mean(layers.neighbours(item))).collect();
    let mut order = Vec::from_iter(0..layers.n() as Vertex);
    order.sort_by(|&first, &second| means[first as usize].total_cmp(&means[second as usize]));
    order
}

/// Quicksort on the majorities, with random pivots (Ailon, Charikar and Newman 2008). A coin
/// settles a tie, as if the weights had been made a tournament first.
pub fn kwiksort(instance: &Instance, random: &mut Random, budget: &Budget) -> Vec<Vertex> {
    let mut order = Vec::from_iter(0..instance.n() as Vertex);
    let mut unsorted = vec![&mut order[..]];
    while let Some(items) = unsorted.pop().filter(|_| !budget.spent()) {
        let Some(last) = items.len().checked_sub(1).filter(|&last| last > 0) else { continue };
        items.swap(random.below(items.len()), last);
        let pivot = items[last] as usize;
        let mut ahead = 0;
        for at in 0..last {
            let item = items[at] as usize;
            let precedes = match instance.weight(item, pivot).cmp(&instance.weight(pivot, item)) {
                Ordering::Equal => random.chance(0.5),
                majority => majority.is_gt(),
            };
            if precedes {
                items.swap(ahead, at);
                ahead += 1;
            }
        }
        items.swap(ahead, last);
        let (before, rest) = items.split_at_mut(ahead);
        unsorted.extend([before, &mut rest[1..]]);
    }
    order
}
