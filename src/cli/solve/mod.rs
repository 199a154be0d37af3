//! `lop-compare solve FILE`.

mod cluster;
mod earlier;
mod files;
mod gate;
mod several;

use super::single::{self, Single};
use super::{Exit, args, console, slurm, usage};
use crate::experiment::methods::parameter::bytes;
use anyhow::{Context, Result};
use lop_core::{Decimal, Near, Shard};
use lop_formats::internal::{self as input, Options};
use std::path::{Path, PathBuf};

/// What `--near` takes for the order of the items in the file.
const INPUT_ORDER: &str = "input";

#[derive(clap::Args)]
#[command(after_help = "Examples:
  lop-compare solve economy.csv --matrix triangular.csv --plot triangular.svg
  lop-compare solve lunch.toi --time 60 --certificate proof.txt.gz
  lop-compare solve matrix.txt --time 3600 --state long-proof
  lop-compare solve league.csv --ranges --before Otters,Herons
  lop-compare solve season.csv --prior 1 --bootstrap 200 --plot places.svg
  lop-compare solve imports.dot --near input --max-backward 2 --dot-cycles cycles.dot
  lop-compare solve decades.csv --by year --plot slopes.svg")]
pub struct Args {
    /// The instance; - is standard input. Several are shown side by side
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// One answer for each value of this column, side by side
    #[arg(long, value_name = "COL")]
    by: Option<String>,
    /// Begin from this ordering, and never return a worse one
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Of equally good orderings, give the nearest to this one; "input" is the order in the
    /// instance's file [default: by rating for results and ballots]
    #[arg(long, value_name = "FILE")]
    near: Option<PathBuf>,
    /// Give each item's weight for and against, and its rating
    #[arg(long)]
    standings: bool,
    /// Solve N resamples of the matches or ballots, for an interval around each place
    #[arg(long, value_name = "N", value_parser = args::count(1_000_000))]
    bootstrap: Option<usize>,
    /// List the optimal orderings, at most N
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "1000", value_parser = args::count(100_000_000))]
    all: Option<usize>,
    /// Give K different orderings: the best values first, and among those as far apart as can be found
    #[arg(long, value_name = "K", value_parser = args::count(1000))]
    diverse: Option<usize>,
    /// Give each item's first and last place over all optimal orderings
    #[arg(long)]
    ranges: bool,
    /// Exit with status 3 unless an ordering with at most this backward weight is found
    #[arg(long, value_name = "W", allow_negative_numbers = true, value_parser = args::decimal)]
    max_backward: Option<Decimal>,
    /// The arcs that may point backward, as --backward writes them; exit with status 3 if the rest has a cycle
    #[arg(long, value_name = "FILE", conflicts_with_all = ["certificate", "bootstrap"])]
    baseline: Option<PathBuf>,
    /// Write the arcs that point backward as CSV, with their other columns
    #[arg(long, value_name = "OUT.csv")]
    backward: Option<PathBuf>,
    /// Write the reordered table as CSV
    #[arg(long, value_name = "OUT.csv")]
    matrix: Option<PathBuf>,
    /// Write the graph for Graphviz, with the backward arcs marked
    #[arg(long, value_name = "OUT.dot")]
    dot: Option<PathBuf>,
    /// Write the parts that have cycles for Graphviz
    #[arg(long, value_name = "OUT.dot")]
    dot_cycles: Option<PathBuf>,
    /// Draw a heat map; with --bootstrap, --ranges or several instances, the places
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    /// Write the proof, or the root bound if time runs out, for `verify`; a .gz name compresses it
    #[arg(long, value_name = "PROOF")]
    certificate: Option<PathBuf>,
    /// The largest certificate; past it only the root bound is kept
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = bytes, requires = "certificate")]
    certificate_limit: u64,
    /// Keep the best ordering and the open subproblems in this folder; the same command goes on from them
    #[arg(long, value_name = "DIR", conflicts_with = "certificate")]
    state: Option<PathBuf>,
    #[command(flatten)]
    single: single::Args,
    #[command(flatten)]
    cluster: slurm::Args,
}

impl Args {
    /// The instances, the orderings and the baseline.
    fn inputs(&self) -> Vec<PathBuf> {
        let further = [&self.start, &self.near, &self.baseline].into_iter().flatten();
        self.files.iter().chain(further).cloned().collect()
    }

    /// Adds the questions that only `solve` has.
    fn ask(&self, single: &mut Single) -> Result<()> {
        if let Some(file) = &self.start {
            single.search.start = earlier::start(file, single).context("--start")?;
        }
        single.search.near = match &self.near {
            None => Near::Default,
            Some(word) if word == Path::new(INPUT_ORDER) => Near::Input,
            Some(file) => earlier::near(file, single).context("--near")?,
        };
        if let Some(file) = &self.baseline {
            single
                .allow(input::read_baseline(file, &single.reading.instance).context("--baseline")?);
        }
        let search = &mut single.search;
        search.optima = self.all;
        search.diverse = self.diverse;
        search.ranges = self.ranges;
        search.standings = self.standings;
        search.bootstrap = self.bootstrap;
        search.certificate.clone_from(&self.certificate);
        search.certificate_limit = self.certificate_limit;
        search.state.clone_from(&self.state);
        search.shard = self.cluster.shard.and_then(|shard| Shard::new(shard.index, shard.count));
        Ok(())
    }
}

/// Tells of each output that failed, and returns whether any did.
fn any_failed(written: impl IntoIterator<Item = Result<()>>) -> bool {
    let failures = Vec::from_iter(written.into_iter().filter_map(Result::err));
    failures.iter().for_each(|error| console::error(format_args!("{error:#}")));
    !failures.is_empty()
}

fn run_one(file: &Path, args: &Args) -> Result<Exit> {
    let options = Options { annotates: args.backward.is_some(), ..args.single.options() };
    let mut single = Single::load(file, &args.single, &options)?;
    args.ask(&mut single)?;
    if let Some(folder) = args.state.as_ref().filter(|_| args.cluster.slurm) {
        return cluster::submit(args, &single, folder);
    }
    let files = files::Files::claim(args, &single)?;
    let answered = single.answer(|active, watch| Ok(active.solve(watch)))?;
    let printed = answered.print(None);
    if !answered.answer.has_order() {
        return printed.map(|()| answered.exit);
    }
    let written = files.write(&single.reading, &answered);
    Ok(match answered.exit {
        _ if any_failed([printed].into_iter().chain(written)) => Exit::Failed,
        Exit::Done => gate::exit(args, &single.reading, &answered.answer.solution, ""),
        exit => exit,
    })
}

pub fn run(args: &Args) -> Result<Exit> {
    if args.state.is_none() && (args.cluster.slurm || args.cluster.shard.is_some()) {
        return Err(usage(
            "--shard and --slurm need --state DIR, the folder that the parts of a proof share",
        ));
    }
    if args.inputs().iter().filter(|path| input::is_stdin(path)).count() > 1 {
        return Err(usage(
            "only one of the instance, the orderings and the baseline can come from standard input",
        ));
    }
    files::check_names(args)?;
    match &args.files[..] {
        [file] if args.by.is_none() => run_one(file, args),
        _ => several::run(args),
    }
}
