//! The one place that decides what a source means. Each reader bids with its evidence. The strongest
//! bid wins if its ledger is clean and no equal one's is, and otherwise the user decides.

use super::{contests, matrix, pairs, places, scores};
use crate::error::Fault;
use crate::options::{Format, Options};
use crate::reading::{Claim, Evidence, Reading};
use crate::source::table::Table;
use crate::{ballots, graph, results};

/// A reader of `S`, which is text or a table.
struct Reader<S: ?Sized> {
    format: Format,
    claim: for<'a> fn(&'a S, &'a Options) -> Option<Claim<'a>>,
}

/// The reader in a module that has the functions `evidence` and `read`.
macro_rules! by_evidence {
    ($format:ident, $folder:ident :: $module:ident) => {
        Reader {
            format: Format::$format,
            claim: |text, options| {
                let read = || $folder::$module::read(text, options);
                Claim::of(Format::$format, options, $folder::$module::evidence(text), read)
            },
        }
    };
}

/// Formats with a syntax or a size line of their own. They come before any table.
const TEXT: &[Reader<str>] = &[
    Reader { format: Format::Lolib, claim: crate::matrix::lolib::claim },
    by_evidence!(Preflib, ballots::preflib),
    by_evidence!(Blt, ballots::blt),
    by_evidence!(Rankings, ballots::rankings),
    by_evidence!(Cvotes, ballots::cvotes),
    Reader { format: Format::Ballots, claim: ballots::votekit::claim },
    by_evidence!(Pgn, results::pgn),
    by_evidence!(Dot, graph::dot),
    by_evidence!(Mermaid, graph::mermaid),
    by_evidence!(Gml, graph::gml),
    by_evidence!(Graphml, graph::graphml),
    by_evidence!(Gexf, graph::gexf),
    by_evidence!(Tgf, graph::tgf),
    by_evidence!(Pajek, graph::pajek),
    by_evidence!(MatrixMarket, graph::market),
    by_evidence!(Dimacs, graph::dimacs),
    by_evidence!(Crossings, graph::crossings),
    by_evidence!(Adjacency, graph::adjacency),
    Reader { format: Format::SizedArcs, claim: graph::sized::claim },
    by_evidence!(Successors, graph::successors),
    by_evidence!(Cycles, graph::cycles),
    by_evidence!(Tsort, graph::tsort),
    Reader { format: Format::Arcs, claim: graph::edge_lines::claim },
];

const TABLES: &[Reader<Table>] = &[
    Reader { format: Format::Matrix, claim: matrix::claim },
    Reader { format: Format::Arcs, claim: pairs::claim },
    Reader { format: Format::Ballots, claim: places::claim },
    Reader { format: Format::Ballots, claim: ballots::ovals::claim },
    Reader { format: Format::Ballots, claim: scores::claim },
    Reader { format: Format::Ballots, claim: contests::claim },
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

/// Turns a reading with a doubt into a question, unless the user has asked for its meaning.
fn undoubted(reading: Reading, options: &Options) -> Result<Reading, Fault> {
    match reading.ledger.doubts.first().filter(|_| !options.says_meaning()) {
        Some(doubt) => Err(Fault::new(format!("ambiguous: {doubt}")).proposing([reading.options])),
        None => Ok(reading),
    }
}

fn choose<S: ?Sized>(
    readers: &[Reader<S>],
    source: &S,
    options: &Options,
    allows: impl Fn(Format) -> bool,
) -> Option<Choice> {
    let allowed = readers.iter().filter(|reader| {
        options.input_format.is_none_or(|told| told == reader.format) && allows(reader.format)
    });
    let mut bids: Vec<Bid> = allowed
        .filter_map(|reader| {
            Some(Bid { format: reader.format, claim: (reader.claim)(source, options)? })
        })
        .collect();
    bids.sort_by_key(|bid| bid.claim.evidence);
    let evidence = bids.last()?.claim.evidence;
    let equals = bids.split_off(bids.partition_point(|bid| bid.claim.evidence < evidence));
    let carry_out = |bid: Bid| undoubted((bid.claim.read)()?.told_by(options), options);
    // Of several readers of one format, the later knows more of it.
    let mut equals: Vec<Bid> = equals.into_iter().rev().collect();
    equals.dedup_by_key(|bid| bid.format);
    let formats: Vec<Format> = equals.iter().map(|bid| bid.format).collect();
    let mut results: Vec<_> = equals.into_iter().map(carry_out).collect();
    results.sort_by_key(Result::is_err);
    bids.retain(|bid| bid.claim.evidence >= Evidence::Shape && !formats.contains(&bid.format));
    let rivals = bids.iter().rev().map(|bid| Options::of(bid.format));
    let reading = match &results[..] {
        [Ok(_), Ok(_), ..] => Err(Fault::new("ambiguous: the file fits two formats")
            .proposing(results.into_iter().flatten().map(|reading| reading.options))),
        _ => results.swap_remove(0),
    };
    let reading = match reading {
        Ok(reading) => {
            Ok(Reading { rivals: reading.rivals.into_iter().chain(rivals).collect(), ..reading })
        }
        Err(fault) => Err(fault.proposing(rivals)),
    };
    Some(Choice { evidence, reading })
}

pub fn text(text: &str, options: &Options) -> Option<Choice> {
    // Of the formats that are no tables, Pajek has relations to select, and some have attributes.
    let selects = !options.filters.is_empty() || !options.sum.is_empty();

    choose(TEXT, text, options, |format| {
        !options.needs_table()
            && (!selects
                || format == Format::Pajek
                || (format.has_attributes() && options.sum.is_empty()))
    })
}

pub fn table(table: &Table, options: &Options) -> Choice {
    let allows = |format| match format {
        Format::Arcs => !options.names_ballots(),
        Format::Ballots => !options.names_sides(),
        _ => !options.names_ballots() && !options.names_sides(),
    };
    let misfit = "these flags do not fit together: the --input-format given is no table, but the source or another flag needs one";
    let Choice { evidence, reading } = choose(TABLES, table, options, allows)
        .unwrap_or(Choice { evidence: Evidence::None, reading: Err(Fault::new(misfit)) });
    Choice {
        evidence,
        reading: reading.map_err(|fault| fault.naming_field(|column| table.row(0).cell(column))),
    }
}
