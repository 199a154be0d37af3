//! Who won, by the score of a match.

use super::{Number, is_placeholder, number, words};
use crate::error::{Fault, Place};
use crate::flags::Mark;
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

pub fn is_unplayed(cell: &str) -> bool {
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
