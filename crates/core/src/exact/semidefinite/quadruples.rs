//! The rows on four items:
//!
//! ```text
//! ±(y_ad + y_bc − y_ab − y_bd) − m_b(a,c) + m_d(a,c) − m_d(b,c) ≤ 1
//! ```

use super::pairs::Pairs;
use super::pass::Pass;
use super::products::{PRODUCT_NORM, Products};
use crate::problem::Item;

#[derive(Clone, Copy)]
pub struct Quadruple {
    /// `a`, `b`, `c` and `d`.
    pub items: [Item; 4],
    /// Whether the pairs have the minus sign.
    pub is_reversed: bool,
    pub multiplier: f32,
}

impl Quadruple {
    #[inline(always)]
    pub fn visit(&mut self, pairs: &mut Pairs, products: &Products, pass: Pass) {
        let [a, b, c, d] = self.items.map(usize::from);
        let sign = if self.is_reversed { -1.0 } else { 1.0 };
        let ends = [[a, d], [b, c], [b, a], [d, b]];
        let terms = [
            (products.slot(b, a, c), -1.0),
            (products.slot(d, a, c), 1.0),
            (products.slot(d, b, c), -1.0),
        ];
        let mut excess = -1.0;
        ends.iter().for_each(|&[from, to]| excess += sign * pairs.get(from, to));
        terms.iter().for_each(|&(slot, factor)| excess += factor * products.get(slot));
        let step = 1.0 / (3.0 * PRODUCT_NORM + 4.0 * pairs.softness);
        let change = pass.change(&mut self.multiplier, step * excess);
        if change != 0.0 {
            let by = -sign * pairs.softness * change;
            ends.iter().for_each(|&[from, to]| pairs.shift(from, to, by));
            terms.iter().for_each(|&(slot, factor)| products.shift(slot, -factor * change));
        }
    }

    /// Rows of one `c` that follow each other by this key share most of their triples' cache lines.
    pub fn key(&self) -> (u64, bool) {
        let [a, b, _, d] = self.items.map(u64::from);
        (d << 32 | b << 16 | a, self.is_reversed)
    }
}
