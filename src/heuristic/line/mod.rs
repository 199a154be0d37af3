//! One cache line of integers, in the registers of each SIMD level.

use crate::problem::simd::Lane;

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

/// The portable level, which the compiler maps to SSE2 or NEON.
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

#[cfg(target_arch = "x86_64")]
pub use x86::{Avx2, Avx512};

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::Line;
    use std::arch::x86_64::*;
    use std::mem::transmute;

    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub struct Avx512(__m512i);

    #[derive(Clone, Copy)]
    #[repr(C)]
    pub struct Avx2(__m256i, __m256i);

    // SAFETY, for every block below: the caller vouches for the instructions, and each
    // transmutation is between 64 bytes of plain integers.
    macro_rules! line {
        ($vector:ty, $lane:ty, $count:literal, |$a:ident, $b:ident, $yes:ident, $no:ident| $plus:expr, $max:expr, $above:expr) => {
            impl Line<$lane, $count> for $vector {
                #[inline(always)]
                unsafe fn load(lanes: &[$lane; $count]) -> Self {
                    unsafe { lanes.as_ptr().cast::<Self>().read_unaligned() }
                }
                #[inline(always)]
                unsafe fn splat(value: $lane) -> Self {
                    unsafe { transmute::<[$lane; $count], Self>([value; $count]) }
                }
                #[inline(always)]
                unsafe fn lanes(self) -> [$lane; $count] {
                    unsafe { transmute::<Self, [$lane; $count]>(self) }
                }
                #[inline(always)]
                unsafe fn plus(self, $b: Self) -> Self {
                    let $a = self;
                    unsafe { $plus }
                }
                #[inline(always)]
                unsafe fn max(self, $b: Self) -> Self {
                    let $a = self;
                    unsafe { $max }
                }
                #[inline(always)]
                unsafe fn above(self, $b: Self, $yes: Self, $no: Self) -> Self {
                    let $a = self;
                    unsafe { $above }
                }
            }
        };
    }

    macro_rules! avx512 {
        ($lane:ty, $count:literal, $add:ident, $max:ident, $greater:ident, $blend:ident) => {
            line!(
                Avx512,
                $lane,
                $count,
                |a, b, yes, no| Self($add(a.0, b.0)),
                Self($max(a.0, b.0)),
                Self($blend($greater(a.0, b.0), no.0, yes.0))
            );
        };
    }
    avx512!(
        i16,
        32,
        _mm512_add_epi16,
        _mm512_max_epi16,
        _mm512_cmpgt_epi16_mask,
        _mm512_mask_blend_epi16
    );
    avx512!(
        i32,
        16,
        _mm512_add_epi32,
        _mm512_max_epi32,
        _mm512_cmpgt_epi32_mask,
        _mm512_mask_blend_epi32
    );
    avx512!(
        i64,
        8,
        _mm512_add_epi64,
        _mm512_max_epi64,
        _mm512_cmpgt_epi64_mask,
        _mm512_mask_blend_epi64
    );

    macro_rules! avx2 {
        ($lane:ty, $count:literal, $add:ident, $max:ident, $greater:ident) => {
            line!(
                Avx2,
                $lane,
                $count,
                |a, b, yes, no| Self($add(a.0, b.0), $add(a.1, b.1)),
                Self($max(a.0, b.0), $max(a.1, b.1)),
                Self(
                    _mm256_blendv_epi8(no.0, yes.0, $greater(a.0, b.0)),
                    _mm256_blendv_epi8(no.1, yes.1, $greater(a.1, b.1))
                )
            );
        };
    }
    avx2!(i16, 32, _mm256_add_epi16, _mm256_max_epi16, _mm256_cmpgt_epi16);
    avx2!(i32, 16, _mm256_add_epi32, _mm256_max_epi32, _mm256_cmpgt_epi32);
    avx2!(i64, 8, _mm256_add_epi64, max_epi64, _mm256_cmpgt_epi64);

    /// AVX2 has no instruction for it.
    #[inline(always)]
    unsafe fn max_epi64(a: __m256i, b: __m256i) -> __m256i {
        unsafe { _mm256_blendv_epi8(b, a, _mm256_cmpgt_epi64(a, b)) }
    }
}
