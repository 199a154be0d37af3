//! Mod-2 cuts: half a sum of 3-cycle rows and bounds, with its odd limit rounded down. Möbius
//! ladders are among them.

use crate::exact::dense::model::{Model, Pair};
use crate::exact::dense::precedence::Precedes;
use crate::problem::Item;

/// The row `x_ab + x_bc + x_ca ≤ 2`.
pub type Cycle = [Item; 3];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term {
    pub pair: Pair,
    pub factor: i32,
}

/// `Σ factor · x[pair] ≤ limit`, which holds for every ordering.
pub struct Cut {
    pub terms: Vec<Term>,
    pub limit: i32,
    /// The share of its violation that a sweep adds to its multiplier.
    pub step: f64,
    /// The rows that were summed, for a certificate.
    pub cycles: Vec<Cycle>,
    /// The bounds `x_ab ≤ 1` that were added to make every factor even.
    pub arcs: Vec<Precedes>,
}

impl Cut {
    /// Sums `cycles`, evens each odd factor with the bound that `point` is nearer to, and halves.
    pub fn derive(model: &Model, cycles: Vec<Cycle>, point: &[f64]) -> Self {
        let mut terms = Vec::with_capacity(3 * cycles.len());
        let mut limit = 0;
        for &[a, b, c] in &cycles {
            limit += 2;
            for (from, to) in [(a, b), (b, c), (c, a)] {
                // Against the pair's direction the variable is 1 − x.
                limit -= i32::from(from > to);
                let pair = model.pair(from.into(), to.into());
                terms.push(Term { pair, factor: if from < to { 1 } else { -1 } });
            }
        }
        terms.sort_unstable_by_key(|term| term.pair);
        terms.dedup_by(|next, kept| {
            kept.factor += if next.pair == kept.pair { next.factor } else { 0 };
            next.pair == kept.pair
        });
        let mut arcs = Vec::with_capacity(cycles.len());
        for term in &mut terms {
            if term.factor % 2 != 0 {
                let [i, j] = model.ends[term.pair as usize];
                let upper = point[term.pair as usize] > 0.5;
                arcs.push(if upper { [i, j] } else { [j, i] });
                term.factor += if upper { 1 } else { -1 };
                limit += i32::from(upper);
            }
            debug_assert_eq!(term.factor % 2, 0, "only an even row may be halved");
            term.factor /= 2;
        }
        terms.retain(|term| term.factor != 0);
        terms.shrink_to_fit();
        let norm: i32 = terms.iter().map(|term| term.factor * term.factor).sum();
        // Many of its pairs sit at a bound and do not respond, so twice the projection is stable.
        let step = 2.0 / f64::from(norm.max(1));
        Self { terms, limit: limit.div_euclid(2), step, cycles, arcs }
    }

    pub fn violation(&self, point: &[f64]) -> f64 {
        let activity =
            self.terms.iter().map(|term| f64::from(term.factor) * point[term.pair as usize]);
        activity.sum::<f64>() - f64::from(self.limit)
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&*self.terms)
            + size_of_val(&*self.cycles)
            + size_of_val(&*self.arcs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Random, oracle};

    #[test]
    fn cuts_hold_for_every_ordering() {
        let model = Model::new(&oracle::awkward(7, 0));
        let mut random = Random::new(1, 0);
        for _ in 0..300 {
            let cycles = (0..random.between(1, 9))
                .map(|_| random.permutation(7)[..3].try_into().unwrap())
                .collect();
            let point: Vec<f64> = model.ends.iter().map(|_| random.unit()).collect();
            let cut = Cut::derive(&model, cycles, &point);
            for places in (0..100).map(|_| random.permutation(7)) {
                let keeps = |&[i, j]: &[Item; 2]| {
                    f64::from(u8::from(places[usize::from(i)] < places[usize::from(j)]))
                };
                assert!(cut.violation(&model.ends.iter().map(keeps).collect::<Vec<_>>()) <= 0.0);
            }
        }
    }
}
