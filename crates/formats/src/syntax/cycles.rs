//! A cycle to a line, as linters print them: `1) a > b > c`. The last item points to the first, and an arc
//! that several cycles hold is one arc.

use crate::build::{Arcs, Items, Names, Reading};
use crate::cell::{label, words};
use crate::decode::{Line, lines};
use crate::error::Fault;
use crate::flags::{Format, Options};
use crate::plan::Evidence;

/// The lines by which the format is told.
const SAMPLE: usize = 200;
const QUOTES: [char; 3] = ['"', '\'', '`'];
const ARROWS: [&str; 4] = ["->", "→", "=>", ">"];

/// A line's chain of names, and the message that stands before it.
struct Chain<'a> {
    message: &'a str,
    items: Vec<&'a str>,
}

impl<'a> Chain<'a> {
    fn of(line: Line<'a>) -> Self {
        let text = label::without_bullet(label::uncommented(line.text.trim()));
        let arrow = ARROWS.into_iter().find(|arrow| text.contains(arrow)).unwrap_or(ARROWS[0]);
        let mut items: Vec<&str> = text.split(arrow).map(str::trim).collect();
        let [first, .., last] = &mut items[..] else { return Self { message: "", items } };
        if !first.contains(' ') || !words::mentions(first, words::CYCLES) {
            return Self { message: "", items };
        }
        // A message ends at an open bracket, at a colon, or before a last word with which the chain
        // also ends. Otherwise it is a name, such as `Life cycle model`.
        let closing = last.split(' ').next().unwrap_or_default().trim_end_matches(['.', ',']);
        let space = first.rfind(' ').filter(|&at| first[at + 1..] == *closing);
        let bracket = first.rfind(['(', '[']).filter(|&at| !first[at..].contains([')', ']']));
        let mut ends = [bracket, first.rfind(": "), space].into_iter().flatten();
        let Some(end) = ends.find(|&end| words::mentions(&first[..end], words::CYCLES)) else {
            return Self { message: "", items };
        };
        let message = &first[..=end];
        *first = first[end + 1..].trim().trim_matches(QUOTES);
        let closed = bracket.and_then(|_| last.split([')', ']']).next());
        let bare = closed.or_else(|| label::before_remark(last)).unwrap_or(last);
        *last = if first.contains(' ') { bare } else { bare.split(' ').next().unwrap_or(bare) }
            .trim_end_matches(['.', ',']);
        items.iter_mut().for_each(|item| *item = item.trim_matches(QUOTES));
        Self { message, items }
    }

    /// Some tools name the first item again.
    fn is_closed(&self) -> bool {
        self.items.len() > 1 && self.items.first() == self.items.last()
    }
}

/// Chains are cycles if a message or a title says so, or if each ends where it began. Numbered ones
/// may be ballots, unless their items are files.
pub fn evidence(text: &str) -> Option<Evidence> {
    let sample: Vec<Line> = lines::filled(text, &['#']).take(SAMPLE).collect();
    if !sample.iter().any(|line| line.text.contains('>') || line.text.contains('→')) {
        return None;
    }
    // These signs belong to DOT, Mermaid or XML.
    if sample.iter().any(|line| line.text.contains(['{', '<']) || line.text.contains("-->")) {
        return None;
    }
    let (lines, others): (Vec<Line>, Vec<Line>) =
        sample.iter().partition(|line| ARROWS.iter().any(|arrow| line.text.contains(arrow)));
    let chains: Vec<Chain> = lines.iter().map(|line| Chain::of(*line)).collect();
    let is_titled = others
        .iter()
        .any(|line| line.text.contains(' ') && words::mentions(line.text, words::CYCLES));
    let has_arrows =
        lines.iter().any(|line| ARROWS[..3].iter().any(|arrow| line.text.contains(arrow)));
    let are_numbered = lines.iter().all(Line::is_numbered)
        && 2 * lines.len() > sample.iter().filter(|line| line.is_numbered()).count();
    let are_files = || {
        chains
            .iter()
            .flat_map(|chain| &chain.items)
            .all(|name| name.contains(['/', '.']) && !name.contains(". "))
    };
    let have_messages =
        2 * chains.iter().filter(|chain| !chain.message.is_empty()).count() > chains.len();
    let are_closed = chains.iter().all(Chain::is_closed) && (is_titled || chains.len() > 1);
    match are_numbered {
        _ if chains.is_empty() => None,
        // `Cycle 1: a -> b` may also be an arc.
        _ if have_messages
            && !chains
                .iter()
                .all(|chain| chain.is_closed() || chain.message.ends_with(['(', '['])) =>
        {
            Some(Evidence::Counts)
        }
        _ if have_messages || are_closed => Some(Evidence::Syntax),
        true if is_titled || (!has_arrows && are_files()) => Some(Evidence::Syntax),
        true => (!has_arrows).then_some(Evidence::Counts),
        false => (is_titled && has_arrows && chains.iter().any(|chain| chain.items.len() > 2))
            .then_some(Evidence::Counts),
    }
}

pub fn read(text: &str, _: &Options) -> Result<Reading, Fault> {
    let (mut names, mut arcs) = (Names::default(), Arcs::default());
    let mut cycles = 0;
    let mut remarks = 0;
    let mut known = foldhash::HashSet::default();
    let mut have_messages = None;
    for line in lines::filled(text, &['#']) {
        let chain = Chain::of(line);
        let is_closed = chain.is_closed();
        let Chain { message, items: mut cycle } = chain;
        if cycle.len() == 1 && !line.is_numbered() {
            remarks += 1;
            continue;
        }
        if *have_messages.get_or_insert(!message.is_empty()) == message.is_empty() {
            return Err(line.expected(line.text, "a cycle that is written like the first"));
        }
        cycle.truncate(cycle.len() - usize::from(is_closed));
        let steps = cycle.iter().zip(cycle.iter().cycle().skip(1));
        for ends in steps.map(|(&from, &to)| [from, to]).filter(|&ends| known.insert(ends)) {
            arcs.push_named(&mut names, ends, line)?;
        }
        cycles += 1;
    }
    let kind = format!("{cycles} cycles, in which each arc weighs 1: a graph");
    let remarks = (remarks > 0).then(|| format!("left out {remarks} line(s) that hold no cycle"));
    Ok(arcs.into_reading(Items::Spelt(names), Format::Cycles, &kind)?.leaving_out(remarks))
}
