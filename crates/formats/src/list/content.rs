//! What a column holds, by its heading and its first cells.

use super::view::List;
use crate::number::{self, is_number, is_placeholder};
use crate::words;
use std::ops::RangeInclusive;

const YEARS: RangeInclusive<i64> = 1850..=2100;
/// Unix times from 1989 to 2049.
const UNIX_SECONDS: RangeInclusive<i64> = 600_000_000..=2_500_000_000;
/// Fewer rows than this show no pattern.
const PATTERN: usize = 3;
/// So many small numbers that count up may still be weights; from twice as many they are ids.
const DOUBTFUL_RUN: usize = 5;
/// No weights count up from here.
const LARGE_ID: i64 = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Content {
    Amounts,
    /// A few small numbers that count up: amounts, or the numbers of the rows.
    ShortRun,
    /// Times or ids.
    Stamps,
    Text,
    Nothing,
}

fn is_date(code: i64) -> bool {
    YEARS.contains(&(code / 10_000))
        && (1..=12).contains(&(code / 100 % 100))
        && (1..=31).contains(&(code % 100))
}

/// Whether a column's values are years, dates or Unix times. A heading among them is passed over.
pub fn holds_times(list: &List, column: usize) -> bool {
    let headless = usize::from(
        list.header.is_none()
            && list.sample(column).take(1).all(|cell| cell.starts_with(char::is_alphabetic)),
    );
    let cells = list.sample(column).skip(headless);
    let whole = |cell: &str| {
        number::code(cell).or_else(|| {
            number::code(cell.split_once('.')?.0).filter(|code| UNIX_SECONDS.contains(code))
        })
    };
    let all = |fits: &dyn Fn(i64) -> bool| cells.clone().all(|cell| whole(cell).is_some_and(fits));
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
pub fn numbers_rows(list: &List, column: usize) -> bool {
    let codes = Vec::from_iter(list.sample(column).map(number::code));
    let rises = codes.first().is_some_and(Option::is_some) && codes.is_sorted_by(|a, b| a < b);
    list.heading(column).eq_ignore_ascii_case("n")
        && rises
        && codes.len() >= if column == list.columns().start { PATTERN } else { DOUBTFUL_RUN }
}

impl Content {
    pub fn of(list: &List, column: usize) -> Self {
        if list.sample(column).all(is_placeholder) {
            return Self::Nothing;
        }
        if holds_times(list, column) {
            return Self::Stamps;
        }
        if !list.is_numeric(column) {
            return Self::Text;
        }
        let codes: Option<Vec<i64>> = list.sample(column).map(number::code).collect();
        match codes.filter(|codes| {
            codes.len() >= PATTERN && codes.windows(2).all(|two| two[1] - two[0] == 1)
        }) {
            _ if words::is_stamp(list.heading(column)) => Self::Stamps,
            Some(run) if run[0] >= LARGE_ID || run.len() >= 2 * DOUBTFUL_RUN => Self::Stamps,
            Some(run)
                if run[0] <= 1
                    && list.header.is_some()
                    && words::is_unnamed(list.heading(column)) =>
            {
                Self::Stamps
            }
            Some(run) if run.len() >= DOUBTFUL_RUN && run[0] <= 1 => Self::ShortRun,
            _ => Self::Amounts,
        }
    }

    /// Why a ledger leaves such a column out.
    pub fn reason(self) -> &'static str {
        match self {
            Self::Amounts | Self::ShortRun => "numbers that this reading has no use for",
            Self::Stamps => "times or ids",
            Self::Text => "text",
            Self::Nothing => "nothing",
        }
    }
}
