//! The negative part of a symmetric matrix, from matrix products alone.
//!
//! The spectrum is mapped to [0, 1], with the negative eigenvalues at the upper end. Each squaring then folds one end
//! and stretches the middle, until all eigenvalues but those near zero are 0 or 1 (Rubensson 2011). What is left projects
//! onto the negative eigenvectors. The rounding errors cost convergence at worst, and never a bound's validity.

use super::parameters::{NEGATIVE_TOLERANCE, POSITIVE_TOLERANCE};
use super::symmetric::Symmetric;
use crate::system::simd::{Aligned, Level, Simd};

/// The sums of one tile fill twelve of the sixteen registers of AVX2.
const TILE_ROWS: usize = 6;
const TILE_COLUMNS: usize = 16;
/// Single precision resolves no more after so many squarings.
const MOST_FOLDS: usize = 40;

/// A matrix with zeros around it, so that every tile is whole.
struct Square {
    n: usize,
    stride: usize,
    entries: Aligned<f32>,
}

/// The factors of `left · right`, of `right`, and of the identity in a sum.
#[derive(Clone, Copy)]
struct Polynomial {
    quadratic: f32,
    linear: f32,
    constant: f32,
}

impl Polynomial {
    fn at(self, x: f64) -> f64 {
        (f64::from(self.quadratic) * x + f64::from(self.linear)) * x + f64::from(self.constant)
    }
}

impl Square {
    fn new(n: usize) -> Self {
        // With an odd number of cache lines in a row, a column spreads over all sets of the cache.
        let stride = n.next_multiple_of(TILE_ROWS).next_multiple_of(TILE_COLUMNS) | TILE_COLUMNS;
        Self { n, stride, entries: Aligned::zeroed(stride * stride) }
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[f32] {
        &self.entries[row * self.stride..][..self.n]
    }

    /// Becomes `polynomial` of two symmetric matrices that commute.
    fn multiply(&mut self, left: &Self, right: &Self, polynomial: Polynomial, simd: Simd) {
        if simd.level() > Level::Portable || cfg!(target_arch = "aarch64") {
            simd.run(
                #[inline(always)]
                || self.fill(left, right, polynomial, f32::mul_add),
            );
        } else {
            self.fill(left, right, polynomial, |a, b, sum| a * b + sum);
        }
    }

    /// Computes the tiles that reach below the diagonal, and mirrors them.
    #[inline(always)]
    fn fill(
        &mut self,
        left: &Self,
        right: &Self,
        Polynomial { quadratic, linear, constant }: Polynomial,
        multiply_add: impl Fn(f32, f32, f32) -> f32,
    ) {
        let Self { n, stride, .. } = *self;
        let result = &mut self.entries[..];
        let panels = right.entries.as_chunks::<TILE_COLUMNS>().0;
        let width = stride / TILE_COLUMNS;
        // The rows and the columns of each tile are copied side by side, in the order in which they are read.
        let mut bands = vec![[0.0; TILE_ROWS]; n.div_ceil(TILE_ROWS) * n];
        for (inner, row) in left.entries.chunks(stride).take(n).enumerate() {
            let places = bands[inner..].iter_mut().step_by(n);
            places.zip(row.as_chunks().0).for_each(|(place, factors)| *place = *factors);
        }
        let mut strip = vec![[0.0; TILE_COLUMNS]; n];
        for (panel, first) in (0..n).step_by(TILE_COLUMNS).enumerate() {
            (0..n).for_each(|row| strip[row] = panels[row * width + panel]);
            let tops = (0..n).step_by(TILE_ROWS);
            for (top, band) in tops.zip(bands.chunks(n)).skip(first / TILE_ROWS) {
                let mut sums = [[0.0; TILE_COLUMNS]; TILE_ROWS];
                for (factors, columns) in band.iter().zip(&strip) {
                    for (sums, &factor) in sums.iter_mut().zip(factors) {
                        for (sum, &entry) in sums.iter_mut().zip(columns) {
                            *sum = multiply_add(factor, entry, *sum);
                        }
                    }
                }
                let tiles = result.as_chunks_mut::<TILE_COLUMNS>().0;
                for (row, sums) in (top..).zip(sums) {
                    let old = panels[row * width + panel];
                    tiles[row * width + panel] =
                        std::array::from_fn(|at| quadratic * sums[at] + linear * old[at]);
                }
                let tile: [_; TILE_ROWS] =
                    std::array::from_fn(|row| tiles[(top + row) * width + panel]);
                for column in 0..TILE_COLUMNS {
                    let mirrored = &mut result[(first + column) * stride + top..][..TILE_ROWS];
                    mirrored.iter_mut().zip(&tile).for_each(|(entry, row)| *entry = row[column]);
                }
            }
        }
        (0..n).for_each(|row| result[row * (stride + 1)] += constant);
    }
}

/// The room for one thread's work.
pub struct Projector {
    matrix: Square,
    power: Square,
    spare: Square,
    simd: Simd,
}

impl Projector {
    pub fn new(n: usize, simd: Simd) -> Self {
        Self { matrix: Square::new(n), power: Square::new(n), spare: Square::new(n), simd }
    }

    /// Writes to `negative` the positive semidefinite matrix that must be added to `matrix` to make it so. Negative
    /// eigenvalues that are nearer to zero than `resolution` count in part.
    pub fn split(
        &mut self,
        matrix: &Symmetric<f32>,
        resolution: f32,
        negative: &mut Symmetric<f32>,
    ) {
        let Square { n, stride, .. } = self.matrix;
        let entries = &mut self.matrix.entries[..];
        let mut squares = vec![0.0; n];
        for row in 0..n {
            for (column, &entry) in (row..).zip(matrix.row(row)) {
                entries[column * stride + row] = entry;
            }
            entries[row * (stride + 1)..][..n - row].copy_from_slice(matrix.row(row));
            let whole = &entries[row * stride..][..n];
            squares.iter_mut().zip(whole).for_each(|(sum, entry)| *sum += entry * entry);
        }
        let norm = squares.iter().sum::<f32>().sqrt() + resolution;
        self.purify(norm, resolution);
        let negated = Polynomial { quadratic: -1.0, linear: 0.0, constant: 0.0 };
        self.spare.multiply(&self.matrix, &self.power, negated, self.simd);
        (0..n).for_each(|row| negative.row_mut(row).copy_from_slice(&self.spare.row(row)[row..]));
    }

    /// Makes `power` the projector. No eigenvalue is larger in size than `norm`.
    fn purify(&mut self, norm: f32, resolution: f32) {
        let Square { n, stride, .. } = self.matrix;
        let scale = 0.5 / norm;
        let mapped = self.power.entries.iter_mut().zip(self.matrix.entries.iter());
        mapped.for_each(|(mapped, entry)| *mapped = -scale * entry);
        (0..n).for_each(|row| self.power.entries[row * (stride + 1)] += 0.5);
        // The images of the least eigenvalue that must vanish, and of the greatest that must stay.
        let (mut positive, mut negative) = (0.5, f64::from(0.5 + scale * resolution));
        for _ in 0..MOST_FOLDS {
            if positive <= POSITIVE_TOLERANCE && 1.0 - negative <= NEGATIVE_TOLERANCE {
                break;
            }
            let fold = if 1.0 - negative < positive.max(NEGATIVE_TOLERANCE) {
                let stretch = (2.0 / (2.0 - positive)) as f32;
                let offset = 1.0 - stretch;
                Polynomial {
                    quadratic: stretch * stretch,
                    linear: 2.0 * stretch * offset,
                    constant: offset * offset,
                }
            } else {
                let stretch = (2.0 / (1.0 + negative)) as f32;
                Polynomial { quadratic: -stretch * stretch, linear: 2.0 * stretch, constant: 0.0 }
            };
            self.spare.multiply(&self.power, &self.power, fold, self.simd);
            std::mem::swap(&mut self.power, &mut self.spare);
            (positive, negative) = (fold.at(positive), fold.at(negative));
        }
    }
}
