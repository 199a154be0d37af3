//! The input of `tsort`: words that go in pairs, any number to a line. A pair of equal words is an item.

use crate::arcs::Arcs;
use crate::error::Fault;
use crate::label;
use crate::names::Names;
use crate::number::{Number, is_value};
use crate::options::{Format, Options};
use crate::reading::{Claim, Evidence, Reading};
use crate::source::lines;
use foldhash::HashSet;

/// The lines by which the format is told.
const SAMPLE: usize = 200;

/// A line of several pairs repeats a word, which no ballot or list of successors does, or it stands
/// among single pairs that have its words.
fn fits(text: &str) -> bool {
    let mut rows: Vec<Vec<&str>> = Vec::new();
    for line in lines::filled(text, &['#']).take(SAMPLE) {
        rows.push(line.fields().take(2 * SAMPLE).collect());
        let is_name = |word: &&str| !is_value(word) && !word.contains([',', ';', '|', '"', '>']);
        if rows.last().is_some_and(|row| row.len() % 2 == 1 || !row.iter().all(is_name))
            || line.text.contains('\t')
        {
            return false;
        }
    }
    let (pairs, long): (Vec<_>, Vec<_>) = rows.iter().partition(|row| row.len() == 2);
    let paired: HashSet<&str> = pairs.iter().flat_map(|row| row.iter().copied()).collect();
    let repeats = |row: &&Vec<&str>| row.iter().collect::<HashSet<_>>().len() < row.len();
    let is_known =
        |row: &&Vec<&str>| 2 * row.iter().filter(|word| paired.contains(*word)).count() > row.len();
    let is_table = rows.len() > 1 && rows.iter().all(|row| row.len() == rows[0].len());
    !long.is_empty()
        && !is_table
        && (long.iter().any(repeats) || (pairs.len() >= long.len() && long.iter().all(is_known)))
}

pub fn claim<'a>(text: &'a str, options: &'a Options) -> Option<Claim<'a>> {
    Claim::of(Format::Tsort, options, fits(text).then_some(Evidence::Shape), || read(text))
}

fn read(text: &str) -> Result<Reading, Fault> {
    let mut names = Names::default();
    let mut arcs = Arcs::default();
    let mut words =
        lines::filled(text, &['#']).flat_map(|line| line.fields().map(move |word| (line, word)));
    while let Some((line, first)) = words.next() {
        let (_, second) =
            words.next().ok_or_else(|| line.place(first).fault("this word has no partner"))?;
        arcs.push(
            names.number(first, line.start())?,
            names.number(second, line.start())?,
            Number::ONE,
            line.start(),
        );
    }
    let count = arcs.len();
    arcs.among(names, label::clean, Format::Tsort, |n| {
        format!("{count} pairs of words on {n} items")
    })
}
