//! Pajek's `.net` and `.paj`: `*Vertices`, and then `*Arcs`, `*Arcslist` or `*Matrix`. A network may
//! have several relations, which do not add up.

use super::declared;
use crate::arcs::{Arcs, Items};
use crate::error::{Fault, Place, listed, quoted};
use crate::label;
use crate::number::{Number, is_number};
use crate::options::{Columns, Filter, Format, Optional, Options};
use crate::reading::{Evidence, Reading};
use crate::source::lines::{self, Line};
use crate::weights::check_size;
use std::collections::BTreeMap;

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

#[derive(Default)]
struct Relation {
    name: String,
    arcs: Vec<Tie>,
    edges: usize,
}

struct Tie {
    ends: [u32; 2],
    weight: Number,
    line: u32,
}

/// The relations that the options choose, and a line on the others.
fn chosen(
    mut relations: BTreeMap<usize, Relation>,
    options: &Options,
) -> Result<(Vec<Relation>, Option<String>), Fault> {
    relations.retain(|_, relation| !relation.arcs.is_empty() || relation.edges > 0);
    relations
        .iter_mut()
        .filter(|(_, relation)| relation.name.is_empty())
        .for_each(|(number, relation)| relation.name = number.to_string());
    let names: Vec<&String> = relations.values().map(|relation| &relation.name).collect();
    if let Some(Columns(other)) = options.named_columns().find(|column| {
        column.0 != RELATION && options.weight.as_ref().and_then(Optional::columns) != Some(column)
    }) {
        return Err(Fault::new(format!(
            "a Pajek network has no column {}, only {RELATION}",
            quoted(other)
        )));
    }
    let with_arcs: Vec<&Relation> =
        relations.values().filter(|relation| !relation.arcs.is_empty()).collect();
    if with_arcs.len() > 1 && options.filters.is_empty() && options.sum.is_empty() {
        let only = |name| Options::filtering(Columns(RELATION.into()), name, true);
        let each = with_arcs.iter().map(|relation| only(&relation.name));
        let all = Options { sum: vec![Columns(RELATION.into())], ..Options::default() };
        let unweighted = each.clone().map(|options| options.weighing(Optional::None));
        let cause = format!("ambiguous: the network has several relations ({})", listed(&names));
        return Err(Fault::new(cause).proposing(each.chain([all]).chain(unweighted)));
    }
    let names_it = |filter: &Filter, number: usize, relation: &Relation| {
        label::key(&filter.value) == label::key(&relation.name)
            || filter.value == number.to_string()
    };
    if let Some(idle) = options.filters.iter().find(|filter| {
        !relations.iter().any(|(&number, relation)| names_it(filter, number, relation))
    }) {
        return Err(Fault::new(format!(
            "there is no relation {}: the network has {}",
            quoted(&idle.value),
            listed(&names)
        )));
    }
    let (kept, others): (Vec<_>, Vec<_>) = relations.into_iter().partition(|(number, relation)| {
        Filter::passed(options.filters.iter(), |filter| names_it(filter, *number, relation))
    });
    let others: Vec<String> = others.into_iter().map(|(_, relation)| relation.name).collect();
    Ok((
        kept.into_iter().map(|(_, relation)| relation).collect(),
        (!others.is_empty()).then(|| format!("left out the relation(s) {}", listed(&others))),
    ))
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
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
    let mut relations = BTreeMap::<usize, Relation>::new();
    let mut current = Section::Vertices;
    let mut numbered = 0;
    let mut cells = 0;
    let mut unknown = 0;
    let weighed = options.weight != Some(Optional::None);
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
            let untagged = if next == Section::Matrix && cells > 0 {
                relations.keys().max().map_or(0, |last| last + 1)
            } else {
                0
            };
            numbered =
                tag.and_then(|tag| tag.split_whitespace().next()?.parse().ok()).unwrap_or(untagged);
            tag.map(name)
                .into_iter()
                .filter(|name| !name.is_empty())
                .for_each(|name| relations.entry(numbered).or_default().name = name);
            current = next;
            continue;
        }
        let mut fields = line.fields().peekable();
        // `2: 1 3` is an arc of the second relation.
        let own = fields
            .next_if(|field| field.ends_with(':'))
            .map(|tag| line.count(tag.trim_end_matches(':'), "a relation's number"))
            .transpose()?;
        let relation = relations.entry(own.unwrap_or(numbered)).or_default();
        let mut tie = |from: usize, to: usize, weight| {
            relation.arcs.push(Tie {
                ends: [from as u32, to as u32],
                weight,
                line: line.number as u32,
            })
        };
        let mut end = || line.item(fields.next().unwrap_or(line.end()), 1, n);
        match current {
            Section::Vertices => {
                names.resize(n, String::new());
                names[end()?] = name(line.text);
            }
            Section::Arcs => {
                let from = end()?;
                let to = end()?;
                let weight = fields.next().filter(|field| {
                    weighed && !field.starts_with(|c: char| c.is_alphabetic() || c == '[')
                });
                tie(from, to, weight.map_or(Ok(Number::ONE), |field| line.weight(field))?);
            }
            Section::ArcsList => {
                let from = end()?;
                fields.try_for_each(|field| {
                    line.item(field, 1, n).map(|to| tie(from, to, Number::ONE))
                })?;
            }
            Section::Matrix => {
                for field in fields {
                    let weight = line.weight(field)?;
                    (weight != Number::ZERO).then(|| {
                        tie(cells / n % n, cells % n, if weighed { weight } else { Number::ONE })
                    });
                    cells += 1;
                }
            }
            Section::Edges => relation.edges += 1,
            Section::Unknown | Section::Network | Section::Companion => unknown += 1,
        }
    }
    check_cells(cells, lines::end(text))?;
    let (relations, others) = chosen(relations, options)?;
    let mut arcs = Arcs::default();
    for Tie { ends: [from, to], weight, line } in
        relations.iter().flat_map(|relation| &relation.arcs)
    {
        arcs.push(*from as usize, *to as usize, *weight, Place::Text(*line as usize, 1));
    }
    let edges = declared::undirected_edges(
        relations.iter().map(|relation| relation.edges).sum(),
        arcs.len(),
        first.start(),
    )?;
    let unknown =
        (unknown > 0).then(|| format!("left out {unknown} line(s) in sections of an unknown kind"));
    let items = if names.iter().all(String::is_empty) {
        Items::Numbered(n)
    } else {
        Items::Named(label::told_apart(&names, 1..))
    };
    Ok(declared::reading(arcs, items, Format::Pajek, "a Pajek network")?
        .leaving_out([others, edges].into_iter().flatten())
        .reserving(unknown))
}
