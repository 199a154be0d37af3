//! The flags of `solve`, and the search that they ask for.

use crate::cli::{args, single, slurm, usage};
use crate::experiment::methods::parameter::bytes;
use anyhow::Result;
use lop_core::{Decimal, Search, Shard};
use lop_formats::internal as input;
use std::path::PathBuf;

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
    pub files: Vec<PathBuf>,
    /// One answer for each value of this column, side by side
    #[arg(long, value_name = "COL")]
    pub by: Option<String>,
    /// Begin from this ordering, and never return a worse one
    #[arg(long, value_name = "FILE")]
    pub start: Option<PathBuf>,
    /// Of equally good orderings, give the nearest to this one; "input" is the order in the
    /// instance's file [default: by rating for results and ballots]
    #[arg(long, value_name = "FILE")]
    pub near: Option<PathBuf>,
    /// Give each item's weight for and against, and its rating
    #[arg(long)]
    pub standings: bool,
    /// Solve N resamples of the matches or ballots, for an interval around each place
    #[arg(long, value_name = "N")]
    pub bootstrap: Option<usize>,
    /// List the optimal orderings, at most N
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "1000")]
    pub all: Option<usize>,
    /// Give K different orderings: the best values first, and among those as far apart as can be found
    #[arg(long, value_name = "K")]
    pub diverse: Option<usize>,
    /// Give each item's first and last place over all optimal orderings
    #[arg(long)]
    pub ranges: bool,
    /// Exit with status 3 unless an ordering with at most this backward weight is found
    #[arg(long, value_name = "W", allow_negative_numbers = true, value_parser = args::decimal)]
    pub max_backward: Option<Decimal>,
    /// The arcs that may point backward, as --backward writes them; exit with status 3 if the rest has a cycle
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Write the arcs that point backward as CSV, with their other columns
    #[arg(long, value_name = "OUT.csv")]
    pub backward: Option<PathBuf>,
    /// Write the reordered table as CSV
    #[arg(long, value_name = "OUT.csv")]
    pub matrix: Option<PathBuf>,
    /// Write the graph for Graphviz, with the backward arcs marked
    #[arg(long, value_name = "OUT.dot")]
    pub dot: Option<PathBuf>,
    /// Write the parts that have cycles for Graphviz
    #[arg(long, value_name = "OUT.dot")]
    pub dot_cycles: Option<PathBuf>,
    /// Draw a heat map; with --bootstrap, --ranges or several instances, the places
    #[arg(long, value_name = "OUT.svg")]
    pub plot: Option<PathBuf>,
    /// Write the proof, or a bound if time runs out, for `verify`; a .gz name compresses it
    #[arg(long, value_name = "PROOF")]
    pub certificate: Option<PathBuf>,
    /// The largest certificate; past it only a bound is kept
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = bytes, requires = "certificate")]
    pub certificate_limit: u64,
    /// Keep the best ordering and the open subproblems in this folder; the same command goes on from them
    #[arg(long, value_name = "DIR")]
    pub state: Option<PathBuf>,
    #[command(flatten)]
    pub single: single::Args,
    #[command(flatten)]
    pub cluster: slurm::Args,
}

impl Args {
    /// The instances, the orderings and the baseline.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let further = [&self.start, &self.near, &self.baseline].into_iter().flatten();
        self.files.iter().chain(further).cloned().collect()
    }

    pub fn is_side_by_side(&self) -> bool {
        self.files.len() > 1 || self.by.is_some()
    }

    /// A flag that was given, and whose answer is about one instance.
    fn flag_for_one(&self) -> Option<&'static str> {
        let given = [
            ("output", self.single.output.is_some()),
            ("baseline", self.baseline.is_some()),
            ("backward", self.backward.is_some()),
            ("matrix", self.matrix.is_some()),
            ("dot", self.dot.is_some()),
            ("dot-cycles", self.dot_cycles.is_some()),
            ("certificate", self.certificate.is_some()),
            ("state", self.state.is_some()),
            ("standings", self.standings),
            ("bootstrap", self.bootstrap.is_some()),
            ("all", self.all.is_some()),
            ("diverse", self.diverse.is_some()),
            ("ranges", self.ranges),
        ];
        given.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }

    /// All that is asked without naming an item. What does not go together is refused.
    pub fn search(&self) -> Result<Search> {
        if self.state.is_none() && (self.cluster.slurm || self.cluster.shard.is_some()) {
            return Err(usage(
                "--shard and --slurm need --state DIR, the folder that the parts of a proof share",
            ));
        }
        if self.inputs().iter().filter(|path| input::is_stdin(path)).count() > 1 {
            return Err(usage(
                "only one of the instance, the orderings and the baseline can come from standard input",
            ));
        }
        if let Some(flag) = self.flag_for_one().filter(|_| self.is_side_by_side()) {
            return Err(usage(format!(
                "--{flag} is for one instance; give one file, and --where in place of --by"
            )));
        }
        let mut search = self.single.search()?;
        search.baseline = self.baseline.as_ref().map(|_| Vec::new());
        search.optima = self.all;
        search.diverse = self.diverse;
        search.ranges = self.ranges;
        search.standings = self.standings;
        search.bootstrap = self.bootstrap;
        search.certificate.clone_from(&self.certificate);
        search.certificate_limit = self.certificate_limit;
        search.state.clone_from(&self.state);
        search.shard = self.cluster.shard.and_then(|shard| Shard::new(shard.index, shard.count));
        args::validated(search)
    }
}
