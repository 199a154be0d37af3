//! Pajek's `.net` and `.paj`: `*Vertices`, and then `*Arcs`, `*Arcslist` or `*Matrix`. A network may
//! have several relations, which do not add up.

use crate::build::{Attribute, Edge, Graph, Items, check_size};
use crate::cell::{Number, is_number, label};
use crate::decode::{Line, lines};
use crate::error::{Fault, Place, listed};
use crate::flags::{Columns, Filter, Format, Options};
use crate::message::flagged;
use crate::plan::Evidence;
use foldhash::HashMap;
use std::collections::BTreeSet;

const COMMENTS: &[char] = &['%', '#'];
/// What `--where` and `--sum` call the relations.
const RELATION: &str = "relation";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Network,
    Vertices,
    Arcs,
    ArcsList,
    Edges,
    Matrix,
    /// A partition, a vector or the like in a project file, which has a line `*Vertices` of its own.
    Companion,
    Unknown,
}

fn section(line: Line) -> Option<Section> {
    Some(match &*line.fields().next()?.strip_prefix('*')?.split(':').next()?.to_lowercase() {
        "network" => Section::Network,
        "vertices" => Section::Vertices,
        "arcs" => Section::Arcs,
        "arcslist" => Section::ArcsList,
        "edges" | "edgeslist" => Section::Edges,
        "matrix" => Section::Matrix,
        "partition" | "vector" | "permutation" | "cluster" | "hierarchy" => Section::Companion,
        _ => Section::Unknown,
    })
}

pub fn evidence(text: &str) -> Option<Evidence> {
    let mut top = lines::filled(text, COMMENTS).take(3);
    top.any(|line| section(line) == Some(Section::Vertices)).then_some(Evidence::Syntax)
}

/// The label after a number: a word, or words in quotes.
fn name(text: &str) -> String {
    let rest =
        text.trim().split_once(char::is_whitespace).map_or("", |(_, rest)| rest.trim_start());
    let name = rest
        .strip_prefix('"')
        .map_or_else(|| rest.split_whitespace().next(), |inside| inside.split('"').next());
    htmlize::unescape(name.unwrap_or_default().replace("\\n", " ")).into()
}

/// The lines of the network, without those of the companions before and after it.
fn network(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let mut is_companion = false;
    lines::filled(text, COMMENTS).filter(move |&line| {
        match section(line) {
            Some(Section::Companion) => is_companion = true,
            Some(Section::Vertices | Section::Unknown) | None => {}
            Some(_) => is_companion = false,
        }
        !is_companion
    })
}

/// Gives each arc its relation as an attribute, and asks which counts if there are several.
/// `relations` has the number of each arc's, and `names` what they are called.
fn relate(
    graph: &mut Graph,
    relations: &[usize],
    names: &HashMap<usize, String>,
    options: &Options,
) -> Result<(), Fault> {
    let name = |number: &usize| names.get(number).cloned().unwrap_or_else(|| number.to_string());
    let all = Vec::from_iter(BTreeSet::from_iter(relations).into_iter().map(name));
    if options.selecting_columns().any(|column| column.0 == RELATION) {
        for (arc, number) in graph.arcs.iter_mut().zip(relations) {
            arc.attributes.push(Attribute::new(RELATION, name(number)));
        }
    } else if all.len() > 1 {
        let only = |name: &String| Options {
            filters: vec![Filter::new(RELATION, name, true)],
            ..Options::default()
        };
        let sum = Options { sum: vec![Columns(RELATION.into())], ..Options::default() };
        let cause = "ambiguous: the network has several relations ({}), of which --where relation=NAME picks one";
        return Err(Fault::new(flagged(cause, &[&listed(&all)]))
            .proposing(all.iter().map(only).chain([sum])));
    }
    Ok(())
}

pub fn read<'a>(text: &'a str, options: &Options) -> Result<Graph<'a>, Fault> {
    let mut lines = network(text).skip_while(|line| section(*line) != Some(Section::Vertices));
    let first = lines.next().ok_or_else(|| lines::end(text).fault("expected `*Vertices n`"))?;
    let n = first.count(first.fields().nth(1).unwrap_or(first.text), "the number of vertices")?;
    check_size(n, first.start())?;
    if first.fields().nth(2).is_some_and(is_number) {
        return Err(first
            .start()
            .fault("a two-mode network joins items of two kinds, and has no order to find"));
    }
    let mut names = Vec::new();
    let mut graph = Graph::new(Format::Pajek, "a Pajek network");
    let mut relations = Vec::new();
    let mut relation_names = HashMap::default();
    let mut current = Section::Vertices;
    let mut numbered = 0;
    let mut cells = 0;
    let mut unknown = 0;
    let check_cells = |cells: usize, place: Place| match cells % (n * n) {
        0 => Ok(()),
        _ => Err(place.fault(format!("expected {} numbers under *Matrix, found {cells}", n * n))),
    };
    for line in lines {
        if let Some(next) = section(line) {
            if matches!(next, Section::Network | Section::Vertices) {
                return Err(line.start().fault("expected one network, found a second"));
            }
            check_cells(cells, line.start())?;
            let tag = line.text.split_once(':').map(|(_, tag)| tag.trim_start());
            // A second matrix is a second relation, even without a number.
            let is_second = next == Section::Matrix && cells > 0;
            let untagged = relations.iter().max().filter(|_| is_second).map_or(0, |last| last + 1);
            numbered =
                tag.and_then(|tag| tag.split_whitespace().next()?.parse().ok()).unwrap_or(untagged);
            relation_names
                .extend(tag.map(name).filter(|name| !name.is_empty()).map(|name| (numbered, name)));
            current = next;
            continue;
        }
        let mut fields = line.fields().peekable();
        // `2: 1 3` is an arc of the second relation.
        let own = fields
            .next_if(|field| field.ends_with(':'))
            .map(|tag| line.count(tag.trim_end_matches(':'), "a relation's number"))
            .transpose()?;
        let mut tie = |ends: [usize; 2], weight: Option<&str>| {
            let attributes = weight.map_or(Vec::new(), Attribute::weight);
            graph.arcs.push(Edge { ends, attributes, place: line.start() });
            relations.push(own.unwrap_or(numbered));
        };
        let mut end = || line.item(fields.next().unwrap_or(line.end()), 1, n);
        match current {
            Section::Vertices => {
                names.resize(n, String::new());
                names[end()?] = name(line.text);
            }
            Section::Arcs => {
                let ends = [end()?, end()?];
                let is_weight =
                    |field: &&str| !field.starts_with(|c: char| c.is_alphabetic() || c == '[');
                tie(ends, fields.next().filter(is_weight));
            }
            Section::ArcsList => {
                let from = end()?;
                for field in fields {
                    tie([from, line.item(field, 1, n)?], None);
                }
            }
            Section::Matrix => {
                for field in fields {
                    if line.weight(field)? != Number::ZERO {
                        tie([cells / n % n, cells % n], Some(field));
                    }
                    cells += 1;
                }
            }
            Section::Edges => graph.undirected.push(line.start()),
            Section::Unknown | Section::Network | Section::Companion => unknown += 1,
        }
    }
    check_cells(cells, lines::end(text))?;
    relate(&mut graph, &relations, &relation_names, options)?;
    let line = flagged("left out {} line(s) in sections of an unknown kind", &[&unknown]);
    graph.ledger.reservations.extend((unknown > 0).then_some(line));
    let is_named = names.iter().any(|name| !name.is_empty());
    let items =
        if is_named { Items::Named(label::told_apart(&names, 1..)) } else { Items::Numbered(n) };
    Ok(Graph { items, ..graph })
}
