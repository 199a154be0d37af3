//! Which column of a list is its weight. Years, dates, times and ids are none.

use super::Draft;
use crate::cell::words::Relation;
use crate::cell::{is_number, number, words};
use crate::error::{Fault, Holds};
use crate::flags::{Mark, Options};
use crate::plan::{Decider, List};

/// A column whose heading is a word for a weight, or starts or ends with one as `Edge Weight` does.
fn named(list: &List, free: &[usize], is_contest: bool) -> Option<usize> {
    let may_weigh = |&&column: &&usize| {
        !words::is_stamp(list.heading(column))
            && !words::mentions(list.heading(column), words::SHARES)
    };
    let headings =
        Vec::from_iter(free.iter().filter(may_weigh).map(|&at| (at, words::of(list.heading(at)))));
    let headed = |fits: &dyn Fn(&[String]) -> bool| {
        headings.iter().find(|(_, heading)| !heading.is_empty() && fits(heading)).map(|(at, _)| *at)
    };
    let at_start = words::WEIGHTS.iter().find_map(|&word| {
        headed(&|heading| heading == [word])
            .or_else(|| headed(&|heading| word.len() > 1 && heading[0] == word))
    });
    // In a contest, `winner_weight` is about a side.
    let mut last_words = words::WEIGHTS.iter().filter(|word| word.len() > 1 && !is_contest);
    at_start.or_else(|| {
        last_words.find_map(|&word| headed(&|heading| heading[heading.len() - 1] == word))
    })
}

/// Whether a cell is a number, perhaps with a sign of percent, a currency or a unit.
fn has_number(cell: &str) -> bool {
    cell == number::UNCALCULATED
        || (!cell.starts_with(char::is_alphabetic)
            && is_number(cell.trim_matches(|c: char| !c.is_numeric())))
}

/// The question what the first of `columns` means, or which of them is the weight.
fn ask(list: &List, columns: &[usize], flags: &Options) -> Fault {
    let first = columns[0];
    let is_share = |cell: &str| cell.ends_with('%') || number::rough(cell, Mark::Point) <= 1.0;
    let is_headed = words::mentions(list.heading(first), words::SHARES);
    let mut choices = list.weighings(columns, flags);
    let mut meanings = "the weight of a row or not";
    if is_headed || list.sample(first).all(is_share) {
        let share = Options { share: Some(list.name(&[first])), ..flags.clone() };
        choices.insert(usize::from(!is_headed), share);
        meanings = "the first side's share of the wins, the weight of a row, or neither";
    }
    list.table
        .fault(format!("ambiguous: {} may be {meanings}", list.shown(first)))
        .proposing(choices)
}

/// The weight among the columns that are not `taken`: one that is headed so, or the third of a list
/// without a header. Other numbers are a question. But several of them describe the match in a
/// contest, and so they do beside sides that `are_told`.
pub fn find(
    draft: &Draft,
    taken: &[usize],
    flags: &Options,
    are_told: bool,
) -> Result<Option<usize>, Fault> {
    let list = &draft.list;
    let free =
        Vec::from_iter(list.free_columns(taken).filter(|&at| list.sample(at).any(has_number)));
    if !matches!(draft.decider, Decider::Direction) {
        return Ok(list
            .headed(words::MULTIPLES)
            .filter(|&at| free.contains(&at) && !list.numbers_rows(at)));
    }
    let is_contest = draft.relation == Relation::Contest;
    let last = draft.sides.concat().into_iter().max().unwrap_or(0);
    // Numbers before the sides, under no heading, count the rows. A faulty cell hides no weights.
    let is_amount = |&column: &usize| {
        let heading = list.heading(column);
        (column > last || !(heading.is_empty() || list.is_short_run(column)))
            && list.holds(column) != Holds::Stamps
            && !words::is_stamp(heading)
    };
    let amounts = Vec::from_iter(free.iter().copied().filter(is_amount));
    let mut numeric = amounts.clone();
    numeric.retain(|&column| list.is_scored(column));
    if let Some(column) = named(list, &free, is_contest) {
        numeric.retain(|&other| {
            other != column
                && !list.is_short_run(other)
                && !words::mentions(list.heading(other), words::COORDINATES)
        });
        let is_plain = words::is_one_of(list.heading(column), words::PLAIN_WEIGHTS);
        let is_sure = is_plain || is_contest || numeric.is_empty() || are_told;
        return match is_sure && !list.numbers_rows(column) {
            true => Ok(Some(column)),
            false => Err(ask(list, &[&[column], &numeric[..]].concat(), flags)),
        };
    }
    let timed = (last + 1..list.width).filter(|&column| list.holds_times(column)).count();
    let is_third =
        matches!(amounts[..], [column] if column > last) && list.width == last + timed + 2;
    let has_run = amounts.iter().any(|&column| list.is_short_run(column));
    let is_alone = amounts.len() == 1;
    match list.header {
        _ if amounts.is_empty() => Ok(None),
        None if is_third && !has_run => Ok(Some(amounts[0])),
        None => Err(ask(list, &amounts, flags)),
        Some(_) if is_third && (!is_contest || last == 1) => Err(ask(list, &amounts, flags)),
        Some(_) if is_contest || numeric.is_empty() || (are_told && !is_alone) => Ok(None),
        Some(_) => Err(ask(list, &numeric, flags)),
    }
}
