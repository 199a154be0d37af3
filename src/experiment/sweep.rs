//! The study's parameter experiments: one parameter of `memetic` varies while the others stay.

use super::method::{Builtin, Settings, Solver};
use super::plan::Contender;
use super::record::Purpose;
use super::subject::Subject;
use crate::heuristic::memetic;
use crate::problem::generate::{Kind, Recipe};
use crate::problem::{InstanceError, Random};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// What a sweep varies.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum, Serialize, Deserialize,
)]
#[serde(rename_all = "snake_case")]
pub enum Parameter {
    /// 5 to 100 by 5, without crossover or mutation
    Population,
    /// 0 to 1 by 0.05, without mutation, for 10 non-improving generations
    Crossover,
    /// 0 to 1 by 0.05, without crossover, for 10 non-improving generations
    Mutation,
    /// Non-improving generations, 5 to 100 by 5, with the tuned rates
    Stagnation,
    /// Generations in all, 5 to 100 by 5, with the tuned rates
    Generations,
    /// Seconds, 0.05 to 1 by 0.05, with the tuned rates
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

impl Setting {
    /// `memetic` with `fixed` parameters and these `limits`, but for the one that this point sets.
    pub fn contender(self, mut fixed: memetic::Settings, mut limits: Settings) -> Contender {
        match self.parameter {
            Parameter::Population => fixed.population = self.value as usize,
            Parameter::Crossover => fixed.crossover = self.value,
            Parameter::Mutation => fixed.mutation = self.value,
            Parameter::Stagnation => fixed.stagnation = Some(self.value as u64),
            Parameter::Generations => limits.generations = Some(self.value as u64),
            Parameter::Time => limits.time = Some(self.value),
        }
        limits.solver = Solver::Memetic(fixed);
        Contender {
            method: Builtin::Memetic.name(),
            settings: limits,
            purpose: Purpose::Sweep(self),
        }
    }
}

/// The first `count` of a fixed series of uniform instances with n from 30 to 50, like the study's.
pub fn random_subjects(count: u64) -> Result<Vec<Subject>, InstanceError> {
    let subject = |number: u64| {
        let n = Random::new(number, 1).between(30, 50);
        let instance = Recipe::new(Kind::Uniform, n, number).generate()?;
        Ok(Subject::new(&format!("uniform-{n}-seed-{number}"), "random", Arc::new(instance)))
    };
    (1..=count).map(subject).collect()
}
