//! A file for each format with a grammar of its own. Items without arcs stay, and an undirected
//! graph is refused.

mod adjacency;
mod blt;
pub mod crossings;
mod cvotes;
mod cycles;
mod dimacs;
mod dot;
mod edge_lines;
mod gexf;
mod gml;
mod graphml;
pub mod json;
pub mod lolib;
mod market;
mod mermaid;
mod pajek;
mod pgn;
mod preflib;
pub mod rankings;
pub mod sized;
mod successors;
mod tgf;
mod tokens;
mod tsort;
mod votekit;

use crate::error::{Fault, Place};
use crate::flags::Format;
use crate::plan::{Evidence, Read};

pub struct Syntax {
    pub format: Format,
    /// How sure it is that a text has this format.
    pub evidence: fn(&str) -> Option<Evidence>,
    pub read: Read,
}

macro_rules! syntaxes {
    ($($module:ident: $format:ident, $kind:ident;)*) => {
        &[$(Syntax { format: Format::$format, evidence: $module::evidence, read: Read::$kind($module::read) },)*]
    };
}

pub const SYNTAXES: &[Syntax] = syntaxes! {
    lolib: Lolib, Whole;
    preflib: Preflib, Whole;
    blt: Blt, Whole;
    rankings: Rankings, Whole;
    cvotes: Cvotes, Whole;
    votekit: Ballots, Whole;
    pgn: Pgn, Whole;
    dot: Dot, Graph;
    mermaid: Mermaid, Graph;
    gml: Gml, Graph;
    graphml: Graphml, Graph;
    gexf: Gexf, Graph;
    tgf: Tgf, Graph;
    pajek: Pajek, Graph;
    market: MatrixMarket, Whole;
    dimacs: Dimacs, Whole;
    crossings: Crossings, Whole;
    adjacency: Adjacency, Whole;
    sized: SizedArcs, Whole;
    successors: Successors, Whole;
    cycles: Cycles, Whole;
    tsort: Tsort, Whole;
    edge_lines: Arcs, Graph;
};

/// `{a b} -> {c d}` is four arcs, so a file of `size` bytes may ask for only so many.
fn check_fan_out(arcs: usize, size: usize, place: Place) -> Result<(), Fault> {
    const ARCS_TO_A_BYTE: usize = 16;
    let limit = (ARCS_TO_A_BYTE * size).max(1 << 20);
    let cause =
        || format!("the graph is too large: the limit is {limit} arcs for a file of its size");
    if arcs > limit { Err(place.fault(cause())) } else { Ok(()) }
}

/// Refuses a file that has not as many arcs as it says at `place`.
fn check_count(stated: usize, found: usize, place: Place) -> Result<(), Fault> {
    let cause =
        format!("expected {stated} arcs, as this line says, found {found}: is the file complete?");
    if stated == found { Ok(()) } else { Err(place.fault(cause)) }
}
