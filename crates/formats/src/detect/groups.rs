//! Columns of scores that belong together: by a prefix or a suffix of their headings, or by their range.

use crate::ballots::score;
use crate::list::List;
use crate::options::Mark;
use crate::words;
use lop_core::internal::DecimalInternals;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A prefix or a suffix that makes a group has at least so many letters, and so many columns.
const SHARED_LETTERS: usize = 3;
const HEADED_COLUMNS: usize = 3;
/// Columns have another range once their largest score is this many times the next one's.
const RANGE_GAP: f64 = 4.0;

/// The classes of `columns` with the same key, of which none has them all.
fn classes<K: Ord>(
    columns: &[usize],
    mut key: impl FnMut(usize) -> Option<K>,
) -> impl Iterator<Item = Vec<usize>> {
    let mut classes = BTreeMap::<K, Vec<usize>>::new();
    columns
        .iter()
        .filter_map(|&column| Some((key(column)?, column)))
        .for_each(|(key, column)| classes.entry(key).or_default().push(column));
    classes.into_values().filter(|class| (2..columns.len()).contains(&class.len()))
}

fn by_heading(list: &List, columns: &[usize]) -> Vec<Vec<usize>> {
    let split = |column: usize| {
        let heading = list.heading(column);
        let end = heading
            .rfind(" [")
            .or_else(|| heading.rfind(" - "))
            .or_else(|| heading.rfind(['_', '.', ':', '[']));
        end.map(|end| heading.split_at(end + 1))
    };
    let is_long = |part: &&str| part.len() >= SHARED_LETTERS;
    // A question that is written once holds for the blank headings after it.
    let mut question = None;
    let prefix = |column: usize| {
        let heading = list.heading(column);
        if !heading.is_empty() {
            question = Some(split(column).map_or(heading, |(prefix, _)| prefix)).filter(is_long);
        }
        question
    };
    let root = |column: usize| {
        list.heading(column).split_once(['.', '_', ' ']).map(|(root, _)| root).filter(is_long)
    };
    let suffix = |column: usize| split(column).map(|(_, suffix)| suffix).filter(is_long);
    let groups =
        classes(columns, prefix).chain(classes(columns, root)).chain(classes(columns, suffix));
    groups.filter(|group| group.len() >= HEADED_COLUMNS).collect()
}

/// The groups by range, and then the finer ones that also part whole numbers from fractions.
fn by_range(list: &List, columns: &[usize]) -> [Vec<Vec<usize>>; 2] {
    let scores = |column: usize| {
        let parsed =
            |cell| score::parse(cell, Mark::Point).or_else(|| score::parse(cell, Mark::Comma));
        list.sample(column).filter_map(parsed).map(|score| score.rough().abs())
    };
    let tops: BTreeMap<usize, f64> =
        columns.iter().map(|&column| (column, scores(column).fold(0.0, f64::max))).collect();
    let mut sorted: Vec<f64> = tops.values().copied().collect();
    sorted.sort_by(f64::total_cmp);
    let gaps: Vec<f64> =
        sorted.windows(2).filter(|two| two[1] > RANGE_GAP * two[0]).map(|two| two[1]).collect();
    let scale = |column: usize| {
        (!words::mentions(list.heading(column), words::FACTS))
            .then(|| gaps.partition_point(|&gap| gap <= tops[&column]))
    };
    let is_whole = |column: usize| scores(column).all(|score| score.fract() == 0.0);
    let without_facts = |column: usize| scale(column).map(|_| ());
    [
        classes(columns, scale).chain(classes(columns, without_facts)).collect(),
        classes(columns, |column| Some((scale(column)?, is_whole(column)))).collect(),
    ]
}

pub struct Groups {
    /// The likeliest come first. There is none if the columns are all alike.
    pub all: Vec<Vec<usize>>,
    /// Some columns describe a row and score nothing, or have another range than the rest.
    pub are_mixed: bool,
}

pub fn of(list: &List, columns: &[usize]) -> Groups {
    let ranged = by_range(list, columns);
    let are_mixed = !ranged[0].is_empty();
    let mut all = Vec::new();
    for mut groups in [by_heading(list, columns)].into_iter().chain(ranged) {
        groups.sort_by_key(|group| Reverse(group.len()));
        groups.retain(|group| !all.contains(group));
        groups.dedup();
        all.extend(groups);
    }
    Groups { all, are_mixed }
}
