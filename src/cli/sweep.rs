//! `lop-compare sweep`.

use super::args::{self, Limits, Memetic, Printing, Saving};
use super::choices::one_of;
use super::input_flags::InputFlags;
use super::load::tell;
use super::{Exit, session, usage};
use crate::experiment::method::{Settings, Solver};
use crate::experiment::parameter::{Parameter, Setting};
use crate::experiment::plan::{self, Plan};
use crate::experiment::{load, sweep};
use anyhow::Result;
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

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lop-compare sweep --jobs 2 --out sweep        the study's four experiments\n  lop-compare sweep --parameter mutation --values 0..0.5:0.1 --crossover 1 instances/"
)]
pub struct Args {
    /// Files or folders of instances [default: random ones with n from 30 to 50]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// What to vary [default: population,crossover,mutation,stagnation]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = one_of::<Parameter>())]
    parameter: Vec<Parameter>,
    /// Its values, as 10,20,40 or as FROM..TO:STEP
    #[arg(long, value_name = "LIST", value_parser = values, requires = "parameter")]
    values: Option<Values>,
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
    memetic: Memetic,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(args: &Args) -> Result<Exit> {
    let mut parameters =
        if args.parameter.is_empty() { Parameter::STUDY.to_vec() } else { args.parameter.clone() };
    parameters.sort();
    parameters.dedup();
    let limits = &args.limits;
    let mut methods = Vec::new();
    for parameter in parameters {
        let fixed = args.memetic.tuning().over(parameter.held_fixed());
        let time = if parameter == Parameter::Generations {
            limits.time
        } else {
            limits.of_runs().clock()
        };
        let threads = limits.threads.unwrap_or(1);
        let settings = Settings {
            solver: Solver::Memetic(fixed),
            start: None,
            time,
            generations: limits.generations,
            threads,
            stop_at_optimum: false,
        };
        for value in args.values.clone().map_or_else(|| parameter.usual_values(), |values| values.0)
        {
            if let Some(expected) = parameter.refusal(value) {
                return Err(usage(format!(
                    "--values has {value}, but this parameter takes {expected}"
                )));
            }
            methods.push(Setting { parameter, value }.method(fixed, settings.clone()));
        }
    }
    let instances = match args.paths.is_empty() {
        true => sweep::random_instances(args.instances as u64)?,
        false => {
            let files = load::files(&args.paths, args.input.options(), &tell)?;
            load::instances(
                &files,
                0..files.len(),
                |file| super::load::asking(file, args.input.options()),
                &tell,
            )?
        }
    };
    let plan = Plan {
        tasks: plan::tasks(instances.len(), &methods, &limits.of_runs().seeds(args.runs)),
        instances,
        methods,
    };
    session::run(&plan, &args.saving, limits, None, args.printing.format)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_their_end_and_have_no_float_noise() {
        assert_eq!(values("0..0.3:0.1,1").unwrap().0, [0.0, 0.1, 0.2, 0.3, 1.0]);
        assert_eq!(values("0..1:0.05").unwrap().0, Parameter::Mutation.usual_values());
        assert!(["", "5..1", "0..1:0", "1..1e9", "a"].iter().all(|text| values(text).is_err()));
    }
}
