//! `lop-compare check FILE ORDER`.

use super::single::{self, Single};
use super::{Exit, load, usage};
use anyhow::Result;
use lop_formats::internal as input;
use std::path::PathBuf;
use std::time::Instant;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lop-compare check league.csv table.txt\n  lop-compare check matrix.txt '3 1 2 4'"
)]
pub struct Args {
    /// The instance
    file: PathBuf,
    /// A file with the ordering, or the ordering itself: labels, or numbers from 0 or from 1
    order: PathBuf,
    #[command(flatten)]
    single: single::Args,
}

pub fn run(args: &Args) -> Result<Exit> {
    if input::is_stdin(&args.file) && input::is_stdin(&args.order) {
        return Err(usage(
            "only one of the instance and the ordering can come from standard input",
        ));
    }
    let search = args.single.search()?;
    let started = Instant::now();
    let reading = load::one(&args.file, &args.single.options())?;
    let reading_seconds = started.elapsed().as_secs_f64();
    let ordering = input::read_order(&args.order, &reading.instance)?;
    let mut single = Single::new(&args.file, reading, &args.single, search)?;
    single.reading_seconds = reading_seconds;
    // So `--output` never holds a worse one, even if it is the same file.
    single.search.start =
        Some(ordering.clone()).filter(|ordering| ordering.keeps(&single.search.before));
    let output = args.single.claim_output(&args.single.inputs([&args.file]))?;
    let solved = single.solve(&args.single, &single.search, Some(ordering), output.as_ref())?;
    args.single.print(&solved, output.as_ref())?;
    Ok(single::exit(&solved.solution))
}
