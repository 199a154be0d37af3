//! The fields that `solve` and `check` add to the JSON document. They are those of the serialised
//! solution, so a field that is added there appears here.

use crate::report::answer::AnswerReport;
use lop_core::internal::InstanceInternals;
use lop_core::{Agreement, BackwardArc, Decimal, Move, SideBySide, Upset, Verdict};
use serde::Serialize;
use serde_json::value::RawValue;
use std::collections::BTreeMap;

/// The solution's fields that the document has elsewhere: in the run, under `prior`, or with names
/// in place of the items' numbers.
const ELSEWHERE: [&str; 17] = [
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
    "moves",
    "baseline",
    "proof",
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
    #[serde(skip_serializing_if = "Option::is_none")]
    moves: Option<Vec<MoveRow>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    baseline: Option<BaselineRow>,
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

#[derive(Serialize)]
struct BaselineRow {
    has_new_cycle: bool,
    unneeded: Vec<[String; 2]>,
}

#[derive(Serialize)]
struct MoveRow {
    item: String,
    from: usize,
    to: usize,
}

impl MoveRow {
    fn all(moves: &[Move], name: impl Fn(usize) -> String) -> Vec<Self> {
        moves
            .iter()
            .map(|own| Self { item: name(own.item), from: own.from + 1, to: own.to + 1 })
            .collect()
    }
}

#[derive(Serialize)]
pub struct AgreementRow {
    first: String,
    second: String,
    items: usize,
    kendall_tau: Option<f64>,
    moves: Vec<MoveRow>,
}

impl AgreementRow {
    pub fn all(orderings: &SideBySide) -> Vec<Self> {
        let row = |Agreement { first, second, items, kendall_tau, moves, .. }| {
            let moves = MoveRow::all(&moves, |item| orderings.items()[item].clone());
            Self { first, second, items, kendall_tau, moves }
        };
        orderings.agreement().into_iter().map(row).collect()
    }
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
        // There may be millions of arcs, which the document has elsewhere.
        let mut plain = answer.solution.clone();
        plain.backward_arcs = None;
        let mut solution: BTreeMap<String, Box<RawValue>> =
            serde_json::from_slice(&serde_json::to_vec(&plain)?)?;
        solution
            .retain(|field, value| !ELSEWHERE.contains(&field.as_str()) && value.get() != "null");
        Ok(Self {
            reading_seconds,
            verdict: answer.verdict(),
            moves: answer.solution.moves.as_ref().map(|moves| MoveRow::all(moves, name)),
            baseline: answer.solution.baseline.as_ref().map(|baseline| BaselineRow {
                has_new_cycle: baseline.has_new_cycle,
                unneeded: report.unneeded(),
            }),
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
