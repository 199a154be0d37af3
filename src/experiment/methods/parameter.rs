//! The flags that set a method's parameters.

use std::ops::RangeInclusive;

/// A flag as the help shows it.
#[derive(Debug, PartialEq)]
pub struct Flag {
    pub name: &'static str,
    /// What stands for its value in the help. A switch takes none.
    pub value_name: Option<&'static str>,
    pub help: &'static str,
    /// The heading that it stands under, with the other flags of its methods.
    pub heading: &'static str,
}

impl Flag {
    pub const fn new(
        heading: &'static str,
        name: &'static str,
        value_name: &'static str,
        help: &'static str,
    ) -> Self {
        Self { name, value_name: Some(value_name), help, heading }
    }
}

/// How a flag reads and writes a field of the parameters `P`.
pub struct Parameter<P> {
    pub flag: Flag,
    /// The error says what was expected.
    pub set: fn(&mut P, &str) -> Result<(), String>,
    /// The text that would set it as it is. `None` if the flag would be left out.
    pub get: fn(&P) -> Option<String>,
}

/// A flag that the user has given, and its value.
#[derive(Debug, Clone, PartialEq)]
pub struct Assignment {
    pub flag: &'static Flag,
    pub text: String,
}

/// The parameter of a `field` that prints as its flag is typed, and is read by `parse`.
macro_rules! field {
    ($field:ident, $parse:expr, $flag:expr) => {
        $crate::experiment::methods::parameter::Parameter {
            flag: $flag,
            set: |parameters, text| $parse(text).map(|value| parameters.$field = value),
            get: |parameters| Some(parameters.$field.to_string()),
        }
    };
}

/// The parameter of a `field` that counts rounds, where the flag's 0 stands for never.
macro_rules! rounds_or_never {
    ($field:ident, $flag:expr) => {
        $crate::experiment::methods::parameter::Parameter {
            flag: $flag,
            set: |parameters, text| {
                let rounds: u64 = text.parse().map_err(|_| "expected a whole number from 0")?;
                parameters.$field = (rounds > 0).then_some(rounds);
                Ok(())
            },
            get: |parameters| Some(parameters.$field.unwrap_or(0).to_string()),
        }
    };
}

pub(super) use {field, rounds_or_never};

fn within<T>(text: &str, range: RangeInclusive<T>, what: &str) -> Result<T, String>
where
    T: std::str::FromStr + PartialOrd + std::fmt::Display,
{
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("expected {what} from {} to {}", range.start(), range.end()))
}

pub fn count(text: &str) -> Result<usize, String> {
    within(text, 1..=1_000_000, "a whole number")
}

pub fn count_or_zero(text: &str) -> Result<usize, String> {
    within(text, 0..=1_000_000, "a whole number")
}

pub fn rate(text: &str) -> Result<f64, String> {
    within(text, 0.0..=1.0, "a number")
}

pub fn factor(text: &str) -> Result<f64, String> {
    within(text, 0.0..=1000.0, "a number")
}

/// A size such as `512M` or `4GiB`. A bare number counts mebibytes.
pub fn bytes(text: &str) -> Result<u64, String> {
    const EXPECTED: &str = "expected a size such as 512M or 4G";
    let (number, unit) =
        text.split_at(text.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(text.len()));
    let shift = match unit.to_ascii_lowercase().as_str() {
        "b" => 0,
        "k" | "kb" | "kib" => 10,
        "" | "m" | "mb" | "mib" => 20,
        "g" | "gb" | "gib" => 30,
        "t" | "tb" | "tib" => 40,
        _ => return Err(EXPECTED.into()),
    };
    let size = number.trim().parse::<f64>().ok().filter(|&size| size > 0.0).ok_or(EXPECTED)?;
    Ok((size * (1_u64 << shift) as f64).ceil() as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_count_in_powers_of_two() {
        assert_eq!(
            ["64", "1.5G", "2 KiB", "100b"].map(|text| bytes(text).unwrap()),
            [64 << 20, 3 << 29, 2048, 100]
        );
        assert!(["", "G", "-1", "0", "4X", "nan"].iter().all(|text| bytes(text).is_err()));
    }
}
