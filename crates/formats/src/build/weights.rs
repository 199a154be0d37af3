//! Collects decimal weights and brings them to one fixed-point scale.

use super::Reading;
use crate::cell::Number;
use crate::error::{Fault, Place};
use crate::flags::Format;
use crate::message::Message;
use lop_core::internal::{MAX_ITEMS, MAX_TOTAL, MAX_VERTICES};
use lop_core::{Decimal, Instance, InstanceError};

/// The powers of ten that 64 bits hold.
const POWERS: [u64; 20] = {
    let mut powers = [1; 20];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

#[derive(Default)]
pub struct Weights {
    mantissas: Vec<i64>,
    /// Ends at the last weight that has an exponent, so whole numbers cost nothing here.
    exponents: Vec<i16>,
    rounded: bool,
}

/// Weights count in units of 10^-decimals.
#[derive(Clone, Copy)]
pub struct Scale {
    decimals: u32,
    rounded: bool,
}

impl Scale {
    pub fn decimals(&self) -> u32 {
        self.decimals
    }
}

pub struct Scaled {
    pub units: Vec<i64>,
    pub scale: Scale,
}

/// Refuses a number of items past the limit, before anything is allocated for them.
pub fn check_size(n: usize, place: Place) -> Result<(), Fault> {
    match n {
        1..=MAX_VERTICES => Ok(()),
        0 => Err(place.fault("expected at least one item, found 0")),
        _ => Err(place.fault(format!("{n} items are too many: the limit is {MAX_VERTICES}"))),
    }
}

/// The same for what needs a whole matrix.
pub fn check_matrix_size(n: usize, place: Place) -> Result<(), Fault> {
    match n > MAX_ITEMS {
        true => Err(place.fault(format!(
            "{n} items are too many: the limit is {MAX_ITEMS} for a matrix or ballots"
        ))),
        false => check_size(n, place),
    }
}

impl Weights {
    pub fn with_capacity(count: usize) -> Self {
        Self { mantissas: Vec::with_capacity(count), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.mantissas.len()
    }

    #[inline]
    pub fn push(&mut self, Number { value: number, rounded }: Number) {
        let (mantissa, exponent) = number.parts();
        if exponent != 0 {
            self.exponents.resize(self.mantissas.len(), 0);
            self.exponents.push(exponent as i16);
        }
        self.mantissas.push(mantissa);
        self.rounded |= rounded;
    }

    fn exponent(&self, index: usize) -> i32 {
        self.exponents.get(index).map_or(0, |&exponent| exponent.into())
    }

    /// Puts zero in place of a weight, so that it sets neither scale nor overflow.
    pub fn take(&mut self, index: usize) -> Decimal {
        let exponent = self.exponents.get_mut(index).map_or(0, std::mem::take);
        Decimal::new(std::mem::take(&mut self.mantissas[index]), exponent.into())
    }

    /// The reading whose `n`×`n` matrix these weights are, by rows.
    pub fn into_matrix(
        mut self,
        n: usize,
        place: impl FnOnce(usize) -> Place,
        labels: Option<Vec<String>>,
        format: Format,
        summary: impl Into<Message>,
    ) -> Result<Reading, Fault> {
        let diagonal = (0..n * n).step_by(n + 1).map(|index| self.take(index)).collect();
        let Scaled { units, scale } = self.scale(place)?;
        Ok(Reading { diagonal, ..finish(Instance::new(n, units), scale, labels, format, summary)? })
    }

    /// The weight at `index` in units of 10^-`decimals`, rounded half away from zero. It saturates.
    fn units(&self, index: usize, decimals: i32) -> i64 {
        let mantissa = self.mantissas[index];
        match self.exponent(index) + decimals {
            0 => mantissa,
            up @ 1.. => mantissa.saturating_mul(10_i64.saturating_pow(up as u32)),
            down => {
                let divisor = POWERS.get(down.unsigned_abs() as usize);
                divisor.map_or(0, |divisor| {
                    mantissa.signum() * ((mantissa.unsigned_abs() + divisor / 2) / divisor) as i64
                })
            }
        }
    }

    /// The finest scale at which the absolute weights sum to no more than the limit. If none is
    /// fine enough for whole numbers, the error names the `place` of the largest weight.
    pub fn scale(self, place: impl FnOnce(usize) -> Place) -> Result<Scaled, Fault> {
        self.scale_repeated(|_| 1, place)
    }

    /// The same where each weight will be used so many `times`.
    pub fn scale_repeated(
        mut self,
        times: impl Fn(usize) -> u32,
        place: impl FnOnce(usize) -> Place,
    ) -> Result<Scaled, Fault> {
        let needed =
            -i32::from(self.exponents.iter().fold(0, |least, &exponent| exponent.min(least)));
        let all = 0..self.len();
        // A first guess from the largest weight leaves few scales to try.
        let digits = |index: usize| {
            Some(
                self.mantissas[index].unsigned_abs().checked_ilog10()? as i32
                    + self.exponent(index),
            )
        };
        let finest = if needed == 0 {
            0
        } else {
            needed.min(18 - all.clone().filter_map(digits).max().unwrap_or(0))
        };
        let size = |decimals: i32| -> u128 {
            all.clone()
                .map(|index| {
                    u128::from(self.units(index, decimals).unsigned_abs())
                        * u128::from(times(index))
                })
                .sum()
        };
        // Rounding adds at most 1 to each weight, so a sum that is far too large rules out several scales.
        let slack: u128 = all.clone().map(|index| u128::from(times(index))).sum();
        let mut decimals = finest;
        while decimals >= 0
            && let size = size(decimals)
            && size > MAX_TOTAL as u128
        {
            decimals -=
                1 + (size / (MAX_TOTAL as u128 + slack + 1)).checked_ilog10().unwrap_or(0) as i32;
        }
        if decimals < 0 {
            let largest =
                all.rev().max_by_key(|&index| self.units(index, 0).unsigned_abs()).unwrap_or(0);
            let advice = "This is the largest weight; divide all by a power of ten";
            return Err(place(largest).fault(format!("{}. {advice}", InstanceError::Overflow)));
        }
        if !self.exponents.is_empty() {
            all.for_each(|index| self.mantissas[index] = self.units(index, decimals));
        }
        let scale = Scale { decimals: decimals as u32, rounded: self.rounded || decimals < needed };
        Ok(Scaled { units: self.mantissas, scale })
    }
}

/// The reading of an `instance` whose weights are in units of `scale`.
pub fn finish(
    instance: Result<Instance, InstanceError>,
    scale: Scale,
    labels: Option<Vec<String>>,
    format: Format,
    summary: impl Into<Message>,
) -> Result<Reading, Fault> {
    let instance = instance.map_err(|error| Fault::new(error.to_string()))?;
    let warning = format!(
        "the weights have more digits than fixed point holds and are rounded to {} decimals; values and optimality hold for the rounded weights",
        scale.decimals
    );
    let instance = instance.with_decimals(scale.decimals).with_labels(labels);
    Ok(Reading::new(instance, format, summary).with_notes(scale.rounded.then_some(warning)))
}
