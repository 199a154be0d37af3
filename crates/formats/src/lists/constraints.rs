//! Pairs of items as a user writes them: `A,B` says that A must precede B.

use crate::cell::words;
use crate::decode::{delimited, lines};
use crate::error::{Fault, Place, quoted};
use crate::flags::Delimiter;
use lop_core::Instance;
use lop_core::internal::Finder;

const SEPARATORS: [char; 4] = [',', ';', '\t', ' '];

/// Labels may hold separators themselves, so every split is tried, and then CSV's quotes.
pub fn pair(finder: &Finder, text: &str) -> Result<[usize; 2], String> {
    let text = text.trim().trim_end_matches([',', ';']);
    let splits = text
        .match_indices(SEPARATORS)
        .filter_map(|(at, _)| Some([finder.find(&text[..at])?, finder.find(&text[at + 1..])?]));
    let mut pairs: Vec<[usize; 2]> = splits.collect();
    pairs.dedup();
    if let [pair] = pairs[..] {
        return Ok(pair);
    }
    let tables = [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Comma, Delimiter::Space]
        .map(|sign| delimited::split_line(text, sign));
    match tables.iter().filter_map(|table| table.last_row()).find(|row| row.width() > 1) {
        Some(row) if row.width() == 2 => Ok([finder.item(row.cell(0))?, finder.item(row.cell(1))?]),
        _ => Err(format!("expected two items, as in A,B, found {}", quoted(text))),
    }
}

/// A pair to a row, perhaps under a header such as `before,after`.
pub fn parse(text: &str, instance: &Instance) -> Result<Vec<[usize; 2]>, Fault> {
    let finder = Finder::new(instance);
    let mut pairs = Vec::new();
    for (at, line) in lines::filled(text, &[]).enumerate() {
        let is_header = || {
            at == 0
                && line.words().all(|word| finder.find(word).is_none())
                && line.words().any(words::may_name_side)
        };
        match pair(&finder, line.text) {
            Ok(pair) => pairs.push(pair),
            Err(_)
                if line.text.starts_with('#') || line.words().next().is_none() || is_header() => {}
            Err(why) => return Err(Place::Text(line.number, 1).fault(why)),
        }
    }
    Ok(pairs)
}
