//! GraphML. Nested graphs are read as one.

use crate::build::{Attribute, Edge, Graph, Nodes};
use crate::decode::xml;
use crate::error::{Fault, MAX_DEPTH, Place};
use crate::flags::{Format, Options};
use crate::plan::Evidence;
use foldhash::HashMap;
use quick_xml::events::BytesStart;

pub fn evidence(text: &str) -> Option<Evidence> {
    xml::has_root(text, "graphml").then_some(Evidence::Syntax)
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
    /// With whether a label of yEd has named it. A group has one for each of its states.
    Node {
        number: usize,
        is_captioned: bool,
    },
    /// With whether it is directed.
    Edge(Edge, bool),
    Data {
        name: String,
    },
    /// yEd's label of a node.
    Caption,
    Other,
}

struct Parser<'a> {
    names_of_keys: HashMap<String, String>,
    defaults: Vec<Attribute>,
    graphs: usize,
    nodes: Nodes,
    graph: Graph<'a>,
}

impl xml::Handler for Parser<'_> {
    type Open = Open;

    fn start(
        &mut self,
        element: &BytesStart,
        is_foreign: bool,
        outer: &[Open],
        place: Place,
    ) -> Result<Open, Fault> {
        let given = |name: &str| xml::attribute(element, name);
        let required = |name: &str| xml::required(element, name, place);
        let direction = outer.iter().rev().find_map(|open| {
            if let Open::Graph { directed } = open { Some(*directed) } else { None }
        });
        Ok(match element.local_name().as_ref() {
            "NodeLabel" => Open::Caption,
            // What an attribute holds is no part of the graph, whatever its elements are called.
            _ if is_foreign || outer.iter().any(|open| matches!(open, Open::Data { .. })) => {
                Open::Other
            }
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
                Open::Graph {
                    directed: given("edgedefault")
                        .map_or(direction.unwrap_or(true), |default| default != "undirected"),
                }
            }
            "node" => Open::Node {
                number: self.nodes.number(&required("id")?, place)?,
                is_captioned: false,
            },
            "edge" => {
                let mut end = |name| self.nodes.number(&required(name)?, place);
                let ends = [end("source")?, end("target")?];
                let own = given("directed").map(|own| matches!(&*own, "true" | "1"));
                let edge = Edge { ends, attributes: self.defaults.clone(), place };
                Open::Edge(edge, own.or(direction).unwrap_or(true))
            }
            "hyperedge" => {
                return Err(place.fault("a hyperedge has no direction, and cannot be ordered"));
            }
            "data" => {
                let key = required("key")?;
                Open::Data { name: self.names_of_keys.get(&key).cloned().unwrap_or(key) }
            }
            "default" => Open::Default,
            _ => Open::Other,
        })
    }

    fn end(&mut self, closed: Open, text: &str, outer: &mut [Open]) -> Result<(), Fault> {
        match (closed, outer) {
            (Open::Default, [.., Open::Key { name, for_edges: true }])
                if self.defaults.len() < MAX_DEPTH =>
            {
                self.defaults.push(Attribute::new(&*name, text))
            }
            (Open::Data { name }, [.., Open::Edge(edge, _)]) => {
                edge.attributes.push(Attribute::new(name, text))
            }
            (Open::Data { name }, [.., Open::Node { number, .. }])
                if matches!(&*name.to_lowercase(), "label" | "name") =>
            {
                self.nodes.label(*number, text)
            }
            (Open::Caption, outer) if !text.is_empty() => {
                if let Some(Open::Node { number, is_captioned }) =
                    outer.iter_mut().rfind(|open| matches!(open, Open::Node { .. }))
                    && !std::mem::replace(is_captioned, true)
                {
                    self.nodes.label(*number, text);
                }
            }
            (Open::Edge(edge, is_directed), _) => self.graph.add(edge, is_directed),
            _ => {}
        }
        Ok(())
    }
}

pub fn read<'a>(text: &'a str, _: &Options) -> Result<Graph<'a>, Fault> {
    let mut parser = Parser {
        names_of_keys: HashMap::default(),
        defaults: Vec::new(),
        graphs: 0,
        nodes: Nodes::default(),
        graph: Graph::new(Format::Graphml, "a GraphML graph"),
    };
    xml::walk(text, &mut parser)?;
    Ok(Graph { items: parser.nodes.into_items(), ..parser.graph })
}
