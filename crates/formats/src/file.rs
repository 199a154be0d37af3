//! Opens a source, and takes it through the stages from bytes to an instance.

use super::baseline::{self, AllowedArcs};
use super::error::{self, Fault, ReadError};
use super::frame::Frame;
use super::options::{Format, Options};
use super::order::EarlierOrder;
use super::reading::Reading;
use super::source::bytes::{self, Container, Content};
use super::source::document::Document;
use super::source::json::{self, Json};
use super::source::text::{self, Decoded};
use super::source::{self, sheet};
use super::{constraints, detect, graph, groups, order, sheets, values, without};
use crate::source::document;
use lop_core::internal::flagged;
use lop_core::{Decimal, Instance, Ordering};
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

/// Reads an instance for each value of a `column`.
pub fn read_by(path: &Path, options: &Options, column: &str) -> Result<Vec<Reading>, ReadError> {
    let content = slurp(path).map_err(|fault| fault.within(shown(path)))?;
    groups::read(&shown(path), options, column, |name, options| {
        interpret(content.clone(), name, options)
    })
}

/// Reads the instance in `content`, which messages call `name`.
pub fn parse(name: &str, content: &[u8], options: &Options) -> Result<Reading, ReadError> {
    let content =
        bytes::slurp(content, content.len() as u64).map_err(|fault| fault.within(name))?;
    interpret(content, name, options)
}

/// Reads the instance in a program's columns, which messages call `name`.
pub fn read_frame(name: &str, frame: &Frame, options: &Options) -> Result<Reading, ReadError> {
    detect::from_table(&frame.table, options)
        .and_then(|reading| finish(reading, options))
        .map_err(|fault| fault.within(name))
}

/// What holds for a reading of any source.
fn finish(reading: Reading, options: &Options) -> Result<Reading, Fault> {
    let idle = options
        .idle_flag(reading.format)
        .map(|flag| flagged(flag, &[]) + " has no meaning for this file, and changes nothing");
    let mut reading = without::apply(reading.with_notes(idle), options)?;
    if !options.keep.is_empty() && !reading.format.has_attributes() {
        return Err(Fault::new(
            "--keep needs a list of arcs with further columns, or a graph with attributes",
        ));
    }
    if !options.keep.is_empty() && reading.annotations.kept.is_empty() {
        reading.notes.push("no arc has a value that --keep names, so any may be cut".into());
    }
    reading.ledger.are_columns_told = options.names_all_columns();
    if let Some(games) = options.prior.filter(|&games| games != Decimal::ZERO) {
        let instance = reading
            .instance
            .with_prior(games)
            .map_err(|error| Fault::new(flagged("--prior: {}", &[&error])))?;
        reading.instance = instance.into();
    }
    Ok(reading)
}

fn interpret(content: Content, file: &str, options: &Options) -> Result<Reading, ReadError> {
    let workbook = || sheets::read(&mut *sheet::open(content.container, &content.bytes)?, options);
    let reading = match content.container {
        Container::Zip | Container::Compound => {
            source::without_panics(workbook).unwrap_or_else(|| Err(sheet::damaged("it is damaged")))
        }
        Container::Text => from_bytes(content.bytes, options),
        #[cfg(feature = "parquet")]
        Container::Parquet => source::parquet::read(content.bytes)
            .and_then(|table| detect::from_table(&table, options)),
        #[cfg(not(feature = "parquet"))]
        Container::Parquet => Err(Fault::new(
            "this is a Parquet file, and the program was built without its feature `parquet`",
        )),
    };
    let mut reading =
        reading.and_then(|reading| finish(reading, options)).map_err(|fault| fault.within(file))?;
    reading.summary += if content.gzipped { ", gzipped" } else { "" };
    Ok(reading)
}

/// The graph in a document, unless the options ask for a table or it holds none.
fn json_graph(document: &Json, options: &Options) -> Option<Result<Reading, Fault>> {
    let is_told = options.input_format == Some(Format::JsonGraph);
    if !is_told
        && (options.input_format.is_some()
            || options.names_sides()
            || options.best.is_some()
            || options.sheet.is_some())
    {
        return None;
    }
    if !is_told && document::is_square(document) {
        let by_columns = Options { sheet: Some(document::BY_COLUMNS.into()), ..Options::default() };
        let cause = "ambiguous: the outer keys of this square may be its columns, as pandas writes it, or its rows. One ranking is the reverse of the other";
        return Some(
            Err(Fault::new(cause).proposing([by_columns, Options::of(Format::JsonGraph)])),
        );
    }
    let no_graph =
        || Err(Fault::new("expected nodes and links, or items that list their successors"));
    // `--where` may speak of a table's columns.
    let graph = graph::json::read(document, options)
        .filter(|graph| is_told || graph.is_ok() || options.filters.is_empty());
    graph.or_else(|| is_told.then(no_graph))
}

fn from_json(document: &Json, options: &Options) -> Result<Reading, Fault> {
    let as_table = |options: &Options| {
        sheets::read(&mut Document::of(document, options.says_meaning()), options)
    };
    let read =
        |options: &Options| json_graph(document, options).unwrap_or_else(|| as_table(options));
    match json_graph(document, options) {
        Some(graph) => graph.map_err(|fault| detect::settle(fault, Vec::new(), options, &read)),
        None => as_table(options),
    }
}

fn from_bytes(bytes: Vec<u8>, options: &Options) -> Result<Reading, Fault> {
    let Decoded { text, encoding, note } = text::decode(bytes, options.encoding)?;
    let may_be_json = options.input_format.is_none_or(|format| {
        matches!(format, Format::Matrix | Format::Arcs | Format::Ballots | Format::JsonGraph)
    });
    let as_json = may_be_json
        .then(|| json::parse(&text))
        .flatten()
        .map(|document| from_json(&document?, options));
    let mut reading = as_json.unwrap_or_else(|| detect::from_text(text, options))?;
    if let Some(name) = encoding {
        reading.summary += flagged(", in {} (see --encoding)", &[&name]);
    }
    Ok(reading.with_notes(note))
}

fn read_text<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T, Fault>) -> Result<T, ReadError> {
    let text = slurp(path).and_then(|content| text::decode(content.bytes, None));
    text.and_then(|decoded| parse(&decoded.text)).map_err(|fault| fault.within(shown(path)))
}

/// Parses a file, or the argument itself if it names no file and lists several items.
fn read_list<T>(
    source: &Path,
    parse: impl FnOnce(&str) -> Result<T, Fault>,
) -> Result<T, ReadError> {
    let is_list =
        |text: &&str| text.contains([' ', ',']) && !text.contains('/') && !source.exists();
    let Some(text) = source.to_str().filter(is_list) else { return read_text(source, parse) };
    let name = format!("the ordering {} (no file has that name)", error::quoted(text));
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
    let content = slurp(path).map_err(|fault| fault.within(shown(path)))?;
    if content.bytes.iter().all(u8::is_ascii_whitespace) {
        return Ok(AllowedArcs::default());
    }
    let allowed = text::decode(content.bytes, None)
        .and_then(|decoded| baseline::parse(&decoded.text, instance));
    allowed.map_err(|fault| fault.within(shown(path)))
}

/// Reads a file of reference values by instance name.
pub fn read_values(path: &Path) -> Result<HashMap<String, Decimal>, ReadError> {
    read_text(path, values::parse)
}

/// Reads a file of pairs of items, each with its first item first.
pub fn read_pairs(path: &Path, instance: &Instance) -> Result<Vec<[usize; 2]>, ReadError> {
    read_text(path, |text| constraints::parse(text, instance))
}
