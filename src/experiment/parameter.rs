//! The parameters of `memetic` that a sweep varies.

use lop_core::internal::memetic;
use serde::{Deserialize, Serialize};

/// What a sweep varies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Parameter {
    Population,
    Crossover,
    Mutation,
    Stagnation,
    Generations,
    Time,
}

/// One point of a sweep.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Setting {
    pub parameter: Parameter,
    pub value: f64,
}

impl Parameter {
    /// The study's four experiments.
    pub const STUDY: [Self; 4] =
        [Self::Population, Self::Crossover, Self::Mutation, Self::Stagnation];

    pub fn name(self) -> &'static str {
        match self {
            Self::Population => "population",
            Self::Crossover => "crossover",
            Self::Mutation => "mutation",
            Self::Stagnation => "stagnation",
            Self::Generations => "generations",
            Self::Time => "time",
        }
    }

    pub fn usual_values(self) -> Vec<f64> {
        let (first, divisor) = match self {
            Self::Crossover | Self::Mutation => (0, 100.0),
            Self::Time => (1, 100.0),
            Self::Population | Self::Stagnation | Self::Generations => (1, 1.0),
        };
        (first..=20).map(|step| f64::from(5 * step) / divisor).collect()
    }

    /// What the study held fixed while it varied this parameter.
    pub fn held_fixed(self) -> memetic::Settings {
        let brief = memetic::Settings { stagnation: Some(10), ..memetic::Settings::TUNED };
        match self {
            Self::Population => memetic::Settings { crossover: 0.0, mutation: 0.0, ..brief },
            Self::Crossover => memetic::Settings { mutation: 0.0, ..brief },
            Self::Mutation => memetic::Settings { crossover: 0.0, ..brief },
            Self::Stagnation | Self::Generations | Self::Time => memetic::Settings::TUNED,
        }
    }

    /// What values it takes, if `value` is not one of them.
    pub fn refusal(self, value: f64) -> Option<&'static str> {
        let (valid, expected) = match self {
            Self::Crossover | Self::Mutation => {
                ((0.0..=1.0).contains(&value), "a rate from 0 to 1")
            }
            Self::Time => (value > 0.0 && value <= 1e9, "a positive number of seconds"),
            _ => (
                value.fract() == 0.0 && (1.0..=1e6).contains(&value),
                "a whole number from 1 to 1000000",
            ),
        };
        (!valid).then_some(expected)
    }
}
