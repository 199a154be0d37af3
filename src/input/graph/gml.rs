//! The Graph Modelling Language: keys with values or with lists in brackets.

use super::declared::{self, Attribute, MAX_DEPTH, Nodes, Weigher, too_deep, undirected};
use super::tokens::{Escapes, Token, Tokens};
use crate::input::arcs::Arcs;
use crate::input::error::{Fault, Place, quoted};
use crate::input::options::{Format, Options};
use crate::input::reading::{Claim, Evidence, Reading};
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

pub fn claim<'a>(text: &'a str, options: &'a Options) -> Option<Claim<'a>> {
    // In DOT, `graph [` sets attributes, and follows a brace.
    let opens = opening(text).is_some()
        && !text.split('[').next().is_some_and(|before| before.contains('{'));
    Claim::of(Format::Gml, options, opens.then_some(Evidence::Syntax), || read(text, options))
}

/// The plain pairs of a list whose `[` has been taken. Lists within it are passed over.
fn pairs(tokens: &mut Tokens) -> Result<Vec<Attribute>, Fault> {
    let (mut pairs, mut depth) = (Vec::new(), 1);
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
            pairs
                .extend((depth == 1).then(|| Attribute { name: name.into(), value: value.into() }));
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

fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let mut tokens = opening(text).ok_or_else(|| Place::Text(1, 1).fault("expected `graph [`"))?;
    let (mut nodes, mut arcs, mut weigher) =
        (Nodes::default(), Arcs::default(), Weigher::new(options));
    let (start, mut directed, mut declared, mut strangers) =
        (tokens.place, false, HashSet::default(), Vec::new());
    while !tokens.eat(']')? {
        let (place, key) = (tokens.place, tokens.value("a key or `]`")?);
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
                nodes.label(node, quick_xml::escape::unescape(&label).as_deref().unwrap_or(&label));
            }
            if !declared.insert(node) {
                return Err(place.fault(format!("the id {} stands twice", quoted(&id))));
            }
        } else if key == "edge" {
            let from = nodes.number(&take(&mut pairs, "source", place)?, place)?;
            let to = nodes.number(&take(&mut pairs, "target", place)?, place)?;
            strangers.extend(
                [from, to]
                    .into_iter()
                    .filter(|node| !declared.contains(node))
                    .map(|node| (node, place)),
            );
            arcs.push(from, to, weigher.weigh(&pairs, place)?, place);
        }
    }
    if !directed {
        return Err(undirected(start).advising("A directed graph in GML says `directed 1`"));
    }
    if let Some((_, place)) = strangers.iter().find(|(node, _)| !declared.contains(node)) {
        return Err(place.fault("this edge has an end that is no node's id"));
    }
    if tokens.next.is_word("graph") || matches!(tokens.next, Token::Sign(_)) {
        return Err(tokens.expected("the end of the file after one graph"));
    }
    weigher.report(declared::reading(arcs, nodes.into_items(), Format::Gml, "a GML graph")?)
}
