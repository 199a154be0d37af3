//! The products `m_i(j,k)` of the present point, which are stored by triples of items.

use super::symmetric::Symmetric;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// So many triples `i < j < k` that differ in `k` alone form a group, which is updated at once.
pub const LANES: usize = 8;
/// The squared length of one product, within the plane where a triple's products sum to 1.
pub const PRODUCT_NORM: f32 = 2.0 / 3.0;

/// Threads move products without a lock. Two of them rarely meet, and then one move is lost until the next iteration
/// sets the point anew from the multipliers. No bound rests on the point.
#[derive(Default)]
pub struct Product(AtomicU32);

impl Product {
    #[inline(always)]
    fn get(&self) -> f32 {
        f32::from_bits(self.0.load(Relaxed))
    }

    #[inline(always)]
    fn shift(&self, by: f32) {
        self.0.store((self.get() + by).to_bits(), Relaxed);
    }

    /// Unlike a shared access, this can be vectorised.
    #[inline(always)]
    pub fn read(&mut self) -> f32 {
        f32::from_bits(*self.0.get_mut())
    }

    #[inline(always)]
    pub fn write(&mut self, value: f32) {
        *self.0.get_mut() = value.to_bits();
    }
}

/// The products of a group, by which of a triple's items, in rising order, they are about.
pub type Group = [[Product; LANES]; 3];

/// Where a product is stored.
#[derive(Clone, Copy)]
pub struct Slot {
    group: usize,
    centre: usize,
    lane: usize,
}

pub struct Products {
    /// For each `i < j`, the first group of the triples that begin with them.
    first_group: Symmetric<u32>,
    pub groups: Vec<Group>,
}

/// The number of groups whose triples have `j` as their second item, and the same first one.
#[inline(always)]
pub fn groups_after(j: usize, n: usize) -> usize {
    (n - j - 1).div_ceil(LANES)
}

impl Products {
    pub fn new(n: usize) -> Self {
        let mut count = 0;
        let first_group = Symmetric::from_fn(n, |i, j| {
            let first = count as u32;
            count += if i < j { groups_after(j, n) } else { 0 };
            first
        });
        Self { first_group, groups: (0..count).map(|_| Group::default()).collect() }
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
    pub fn get(&self, Slot { group, centre, lane }: Slot) -> f32 {
        self.groups[group][centre][lane].get()
    }

    /// Moves a product, and then all three of its triple alike, so that their sum stays.
    #[inline(always)]
    pub fn shift(&self, Slot { group, centre, lane }: Slot, by: f32) {
        let products = &self.groups[group];
        products[centre][lane].shift(by * PRODUCT_NORM);
        products[(centre + 1) % 3][lane].shift(-by * (1.0 / 3.0));
        products[(centre + 2) % 3][lane].shift(-by * (1.0 / 3.0));
    }
}
