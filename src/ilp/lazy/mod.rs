//! `ilp-lazy`: the integer program as an expert would give it to a MIP solver.
//!
//! Rows enter as they are violated and leave when they are slack, and each LP starts from the last
//! basis. Once none is violated the variables turn binary, and the MIP is solved until its answer
//! has no cycle. Each program on the way relaxes the whole one, so each of their bounds holds.

mod arcs;
mod model;
mod pairs;

use super::finding::Finding;
use lop_core::Instance;
use lop_core::internal::{Budget, Vertex, Weights};
use model::{Model, Row};
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

/// A row is violated, or slack, by more than this.
const TOLERANCE: f64 = 1e-6;
/// Rows are dropped only after the bound fell by this share, so that no set of rows comes back for ever.
const LEAST_PROGRESS: f64 = 1e-9;

/// Variables from 0 to 1, and the rows that forbid cycles among them.
trait Formulation: Sync {
    /// The objective to maximise, which is the ordering's value.
    fn costs(&self) -> Vec<f64>;
    fn constant(&self) -> f64;
    /// Some of the rows that `point` violates most. None only if it violates none.
    fn violated(&self, point: &[f64], budget: &Budget) -> Vec<Row>;
    /// An ordering that is at least as good as `point` if that is whole and violates no row.
    fn rounded(&self, point: &[f64], budget: &Budget) -> Vec<Vertex>;
}

/// The weights of `instance` are whole, and none is negative.
pub fn solve(
    instance: &Instance,
    budget: &Budget,
    report: &(dyn Fn(Finding) + Sync),
) -> Result<(), String> {
    let formulation: Box<dyn Formulation> = match instance.weights() {
        Weights::Matrix(matrix) => Box::new(pairs::Pairs::new(matrix, budget)),
        Weights::Arcs(graph) => Box::new(arcs::Arcs::new(graph)),
        Weights::Layers(_) => return Err("a drawing comes as a matrix".into()),
    };
    let incumbent = AtomicI64::new(-1);
    let round = |point: &[f64]| {
        let order = formulation.rounded(point, budget);
        let value = instance.evaluate(&order);
        if value > incumbent.fetch_max(value, Relaxed) {
            report(Finding::Order(order));
        }
    };
    let slack = super::Engine::Highs.slack(instance) + super::ROUNDING;
    let proves = |bound: f64| {
        report(Finding::Bound(bound));
        let is_proved = bound + slack.min(0.5) < (incumbent.load(Relaxed) + 1) as f64;
        if is_proved {
            report(Finding::Optimal);
        }
        is_proved
    };
    let costs = formulation.costs();
    let mut model =
        Model::new(&costs, formulation.constant(), super::cost_unit(instance), budget.threads);
    let mut point: Vec<f64> = costs.iter().map(|&cost| f64::from(u8::from(cost >= 0.0))).collect();
    let mut bound = instance.total() as f64;
    let mut bound_at_last_drop = bound;
    loop {
        round(&point);
        if proves(bound) {
            return Ok(());
        }
        let rows = formulation.violated(&point, budget);
        if budget.spent() {
            return Ok(());
        } else if rows.is_empty() {
            break;
        }
        if bound < bound_at_last_drop * (1.0 - LEAST_PROGRESS) {
            model.drop_slack_rows(TOLERANCE);
            bound_at_last_drop = bound;
        }
        model.add(&rows);
        let Some(relaxed) = model.solve_lp(budget)? else { return Ok(()) };
        point = relaxed.point;
        bound = relaxed.objective;
    }
    model.make_binary();
    loop {
        let rows = Mutex::new(Vec::new());
        let found = |point: &[f64]| {
            round(point);
            rows.lock()
                .unwrap_or_else(PoisonError::into_inner)
                .extend(formulation.violated(point, budget));
        };
        let Some(whole) =
            model.solve_mip(budget, &found, &|bound| report(Finding::Bound(bound)))?
        else {
            return Ok(());
        };
        found(&whole.point);
        let mut rows = rows.into_inner().unwrap_or_else(PoisonError::into_inner);
        if proves(whole.objective) || budget.spent() {
            return Ok(());
        } else if rows.is_empty() {
            // The answer has no cycle, so only floating point may keep it from its bound.
            let value = incumbent.load(Relaxed);
            if whole.objective > value as f64 + slack {
                return Err(format!(
                    "HiGHS gave the objective {} for an answer that is worth {value}",
                    whole.objective
                ));
            }
            report(Finding::Optimal);
            return Ok(());
        }
        rows.sort_unstable();
        rows.dedup();
        model.add(&rows);
    }
}
