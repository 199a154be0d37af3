//! Gives the program to an installed `glpsol`.
//!
//! glpsol hands in its solution only when it stops by itself, and it starts its clock anew after
//! the root relaxation. So it runs twice: for the relaxation, and then from that basis for the time
//! that is really left.

use super::{GRACE, ModelFormat, Session, export, program};
use crate::process::{Exit, Finished, Job};
use lop_core::internal::Budget;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;

/// A file that refuses to grow once the budget is spent.
struct Timed<'a>(File, &'a Budget);

impl Write for Timed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.spent() { Err(io::ErrorKind::TimedOut.into()) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// What `glpsol --write` saved.
#[derive(Default)]
struct Saved {
    optimal: bool,
    feasible: bool,
    objective: f64,
    columns: Vec<f64>,
}

fn load(path: &Path) -> Option<Saved> {
    let mut saved = Saved::default();
    let mut whole = false;
    for line in BufReader::new(File::open(path).ok()?)
        .lines()
        .map_while(Result::ok)
        .filter(|line| !line.starts_with('i'))
    {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["s", "bas", _, _, primal, dual, objective] => {
                (saved.feasible, saved.optimal) = (primal == "f", primal == "f" && dual == "f");
                saved.objective = objective.parse().ok()?;
            }
            ["s", "mip", _, _, status, _] => {
                (saved.feasible, saved.optimal) = (status == "o" || status == "f", status == "o")
            }
            ["j", _, value] | ["j", _, _, value, _] => saved.columns.push(value.parse().ok()?),
            ["e", ..] => whole = true,
            _ => {}
        }
    }
    whole.then_some(saved)
}

pub(super) fn run(session: &mut Session) -> io::Result<Finished> {
    let budget = session.budget;
    let n = session.reduced.instance.n();
    let [model, basis, solution] =
        ["model.lp", "basis.txt", "solution.txt"].map(|name| session.scratch.join(name));
    match export(&session.reduced.instance, ModelFormat::Lp, Timed(File::create(&model)?, budget)) {
        Err(error) if error.kind() == io::ErrorKind::TimedOut => {
            return Ok(Finished { exit: Exit::Stopped, errors: String::new() });
        }
        other => other?,
    }
    let stage = |session: &mut Session,
                 options: Vec<OsString>,
                 result: &Path|
     -> io::Result<(Finished, Option<Saved>)> {
        let common =
            ["glpsol".into(), "--lp".into(), model.clone().into(), "--write".into(), result.into()];
        let job = Job {
            command: common.into_iter().chain(options).collect(),
            scratch: session.scratch,
            memory: session.memory,
            grace: GRACE,
        };
        let mut last = String::new();
        let mut finished = job.run(budget, |line| {
            // Progress reads `+ 1234: mip = 4.2e+04 <= 4.5e+04 7.1% (12; 3)`, to ten digits.
            let bound = line.strip_prefix('+').and_then(|line| {
                line.split_once("<=")?.1.split_whitespace().next()?.parse::<f64>().ok()
            });
            bound.into_iter().for_each(|bound| session.bounded(bound));
            line.clone_into(&mut last);
        })?;
        // glpsol complains on standard output.
        finished.errors = format!("{last} {}", finished.errors).trim().into();
        let saved = load(result).filter(|saved| saved.feasible);
        if let Some(saved) = &saved
            && let Some(order) = program::order_of(n, &saved.columns)
        {
            session.found(lop_core::internal::widen(&order));
            session.claims_optimal = saved.optimal;
        }
        if finished.exit == Exit::Code(0) && !result.exists() {
            return Err(io::Error::other(finished.explain("it", "wrote no solution")));
        }
        Ok((finished, saved))
    };

    let (finished, relaxed) = stage(session, vec!["--nomip".into()], &basis)?;
    let Some(relaxed) = relaxed.filter(|saved| saved.optimal && !session.claims_optimal) else {
        return Ok(finished);
    };
    session.bounded(relaxed.objective);
    // Reading, factorising and writing take about this long, and a last node may run on.
    let overhead = 2e-5 * program::row_count(n) as f64 + 0.01 * budget.limit().min(100.0);
    let seconds = (budget.remaining() - overhead).clamp(1.0, 2e6).floor();
    let options = vec![
        "--nointopt".into(),
        "--ini".into(),
        basis.clone().into(),
        "--tmlim".into(),
        seconds.to_string().into(),
    ];
    Ok(stage(session, options, &solution)?.0)
}
