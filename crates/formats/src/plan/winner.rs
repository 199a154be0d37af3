//! A column that says which side won, and what its cells mean.

use super::List;
use crate::cell::{Number, Outcome, label, number, outcome, words};
use crate::decode::Row;
use crate::error::{Fault, quoted};
use crate::flags::Mark;

pub struct WinnerColumn {
    sides: [usize; 2],
    pub column: usize,
    /// The cells are 1 for the first side, -1 for the second, and 0 for a draw.
    pub is_signed: bool,
    /// The cells hold the winners' own names.
    by_name: bool,
    /// What else stands for each side, in lower case.
    signs: [Vec<String>; 2],
}

fn sign_of(cell: &str) -> Option<Outcome> {
    let number = number::parse(cell, Mark::Point)?;
    [
        (Number::ONE, Outcome::First),
        (Number::ONE.negated(), Outcome::Second),
        (Number::ZERO, Outcome::Draw),
    ]
    .into_iter()
    .find_map(|(sign, outcome)| (sign == number).then_some(outcome))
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
        let is_signed = list.sample(column).any(|cell| sign_of(cell) == Some(Outcome::Second));
        let mut winner = Self { sides, column, is_signed, by_name: false, signs };
        let rows = || list.first_rows();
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
        if self.is_signed {
            return sign_of(cell);
        }
        // "home team win" names the home team.
        let said = || {
            let mut said = words::of(cell).into_iter();
            let first = said.next();
            let rest = said.filter(|word| !words::WIN_COUNTS.contains(&word.as_str()));
            Vec::from_iter(first.into_iter().chain(rest)).join(" ")
        };
        let sign = number::code(cell).map_or_else(said, |code| code.to_string());
        let negative = cell.starts_with('-');
        let is_plain = !negative && !sign.is_empty();
        match self.signs.each_ref().map(|signs| is_plain && signs.contains(&sign)) {
            [true, false] => Some(Outcome::First),
            [false, true] => Some(Outcome::Second),
            _ => None,
        }
    }

    pub fn outcome(&self, row: Row) -> Option<Outcome> {
        let cell = row.cell(self.column);
        let decided = if self.by_name { self.named(row) } else { self.signed(cell) };
        let drawn = || words::lists(words::DRAW_SIGNS, cell) || words::mentions(cell, words::DRAWS);
        decided
            .or_else(|| drawn().then_some(Outcome::Draw))
            .or_else(|| outcome::of_score_cell(cell))
    }

    pub fn fault(&self, list: &List, row: Row) -> Fault {
        let found = quoted(row.cell(self.column));
        list.table.place(row, self.column).fault(format!(
            "expected the winner's name, its column's name, left, right, 1, -1 or a draw, found {found}"
        ))
    }

    /// Whether it finds a winner in many of the first rows.
    pub fn understands(&self, list: &List) -> bool {
        let outcomes = list.first_rows().map(|row| self.outcome(row));
        let decided = outcomes
            .clone()
            .filter(|outcome| matches!(outcome, Some(Outcome::First | Outcome::Second)))
            .count();
        let are_draws = words::mentions(list.heading(self.column), words::WINNERS)
            && outcomes.clone().all(|outcome| outcome == Some(Outcome::Draw));
        are_draws || decided > outcomes.filter(Option::is_none).count()
    }
}
