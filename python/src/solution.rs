//! A solution as dicts and lists. The stubs name each under the same name.

use super::numbers::Value;
use pyo3::prelude::*;
use std::ops::RangeInclusive;

#[derive(IntoPyObject)]
struct Standing {
    won: Value,
    lost: Value,
    rating: Option<f64>,
}

#[derive(IntoPyObject)]
struct Upset {
    winner: usize,
    loser: usize,
    won: Value,
    lost: Value,
}

#[derive(IntoPyObject)]
struct BackwardArc {
    source: usize,
    target: usize,
    weight: Value,
    cycle: Option<Vec<usize>>,
    forced: Option<bool>,
}

#[derive(IntoPyObject)]
pub struct Solution {
    order: Vec<usize>,
    value: Value,
    bound: Value,
    backward: Value,
    backward_bound: Value,
    optimal: bool,
    unique: Option<bool>,
    distance: Option<u64>,
    nearest: Option<bool>,
    plain_value: Option<Value>,
    certified_bound: Option<Value>,
    optima: Vec<Vec<usize>>,
    places: Vec<[usize; 2]>,
    complete: bool,
    standings: Option<Vec<Standing>>,
    upsets: Option<Vec<Upset>>,
    intervals: Option<Vec<[usize; 2]>>,
    samples: usize,
    cycles: Option<Vec<BackwardArc>>,
    warnings: Vec<String>,
}

fn ends(places: &[RangeInclusive<usize>]) -> Vec<[usize; 2]> {
    places.iter().map(|range| [*range.start(), *range.end()]).collect()
}

impl From<lop_compare::Solution> for Solution {
    fn from(solution: lop_compare::Solution) -> Self {
        let optima = solution.optima.as_ref();
        let ranges = solution.ranges.as_ref();
        let standing = |own: lop_compare::Standing| Standing {
            won: own.won.into(),
            lost: own.lost.into(),
            rating: own.rating,
        };
        let upset = |own: lop_compare::Upset| Upset {
            winner: own.winner,
            loser: own.loser,
            won: own.won.into(),
            lost: own.lost.into(),
        };
        let arc = |own: lop_compare::BackwardArc| BackwardArc {
            source: own.from,
            target: own.to,
            weight: own.weight.into(),
            cycle: own.cycle,
            forced: own.forced,
        };
        Self {
            order: solution.ordering.items().collect(),
            value: solution.value.into(),
            bound: solution.bound.into(),
            backward: solution.backward.into(),
            backward_bound: solution.backward_bound.into(),
            optimal: solution.is_optimal(),
            unique: solution.unique,
            distance: solution.distance,
            nearest: solution.nearest.then_some(true),
            plain_value: solution.plain_value.map(Value::from),
            certified_bound: solution.certified_bound.map(Value::from),
            optima: optima
                .iter()
                .flat_map(|optima| &optima.orderings)
                .map(|order| order.items().collect())
                .collect(),
            places: ranges.map(|ranges| ends(&ranges.places)).unwrap_or_default(),
            complete: optima.is_none_or(|optima| optima.complete)
                && ranges.is_none_or(|ranges| ranges.complete),
            standings: solution.standings.map(|all| all.into_iter().map(standing).collect()),
            upsets: solution.upsets.map(|all| all.into_iter().map(upset).collect()),
            intervals: solution.intervals.as_ref().map(|intervals| ends(&intervals.places)),
            samples: solution.intervals.map_or(0, |intervals| intervals.samples),
            cycles: solution.backward_arcs.map(|all| all.into_iter().map(arc).collect()),
            warnings: solution.warnings,
        }
    }
}
