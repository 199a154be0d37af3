//! Which column of a list is its weight. Years, dates, times and ids are none.

use super::layout::{Layout, Verdict};
use crate::input::error::{Fault, pasteable};
use crate::input::list::List;
use crate::input::number::{self, is_number};
use crate::input::options::{Options, Weight};
use crate::input::words::{self, Relation};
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
    cells.clone().count() >= PATTERN
        && (all(&|code| YEARS.contains(&code))
            || all(&is_date)
            || all(&|code| UNIX_SECONDS.contains(&code))
            || all(&|code| UNIX_SECONDS.contains(&(code / 1000)))
            || cells.clone().all(written))
}

enum Kind {
    Amount,
    Stamp,
    /// Small numbers that count up.
    Doubtful,
}

fn kind(list: &List, column: usize) -> Kind {
    let codes: Option<Vec<i64>> = list.sample(column).map(number::code).collect();
    let run = codes
        .filter(|codes| codes.len() >= PATTERN && codes.windows(2).all(|two| two[1] - two[0] == 1));
    match run {
        _ if words::is_stamp(list.heading(column)) || holds_times(list, column) => Kind::Stamp,
        Some(run) if run[0] >= LARGE_ID || run.len() >= 2 * DOUBTFUL_RUN => Kind::Stamp,
        Some(run) if run.len() >= DOUBTFUL_RUN && run[0] <= 1 => Kind::Doubtful,
        _ => Kind::Amount,
    }
}

/// A column whose heading is a word for a weight, or has one in it as `Edge Weight` does.
fn named(list: &List, free: &[usize], relation: Relation) -> Option<usize> {
    let headings: Vec<Vec<String>> =
        free.iter().map(|&column| words::of(list.heading(column))).collect();
    let headed = |fits: &dyn Fn(&[String]) -> bool| {
        let fitting = |&at: &usize| fits(&headings[at]) && !words::is_stamp(list.heading(free[at]));
        (0..free.len()).find(fitting).map(|at| free[at])
    };
    let at_start = words::WEIGHTS.iter().find_map(|&word| {
        headed(&|heading| heading == [word]).or_else(|| {
            headed(&|heading| word.len() > 1 && heading.first().is_some_and(|first| first == word))
        })
    });
    // In a contest, `winner_weight` is about a side.
    let at_end = || {
        words::WEIGHTS.iter().find_map(|&word| {
            headed(&|heading| word.len() > 1 && heading.last().is_some_and(|last| last == word))
        })
    };
    at_start.or_else(|| at_end().filter(|_| relation != Relation::Contest))
}

/// The weight among the columns that are not `taken`, and a line on each that is a time or an id.
pub fn find(
    layout: &Layout,
    taken: &[usize],
    options: &Options,
    left_out: &mut Vec<String>,
) -> Result<Option<usize>, Fault> {
    let list = &layout.list;
    match &options.weight {
        Some(Weight::None) => return Ok(None),
        Some(Weight::In(column)) => return list.find(column).map(Some),
        None => {}
    }
    let has_number = |&column: &usize| {
        list.sample(column).any(|cell| is_number(cell) || cell == number::UNCALCULATED)
    };
    let free: Vec<usize> = list
        .columns()
        .filter(|column| !taken.contains(column) && !list.is_selected_by(*column))
        .filter(has_number)
        .collect();
    if layout.verdict != Verdict::Arc {
        return Ok(list.headed(words::MULTIPLES).filter(|column| free.contains(column)));
    }
    if let Some(column) = named(list, &free, layout.relation) {
        return Ok(Some(column));
    }
    let last = layout.sides[0].max(layout.sides[1]);
    let ambiguous = |column: usize| {
        let (shown, name) = (list.shown(column), pasteable(&list.name(column)));
        Err(list.table.fault(format!("ambiguous: {shown} may be the weight of a row or not. Give --weight {name} or --weight none")))
    };
    let mut amounts = Vec::new();
    // Numbers before the sides, under no heading, count the rows.
    for &column in free.iter().filter(|&&column| column > last || !list.heading(column).is_empty())
    {
        match kind(list, column) {
            Kind::Amount => amounts.push(column),
            Kind::Doubtful if column > last => return ambiguous(column),
            _ if words::is_stamp(list.heading(column)) => {}
            _ => left_out.push(format!(
                "{} holds times or ids, and is no weight; --weight {} makes it one",
                list.shown(column),
                pasteable(&list.name(column))
            )),
        }
    }
    let others = list
        .columns()
        .filter(|column| !taken.contains(column) && !list.heading(*column).is_empty())
        .count();
    let timed = (last + 1..list.width).filter(|&column| holds_times(list, column)).count();
    match amounts[..] {
        [column] if column > last && list.width - last - timed == 2 && (others <= 1 + timed) => {
            Ok(Some(column))
        }
        [column] if layout.relation != Relation::Contest && list.is_numeric(column) => {
            ambiguous(column)
        }
        [column, ..] if list.header.is_none() => ambiguous(column),
        _ => Ok(None),
    }
}
