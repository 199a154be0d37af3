//! Which column of a list is its weight. Years, dates, times and ids are none.

use super::layout::Layout;
use crate::error::Fault;
use crate::list::List;
use crate::list::content::{Content, holds_times, numbers_rows};
use crate::number::{self, is_number};
use crate::options::Options;
use crate::results::Decider;
use crate::words::{self, Relation};

/// A column whose heading is a word for a weight, or has one in it as `Edge Weight` does.
pub fn named(list: &List, free: &[usize], relation: Relation) -> Option<usize> {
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

/// The weight among the columns that are not `taken`. It asks if numbers that nothing explains may be
/// the weight. In a contest they describe the match, and so they do beside sides that the user has `told`,
/// unless they are the only ones.
pub fn find(
    layout: &Layout,
    taken: &[usize],
    proposal: &Options,
    told: bool,
) -> Result<Option<usize>, Fault> {
    let list = &layout.list;
    let has_number = |&column: &usize| {
        list.sample(column).any(|cell| is_number(cell) || cell == number::UNCALCULATED)
    };
    let free: Vec<usize> = list
        .columns()
        .filter(|column| !taken.contains(column) && !list.settled.contains(column))
        .filter(has_number)
        .collect();
    if layout.decider != Decider::Direction {
        return Ok(list
            .headed(words::MULTIPLES)
            .filter(|&column| free.contains(&column) && !numbers_rows(list, column)));
    }
    let last = layout.sides.concat().into_iter().max().unwrap_or(0);
    let content = |column: usize| match Content::of(list, column) {
        // A faulty cell must not hide a column of weights.
        Content::Text | Content::Nothing if !words::is_stamp(list.heading(column)) => {
            Content::Amounts
        }
        content => content,
    };
    // Numbers before the sides, under no heading, count the rows.
    let beside =
        || free.iter().copied().filter(|&column| column > last || !list.heading(column).is_empty());
    let amounts: Vec<usize> =
        beside().filter(|&column| content(column) == Content::Amounts).collect();
    let ask = |columns: &[usize]| {
        let weights = columns.iter().map(|&column| Some(column)).take(3).chain([None]);
        let choices = weights.map(|weight| proposal.weighing(list.name_optional(weight)));
        Err(list
            .table
            .fault(format!(
                "ambiguous: {} may be the weight of a row or not",
                list.shown(columns[0])
            ))
            .proposing(choices))
    };
    let is_contest = layout.relation == Relation::Contest;
    let numeric: Vec<usize> =
        amounts.iter().copied().filter(|&column| list.is_numeric(column)).collect();
    if let Some(column) = named(list, &free, layout.relation) {
        let is_plain = words::is_one_of(list.heading(column), words::PLAIN_WEIGHTS);
        let rivals: Vec<usize> = numeric
            .iter()
            .copied()
            .filter(|&other| {
                other != column && !words::mentions(list.heading(other), words::COORDINATES)
            })
            .collect();
        return if numbers_rows(list, column) {
            ask(&[column])
        } else if is_plain || is_contest || rivals.is_empty() || told {
            Ok(Some(column))
        } else {
            ask(&[&[column], &rivals[..]].concat())
        };
    }
    if let Some(column) =
        beside().find(|&column| column > last && content(column) == Content::ShortRun)
    {
        return ask(&[column]);
    }
    let others = list
        .columns()
        .filter(|column| !taken.contains(column) && !list.heading(*column).is_empty())
        .count();
    let timed = (last + 1..list.width).filter(|&column| holds_times(list, column)).count();
    // Points and places may be a judge's, which rank the items and do not flow between them.
    let is_mark = |column: usize| {
        !is_contest
            && !told
            && [words::SCORES, words::PLACES]
                .iter()
                .any(|list_of| words::mentions(list.heading(column), list_of))
    };
    match amounts[..] {
        [column]
            if column > last
                && list.width - last - timed == 2
                && others <= 1 + timed
                && !is_mark(column) =>
        {
            Ok(Some(column))
        }
        [_, ..] if list.header.is_none() => ask(&amounts),
        _ if !is_contest && !numeric.is_empty() && (!told || amounts.len() == 1) => ask(&numeric),
        _ => Ok(None),
    }
}
