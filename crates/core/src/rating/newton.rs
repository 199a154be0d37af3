//! Newton's method on the likelihood, with each step from conjugate gradients in time linear in the pairs that met.

use crate::problem::Budget;

/// The fit ends with a step that moves no rating further. The next one would be about its square.
const LAST_STEP: f64 = 1e-6;
/// The gradient is then at most this times the curvature.
const LAST_SLOPE: f64 = 1e-4;
const MOST_SHORTENED_STEPS: usize = 200;
const MOST_WHOLE_STEPS: usize = 30;
const MOST_GRADIENTS: usize = 500;
/// Ratings are rounded to so many parts of 1.
const RATING_STEPS: f64 = 1e9;

/// The games between items.
pub trait Games {
    /// Adds their share of the `gradient` and the negated Hessian's `diagonal`, and keeps the rest of that Hessian.
    fn expand(&mut self, ratings: &[f64], gradient: &mut [f64], diagonal: &mut [f64]);
    /// Adds their share of that Hessian times a `direction`.
    fn multiply(&self, direction: &[f64], product: &mut [f64]);
    /// The most by which a `step` changes the difference within a pair.
    fn largest_change(&self, step: &[f64]) -> f64;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Steps {
    /// They settle several times as fast, but may overshoot.
    Whole,
    /// A step that changes some difference by δ is shortened by log(1 + δ)/δ, which always gains (Sun and Tran-Dinh 2019).
    Shortened,
}

/// The chances of both sides at a difference of ratings, each exact however small.
pub fn chances(difference: f64) -> [f64; 2] {
    let odds = libm::exp(-difference.abs());
    let likely = 1.0 / (1.0 + odds);
    if difference >= 0.0 { [likely, odds * likely] } else { [odds * likely, likely] }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

/// The likelihood to second order around some ratings.
struct Quadratic<'a> {
    gradient: Vec<f64>,
    /// The curvature from the games against the reference.
    own: Vec<f64>,
    diagonal: Vec<f64>,
    games: &'a dyn Games,
}

impl<'a> Quadratic<'a> {
    fn at(ratings: &[f64], games: &'a mut dyn Games) -> Self {
        let against_reference = ratings.iter().map(|&rating| chances(rating));
        let (mut gradient, own): (Vec<f64>, Vec<f64>) =
            against_reference.map(|[win, loss]| (0.5 - win, win * loss)).unzip();
        let mut diagonal = own.clone();
        games.expand(ratings, &mut gradient, &mut diagonal);
        Self { gradient, own, diagonal, games }
    }

    fn times(&self, direction: &[f64]) -> Vec<f64> {
        let mut product: Vec<f64> =
            self.own.iter().zip(direction).map(|(own, entry)| own * entry).collect();
        self.games.multiply(direction, &mut product);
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

/// The best ratings, from the first `ratings` on. `None` if the `budget` ends first, or whole steps do not settle.
pub fn fit(
    games: &mut dyn Games,
    mut ratings: Vec<f64>,
    steps: Steps,
    budget: &Budget,
) -> Option<Vec<f64>> {
    let is_whole = steps == Steps::Whole;
    let mut change: f64 = 1.0;
    let mut is_settled = false;
    for _ in 0..if is_whole { MOST_WHOLE_STEPS } else { MOST_SHORTENED_STEPS } {
        let quadratic = Quadratic::at(&ratings, games);
        let step = quadratic.step(change.clamp(1e-3, 0.1));
        change = step
            .iter()
            .fold(quadratic.games.largest_change(&step), |most, own| own.abs().max(most));
        let length = if is_whole || change == 0.0 { 1.0 } else { libm::log1p(change) / change };
        ratings.iter_mut().zip(step).for_each(|(rating, step)| *rating += length * step);
        if change < LAST_STEP {
            // Far from the best ratings the curvature can vanish, and then no step is found.
            let mut slopes = quadratic.gradient.iter().zip(&quadratic.diagonal);
            is_settled = slopes.all(|(slope, curvature)| slope.abs() < LAST_SLOPE * curvature);
            break;
        }
        if budget.spent() {
            return None;
        }
    }
    // Adding zero turns −0 into 0.
    let rounded = |rating: &f64| (rating * RATING_STEPS).round() / RATING_STEPS + 0.0;
    (is_settled || !is_whole).then(|| ratings.iter().map(rounded).collect())
}
