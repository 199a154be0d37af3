//! The process in which HiGHS runs, and the lines in which it reports.

use super::finding::Finding;
use super::{GRACE, Session};
use crate::input::{self, Format, Options, lolib};
use crate::problem::{Ordering, widen};
use crate::process::{Finished, Job, own_program};
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

/// The hidden subcommand that runs `work`.
pub const WORKER_COMMAND: &str = "internal-ilp";

/// The worker's side.
pub fn work(instance: &Path, seconds: f64, threads: usize) -> io::Result<()> {
    let budget = crate::problem::Budget::seconds(seconds).with_threads(threads);
    let options = Options { input_format: Some(Format::Lolib), ..Options::default() };
    let instance = input::read(instance, &options).map_err(io::Error::other)?.instance;
    let instance = instance.matrix().map_err(io::Error::other)?;
    let report = |finding: Finding| {
        _ = serde_json::to_string(&finding).map(|line| writeln!(io::stdout(), "{line}"))
    };
    #[cfg(feature = "highs")]
    return super::highs::solve(&instance, &budget, &report).map_err(io::Error::other);
    #[cfg(not(feature = "highs"))]
    {
        let _ = (instance, budget, report);
        Err(io::Error::other(
            "this build has no HiGHS: build with the feature `highs`, or use ilp-glpk",
        ))
    }
}

/// The parent's side.
pub(super) fn run(session: &mut Session) -> io::Result<Finished> {
    let path = session.scratch.join("instance");
    let budget = session.budget;
    lolib::write(&session.reduced.instance, File::create(&path)?)?;
    let limits = [budget.remaining().to_string(), budget.threads.to_string()];
    let command = [own_program().into(), WORKER_COMMAND.into(), path.into()]
        .into_iter()
        .chain(limits.map(Into::into));
    let job = Job {
        command: command.collect(),
        scratch: session.scratch,
        memory: session.memory,
        grace: GRACE,
    };
    job.run(budget, |line| match serde_json::from_str(line) {
        Ok(Finding::Order(order))
            if Ordering::checked(&widen(&order), session.reduced.instance.n()).is_some() =>
        {
            session.found(order)
        }
        Ok(Finding::Bound(bound)) => session.bounded(bound),
        Ok(Finding::Optimal) => session.claims_optimal = true,
        _ => {}
    })
}
