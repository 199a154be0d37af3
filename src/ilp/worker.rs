//! The process in which HiGHS runs, and the lines in which it reports.

use super::finding::Finding;
use super::{Engine, GRACE, Session};
use crate::process::{Finished, Job, own_program};
use lop_core::internal::{Budget, Matrix, Vertex, WeightedArc};
use lop_core::{Instance, Ordering};
use serde::{Deserialize, Serialize};
use std::io::{self, Write};
use std::path::Path;

/// The hidden subcommand that runs `work`.
pub const WORKER_COMMAND: &str = "internal-ilp";

/// The file that the worker gets.
#[derive(Serialize, Deserialize)]
struct Assignment {
    engine: Engine,
    n: usize,
    is_graph: bool,
    /// From, to and weight.
    arcs: Vec<(Vertex, Vertex, i64)>,
}

/// The worker's side.
pub fn work(assignment: &Path, seconds: f64, threads: usize) -> io::Result<()> {
    let budget = Budget::seconds(seconds).with_threads(threads);
    let Assignment { engine, n, is_graph, arcs } =
        serde_json::from_slice(&std::fs::read(assignment)?)?;
    let arcs = arcs.into_iter().map(|(from, to, weight)| WeightedArc { from, to, weight });
    let instance = if is_graph {
        Instance::with_arcs(n, arcs.collect()).map_err(io::Error::other)?
    } else {
        Matrix::of_arcs(n, arcs).into()
    };
    let report = |finding: Finding| {
        _ = serde_json::to_string(&finding).map(|line| writeln!(io::stdout(), "{line}"))
    };
    #[cfg(feature = "highs")]
    return match engine {
        Engine::LazyHighs => super::lazy::solve(&instance, &budget, &report),
        _ => super::highs::solve(&instance, &budget, &report),
    }
    .map_err(io::Error::other);
    #[cfg(not(feature = "highs"))]
    {
        let _ = (engine, instance, budget, report);
        Err(io::Error::other(
            "this build has no HiGHS: build with the feature `highs`, or use ilp-glpk",
        ))
    }
}

/// The parent's side.
pub(super) fn run(session: &mut Session, engine: Engine) -> io::Result<Finished> {
    let path = session.scratch.join("assignment");
    let budget = session.budget;
    let instance = &session.reduced.instance;
    let n = instance.n();
    let arcs = instance.arcs().map(|arc| (arc.from, arc.to, arc.weight)).collect();
    std::fs::write(
        &path,
        serde_json::to_vec(&Assignment { engine, n, is_graph: instance.listed().is_some(), arcs })?,
    )?;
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
        Ok(Finding::Order(order)) if Ordering::checked(&order, n).is_some() => session.found(order),
        Ok(Finding::Bound(bound)) => session.bounded(bound),
        Ok(Finding::Optimal) => session.claims_optimal = true,
        _ => {}
    })
}
