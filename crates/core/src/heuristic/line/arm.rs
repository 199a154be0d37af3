//! Lines in the registers of NEON.

use super::Line;
use std::arch::aarch64::*;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Neon<Register>([Register; 4]);

macro_rules! neon {
    ($register:ty, $lane:ty, $count:literal, $add:ident, $max:expr, $greater:ident, $blend:ident) => {
        line!(
            Neon<$register>,
            $lane,
            $count,
            |a, b, yes, no| quarters!(|at| $add(a.0[at], b.0[at])),
            quarters!(|at| $max(a.0[at], b.0[at])),
            quarters!(|at| $blend($greater(a.0[at], b.0[at]), yes.0[at], no.0[at]))
        );
    };
}
neon!(int16x8_t, i16, 32, vaddq_s16, vmaxq_s16, vcgtq_s16, vbslq_s16);
neon!(int32x4_t, i32, 16, vaddq_s32, vmaxq_s32, vcgtq_s32, vbslq_s32);
neon!(int64x2_t, i64, 8, vaddq_s64, |a, b| vbslq_s64(vcgtq_s64(a, b), a, b), vcgtq_s64, vbslq_s64);

pub type Base16 = Neon<int16x8_t>;
pub type Base32 = Neon<int32x4_t>;
pub type Base64 = Neon<int64x2_t>;
