//! Headers of matches, whose two sides are alike: `HomeTeam` and `AwayTeam`, `model_a` and `model_b`.

use super::layout::{Layout, Verdict};
use super::outcome::{self, Judge};
use crate::input::error::{Fault, pasteable};
use crate::input::list::List;
use crate::input::number::{is_number, is_placeholder};
use crate::input::options::Options;
use crate::input::words::{
    self, FINAL, MATCH_SIDES, NAMES, PLAIN_SIDES, PLAYERS, Relation, SCORES, WIN_COUNTS,
};

/// Two columns whose headings differ in just the word for the side.
struct Twins {
    columns: [usize; 2],
    marks: &'static [&'static str; 2],
    /// The other words.
    shared: Vec<String>,
}

impl Twins {
    /// Whether the shared words say nothing but what is in `lists`.
    fn only(&self, lists: &[&[&str]]) -> bool {
        self.shared.iter().all(|word| lists.iter().any(|list| list.contains(&word.as_str())))
    }

    fn mentions(&self, list: &[&str]) -> bool {
        self.shared.iter().any(|word| list.contains(&word.as_str()))
    }

    fn holds(&self, list: &List, what: &[&str]) -> bool {
        self.mentions(what)
            && self.only(&[what, PLAYERS, FINAL])
            && self
                .columns
                .iter()
                .all(|&column| list.is_numeric(column) || list.sample(column).all(is_placeholder))
    }
}

fn twins(list: &List) -> Vec<Twins> {
    let headings: Vec<Vec<String>> =
        (0..list.columns().end).map(|column| words::of(list.heading(column))).collect();
    let mut found = Vec::new();
    for marks in MATCH_SIDES.iter().chain(PLAIN_SIDES) {
        for (first, heading) in headings.iter().enumerate() {
            if is_number(list.heading(first)) {
                continue;
            }
            let Some(at) = heading.iter().position(|word| word == marks[0]) else { continue };
            let mut shared = heading.clone();
            shared[at] = marks[1].into();
            let second = headings.iter().position(|other| *other == shared);
            shared.remove(at);
            found.extend(second.map(|second| Twins { columns: [first, second], marks, shared }));
        }
    }
    found
}

/// Two scores under headings such as `FTHG` and `FTAG`.
pub fn score_pair(list: &List) -> Option<[usize; 2]> {
    words::SCORE_PAIRS
        .iter()
        .find_map(|&[first, second]| Some([list.headed(&[first])?, list.headed(&[second])?]))
}

/// The two sides of the matches in a list.
pub struct Sides {
    pub columns: [usize; 2],
    /// The headings leave no doubt that the rows are matches.
    pub is_match: bool,
    verdict: Option<Verdict>,
}

impl Sides {
    pub fn layout(self, list: List<'_>) -> Result<Layout<'_>, Fault> {
        let [from, to] = self.columns.map(|column| pasteable(&list.name(column)));
        let verdict = self.verdict.ok_or_else(|| {
            list.table.fault(format!(
                "the rows are matches of {} against {}, but no column is known to say who won. Give --scores COL,COL or --winner COL; or --from {from} --to {to} if the first side always won",
                list.shown(self.columns[0]), list.shown(self.columns[1])
            ))
        })?;
        Ok(Layout { list, sides: self.columns, relation: Relation::Contest, verdict })
    }
}

/// What the other columns say on who won between `sides`.
fn verdict(list: &List, sides: &Twins, all: &[Twins]) -> Option<Verdict> {
    // `HomeTeam` goes with `home_score`, but also with `hscore` or `score1`.
    let alike = |twins: &&Twins| {
        twins.marks == sides.marks || twins.columns.is_sorted() == sides.columns.is_sorted()
    };
    let holding = |what| {
        all.iter().filter(alike).find(|twins| twins.holds(list, what)).map(|twins| twins.columns)
    };
    let beside = sides.columns.map(|column| column + 1);
    let follows = beside
        .iter()
        .all(|&column| words::is_one_of(list.heading(column), SCORES) && list.is_numeric(column));
    let scores = score_pair(list).or_else(|| holding(SCORES)).or(follows.then_some(beside));
    let others = || list.columns().filter(|column| !sides.columns.contains(column));
    let headed =
        |word: &&str| others().find(|&column| words::is_one_of(list.heading(column), &[word]));
    let score_cell = || {
        let mut cells = words::RESULTS
            .iter()
            .filter_map(headed)
            .filter(|&column| outcome::holds_scores(list, column));
        // A score is written in the order in which the sides stand.
        let unnamed: Vec<usize> = others()
            .filter(|&column| {
                list.heading(column).is_empty() && outcome::holds_scores(list, column)
            })
            .collect();
        cells.next().or(unnamed.first().copied().filter(|_| unnamed.len() == 1))
    };
    let winner = || {
        let mut columns = words::WINNERS.iter().chain(words::RESULTS).filter_map(headed);
        columns.find(|&column| Judge::new(list, sides.columns, column).understands(list))
    };
    (scores.map(Verdict::Scores))
        .or_else(|| score_cell().map(Verdict::ScoreCell))
        .or_else(|| winner().map(Verdict::Winner))
        .or_else(|| holding(WIN_COUNTS).map(Verdict::WinCounts))
}

/// The result that the header gives for two `columns` that the user has named.
pub fn verdict_between(list: &List, columns: [usize; 2]) -> Option<Verdict> {
    let all = twins(list);
    verdict(list, all.iter().find(|twins| twins.columns == columns)?, &all)
}

/// Of the twin columns that may name the sides: those with a result, then names before ids.
pub fn find(list: &List, options: &Options) -> Option<Sides> {
    let (all, told) = (twins(list), Verdict::told(list, options).ok().flatten());
    let sides = |twins: &Twins| Sides {
        columns: twins.columns,
        is_match: MATCH_SIDES.contains(twins.marks),
        verdict: told.or_else(|| verdict(list, twins, &all)),
    };
    let naming = all.iter().rev().filter(|twins| twins.only(&[NAMES, PLAYERS]));
    let best = naming.map(sides).max_by_key(|sides| {
        (sides.verdict.is_some(), !list.is_numeric(sides.columns[0]), sides.is_match)
    })?;
    (best.verdict.is_some() || best.is_match).then_some(best)
}
