//! The study's parameter experiments: one parameter of `memetic` varies while the others stay.

use super::instance::PlannedInstance;
use super::method::{Builtin, Settings, Solver};
use super::parameter::{Parameter, Setting};
use super::plan::PlannedMethod;
use super::record::Purpose;
use lop_core::InstanceError;
use lop_core::internal::generate::{Kind, Recipe};
use lop_core::internal::{Random, memetic};
use std::sync::Arc;

impl Setting {
    /// `memetic` with `fixed` parameters and these `limits`, but for the one that this point sets.
    pub fn method(self, mut fixed: memetic::Settings, mut limits: Settings) -> PlannedMethod {
        match self.parameter {
            Parameter::Population => fixed.population = self.value as usize,
            Parameter::Crossover => fixed.crossover = self.value,
            Parameter::Mutation => fixed.mutation = self.value,
            Parameter::Stagnation => fixed.stagnation = Some(self.value as u64),
            Parameter::Generations => limits.generations = Some(self.value as u64),
            Parameter::Time => limits.time = Some(self.value),
        }
        limits.solver = Solver::Memetic(fixed);
        PlannedMethod {
            start: None,
            is_optional: false,
            name: Builtin::Memetic.name().into(),
            settings: limits,
            purpose: Purpose::Sweep(self),
        }
    }
}

/// The first `count` of a fixed series of uniform instances with n from 30 to 50, like the study's.
pub fn random_instances(count: u64) -> Result<Vec<PlannedInstance>, InstanceError> {
    let planned = |number: u64| {
        let n = Random::new(number, 1).between(30, 50);
        let instance = Recipe::new(Kind::Uniform, n, number).generate()?;
        Ok(PlannedInstance::new(
            &format!("uniform-{n}-seed-{number}"),
            "random",
            Arc::new(instance.into()),
        ))
    };
    (1..=count).map(planned).collect()
}
