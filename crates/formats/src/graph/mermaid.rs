//! Mermaid's flowcharts. An item is a node's id. A line without a head, or with two, is no arc.

use super::declared::{Declared, Edge, check_fan_out};
use crate::error::Fault;
use crate::options::{Format, Options};
use crate::reading::{Claim, Evidence, Reading};
use crate::source::lines::{self, Line};

const DIRECTIONS: [&str; 5] = ["TB", "TD", "BT", "RL", "LR"];
/// Statements that draw, and add nothing to the graph.
const STYLING: [&str; 10] = [
    "subgraph",
    "end",
    "direction",
    "style",
    "classDef",
    "class",
    "click",
    "linkStyle",
    "accTitle",
    "accDescr",
];

/// The lines from the one that opens the chart, which settings between two lines `---` may precede.
fn chart(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = lines::filled(text, &['%']);
    let is_rule = |line: &Line| line.text.trim() == "---";
    let settings = lines
        .clone()
        .next()
        .filter(is_rule)
        .and_then(|_| lines.clone().skip(1).position(|line| is_rule(&line)));
    lines.skip(settings.map_or(0, |length| length + 2))
}

/// What follows `flowchart TD` on its line.
fn after_opening(line: &str) -> Option<&str> {
    let (opening, rest) = line.split_once(';').unwrap_or((line, &line[line.len()..]));
    match opening.split_whitespace().take(3).collect::<Vec<_>>()[..] {
        ["flowchart" | "flowchart-elk"] => Some(rest),
        ["flowchart" | "flowchart-elk" | "graph", direction] if DIRECTIONS.contains(&direction) => {
            Some(rest)
        }
        _ => None,
    }
}

pub fn claim<'a>(text: &'a str, options: &'a Options) -> Option<Claim<'a>> {
    let opens = chart(text).next().and_then(|line| after_opening(line.text));
    Claim::of(Format::Mermaid, options, opens.map(|_| Evidence::Syntax), || read(text, options))
}

/// What is left of a line.
struct Cursor<'a> {
    line: Line<'a>,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !fits(c)).unwrap_or(self.rest.len()))
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.take_while(char::is_whitespace);
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    /// An id may hold a single dash or dot.
    fn id(&mut self) -> Result<&'a str, Fault> {
        self.take_while(char::is_whitespace);
        let rest = self.rest;
        let ends = |&(at, c): &(usize, char)| {
            c.is_whitespace()
                || "[](){}<>|&;\"".contains(c)
                || ["--", "-.", "==", "~~", ":::", "@{"]
                    .iter()
                    .any(|sign| rest[at..].starts_with(sign))
        };
        match self.take(rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)) {
            "" => Err(self.line.expected(rest, "a node")),
            id => Ok(id),
        }
    }

    /// The text in a node's brackets, if it has any.
    fn shape(&mut self) -> Result<Option<&'a str>, Fault> {
        if !(self.eat("@") || self.rest.starts_with(['[', '(', '{', '>'])) {
            return Ok(None);
        }
        let mut depth = usize::from(self.rest.starts_with('>'));
        let mut quoted = false;
        let closes = |c: char| {
            quoted ^= c == '"';
            match c {
                '[' | '(' | '{' if !quoted => depth += 1,
                ']' | ')' | '}' if !quoted => depth = depth.saturating_sub(1),
                _ => return false,
            }
            depth == 0
        };
        let end = self.rest.find(closes).ok_or_else(|| {
            self.line.expected(self.rest, "a node's text with its closing bracket")
        })?;
        Ok(Some(self.take(end + 1).trim_matches(|c| "[](){}>/\\\"`".contains(c))))
    }

    /// `a`, or `a & b`.
    fn nodes(&mut self, graph: &mut Declared) -> Result<Vec<usize>, Fault> {
        let mut nodes = Vec::new();
        loop {
            let node = graph.nodes.number(self.id()?, self.line.start())?;
            self.shape()?.into_iter().for_each(|text| graph.nodes.label(node, text));
            if self.eat(":::") {
                self.id()?;
            }
            nodes.push(node);
            if !self.eat("&") {
                return Ok(nodes);
            }
        }
    }

    /// Takes a link, and says whether it points one way.
    fn link(&mut self) -> Result<bool, Fault> {
        let whole = self.rest;
        let is_stroke = |c| "-=.~".contains(c);
        if let Some((id, _)) =
            self.rest.split_once('@').filter(|(id, _)| id.chars().all(char::is_alphanumeric))
        {
            self.take(id.len() + 1);
        }
        let has_tail = self.eat("<") || self.eat("o") || self.eat("x");
        let stroke = self.take_while(is_stroke);
        if stroke.len() < 2 {
            return Err(self.line.expected(whole, "a link such as `-->`"));
        }
        // `-- text -->` is one link.
        if stroke.len() == 2 && !self.rest.starts_with(['>', 'o', 'x']) {
            let end = ["--", "==", ".-"].iter().filter_map(|sign| self.rest.find(sign)).min();
            self.take(end.ok_or_else(|| self.line.expected(whole, "the end of this link"))?);
            self.take_while(is_stroke);
        }
        let has_head = self.rest.starts_with(['>', 'o', 'x']);
        self.take(usize::from(has_head));
        if self.eat("|") {
            self.take_while(|c| c != '|');
            self.eat("|");
        }
        Ok(has_head && !has_tail)
    }

    fn is_at_end(&mut self) -> bool {
        self.eat(";") || self.rest.is_empty() || self.rest.starts_with("%%")
    }

    fn statement(&mut self, graph: &mut Declared, size: usize) -> Result<(), Fault> {
        let word = self.rest.trim_start().split([' ', '\t', ';', ':']).next().unwrap_or_default();
        if STYLING.contains(&word) || word.starts_with("%%") {
            self.take_while(|c| c != ';' || word != "end");
            return Ok(());
        }
        if self.is_at_end() {
            return Ok(());
        }
        let mut tails = self.nodes(graph)?;
        while !self.is_at_end() {
            let directed = self.link()?;
            let heads = self.nodes(graph)?;
            let place = self.line.start();
            check_fan_out(graph.edges() + tails.len() * heads.len(), size, place)?;
            for ends in tails.iter().flat_map(|&from| heads.iter().map(move |&to| [from, to])) {
                graph.add(&Edge { ends, directed, attributes: Vec::new(), place })?;
            }
            tails = heads;
        }
        Ok(())
    }
}

fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let mut graph = Declared::new(options);
    for line in chart(text) {
        let mut cursor = Cursor { line, rest: after_opening(line.text).unwrap_or(line.text) };
        while !cursor.rest.is_empty() {
            cursor.statement(&mut graph, text.len())?;
        }
    }
    graph.finish(Format::Mermaid, "a Mermaid flowchart")
}
