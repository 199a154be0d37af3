//! Implements `Line` from the three operations that differ between processors.

// SAFETY, for every block below: the caller vouches for the instructions, and each
// transmutation is between 64 bytes of plain integers.
macro_rules! line {
    ($vector:ty, $lane:ty, $count:literal, |$a:ident, $b:ident, $yes:ident, $no:ident| $plus:expr, $max:expr, $above:expr) => {
        #[allow(clippy::redundant_closure_call)]
        impl Line<$lane, $count> for $vector {
            #[inline(always)]
            unsafe fn load(lanes: &[$lane; $count]) -> Self {
                unsafe { lanes.as_ptr().cast::<Self>().read_unaligned() }
            }
            #[inline(always)]
            unsafe fn splat(value: $lane) -> Self {
                unsafe { std::mem::transmute::<[$lane; $count], Self>([value; $count]) }
            }
            #[inline(always)]
            unsafe fn lanes(self) -> [$lane; $count] {
                unsafe { std::mem::transmute::<Self, [$lane; $count]>(self) }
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

/// A line of four registers, each from the expression for its index.
macro_rules! quarters {
    (|$at:ident| $register:expr) => {
        Self([
            {
                let $at = 0;
                $register
            },
            {
                let $at = 1;
                $register
            },
            {
                let $at = 2;
                $register
            },
            {
                let $at = 3;
                $register
            },
        ])
    };
}
