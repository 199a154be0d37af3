//! What a sweep varies, and the study's experiments.

use serde::{Deserialize, Serialize};

/// What a sweep varies.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Parameter {
    Population,
    Crossover,
    Mutation,
    Stagnation,
    Generations,
    Time,
    /// Any other flag in the table of methods, or a placeholder of an external solver.
    #[serde(untagged)]
    Other(String),
}

/// One point of a sweep.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Setting {
    pub parameter: Parameter,
    pub value: f64,
}

impl Parameter {
    /// The study's four experiments.
    pub const STUDY: [Self; 4] =
        [Self::Population, Self::Crossover, Self::Mutation, Self::Stagnation];

    pub fn named(name: &str) -> Self {
        let mut known = Self::STUDY.into_iter().chain([Self::Generations, Self::Time]);
        known.find(|known| known.name() == name).unwrap_or_else(|| Self::Other(name.into()))
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Population => "population",
            Self::Crossover => "crossover",
            Self::Mutation => "mutation",
            Self::Stagnation => "stagnation",
            Self::Generations => "generations",
            Self::Time => "time",
            Self::Other(name) => name,
        }
    }

    /// The values that it takes unless the user gives some.
    pub fn usual_values(&self) -> Option<Vec<f64>> {
        let (first, divisor) = match self {
            Self::Crossover | Self::Mutation => (0, 100.0),
            Self::Time => (1, 100.0),
            Self::Population | Self::Stagnation | Self::Generations => (1, 1.0),
            Self::Other(_) => return None,
        };
        Some((first..=20).map(|step| f64::from(5 * step) / divisor).collect())
    }

    /// The flags of `memetic` that the study held fixed while it varied this parameter.
    pub fn held_fixed(&self) -> &'static [(&'static str, u32)] {
        match self {
            Self::Population => &[("crossover", 0), ("mutation", 0), ("stagnation", 10)],
            Self::Crossover => &[("mutation", 0), ("stagnation", 10)],
            Self::Mutation => &[("crossover", 0), ("stagnation", 10)],
            Self::Stagnation | Self::Generations | Self::Time => &[("stagnation", 0)],
            Self::Other(_) => &[("stagnation", 10)],
        }
    }
}
