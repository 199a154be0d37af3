//! Graphviz's DOT language. The published parsers are under the GPL or recurse without a limit.

use super::check_fan_out;
use super::tokens::{Escapes, Token, Tokens};
use crate::build::{Attribute, Edge, Graph, Nodes, undirected};
use crate::error::{Fault, MAX_DEPTH, Place, too_deep};
use crate::flags::{Format, Options};
use crate::message::flagged;
use crate::plan::Evidence;
use foldhash::HashMap;

/// Takes `strict digraph name`, and says whether it is strict. An undirected graph is an error.
fn opening(tokens: &mut Tokens) -> Option<Result<bool, Fault>> {
    let strict = tokens.next.is_word("strict");
    if strict {
        tokens.advance().ok()?;
    }
    let place = tokens.place;
    let kind = tokens.advance().ok()?;
    if tokens.next != Token::Sign('{') {
        tokens.value("a name").ok()?;
    }
    let opens =
        tokens.next == Token::Sign('{') && (kind.is_word("digraph") || kind.is_word("graph"));
    opens.then(|| if kind.is_word("graph") { Err(undirected(place)) } else { Ok(strict) })
}

pub fn evidence(text: &str) -> Option<Evidence> {
    opening(&mut Tokens::new(text, Escapes::Backslash).ok()?).map(|_| Evidence::Syntax)
}

/// A graph or a subgraph. One that is opened again by its name goes on where it was.
#[derive(Default)]
struct Scope {
    members: Vec<usize>,
    /// The defaults for edges that it has set itself.
    defaults: Vec<Attribute>,
    /// The named subgraphs in it.
    children: HashMap<String, usize>,
}

/// Where a statement stands.
#[derive(Clone, Copy)]
struct Context<'d> {
    scope: usize,
    depth: usize,
    defaults: &'d [Attribute],
}

/// `earlier`, with what `later` sets anew.
fn overridden(earlier: &[Attribute], later: &[Attribute]) -> Vec<Attribute> {
    let kept =
        earlier.iter().filter(|known| later.iter().all(|attribute| attribute.name != known.name));
    later.iter().chain(kept).take(MAX_DEPTH).cloned().collect()
}

/// The text of an HTML string. A line break or a table's cell parts two words.
fn without_tags(html: &str) -> String {
    let mut parts = html.split('<');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for (tag, after) in parts.map(|part| part.split_once('>').unwrap_or(("", part))) {
        let parts_words = ["br", "td"].iter().any(|name| tag.to_lowercase().starts_with(name));
        text.extend(parts_words.then_some(' '));
        text += after;
    }
    text
}

/// A label as Graphviz draws it, on one line.
fn drawn(label: &str, id: &str) -> String {
    let mut text = String::new();
    let mut letters = label.chars();
    while let Some(letter) = letters.next() {
        match (letter == '\\').then(|| letters.next()).flatten() {
            Some('n' | 'l' | 'r') => text.push(' '),
            Some('N') => text.push_str(id),
            Some(other) => text.push(other),
            None => text.push(letter),
        }
    }
    htmlize::unescape(text).into()
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    nodes: Nodes,
    arcs: Vec<Edge>,
    /// In a strict graph, or under the same key, a repeated arc is the same arc with further attributes.
    is_strict: bool,
    known: HashMap<([usize; 2], String), usize>,
    scopes: Vec<Scope>,
    /// The bytes of the file.
    size: usize,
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
                let has_value = self.tokens.eat('=')?;
                let is_html = matches!(self.tokens.next, Token::Html(_));
                let value = if has_value { self.id("a value")? } else { String::new() };
                let value = if is_html { without_tags(&value) } else { value };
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
    fn endpoint(&mut self, context: Context) -> Result<Option<Vec<usize>>, Fault> {
        if self.tokens.next.is_word("subgraph") || self.tokens.next == Token::Sign('{') {
            let named = self.tokens.next.is_word("subgraph")
                && self.tokens.advance().is_ok()
                && self.tokens.next != Token::Sign('{');
            let name = named.then(|| self.id("a name")).transpose()?;
            let new = self.scopes.len();
            let scope = name.map_or(new, |name| {
                *self.scopes[context.scope].children.entry(name).or_insert(new)
            });
            self.scopes.resize_with(new.max(scope + 1), Scope::default);
            if self.tokens.next == Token::Sign('{') {
                self.block(Context { scope, depth: context.depth + 1, ..context })?;
            }
            let members = &mut self.scopes[scope].members;
            members.sort_unstable();
            members.dedup();
            return Ok(Some(members.clone()));
        }
        let mut members = Vec::new();
        loop {
            let place = self.tokens.place;
            let id = self.id("a node or `}`")?;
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

    /// Adds an arc with the attributes that its statement gives.
    fn add(&mut self, ends: [usize; 2], given: &[Attribute], context: Context, place: Place) {
        let key = given.iter().find(|attribute| attribute.name == "key").map(|key| &key.value);
        let key = if self.is_strict { Some(String::new()) } else { key.cloned() };
        let next = self.arcs.len();
        let at = key.map_or(next, |key| *self.known.entry((ends, key)).or_insert(next));
        match self.arcs.get_mut(at) {
            Some(first) => first.attributes = overridden(&first.attributes, given),
            None => self.arcs.push(Edge {
                ends,
                attributes: overridden(context.defaults, given),
                place,
            }),
        }
    }

    /// A node, or a chain of arcs. Returns the nodes that it mentions.
    fn statement(&mut self, context: Context) -> Result<Vec<usize>, Fault> {
        let place = self.tokens.place;
        let mut chain: Vec<Vec<usize>> = self.endpoint(context)?.into_iter().collect();
        while self.tokens.next == Token::Arrow {
            self.tokens.advance()?;
            chain.extend(self.endpoint(context)?);
        }
        if self.tokens.next == Token::Line {
            return Err(self.tokens.expected("`->` in a digraph"));
        }
        let mut attributes = Vec::new();
        self.attribute_lists(&mut attributes)?;
        // igraph numbers its nodes, and gives each the attribute `name`.
        let label = ["label", "name"]
            .iter()
            .find_map(|name| attributes.iter().find(|attribute| attribute.name == *name));
        if let ([nodes], Some(label)) = (&chain[..], label) {
            for &node in nodes {
                self.nodes.label(node, &drawn(&label.value, self.nodes.id(node)));
            }
        }
        for link in chain.windows(2) {
            check_fan_out(self.arcs.len() + link[0].len() * link[1].len(), self.size, place)?;
            for ends in link[0].iter().flat_map(|&from| link[1].iter().map(move |&to| [from, to])) {
                self.add(ends, &attributes, context, place);
            }
        }
        Ok(chain.concat())
    }

    /// The statements between braces. `outer` has the scope that they fill, and the defaults around it.
    fn block(&mut self, outer: Context) -> Result<(), Fault> {
        if outer.depth > MAX_DEPTH {
            return Err(too_deep(self.tokens.place));
        }
        self.tokens.expect('{')?;
        let mut defaults = overridden(outer.defaults, &self.scopes[outer.scope].defaults);
        while !self.tokens.eat('}')? {
            if self.tokens.eat(';')? {
                continue;
            }
            if ["edge", "node", "graph"].iter().any(|word| self.tokens.next.is_word(word)) {
                let for_edges = self.tokens.advance()?.is_word("edge");
                let mut given = Vec::new();
                self.attribute_lists(&mut given)?;
                if for_edges {
                    self.scopes[outer.scope].defaults =
                        overridden(&self.scopes[outer.scope].defaults, &given);
                    defaults = overridden(&defaults, &given);
                }
            } else {
                let mentioned = self.statement(Context { defaults: &defaults, ..outer })?;
                self.scopes[outer.scope]
                    .members
                    .extend(mentioned.into_iter().filter(|_| outer.depth > 0));
            }
        }
        Ok(())
    }
}

pub fn read<'a>(text: &'a str, _: &Options) -> Result<Graph<'a>, Fault> {
    let mut tokens = Tokens::new(text, Escapes::Backslash)?;
    let is_strict = opening(&mut tokens)
        .unwrap_or_else(|| Err(Place::Text(1, 1).fault("expected `digraph {`")))?;
    let (nodes, arcs, known) = Default::default();
    let scopes = vec![Scope::default()];
    let mut parser = Parser { tokens, nodes, arcs, is_strict, known, scopes, size: text.len() };
    parser.block(Context { scope: 0, depth: 0, defaults: &[] })?;
    while parser.tokens.eat(';')? {}
    if parser.tokens.next != Token::End {
        return Err(parser.tokens.expected("the end of the file after one graph"));
    }
    let mut graph = Graph::new(Format::Dot, "a DOT graph");
    let attributes = parser.arcs.iter().flat_map(|arc| &arc.attributes);
    if let redrawn @ 1.. =
        attributes.filter(|own| own.name == "dir" && own.value != "forward").count()
    {
        let line = "{} arc(s) are drawn with `dir` another way, and count as they are written";
        graph.ledger.reservations.push(flagged(line, &[&redrawn]));
    }
    parser.nodes.unescape();
    Ok(Graph { items: parser.nodes.into_items(), arcs: parser.arcs, ..graph })
}
