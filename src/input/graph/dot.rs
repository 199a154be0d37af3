//! Graphviz's DOT language. The published parsers are under the GPL or recurse without a limit.

use super::declared::{self, Attribute, MAX_DEPTH, Nodes, Weigher, too_deep, undirected};
use super::tokens::{Escapes, Token, Tokens};
use crate::input::arcs::Arcs;
use crate::input::error::{Fault, Place};
use crate::input::options::{Format, Options};
use crate::input::reading::{Claim, Evidence, Reading};
use foldhash::HashMap;

/// `{a b} -> {c d}` is four arcs, so a file may ask for at most so many for each of its bytes.
const ARCS_TO_A_BYTE: usize = 16;

/// Takes `strict digraph name`, and says whether it is strict. An undirected graph is an error.
fn opening(tokens: &mut Tokens) -> Option<Result<bool, Fault>> {
    let strict = tokens.next.is_word("strict");
    if strict {
        tokens.advance().ok()?;
    }
    let (place, kind) = (tokens.place, tokens.advance().ok()?);
    if tokens.next != Token::Sign('{') {
        tokens.value("a name").ok()?;
    }
    let opens =
        tokens.next == Token::Sign('{') && (kind.is_word("digraph") || kind.is_word("graph"));
    opens.then(|| if kind.is_word("graph") { Err(undirected(place)) } else { Ok(strict) })
}

pub fn claim<'a>(text: &'a str, options: &'a Options) -> Option<Claim<'a>> {
    let opens =
        Tokens::new(text, Escapes::Backslash).ok().and_then(|mut tokens| opening(&mut tokens));
    Claim::of(Format::Dot, options, opens.map(|_| Evidence::Syntax), || read(text, options))
}

struct Edge {
    ends: [usize; 2],
    /// An index into the parser's lists of attributes.
    attributes: usize,
    place: Place,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    nodes: Nodes,
    edges: Vec<Edge>,
    attributes: Vec<Vec<Attribute>>,
    /// The nodes of each named subgraph.
    subgraphs: HashMap<String, Vec<usize>>,
    most_edges: usize,
}

impl Parser<'_> {
    /// A name, or strings joined by `+`.
    fn id(&mut self, what: &str) -> Result<String, Fault> {
        let mut id = self.tokens.value(what)?.into_owned();
        while self.tokens.eat('+')? {
            id += &self.tokens.value("a string")?;
        }
        Ok(id)
    }

    /// Adds any lists such as `[weight=2, color=red]`. A later value replaces an earlier one.
    fn attribute_lists(&mut self, attributes: &mut Vec<Attribute>) -> Result<(), Fault> {
        while self.tokens.eat('[')? {
            while !self.tokens.eat(']')? {
                let name = self.id("an attribute or `]`")?;
                let value = if self.tokens.eat('=')? { self.id("a value")? } else { String::new() };
                attributes.retain(|known| known.name != name);
                if attributes.len() < MAX_DEPTH {
                    attributes.push(Attribute { name, value });
                }
                _ = self.tokens.eat(',')? || self.tokens.eat(';')?;
            }
        }
        Ok(())
    }

    /// The nodes of a subgraph or of a list `a, b`. `None` after a graph's attribute `name = value`.
    fn endpoint(
        &mut self,
        defaults: &[Attribute],
        depth: usize,
    ) -> Result<Option<Vec<usize>>, Fault> {
        if self.tokens.next.is_word("subgraph") || self.tokens.next == Token::Sign('{') {
            let named = self.tokens.next.is_word("subgraph")
                && self.tokens.advance().is_ok()
                && self.tokens.next != Token::Sign('{');
            let name = named.then(|| self.id("a name")).transpose()?;
            let mut members = name
                .as_ref()
                .and_then(|name| self.subgraphs.get(name))
                .cloned()
                .unwrap_or_default();
            if self.tokens.next == Token::Sign('{') {
                members.extend(self.block(defaults.to_vec(), depth + 1)?);
            }
            members.sort_unstable();
            members.dedup();
            self.subgraphs.extend(name.map(|name| (name, members.clone())));
            return Ok(Some(members));
        }
        let mut members = Vec::new();
        loop {
            let (place, id) = (self.tokens.place, self.id("a node or `}`")?);
            if self.tokens.eat('=')? {
                return self.id("a value").map(|_| None);
            }
            members.push(self.nodes.number(&id, place)?);
            while self.tokens.eat(':')? {
                self.id("a port")?;
            }
            if !self.tokens.eat(',')? {
                return Ok(Some(members));
            }
        }
    }

    /// A node, or a chain of arcs. Returns the nodes that it mentions.
    fn statement(&mut self, defaults: &[Attribute], depth: usize) -> Result<Vec<usize>, Fault> {
        let place = self.tokens.place;
        let mut chain: Vec<Vec<usize>> = self.endpoint(defaults, depth)?.into_iter().collect();
        while self.tokens.next == Token::Arrow {
            self.tokens.advance()?;
            chain.extend(self.endpoint(defaults, depth)?);
        }
        if self.tokens.next == Token::Line {
            return Err(self.tokens.expected("`->` in a digraph"));
        }
        let mut attributes = if chain.len() > 1 { defaults.to_vec() } else { Vec::new() };
        self.attribute_lists(&mut attributes)?;
        if let ([nodes], Some(label)) =
            (&chain[..], attributes.iter().find(|attribute| attribute.name == "label"))
        {
            nodes.iter().for_each(|&node| self.nodes.label(node, &label.value));
        }
        for link in chain.windows(2) {
            if self.edges.len() + link[0].len() * link[1].len() > self.most_edges {
                return Err(place.fault(format!(
                    "the graph is too large: the limit is {} arcs for a file of its size",
                    self.most_edges
                )));
            }
            let pairs = link[0].iter().flat_map(|&from| link[1].iter().map(move |&to| [from, to]));
            self.edges.extend(pairs.map(|ends| Edge {
                ends,
                attributes: self.attributes.len(),
                place,
            }));
        }
        self.attributes.extend((chain.len() > 1).then_some(attributes));
        Ok(chain.concat())
    }

    /// The statements between braces, whose arcs start from these `defaults`. Returns their nodes.
    fn block(&mut self, mut defaults: Vec<Attribute>, depth: usize) -> Result<Vec<usize>, Fault> {
        if depth > MAX_DEPTH {
            return Err(too_deep(self.tokens.place));
        }
        self.tokens.expect('{')?;
        let mut members = Vec::new();
        while !self.tokens.eat('}')? {
            if self.tokens.eat(';')? {
                continue;
            }
            if ["edge", "node", "graph"].iter().any(|word| self.tokens.next.is_word(word)) {
                let for_edges = self.tokens.advance()?.is_word("edge");
                let mut others = Vec::new();
                self.attribute_lists(if for_edges { &mut defaults } else { &mut others })?;
            } else {
                members.extend(self.statement(&defaults, depth)?.into_iter().filter(|_| depth > 0));
            }
        }
        Ok(members)
    }
}

fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let mut tokens = Tokens::new(text, Escapes::Backslash)?;
    let strict = opening(&mut tokens)
        .unwrap_or_else(|| Err(Place::Text(1, 1).fault("expected `digraph {`")))?;
    let most_edges = (ARCS_TO_A_BYTE * text.len()).max(1 << 20);
    let mut parser = Parser {
        tokens,
        nodes: Nodes::default(),
        edges: Vec::new(),
        attributes: Vec::new(),
        subgraphs: HashMap::default(),
        most_edges,
    };
    parser.block(Vec::new(), 0)?;
    while parser.tokens.eat(';')? {}
    if parser.tokens.next != Token::End {
        return Err(parser.tokens.expected("the end of the file after one graph"));
    }
    // In a strict graph a repeated arc is the same arc, with further attributes.
    let (mut edges, mut known): (Vec<Edge>, HashMap<[usize; 2], usize>) = Default::default();
    for edge in parser.edges {
        match strict
            .then(|| *known.entry(edge.ends).or_insert(edges.len()))
            .filter(|&first| first < edges.len())
        {
            Some(first) => {
                let joined = [edges[first].attributes, edge.attributes]
                    .map(|list| &parser.attributes[list][..])
                    .concat();
                edges[first].attributes = parser.attributes.len();
                parser.attributes.push(joined[joined.len().saturating_sub(MAX_DEPTH)..].to_vec());
            }
            None => edges.push(edge),
        }
    }
    let (mut arcs, mut weigher, mut redrawn) = (Arcs::default(), Weigher::new(options), 0);
    for Edge { ends: [from, to], attributes, place } in edges {
        let attributes = &parser.attributes[attributes];
        redrawn += usize::from(
            attributes
                .iter()
                .any(|attribute| attribute.name == "dir" && attribute.value != "forward"),
        );
        arcs.push(from, to, weigher.weigh(attributes, place)?, place);
    }
    let note = (redrawn > 0).then(|| {
        format!("{redrawn} arc(s) are drawn with `dir` another way, and count as they are written")
    });
    weigher.report(
        declared::reading(arcs, parser.nodes.into_items(), Format::Dot, "a DOT graph")?
            .with_notes(note),
    )
}
