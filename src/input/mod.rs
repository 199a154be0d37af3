//! From a file to an instance: `source` makes text or a grid of the bytes, a reader for each meaning
//! bids for it, and `choose` decides.

mod arcs;
mod ballots;
mod choose;
mod constraints;
mod error;
pub mod given;
mod graph;
pub mod label;
mod list;
mod matrix;
mod names;
mod number;
pub mod options;
mod order;
mod pairing;
pub mod paths;
mod reading;
mod results;
mod sheets;
mod source;
#[cfg(test)]
mod tests;
mod values;
mod weights;
mod words;

pub use constraints::Finder;
pub use error::ReadError;
pub use graph::{crossings, sized};
pub use matrix::lolib;
pub use options::{Format, Options};
pub use reading::Reading;

use crate::problem::{Decimal, Instance, Ordering};
use error::Fault;
use source::bytes::{self, Container, Content};
use source::text::{self, Decoded};
use std::collections::HashMap;
use std::fs::File;
use std::path::Path;

/// Whether `path` is `-`, which stands for standard input.
pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// How messages name `path`.
pub fn shown(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

fn slurp(path: &Path) -> Result<Content, Fault> {
    if is_stdin(path) {
        return bytes::slurp(std::io::stdin().lock(), 0);
    }
    if path.is_dir() {
        return Err(Fault::new("expected a file, found a folder"));
    }
    let file =
        File::open(path).map_err(|error| Fault::new(format!("cannot be opened: {error}")))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    bytes::slurp(file, size)
}

/// Reads the instance in a file, or on standard input.
pub fn read(path: &Path, options: &Options) -> Result<Reading, ReadError> {
    let content = slurp(path).map_err(|fault| fault.within(shown(path)))?;
    interpret(content, &shown(path), options)
}

/// Reads the instance in `content`, which messages call `name`.
pub fn parse(name: &str, content: &[u8], options: &Options) -> Result<Reading, ReadError> {
    let content =
        bytes::slurp(content, content.len() as u64).map_err(|fault| fault.within(name))?;
    interpret(content, name, options)
}

fn interpret(content: Content, file: &str, options: &Options) -> Result<Reading, ReadError> {
    let packing = if content.gzipped { ", gzipped" } else { "" };
    let mut reading = match content.container {
        Container::Text => {
            from_bytes(content.bytes, options).map_err(|fault| fault.within(file))?
        }
        Container::Zip | Container::Compound => sheets::read(&content, file, options)?,
    };
    reading.summary += packing;
    reading.notes.extend(
        options
            .idle_flag(reading.format)
            .map(|flag| format!("{flag} has no meaning for this file, and changes nothing")),
    );
    Ok(reading)
}

fn from_bytes(bytes: Vec<u8>, options: &Options) -> Result<Reading, Fault> {
    let Decoded { text, encoding, note } = text::decode(bytes, options.encoding.as_deref())?;
    let mut reading = choose::from_text(text, options)?;
    reading.summary.extend(encoding.map(|name| format!(", in {name} (see --encoding)")));
    Ok(reading.with_notes(note))
}

fn read_text<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T, Fault>) -> Result<T, ReadError> {
    let text = slurp(path).and_then(|content| text::decode(content.bytes, None));
    text.and_then(|decoded| parse(&decoded.text)).map_err(|fault| fault.within(shown(path)))
}

/// Reads an ordering of `instance` from a file, or from the argument itself if it names no file
/// and lists several items.
pub fn read_order(source: &Path, instance: &Instance) -> Result<Ordering, ReadError> {
    let inline = source
        .to_str()
        .filter(|text| text.contains([' ', ',']) && !text.contains('/') && !source.exists());
    match inline {
        Some(text) => order::parse(text, instance).map_err(|fault| {
            fault.within(format!("the ordering {} (no file has that name)", error::quoted(text)))
        }),
        None => read_text(source, |text| order::parse(text, instance)),
    }
}

/// Reads a file of reference values by instance name.
pub fn read_values(path: &Path) -> Result<HashMap<String, Decimal>, ReadError> {
    read_text(path, values::parse)
}

/// Reads a file of pairs of items, each with its first item first.
pub fn read_pairs(path: &Path, instance: &Instance) -> Result<Vec<[usize; 2]>, ReadError> {
    read_text(path, |text| constraints::parse(text, instance))
}
