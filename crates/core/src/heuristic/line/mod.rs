//! One cache line of integers, in the registers of each SIMD level.

use crate::system::simd::Lane;

/// `L` lanes of `T`. Sums wrap.
///
/// # Safety
/// The methods may be called only on a processor that has the implementor's instructions.
pub trait Line<T, const L: usize>: Copy + 'static {
    unsafe fn load(lanes: &[T; L]) -> Self;
    unsafe fn splat(value: T) -> Self;
    unsafe fn lanes(self) -> [T; L];
    unsafe fn plus(self, other: Self) -> Self;
    unsafe fn max(self, other: Self) -> Self;
    /// `yes` in the lanes where `self` exceeds `other`, and `no` elsewhere.
    unsafe fn above(self, other: Self, yes: Self, no: Self) -> Self;
}

/// For other processors, and the scalar twin of the tests.
impl<T: Lane, const L: usize> Line<T, L> for [T; L] {
    #[inline(always)]
    unsafe fn load(lanes: &[T; L]) -> Self {
        *lanes
    }
    #[inline(always)]
    unsafe fn splat(value: T) -> Self {
        [value; L]
    }
    #[inline(always)]
    unsafe fn lanes(self) -> [T; L] {
        self
    }
    #[inline(always)]
    unsafe fn plus(mut self, other: Self) -> Self {
        for lane in 0..L {
            self[lane] = self[lane].plus(other[lane]);
        }
        self
    }
    #[inline(always)]
    unsafe fn max(mut self, other: Self) -> Self {
        for lane in 0..L {
            self[lane] = self[lane].max(other[lane]);
        }
        self
    }
    #[inline(always)]
    unsafe fn above(self, other: Self, yes: Self, mut no: Self) -> Self {
        for lane in 0..L {
            let mask = T::wrap(-i64::from(self[lane] > other[lane]));
            no[lane] = no[lane].plus(yes[lane].minus(no[lane]) & mask);
        }
        no
    }
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[macro_use]
mod define;
#[cfg(target_arch = "aarch64")]
mod arm;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

// `Base16` to `Base64` are the lines of the portable level, by the bits of a lane.
#[cfg(target_arch = "aarch64")]
pub use arm::{Base16, Base32, Base64};
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub use plain::{Base16, Base32, Base64};
#[cfg(target_arch = "x86_64")]
pub use x86::{Avx2, Avx512, Sse2 as Base16, Sse2 as Base32, Sse2 as Base64};

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod plain {
    pub type Base16 = [i16; 32];
    pub type Base32 = [i32; 16];
    pub type Base64 = [i64; 8];
}
