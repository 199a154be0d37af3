//! Run-time choice of vector instructions.
//!
//! A kernel is written once, over arrays of fixed width, and compiled for each level. All levels
//! therefore do the same integer arithmetic in the same order, and give the same result.

use serde::{Deserialize, Serialize};
use std::ops::{BitAnd, Deref, DerefMut};

/// A family of vector instructions, narrowest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    /// What every processor of the target has: SSE2 on x86-64, NEON on ARM
    Portable,
    /// 256-bit vectors
    Avx2,
    /// 512-bit vectors
    Avx512,
}

/// A level that this processor is known to support.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Simd(Level);

impl Simd {
    /// The widest level of this processor.
    pub fn widest() -> Self {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx2") && has!("fma") && has!("bmi2") {
                let wide =
                    has!("avx512f") && has!("avx512bw") && has!("avx512vl") && has!("avx512dq");
                return Self(if wide { Level::Avx512 } else { Level::Avx2 });
            }
        }
        Self(Level::Portable)
    }

    /// The widest level of this processor that is no wider than `level`.
    pub fn up_to(level: Level) -> Self {
        Self(level.min(Self::widest().0))
    }

    /// Every level of this processor.
    pub fn available() -> Vec<Self> {
        let mut all = [Level::Portable, Level::Avx2, Level::Avx512].map(Self::up_to).to_vec();
        all.dedup();
        all
    }

    /// Which level this is.
    pub fn level(self) -> Level {
        self.0
    }

    /// Runs `kernel` with this level's instructions. Only code that is inlined gets them, so the
    /// closure and all that it calls in its loops must be `#[inline(always)]`.
    #[inline]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        {
            #[target_feature(enable = "avx2,fma,bmi2")]
            fn avx2<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }
            #[target_feature(enable = "avx2,fma,bmi2,avx512f,avx512bw,avx512vl,avx512dq")]
            fn avx512<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }
            match self.0 {
                // SAFETY: a `Simd` never holds a level above the one that `widest` detected.
                Level::Avx512 => return unsafe { avx512(kernel) },
                // SAFETY: as above.
                Level::Avx2 => return unsafe { avx2(kernel) },
                Level::Portable => {}
            }
        }
        kernel()
    }
}

/// An integer in a vector lane. Arithmetic wraps: a result is right whenever the true result fits,
/// whatever happened to the terms on the way.
pub trait Lane:
    Copy + Ord + Default + Send + Sync + BitAnd<Output = Self> + Into<i64> + 'static
{
    /// The largest value.
    const MAX: i64;
    /// The low bits of `value`.
    fn wrap(value: i64) -> Self;
    /// The wrapping sum.
    fn plus(self, other: Self) -> Self;
    /// The wrapping difference.
    fn minus(self, other: Self) -> Self;
}

macro_rules! lane {
    ($($integer:ty),*) => {$(
        impl Lane for $integer {
            const MAX: i64 = <$integer>::MAX as i64;
            #[inline(always)]
            fn wrap(value: i64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
        }
    )*};
}
lane!(i16, i32, i64);

/// A zeroed slice that starts on a cache line, so that no vector load straddles two.
pub struct Aligned<T> {
    storage: Vec<T>,
    start: usize,
}

impl<T: Copy + Default> Aligned<T> {
    /// `len` zeros.
    pub fn zeroed(len: usize) -> Self {
        let spare = 64 / size_of::<T>();
        let mut storage = vec![T::default(); len + spare];
        let start = storage.as_ptr().align_offset(64).min(spare);
        storage.truncate(start + len);
        Self { storage, start }
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];
    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.storage[self.start..]
    }
}

impl<T> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.storage[self.start..]
    }
}
