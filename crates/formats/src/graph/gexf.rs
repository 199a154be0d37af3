//! Gephi's GEXF. Nested nodes are read as items like any other.

use super::declared::{Attribute, Declared, Edge};
use crate::choice::Value;
use crate::error::{Fault, MAX_DEPTH, Place};
use crate::options::{Format, Options};
use crate::reading::{Evidence, Reading};
use crate::source::xml::{self, attribute, required};
use crate::words;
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
    Edge(Edge),
    Value(Attribute),
    Other,
}

struct Parser<'a> {
    /// The specification lets edges be undirected unless the graph says otherwise.
    edge_type: EdgeType,
    /// The type of the edge that is open, and the attributes that it has had.
    open_type: EdgeType,
    timed: HashSet<String>,
    /// The attributes of which some edge has several values, one for each time.
    changing: HashSet<String>,
    titles: HashMap<String, String>,
    defaults: Vec<Attribute>,
    graph: Declared<'a>,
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
        let given = |name: &str| attribute(element, name);
        let required = |name: &str| required(element, name, place);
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
                let node = self.graph.nodes.number(&required("id")?, place)?;
                given("label").into_iter().for_each(|label| self.graph.nodes.label(node, &label));
                Open::Other
            }
            ("edge", _) => {
                self.open_type = EdgeType::of(given("type")).unwrap_or(self.edge_type);
                self.timed.clear();
                let weight =
                    given("weight").map(|value| Attribute { name: "weight".into(), value });
                Open::Edge(Edge {
                    ends: [
                        self.graph.nodes.number(&required("source")?, place)?,
                        self.graph.nodes.number(&required("target")?, place)?,
                    ],
                    directed: self.open_type != EdgeType::Undirected,
                    attributes: self.defaults.iter().cloned().chain(weight).collect(),
                    place,
                })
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
            (Open::Value(attribute), [.., Open::Edge(edge), _]) => edge.attributes.push(attribute),
            (Open::Edge(mut edge), _) => {
                self.graph.add(&edge)?;
                if self.open_type == EdgeType::Mutual {
                    edge.ends.reverse();
                    self.graph.add(&edge)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let mut parser = Parser {
        edge_type: EdgeType::Undirected,
        open_type: EdgeType::Undirected,
        timed: HashSet::default(),
        changing: HashSet::default(),
        titles: HashMap::default(),
        defaults: Vec::new(),
        graph: Declared::new(options),
    };
    xml::walk(text, &mut parser)?;
    let weighs = |name: &&String| {
        options.weight.as_ref().map_or(words::lists(words::WEIGHT_ATTRIBUTES, name), |weight| {
            weight.text().eq_ignore_ascii_case(name)
        })
    };
    let doubt = parser.changing.iter().filter(weighs).min().map(|name| format!("the graph is dynamic: an edge has a {name} for each time, and only the one that is written last counts"));
    Ok(parser.graph.finish(Format::Gexf, "a GEXF graph")?.doubting(doubt))
}
