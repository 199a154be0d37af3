//! Parameter experiments: one parameter of a method varies while the others stay.

use super::design::{Design, OwnSolver, PlanError, Variant};
use super::external::command;
use super::instance::PlannedInstance;
use super::methods::{self, Method};
use super::parameter::{Parameter, Setting};
use super::plan::PlannedMethod;
use super::record::Purpose;
use lop_core::InstanceError;
use lop_core::Search;
use lop_core::internal::Random;
use lop_core::internal::generate::{Kind, Recipe};
use std::sync::Arc;

const MOST_GENERATIONS: f64 = 1e6;
const MOST_SECONDS: f64 = 1e9;

/// The method that has `parameter`. The limits are varied on `memetic`, as in the study.
pub fn method_of(parameter: &Parameter) -> Result<Method, PlanError> {
    if matches!(parameter, Parameter::Generations | Parameter::Time) {
        return Ok(Method::Memetic(Default::default()));
    }
    let is_numeric = |own: &methods::ParameterValue| {
        own.text.as_ref().is_some_and(|default| default.parse::<f64>().is_ok())
    };
    let numeric: Vec<&str> =
        methods::flags().into_iter().filter(is_numeric).map(|own| own.flag.name).collect();
    let owner = methods::owner(parameter.name()).filter(|_| numeric.contains(&parameter.name()));
    owner.map(|(method, _)| method).ok_or_else(|| {
        PlanError::Request(format!(
            "there is no parameter '{}'; --parameter takes {}, generations and time",
            parameter.name(),
            numeric.join(", ")
        ))
    })
}

/// The limits of `design`, with the one that `setting` varies, if it varies one.
fn limits_at(design: &Design, Setting { parameter, value }: &Setting) -> Result<Search, PlanError> {
    let refusal = |expected: &str| {
        PlanError::Request(format!("--values has {value}, but this parameter takes {expected}"))
    };
    let mut limits = design.limits.clone();
    match parameter {
        Parameter::Time if *value > 0.0 && *value <= MOST_SECONDS => {
            limits.time = std::time::Duration::from_secs_f64(*value)
        }
        Parameter::Time => return Err(refusal("a positive number of seconds")),
        Parameter::Generations
            if value.fract() == 0.0 && (1.0..=MOST_GENERATIONS).contains(value) =>
        {
            limits.generations = Some(*value as u64)
        }
        Parameter::Generations => return Err(refusal("a whole number from 1 to 1000000")),
        _ => {}
    }
    Ok(limits)
}

/// A built-in method with the `setting`. All else is as `design` says, or else as in the study.
fn tuned(design: &Design, Setting { parameter, value }: &Setting) -> Result<Variant, PlanError> {
    let held = parameter.held_fixed().iter();
    let held = held.filter_map(|&(name, value)| methods::assignment(name, value));
    let mut variant = Variant::plain(method_of(parameter)?);
    let own = methods::assignment(parameter.name(), value);
    let tuning = held.chain(design.tuning.clone()).chain(own);
    variant.tuning = tuning.filter(|given| variant.method.takes(given.flag)).collect();
    Ok(variant)
}

/// The user's solver with the `setting` in place of its placeholder.
fn filled(own: &OwnSolver, Setting { parameter, value }: &Setting) -> Result<OwnSolver, PlanError> {
    let name = parameter.name();
    let placeholder = format!("{{{name}}}");
    let is_word = name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
    let why = match parameter {
        _ if !command::mentions(&own.command, &placeholder) => "is not in the command",
        Parameter::Time | Parameter::Generations => return Ok(own.clone()),
        _ if command::OF_A_RUN.contains(&name) => "is filled by each run",
        _ if !is_word => "may hold only letters, digits, _ and -",
        _ => {
            let values = [(placeholder.as_str(), value.to_string())];
            let command = own.command.iter().map(|word| command::fill(word, &values)).collect();
            return Ok(OwnSolver { name: own.name.clone(), command });
        }
    };
    Err(PlanError::Request(format!("--parameter {name}: the placeholder {placeholder} {why}")))
}

/// The method at one point of a sweep: the user's solver if `design` has one.
pub fn point(design: &Design, setting: Setting) -> Result<PlannedMethod, PlanError> {
    let design = Design { limits: limits_at(design, &setting)?, ..design.clone() };
    let method = match design.own_solvers.first() {
        Some(own) => design.own(&filled(own, &setting)?)?,
        None => design.builtin(&tuned(&design, &setting)?)?,
    };
    Ok(PlannedMethod { purpose: Purpose::Sweep(setting), ..method })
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
