//! What a column holds, by its heading and its first cells.

use super::List;
use crate::cell::{is_number, is_placeholder, number, outcome, score, words};
use crate::error::Holds;
use crate::flags::Mark;
use std::ops::{Range, RangeInclusive};

const YEARS: RangeInclusive<i64> = 1850..=2100;
/// Unix times from 1989 to 2049.
const UNIX_SECONDS: RangeInclusive<i64> = 600_000_000..=2_500_000_000;
/// Fewer rows than this show no pattern.
const PATTERN: usize = 3;
/// So many small numbers that count up may still be weights; from twice as many they are ids.
const DOUBTFUL_RUN: usize = 5;
/// No weights count up from here.
const LARGE_ID: i64 = 100;

fn is_date(code: i64) -> bool {
    YEARS.contains(&(code / 10_000))
        && (1..=12).contains(&(code / 100 % 100))
        && (1..=31).contains(&(code % 100))
}

impl List<'_> {
    /// Whether a column's values are years, dates or Unix times. A heading among them is passed over.
    pub fn holds_times(&self, column: usize) -> bool {
        let is_worded =
            self.sample(column).take(1).all(|cell| cell.starts_with(char::is_alphabetic));
        let cells = self.sample(column).skip(usize::from(self.header.is_none() && is_worded));
        let whole = |cell: &str| {
            number::code(cell).or_else(|| {
                number::code(cell.split_once('.')?.0).filter(|code| UNIX_SECONDS.contains(code))
            })
        };
        let all =
            |fits: &dyn Fn(i64) -> bool| cells.clone().all(|cell| whole(cell).is_some_and(fits));
        let written = |cell: &str| {
            cell.starts_with(char::is_numeric)
                && !is_number(cell)
                && cell.matches(['-', '/', '.']).count() >= 2
        };
        cells.clone().nth(PATTERN - 1).is_some()
            && (all(&|code| YEARS.contains(&code))
                || all(&is_date)
                || all(&|code| UNIX_SECONDS.contains(&code))
                || all(&|code| UNIX_SECONDS.contains(&(code / 1000)))
                || cells.clone().all(written))
    }

    /// Whether a column that is headed `n` numbers the rows, perhaps with gaps, and counts nothing.
    pub fn numbers_rows(&self, column: usize) -> bool {
        let codes = Vec::from_iter(self.sample(column).map(number::code));
        let rises = codes.first().is_some_and(Option::is_some) && codes.is_sorted_by(|a, b| a < b);
        self.heading(column).eq_ignore_ascii_case("n")
            && rises
            && codes.len() >= if column == self.columns().start { PATTERN } else { DOUBTFUL_RUN }
    }

    /// The numbers of a column's first cells, if they count up by one.
    pub fn counting(&self, column: usize) -> Option<Range<i64>> {
        let first = number::code(self.sample(column).next()?)?;
        let count = |next: i64, cell| (number::code(cell)? == next).then(|| next.saturating_add(1));
        let end = self.sample(column).try_fold(first, count)?;
        (end - first >= PATTERN as i64).then_some(first..end)
    }

    /// Whether a column holds a few small numbers that count up: amounts, or the numbers of the rows.
    pub fn is_short_run(&self, column: usize) -> bool {
        self.counting(column).is_some_and(|run| run.start <= 1 && run.count() >= DOUBTFUL_RUN)
    }

    pub fn holds(&self, column: usize) -> Holds {
        let heading = self.heading(column);
        let are_ids = |run: Range<i64>| {
            let is_index = run.start <= 1 && self.header.is_some() && words::is_unnamed(heading);
            is_index || run.start >= LARGE_ID || run.count() >= 2 * DOUBTFUL_RUN
        };
        if self.sample(column).all(is_placeholder) {
            Holds::Nothing
        } else if self.holds_times(column) {
            Holds::Stamps
        } else if !self.is_numeric(column) {
            Holds::Text
        } else if words::is_stamp(heading) || self.counting(column).is_some_and(are_ids) {
            Holds::Stamps
        } else {
            Holds::Numbers
        }
    }

    /// Whether most of a column's first cells are scores, as numbers or as results print them.
    pub fn is_scored(&self, column: usize) -> bool {
        let cells = self.sample(column).filter(|cell| !is_placeholder(cell));
        let is_score = |cell: &&str| {
            [Mark::Point, Mark::Comma].iter().any(|&mark| score::parse(cell, mark).is_some())
        };
        // `T1`, `T2` and so on are names, unless plain places stand among them.
        let is_plain = |cell: &str| cell.starts_with(|c: char| !c.is_alphabetic());
        self.is_numeric(column)
            || (2 * cells.clone().filter(is_score).count() > cells.clone().count()
                && cells.into_iter().any(is_plain))
    }

    /// Whether most of a column's first cells are the scores of a match, such as `2-1`.
    pub fn holds_results(&self, column: usize) -> bool {
        let cells = self.sample(column).filter(|cell| !outcome::is_unplayed(cell));
        let results = cells.clone().filter_map(outcome::of_score_cell);
        2 * results.count() > cells.count()
    }
}
