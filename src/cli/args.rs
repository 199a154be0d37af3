//! Options that several commands share, and the parsers of their values.

use super::choices::one_of;
use super::usage;
use crate::report::{Format, View};
use clap::Args;
use clap::builder::RangedU64ValueParser;
use lop_core::internal::DEFAULT_SEED;
use lop_core::internal::simd::{Level, Simd};
use lop_core::{Decimal, Search, SolveError};
use std::path::PathBuf;
use std::time::Duration;

pub fn count(most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most)
}

fn number_within(
    text: &str,
    valid: impl Fn(f64) -> bool,
    expected: &'static str,
) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&number| valid(number)).ok_or(expected)
}

pub fn positive_seconds(text: &str) -> Result<f64, &'static str> {
    number_within(
        text,
        |seconds| seconds > 0.0 && seconds <= 1e9,
        "expected seconds above 0 and up to 1e9, such as 10 or 0.5",
    )
}

pub fn seconds(text: &str) -> Result<f64, &'static str> {
    number_within(text, |seconds| (0.0..=1e9).contains(&seconds), "expected seconds from 0 to 1e9")
}

pub fn rate(text: &str) -> Result<f64, &'static str> {
    number_within(text, |rate| (0.0..=1.0).contains(&rate), "expected a number from 0 to 1")
}

pub fn decimal(text: &str) -> Result<Decimal, &'static str> {
    text.parse().map_err(|_| "expected a number such as 3 or 0.5")
}

/// What a run may spend.
#[derive(Args)]
#[command(next_help_heading = "Each run")]
pub struct Limits {
    /// Wall-clock seconds, model building included [default: 10]
    #[arg(long, value_name = "S", value_parser = positive_seconds, allow_negative_numbers = true)]
    pub time: Option<f64>,
    /// A work budget in place of the clock: the same seed gives the same ordering on any machine
    #[arg(long, value_name = "N")]
    pub generations: Option<u64>,
    /// The seed, or the first of several
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SEED)]
    pub seed: u64,
    /// Threads inside a run [default: 1; all cores for solve and check]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,
    /// Log each solver on standard error: time, nodes, value, bound and gap
    #[arg(long, short)]
    pub verbose: bool,
    /// The widest vector instructions to use [default: the processor's]
    #[arg(long, value_name = "LEVEL", hide_short_help = true, value_parser = one_of::<Level>())]
    simd: Option<Level>,
}

impl Limits {
    pub fn simd(&self) -> Simd {
        self.simd.map_or_else(Simd::widest, Simd::up_to)
    }

    /// A search within these limits, with so many `threads` unless they say otherwise. It has no
    /// time limit unless one is given.
    pub fn search(&self, threads: usize) -> anyhow::Result<Search> {
        let mut search = Search::new(self.time.map_or(Duration::MAX, Duration::from_secs_f64));
        search.generations = self.generations;
        search.seed = self.seed;
        search.threads = self.threads.unwrap_or(threads);
        search.simd = self.simd();
        validated(search)
    }
}

/// A search that is not valid is wrong usage.
pub fn validated(search: Search) -> anyhow::Result<Search> {
    match search.validate() {
        Ok(()) => Ok(search),
        Err(SolveError::Count { field: "optima", .. }) => Err(usage("--all: expected at least 1")),
        Err(error @ SolveError::Count { .. }) => Err(usage(format!("--{error}"))),
        Err(error) => Err(usage(error)),
    }
}

/// How results are printed.
#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Printing {
    /// What goes to standard output; progress and warnings go to standard error
    #[arg(long, value_name = "F", default_value = "table", value_parser = one_of::<Format>())]
    pub format: Format,
}

/// How the runs of a plan are made and kept.
#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Saving {
    /// The folder for runs, report.md and charts; the same command resumes there [default: a new
    /// one under reports/]
    #[arg(long, value_name = "DIR", conflicts_with = "no_save")]
    pub out: Option<PathBuf>,
    /// Save nothing
    #[arg(long)]
    pub no_save: bool,
    /// Runs side by side
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = count(1024), help_heading = "Each run")]
    pub jobs: usize,
}

/// This command as it could be typed again.
pub fn command_line() -> String {
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let mut words: Vec<String> = ["lop-compare".into()].into_iter().chain(words).collect();
    // A glob can bring hundreds of paths, and every record holds the command.
    if words.len() > 80 {
        let left_out = words.len() - 70;
        words.splice(50..50 + left_out, [format!("... {left_out} more ...")]);
    }
    shell_words::join(words)
}

/// How methods are judged in a report.
#[derive(Args)]
#[command(next_help_heading = "Statistics")]
pub struct Judging {
    /// Test this method against each other one, over the instances and on each
    #[arg(long, value_name = "METHOD")]
    control: Option<String>,
    /// A run has reached the reference when it is this near
    #[arg(long, value_name = "PERCENT", default_value_t = 0.0, value_parser = percent)]
    target: f64,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text);
    number_within(
        number,
        |percent| (0.0..=100.0).contains(&percent),
        "expected a percentage from 0 to 100",
    )
}

impl Judging {
    /// The flags that give a report the same view.
    pub fn flags(&self) -> Vec<String> {
        let control = self.control.iter().map(|method| format!("--control={method}"));
        control.chain((self.target > 0.0).then(|| format!("--target={}", self.target))).collect()
    }

    pub fn view(&self) -> View {
        View { control: self.control.clone(), target: self.target, ..View::default() }
    }
}

/// Only saved runs and JSON hold an instance's digest, which can take longer than its proof.
pub fn needs_digests(saving: &Saving, printing: &Printing) -> bool {
    !saving.no_save || printing.format == Format::Json
}
