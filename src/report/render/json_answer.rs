//! The fields that `solve` and `check` add to the JSON document. Where the solution has the items'
//! numbers, they mostly have their names.

use crate::report::solved::Solved;
use lop_core::{
    Agreement, BackwardArc, Decimal, Diverse, Intervals, Move, Optima, Ranges, SideBySide,
    Standing, Upset, Verdict,
};
use serde::Serialize;

#[derive(Serialize)]
pub struct AnswerFields<'a> {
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
    #[serde(skip_serializing_if = "Option::is_none")]
    optima: &'a Option<Optima>,
    #[serde(skip_serializing_if = "Option::is_none")]
    diverse: &'a Option<Diverse>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ranges: &'a Option<Ranges>,
    #[serde(skip_serializing_if = "Option::is_none")]
    standings: &'a Option<Vec<Standing>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    intervals: &'a Option<Intervals>,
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

impl<'a> AnswerFields<'a> {
    pub fn of(solved: &'a Solved) -> Self {
        let Solved { instance, solution, given, .. } = solved;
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
        let broken = given.as_ref().map(|given| &given.broken).filter(|pairs| !pairs.is_empty());
        Self {
            reading_seconds: solved.reading_seconds,
            verdict: given.as_ref().map(|given| given.verdict),
            broken_constraints: broken.map(|pairs| pairs_from_one(pairs)),
            prior: instance.prior().map(|prior| PriorRow {
                games: prior.games,
                plain_value: solution.plain_value,
                plain_total_weight: prior.plain.total_weight(),
            }),
            upsets: solution.upsets.as_ref().map(|upsets| upsets.iter().map(upset).collect()),
            backward_arcs: solution
                .backward_arcs
                .as_ref()
                .map(|arcs| arcs.iter().map(arc).collect()),
            moves: solution.moves.as_ref().map(|moves| MoveRow::all(moves, name)),
            baseline: solution.baseline.as_ref().map(|baseline| BaselineRow {
                has_new_cycle: baseline.has_new_cycle,
                unneeded: solved.unneeded(),
            }),
            optima: &solution.optima,
            diverse: &solution.diverse,
            ranges: &solution.ranges,
            standings: &solution.standings,
            intervals: &solution.intervals,
        }
    }
}
