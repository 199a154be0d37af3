//! An arc to a line, in a syntax that is no table: `a -> b`, or networkx's `a b {'weight': 2}`.

use crate::build::{Attribute, Edge, Graph, Items, Names, undirected};
use crate::cell::{is_number, label, words};
use crate::decode::{Line, lines};
use crate::error::{Fault, quoted};
use crate::flags::{Format, Options};
use crate::message::flagged;
use crate::plan::Evidence;
use foldhash::HashSet;

const COMMENTS: &[char] = &['#', '%'];
/// The longer before the shorter that it contains.
const ARROWS: [&str; 4] = ["-->", "->", "=>", "→"];
const UNDIRECTED: [&str; 2] = ["<->", " -- "];
const SAMPLE: usize = 200;

fn arrow(line: &str) -> Option<&'static str> {
    ARROWS.into_iter().find(|arrow| line.contains(arrow))
}

/// What stands before a dictionary that ends the line, and what stands inside it.
fn dictionary(line: &str) -> Option<(&str, &str)> {
    line.trim_end().trim_end_matches('"').strip_suffix('}')?.split_once('{').filter(
        |(ends, inside)| !ends.trim().is_empty() && (inside.is_empty() || inside.contains(':')),
    )
}

pub fn evidence(text: &str) -> Option<Evidence> {
    let sample = lines::filled(text, COMMENTS).take(SAMPLE).map(|line| line.text);
    let fits = |line: &&str| {
        dictionary(line).is_some()
            || line.contains(UNDIRECTED[1])
            || (arrow(line).is_some() && line.matches([',', '\t']).count() < 3)
    };
    let mostly = 2 * sample.clone().filter(fits).count()
        > sample.filter(|line| line.contains(char::is_alphanumeric)).count();
    // DOT has arrows too, and is surer of itself.
    mostly.then_some(Evidence::Counts)
}

/// What stands before attributes such as `[color=red]` that end the line, and what stands inside them.
fn bracketed(line: &str) -> Option<(&str, &str)> {
    line.strip_suffix(']')?.rsplit_once('[').filter(|(_, inside)| inside.contains('='))
}

/// The plain entries of a Python dictionary, or of such attributes.
fn entries(inside: &str) -> Vec<Attribute> {
    let entry = |entry: &str| {
        let (name, value) = entry.split_once([':', '='])?;
        // numpy prints a number as np.float64(2.5).
        let value = value
            .trim()
            .strip_prefix("np.")
            .and_then(|call| call.split_once('(')?.1.strip_suffix(')'))
            .unwrap_or(value);
        let [name, value] =
            [name, value].map(|text| text.trim().trim_matches(['\'', '"']).to_owned());
        Some(Attribute { name, value })
    };
    inside.split(',').filter_map(entry).collect()
}

/// The two names before a dictionary.
fn ends<'a>(line: Line, text: &'a str) -> Result<Vec<&'a str>, Fault> {
    let separator = ['\t', ',', ';']
        .into_iter()
        .find(|&sign| text.trim_end_matches(['"', ' ']).ends_with(sign))
        .unwrap_or(' ');
    let names: Vec<&str> = text
        .trim_end_matches('"')
        .split(separator)
        .filter(|name| !name.trim().is_empty())
        .collect();
    if names.len() == 2 {
        Ok(names)
    } else {
        Err(line.expected(text, "two names before the dictionary"))
    }
}

/// `b: 3` or `b, 3` as a name and a weight; also `b 3`, where all lines end in a `spaced` number.
fn weighed(text: &str, spaced: bool) -> Option<(&str, &str)> {
    let text = text.trim().trim_end_matches([')', ']']);
    let marked = text
        .rsplit_once([':', ',', '\t', '(', '['])
        .filter(|(_, weight)| is_number(weight.trim().trim_start_matches("weight=")));
    marked.or_else(|| text.rsplit_once(' ').filter(|(_, weight)| spaced && is_number(weight)))
}

fn is_arc(line: &Line) -> bool {
    arrow(line.text).is_some()
        || dictionary(line.text).is_some()
        || line.text.contains(UNDIRECTED[1])
}

/// A target without what follows it: a remark in brackets, a label after a colon, or a further column.
fn before_remark(target: &str) -> Option<&str> {
    let target = target.trim();
    let signs = ["  ", "\t", " : ", ": ", " #", " //"]
        .into_iter()
        .filter_map(|sign| target.find(sign))
        .min();
    signs.map(|at| target[..at].trim_end()).or_else(|| label::before_remark(target))
}

/// A line without its comment, in parts if it has several arcs with semicolons between them.
fn statements(line: Line<'_>) -> impl Iterator<Item = Line<'_>> {
    let text =
        if dictionary(line.text).is_some() { line.text } else { label::uncommented(line.text) };
    let are_several = text.split(';').all(|part| arrow(part).is_some());
    text.split(move |c| are_several && c == ';').map(move |text| Line { text, ..line })
}

/// A doubt about a line that was left out although it only joins items, or about a name that holds more than a name.
fn doubt(prose: &[Line], names: &Names) -> Option<String> {
    let known: HashSet<&str> = names.spellings().collect();
    let joins_items = |text: &str| {
        let mut words = text
            .split([' ', '\t', ',', ';', '{', '}', '<', '←'])
            .map(|word| word.trim_matches(['-', ':']))
            .filter(|word| word.contains(char::is_alphanumeric));
        words.clone().nth(1).is_some() && words.all(|word| known.contains(word))
    };
    let points_back = |text: &str| {
        (text.contains("<-") || text.contains('←')) && text.contains(char::is_alphanumeric)
    };
    let holds_more = |name: &&str| {
        let extends_item = name
            .split_once([';', '{', '|', '='])
            .is_some_and(|(start, _)| known.contains(start.trim()));
        let is_message =
            |message: &str| message.contains(':') || words::mentions(message, words::CYCLES);
        let follows_message = name
            .rsplit_once(' ')
            .is_some_and(|(message, last)| known.contains(last) && is_message(message));
        extends_item
            || follows_message
            || arrow(name).is_some()
            || points_back(name)
            || joins_items(name)
            || name.matches(['(', '{']).count() != name.matches([')', '}']).count()
    };
    let skipped = prose.iter().find(|line| joins_items(line.text) || points_back(line.text));
    let skipped = skipped.map(|line| {
        format!(
            "line {} has no arrow that is known, but may hold an arc: {}",
            line.number,
            quoted(line.text.trim())
        )
    });
    let overlong = || names.spellings().filter(holds_more).min();
    skipped.or_else(|| Some(format!("{} may be more than one name", quoted(overlong()?))))
}

/// The lines of arcs and of lone items, and the titles, headings and notes around them.
/// Where arcs are indented under arcs whose items they do not share, those sum them up.
fn body(text: &str) -> [Vec<Line<'_>>; 2] {
    let is_prose = |line: &Line| {
        !is_arc(line)
            && (label::without_bullet(line.text.trim()).contains([' ', ',', '\t'])
                || !line.text.contains(char::is_alphanumeric)
                || line.text.trim_end().ends_with(':'))
    };
    let (mut prose, mut lines): (Vec<Line>, Vec<Line>) =
        lines::filled(text, COMMENTS).flat_map(statements).partition(is_prose);
    let is_indented = |line: &Line| line.text.starts_with([' ', '\t']);
    let source = |line: &Line<'_>| {
        arrow(line.text)
            .and_then(|arrow| line.text.split(arrow).next().map(|name| name.trim().to_owned()))
    };
    if lines.first().is_some_and(|line| !is_indented(line))
        && 2 * lines.iter().filter(|line| is_indented(line)).count() > lines.len()
    {
        let inner: HashSet<String> =
            lines.iter().filter(|line| is_indented(line)).filter_map(source).collect();
        let has_column = |line: &Line| {
            arrow(line.text)
                .and_then(|arrow| before_remark(line.text.rsplit(arrow).next()?))
                .is_some()
        };
        if lines.iter().all(|line| {
            if is_indented(line) {
                has_column(line)
            } else {
                source(line).is_none_or(|name| !inner.contains(&name))
            }
        }) {
            prose.extend(lines.extract_if(.., |line| !is_indented(line)));
        }
    }
    [lines, prose]
}

pub fn read<'a>(text: &'a str, _: &Options) -> Result<Graph<'a>, Fault> {
    let [lines, prose] = body(text);
    let halves = lines
        .iter()
        .filter_map(|line| label::without_bullet(line.text.trim()).rsplit_once(arrow(line.text)?));
    // In `Llama (7B) -> Llama (13B)` the brackets are part of the names, as the first names show.
    let has_remarks = halves
        .clone()
        .all(|(from, _)| label::before_remark(from.trim()).is_none() && !from.contains(": "));
    let mut remarks = 0;
    // In `Team 1 -> Team 2` the last number is part of a name, as the first names show.
    let spaced = halves.clone().any(|(_, to)| weighed(to, true).is_some())
        && halves.clone().all(|(from, _)| weighed(from, true).is_none());
    let mut graph = Graph::new(Format::Arcs, "an arc list");
    let mut names = Names::default();
    let mut lone = 0;
    for line in lines {
        if UNDIRECTED.iter().any(|sign| line.text.contains(sign)) {
            return Err(undirected(line.start()));
        }
        let body = label::without_bullet(line.text.trim());
        let (body, mut attributes) = dictionary(body)
            .or_else(|| bracketed(body))
            .map_or((body, None), |(body, inside)| (body, Some(entries(inside))));
        let mut chain = match arrow(body) {
            Some(arrow) => body.split(arrow).collect(),
            None if attributes.is_some() => ends(line, body)?,
            None => vec![body],
        };
        lone += usize::from(chain.len() == 1);
        if let Some(last) = chain.last_mut().filter(|_| attributes.is_none()) {
            if let Some((name, weight)) = weighed(last, spaced) {
                attributes = Some(Attribute::weight(weight.trim().trim_start_matches("weight=")));
                *last = name;
            } else if let Some(name) =
                before_remark(last).filter(|_| has_remarks && !last.contains('"'))
            {
                remarks += 1;
                *last = name;
            }
            if last.contains(',') && !last.contains('"') {
                return Err(line.expected(last, "one name after the arrow"));
            }
        }
        let mut tail = None;
        for name in chain {
            let head = names.on_line(name.trim().trim_matches('"'), line)?;
            if let Some(tail) = tail.replace(head) {
                let attributes = attributes.clone().unwrap_or_default();
                graph.arcs.push(Edge { ends: [tail, head], attributes, place: line.start() });
            }
        }
    }
    let counted = |count: usize, line| (count > 0).then(|| flagged(line, &[&count]));
    let ledger = &mut graph.ledger;
    ledger
        .left_out
        .extend(counted(prose.len(), "left out {} line(s) of titles, notes or summaries"));
    ledger.left_out.extend(counted(remarks, "left out the remarks after {} arc(s)"));
    ledger.doubts.extend(doubt(&prose, &names).map(Into::into));
    graph.notes.extend(counted(lone, "{} line(s) hold one name, which is taken as an item"));
    Ok(Graph { items: Items::Spelt(names), ..graph })
}
