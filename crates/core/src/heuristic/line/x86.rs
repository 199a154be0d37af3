//! Lines in the registers of SSE2, AVX2 and AVX-512.

use super::Line;
use std::arch::x86_64::*;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Avx512(__m512i);

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Avx2(__m256i, __m256i);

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

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Sse2([__m128i; 4]);

macro_rules! sse2 {
    ($lane:ty, $count:literal, $add:ident, $max:expr, $greater:ident) => {
        line!(
            Sse2,
            $lane,
            $count,
            |a, b, yes, no| quarters!(|at| $add(a.0[at], b.0[at])),
            quarters!(|at| $max(a.0[at], b.0[at])),
            quarters!(|at| blend($greater(a.0[at], b.0[at]), yes.0[at], no.0[at]))
        );
    };
}
sse2!(i16, 32, _mm_add_epi16, _mm_max_epi16, _mm_cmpgt_epi16);
sse2!(i32, 16, _mm_add_epi32, |a, b| blend(_mm_cmpgt_epi32(a, b), a, b), _mm_cmpgt_epi32);
sse2!(i64, 8, _mm_add_epi64, |a, b| blend(greater_epi64(a, b), a, b), greater_epi64);

#[inline(always)]
unsafe fn blend(mask: __m128i, yes: __m128i, no: __m128i) -> __m128i {
    unsafe { _mm_xor_si128(no, _mm_and_si128(mask, _mm_xor_si128(yes, no))) }
}

/// SSE2 has no instruction for it. The limit on an instance's weights keeps `b − a` from wrapping.
#[inline(always)]
unsafe fn greater_epi64(a: __m128i, b: __m128i) -> __m128i {
    unsafe { _mm_shuffle_epi32::<0b1111_0101>(_mm_srai_epi32::<31>(_mm_sub_epi64(b, a))) }
}
