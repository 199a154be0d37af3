//! A line for each item: `a: b c`, as a makefile has it, or `a b c`.

use crate::build::{Arcs, Items, Names, Reading};
use crate::decode::{Labelled, lines};
use crate::error::Fault;
use crate::flags::{Format, Options};
use crate::plan::Evidence;
use foldhash::HashSet;

const COMMENTS: &[char] = &['#', '%'];

/// The names after the colons are those before them, or else the lines may be judges' rankings.
pub fn evidence(text: &str) -> Option<Evidence> {
    let lists = lines::labelled(lines::filled(text, COMMENTS))?;
    let heads: HashSet<&str> = lists.iter().map(|list| list.label).collect();
    let is_graph = lists.iter().flat_map(|list| &list.names).any(|name| heads.contains(name));
    Some(if is_graph { Evidence::Counts } else { Evidence::Shape })
}

pub fn read(text: &str, _: &Options) -> Result<Reading, Fault> {
    let plain = lines::filled(text, COMMENTS).filter_map(|line| {
        Some(Labelled { line, label: line.words().next()?, names: line.words().skip(1).collect() })
    });
    let (mut names, mut arcs) = (Names::default(), Arcs::default());
    for list in lines::labelled(lines::filled(text, COMMENTS)).unwrap_or_else(|| plain.collect()) {
        names.on_line(list.label, list.line)?;
        list.names
            .iter()
            .try_for_each(|name| arcs.push_named(&mut names, [list.label, name], list.line))?;
    }
    arcs.into_reading(Items::Spelt(names), Format::Successors, "lists of successors, a graph")
}
