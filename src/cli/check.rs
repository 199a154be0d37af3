//! `lop-compare check FILE ORDER`.

use super::single::{self, Single};
use super::{Exit, usage};
use crate::exact::branch_cut::{Emphasis, Settings};
use crate::experiment::record::Record;
use crate::experiment::trial::Trial;
use crate::input;
use crate::problem::{Budget, Ending, Outcome, Work};
use anyhow::Result;
use std::path::PathBuf;

/// The method under which the user's ordering is reported.
pub const GIVEN: &str = "given";
/// A better ordering settles the question. Until this many seconds the search goes on for the best.
const LINGER: f64 = 3.0;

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
    let mut single = Single::load(&args.file, &args.single)?;
    let instance = single.instance.clone();
    let ordering = input::read_order(&args.order, &instance)?;
    let value = instance.value(&ordering);
    let settings =
        Settings { start: Some(ordering.as_slice()), ..Settings::new(Emphasis::Ordering) };
    let search =
        single.run(&settings, move |trial| trial.value() > value && trial.seconds() > LINGER);

    let outcome = Outcome::found(ordering.as_slice().to_vec(), Ending::Completed, Work::default());
    let run = Trial::new(&instance, &Budget::new(None, None))
        .run(&instance, |_| outcome)
        .bounded_by(search.run.bound);
    let given = Record { method: GIVEN.into(), seed: None, run, ..search.clone() };
    single.print(&[given, search], value)
}
