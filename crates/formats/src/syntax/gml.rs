//! The Graph Modelling Language: keys with values or with lists in brackets.

use super::tokens::{Escapes, Token, Tokens};
use crate::build::{Attribute, Edge, Graph, Nodes, undirected};
use crate::error::{Fault, MAX_DEPTH, Place, quoted, too_deep};
use crate::flags::{Format, Options};
use crate::plan::Evidence;
use foldhash::HashSet;

/// The tokens from just inside `graph [`, which a few pairs such as `Creator "x"` may precede.
fn opening(text: &str) -> Option<Tokens<'_>> {
    let mut tokens = Tokens::new(text, Escapes::None).ok()?;
    for _ in 0..MAX_DEPTH {
        if tokens.advance().ok()?.is_word("graph") && tokens.eat('[').ok()? {
            return Some(tokens);
        }
    }
    None
}

pub fn evidence(text: &str) -> Option<Evidence> {
    // In DOT, `graph [` sets attributes, and follows a brace.
    opening(text)?;
    (!text.split('[').next()?.contains('{')).then_some(Evidence::Syntax)
}

/// The plain pairs of a list whose `[` has been taken. Lists within it are passed over.
fn pairs(tokens: &mut Tokens) -> Result<Vec<Attribute>, Fault> {
    let mut pairs = Vec::new();
    let mut depth = 1;
    while depth > 0 {
        if tokens.eat(']')? {
            depth -= 1;
            continue;
        }
        let name = tokens.value("a key or `]`")?;
        if tokens.eat('[')? {
            depth += 1;
            if depth > MAX_DEPTH {
                return Err(too_deep(tokens.place));
            }
        } else {
            // A sign stands alone before `INF`.
            _ = tokens.eat('-')? || tokens.eat('+')?;
            let value = tokens.value("a value")?;
            pairs.extend((depth == 1).then(|| Attribute::new(name, value)));
        }
    }
    Ok(pairs)
}

fn take(pairs: &mut Vec<Attribute>, key: &str, place: Place) -> Result<String, Fault> {
    let at = pairs
        .iter()
        .position(|pair| pair.name == key)
        .ok_or_else(|| place.fault(format!("expected `{key}` in this list")))?;
    Ok(pairs.remove(at).value)
}

pub fn read<'a>(text: &'a str, _: &Options) -> Result<Graph<'a>, Fault> {
    let mut tokens = opening(text).ok_or_else(|| Place::Text(1, 1).fault("expected `graph [`"))?;
    let mut graph = Graph::new(Format::Gml, "a GML graph");
    let mut nodes = Nodes::default();
    let start = tokens.place;
    let mut directed = false;
    let mut declared = HashSet::default();
    // An edge has its own direction or the graph's, which may be stated after it.
    let mut edges: Vec<(Option<bool>, Edge)> = Vec::new();
    while !tokens.eat(']')? {
        let place = tokens.place;
        let key = tokens.value("a key or `]`")?;
        if !tokens.eat('[')? {
            directed |= tokens.value("a value")? == "1" && key == "directed";
            continue;
        }
        let mut pairs = pairs(&mut tokens)?;
        if key == "node" {
            let id = take(&mut pairs, "id", place)?;
            let node = nodes.number(&id, place)?;
            if let Ok(label) =
                take(&mut pairs, "label", place).or_else(|_| take(&mut pairs, "name", place))
            {
                nodes.label(node, &htmlize::unescape(label));
            }
            if !declared.insert(node) {
                return Err(place.fault(format!("the id {} stands twice", quoted(&id))));
            }
        } else if key == "edge" {
            let from = nodes.number(&take(&mut pairs, "source", place)?, place)?;
            let to = nodes.number(&take(&mut pairs, "target", place)?, place)?;
            let own = take(&mut pairs, "directed", place).ok().map(|own| own == "1");
            edges.push((own, Edge { ends: [from, to], attributes: pairs, place }));
        }
    }
    if !directed && !edges.iter().any(|(own, _)| *own == Some(true)) {
        return Err(undirected(start).advising("A directed graph in GML says `directed 1`"));
    }
    for (own, edge) in edges {
        if !edge.ends.iter().all(|end| declared.contains(end)) {
            return Err(edge.place.fault("this edge has an end that is no node's id"));
        }
        graph.add(edge, own.unwrap_or(directed));
    }
    if tokens.next.is_word("graph") || matches!(tokens.next, Token::Sign(_)) {
        return Err(tokens.expected("the end of the file after one graph"));
    }
    Ok(Graph { items: nodes.into_items(), ..graph })
}
