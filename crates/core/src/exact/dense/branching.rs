//! The choice of the pair to branch on.

use super::model::{Model, Pair};
use super::precedence::Side;
use super::relaxation::Relaxation;

/// The free pair whose fixing disturbs most of the dual solution: it is fractional, heavy
/// multipliers tie it to other fractional pairs, and both its items are in many such pairs.
pub fn choose(model: &Model, relaxation: &Relaxation) -> Pair {
    let point = &relaxation.point;
    let fractionality = |pair: usize| point[pair].min(1.0 - point[pair]);
    // The small constants keep the choice sensible where nothing is fractional.
    let mut mass = vec![1e-6; point.len()];
    for row in &relaxation.rows.triangles {
        let pairs = row.pairs.map(|pair| pair as usize);
        let spread = 0.5 + pairs.map(fractionality).iter().sum::<f64>();
        pairs.iter().for_each(|&pair| {
            mass[pair] += { row.multiplier }.abs() * (spread - fractionality(pair))
        });
    }
    for row in &relaxation.rows.cuts {
        row.cut.terms.iter().for_each(|term| mass[term.pair as usize] += row.multiplier);
    }
    let mut unrest = vec![1e-9; model.n];
    for (pair, ends) in model.ends.iter().enumerate() {
        ends.iter().for_each(|&item| unrest[usize::from(item)] += fractionality(pair) * mass[pair]);
    }
    unrest.iter_mut().for_each(|sum| *sum = f64::sqrt(*sum));
    let score = |pair: usize| {
        let [i, j] = model.ends[pair].map(usize::from);
        (point[pair] * (1.0 - point[pair]) + 1e-3).powi(2) * mass[pair] * unrest[i] * unrest[j]
    };
    let free = (0..point.len()).filter(|&pair| relaxation.sides[pair] == Side::Free);
    free.map(|pair| (score(pair), pair as Pair))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(0, |best| best.1)
}
