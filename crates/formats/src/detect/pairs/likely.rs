//! Proposals for a list whose header, if it has one, does not say what the columns hold.

use super::layout::Layout;
use super::{sides, weight};
use crate::detect::profile::{Column, Profile, Proposal};
use crate::detect::split::{self, Suspicion};
use crate::list::SAMPLE;
use crate::list::content::{Content, holds_times};
use crate::number;
use crate::options::{Filter, Optional, Options};
use crate::results::Decider;
use crate::results::outcome::{self, WinnerColumn};
use crate::words::{self, Relation};

/// The columns among which the two sides are looked for.
const SEARCHED: usize = 48;
/// The likeliest pairs of sides that are proposed, and of columns of scores or weights for each.
const CANDIDATES: usize = 2;

/// A column with no more different numbers than this holds marks, and no ids.
const MOST_MARKS: usize = 11;

/// How unlikely it is that two columns are the sides, if they draw on the same names or are `headed` as a match's.
fn unlikelihood_as_sides(
    profile: &Profile,
    first: &Column,
    second: &Column,
    headed: Option<[usize; 2]>,
) -> Option<usize> {
    let list = &profile.list;
    let rows = || list.rows().take(SAMPLE);
    let loops = rows().filter(|row| row.cell(first.at) == row.cell(second.at)).count();
    let kind = |column: &Column| match column.content {
        Content::Text if !column.is_scored && !outcome::holds_scores(list, column.at) => Some(0),
        _ if holds_times(list, column.at)
            || !column.values.iter().all(|value| number::code(value).is_some()) =>
        {
            None
        }
        Content::Stamps => Some(1),
        _ if list.header.is_none() => Some(1),
        _ => [words::SCORES, words::PLACES, words::MEASURES]
            .iter()
            .all(|list| !column.mentions(list) && column.values.len() > MOST_MARKS)
            .then_some(6),
    };
    let kind = kind(first)?.max(kind(second)?);
    let is_varied = first.values.len().max(second.values.len()) > 2;
    let loops_are_rare = if kind == 0 { 3 * loops <= rows().count() } else { loops == 0 };
    let are_headed = headed == Some([first.at, second.at]);
    ((first.shares_values(second) && is_varied && loops_are_rare) || are_headed)
        .then_some(kind + usize::from(loops > 0))
}

/// What may say who won between `ends`, each with how unlikely it is.
fn deciders(profile: &Profile, ends: [usize; 2]) -> Vec<(usize, Decider)> {
    let list = &profile.list;
    let free = || profile.columns.iter().filter(|column| !ends.contains(&column.at));
    let mut deciders: Vec<_> =
        sides::decider_between(list, ends).map(|decider| (0, decider)).into_iter().collect();
    for column in free().filter(|column| column.content != Content::Stamps) {
        let is_share = || {
            column.values.iter().all(|cell| outcome::of_share(cell).is_some())
                && column.values.len() > 1
        };
        let is_headed = column.mentions(words::WINNERS)
            || column.mentions(words::RESULTS)
            || column.mentions(words::WIN_COUNTS);
        let unlikelihood = if is_headed { 0 } else { 2 };
        if outcome::holds_scores(list, column.at) {
            // A time of day reads as a score too.
            let score = (unlikelihood / 2, Decider::ScoreCell(column.at));
            deciders.extend((!words::is_stamp(column.heading)).then_some(score));
        } else if WinnerColumn::new(list, ends, column.at).understands(list) {
            deciders.push((unlikelihood, Decider::Winner(column.at)));
        } else if is_share() {
            deciders.push((unlikelihood, Decider::ScoreCell(column.at)));
        }
    }
    // Two scores stand side by side, or each at the same distance from its side.
    let amounts: Vec<&Column> =
        profile.amounts().filter(|column| !ends.contains(&column.at)).collect();
    let mut scores: Vec<[&Column; 2]> = amounts
        .iter()
        .flat_map(|&first| amounts.iter().map(move |&second| [first, second]))
        .collect();
    scores.retain(|[first, second]| {
        let [own, other] = [first, second].map(|column| words::of(column.heading));
        let are_alike = own.len() == other.len()
            && own.iter().zip(&other).filter(|(own, other)| own != other).count() <= 1;
        let is_placed =
            first.at + 1 == second.at || first.at.abs_diff(ends[0]) == second.at.abs_diff(ends[1]);
        first.at < second.at
            && is_placed
            && are_alike
            && (first.shares_values(second) || first.mentions(words::SCORES))
    });
    scores.sort_by_key(|[first, _]| (!first.mentions(words::SCORES), first.values.len() <= 3));
    deciders.extend(
        scores
            .iter()
            .take(CANDIDATES)
            .enumerate()
            .map(|(place, columns)| (place, Decider::Scores(columns.map(|column| column.at)))),
    );
    deciders
}

/// If each row stands twice, once for each side, the filters that keep one of the two.
fn mirrored(profile: &Profile, [from, to]: [usize; 2]) -> Vec<Filter> {
    let list = &profile.list;
    let mirrors = |column: &&Column| {
        let rows = || list.rows().take(profile.rows).zip(&column.rows.class_of);
        let firsts: foldhash::HashSet<_> = rows()
            .filter(|(_, class)| **class == 0)
            .map(|(row, _)| [row.cell(to), row.cell(from)])
            .collect();
        let seconds: foldhash::HashSet<_> = rows()
            .filter(|(_, class)| **class == 1)
            .map(|(row, _)| [row.cell(from), row.cell(to)])
            .collect();
        firsts == seconds
    };
    let Some(column) = profile
        .texts()
        .filter(|column| column.rows.classes == 2 && ![from, to].contains(&column.at))
        .find(mirrors)
    else {
        return Vec::new();
    };
    list.values(&[column.at])
        .into_iter()
        .map(|value| Filter { column: list.name(&[column.at]), value: value.into(), keeps: true })
        .collect()
}

fn proposals_for(profile: &Profile, ends: [usize; 2], as_sides: usize) -> Vec<Proposal> {
    let list = &profile.list;
    let written = |ends, decider| {
        Layout::new(list.clone(), ends, Relation::WeightedArc, decider).written(&Options::default())
    };
    let directed = written(ends, Decider::Direction);
    let mut proposals = Vec::new();
    let mut add = |options, unlikelihood| {
        proposals.push(Proposal { options, unlikelihood: as_sides + unlikelihood })
    };
    let deciders = deciders(profile, ends);
    let winners = Vec::from_iter(
        deciders
            .iter()
            .filter(|(_, decider)| matches!(decider, Decider::Winner(_)))
            .flat_map(|(_, decider)| decider.columns()),
    );
    if winners.len() > 1 {
        add(Options { winner: Some(list.name(&winners)), ..written(ends, Decider::Direction) }, 0);
    }
    for filter in mirrored(profile, ends) {
        add(Options { filters: vec![filter], ..directed.weighing(Optional::None) }, 0);
    }
    for &(unlikelihood, decider) in &deciders {
        add(written(ends, decider), unlikelihood);
        // A 1 may mark the first side as the winner, or be the index of the second.
        if matches!(decider, Decider::ScoreCell(column) if list.is_numeric(column)) {
            add(written([ends[1], ends[0]], decider), unlikelihood + 1);
        }
    }
    let as_arcs = if deciders.iter().any(|(unlikelihood, _)| *unlikelihood == 0) { 3 } else { 0 };
    let mut amounts: Vec<usize> =
        profile.amounts().map(|column| column.at).filter(|column| !ends.contains(column)).collect();
    let named = weight::named(list, &amounts, Relation::WeightedArc);
    amounts.sort_by_key(|&column| Some(column) != named);
    for (place, &column) in amounts.iter().take(CANDIDATES + 1).enumerate() {
        let options = directed.weighing(list.name_optional(Some(column)));
        // A long list is not gone through again for each weight: the reading that is carried out asks for itself.
        let is_short = profile.rows <= 5 * SAMPLE;
        let splits = if is_short || place == 0 {
            split::find(list, &ends, &[ends[0], ends[1], column], Suspicion::Kinds)
        } else {
            Vec::new()
        };
        let mut answers = split::answers(list, &splits, &options);
        answers.extend(splits.is_empty().then_some(options));
        answers
            .into_iter()
            .enumerate()
            .for_each(|(answer, options)| add(options, as_arcs + 2 * place + answer / 2));
    }
    add(directed.weighing(Optional::None), as_arcs + 2 * usize::from(!amounts.is_empty()));
    proposals
}

pub fn propose(profile: &Profile) -> Vec<Proposal> {
    let headed = sides::find(&profile.list, &Options::default()).map(|sides| sides.columns);
    let columns = &profile.columns[..profile.columns.len().min(SEARCHED)];
    let pairs = columns
        .iter()
        .enumerate()
        .flat_map(|(at, first)| columns[at + 1..].iter().map(move |second| [first, second]));
    let mut pairs: Vec<(usize, [&Column; 2])> = pairs
        .filter_map(|[first, second]| {
            Some((unlikelihood_as_sides(profile, first, second, headed)?, [first, second]))
        })
        .collect();
    // Of names and their codes, the names.
    let length = |column: &Column| column.values.iter().map(|value| value.len()).sum::<usize>();
    pairs.sort_by_key(|&(unlikelihood, [first, second])| {
        (unlikelihood, std::cmp::Reverse(length(first).min(length(second))))
    });
    let likeliest = pairs.iter().take(CANDIDATES).enumerate();
    likeliest
        .flat_map(|(place, &(unlikelihood, sides))| {
            proposals_for(profile, sides.map(|side| side.at), unlikelihood + 3 * place)
        })
        .collect()
}
