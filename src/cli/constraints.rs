//! `--before` and `--constraints`.

use super::console;
use crate::input::{self, Finder, Reading};
use crate::problem::Constraints;
use anyhow::{Result, anyhow};
use std::path::PathBuf;
use std::sync::Arc;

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
    /// The constraints on what was read. Its weights are rounded if they leave no room for them.
    pub fn on(&self, reading: &mut Reading) -> Result<Constraints> {
        if self.before.is_empty() && self.constraints.is_none() {
            return Ok(Constraints::default());
        }
        let instance = &*reading.instance;
        let finder = Finder::new(&reading.instance);
        let mut pairs = self
            .constraints
            .as_ref()
            .map_or(Ok(Vec::new()), |file| input::read_pairs(file, instance))?;
        for text in &self.before {
            pairs.push(finder.pair(text).map_err(|why| anyhow!("--before {text}: {why}"))?);
        }
        let constraints = Constraints::new(instance, &pairs)?;
        if let Some(rounded) = constraints.rounded_to_fit(instance) {
            console::warn(Constraints::rounding_warning(&rounded));
            reading.instance = Arc::new(rounded);
        }
        Ok(constraints)
    }
}
