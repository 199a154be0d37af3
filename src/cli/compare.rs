//! `lop-compare PATH...`: the comparison.

use super::args::{self, Limits, Printing, Saving};
use super::choices::{AnyWord, one_of};
use super::input_flags::InputFlags;
use super::method_flags::MethodFlags;
use super::{Exit, load, session, slurm, usage, variant};
use crate::experiment::design::{Design, OwnSolver, PlanError, Preset, Sources, Variant};
use crate::experiment::methods::{BASELINES, Method};
use crate::experiment::store::Store;
use anyhow::{Context, Result};
use clap::builder::PossibleValue;
use lop_formats::internal as input;
use std::path::PathBuf;

/// The words of `--methods` that the help lists.
fn method_names() -> AnyWord {
    let listed =
        |method: Method| PossibleValue::new(method.name()).help(method.about().description);
    let baselines =
        PossibleValue::new(BASELINES).help("The classic heuristics that suit the instance");
    AnyWord(Method::all().map(listed).chain([baselines]).collect())
}

#[derive(clap::Args)]
pub struct Args {
    /// Files or folders of instances; - is standard input
    #[arg(value_name = "PATH", required_unless_present = "preset")]
    paths: Vec<PathBuf>,
    /// The methods to compare [default: ilp,memetic,branch-cut,memetic-plus]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = method_names())]
    methods: Vec<String>,
    /// A set of defaults
    #[arg(long, value_parser = one_of::<Preset>())]
    preset: Option<Preset>,
    /// Seeds for each heuristic
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = args::count(1_000_000))]
    runs: usize,
    /// Your own reference values, as lines of name,value
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// Your own solver as one more method. In braces, instance, arcs, n, time, generations, seed and output are replaced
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
    /// Let heuristics run on after they reach an optimum that was proved in this comparison
    #[arg(long)]
    no_early_stop: bool,
    /// Make this method's runs in --out again; the earlier ones stay as a series of their own
    #[arg(long, value_name = "NAME", requires = "out", conflicts_with = "shard")]
    redo: Vec<String>,
    /// Give each instance so many seconds for each of its items, in place of --time
    #[arg(long, value_name = "S", value_parser = args::positive_seconds, conflicts_with = "time", help_heading = "Each run")]
    time_per_item: Option<f64>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    judging: args::Judging,
    #[command(flatten)]
    printing: Printing,
    #[command(flatten)]
    saving: Saving,
    #[command(flatten)]
    tuning: MethodFlags,
    #[command(flatten)]
    cluster: slurm::Args,
    #[command(flatten)]
    input: InputFlags,
}

impl Args {
    fn design(&self) -> Result<Design> {
        let mut builtins = Vec::new();
        let mut baselines = false;
        for name in &self.methods {
            let is_own = self.external.iter().any(|own| own.name == *name)
                || self.variant.iter().any(|own| own.name == *name);
            match Method::named(name) {
                Some(method) => builtins.push(method),
                None if is_own => {}
                None if name == BASELINES => baselines = true,
                None => {
                    let names =
                        Vec::from_iter(Method::all().map(|method| method.name())).join(", ");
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
            limits: self.limits.search(1)?,
            time_per_item: self.time_per_item,
            tuning: self.tuning.0.clone(),
            grace: self.grace,
            no_early_stop: self.no_early_stop,
        })
    }
}

/// A plan that makes no sense is wrong usage.
pub fn refusal(error: PlanError) -> anyhow::Error {
    match error {
        PlanError::Request(why) => usage(why),
        other => other.into(),
    }
}

pub fn run(args: &Args) -> Result<Exit> {
    let sources = Sources {
        paths: &args.paths,
        options: args.input.options(),
        references: args.reference.as_ref(),
        needs_digests: args::needs_digests(&args.saving, &args.printing),
        // The tasks of a cluster would not know what was picked here.
        read: if args.cluster.slurm { input::read } else { load::asking },
    };
    let plan = args.design()?.plan(&sources, args.cluster.shard, &load::tell).map_err(refusal)?;
    let view = args.judging.view();
    let names = Vec::from_iter(plan.methods.iter().map(|method| method.name.as_str()));
    let named = view.control.iter().map(|name| ("control", name));
    for (flag, name) in named.chain(args.redo.iter().map(|name| ("redo", name))) {
        if !names.contains(&name.as_str()) {
            return Err(usage(format!(
                "--{flag}: '{name}' is none of the methods {}",
                names.join(", ")
            )));
        }
    }
    if let Some(root) =
        args.saving.out.clone().filter(|_| !args.redo.is_empty() && !args.cluster.dry_run)
    {
        if args.cluster.slurm && args.cluster.is_at_work(&root)? {
            return Ok(Exit::Done);
        }
        let store = Store { root };
        for name in &args.redo {
            store
                .set_aside(&plan, name)
                .with_context(|| format!("--redo: cannot write in {}", store.root.display()))?;
        }
    }
    match args.cluster.slurm {
        true => slurm::submit(&plan, &args.paths, &args.cluster, &args.saving, &args.judging),
        false => session::run(
            &plan,
            &args.saving,
            &args.limits,
            args.cluster.shard,
            args.printing.format,
            &view,
        ),
    }
}
