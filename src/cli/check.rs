//! `lop-compare check FILE ORDER`.

use super::single::{self, Single};
use super::{Exit, usage};
use crate::experiment::methods::GIVEN;
use crate::experiment::record::Record;
use anyhow::Result;
use lop_core::internal::{Budget, Ending, Monitor, OrderingInternals, Outcome, Work};
use lop_formats::internal as input;
use std::path::PathBuf;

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
    let mut single = Single::load(&args.file, &args.single, &args.single.options())?;
    let ordering = input::read_order(&args.order, &single.reading.instance)?;
    // So `--output` never holds a worse one, even if it is the same file.
    single.search.start =
        Some(ordering.clone()).filter(|ordering| ordering.keeps(&single.search.before));
    let answered = single.answer(|active, watch| active.check(&ordering, watch))?;
    let instance = answered.active.instance();
    let outcome = Outcome::found(ordering.as_slice().to_vec(), Ending::Completed, Work::default());
    let bound = answered.answer.run.bound.filter(|_| single.search.start.is_some());
    let run = Monitor::new(instance, &Budget::new(None, None))
        .run(instance, |_| outcome)
        .bounded_by(bound);
    answered.print(Some(Record { method: GIVEN.into(), seed: None, ..answered.record(run) }))?;
    Ok(answered.exit)
}
