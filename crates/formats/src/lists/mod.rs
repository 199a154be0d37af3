//! The files that go with an instance: orderings, baselines, constraints and references.

pub mod baseline;
pub mod constraints;
pub mod order;
pub mod paths;
pub mod values;

use crate::error::{Fault, Place, ReadError, quoted};
use crate::read;
use baseline::AllowedArcs;
use lop_core::{Decimal, Instance, Ordering};
use order::EarlierOrder;
use std::path::Path;

fn read_text<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T, Fault>) -> Result<T, ReadError> {
    let parsed = read::text_of(path).and_then(|text| match text.trim() {
        "" => Err(Place::Text(1, 1).fault("the file is empty")),
        _ => parse(&text),
    });
    parsed.map_err(|fault| fault.within(read::shown(path)))
}

/// Parses a file, or the argument itself if it names no file and lists several items.
fn read_list<T>(
    source: &Path,
    parse: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<T, ReadError> {
    let is_list =
        |text: &&str| text.contains([' ', ',']) && !text.contains('/') && !source.exists();
    let Some(text) = source.to_str().filter(is_list) else { return read_text(source, parse) };
    let name = format!("the ordering {} (no file has that name)", quoted(text));
    parse(text).map_err(|fault| fault.within(name))
}

/// Reads an ordering of all items of `instance`.
pub fn read_order(source: &Path, instance: &Instance) -> Result<Ordering, ReadError> {
    read_list(source, |text| order::parse(text, instance))
}

/// Reads an ordering that may lack new items or have old ones.
pub fn read_earlier_order(source: &Path, instance: &Instance) -> Result<EarlierOrder, ReadError> {
    read_list(source, |text| order::parse_earlier(text, instance))
}

/// Reads the arcs that may point backward. An empty file allows none.
pub fn read_baseline(path: &Path, instance: &Instance) -> Result<AllowedArcs, ReadError> {
    let allowed = read::text_of(path).and_then(|text| baseline::parse(&text, instance));
    allowed.map_err(|fault| fault.within(read::shown(path)))
}

/// Reads a file of reference values by instance name.
pub fn read_values(path: &Path) -> Result<std::collections::HashMap<String, Decimal>, ReadError> {
    read_text(path, values::parse)
}

/// Reads a file of pairs of items, each with its first item first.
pub fn read_pairs(path: &Path, instance: &Instance) -> Result<Vec<[usize; 2]>, ReadError> {
    read_text(path, |text| constraints::parse(text, instance))
}
