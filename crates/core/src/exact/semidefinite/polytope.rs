//! The point and the rows, and the step that moves the one onto the others.

use super::pairs::{Pairs, rounds};
use super::parameters::{LEAST_OWN_SCALE, OWN_SCALE, SWEEPS};
use super::pass::Pass;
use super::products::Products;
use super::quadruples::Quadruple;
use super::symmetric::Symmetric;
use super::triples::Triples;
use crate::system::ThreadPool;
use crate::system::simd::Simd;

pub struct Point {
    pub pairs: Pairs,
    products: Products,
}

impl Point {
    /// `m_centre(a, b)`.
    #[inline(always)]
    pub fn product(&self, centre: usize, a: usize, b: usize) -> f32 {
        self.products.get(self.products.slot(centre, a, b))
    }
}

/// Multipliers are in units of twice the penalty.
pub struct Polytope {
    pub n: usize,
    /// The factor of an item's own row and column in its block.
    pub own_scale: f32,
    pub point: Point,
    pub triples: Triples,
    /// By the item `c`, which all triples of a row have.
    pub quadruples: Vec<Vec<Quadruple>>,
}

impl Polytope {
    pub fn new(n: usize) -> Self {
        let own_scale = (OWN_SCALE * (n as f32).sqrt()).max(LEAST_OWN_SCALE);
        let products = Products::new(n);
        Self {
            n,
            own_scale,
            triples: Triples::new(n, &products),
            point: Point { pairs: Pairs::new(n, 0.5 / (own_scale * own_scale)), products },
            quadruples: vec![Vec::new(); n],
        }
    }

    /// The block of `item` at the present point.
    pub fn block(&self, item: usize) -> Symmetric<f32> {
        Symmetric::from_fn(self.n, |a, b| match (a == item, b == item) {
            (true, true) => self.own_scale * self.own_scale,
            (true, false) => self.own_scale * self.point.pairs.get(item, b),
            (false, true) => self.own_scale * self.point.pairs.get(item, a),
            _ if a == b => 1.0,
            _ => self.point.product(item, a, b),
        })
    }

    /// Moves toward the point of the rows that is nearest to the `blocks`, once each pair is drawn by its `pull`.
    pub fn approach(
        &mut self,
        blocks: &[&Symmetric<f32>],
        pull: impl Fn(usize, usize) -> f32,
        pool: &ThreadPool,
        simd: Simd,
    ) {
        let (n, softness) = (self.n, self.point.pairs.softness);
        self.point.pairs = Pairs::new(n, softness);
        for (i, j) in (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j))) {
            let mean = (blocks[i][[i, j]] - blocks[j][[i, j]]) / (2.0 * self.own_scale);
            self.point.pairs.shift(i, j, mean + softness * pull(i, j));
        }
        self.point.pairs.share(
            pool,
            self.triples.layers(&mut self.point.products),
            |pairs, mut layer| {
                layer.fill(blocks);
                simd.run(
                    #[inline(always)]
                    || layer.visit(pairs, Pass::Recall),
                );
            },
        );
        self.pass_quadruples(Pass::Recall, pool, simd);
        for _ in 0..SWEEPS {
            self.pass_quadruples(Pass::Correct, pool, simd);
            self.point.pairs.share(
                pool,
                self.triples.layers(&mut self.point.products),
                |pairs, layer| {
                    simd.run(
                        #[inline(always)]
                        || layer.visit(pairs, Pass::Correct),
                    );
                },
            );
        }
    }

    fn pass_quadruples(&mut self, pass: Pass, pool: &ThreadPool, simd: Simd) {
        // Rows whose `c` are near each other share cache lines, so the stretches of a round lie far apart.
        let rounds = rounds(pool);
        let length = self.n.div_ceil(rounds * pool.size());
        let mut stretches = Vec::from_iter(self.quadruples.chunks_mut(length).enumerate());
        stretches.sort_by_key(|(number, _)| number % rounds);
        self.point.pairs.share(pool, stretches.into_iter(), |pairs, (_, stretch)| {
            simd.run(
                #[inline(always)]
                || {
                    for row in stretch.iter_mut().flatten() {
                        row.visit(pairs, &self.point.products, pass);
                    }
                },
            );
        });
    }

    /// Multiplies all multipliers by `factor`.
    pub fn rescale(&mut self, factor: f32) {
        let of_quadruples = self.quadruples.iter_mut().flatten().map(|row| &mut row.multiplier);
        let all = self.triples.multipliers().iter_mut().chain(of_quadruples);
        all.for_each(|multiplier| *multiplier *= factor);
    }
}
