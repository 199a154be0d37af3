//! One number for each node of a bundle. Each operation compiles to one vector instruction, or two.

use std::ops::{Add, AddAssign, Div, Mul, Sub, SubAssign};

/// The same on every SIMD level, so that the search is too.
pub const LANES: usize = 8;

#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Lanes(pub [f32; LANES]);

pub const ZERO: Lanes = Lanes([0.0; LANES]);
pub const ONE: Lanes = Lanes([1.0; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn all(value: f32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn with(mut self, other: Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        for lane in 0..LANES {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.with(other, |a, b| if a > b { a } else { b })
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.with(other, |a, b| if a < b { a } else { b })
    }

    /// Between zero and `high`.
    #[inline(always)]
    pub fn clamp(self, high: Self) -> Self {
        self.max(ZERO).min(high)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.with(self, |value, _| value.abs())
    }

    /// `self` in the lanes where `test` is positive, and zero elsewhere.
    #[inline(always)]
    pub fn when(self, test: Self) -> Self {
        self.with(test, |value, test| if test > 0.0 { value } else { 0.0 })
    }

    /// Whether any lane is above that of `other`.
    #[inline(always)]
    pub fn exceeds(self, other: Self) -> bool {
        (0..LANES).fold(0, |bits, lane| bits | u32::from(self.0[lane] > other.0[lane]) << lane) != 0
    }
}

macro_rules! operator {
    ($($name:ident $method:ident $sign:tt),*) => {$(
        impl $name for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.with(other, |a, b| a $sign b)
            }
        }
    )*};
}
operator!(Add add +, Sub sub -, Mul mul *, Div div /);

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Lanes {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}
