//! The one place that decides what a file means. Each reader bids with its evidence. The strongest
//! bid wins, and between equal ones the user decides.

use super::error::Fault;
use super::options::{Format, Options};
use super::reading::{Claim, Evidence, Reading};
use super::source::delimited;
use super::source::table::Table;
use super::{ballots, graph, matrix, results};

/// A reader of `S`, which is text or a table.
struct Reader<S: ?Sized> {
    format: Format,
    claim: for<'a> fn(&'a S, &'a Options) -> Option<Claim<'a>>,
}

/// Formats with a syntax or a size line of their own. They come before any table.
const TEXT: &[Reader<str>] = &[
    Reader { format: Format::Lolib, claim: matrix::lolib::claim },
    Reader { format: Format::Preflib, claim: ballots::preflib::claim },
    Reader { format: Format::Blt, claim: ballots::blt::claim },
    Reader { format: Format::Rankings, claim: ballots::rankings::claim },
    Reader { format: Format::Ballots, claim: ballots::votekit::claim },
    Reader { format: Format::Pgn, claim: results::pgn::claim },
    Reader { format: Format::Dot, claim: graph::dot::claim },
    Reader { format: Format::Gml, claim: graph::gml::claim },
    Reader { format: Format::Graphml, claim: graph::graphml::claim },
    Reader { format: Format::Pajek, claim: graph::pajek::claim },
    Reader { format: Format::MatrixMarket, claim: graph::market::claim },
    Reader { format: Format::Dimacs, claim: graph::dimacs::claim },
    Reader { format: Format::Crossings, claim: graph::crossings::claim },
    Reader { format: Format::Adjacency, claim: graph::adjacency::claim },
    Reader { format: Format::SizedArcs, claim: graph::sized::claim },
    Reader { format: Format::Arcs, claim: graph::edge_lines::claim },
];

const TABLES: &[Reader<Table>] = &[
    Reader { format: Format::Matrix, claim: matrix::claim },
    Reader { format: Format::Arcs, claim: results::claim },
    Reader { format: Format::Ballots, claim: ballots::rows::claim },
    Reader { format: Format::Ballots, claim: ballots::ovals::claim },
    Reader { format: Format::Ballots, claim: ballots::judges::claim },
];

struct Bid<'a> {
    format: Format,
    claim: Claim<'a>,
}

/// The winning bid's result, and how good its evidence was.
pub struct Choice {
    pub evidence: Evidence,
    pub reading: Result<Reading, Fault>,
}

fn choose<S: ?Sized>(readers: &[Reader<S>], source: &S, options: &Options) -> Option<Choice> {
    let allowed = readers
        .iter()
        .filter(|reader| options.input_format.is_none_or(|told| told == reader.format));
    let bid = |reader: &Reader<S>| {
        Some(Bid { format: reader.format, claim: (reader.claim)(source, options)? })
    };
    let mut bids: Vec<Bid> = allowed.filter_map(bid).collect();
    bids.sort_by_key(|bid| bid.claim.evidence);
    let best = bids.pop()?;
    let evidence = best.claim.evidence;
    bids.retain(|bid| bid.claim.evidence >= Evidence::Shape && bid.format != best.format);
    let flag = |bid: &Bid| format!("--input-format {}", bid.format.name());
    if let Some(equal) = bids.last().filter(|bid| bid.claim.evidence == evidence) {
        let cause = format!(
            "ambiguous: the file fits two formats. Give {} or {}",
            flag(equal),
            flag(&best)
        );
        return Some(Choice { evidence, reading: Err(Fault::new(cause)) });
    }
    let reading = (best.claim.read)().map(|mut reading| {
        reading.rivals.extend(
            bids.iter()
                .rev()
                .map(|bid| format!("another format, on weaker evidence: {}", flag(bid))),
        );
        reading
    });
    Some(Choice { evidence, reading })
}

pub fn from_text(text: String, options: &Options) -> Result<Reading, Fault> {
    if let Some(choice) = (!options.needs_table()).then(|| choose(TEXT, &*text, options)).flatten()
    {
        return choice.reading;
    }
    let table = delimited::split(&text, options.delimiter)?;
    drop(text);
    from_table(&table, options).reading
}

pub fn from_table(table: &Table, options: &Options) -> Choice {
    // A square of weights keeps the labels beside it. Any other range is a table of its own.
    let cropped = options.range.as_ref().filter(|range| !matrix::is_block(table, range, options));
    let choice = match cropped {
        Some(range) => {
            let table = table.cropped(range, table.header_over(range));
            choose(TABLES, &table, &Options { range: None, ..options.clone() })
        }
        None => choose(TABLES, table, options),
    };
    let misfit = "these flags do not fit together: a workbook, --range, --where, --best and the columns' flags need a table, which the --input-format given is not";
    choice.unwrap_or(Choice { evidence: Evidence::None, reading: Err(Fault::new(misfit)) })
}
