//! A prior: more games for each pair, shared as the ratings predict.

use super::cautious;
use super::newton::chances;
use crate::problem::{Budget, Decimal, Instance, InstanceError, MAX_ITEMS, Prior};

const PRIOR_DECIMALS: u32 = 3;

/// Each item's share of so many `games` against each other one, by rows. The weaker side's share
/// is rounded, so the two add up, and equals get the same.
fn prior_shares(ratings: &[f64], games: f64) -> Vec<i64> {
    /// The quotient of two strengths is this near the chance that the logistic function gives.
    const ERROR: f64 = 1e-12;
    let half = (games / 2.0).floor() as i64;
    let strengths = Vec::from_iter(ratings.iter().map(|&rating| libm::exp(rating)));
    let mut shares = Vec::with_capacity(ratings.len().pow(2));
    for (&rating, &strength) in ratings.iter().zip(&strengths) {
        shares.extend(ratings.iter().zip(&strengths).map(|(&rival, &rival_strength)| {
            let quick = games * strength.min(rival_strength) / (strength + rival_strength);
            let rounded = |share: f64| (share + 0.5) as i64;
            // Certificates hold a digest of these weights, so a close call is made as it always was.
            let lesser = match [quick - games * ERROR, quick + games * ERROR].map(rounded) {
                [low, high] if low == high && quick.is_normal() => low,
                _ => (games * chances((rating - rival).abs())[1]).round() as i64,
            };
            let lesser = lesser.min(half);
            std::hint::select_unpredictable(rating > rival, games as i64 - lesser, lesser)
        }));
    }
    shares
}

impl Instance {
    /// The same data with so many more `games` for each pair, shared as the Bradley-Terry ratings
    /// predict, to three decimals. It takes the place of an earlier prior, and 0 removes that.
    pub fn with_prior(&self, games: Decimal) -> Result<Self, InstanceError> {
        let plain = self.plain();
        let n = plain.n();
        if games == Decimal::ZERO {
            return Ok(plain.clone());
        }
        let thousandths = games.to_f64() * 10_f64.powi(PRIOR_DECIMALS as i32);
        if thousandths < 1.0 {
            return Err(InstanceError::Prior("it is 0, or at least 0.001 games"));
        }
        if n > MAX_ITEMS {
            return Err(InstanceError::Prior(
                "it gives every pair a weight, which is too much for more than 10000 items",
            ));
        }
        let ratings = cautious(plain, &Budget::new(None, None))
            .ok_or(InstanceError::Prior("a negative weight is no count of games"))?;
        let decimals = plain.decimals().max(PRIOR_DECIMALS);
        let scaled =
            |units: i64, from: u32| 10_i64.checked_pow(decimals - from)?.checked_mul(units);
        let mut weights = prior_shares(&ratings, thousandths.round());
        let unit = scaled(1, PRIOR_DECIMALS).ok_or(InstanceError::Overflow)?;
        if unit > 1 {
            weights.iter_mut().for_each(|weight| *weight = weight.saturating_mul(unit));
        }
        for arc in plain.arcs() {
            let weight = &mut weights[arc.from as usize * n + arc.to as usize];
            *weight =
                weight.saturating_add(scaled(arc.weight, plain.decimals()).unwrap_or(i64::MAX));
        }
        // A weight that has saturated is past the limit of a matrix.
        let instance = Self::new(n, weights)?.with_decimals(decimals);
        Ok(instance.derived_from(Prior { games, plain: plain.clone(), ratings }))
    }
}
