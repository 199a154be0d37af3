//! The semidefinite block of one item.

use super::parameters::{FIRST_DIAGONAL_SHIFT, RELAXATION};
use super::polytope::Polytope;
use super::projection::Projector;
use super::symmetric::Symmetric;

/// A factor that needs more shifts of the diagonal is left out.
const MOST_SHIFTS: i32 = 12;

/// The item's own row and column are multiplied by a scale, which gives a pair more weight than a product.
pub struct Block {
    item: usize,
    /// The positive part plus the negative one: the point that the step onto the rows starts from.
    pub reflected: Symmetric<f32>,
    /// Positive semidefinite. Times the penalty, it is the block's multiplier.
    negative: Symmetric<f32>,
}

impl Block {
    /// Starts from the mean of all orderings.
    pub fn new(item: usize, n: usize, own_scale: f32) -> Self {
        let entry = |a: usize, b: usize| match (a == item, b == item) {
            (true, true) => own_scale * own_scale,
            (true, false) | (false, true) => 0.0,
            _ if a == b => 1.0,
            _ => 1.0 / 3.0,
        };
        Self {
            item,
            reflected: Symmetric::from_fn(n, entry),
            negative: Symmetric::from_fn(n, |_, _| 0.0),
        }
    }

    /// Moves toward the point of the `polytope`, and splits the result into its positive and negative part.
    pub fn follow(&mut self, polytope: &Polytope, projector: &mut Projector, resolution: f32) {
        let mut moved = polytope.block(self.item);
        let parts = self.reflected.entries.iter().zip(&self.negative.entries);
        for (entry, (reflected, negative)) in moved.entries.iter_mut().zip(parts) {
            let positive = reflected - negative;
            *entry = positive - negative + RELAXATION * (*entry - positive);
        }
        projector.split(&moved, resolution, &mut self.negative);
        let parts = moved.entries.iter().zip(&self.negative.entries);
        for (reflected, (moved, negative)) in self.reflected.entries.iter_mut().zip(parts) {
            *reflected = moved + 2.0 * negative;
        }
    }

    /// Has the next step onto the rows start from the point of the `polytope`, pushed by `stride` times the negative part.
    pub fn push(&mut self, polytope: &Polytope, stride: f32) {
        self.reflected = polytope.block(self.item);
        let parts = self.reflected.entries.iter_mut().zip(&self.negative.entries);
        parts.for_each(|(entry, negative)| *entry += stride * negative);
    }

    /// The trace of the negative part.
    pub fn trace(&self) -> f32 {
        (0..self.negative.n).map(|at| self.negative[[at, at]]).sum()
    }

    /// Multiplies the negative part by `factor`.
    pub fn rescale(&mut self, factor: f32) {
        let parts = self.reflected.entries.iter_mut().zip(&mut self.negative.entries);
        for (reflected, negative) in parts {
            *reflected += (factor - 1.0) * *negative;
            *negative *= factor;
        }
    }

    /// An upper triangular `R` whose `RᵀR` is the negative part, and a little more on the diagonal.
    #[inline(always)]
    pub fn factor(&self) -> Symmetric<f64> {
        let n = self.negative.n;
        let mut factor = Symmetric::from_fn(n, |_, _| 0.0);
        for attempt in 0..MOST_SHIFTS {
            if self.cholesky(FIRST_DIAGONAL_SHIFT * 3_f64.powi(attempt), &mut factor) {
                return factor;
            }
        }
        Symmetric::from_fn(n, |_, _| 0.0)
    }

    /// False if the negative part with this `shift` of its diagonal is not positive definite.
    #[inline(always)]
    fn cholesky(&self, shift: f64, factor: &mut Symmetric<f64>) -> bool {
        let mut rest = Vec::new();
        for row in 0..factor.n {
            rest.clear();
            rest.extend(self.negative.row(row).iter().map(|&entry| f64::from(entry)));
            for earlier in 0..row {
                let above = &factor.row(earlier)[row - earlier..];
                let lead = above[0];
                rest.iter_mut().zip(above).for_each(|(rest, entry)| *rest -= lead * entry);
            }
            rest[0] += shift;
            let scale = rest[0].sqrt().recip();
            if !scale.is_finite() {
                return false;
            }
            let entries = factor.row_mut(row).iter_mut();
            entries.zip(&rest).for_each(|(entry, rest)| *entry = scale * rest);
        }
        true
    }
}
