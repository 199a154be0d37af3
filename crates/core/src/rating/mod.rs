//! Bradley-Terry ratings (Bradley and Terry 1952), and a prior made of them.
//!
//! Item i beats j with the chance σ(rᵢ − rⱼ), where σ(x) = 1/(1 + e⁻ˣ). The ratings maximise
//!
//! ```text
//! Σ wᵢⱼ log σ(rᵢ − rⱼ) + Σ ½ (log σ(rᵢ) + log σ(−rᵢ)).
//! ```
//!
//! The second sum is one drawn game of each item against a reference with the rating 0. It makes the
//! function strictly concave, so unbeaten items and separate groups get finite ratings.
//!
//! `newton` fits them to the games of a `table` or a `list`. Only `libm` is used, and every sum has a fixed order, so the
//! digits are the same on any machine.

mod list;
mod newton;
mod prior;
mod table;

use crate::problem::{Budget, Instance, Weights};
use list::List;
use newton::Steps;
use table::Table;

/// The ratings by item. `None` if a weight is negative, or the budget ends first.
pub fn bradley_terry(instance: &Instance, budget: &Budget) -> Option<Vec<f64>> {
    let quick = match instance.weights() {
        Weights::Matrix(matrix) if !instance.has_negative_weight() => {
            let unit = instance.in_user_units(1).to_f64();
            let start = table::log_odds(matrix, unit);
            newton::fit(&mut Table::new(matrix, unit, budget.simd), start, Steps::Whole, budget)
        }
        _ => None,
    };
    quick.or_else(|| cautious(instance, budget))
}

/// The same by steps that always gain.
fn cautious(instance: &Instance, budget: &Budget) -> Option<Vec<f64>> {
    if instance.has_negative_weight() {
        return None;
    }
    newton::fit(&mut List::new(instance), vec![0.0; instance.n()], Steps::Shortened, budget)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Matrix, Random};
    use crate::system::simd::Simd;

    #[test]
    fn whole_steps_on_a_table_find_the_ratings_of_short_ones_on_a_list() {
        let mut fitted = 0;
        for seed in 0..60 {
            let mut random = Random::new(seed, 0);
            let (n, games) = (2 + random.below(40), 1 << random.below(30));
            let upsets = random.unit().powi(3);
            let weight = |at: usize| {
                if at / n < at % n || random.chance(upsets) { random.below(games + 1) } else { 0 }
            };
            let matrix = Matrix::new(n, (0..n * n).map(weight).map(|won| won as i64).collect());
            let (matrix, budget) = (matrix.unwrap(), Budget::new(None, None));
            let quick = |simd| {
                let start = table::log_odds(&matrix, 1.0);
                newton::fit(&mut Table::new(&matrix, 1.0, simd), start, Steps::Whole, &budget)
            };
            Simd::available()
                .into_iter()
                .for_each(|simd| assert_eq!(quick(simd), quick(Simd::widest())));
            fitted += usize::from(quick(Simd::widest()).is_some());
            let instance = Instance::from(matrix);
            let expected = cautious(&instance, &budget).unwrap();
            for (found, expected) in bradley_terry(&instance, &budget).unwrap().iter().zip(expected)
            {
                assert!((found - expected).abs() < 1e-5, "seed {seed}: {found} and {expected}");
            }
        }
        assert!(fitted > 40, "whole steps settled only {fitted} times");
    }
}
