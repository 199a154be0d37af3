//! Who won, by the cells of one row.

use crate::error::{Fault, Place, quoted};
use crate::list::{List, SAMPLE};
use crate::number::{self, Number, is_placeholder};
use crate::options::Mark;
use crate::source::table::Row;
use crate::{label, words};
use std::cmp::Ordering;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    First,
    Second,
    Draw,
    /// The match has no result.
    Unplayed,
}

impl Outcome {
    fn by(comparison: Ordering) -> Self {
        match comparison {
            Ordering::Greater => Self::First,
            Ordering::Less => Self::Second,
            Ordering::Equal => Self::Draw,
        }
    }
}

fn is_unplayed(cell: &str) -> bool {
    is_placeholder(cell) || words::lists(words::UNPLAYED, cell)
}

/// The score in `1 (4)` or `(4) 1`, where the brackets hold that of a shoot-out or of half time.
fn without_remark(cell: &str) -> Option<&str> {
    let (before, rest) = cell.split_once('(')?;
    match [before, rest.split_once(')')?.1].map(str::trim) {
        [score, ""] | ["", score] => Some(score),
        _ => None,
    }
}

/// The outcome of a match that has a score in each of two cells.
pub fn of_scores(cells: [&str; 2], places: [Place; 2], mark: Mark) -> Result<Outcome, Fault> {
    if cells.into_iter().any(is_unplayed) {
        return Ok(Outcome::Unplayed);
    }
    let score = |side: usize| {
        number::parse(cells[side], mark)
            .or_else(|| number::parse(without_remark(cells[side])?, mark))
            .ok_or_else(|| number::not_a_number(cells[side], places[side]))
    };
    Ok(Outcome::by(score(0)?.value.cmp(&score(1)?.value)))
}

/// By a cell such as `2-1`, `2:1 (1:0)` or `½-½`. Several scores, as the sets in tennis, are none.
pub fn of_score_cell(cell: &str) -> Option<Outcome> {
    if is_unplayed(cell) {
        return Some(Outcome::Unplayed);
    }
    let cell = cell.replace("1/2", "½");
    let (first, rest) = cell.split_once(['-', '–', '—', '−', ':'])?;
    let rest = rest.trim_start();
    let (second, remark) =
        rest.split_at(rest.find(|c: char| !c.is_numeric() && c != '.').unwrap_or(rest.len()));
    let outside_brackets = remark.split(['(', '[']).next().unwrap_or_default();
    let score = |text: &str| Some(number::parse(text.trim(), Mark::Point)?.value);
    (!outside_brackets.contains(char::is_numeric))
        .then_some(Outcome::by(score(first)?.cmp(&score(second)?)))
}

/// The outcome that the first side's share of the win stands for: 1, ½ or 0.
pub fn of_share(cell: &str) -> Option<Outcome> {
    match number::parse(cell, Mark::Point).or_else(|| number::parse(cell, Mark::Comma))? {
        Number::ONE => Some(Outcome::First),
        Number::ZERO => Some(Outcome::Second),
        share => (share == Number::ONE.half()).then_some(Outcome::Draw),
    }
}

/// Whether most of a column's first cells are scores such as `2-1`.
pub fn holds_scores(list: &List, column: usize) -> bool {
    let cells = list.sample(column).filter(|cell| !is_unplayed(cell));
    2 * cells.clone().filter(|cell| of_score_cell(cell).is_some()).count() > cells.count()
}

/// Reads a column that says which side won.
pub struct WinnerColumn {
    sides: [usize; 2],
    column: usize,
    /// The cells hold the winners' own names.
    by_name: bool,
    /// What else stands for each side, in lower case.
    signs: [Vec<String>; 2],
}

impl WinnerColumn {
    pub fn new(list: &List, sides: [usize; 2], column: usize) -> Self {
        let headings = sides.map(|side| words::of(list.heading(side)));
        // A score of 1, ½ or 0 is the first side's. But a winner 0 or 1 may be an index.
        let heading = words::of(list.heading(column));
        let own_words = |side: usize| {
            headings[side]
                .iter()
                .filter(|word| !headings[1 - side].contains(word))
                .collect::<Vec<_>>()
        };
        // Under `away_win`, true is the second side.
        let subject =
            (0..2).find(|&side| own_words(side).iter().any(|word| heading.contains(word)));
        let is_index = subject.is_none()
            && words::mentions(list.heading(column), words::WINNERS)
            && !heading.contains(&"won".into())
            && !list.sample(column).any(|cell| cell == "0.5");
        let is_flag = !is_index
            && (subject.is_some() || list.sample(column).any(|cell| number::code(cell) == Some(0)))
            && !list.sample(column).any(|cell| cell == "2");
        let mut signs = [0, 1].map(|side| {
            let mut signs: Vec<String> = own_words(side)
                .into_iter()
                .flat_map(|word| [word.clone(), word.chars().take(1).collect()])
                .collect();
            signs.push(headings[side].join(" "));
            signs.retain(|sign| !is_flag || number::code(sign).is_none());
            let is_subject = side == subject.unwrap_or(0);
            signs.extend(
                if is_subject { ["true", "yes"] } else { ["false", "no"] }.map(String::from),
            );
            signs.extend(is_flag.then(|| if is_subject { "1" } else { "0" }.into()));
            signs
        });
        for pair in words::SIDE_VALUES {
            // "A" is the away side where the headings say so, and else the first of A and B.
            if pair.iter().all(|sign| signs.iter().flatten().all(|known| known != sign)) {
                signs.iter_mut().zip(pair).for_each(|(signs, sign)| signs.push((*sign).into()));
            }
        }
        let mut winner = Self { sides, column, by_name: false, signs };
        let rows = || list.rows().take(SAMPLE);
        let named = rows().filter(|&row| winner.named(row).is_some()).count();
        let signed = rows().filter(|row| winner.signed(row.cell(column)).is_some()).count();
        winner.by_name = named > 0 && named >= signed;
        winner
    }

    fn named(&self, row: Row) -> Option<Outcome> {
        let cell = row.cell(self.column);
        let is_alike = |name: &str| {
            label::key(name) == label::key(cell)
                || number::code(name).is_some_and(|code| number::code(cell) == Some(code))
        };
        let side = (self.sides.iter().position(|&side| row.cell(side) == cell))
            .or_else(|| self.sides.iter().position(|&side| is_alike(row.cell(side))));
        Some([Outcome::First, Outcome::Second][side?])
    }

    fn signed(&self, cell: &str) -> Option<Outcome> {
        // "home team win" names the home team.
        let said = || {
            words::of(cell)
                .into_iter()
                .enumerate()
                .filter(|(at, word)| *at == 0 || !words::WIN_COUNTS.contains(&word.as_str()))
                .map(|(_, word)| word)
                .collect::<Vec<_>>()
                .join(" ")
        };
        let sign = number::code(cell).map_or_else(said, |code| code.to_string());
        let negative = cell.starts_with('-');
        match self
            .signs
            .each_ref()
            .map(|signs| !negative && !sign.is_empty() && signs.contains(&sign))
        {
            [true, false] => Some(Outcome::First),
            [false, true] => Some(Outcome::Second),
            _ => None,
        }
    }

    pub fn outcome(&self, row: Row) -> Option<Outcome> {
        let cell = row.cell(self.column);
        let decided = if self.by_name { self.named(row) } else { self.signed(cell) };
        let drawn = || words::lists(words::DRAW_SIGNS, cell) || words::mentions(cell, words::DRAWS);
        decided.or_else(|| drawn().then_some(Outcome::Draw)).or_else(|| of_score_cell(cell))
    }

    pub fn fault(&self, list: &List, row: Row) -> Fault {
        let found = quoted(row.cell(self.column));
        list.table.place(row, self.column).fault(format!(
            "expected the winner's name, its column's name, left, right or a draw, found {found}"
        ))
    }

    /// Whether it finds a winner in many of the first rows.
    pub fn understands(&self, list: &List) -> bool {
        let outcomes = list.rows().take(SAMPLE).map(|row| self.outcome(row));
        let decided = outcomes
            .clone()
            .filter(|outcome| matches!(outcome, Some(Outcome::First | Outcome::Second)))
            .count();
        let are_draws = words::mentions(list.heading(self.column), words::WINNERS)
            && outcomes.clone().all(|outcome| outcome == Some(Outcome::Draw));
        are_draws || decided > outcomes.filter(Option::is_none).count()
    }
}
