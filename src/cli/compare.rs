//! `lop-compare PATH...`: the comparison.

use super::args::{self, Limits, Memetic, Printing, Saving};
use super::choices::one_of;
use super::input_flags::InputFlags;
use super::{Exit, load, session, slurm, usage, variant};
use crate::experiment::design::{Design, OwnSolver, PlanError, Preset, Sources, Variant};
use crate::experiment::method::{BASELINES, Builtin};
use anyhow::Result;
use clap::builder::{PossibleValue, TypedValueParser};
use lop_formats::internal as input;
use std::ffi::OsStr;
use std::path::PathBuf;

/// A word of `--methods`.
#[derive(Debug, Clone, PartialEq, Eq)]
enum Choice {
    Builtin(Builtin),
    /// The name of a variant, of an external solver, or of the baselines.
    Name(String),
}

/// Takes any name, since flags define more, and lists the built-in ones in the help.
#[derive(Clone)]
struct ChoiceParser;

impl TypedValueParser for ChoiceParser {
    type Value = Choice;

    fn parse_ref(
        &self,
        _: &clap::Command,
        _: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Choice, clap::Error> {
        let name = value.to_string_lossy();
        Ok(Builtin::named(name.trim())
            .map_or_else(|| Choice::Name(name.trim().into()), Choice::Builtin))
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let baselines =
            PossibleValue::new(BASELINES).help("Those from borda to ils that suit the instance");
        Some(Box::new(
            Builtin::ALL.into_iter().map(super::choices::Choice::spelling).chain([baselines]),
        ))
    }
}

#[derive(clap::Args)]
pub struct Args {
    /// Files or folders of instances; - is standard input
    #[arg(value_name = "PATH", required_unless_present = "preset")]
    paths: Vec<PathBuf>,
    /// The methods to compare [default: ilp,memetic,branch-cut,memetic-plus]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = ChoiceParser)]
    methods: Vec<Choice>,
    /// A set of defaults
    #[arg(long, value_parser = one_of::<Preset>())]
    preset: Option<Preset>,
    /// Seeds for each heuristic
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = args::count(1_000_000))]
    runs: usize,
    /// Your own reference values, as lines of name,value
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// Your own solver as one more method; {instance}, {arcs}, {time}, {seed} and {output} are replaced
    #[arg(long, value_name = "NAME=COMMAND", value_parser = variant::own_solver)]
    external: Vec<OwnSolver>,
    /// A built-in method under its own name and flags, such as 'small=memetic --population 10'; may be repeated
    #[arg(long, value_name = "NAME=METHOD FLAGS", value_parser = variant::variant)]
    variant: Vec<Variant>,
    /// Begin from this ordering, in each method that improves one
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Seconds that an external solver may overrun [default: a tenth of --time, at least 2]
    #[arg(long, value_name = "S", value_parser = args::seconds)]
    grace: Option<f64>,
    /// The most memory for an integer program, such as 512M or 4G [default: what is available]
    #[arg(long, value_name = "SIZE", value_parser = args::bytes)]
    memory: Option<u64>,
    /// Let heuristics run on after they reach an optimum that was proved in this comparison
    #[arg(long)]
    no_early_stop: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    printing: Printing,
    #[command(flatten)]
    saving: Saving,
    #[command(flatten)]
    memetic: Memetic,
    #[command(flatten)]
    cluster: slurm::Args,
    #[command(flatten)]
    input: InputFlags,
}

impl Args {
    fn design(&self) -> Result<Design> {
        let mut builtins = Vec::new();
        let mut baselines = false;
        for choice in &self.methods {
            match choice {
                Choice::Builtin(method) => builtins.push(*method),
                Choice::Name(name) if self.external.iter().any(|own| own.name == *name) => {}
                Choice::Name(name) if self.variant.iter().any(|own| own.name == *name) => {}
                Choice::Name(name) if name == BASELINES => baselines = true,
                Choice::Name(name) => {
                    let names = Builtin::ALL.map(Builtin::name).join(", ");
                    return Err(usage(format!(
                        "there is no method '{name}'; --methods takes {names}, {BASELINES}, or a name from --external or --variant"
                    )));
                }
            }
        }
        Ok(Design {
            methods: (!self.methods.is_empty()).then_some(builtins),
            baselines,
            variants: self.variant.clone(),
            start: self.start.clone(),
            own_solvers: self.external.clone(),
            preset: self.preset,
            runs: self.runs,
            limits: self.limits.of_runs(),
            tuning: self.memetic.tuning(),
            grace: self.grace,
            memory: self.memory,
            no_early_stop: self.no_early_stop,
        })
    }
}

pub fn run(args: &Args) -> Result<Exit> {
    let sources = Sources {
        paths: &args.paths,
        options: args.input.options(),
        references: args.reference.as_ref(),
        // The tasks of a cluster would not know what was picked here.
        read: if args.cluster.slurm { input::read } else { load::asking },
    };
    let plan =
        args.design()?.plan(&sources, args.cluster.shard, &load::tell).map_err(
            |error| match error {
                PlanError::Request(why) => usage(why),
                other => other.into(),
            },
        )?;
    match args.cluster.slurm {
        true => slurm::submit(&plan, &args.paths, &args.cluster, &args.saving),
        false => session::run(
            &plan,
            &args.saving,
            &args.limits,
            args.cluster.shard,
            args.printing.format,
        ),
    }
}
