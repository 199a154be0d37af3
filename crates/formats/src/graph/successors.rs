//! A line for each item: `a: b c`, as a makefile has it, or `a b c`.

use crate::arcs::Arcs;
use crate::error::Fault;
use crate::label;
use crate::names::Names;
use crate::number::Number;
use crate::options::{Format, Options};
use crate::reading::{Claim, Evidence, Reading};
use crate::source::lines::{self, Labelled};
use foldhash::HashSet;

const COMMENTS: &[char] = &['#', '%'];

/// The names after the colons are those before them, or else the lines may be judges' rankings.
fn evidence(text: &str) -> Option<Evidence> {
    let lists = lines::labelled(text, COMMENTS)?;
    let heads: HashSet<&str> = lists.iter().map(|list| list.label).collect();
    let is_graph = lists.iter().flat_map(|list| &list.names).any(|name| heads.contains(name));
    Some(if is_graph { Evidence::Counts } else { Evidence::Shape })
}

pub fn claim<'a>(text: &'a str, options: &'a Options) -> Option<Claim<'a>> {
    Claim::of(Format::Successors, options, evidence(text), || read(text))
}

fn read(text: &str) -> Result<Reading, Fault> {
    let plain = || {
        let list = |line: lines::Line<'_>| line.words().next().is_some();
        let lines = lines::filled(text, COMMENTS).filter(move |line| list(*line));
        lines
            .map(|line| Labelled {
                line,
                label: line.words().next().unwrap_or_default(),
                names: line.words().skip(1).collect(),
            })
            .collect()
    };
    let mut names = Names::default();
    let mut arcs = Arcs::default();
    for Labelled { line, label, names: successors } in
        lines::labelled(text, COMMENTS).unwrap_or_else(plain)
    {
        let from = names.number(label, line.start())?;
        for name in successors {
            arcs.push(from, names.number(name, line.start())?, Number::ONE, line.start());
        }
    }
    let count = arcs.len();
    arcs.among(names, label::clean, Format::Successors, |n| {
        format!("lists of successors, with {count} arcs on {n} items")
    })
}
