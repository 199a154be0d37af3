//! `lop-compare check FILE ORDER`.

use super::single::{self, Single, Task};
use super::{Exit, usage};
use crate::experiment::inquiry::{Inquiry, Verdict};
use crate::experiment::record::Record;
use crate::experiment::trial::Trial;
use crate::input;
use crate::problem::{Budget, Ending, Outcome, Work};
use crate::report::Answer;
use anyhow::Result;
use std::path::PathBuf;

/// The method under which the user's ordering is reported.
pub const GIVEN: &str = "given";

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
    let single = Single::load(&args.file, &args.single)?;
    let instance = single.instance.clone();
    let ordering = input::read_order(&args.order, &instance)?;
    let value = instance.in_user_units(instance.evaluate(ordering.as_slice()));
    let broken = single.constraints.broken_by(ordering.as_slice());
    let inquiry = Inquiry::new(&instance, &single.constraints)?;
    let valid = broken.is_empty();
    let task = Task { start: Some(ordering.as_slice()), ..Task::default() };
    let search = single.run(&inquiry, &task, move |trial| Verdict::is_due(value, valid, trial));

    let outcome = Outcome::found(ordering.as_slice().to_vec(), Ending::Completed, Work::default());
    let run = Trial::new(&instance, &Budget::new(None, None))
        .run(&instance, |_| outcome)
        .bounded_by(search.record.run.bound.filter(|_| valid));
    let given = Record { method: GIVEN.into(), seed: None, run, ..search.record.clone() };
    single.print(
        &[given, search.record.clone()],
        &Answer { given: Some(value), broken: &broken, ..single.answer(&search) },
    )
}
