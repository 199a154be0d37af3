//! `lop-compare sweep`.

use super::args::{self, Limits, Printing, Saving};
use super::choices::AnyWord;
use super::compare::refusal;
use super::console;
use super::input_flags::InputFlags;
use super::load::tell;
use super::method_flags::MethodFlags;
use super::{Exit, session, usage};
use crate::experiment::design::{Design, OwnSolver};
use crate::experiment::parameter::{Parameter, Setting};
use crate::experiment::plan::{self, RunPlan};
use crate::experiment::{load, sweep};
use crate::report::View;
use anyhow::Result;
use clap::builder::PossibleValue;
use std::path::PathBuf;

/// The most points of one range.
const MOST_POINTS: f64 = 1000.0;

#[derive(Clone)]
struct Values(Vec<f64>);

/// `5,10,20`, `5..100`, `0..1:0.05`, or such parts joined by commas.
fn values(text: &str) -> Result<Values, &'static str> {
    const EXPECTED: &str =
        "expected a list such as 10,20,40 or a range of up to 1000 points such as 0..1:0.05";
    let number = |text: &str| {
        text.trim().parse::<f64>().ok().filter(|number| number.is_finite()).ok_or(EXPECTED)
    };
    let mut all = Vec::new();
    for part in text.split(',') {
        let (range, step) = part.split_once(':').unwrap_or((part, "1"));
        let (first, last) = range.split_once("..").unwrap_or((range, range));
        let first = number(first)?;
        let last = number(last)?;
        let step = number(step)?;
        let steps = Some((last - first) / step + 1e-9)
            .filter(|steps| step > 0.0 && (0.0..MOST_POINTS).contains(steps))
            .ok_or(EXPECTED)?;
        all.extend(
            (0..=steps as u32).map(|at| ((first + f64::from(at) * step) * 1e9).round() / 1e9),
        );
    }
    all.sort_by(f64::total_cmp);
    all.dedup();
    Ok(Values(all))
}

/// The words of `--parameter` that have usual values.
fn parameter_names() -> AnyWord {
    let listed = [
        ("population", "5 to 100 by 5, without crossover or mutation"),
        ("crossover", "0 to 1 by 0.05, without mutation, for 10 non-improving generations"),
        ("mutation", "0 to 1 by 0.05, without crossover, for 10 non-improving generations"),
        ("stagnation", "Non-improving generations, 5 to 100 by 5, with the tuned rates"),
        ("generations", "Generations in all, 5 to 100 by 5, with the tuned rates"),
        ("time", "Seconds, 0.05 to 1 by 0.05, with the tuned rates"),
    ];
    AnyWord(listed.map(|(name, help)| PossibleValue::new(name).help(help)).into())
}

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lop-compare sweep --jobs 2 --out sweep        the study's four experiments\n  lop-compare sweep --parameter mutation --values 0..0.5:0.1 --crossover 1 instances/"
)]
pub struct Args {
    /// Files or folders of instances [default: random ones with n from 30 to 50]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// What to vary: one of these, or any other flag of a method that takes a number [default: population,crossover,mutation,stagnation]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = parameter_names())]
    parameter: Vec<String>,
    /// The values to try, as 10,20,40 or as FROM..TO:STEP
    #[arg(long, value_name = "LIST", value_parser = values, requires = "parameter")]
    values: Option<Values>,
    /// Vary a placeholder of your own solver, as in 'mine=./solver {instance} {time} --alpha {alpha}'
    #[arg(long, value_name = "NAME=COMMAND", value_parser = super::variant::own_solver, requires = "parameter")]
    external: Option<OwnSolver>,
    /// The number of random instances
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = args::count(10_000), conflicts_with = "paths")]
    instances: usize,
    /// Seeds for each instance and setting
    #[arg(long, value_name = "K", default_value_t = 5, value_parser = args::count(1000))]
    runs: usize,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    printing: Printing,
    #[command(flatten)]
    saving: Saving,
    #[command(flatten)]
    tuning: MethodFlags,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(args: &Args) -> Result<Exit> {
    let mut parameters: Vec<Parameter> =
        args.parameter.iter().map(|name| Parameter::named(name)).collect();
    if parameters.is_empty() {
        parameters = Parameter::STUDY.into();
    }
    parameters.sort();
    parameters.dedup();
    let limits = &args.limits;
    if args.external.is_some() && parameters.len() > 1 {
        return Err(usage(
            "a sweep of an external solver varies one --parameter; write the others' values into its command",
        ));
    }
    let varied: Result<_, _> =
        parameters.iter().filter(|_| args.external.is_none()).map(sweep::method_of).collect();
    let design = Design {
        methods: Some(varied.map_err(refusal)?),
        limits: limits.search(1)?,
        tuning: args.tuning.0.clone(),
        own_solvers: args.external.iter().cloned().collect(),
        no_early_stop: true,
        ..Design::default()
    };
    Design { no_early_stop: false, ..design.clone() }.idle_flags().iter().for_each(console::warn);
    let mut methods = Vec::new();
    for parameter in parameters {
        let values = args.values.clone().map(|values| values.0).or(parameter.usual_values());
        for value in values
            .ok_or_else(|| usage(format!("--parameter {} needs --values", parameter.name())))?
        {
            let setting = Setting { parameter: parameter.clone(), value };
            methods.push(sweep::point(&design, setting).map_err(refusal)?);
        }
    }
    let instances = match args.paths.is_empty() {
        true => sweep::random_instances(args.instances as u64)?,
        false => {
            let files = load::files(&args.paths, args.input.options(), &tell)?;
            load::instances(
                &files,
                0..files.len(),
                args::needs_digests(&args.saving, &args.printing),
                |file| super::load::asking(file, args.input.options()),
                &tell,
            )?
        }
    };
    let plan = RunPlan {
        tasks: plan::tasks(instances.len(), &methods, design.limits.seed, args.runs),
        instances,
        methods,
    };
    session::run(&plan, &args.saving, limits, None, args.printing.format, &View::default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_their_end_and_have_no_float_noise() {
        assert_eq!(values("0..0.3:0.1,1").unwrap().0, [0.0, 0.1, 0.2, 0.3, 1.0]);
        assert_eq!(values("0..1:0.05").unwrap().0, Parameter::Mutation.usual_values().unwrap());
        assert!(["", "5..1", "0..1:0", "1..1e9", "a"].iter().all(|text| values(text).is_err()));
    }
}
