//! Gephi's GEXF. Nested nodes are read as items like any other.

use crate::build::{Attribute, Edge, Graph, Nodes};
use crate::cell::words;
use crate::decode::xml;
use crate::error::{Fault, MAX_DEPTH, Place};
use crate::flags::{Format, Options, Value};
use crate::message::flagged;
use crate::plan::Evidence;
use foldhash::{HashMap, HashSet};
use quick_xml::events::BytesStart;

pub fn evidence(text: &str) -> Option<Evidence> {
    xml::has_root(text, "gexf").then_some(Evidence::Syntax)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum EdgeType {
    Undirected,
    Directed,
    /// An arc each way.
    Mutual,
}

impl EdgeType {
    fn of(name: Option<String>) -> Option<Self> {
        name.map(|name| match &*name {
            "directed" => Self::Directed,
            "mutual" => Self::Mutual,
            _ => Self::Undirected,
        })
    }
}

/// An element that is open.
enum Open {
    /// The declarations of the edges' attributes.
    EdgeAttributes,
    Declaration {
        title: String,
    },
    Default,
    Edge(Edge, EdgeType),
    Value(Attribute),
    Other,
}

struct Parser<'a> {
    /// The specification lets edges be undirected unless the graph says otherwise.
    edge_type: EdgeType,
    /// The attributes that the open edge has had.
    timed: HashSet<String>,
    /// The attributes of which some edge has several values, one for each time.
    changing: HashSet<String>,
    titles: HashMap<String, String>,
    defaults: Vec<Attribute>,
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
        Ok(match (element.local_name().as_ref(), outer.last()) {
            _ if is_foreign => Open::Other,
            ("graph", _) => {
                self.edge_type =
                    EdgeType::of(given("defaultedgetype")).unwrap_or(EdgeType::Undirected);
                Open::Other
            }
            ("attributes", _) if given("class").as_deref() == Some("edge") => Open::EdgeAttributes,
            ("attribute", Some(Open::EdgeAttributes)) => {
                let title = given("title").map_or_else(|| required("id"), Ok)?;
                self.titles.insert(required("id")?, title.clone());
                Open::Declaration { title }
            }
            ("default", _) => Open::Default,
            ("node", _) => {
                let node = self.nodes.number(&required("id")?, place)?;
                given("label").into_iter().for_each(|label| self.nodes.label(node, &label));
                Open::Other
            }
            ("edge", _) => {
                self.timed.clear();
                let mut end = |name| self.nodes.number(&required(name)?, place);
                let ends = [end("source")?, end("target")?];
                let weight = given("weight").map(|value| Attribute::new("weight", value));
                let attributes = self.defaults.iter().cloned().chain(weight).collect();
                let edge_type = EdgeType::of(given("type")).unwrap_or(self.edge_type);
                Open::Edge(Edge { ends, attributes, place }, edge_type)
            }
            ("attvalue", _) => {
                let key = given("for").map_or_else(|| required("id"), Ok)?;
                let name = self.titles.get(&key).cloned().unwrap_or(key);
                if !self.timed.insert(name.clone()) {
                    self.changing.insert(name.to_lowercase());
                }
                Open::Value(Attribute { name, value: given("value").unwrap_or_default() })
            }
            _ => Open::Other,
        })
    }

    fn end(&mut self, closed: Open, text: &str, outer: &mut [Open]) -> Result<(), Fault> {
        match (closed, outer) {
            (Open::Default, [.., Open::Declaration { title }])
                if self.defaults.len() < MAX_DEPTH =>
            {
                self.defaults.push(Attribute { name: title.clone(), value: text.into() })
            }
            (Open::Value(attribute), [.., Open::Edge(edge, _), _]) => {
                edge.attributes.push(attribute)
            }
            (Open::Edge(edge, EdgeType::Mutual), _) => {
                let back = Edge { ends: [edge.ends[1], edge.ends[0]], ..edge.clone() };
                self.graph.arcs.extend([edge, back]);
            }
            (Open::Edge(edge, edge_type), _) => {
                self.graph.add(edge, edge_type == EdgeType::Directed)
            }
            _ => {}
        }
        Ok(())
    }
}

pub fn read<'a>(text: &'a str, options: &Options) -> Result<Graph<'a>, Fault> {
    let mut parser = Parser {
        edge_type: EdgeType::Undirected,
        timed: HashSet::default(),
        changing: HashSet::default(),
        titles: HashMap::default(),
        defaults: Vec::new(),
        nodes: Nodes::default(),
        graph: Graph::new(Format::Gexf, "a GEXF graph"),
    };
    xml::walk(text, &mut parser)?;
    let weighs = |name: &&String| {
        options.weight.as_ref().map_or(words::lists(words::WEIGHT_ATTRIBUTES, name), |weight| {
            weight.text().eq_ignore_ascii_case(name)
        })
    };
    if let Some(name) = parser.changing.iter().filter(weighs).min() {
        let doubt = "the graph is dynamic: an edge has a {} for each time, and only the one that is \
            written last counts";
        parser.graph.ledger.doubts.push(flagged(doubt, &[name]));
    }
    Ok(Graph { items: parser.nodes.into_items(), ..parser.graph })
}
