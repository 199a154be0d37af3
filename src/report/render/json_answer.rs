//! The fields that `solve` and `check` add to the JSON document. Items and places count from 1.

use crate::report::answer::AnswerReport;
use lop_core::internal::{InstanceInternals, Vertex, from_one};
use lop_core::{BackwardArc, Decimal, Intervals, Standing, Upset, Verdict};
use serde::Serialize;

#[derive(Serialize)]
pub struct AnswerFields<'a> {
    reading_seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    prior: Option<PriorRow>,
    #[serde(skip_serializing_if = "Option::is_none")]
    standings: Option<&'a [Standing]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upsets: Option<Vec<UpsetRow>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    intervals: Option<IntervalList>,
    #[serde(skip_serializing_if = "Option::is_none")]
    backward_arcs: Option<Vec<ArcRow>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    broken_constraints: Option<Vec<[usize; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    optima: Option<OptimaList>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ranges: Option<RangeList>,
}

#[derive(Serialize)]
struct PriorRow {
    games: Decimal,
    plain_value: Option<Decimal>,
    plain_total_weight: Decimal,
}

#[derive(Serialize)]
struct UpsetRow {
    winner: String,
    loser: String,
    won: Decimal,
    lost: Decimal,
}

#[derive(Serialize)]
struct ArcRow {
    from: String,
    to: String,
    weight: Decimal,
    cycle: Option<Vec<String>>,
    forced: Option<bool>,
}

#[derive(Serialize)]
struct OptimaList {
    orders: Vec<Vec<Vertex>>,
    complete: bool,
}

#[derive(Serialize)]
struct RangeList {
    places: Vec<[usize; 2]>,
    complete: bool,
}

#[derive(Serialize)]
struct IntervalList {
    places: Vec<[usize; 2]>,
    level: f64,
    samples: usize,
    unproved: usize,
}

fn pairs_from_one(pairs: &[[usize; 2]]) -> Vec<[usize; 2]> {
    pairs.iter().map(|pair| pair.map(|number| number + 1)).collect()
}

impl<'a> AnswerFields<'a> {
    pub fn of(report: &AnswerReport<'a>) -> Self {
        let AnswerReport { instance, answer, reading_seconds, .. } = *report;
        let name = |item: usize| instance.item_name(item);
        let upset = |upset: &Upset| UpsetRow {
            winner: name(upset.winner),
            loser: name(upset.loser),
            won: upset.won,
            lost: upset.lost,
        };
        let arc = |arc: &BackwardArc| ArcRow {
            from: name(arc.from),
            to: name(arc.to),
            weight: arc.weight,
            cycle: arc.cycle.as_ref().map(|cycle| cycle.iter().copied().map(name).collect()),
            forced: arc.forced,
        };
        Self {
            reading_seconds,
            verdict: answer.verdict(),
            prior: instance.prior().map(|prior| PriorRow {
                games: prior.games,
                plain_value: answer.plain_value,
                plain_total_weight: prior.plain.total_weight(),
            }),
            standings: answer.standings.as_deref(),
            upsets: answer.upsets.as_ref().map(|upsets| upsets.iter().map(upset).collect()),
            intervals: answer.intervals.as_ref().map(|intervals| IntervalList {
                places: intervals
                    .places
                    .iter()
                    .map(|places| [places.start() + 1, places.end() + 1])
                    .collect(),
                level: Intervals::LEVEL,
                samples: intervals.samples,
                unproved: intervals.unproved,
            }),
            backward_arcs: answer.backward_arcs.as_ref().map(|arcs| arcs.iter().map(arc).collect()),
            broken_constraints: answer
                .given
                .as_ref()
                .filter(|given| !given.broken.is_empty())
                .map(|given| pairs_from_one(&given.broken)),
            optima: answer.optima.as_ref().map(|optima| OptimaList {
                orders: optima.orders.iter().map(|order| from_one(order)).collect(),
                complete: optima.complete,
            }),
            ranges: answer.ranges.as_ref().map(|ranges| RangeList {
                places: pairs_from_one(&ranges.places),
                complete: ranges.complete,
            }),
        }
    }
}
