//! The rows on three items, `m_a(b,c) + y_ab − y_ac ≤ 1`. All of them are held.

use super::pairs::Pairs;
use super::pass::Pass;
use super::products::{Group, LANES, PRODUCT_NORM, Products, groups_after};
use super::symmetric::Symmetric;
use crate::problem::Item;
use std::array::from_fn;

/// A group has two rows for each centre: with the other items in cyclic order, and against it.
type Multipliers = [[[f32; LANES]; 2]; 3];

pub struct Triples {
    n: usize,
    multipliers: Vec<Multipliers>,
}

/// The triples whose first item is `i`, which are the work of one thread.
pub struct Layer<'a> {
    i: usize,
    products: &'a mut [Group],
    multipliers: &'a mut [Multipliers],
}

impl Triples {
    pub fn new(n: usize, products: &Products) -> Self {
        Self { n, multipliers: vec![Multipliers::default(); products.groups.len()] }
    }

    pub fn layers<'a>(&'a mut self, products: &'a mut Products) -> impl Iterator<Item = Layer<'a>> {
        let (n, mut products, mut multipliers) =
            (self.n, &mut products.groups[..], &mut self.multipliers[..]);
        (0..n).map_while(move |i| {
            let groups = ..(i + 1..n).map(|j| groups_after(j, n)).sum();
            Some(Layer {
                i,
                products: products.split_off_mut(groups)?,
                multipliers: multipliers.split_off_mut(groups)?,
            })
        })
    }

    pub fn multipliers(&mut self) -> &mut [f32] {
        self.multipliers.as_flattened_mut().as_flattened_mut().as_flattened_mut()
    }

    /// Visits each row that has a multiplier, with its items `a`, `b` and `c`.
    pub fn for_each(&self, mut visit: impl FnMut([Item; 3], f32)) {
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

impl Layer<'_> {
    /// Takes the products from the `blocks`, and moves those of each triple alike until they sum to 1.
    #[inline(always)]
    pub fn fill(&mut self, blocks: &[&Symmetric<f32>]) {
        let (i, n) = (self.i, blocks.len());
        let mut groups = self.products.iter_mut();
        for j in i + 1..n {
            let (of_i, of_j) = (blocks[i].row(j), blocks[j].row(i));
            for (first, products) in (j + 1..n).step_by(LANES).zip(&mut groups) {
                for (lane, k) in (first..n.min(first + LANES)).enumerate() {
                    let given = [of_i[k - j], of_j[k - i], blocks[k][[i, j]]];
                    let excess = (given[0] + given[1] + given[2] - 1.0) * (1.0 / 3.0);
                    (0..3).for_each(|centre| products[centre][lane].write(given[centre] - excess));
                }
            }
        }
    }

    /// With `p = (y_ij, y_jk, y_ki)`, the rows of the centre `c` are `m_c ± (p_c + p_(c+2)) ≤ 1`.
    #[inline(always)]
    pub fn visit(self, pairs: &mut Pairs, pass: Pass) {
        let Pairs { n, softness, .. } = *pairs;
        // Each lane moves its own copy of `y_ij`, so many times as far, and then the copies are averaged.
        let softness = [LANES as f32 * softness, softness, softness];
        let steps: [f32; 3] =
            from_fn(|c| 1.0 / (PRODUCT_NORM + softness[c] + softness[(c + 2) % 3]));
        let used = Vec::from_iter((0..n + LANES).map(|k| if k < n { 1.0 } else { 0.0 }));
        let mut groups = self.products.iter_mut().zip(self.multipliers);
        for j in self.i + 1..n {
            let [of_i, of_j] = pairs.rows(self.i, j);
            let (shared, of_i) = of_i.split_at_mut(j + 1);
            let of_j = of_j[j + 1..].as_chunks_mut::<LANES>().0;
            let others = of_i.as_chunks_mut::<LANES>().0.iter_mut().zip(of_j);
            let lanes = others.zip(used[j + 1..].as_chunks::<LANES>().0);
            for (((y_ik, y_jk), used), (products, multipliers)) in
                lanes.take(groups_after(j, n)).zip(&mut groups)
            {
                let y_ij = shared[j];
                let mut pairs = [[y_ij; LANES], *y_jk, y_ik.map(|pair| -pair)];
                let (mut m, mut held, used) = ([[0.0; LANES]; 3], *multipliers, *used);
                let products = products.as_flattened_mut();
                m.as_flattened_mut()
                    .iter_mut()
                    .zip(&mut *products)
                    .for_each(|(m, own)| *m = own.read());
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
                products.iter_mut().zip(m.as_flattened()).for_each(|(own, &m)| own.write(m));
                *multipliers = held;
                (*y_jk, *y_ik) = (pairs[1], pairs[2].map(|pair| -pair));
                shared[j] = pairs[0].iter().sum::<f32>() / LANES as f32;
            }
        }
    }
}
