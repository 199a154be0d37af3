//! The Trivial Graph Format: a line for each node, a line `#`, and a line for each arc.

use crate::build::{Attribute, Edge, Graph, Nodes};
use crate::cell::is_number;
use crate::decode::{Line, lines};
use crate::error::Fault;
use crate::flags::{Format, Options};
use crate::plan::Evidence;
use foldhash::HashSet;

/// The arcs by which the format is told.
const SAMPLE: usize = 200;

fn is_divider(line: &Line) -> bool {
    line.text.trim() == "#"
}

/// The first word of `text`, and the rest.
fn first_word(text: &str) -> (&str, &str) {
    text.trim()
        .split_once(char::is_whitespace)
        .map_or((text.trim(), ""), |(word, rest)| (word, rest.trim()))
}

pub fn evidence(text: &str) -> Option<Evidence> {
    let mut lines = lines::filled(text, &[]);
    let mut ids = HashSet::default();
    let are_nodes = text.contains("\n#")
        && lines
            .by_ref()
            .take_while(|line| !is_divider(line))
            .all(|line| !line.text.starts_with('#') && ids.insert(first_word(line.text).0));
    let is_arc = |line: Line| line.fields().take(2).filter(|id| ids.contains(id)).count() == 2;
    lines.clone().next()?;
    (are_nodes && lines.take(SAMPLE).all(is_arc)).then_some(Evidence::Syntax)
}

pub fn read<'a>(text: &'a str, _: &Options) -> Result<Graph<'a>, Fault> {
    let mut graph = Graph::new(Format::Tgf, "a TGF graph");
    let mut nodes = Nodes::default();
    let mut lines = lines::filled(text, &[]);
    for line in lines.by_ref().take_while(|line| !is_divider(line)) {
        let (id, label) = first_word(line.text);
        let node = nodes.number(id, line.start())?;
        nodes.label(node, label);
    }
    for line in lines {
        let (from, rest) = first_word(line.text);
        let (to, label) = first_word(rest);
        let node = |id| {
            nodes.find(id).ok_or_else(|| line.expected(id, "the id of a node above the line #"))
        };
        // A label that is a number is the weight.
        let attributes = if is_number(label) { Attribute::weight(label) } else { Vec::new() };
        graph.arcs.push(Edge { ends: [node(from)?, node(to)?], attributes, place: line.start() });
    }
    Ok(Graph { items: nodes.into_items(), ..graph })
}
