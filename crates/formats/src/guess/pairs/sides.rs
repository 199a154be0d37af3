//! Headers of matches, whose two sides are alike: `HomeTeam` and `AwayTeam`, `model_a` and `model_b`.

use super::Draft;
use crate::cell::words::{
    FINAL, MATCH_SIDES, NAMES, PLAIN_SIDES, PLAYERS, Relation, SCORES, WIN_COUNTS,
};
use crate::cell::{is_number, is_placeholder, words};
use crate::error::Fault;
use crate::flags::Options;
use crate::plan::{Decider, List, WinnerColumn};

/// Two columns whose headings differ in just the word for the side.
pub struct Twins<'m> {
    pub columns: [usize; 2],
    marks: [&'m str; 2],
    /// The other words.
    shared: Vec<String>,
}

impl Twins<'_> {
    /// Whether the shared words say nothing but what is in `lists`.
    fn only(&self, lists: &[&[&str]]) -> bool {
        self.shared.iter().all(|word| lists.iter().any(|list| list.contains(&word.as_str())))
    }

    fn mentions(&self, list: &[&str]) -> bool {
        self.shared.iter().any(|word| list.contains(&word.as_str()))
    }

    /// Whether they hold `what` of the `sides`, whose headings theirs may repeat.
    fn holds(&self, list: &List, what: &[&str], sides: &Self) -> bool {
        let own = Vec::from_iter(sides.shared.iter().map(String::as_str));
        let is_counted = |&at: &usize| list.is_numeric(at) || list.sample(at).all(is_placeholder);
        self.mentions(what)
            && self.only(&[what, PLAYERS, FINAL, &own])
            && self.columns.iter().all(is_counted)
    }
}

pub fn twins<'m>(list: &List, marks: &[[&'m str; 2]]) -> Vec<Twins<'m>> {
    let headings: Vec<Vec<String>> =
        (0..list.columns().end).map(|column| words::of(list.heading(column))).collect();
    let mut found = Vec::new();
    for &marks in marks {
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
    /// The headings say that the columns hold names, and not ids.
    is_named: bool,
    decider: Option<Decider>,
}

impl Sides {
    pub fn draft<'a>(self, list: List<'a>, options: &Options) -> Result<Draft<'a>, Fault> {
        let decider = Decider::told(&list, self.columns, options)?.or(self.decider);
        let [first, second] = self.columns.map(|column| list.shown(column));
        let unknown = "no column is known to say who won";
        let cause = format!("the rows are matches of {first} against {second}, but {unknown}");
        let decider = decider.ok_or_else(|| list.table.fault(cause))?;
        Ok(Draft::new(list, self.columns, Relation::Contest, decider))
    }
}

/// The one of `columns`, unless there are more.
fn only(mut columns: impl Iterator<Item = usize>) -> Option<usize> {
    columns.next().filter(|_| columns.next().is_none())
}

/// What the other columns say on who won between `sides`.
fn decider(list: &List, sides: &Twins, all: &[Twins]) -> Option<Decider> {
    // `HomeTeam` goes with `home_score`, but also with `hscore` or `score1`.
    let alike = |twins: &&Twins| {
        twins.marks == sides.marks || twins.columns.is_sorted() == sides.columns.is_sorted()
    };
    let holding = |what| {
        all.iter()
            .filter(alike)
            .find(|twins| twins.holds(list, what, sides))
            .map(|twins| twins.columns)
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
        let mut named =
            words::RESULTS.iter().filter_map(headed).filter(|&at| list.holds_results(at));
        // A score is written in the order in which the sides stand.
        let unnamed = others().filter(|&at| list.heading(at).is_empty() && list.holds_results(at));
        named.next().or_else(|| only(unnamed))
    };
    let winner = || {
        // `home_win` says whether one side won, unless `away_win` stands beside it and may leave a draw.
        let says_side_won = |&column: &usize| {
            let heading = words::of(list.heading(column));
            let has = |list: &[&str]| heading.iter().any(|word| list.contains(&word.as_str()));
            let known = [WIN_COUNTS, &sides.marks, PLAYERS, &["is"]].concat();
            has(WIN_COUNTS)
                && has(&sides.marks)
                && heading.iter().all(|word| known.contains(&&**word))
        };
        let flag = only(others().filter(says_side_won));
        let columns = words::WINNERS.iter().chain(words::RESULTS).filter_map(headed).chain(flag);
        let mut winners = columns.map(|column| WinnerColumn::new(list, sides.columns, column));
        // A sign may also point along an axis, on which -1 is the left side.
        winners.find(|winner| !winner.is_signed && winner.understands(list))
    };
    (scores.map(Decider::Scores))
        .or_else(|| score_cell().map(Decider::ScoreCell))
        .or_else(|| winner().map(|winner| Decider::Winners(vec![winner])))
        .or_else(|| holding(WIN_COUNTS).map(Decider::WinCounts))
}

/// The result that the header gives for two `columns` that the user has named.
pub fn decider_between(list: &List, columns: [usize; 2]) -> Option<Decider> {
    let all = twins(list, &[MATCH_SIDES, PLAIN_SIDES].concat());
    decider(list, all.iter().find(|twins| twins.columns == columns)?, &all)
}

/// Picks among the twin columns that may name the sides: first those with a result, then names before ids.
pub fn find(list: &List, options: &Options) -> Option<Sides> {
    let all = twins(list, &[MATCH_SIDES, PLAIN_SIDES].concat());
    let sides = |twins: &Twins| Sides {
        columns: twins.columns,
        is_match: MATCH_SIDES.contains(&twins.marks),
        is_named: !twins.mentions(&NAMES[1..4]),
        decider: decider(list, twins, &all),
    };
    // Whatever `game_side1` is, `game_side1_goals` makes it a side.
    let has_scores = |sides: &Twins| {
        !list.is_numeric(sides.columns[0])
            && all.iter().any(|twins| {
                twins.shared.len() > sides.shared.len()
                    && twins.shared.starts_with(&sides.shared)
                    && twins.holds(list, SCORES, sides)
            })
    };
    let naming =
        all.iter().rev().filter(|twins| twins.only(&[NAMES, PLAYERS]) || has_scores(twins));
    let is_told = |sides: &Sides| {
        Decider::told(list, sides.columns, options).is_ok_and(|told| told.is_some())
    };
    let is_decided = |sides: &Sides| sides.decider.is_some() || is_told(sides);
    let merit = |sides: &Sides| {
        (is_decided(sides), !list.is_numeric(sides.columns[0]), sides.is_named, sides.is_match)
    };
    naming.map(sides).max_by_key(merit).filter(|best| is_decided(best) || best.is_match)
}
