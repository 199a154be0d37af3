//! The fields that `solve` and `check` add to the JSON document. They are those of the serialised
//! solution, so a field that is added there appears here.

use crate::report::answer::AnswerReport;
use lop_core::internal::InstanceInternals;
use lop_core::{BackwardArc, Decimal, Upset, Verdict};
use serde::Serialize;
use serde_json::value::RawValue;
use std::collections::BTreeMap;

/// The solution's fields that the document has elsewhere: in the run, under `prior`, or with names
/// in place of the items' numbers.
const ELSEWHERE: [&str; 14] = [
    "optimal",
    "order",
    "value",
    "bound",
    "backward",
    "backward_bound",
    "unique",
    "distance",
    "nearest",
    "plain_value",
    "certified_bound",
    "warnings",
    "upsets",
    "backward_arcs",
];

#[derive(Serialize)]
pub struct AnswerFields {
    reading_seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    broken_constraints: Option<Vec<[usize; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    prior: Option<PriorRow>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upsets: Option<Vec<UpsetRow>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    backward_arcs: Option<Vec<ArcRow>>,
    /// The other fields of the solution, as far as it has them.
    #[serde(flatten)]
    solution: BTreeMap<String, Box<RawValue>>,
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

fn pairs_from_one(pairs: &[[usize; 2]]) -> Vec<[usize; 2]> {
    pairs.iter().map(|pair| pair.map(|number| number + 1)).collect()
}

impl AnswerFields {
    pub fn of(report: &AnswerReport) -> serde_json::Result<Self> {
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
        let mut solution: BTreeMap<String, Box<RawValue>> =
            serde_json::from_slice(&serde_json::to_vec(&answer.solution)?)?;
        solution
            .retain(|field, value| !ELSEWHERE.contains(&field.as_str()) && value.get() != "null");
        Ok(Self {
            reading_seconds,
            verdict: answer.verdict(),
            prior: instance.prior().map(|prior| PriorRow {
                games: prior.games,
                plain_value: answer.solution.plain_value,
                plain_total_weight: prior.plain.total_weight(),
            }),

            upsets: answer
                .solution
                .upsets
                .as_ref()
                .map(|upsets| upsets.iter().map(upset).collect()),
            backward_arcs: answer
                .solution
                .backward_arcs
                .as_ref()
                .map(|arcs| arcs.iter().map(arc).collect()),
            broken_constraints: answer
                .given
                .as_ref()
                .filter(|given| !given.broken.is_empty())
                .map(|given| pairs_from_one(&given.broken)),
            solution,
        })
    }
}
