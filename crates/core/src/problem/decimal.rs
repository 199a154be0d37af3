//! Exact decimal numbers: weights, values and bounds in the user's units.

use super::limits::InstanceError;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;
use std::{cmp, fmt};

/// Exponents are held to this range, which is wider than that of a 64-bit float.
const MAX_EXPONENT: i32 = 1000;

/// An exact decimal number. It prints in full, without an exponent.
///
/// `+`, `-`, `*` and `sum` are exact while 64 bits hold the digits, and round beyond that. The
/// methods [`checked_add`](Self::checked_add), [`checked_sub`](Self::checked_sub) and
/// [`checked_mul`](Self::checked_mul) never round.
///
/// ```
/// use lop_core::Decimal;
///
/// let tenth: Decimal = "0.1".parse()?;
/// assert_eq!(tenth + tenth + tenth, "0.3".parse()?);
/// assert_eq!(tenth * 10.into() - Decimal::ONE, Decimal::ZERO);
/// # Ok::<(), lop_core::InstanceError>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// Has no trailing zero while the exponent is negative, so equal numbers are equal here.
    mantissa: i64,
    /// Positive only where the number does not fit the mantissa.
    exponent: i32,
}

impl Decimal {
    /// The number 0.
    pub const ZERO: Self = Self { mantissa: 0, exponent: 0 };
    /// The number 1.
    pub const ONE: Self = Self { mantissa: 1, exponent: 0 };

    /// `mantissa · 10^exponent`.
    #[doc(hidden)]
    pub fn new(mut mantissa: i64, mut exponent: i32) -> Self {
        if mantissa == 0 {
            return Self::ZERO;
        }
        while exponent < 0 && mantissa % 10 == 0 {
            mantissa /= 10;
            exponent += 1;
        }
        while exponent > 0
            && let Some(shifted) = mantissa.checked_mul(10)
        {
            mantissa = shifted;
            exponent -= 1;
        }
        Self { mantissa, exponent }
    }

    /// The shortest decimal that prints for a finite `float`: 0.1 is one tenth.
    #[inline]
    pub fn from_f64(float: f64) -> Option<Self> {
        /// Every integer up to here is a float.
        const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
        match float as i64 {
            whole if whole as f64 == float && float.abs() <= EXACT => {
                Some(Self { mantissa: whole, exponent: 0 })
            }
            _ => Self::parse(zmij::Buffer::new().format(float)),
        }
    }

    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        match self.exponent {
            0 => self.mantissa as f64,
            exponent => format!("{}e{exponent}", self.mantissa).parse().unwrap_or(f64::NAN),
        }
    }

    /// A float within a few roundings, and quick to get.
    #[inline]
    #[doc(hidden)]
    pub fn rough(self) -> f64 {
        match self.exponent {
            0 => self.mantissa as f64,
            exponent => self.mantissa as f64 * 10_f64.powi(exponent),
        }
    }

    /// `100·(self − other)/|base|`. Of a zero base only no difference is a percentage.
    #[doc(hidden)]
    pub fn percent_above(self, other: Self, base: Self) -> Option<f64> {
        if self == other {
            return Some(0.0);
        }
        Some(100.0 * (self - other).to_f64() / base.to_f64().abs())
            .filter(|percent| percent.is_finite())
    }

    #[doc(hidden)]
    pub fn parts(self) -> (i64, i32) {
        (self.mantissa, self.exponent)
    }

    /// Reads `[+-]digits[.digits][e[+-]digits]`. The flag says that digits were rounded away
    /// because they did not fit 64 bits.
    #[doc(hidden)]
    pub fn parse_rounded(text: &str) -> Option<(Self, bool)> {
        let (number, mut exponent) = match text.bytes().position(|b| b | 0x20 == b'e') {
            Some(at) => (&text[..at], text[at + 1..].parse::<i32>().ok()?),
            None => (text, 0),
        };
        if exponent.unsigned_abs() > MAX_EXPONENT as u32 || text.len() > MAX_EXPONENT as usize {
            return None;
        }
        let digits = number.strip_prefix(['-', '+']).unwrap_or(number);
        let mut mantissa = 0_i64;
        let mut in_fraction = false;
        let mut any = false;
        let mut first_dropped = None;
        let mut rounded = false;
        for byte in digits.bytes() {
            match byte {
                b'.' if !in_fraction => in_fraction = true,
                b'0'..=b'9' => {
                    any = true;
                    if mantissa < i64::MAX / 10 {
                        mantissa = mantissa * 10 + i64::from(byte - b'0');
                    } else {
                        first_dropped.get_or_insert(byte);
                        rounded |= byte != b'0';
                        exponent += 1;
                    }
                    exponent -= i32::from(in_fraction);
                }
                _ => return None,
            }
        }
        mantissa += i64::from(first_dropped >= Some(b'5'));
        let sign = if number.starts_with('-') { -1 } else { 1 };
        any.then(|| (Self::new(sign * mantissa, exponent), rounded))
    }

    /// Reads a number that fits exactly.
    #[doc(hidden)]
    pub fn parse(text: &str) -> Option<Self> {
        Self::parse_rounded(text).and_then(|(number, rounded)| (!rounded).then_some(number))
    }
}

impl From<i64> for Decimal {
    fn from(integer: i64) -> Self {
        Self::new(integer, 0)
    }
}

/// Reads `[+-]digits[.digits][e[+-]digits]`, if 64 bits hold the digits.
impl std::str::FromStr for Decimal {
    type Err = InstanceError;

    fn from_str(text: &str) -> Result<Self, InstanceError> {
        Self::parse(text).ok_or_else(|| InstanceError::Number(text.into()))
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> cmp::Ordering {
        // Past 19 places a non-zero mantissa outweighs any other, so the shift can stop there.
        let aligned = |this: &Self, that: &Self| {
            let shift = (this.exponent - that.exponent).clamp(0, 19);
            i128::from(this.mantissa) * 10_i128.pow(shift as u32)
        };
        aligned(self, other).cmp(&aligned(other, self))
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.exponent.unsigned_abs() as usize;
        let mut digits = self.mantissa.unsigned_abs().to_string();
        if self.exponent >= 0 {
            digits.push_str(&"0".repeat(places));
        } else {
            digits = format!("{digits:0>width$}", width = places + 1);
            digits.insert(digits.len() - places, '.');
        }
        f.pad_integral(self.mantissa >= 0, "", &digits)
    }
}

/// A JSON number with every digit, which a detour through a float would lose.
impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.to_string()).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = Box::<RawValue>::deserialize(deserializer)?;
        Self::parse(raw.get()).ok_or_else(|| de::Error::custom(format!("{raw} is no number")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn spellings_of_a_number() {
        for (text, shown) in [
            ("0293", "293"),
            ("-.50", "-0.5"),
            ("+1.000000000000000000e+00", "1"),
            ("12E-4", "0.0012"),
            ("-0", "0"),
            ("5.", "5"),
            ("1e21", "1000000000000000000000"),
        ] {
            assert_eq!(Decimal::parse(text).unwrap().to_string(), shown);
        }
        for text in ["", "-", ".", "e5", "1e", "1.2.3", "nan", "1e99999", "1,5", "--1"] {
            assert_eq!(Decimal::parse(text), None, "{text}");
        }
        let (rounded, flag) = Decimal::parse_rounded("0.66666666666666666666666").unwrap();
        assert_eq!((rounded.to_string().as_str(), flag), ("0.6666666666666666667", true));
    }

    proptest! {
        #[test]
        fn json_keeps_every_digit(mantissa in -(1_i64 << 61)..1 << 61, exponent in -40..1_i32) {
            let number = Decimal::new(mantissa, exponent);
            let json = serde_json::to_string(&number).unwrap();
            prop_assert_eq!(serde_json::from_str::<Decimal>(&json).unwrap(), number);
        }

        #[test]
        fn order_agrees_with_floats(
            a in -999..999_i64, x in -30..30_i32, b in -999..999_i64, y in -30..30_i32
        ) {
            let a = Decimal::new(a, x);
            let b = Decimal::new(b, y);
            prop_assert_eq!(a.cmp(&b), a.to_f64().total_cmp(&b.to_f64()));
        }
    }
}
