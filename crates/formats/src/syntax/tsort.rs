//! The input of `tsort`: words that go in pairs, any number to a line. A pair of equal words is an item.

use crate::build::{Arcs, Items, Names, Reading};
use crate::cell::is_value;
use crate::decode::lines;
use crate::error::Fault;
use crate::flags::{Format, Options};
use crate::plan::Evidence;
use foldhash::HashSet;

/// The lines by which the format is told.
const SAMPLE: usize = 200;

/// A line of several pairs repeats a word, which no ballot or list of successors does, or it stands
/// among single pairs that have its words.
pub fn evidence(text: &str) -> Option<Evidence> {
    let mut rows: Vec<Vec<&str>> = Vec::new();
    for line in lines::filled(text, &['#']).take(SAMPLE) {
        rows.push(line.fields().take(2 * SAMPLE).collect());
        let is_name = |word: &&str| !is_value(word) && !word.contains([',', ';', '|', '"', '>']);
        if rows.last().is_some_and(|row| row.len() % 2 == 1 || !row.iter().all(is_name))
            || line.text.contains('\t')
        {
            return None;
        }
    }
    let (pairs, long): (Vec<_>, Vec<_>) = rows.iter().partition(|row| row.len() == 2);
    let paired: HashSet<&str> = pairs.iter().flat_map(|row| row.iter().copied()).collect();
    let repeats = |row: &&Vec<&str>| row.iter().collect::<HashSet<_>>().len() < row.len();
    let is_known =
        |row: &&Vec<&str>| 2 * row.iter().filter(|word| paired.contains(*word)).count() > row.len();
    let is_table = rows.len() > 1 && rows.iter().all(|row| row.len() == rows[0].len());
    let are_pairs =
        long.iter().any(repeats) || (pairs.len() >= long.len() && long.iter().all(is_known));
    (!long.is_empty() && !is_table && are_pairs).then_some(Evidence::Shape)
}

pub fn read(text: &str, _: &Options) -> Result<Reading, Fault> {
    let (mut names, mut arcs) = (Names::default(), Arcs::default());
    let mut words =
        lines::filled(text, &['#']).flat_map(|line| line.fields().map(move |word| (line, word)));
    while let Some((line, first)) = words.next() {
        let (_, second) =
            words.next().ok_or_else(|| line.place(first).fault("this word has no partner"))?;
        arcs.push_named(&mut names, [first, second], line)?;
    }
    arcs.into_reading(Items::Spelt(names), Format::Tsort, "pairs of words, a graph")
}
