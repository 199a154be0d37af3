//! Local search over insertions: one item moves to another place.
//!
//! An item's worth at a place is the sum of `a_yx − a_xy` over the items `y` before it, so its best
//! place is the maximum of a prefix sum taken in the current order. Reading one item's gains in
//! that order would need a gather. Instead the matrix is cut into strips one cache line wide: a
//! line holds what one `y` gives to 8, 16 or 32 items, and adding lines in the current order forms
//! all their prefix sums at once. The scan only proposes; each move is priced again as it is made,
//! because the moves before it may have changed it.

mod strips;
#[cfg(test)]
mod tests;

use super::line;
use crate::problem::{Budget, Item, Matrix, Random};
use crate::system::simd::{Lane, Level, Simd};
use strips::Strips;

/// Descents on one instance. They work on any list of distinct items, such as a window of an
/// ordering, and measure it by its lead: the weight among those items that points forward, less
/// the weight that points backward. Half a change of lead is the change of value.
pub trait InsertionSearch: Send + Sync {
    /// Moves items until no insertion improves or the budget is spent. Returns the new lead.
    fn descend(&self, order: &mut [Item], random: &mut Random, budget: &Budget) -> i64 {
        self.descend_to(order, i64::MIN, random, budget)
    }

    /// The same, but gives up once it is unlikely to reach a lead of `goal`: each pass over the
    /// items gains a fraction of what the last one did.
    fn descend_to(
        &self,
        order: &mut [Item],
        goal: i64,
        random: &mut Random,
        budget: &Budget,
    ) -> i64;

    /// Puts neighbours in `order` into the same strips, so that a window touches few strips.
    fn regroup(&mut self, order: &[Item]);
}

/// The insertion search for `instance`, in the narrowest integers that hold every prefix sum.
pub fn search(instance: &Matrix, simd: Simd) -> Box<dyn InsertionSearch> {
    macro_rules! at_level {
        ($base:ty, $lane:ty, $count:literal) => {
            // SAFETY: each arm pairs a level that `simd` vouches for with that level's registers.
            unsafe {
                match simd.level() {
                    #[cfg(target_arch = "x86_64")]
                    Level::Avx512 => {
                        Box::new(Strips::<line::Avx512, $lane, $count>::new(instance, simd))
                    }
                    #[cfg(target_arch = "x86_64")]
                    Level::Avx2 => {
                        Box::new(Strips::<line::Avx2, $lane, $count>::new(instance, simd))
                    }
                    Level::Portable => {
                        Box::new(Strips::<$base, $lane, $count>::new(instance, simd))
                    }
                    #[cfg(not(target_arch = "x86_64"))]
                    _ => Box::new(Strips::<$base, $lane, $count>::new(instance, simd)),
                }
            }
        };
    }
    let (wins, losses) = instance.gain_reach();
    match wins.max(losses) {
        reach if reach <= <i16 as Lane>::MAX => at_level!(line::Base16, i16, 32),
        reach if reach <= <i32 as Lane>::MAX => at_level!(line::Base32, i32, 16),
        _ => at_level!(line::Base64, i64, 8),
    }
}
