//! Mermaid's flowcharts. An item is a node. A line without a head, or with two, is no arc.
//!
//! Each statement is understood or known to only draw, or else the file is refused.

use super::check_fan_out;
use crate::build::{Edge, Graph, Nodes};
use crate::error::{Fault, Place, quoted};
use crate::flags::{Format, Options};
use crate::message::Message;
use crate::plan::Evidence;
use foldhash::HashSet;

const DIRECTIONS: [&str; 10] = ["TB", "TD", "BT", "RL", "LR", "BR", "<", ">", "^", "v"];
/// Statements that draw, and add nothing to the graph.
const STYLING: [&str; 6] = ["subgraph", "style", "classDef", "class", "click", "linkStyle"];
/// What a link opens with, after any tail.
const STROKES: [&str; 4] = ["--", "-.", "==", "~~"];
const HEADS: [char; 3] = ['>', 'o', 'x'];

pub fn evidence(text: &str) -> Option<Evidence> {
    Cursor::at_start(text).opening().then_some(Evidence::Syntax)
}

fn opens_link(text: &str) -> bool {
    STROKES.iter().any(|stroke| text.starts_with(stroke))
}

/// The first offset outside double quotes at which the rest of `text` `fits`.
fn unquoted(text: &str, mut fits: impl FnMut(&str) -> bool) -> Option<usize> {
    let mut is_quoted = false;
    let found = text.char_indices().find(|&(at, c)| {
        is_quoted ^= c == '"';
        !is_quoted && fits(&text[at..])
    });
    found.map(|(at, _)| at)
}

/// A node's text without the marks of its shape. Between quotes, all signs are text.
fn node_text(shape: &str) -> &str {
    let in_quotes = shape.split_once('"').and_then(|(_, rest)| rest.rsplit_once('"'));
    in_quotes.map_or(shape.trim_matches(|c| "[](){}>/\\".contains(c)), |(text, _)| {
        text.trim_matches('`')
    })
}

/// The `label` among the properties `{ shape: rect, label: "Pump" }`.
fn label_among(properties: &str) -> Option<&str> {
    let value =
        properties[unquoted(properties, |rest| rest.starts_with("label:"))?..].split_once(':')?.1;
    Some(
        value[..unquoted(value, |rest| rest.starts_with([',', '}', '\n']))?]
            .trim()
            .trim_matches(['"', '\'', '`']),
    )
}

/// What is left of the text.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
    line: usize,
}

impl<'a> Cursor<'a> {
    fn at_start(text: &'a str) -> Self {
        Self { text, rest: text, line: 1 }
    }

    fn expected(&self, what: &str) -> Fault {
        let found = quoted(self.rest.lines().next().unwrap_or_default().trim());
        Place::at(self.text, self.text.len() - self.rest.len())
            .fault(format!("expected {what}, found {found}"))
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.line += taken.matches('\n').count();
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !fits(c)).unwrap_or(self.rest.len()))
    }

    /// Takes all up to the end of `sign`, if that comes.
    fn take_through(&mut self, sign: &str) -> Option<&'a str> {
        self.rest.find(sign).map(|at| self.take(at + sign.len()))
    }

    fn skip_spaces(&mut self) {
        self.take_while(|c| c != '\n' && c.is_whitespace());
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.skip_spaces();
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    /// Skips spaces, line ends, comments and directives.
    fn skip_blanks(&mut self) {
        self.take_while(char::is_whitespace);
        while self.eat("%%") {
            // A directive may span lines. Its search ends at the next `%%`, so it is never repeated.
            if self.rest.starts_with('{') {
                let end =
                    self.rest.find("%%").filter(|&at| self.rest[..at].trim_end().ends_with('}'));
                self.take(end.unwrap_or(0));
            }
            self.take_while(|c| c != '\n');
            self.take_while(char::is_whitespace);
        }
    }

    fn is_at_end(&mut self) -> bool {
        self.skip_spaces();
        self.rest.is_empty() || self.rest.starts_with([';', '\n']) || self.rest.starts_with("%%")
    }

    fn word(&mut self) -> &'a str {
        self.skip_spaces();
        self.take_while(|c| !c.is_whitespace() && c != ';')
    }

    /// Takes the settings between two lines `---` and `flowchart TD`, and says whether that was there.
    fn opening(&mut self) -> bool {
        self.skip_blanks();
        if self.eat("---") {
            self.take_through("\n---");
            self.skip_blanks();
        }
        let mut ahead = *self;
        let (keyword, direction) = (ahead.word(), ahead.word());
        // DOT and GML have a bare `graph` too, and then a bracket.
        let is_chart =
            || !ahead.rest.trim_start().starts_with(['[', '{']) && ahead.rest.contains("-->");
        let opens = match keyword {
            "flowchart" | "flowchart-elk" | "graph" if DIRECTIONS.contains(&direction) => true,
            "flowchart" | "flowchart-elk" => direction.is_empty(),
            _ => keyword == "graph" && direction.is_empty() && is_chart(),
        };
        let opens = opens && ahead.is_at_end();
        *self = if opens { ahead } else { *self };
        opens
    }

    /// An id may hold a single dash, a dot or an ampersand.
    fn id(&mut self) -> Result<&'a str, Fault> {
        self.skip_spaces();
        let rest = self.rest;
        let ends = |&(at, c): &(usize, char)| {
            c.is_whitespace()
                || "[](){}<>|;\"".contains(c)
                || opens_link(&rest[at..])
                || [":::", "@{", "%%"].iter().any(|sign| rest[at..].starts_with(sign))
        };
        match rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at) {
            0 => Err(self.expected("a node")),
            length => Ok(self.take(length)),
        }
    }

    /// The text in a node's brackets, if it has any.
    fn shape(&mut self) -> Result<Option<&'a str>, Fault> {
        let has_properties = self.eat("@");
        if !(has_properties || self.rest.starts_with(['[', '(', '{', '>'])) {
            return Ok(None);
        }
        let mut depth = usize::from(self.rest.starts_with('>'));
        let end = unquoted(self.rest, |rest| {
            depth += usize::from(rest.starts_with(['[', '(', '{']));
            let closes = rest.starts_with([']', ')', '}']);
            depth = depth.saturating_sub(usize::from(closes));
            closes && depth == 0
        });
        let shape = self
            .take(1 + end.ok_or_else(|| self.expected("a node's text with its closing bracket"))?);
        Ok(if has_properties { label_among(shape) } else { Some(node_text(shape)) })
    }

    /// Takes a link if one follows, on this line or a later one.
    fn link(&mut self) -> Result<Option<Link<'a>>, Fault> {
        let before = *self;
        self.skip_blanks();
        let length = self.rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(0);
        let id = self.rest[length..]
            .starts_with('@')
            .then(|| self.take(length + 1).trim_end_matches('@'));
        let has_tail = self.rest.strip_prefix(['<', 'o', 'x']).is_some_and(opens_link)
            && (self.line == before.line || self.rest.starts_with('<'));
        self.take(usize::from(has_tail));
        if !opens_link(self.rest) {
            *self = before;
            return Ok(None);
        }
        // A stroke keeps to the signs of its kind, so that a link's text may start with any other.
        let opening = self.take(2);
        let is_dotted = opening == "-.";
        let rest_of_stroke = |rest: &str| {
            let sign = if is_dotted { "." } else { &opening[..1] };
            let length = rest.len() - rest.trim_start_matches(sign).len();
            if is_dotted {
                rest[length..].starts_with('-').then_some(length + 1)
            } else {
                Some(length)
            }
        };
        let stroke =
            rest_of_stroke(self.rest).filter(|&length| length > 0 || self.rest.starts_with(HEADS));
        if stroke.is_none() {
            // `-- text -->` is one link, whose text ends at the stroke that opened it.
            let closing = if is_dotted { ".-" } else { opening };
            let end = unquoted(self.rest, |rest| rest.starts_with(closing));
            self.take(end.ok_or_else(|| before.expected("the end of this link"))?);
        }
        self.take(rest_of_stroke(self.rest).unwrap_or(0));
        let has_head = self.rest.starts_with(HEADS);
        self.take(usize::from(has_head));
        if self.eat("|") {
            let end = unquoted(self.rest, |rest| rest.starts_with('|'));
            self.take(1 + end.ok_or_else(|| self.expected("a link's text with its closing `|`"))?);
        }
        self.skip_blanks();
        Ok(Some(Link { id, heads: usize::from(has_head) * (1 + usize::from(has_tail)) }))
    }

    /// Takes a statement that only draws or describes, if one follows.
    fn drawing(&mut self) -> Result<bool, Fault> {
        let mut ahead = *self;
        let keyword = ahead.take_while(|c| c.is_alphanumeric() || c == '_');
        let is_spaced = ahead.rest.starts_with([' ', '\t']);
        let draws = match keyword {
            "end" => ahead.is_at_end(),
            "direction" => is_spaced && DIRECTIONS.contains(&ahead.word()) && ahead.is_at_end(),
            "accDescr" if ahead.eat("{") => ahead.take_through("}").is_some(),
            "accTitle" | "accDescr" if ahead.eat(":") => {
                ahead.take_while(|c| c != '\n');
                true
            }
            "subgraph" if ahead.is_at_end() => true,
            _ if STYLING.contains(&keyword)
                && is_spaced
                && !opens_link(ahead.rest.trim_start()) =>
            {
                // A title in brackets is text, as one in quotes is.
                let mut is_title = false;
                let end = unquoted(ahead.rest, |rest| {
                    is_title =
                        (is_title || rest.starts_with('[')) && !rest.starts_with([']', '\n']);
                    let ends = rest.starts_with([';', '\n']) || rest.starts_with("%%");
                    !is_title
                        && (ends || ["-->", "==>", ".->"].iter().any(|link| rest.starts_with(link)))
                });
                let arguments = ahead.take(end.unwrap_or(ahead.rest.len()));
                if !ahead.is_at_end() || (end.is_none() && arguments.contains('\n')) {
                    return Err(self.expected(&format!("`{keyword}` to end before any link")));
                }
                true
            }
            _ => false,
        };
        *self = if draws { ahead } else { *self };
        Ok(draws)
    }
}

struct Link<'a> {
    id: Option<&'a str>,
    /// At how many of its ends it has a head.
    heads: usize,
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    nodes: Nodes,
    graph: Graph<'a>,
    link_ids: HashSet<&'a str>,
    subgraphs: Vec<&'a str>,
    two_headed: usize,
}

impl Parser<'_> {
    fn place(&self) -> Place {
        Place::Text(self.cursor.line, 1)
    }

    /// `a`, or `a & b`. Properties under a link's id make no node.
    fn nodes(&mut self) -> Result<Vec<usize>, Fault> {
        let mut nodes = Vec::new();
        loop {
            let id = self.cursor.id()?;
            let is_link = self.link_ids.contains(id) && self.cursor.rest.starts_with("@{");
            let text = self.cursor.shape()?;
            if !is_link {
                let node = self.nodes.number(id, self.place())?;
                text.into_iter().for_each(|text| self.nodes.label(node, text));
                nodes.push(node);
            }
            if self.cursor.eat(":::") {
                self.cursor.id()?;
            }
            if !self.cursor.eat("&") {
                return Ok(nodes);
            }
        }
    }

    /// What the chart may show as a cycle, although its arcs do not.
    fn reservations(&self) -> Vec<Message> {
        let linked = self.subgraphs.iter().find(|id| self.nodes.find(id).is_some());
        let linked = linked.map(|id| {
            format!(
                "the subgraph {} is taken as one more item, apart from the nodes in it",
                quoted(id)
            )
        });
        let two_headed =
            format!("{} link(s) have two heads, and may mean an arc each way", self.two_headed);
        linked
            .into_iter()
            .chain((self.two_headed > 0).then_some(two_headed))
            .map(Into::into)
            .collect()
    }

    /// Nodes with links between them.
    fn chain(&mut self) -> Result<(), Fault> {
        let mut tails = self.nodes()?;
        while let Some(link) = self.cursor.link()? {
            self.two_headed += usize::from(link.heads == 2);
            self.link_ids.extend(link.id);
            let heads = self.nodes()?;
            let place = self.place();
            let edges = self.graph.arcs.len() + self.graph.undirected.len();
            check_fan_out(edges + tails.len() * heads.len(), self.cursor.text.len(), place)?;
            for ends in tails.iter().flat_map(|&from| heads.iter().map(move |&to| [from, to])) {
                self.graph.add(Edge { ends, attributes: Vec::new(), place }, link.heads == 1);
            }
            tails = heads;
        }
        if self.cursor.is_at_end() {
            Ok(())
        } else {
            Err(self.cursor.expected("a link such as `-->`"))
        }
    }
}

pub fn read<'a>(text: &'a str, _: &Options) -> Result<Graph<'a>, Fault> {
    let mut parser = Parser {
        cursor: Cursor::at_start(text),
        nodes: Nodes::default(),
        graph: Graph::new(Format::Mermaid, "a Mermaid flowchart"),
        link_ids: HashSet::default(),
        subgraphs: Vec::new(),
        two_headed: 0,
    };
    parser.nodes.has_letter_codes = true;
    parser.cursor.opening();
    loop {
        parser.cursor.skip_blanks();
        if parser.cursor.rest.is_empty() {
            parser.graph.ledger.reservations = parser.reservations();
            return Ok(Graph { items: parser.nodes.into_items(), ..parser.graph });
        }
        let mut ahead = parser.cursor;
        if ahead.word() == "subgraph" && !ahead.is_at_end() {
            parser.subgraphs.extend(ahead.id().ok());
        }
        if !parser.cursor.eat(";") && !parser.cursor.drawing()? {
            parser.chain()?;
        }
    }
}
