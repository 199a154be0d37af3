//! Measures of a run's whole course, from its saved history.

use super::entry::Entry;
use crate::experiment::record::Record;
use crate::experiment::settings::Settings;
use lop_core::Decimal;
use lop_core::internal::{Moment, RunResult, Status};

/// Berthold's primal gap, from 0 at the reference or above it to at most 1.
fn primal_gap(reference: Decimal, value: Decimal) -> f64 {
    if value >= reference {
        return 0.0;
    }
    let larger = if reference.to_f64().abs() >= value.to_f64().abs() { reference } else { value };
    reference.percent_above(value, larger).map_or(1.0, |percent| (percent / 100.0).min(1.0))
}

/// The gap is 1 until the first of the `values`, and the last one holds until `limit`.
fn integral(reference: Decimal, values: &[(f64, Decimal)], limit: f64) -> f64 {
    let mut area = 0.0;
    let mut since = 0.0;
    let mut gap = 1.0;
    for &(seconds, value) in values {
        let until = seconds.clamp(since, limit);
        area += gap * (until - since);
        since = until;
        gap = primal_gap(reference, value);
    }
    area + gap * (limit - since)
}

/// Whether a user's solver gave its orderings only as it ended, so that its course is not known.
pub fn lacks_history(settings: &Settings, run: &RunResult) -> bool {
    /// The end is this share of a run, and so many seconds more.
    const LAST_SHARE: f64 = 0.1;
    const MOMENT: f64 = 0.05;
    let is_at_end = |first: &Moment| first.0 >= (1.0 - LAST_SHARE) * run.seconds - MOMENT;
    settings.solver.external().is_some() && run.values.first().is_some_and(is_at_end)
}

/// In seconds. A run without a time limit or without a history has none.
pub fn primal_integral(
    reference: Option<Decimal>,
    settings: &Settings,
    run: &RunResult,
) -> Option<f64> {
    let has_course = run.status != Status::NotApplicable && !lacks_history(settings, run);
    let limit = settings.time.filter(|_| has_course)?;
    Some(reference.map_or(limit, |reference| integral(reference, &run.values, limit)))
}

/// When an exact method had its proof, or a heuristic the reference, if ever.
pub fn seconds_to_goal(entry: &Entry, record: &Record) -> Option<f64> {
    let run = &record.run;
    if record.settings.solver.is_exact() {
        return (run.status == Status::Optimal).then_some(run.seconds);
    }
    seconds_to_target(entry, record)
}

/// When a run first held a value that reaches the reference, if it did.
pub fn seconds_to_target(entry: &Entry, record: &Record) -> Option<f64> {
    let run = &record.run;
    run.sound_value()?;
    run.values.iter().find(|&&(_, value)| entry.is_reached_by(value)).map(|&(seconds, _)| seconds)
}

#[test]
fn the_integral_is_the_area_under_the_gap() {
    let of = |reference: i64, values: &[(f64, i64)]| {
        integral(
            reference.into(),
            &values.iter().map(|&(seconds, value)| (seconds, value.into())).collect::<Vec<_>>(),
            10.0,
        )
    };
    assert_eq!(of(100, &[]), 10.0);
    assert_eq!(of(100, &[(1.0, 50), (3.0, 75), (7.0, 120)]), 1.0 + 2.0 * 0.5 + 4.0 * 0.25);
    assert_eq!(of(-50, &[(2.0, -100), (11.0, -50)]), 2.0 + 8.0 * 0.5);
    assert_eq!([of(0, &[(0.5, 0)]), of(5, &[(0.5, -5)])], [0.5, 10.0]);
}
