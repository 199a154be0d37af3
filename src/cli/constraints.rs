//! `--before` and `--constraints`.

use anyhow::{Result, anyhow};
use lop_core::Instance;
use lop_core::internal::Finder;
use lop_formats::internal as input;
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
    constraints: Option<PathBuf>,
}

impl Args {
    /// The pairs of items whose first must precede the second.
    pub fn pairs(&self, instance: &Instance) -> Result<Vec<[usize; 2]>> {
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
        Ok(pairs)
    }
}
