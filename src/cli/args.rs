//! Options that several commands share, and the parsers of their values.

use super::choices::one_of;
use crate::experiment::design::{self, Tuning};
use crate::report::Format;
use clap::builder::RangedU64ValueParser;
use clap::{Args, value_parser};
use lop_core::Decimal;
use lop_core::internal::DEFAULT_SEED;
use lop_core::internal::simd::{Level, Simd};
use lop_core::internal::swap::Improvement;
use std::path::PathBuf;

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

/// A size such as `512M` or `4GiB`. A bare number counts mebibytes.
pub fn bytes(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as 512M or 4G";
    let (number, unit) =
        text.split_at(text.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(text.len()));
    let shift = match unit.to_ascii_lowercase().as_str() {
        "b" => 0,
        "k" | "kb" | "kib" => 10,
        "" | "m" | "mb" | "mib" => 20,
        "g" | "gb" | "gib" => 30,
        "t" | "tb" | "tib" => 40,
        _ => return Err(EXPECTED),
    };
    number_within(number.trim(), |size| size > 0.0, EXPECTED)
        .map(|size| (size * (1_u64 << shift) as f64).ceil() as u64)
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
    #[arg(long, value_name = "N", value_parser = count(1024))]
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

    pub fn of_runs(&self) -> design::Limits {
        design::Limits {
            time: self.time,
            generations: self.generations,
            seed: self.seed,
            threads: self.threads,
        }
    }
}

/// The study's parameters.
#[derive(Args)]
#[command(next_help_heading = "The study's memetic algorithm")]
pub struct Memetic {
    /// Places in the population [default: 40]
    #[arg(long, value_name = "N", value_parser = count(1_000_000))]
    population: Option<usize>,
    /// The chance that a child comes from crossover [default: 1]
    #[arg(long, alias = "crossover-rate", value_name = "RATE", value_parser = rate)]
    crossover: Option<f64>,
    /// The chance that a child is mutated [default: 0.25]
    #[arg(long, alias = "mutation-rate", value_name = "RATE", value_parser = rate)]
    mutation: Option<f64>,
    /// Which improving swap the local search makes [default: best]
    #[arg(long, value_name = "RULE", value_parser = one_of::<Improvement>())]
    improvement: Option<Improvement>,
    /// Switch the local search of memetic off
    #[arg(long)]
    no_local_search: bool,
    /// Stop after this many non-improving generations, or never if 0 [default: 5000]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64))]
    stagnation: Option<u64>,
}

impl Memetic {
    pub fn tuning(&self) -> Tuning {
        let Self { population, crossover, mutation, improvement, no_local_search, stagnation } =
            *self;
        Tuning { population, crossover, mutation, improvement, no_local_search, stagnation }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_count_in_powers_of_two() {
        assert_eq!(
            ["64", "1.5G", "2 KiB", "100b"].map(|text| bytes(text).unwrap()),
            [64 << 20, 3 << 29, 2048, 100]
        );
        assert!(["", "G", "-1", "0", "4X", "nan"].iter().all(|text| bytes(text).is_err()));
    }
}
