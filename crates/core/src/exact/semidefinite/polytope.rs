//! The pairs and products, and the step that moves them onto the rows by row action (Hildreth 1957).

use super::parameters::{LEAST_OWN_SCALE, OWN_SCALE, SWEEPS};
use super::quadruples::Quadruple;
use super::symmetric::Symmetric;
use crate::problem::Item;
use std::array::from_fn;

/// So many triples `i < j < k` that differ in `k` alone are updated at once.
const LANES: usize = 8;
type Lanes = [f32; LANES];
/// The squared length of one product, within the plane where a triple's products sum to 1.
pub const PRODUCT_NORM: f32 = 2.0 / 3.0;

/// Where a product is stored.
#[derive(Clone, Copy)]
pub struct Slot {
    group: usize,
    /// Which of the triple's items, in rising order, the product is about.
    centre: usize,
    lane: usize,
}

/// What a pass over the rows does with each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    /// It moves the point by the multiplier that the row has.
    Recall,
    /// It changes the multiplier, so that the row holds.
    Correct,
}

impl Pass {
    /// How far the point moves along a row whose multiplier wants to grow by `wanted`.
    #[inline(always)]
    pub fn change(self, multiplier: &mut f32, wanted: f32) -> f32 {
        if self == Self::Recall {
            return *multiplier;
        }
        let change = if wanted > -*multiplier { wanted } else { -*multiplier };
        *multiplier += change;
        change
    }
}

/// Multipliers are in units of twice the penalty.
pub struct Polytope {
    pub n: usize,
    /// The factor of an item's own row and column in its block.
    pub own_scale: f32,
    /// How far a multiplier moves a pair, where it moves a product by 1.
    pub softness: f32,
    /// `y_ij` for `i < j`, in rows of `n + LANES`.
    pairs: Vec<f32>,
    /// For each `i < j`, the first group of the triples that begin with them.
    first_group: Symmetric<u32>,
    products: Vec<[Lanes; 3]>,
    /// Two rows for each centre: with the other items in cyclic order, and against it.
    multipliers: Vec<[[Lanes; 2]; 3]>,
    pub quadruples: Vec<Quadruple>,
}

impl Polytope {
    pub fn new(n: usize) -> Self {
        let own_scale = (OWN_SCALE * (n as f32).sqrt()).max(LEAST_OWN_SCALE);
        let mut groups = 0;
        let first_group = Symmetric::from_fn(n, |i, j| {
            let first = groups as u32;
            groups += if i < j { (n - j - 1).div_ceil(LANES) } else { 0 };
            first
        });
        Self {
            n,
            own_scale,
            softness: 0.5 / (own_scale * own_scale),
            pairs: vec![0.0; n * (n + LANES)],
            first_group,
            products: vec![[[0.0; LANES]; 3]; groups],
            multipliers: vec![[[[0.0; LANES]; 2]; 3]; groups],
            quadruples: Vec::new(),
        }
    }

    /// Where the pair of `a` and `b` is stored, and the sign that makes it `y_ab`.
    #[inline(always)]
    fn pair_place(&self, a: usize, b: usize) -> (usize, f32) {
        (a.min(b) * (self.n + LANES) + a.max(b), if a < b { 1.0 } else { -1.0 })
    }

    #[inline(always)]
    pub fn pair(&self, a: usize, b: usize) -> f32 {
        let (place, sign) = self.pair_place(a, b);
        sign * self.pairs[place]
    }

    #[inline(always)]
    pub fn move_pair(&mut self, a: usize, b: usize, by: f32) {
        let (place, sign) = self.pair_place(a, b);
        self.pairs[place] += sign * by;
    }

    /// The place of `m_centre(a, b)`.
    #[inline(always)]
    pub fn slot(&self, centre: usize, a: usize, b: usize) -> Slot {
        let (low, high) = (centre.min(a).min(b), centre.max(a).max(b));
        let middle = centre + a + b - low - high;
        let offset = high - middle - 1;
        Slot {
            group: self.first_group[[low, middle]] as usize + offset / LANES,
            centre: usize::from(a < centre) + usize::from(b < centre),
            lane: offset % LANES,
        }
    }

    #[inline(always)]
    pub fn product(&self, Slot { group, centre, lane }: Slot) -> f32 {
        self.products[group][centre][lane]
    }

    /// Moves a product, and then all three of its triple alike, so that their sum stays.
    #[inline(always)]
    pub fn move_product(&mut self, Slot { group, centre, lane }: Slot, by: f32) {
        let products = &mut self.products[group];
        products.iter_mut().for_each(|product| product[lane] -= by * (1.0 / 3.0));
        products[centre][lane] += by;
    }

    /// The block of `item` at the present point.
    pub fn block(&self, item: usize) -> Symmetric<f32> {
        Symmetric::from_fn(self.n, |a, b| match (a == item, b == item) {
            (true, true) => self.own_scale * self.own_scale,
            (true, false) => self.own_scale * self.pair(item, b),
            (false, true) => self.own_scale * self.pair(item, a),
            _ if a == b => 1.0,
            _ => self.product(self.slot(item, a, b)),
        })
    }

    /// Moves toward the point of the rows that is nearest to the `blocks`, once each pair is drawn by its `pull`.
    #[inline(always)]
    pub fn approach(&mut self, blocks: &[&Symmetric<f32>], pull: impl Fn(usize, usize) -> f32) {
        let n = self.n;
        let mut groups = self.products.iter_mut();
        for (i, j) in (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j))) {
            let mean = (blocks[i][[i, j]] - blocks[j][[i, j]]) / (2.0 * self.own_scale);
            self.pairs[i * (n + LANES) + j] = mean + self.softness * pull(i, j);
            let (of_i, of_j) = (blocks[i].row(j), blocks[j].row(i));
            for (first, products) in (j + 1..n).step_by(LANES).zip(&mut groups) {
                for (lane, k) in (first..n.min(first + LANES)).enumerate() {
                    let given = [of_i[k - j], of_j[k - i], blocks[k][[i, j]]];
                    let excess = (given[0] + given[1] + given[2] - 1.0) * (1.0 / 3.0);
                    (0..3).for_each(|centre| products[centre][lane] = given[centre] - excess);
                }
            }
        }
        self.pass_triples(Pass::Recall);
        self.pass_quadruples(Pass::Recall);
        for _ in 0..SWEEPS {
            self.pass_quadruples(Pass::Correct);
            self.pass_triples(Pass::Correct);
        }
    }

    #[inline(always)]
    fn pass_quadruples(&mut self, pass: Pass) {
        let mut quadruples = std::mem::take(&mut self.quadruples);
        for row in &mut quadruples {
            row.visit(self, pass);
        }
        self.quadruples = quadruples;
    }

    /// With `p = (y_ij, y_jk, y_ki)`, the rows of the centre `c` are `m_c ± (p_c + p_(c+2)) ≤ 1`.
    #[inline(always)]
    fn pass_triples(&mut self, pass: Pass) {
        let Self { n, softness, .. } = *self;
        // Each lane moves its own copy of `y_ij`, so many times as far, and then the copies are averaged.
        let softness = [LANES as f32 * softness, softness, softness];
        let steps: [f32; 3] =
            from_fn(|c| 1.0 / (PRODUCT_NORM + softness[c] + softness[(c + 2) % 3]));
        let used = Vec::from_iter((0..n + LANES).map(|k| if k < n { 1.0 } else { 0.0 }));
        let mut groups = self.products.iter_mut().zip(&mut self.multipliers);
        for (i, j) in (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j))) {
            let (above, below) = self.pairs.split_at_mut(j * (n + LANES));
            let (shared, of_i) = above[i * (n + LANES)..][..n + LANES].split_at_mut(j + 1);
            let of_j = below[j + 1..n + LANES].as_chunks_mut::<LANES>().0;
            let others = of_i.as_chunks_mut::<LANES>().0.iter_mut().zip(of_j);
            let lanes = others.zip(used[j + 1..].as_chunks::<LANES>().0);
            for (((y_ik, y_jk), used), (products, multipliers)) in
                lanes.take((n - j - 1).div_ceil(LANES)).zip(&mut groups)
            {
                let y_ij = shared[j];
                let mut pairs = [[y_ij; LANES], *y_jk, y_ik.map(|pair| -pair)];
                let (mut m, mut held, used) = (*products, *multipliers, *used);
                for (centre, held) in held.iter_mut().enumerate() {
                    let (next, last) = ((centre + 1) % 3, (centre + 2) % 3);
                    for (sign, held) in [1.0, -1.0].into_iter().zip(held) {
                        for lane in 0..LANES {
                            let both = pairs[centre][lane] + pairs[last][lane];
                            let excess = m[centre][lane] + sign * both - 1.0;
                            let change =
                                pass.change(&mut held[lane], used[lane] * steps[centre] * excess);
                            m[centre][lane] -= change * PRODUCT_NORM;
                            m[next][lane] += change * (1.0 / 3.0);
                            m[last][lane] += change * (1.0 / 3.0);
                            pairs[centre][lane] -= sign * softness[centre] * change;
                            pairs[last][lane] -= sign * softness[last] * change;
                        }
                    }
                }
                (*products, *multipliers) = (m, held);
                (*y_jk, *y_ik) = (pairs[1], pairs[2].map(|pair| -pair));
                shared[j] = pairs[0].iter().sum::<f32>() / LANES as f32;
            }
        }
    }

    /// Multiplies all multipliers by `factor`.
    pub fn rescale(&mut self, factor: f32) {
        let of_triples = self.multipliers.as_flattened_mut().as_flattened_mut().as_flattened_mut();
        let of_quadruples = self.quadruples.iter_mut().map(|row| &mut row.multiplier);
        of_triples.iter_mut().chain(of_quadruples).for_each(|multiplier| *multiplier *= factor);
    }

    /// Visits each row `m_a(b,c) + y_ab − y_ac ≤ 1` that has a multiplier, with its items `a`, `b` and `c`.
    pub fn for_each_triple(&self, mut visit: impl FnMut([Item; 3], f32)) {
        let n = self.n;
        let mut groups = self.multipliers.iter();
        for (i, j) in (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j))) {
            for (first, multipliers) in (j + 1..n).step_by(LANES).zip(&mut groups) {
                for (centre, both) in multipliers.iter().enumerate() {
                    for (turn, lanes) in (1..).zip(both) {
                        for (k, &multiplier) in (first..).zip(lanes).filter(|row| *row.1 > 0.0) {
                            let items = from_fn(|at| [i, j, k][(centre + at * turn) % 3] as Item);
                            visit(items, multiplier);
                        }
                    }
                }
            }
        }
    }
}
