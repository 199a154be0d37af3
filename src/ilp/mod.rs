//! `ilp`, `ilp-glpk` and `ilp-lazy`: an integer program on a MIP solver in a process of its own.
//! Only so can the time limit be hard, and a crash fail nothing but its own run.

mod export;
mod finding;
mod glpk;
#[cfg(feature = "highs")]
mod highs;
#[cfg(feature = "highs")]
mod lazy;
#[cfg(feature = "highs")]
mod listener;
mod program;
mod reduced;
mod worker;

pub use export::{ModelFormat, export};
pub use program::row_count;
pub use worker::{WORKER_COMMAND, work};

use crate::process::machine::show_bytes;
use crate::process::{Exit, Finished};
use lop_core::Instance;
use lop_core::internal::branch_cut::{self, Emphasis};
use lop_core::internal::{
    Budget, Ending, MAX_ITEMS, Observer, Outcome, Silent, Task, Vertex, Work, available_memory,
};
use reduced::{Reduced, has_variables_for_arcs};
use serde::{Deserialize, Serialize};
use std::path::Path;

/// Seconds past the limit that a solver gets to hand in its last findings.
const GRACE: f64 = 0.25;

/// What a bound in floating point may lack of the whole number that it stands for.
const ROUNDING: f64 = 1e-3;

/// HiGHS wants costs below this, and may fail on larger ones.
const LARGEST_COST: f64 = 1e6;
/// HiGHS takes a cost or a gap below this for zero.
const HIGHS_TOLERANCE: f64 = 1e-6;

/// The power of two that HiGHS gets the weights divided by. Such a division rounds nothing.
fn cost_unit(instance: &Instance) -> f64 {
    let largest = instance.arcs().map(|arc| arc.weight).max().unwrap_or(0) as f64;
    let mut unit = 1.0;
    while largest / unit >= LARGEST_COST {
        unit *= 2.0;
    }
    unit
}

/// No program on `instance` has more variables.
fn variables(instance: &Instance) -> usize {
    instance.listed().unwrap_or(instance.n().pow(2))
}

/// A MIP solver, which gets the study's full program unless it is lazy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Engine {
    Highs,
    Glpk,
    LazyHighs,
}

impl Engine {
    /// Bytes of memory for `n` items, from the peak at n = 100 with some room.
    pub fn memory_needed(self, n: usize) -> u64 {
        let per_row = match self {
            Self::Highs => 1000,
            Self::Glpk => 1200,
            Self::LazyHighs => return (64 << 20) + 2000 * (n * n) as u64,
        };
        (16 << 20) + per_row * row_count(n)
    }

    /// The error in its objective values on a reduced `instance` that its tolerances allow.
    fn slack(self, instance: &Instance) -> f64 {
        let unit = if self == Self::Glpk { 1.0 } else { cost_unit(instance) };
        // Scaling takes small costs below the absolute tolerance, which each variable may then use up.
        let of_scaling =
            if unit > 1.0 { HIGHS_TOLERANCE * unit * variables(instance) as f64 } else { 0.0 };
        self.tolerance() * instance.total() as f64 + of_scaling
    }

    /// The relative error allowed for in its objective values. GLPK prunes at 1e-7.
    fn tolerance(self) -> f64 {
        match self {
            Self::Highs | Self::LazyHighs => 1e-9,
            Self::Glpk => 2e-7,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Highs | Self::LazyHighs => "HiGHS",
            Self::Glpk => "glpsol",
        }
    }
}

/// The conditions of one run, and what the solver has said so far.
struct Session<'a> {
    reduced: &'a Reduced,
    scratch: &'a Path,
    memory: Option<u64>,
    budget: &'a Budget,
    observer: &'a dyn Observer,
    /// The error in the objective that the solver's tolerances allow.
    slack: f64,
    best: Option<(i64, Vec<Vertex>)>,
    bound: Option<i64>,
    claims_optimal: bool,
}

impl Session<'_> {
    fn found(&mut self, order: Vec<Vertex>) {
        let objective = self.reduced.instance.evaluate(&order);
        if self.best.as_ref().is_none_or(|best| objective > best.0) {
            self.observer.improved(self.reduced.value(objective));
            self.best = Some((objective, order));
        }
    }

    fn bounded(&mut self, objective: f64) {
        let bound = self.reduced.value((objective + self.slack + ROUNDING).floor() as i64);
        if objective.is_finite() && self.bound.is_none_or(|old| bound < old) {
            self.observer.bounded(bound);
            self.bound = Some(bound);
        }
    }
}

/// Solves within the budget and within `memory` bytes, or the budget's share of what is available.
pub fn solve(
    instance: &Instance,
    engine: Engine,
    memory: Option<u64>,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome<Vertex> {
    let n = instance.n();
    if n == 1 {
        return Outcome {
            bound: Some(0),
            ..Outcome::found(vec![0], Ending::Completed, Work::default())
        };
    }
    let memory = memory
        .into_iter()
        .chain(available_memory().map(|bytes| bytes / budget.jobs.max(1) as u64))
        .min();
    let on_arcs = has_variables_for_arcs(instance, engine);
    if n > MAX_ITEMS && !on_arcs {
        return Task::too_large_for_a_matrix();
    }
    if let Some(limit) = memory.filter(|&limit| !on_arcs && engine.memory_needed(n) > limit) {
        let rows =
            if engine == Engine::LazyHighs { "".into() } else { format!("{} ", row_count(n)) };
        let needed = show_bytes(engine.memory_needed(n));
        let limit = show_bytes(limit);
        return Outcome::nothing(
            Ending::TooLarge,
            format!(
                "the model's {rows}rows need about {needed} of memory, and the limit is {limit}"
            ),
        );
    }
    let attempt = || {
        let reduced = Reduced::new(instance, engine).map_err(std::io::Error::other)?;
        let scratch = tempfile::Builder::new().prefix("lop-compare-").tempdir()?;
        let slack = engine.slack(&reduced.instance);
        let mut session = Session {
            reduced: &reduced,
            scratch: scratch.path(),
            memory,
            budget,
            observer,
            slack,
            best: None,
            bound: None,
            claims_optimal: false,
        };
        let finished = match engine {
            Engine::Highs | Engine::LazyHighs => worker::run(&mut session, engine)?,
            Engine::Glpk => glpk::run(&mut session)?,
        };
        Ok(conclude(instance, engine, session, &finished))
    };
    attempt().unwrap_or_else(|error: std::io::Error| {
        Outcome::nothing(Ending::Failed, format!("cannot run {}: {error}", engine.name()))
    })
}

fn conclude(
    instance: &Instance,
    engine: Engine,
    mut session: Session,
    finished: &Finished,
) -> Outcome<Vertex> {
    let budget = session.budget;
    let name = engine.name();
    let Some((objective, order)) = session.best.take_if(|_| session.claims_optimal) else {
        let (ending, note) = match &finished.exit {
            _ if budget.halted() => (Ending::Interrupted, None),
            Exit::Code(0) | Exit::Stopped => (Ending::TimeLimit, None),
            Exit::OutOfMemory => (
                Ending::TooLarge,
                Some(format!(
                    "{name} outgrew the memory limit of {}",
                    show_bytes(session.memory.unwrap_or(0))
                )),
            ),
            exit @ Exit::NotStarted(_) if engine == Engine::Glpk => (
                Ending::Failed,
                Some(format!("{name} {exit}; install GLPK (package glpk-utils or glpk)")),
            ),
            exit => (Ending::Failed, Some(finished.explain(name, exit))),
        };
        let order = session.best.map(|best| best.1);
        let bound = session
            .bound
            .map(|bound| order.as_ref().map_or(bound, |order| bound.max(instance.evaluate(order))));
        return Outcome { order, bound, ending, work: Work::default(), note, is_late: false };
    };
    let value = session.reduced.value(objective);
    let mut outcome =
        Outcome { bound: Some(value), ..Outcome::found(order, Ending::Completed, Work::default()) };
    if session.slack >= 0.5 {
        // Floating point cannot tell this ordering from a slightly better one, so the claim stands
        // only if exact arithmetic bears it out. The ordering stays the solver's own.

        let settings = branch_cut::Settings {
            start: outcome.order.as_deref(),
            ..branch_cut::Settings::new(Emphasis::Bound)
        };
        outcome.bound =
            branch_cut::solve(instance, &settings, 1, &budget.slice(f64::INFINITY), &Silent).bound;
        outcome.note = (outcome.bound != Some(value))
            .then(|| format!("{name} calls this optimal within its tolerances, which at these weights prove nothing; the bound is from exact arithmetic"));
    }
    outcome
}
