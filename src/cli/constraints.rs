//! `--before`, `--constraints` and `--keep`.

use anyhow::{Result, anyhow};
use lop_core::SolveError;
use lop_core::internal::Finder;
use lop_formats::internal::{self as input, Filter, Options, Reading, Value};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(next_help_heading = "Constraints")]
#[group(id = "pairs")]
pub struct Args {
    /// A must precede B; may be repeated
    #[arg(long, value_name = "A,B", allow_hyphen_values = true)]
    before: Vec<String>,
    /// A file of such pairs, one to a row
    #[arg(long, value_name = "FILE")]
    pub constraints: Option<PathBuf>,
    /// The arcs of these rows, or with this attribute, cannot be cut; may be repeated
    #[arg(long, value_name = "COL=VALUE", value_parser = <Filter as Value>::parse)]
    keep: Vec<Filter>,
}

impl Args {
    /// `options`, with what the reader has to look out for.
    pub fn added_to(&self, options: &Options) -> Options {
        Options { keep: self.keep.clone(), ..options.clone() }
    }

    /// `error` in the words of the flag that caused it.
    pub fn explained(&self, error: SolveError) -> anyhow::Error {
        match error {
            SolveError::Cycle(cycle) if self.before.is_empty() && self.constraints.is_none() => {
                anyhow!(
                    "this cycle cannot be broken, since --keep marks all its arcs: {}",
                    cycle.join(" -> ")
                )
            }
            error => error.into(),
        }
    }

    /// The pairs of items whose first must precede the second.
    pub fn pairs(&self, reading: &Reading) -> Result<Vec<[usize; 2]>> {
        let instance = &reading.instance;
        let mut pairs = self
            .constraints
            .as_ref()
            .map_or(Ok(Vec::new()), |file| input::read_pairs(file, instance))?;
        if !self.before.is_empty() {
            let finder = Finder::new(instance);
            for text in &self.before {
                pairs.push(
                    input::parse_pair(&finder, text)
                        .map_err(|why| anyhow!("--before {text}: {why}"))?,
                );
            }
        }
        Ok([pairs, reading.annotations.kept_pairs()].concat())
    }
}
