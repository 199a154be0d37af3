//! Sums, differences and products of decimals. Each is worked out in 128 bits, and then narrowed.

use super::decimal::Decimal;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

/// Products are held to exponents within this, so that no chain of them overflows the exponent.
const MAX_EXPONENT: i32 = 100_000;
/// A mantissa below this can be multiplied by ten and added to another one.
const ROOMY: u128 = i128::MAX as u128 / 100;

/// `mantissa · 10^exponent`, on its way to a decimal.
#[derive(Clone, Copy)]
struct Wide {
    mantissa: i128,
    exponent: i32,
    /// No digit has been rounded away.
    is_exact: bool,
}

impl Wide {
    fn of(number: Decimal) -> Self {
        let (mantissa, exponent) = number.parts();
        Self { mantissa: mantissa.into(), exponent, is_exact: true }
    }

    fn negated(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }

    /// Drops the last `digits` digits, rounding half away from zero.
    fn shortened(self, digits: u32) -> Self {
        let exponent = self.exponent + digits as i32;
        let Some(unit) = 10_i128.checked_pow(digits) else {
            return Self { mantissa: 0, exponent, is_exact: self.is_exact && self.mantissa == 0 };
        };
        let mantissa = (self.mantissa + self.mantissa.signum() * (unit / 2)) / unit;
        Self { mantissa, exponent, is_exact: self.is_exact && self.mantissa % unit == 0 }
    }

    fn plus(self, other: Self) -> Self {
        if self.exponent == other.exponent {
            return Self { mantissa: self.mantissa + other.mantissa, ..self };
        }
        let [mut coarse, fine] =
            if self.exponent > other.exponent { [self, other] } else { [other, self] };
        while coarse.exponent > fine.exponent && coarse.mantissa.unsigned_abs() < ROOMY {
            coarse.mantissa *= 10;
            coarse.exponent -= 1;
        }
        let fine = fine.shortened(coarse.exponent.abs_diff(fine.exponent));
        Self { mantissa: coarse.mantissa + fine.mantissa, ..fine }
    }

    fn times(self, other: Self) -> Self {
        let exponent = self.exponent + other.exponent;
        Self {
            mantissa: self.mantissa * other.mantissa,
            exponent: exponent.clamp(-MAX_EXPONENT, MAX_EXPONENT),
            is_exact: exponent.abs() <= MAX_EXPONENT,
        }
    }

    /// The same number with as many digits as 64 bits hold.
    fn narrowed(self) -> Self {
        let mut narrow = self;
        let mut digits = 0;
        while i64::try_from(narrow.mantissa).is_err() {
            digits += 1;
            narrow = self.shortened(digits);
        }
        narrow
    }

    fn rounded(self) -> Decimal {
        let narrow = self.narrowed();
        Decimal::new(narrow.mantissa as i64, narrow.exponent)
    }

    fn exact(self) -> Option<Decimal> {
        let narrow = self.narrowed();
        narrow.is_exact.then(|| narrow.rounded())
    }
}

impl Decimal {
    /// `self + other`, or `None` if 64 bits do not hold its digits.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        Wide::of(self).plus(Wide::of(other)).exact()
    }

    /// `self − other`, or `None` if 64 bits do not hold its digits.
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        Wide::of(self).plus(Wide::of(other).negated()).exact()
    }

    /// `self · other`, or `None` if 64 bits do not hold its digits.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        Wide::of(self).times(Wide::of(other)).exact()
    }
}

impl Add for Decimal {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Wide::of(self).plus(Wide::of(other)).rounded()
    }
}

impl Sub for Decimal {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Wide::of(self).plus(Wide::of(other).negated()).rounded()
    }
}

impl Mul for Decimal {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Wide::of(self).times(Wide::of(other)).rounded()
    }
}

impl Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        Wide::of(self).negated().rounded()
    }
}

impl AddAssign for Decimal {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Decimal {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Decimal {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Random;

    fn number(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn results_equal_those_of_integers_in_millionths() {
        let mut random = Random::new(1, 0);
        for _ in 0..2000 {
            let [a, b] = [(); 2]
                .map(|()| (random.below(2001) as i64 - 1000) * 10_i64.pow(random.below(7) as u32));
            let [x, y] = [a, b].map(|millionths| Decimal::new(millionths, -6));
            assert_eq!(x.checked_add(y), Some(Decimal::new(a + b, -6)));
            assert_eq!(x.checked_sub(y), Some(Decimal::new(a - b, -6)));
            assert_eq!(x.checked_mul(y), Some(Decimal::new(a * b, -12)));
            assert_eq!([x, y, -x].into_iter().sum::<Decimal>(), y);
        }
    }

    #[test]
    fn operators_round_where_checked_methods_refuse() {
        let [huge, tiny] = [number("1e300"), number("1e-300")];
        assert_eq!((huge + tiny, huge.checked_add(tiny)), (huge, None));
        assert_eq!((tiny - huge, huge * tiny), (-huge, Decimal::ONE));
        assert_eq!(Decimal::ZERO.checked_add(tiny), Some(tiny));
        assert_eq!(huge.checked_sub(Decimal::ZERO), Some(huge));
        let most = Decimal::from(i64::MAX);
        assert_eq!((most + most, most.checked_add(most)), (number("1844674407370955161e1"), None));
        assert_eq!(-Decimal::from(i64::MIN), number("922337203685477581e1"));
    }
}
