//! GraphML. Nested graphs are read as one.

use super::declared::{self, Attribute, MAX_DEPTH, Nodes, Weigher, too_deep, undirected};
use crate::input::arcs::Arcs;
use crate::input::error::{Fault, Place};
use crate::input::options::{Format, Options};
use crate::input::reading::{Claim, Evidence, Reading};
use crate::input::source::xml::{attribute, push_text};
use foldhash::HashMap;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

pub fn claim<'a>(text: &'a str, options: &'a Options) -> Option<Claim<'a>> {
    let opens = text.trim_start().starts_with('<') && text.contains("<graphml");
    Claim::of(Format::Graphml, options, opens.then_some(Evidence::Syntax), || read(text, options))
}

/// An element that is open.
enum Open {
    Key {
        name: String,
        for_edges: bool,
    },
    Default,
    Graph {
        directed: bool,
    },
    Node(usize),
    Edge {
        ends: [usize; 2],
        attributes: Vec<Attribute>,
        place: Place,
    },
    Data {
        name: String,
    },
    /// yEd's label of a node.
    Caption,
    Other,
}

struct Parser<'a> {
    open: Vec<Open>,
    text: String,
    names_of_keys: HashMap<String, String>,
    defaults: Vec<Attribute>,
    graphs: usize,
    nodes: Nodes,
    arcs: Arcs,
    weigher: Weigher<'a>,
}

impl Parser<'_> {
    fn start(&mut self, element: &BytesStart, place: Place) -> Result<Open, Fault> {
        let given = |name: &str| attribute(element, name);
        let required = |name: &str| {
            given(name).ok_or_else(|| place.fault(format!("expected the attribute `{name}` here")))
        };
        let direction = self.open.iter().rev().find_map(|open| {
            if let Open::Graph { directed } = open { Some(*directed) } else { None }
        });
        self.text.clear();
        Ok(match element.local_name().as_ref() {
            "key" => {
                let name = given("attr.name").map_or_else(|| required("id"), Ok)?;
                self.names_of_keys.insert(required("id")?, name.clone());
                Open::Key {
                    name,
                    for_edges: matches!(given("for").as_deref(), None | Some("edge" | "all")),
                }
            }
            "graph" => {
                self.graphs += usize::from(direction.is_none());
                if self.graphs > 1 {
                    return Err(place.fault("expected one graph, found a second"));
                }
                Open::Graph { directed: given("edgedefault").as_deref() != Some("undirected") }
            }
            "node" => Open::Node(self.nodes.number(&required("id")?, place)?),
            "edge"
                if !given("directed")
                    .map_or(direction.unwrap_or(true), |own| matches!(&*own, "true" | "1")) =>
            {
                return Err(undirected(place));
            }
            "edge" => {
                let ends = [
                    self.nodes.number(&required("source")?, place)?,
                    self.nodes.number(&required("target")?, place)?,
                ];
                Open::Edge { ends, attributes: self.defaults.clone(), place }
            }
            "hyperedge" => {
                return Err(place.fault("a hyperedge has no direction, and cannot be ordered"));
            }
            "data" => {
                let key = required("key")?;
                Open::Data { name: self.names_of_keys.get(&key).cloned().unwrap_or(key) }
            }
            "default" => Open::Default,
            "NodeLabel" => Open::Caption,
            _ => Open::Other,
        })
    }

    fn end(&mut self) -> Result<(), Fault> {
        let (closed, value) = (self.open.pop(), std::mem::take(&mut self.text).trim().to_owned());
        let node = self
            .open
            .iter()
            .rev()
            .find_map(|open| if let Open::Node(node) = open { Some(*node) } else { None });
        match (closed, self.open.last_mut()) {
            (Some(Open::Default), Some(Open::Key { name, for_edges: true }))
                if self.defaults.len() < MAX_DEPTH =>
            {
                self.defaults.push(Attribute { name: name.clone(), value });
            }
            (Some(Open::Data { name }), Some(Open::Edge { attributes, .. })) => {
                attributes.push(Attribute { name, value })
            }
            (Some(Open::Data { name }), Some(Open::Node(node)))
                if matches!(&*name.to_lowercase(), "label" | "name") =>
            {
                self.nodes.label(*node, &value)
            }
            (Some(Open::Caption), _) if !value.is_empty() => {
                node.into_iter().for_each(|node| self.nodes.label(node, &value))
            }
            (Some(Open::Edge { ends: [from, to], attributes, place }), _) => {
                self.arcs.push(from, to, self.weigher.weigh(&attributes, place)?, place)
            }
            _ => {}
        }
        Ok(())
    }
}

fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser {
        open: Vec::new(),
        text: String::new(),
        names_of_keys: HashMap::default(),
        defaults: Vec::new(),
        graphs: 0,
        nodes: Nodes::default(),
        arcs: Arcs::default(),
        weigher: Weigher::new(options),
    };
    let (mut counted, mut line, mut column) = (0, 1, 1);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        for &byte in &text.as_bytes()[std::mem::replace(&mut counted, position)..position] {
            (line, column) = if byte == b'\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        let place = Place::Text(line, column);
        match reader
            .read_event()
            .map_err(|error| place.fault(format!("this is not well-formed XML: {error}")))?
        {
            Event::Start(_) if parser.open.len() == MAX_DEPTH => return Err(too_deep(place)),
            Event::Start(element) => {
                let open = parser.start(&element, place)?;
                parser.open.push(open);
            }
            Event::End(_) => parser.end()?,
            Event::Eof if parser.open.is_empty() => break,
            Event::Eof => {
                return Err(place.fault("the file ends inside an element: is it complete?"));
            }
            other => push_text(&other, &mut parser.text),
        }
    }
    parser.weigher.report(declared::reading(
        parser.arcs,
        parser.nodes.into_items(),
        Format::Graphml,
        "a GraphML graph",
    )?)
}
