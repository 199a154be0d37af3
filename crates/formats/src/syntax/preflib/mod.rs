//! PrefLib's files: orders (soc, soi, toc, toi), categories (cat) and weighted pairs (wmd, pwg).

mod header;

use crate::build::{Arcs, Reading, Tally};
use crate::cell::{Number, is_number};
use crate::decode::{Line, lines};
use crate::error::Fault;
use crate::flags::{Format, Options, Unranked};
use crate::plan::Evidence;
use foldhash::HashSet;
use header::{Header, Kind, Stated};

/// Whether `text` opens with a size and so many numbered names, as it did before 2022.
fn is_legacy(text: &str) -> bool {
    let mut lines = lines::filled(text, &['#']);
    let Some(&[size, ..]) = lines.next().and_then(|line| line.integers(2)).as_deref() else {
        return false;
    };
    let mut names =
        lines.by_ref().take(size).map_while(|line| line.text.split_once(',')).peekable();
    let base = usize::from(names.peek().is_none_or(|(number, _)| number.trim() != "0"));
    let numbered = names.zip(base..).take_while(|((number, name), place)| {
        number.trim().parse() == Ok(*place)
            && (!name.contains(',') || !name.split(',').all(|part| is_number(part.trim())))
    });
    size > 1
        && numbered.count() == size
        && lines.next().is_some_and(|line| {
            line.text.contains(',') && line.words().filter(|word| is_number(word)).count() == 3
        })
}

pub fn evidence(text: &str) -> Option<Evidence> {
    let announces = |line: Line| line.text.to_uppercase().contains("NUMBER ALTERNATIVES");
    let announced = lines::opening_comments(text).any(announces).then_some(Evidence::Syntax);
    announced.or_else(|| is_legacy(text).then_some(Evidence::Counts))
}

/// The place among the header's `numbers` of the alternative that `word` gives.
fn alternative(line: Line, word: &str, numbers: &[usize], offset: usize) -> Result<usize, Fault> {
    let number = line.count(word, "an alternative's number")?;
    numbers.binary_search(&number.saturating_add(offset)).map_err(|_| {
        line.place(word)
            .fault(format!("alternative {number} is not among the {} of the header", numbers.len()))
    })
}

/// Adds the votes of one `order`, such as `2,{1,3}`.
fn ballot(
    line: Line,
    order: &str,
    numbers: &[usize],
    kind: Kind,
    tally: &mut Tally,
) -> Result<(), Fault> {
    let mut rank = 0;
    let mut tied = false;
    let mut seen = HashSet::default();
    for entry in order.trim_end_matches([',', ' ', '\t']).split_terminator(',').map(str::trim) {
        let opened = entry.strip_prefix('{').filter(|_| !tied);
        tied |= opened.is_some();
        let closed = opened.unwrap_or(entry).strip_suffix('}').filter(|_| tied);
        tied &= closed.is_none();
        if opened.is_some() && closed.is_some_and(|inside| inside.trim().is_empty()) {
            continue;
        }
        let item = alternative(line, closed.or(opened).unwrap_or(entry), numbers, 0)?;
        seen.insert(item);
        if tied && matches!(kind, Kind::Orders { strict: true, .. }) {
            let cause = "a tie in a file of strict orders: its DATA TYPE should be toc or toi";
            return Err(line.place(entry).fault(cause));
        }
        tally.vote(item, rank);
        rank += usize::from(!tied);
    }
    let end = line.place(&order[order.len()..]);
    if tied {
        return Err(end.fault("expected `}` to close the tie"));
    }
    if matches!(kind, Kind::Orders { complete: true, .. }) && seen.len() < numbers.len() {
        let counts = format!("expected all {} alternatives, found {}", numbers.len(), seen.len());
        return Err(
            end.fault(format!("{counts}: a file of incomplete orders has DATA TYPE soi or toi"))
        );
    }
    Ok(())
}

fn check_stated(
    stated: Option<Stated>,
    found: u128,
    what: &str,
    counted: &str,
) -> Result<(), Fault> {
    match stated {
        Some(Stated { count, place }) if count as u128 != found => Err(place.fault(format!(
            "expected {count} {what}, but the {counted} count {found}: is the file complete?"
        ))),
        _ => Ok(()),
    }
}

fn read_orders<'a>(
    header: &Header,
    lines: impl Iterator<Item = Line<'a>>,
    separator: char,
    options: &Options,
) -> Result<Reading, Fault> {
    let (numbers, items) = header.alternatives()?;
    let mut tally = Tally::leaving(Unranked::Ignore);
    let mut voters = 0;
    for line in lines {
        let malformed =
            || line.expected(line.text, &format!("a ballot such as `3{separator} 2,1,3`"));
        let (count, order) = line.text.split_once(separator).ok_or_else(malformed)?;
        voters += line.count(count, "the number of voters with this ballot")? as u128;
        ballot(line, order, &numbers, header.kind, &mut tally)?;
        tally.cast(line.weight(count).unwrap_or(Number::ZERO), line.start())?;
    }
    let reading = tally.into_reading(items, Format::Preflib, "PrefLib ballots", options)?;
    check_stated(header.voters, voters, "voters", "ballots").map(|()| reading)
}

fn read_pairs<'a>(
    header: &Header,
    lines: impl Iterator<Item = Line<'a>> + Clone,
) -> Result<Reading, Fault> {
    let (numbers, items) = header.alternatives()?;
    let mut arcs = Arcs::default();
    // Older matchings name their items from 1 and use them from 0.
    let from_zero = header.kind == Kind::Matching
        && lines.clone().any(|line| line.words().take(2).any(|word| word == "0"));
    let offset = usize::from(from_zero && numbers[0] == 1);
    for line in lines {
        let parts: Vec<&str> = line.text.split([',', ':']).take(4).collect();
        let (from, to, weight) = match (header.kind, &parts[..]) {
            (Kind::Matching, &[from, to, weight]) | (Kind::Pairwise, &[weight, from, to]) => {
                (from, to, weight)
            }
            _ => return Err(line.expected(line.text, "two alternatives and a weight")),
        };
        let from = alternative(line, from, &numbers, offset)?;
        let to = alternative(line, to, &numbers, offset)?;
        arcs.push(from, to, line.weight(weight)?, line.place(weight));
    }
    check_stated(header.arcs, arcs.len() as u128, "edges", "lines")?;
    arcs.into_reading(items, Format::Preflib, "weighted pairs of PrefLib, a graph")
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let mut header = Header::new();
    lines::opening_comments(text).try_for_each(|line| header.note(line))?;
    let mut lines = lines::filled(text, &['#']);
    let legacy = header.size.is_none();
    if legacy && let Some(first) = lines.next() {
        header.read_legacy(first, &mut lines)?;
    }
    match header.kind {
        Kind::Orders { .. } => read_orders(&header, lines, if legacy { ',' } else { ':' }, options),
        Kind::Matching | Kind::Pairwise => read_pairs(&header, lines),
    }
}
