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
//! The fit is Newton's method, with each step from conjugate gradients in time linear in the pairs
//! that met. A step that changes some difference by δ is shortened by log(1 + δ)/δ, which always
//! gains (Sun and Tran-Dinh 2019). Only `libm` is used, so the digits are the same on any machine.

use crate::problem::{Budget, Decimal, Instance, InstanceError, MAX_ITEMS, Prior, Vertex};

/// The fit ends with a step that moves no rating further. The next one would be about its square.
const LAST_STEP: f64 = 1e-6;
const MOST_STEPS: usize = 200;
const MOST_GRADIENTS: usize = 500;
/// Ratings are rounded to so many parts of 1.
const RATING_STEPS: f64 = 1e9;
const PRIOR_DECIMALS: u32 = 3;

/// The games of one pair.
struct Meeting {
    first: Vertex,
    second: Vertex,
    /// The games that the first item won.
    won: f64,
    lost: f64,
}

/// The chances of both sides at a difference of ratings, each exact however small.
fn chances(difference: f64) -> [f64; 2] {
    let odds = libm::exp(-difference.abs());
    let likely = 1.0 / (1.0 + odds);
    if difference >= 0.0 { [likely, odds * likely] } else { [odds * likely, likely] }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

/// An entry off the diagonal of the negated Hessian, which is minus `curvature`.
struct Coupling {
    first: Vertex,
    second: Vertex,
    curvature: f64,
}

/// The likelihood to second order around some ratings.
struct Quadratic {
    gradient: Vec<f64>,
    /// The curvature from the games against the reference.
    own: Vec<f64>,
    diagonal: Vec<f64>,
    couplings: Vec<Coupling>,
}

impl Quadratic {
    fn at(ratings: &[f64], meetings: &[Meeting], mut couplings: Vec<Coupling>) -> Self {
        let against_reference = ratings.iter().map(|&rating| chances(rating));
        let (mut gradient, own): (Vec<f64>, Vec<f64>) =
            against_reference.map(|[win, loss]| (0.5 - win, win * loss)).unzip();
        let mut diagonal = own.clone();
        couplings.clear();
        for &Meeting { first, second, won, lost } in meetings {
            let [win, loss] = chances(ratings[first as usize] - ratings[second as usize]);
            let surprise = won * loss - lost * win;
            let curvature = (won + lost) * win * loss;
            gradient[first as usize] += surprise;
            gradient[second as usize] -= surprise;
            diagonal[first as usize] += curvature;
            diagonal[second as usize] += curvature;
            couplings.push(Coupling { first, second, curvature });
        }
        Self { gradient, own, diagonal, couplings }
    }

    fn times(&self, direction: &[f64]) -> Vec<f64> {
        let mut product: Vec<f64> =
            self.own.iter().zip(direction).map(|(own, entry)| own * entry).collect();
        for &Coupling { first, second, curvature } in &self.couplings {
            let pull = curvature * (direction[first as usize] - direction[second as usize]);
            product[first as usize] += pull;
            product[second as usize] -= pull;
        }
        product
    }

    /// The residual over the diagonal, plus the shift of all ratings that it asks for. Only the
    /// reference resists such a shift, so the diagonal alone would hardly see it.
    fn preconditioned(&self, residual: &[f64]) -> Vec<f64> {
        let shift = residual.iter().sum::<f64>() / self.own.iter().sum::<f64>();
        residual
            .iter()
            .zip(&self.diagonal)
            .map(|(residual, diagonal)| residual / diagonal.max(f64::MIN_POSITIVE) + shift)
            .collect()
    }

    /// Newton's step, with a residual of at most `tolerance` times the gradient.
    fn step(&self, tolerance: f64) -> Vec<f64> {
        let mut step = vec![0.0; self.own.len()];
        let mut residual = self.gradient.clone();
        let mut direction = self.preconditioned(&residual);
        let mut size = dot(&residual, &direction);
        let enough = size * tolerance * tolerance;
        for _ in 0..MOST_GRADIENTS {
            if size <= enough {
                break;
            }
            let product = self.times(&direction);
            let length = size / dot(&direction, &product);
            if !length.is_finite() {
                break;
            }
            step.iter_mut()
                .zip(&direction)
                .for_each(|(step, direction)| *step += length * direction);
            residual
                .iter_mut()
                .zip(product)
                .for_each(|(residual, product)| *residual -= length * product);
            let next = self.preconditioned(&residual);
            let before = std::mem::replace(&mut size, dot(&residual, &next));
            direction
                .iter_mut()
                .zip(next)
                .for_each(|(direction, next)| *direction = next + size / before * *direction);
        }
        step
    }
}

fn meetings(instance: &Instance) -> Vec<Meeting> {
    let unit = instance.in_user_units(1).to_f64();
    let meetings = instance.arcs().filter_map(|arc| {
        let reverse = instance.weight(arc.to as usize, arc.from as usize);
        (arc.from < arc.to || reverse == 0).then_some(Meeting {
            first: arc.from,
            second: arc.to,
            won: arc.weight as f64 * unit,
            lost: reverse as f64 * unit,
        })
    });
    meetings.collect()
}

/// The ratings by item. `None` if a weight is negative, or the budget ends first.
pub fn bradley_terry(instance: &Instance, budget: &Budget) -> Option<Vec<f64>> {
    if instance.has_negative_weight() {
        return None;
    }
    let meetings = meetings(instance);
    let mut ratings = vec![0.0; instance.n()];
    let mut couplings = Vec::with_capacity(meetings.len());
    let mut change: f64 = 1.0;
    for _ in 0..MOST_STEPS {
        let quadratic = Quadratic::at(&ratings, &meetings, couplings);
        let step = quadratic.step(change.clamp(1e-3, 0.1));
        couplings = quadratic.couplings;
        let differences =
            couplings.iter().map(|pair| step[pair.first as usize] - step[pair.second as usize]);
        change = differences
            .chain(step.iter().copied())
            .fold(0.0, |most, change| change.abs().max(most));
        let length = if change > 0.0 { libm::log1p(change) / change } else { 0.0 };
        ratings.iter_mut().zip(step).for_each(|(rating, step)| *rating += length * step);
        if change < LAST_STEP {
            break;
        }
        if budget.spent() {
            return None;
        }
    }
    // Adding zero turns −0 into 0.
    Some(
        ratings.iter().map(|rating| (rating * RATING_STEPS).round() / RATING_STEPS + 0.0).collect(),
    )
}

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
        let ratings = bradley_terry(plain, &Budget::new(None, None))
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
