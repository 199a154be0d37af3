//! Opens a source, and takes it through the stages from bytes to an instance.

use super::{Readings, choose, question, sheets};
use crate::build::{Graph, Reading, misdecoded, without};
use crate::decode::{
    Container, Content, Decoded, Document, Frame, Json, bytes, document, json, sheet, text,
    without_panics,
};
use crate::error::{Fault, Place, ReadError};
use crate::flags::{Filter, Format, Kind, Options};
use crate::message::flagged;
use crate::syntax;
use encoding_rs::Encoding;
use lop_core::Decimal;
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

fn slurp(path: &Path, encoding: Option<&Encoding>) -> Result<Content, Fault> {
    if is_stdin(path) {
        return bytes::slurp(std::io::stdin().lock(), 0, encoding);
    }
    if path.is_dir() {
        return Err(Fault::new("expected a file, found a folder"));
    }
    let file =
        File::open(path).map_err(|error| Fault::new(format!("cannot be opened: {error}")))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    bytes::slurp(file, size, encoding)
}

/// The text of a file that holds no instance.
pub fn text_of(path: &Path) -> Result<String, Fault> {
    Ok(text::decode(slurp(path, None)?.bytes, None)?.text)
}

/// Reads a file, or standard input. There is one reading, or one for each group of `--by`.
pub fn file(path: &Path, options: &Options) -> Result<Vec<Reading>, ReadError> {
    checked(&shown(path), options, || interpret(slurp(path, options.encoding)?, options))
}

/// The same without `--by`.
pub fn one(path: &Path, options: &Options) -> Result<Reading, ReadError> {
    Ok(file(path, options)?.swap_remove(0))
}

/// The same for the `content` of a file, which messages call `name`.
pub fn parse(name: &str, content: &[u8], options: &Options) -> Result<Vec<Reading>, ReadError> {
    let slurp = || bytes::slurp(content, content.len() as u64, options.encoding);
    checked(name, options, || interpret(slurp()?, options))
}

/// The same for a program's columns.
pub fn frame(name: &str, frame: &Frame, options: &Options) -> Result<Vec<Reading>, ReadError> {
    checked(name, options, || question::from_table(&frame.table, options))
}

/// Every source passes here, however its flags were given: they are checked before it is `read`, and
/// those that hold for any source are applied after.
fn checked(
    name: &str,
    options: &Options,
    read: impl FnOnce() -> Readings,
) -> Result<Vec<Reading>, ReadError> {
    let readings = options.kind().map_err(Fault::new).and_then(|_| read());
    let finished =
        readings.and_then(|all| all.into_iter().map(|own| finish(own, options)).collect());
    finished.map_err(|fault| fault.within(name))
}

fn finish(reading: Reading, options: &Options) -> Result<Reading, Fault> {
    let idle = options
        .idle_flag(reading.format)
        .map(|flag| flagged(flag, &[]) + " has no meaning for this file, and changes nothing");
    let mut reading = without::apply(reading.with_notes(idle), options)?;
    misdecoded::check(reading.instance.labels().unwrap_or_default(), reading.options.encoding)?;
    if !options.keep.is_empty() && !reading.lists_arcs() {
        let cause = "--keep needs a list of arcs with further columns, or a graph with attributes";
        return Err(Fault::new(cause));
    }
    if !options.keep.is_empty() && reading.annotations.kept.is_empty() {
        reading.notes.push("no arc has a value that --keep names, so any may be cut".into());
    }
    // The flags of a group's reading give its instance again.
    if let Some((column, value)) = options.by.as_ref().zip(reading.group.as_ref()) {
        reading.options.filters.retain(|filter| filter.column != *column);
        reading.options.filters.push(Filter::new(&column.0, value, true));
    }
    if let Some(games) = options.prior.filter(|&games| games != Decimal::ZERO) {
        let instance = reading.instance.with_prior(games);
        reading.instance =
            instance.map_err(|why| Fault::new(flagged("--prior: {}", &[&why])))?.into();
    }
    Ok(reading)
}

fn interpret(content: Content, options: &Options) -> Readings {
    let workbook = || sheets::read(&mut *sheet::open(content.container, &content.bytes)?, options);
    let mut readings = match content.container {
        Container::Zip | Container::Compound => {
            without_panics(workbook).unwrap_or_else(|| Err(sheet::damaged("it is damaged")))
        }
        Container::Text => from_bytes(content.bytes, options),
        #[cfg(feature = "parquet")]
        Container::Parquet => {
            question::from_table(&crate::decode::parquet::read(content.bytes)?, options)
        }
        #[cfg(not(feature = "parquet"))]
        Container::Parquet => Err(Fault::new(
            "this is a Parquet file, and the program was built without its feature `parquet`",
        )),
    }?;
    for reading in readings.iter_mut().filter(|_| content.gzipped) {
        reading.summary += ", gzipped";
    }
    Ok(readings)
}

/// The graph in a document, unless the options ask for a table or it holds none.
fn json_graph(document: &Json, options: &Options) -> Option<Readings> {
    let is_told = options.input_format == Some(Format::JsonGraph);
    let is_open = options.input_format.is_none() && options.sheet.is_none();
    let may_be_graph = is_open && matches!(options.kind(), Ok(None | Some(Kind::Places)));
    if !is_told && !may_be_graph {
        return None;
    }
    let flags = Options { input_format: Some(Format::JsonGraph), ..options.clone() };
    if !is_told && document::is_square(document) {
        let by_columns = Options { sheet: Some(document::BY_COLUMNS.into()), ..Options::default() };
        let cause = "ambiguous: the outer keys of this square may be its columns, as pandas writes \
            it, or its rows. One ranking is the reverse of the other";
        return Some(Err(Fault::new(cause).proposing([by_columns, flags])));
    }
    let read =
        |graph: Result<Graph, Fault>| choose::undoubted(graph?.read(options)?, &flags, options);
    let no_graph = "expected nodes and links, or items that list their successors";
    match syntax::json::parse(document, options).map(read) {
        // `--where` may speak of a table's columns.
        Some(Err(_)) if !is_told && !options.filters.is_empty() => None,
        None if is_told => Some(Err(Fault::new(no_graph))),
        graph => graph,
    }
}

fn from_json(document: &Json, options: &Options) -> Readings {
    let as_table = |options: &Options| {
        sheets::read(&mut Document::of(document, options.says_meaning()), options)
    };
    let read =
        |options: &Options| json_graph(document, options).unwrap_or_else(|| as_table(options));
    match json_graph(document, options) {
        Some(graph) => graph.map_err(|fault| question::settle(fault, options, read)),
        None => as_table(options),
    }
}

fn from_bytes(bytes: Vec<u8>, options: &Options) -> Readings {
    let Decoded { text, encoding } = text::decode(bytes, options.encoding)?;
    if text.trim().is_empty() {
        return Err(Place::Text(1, 1).fault("the file is empty"));
    }
    let may_be_json = options.input_format.is_none_or(|format| {
        matches!(format, Format::Matrix | Format::Arcs | Format::Ballots | Format::JsonGraph)
    });
    let document = may_be_json.then(|| json::parse(&text)).flatten();
    let as_json = document.map(|document| from_json(&document?, options));
    let mut readings = as_json.unwrap_or_else(|| question::from_text(text, options))?;
    for (reading, encoding) in readings.iter_mut().zip(encoding.into_iter().cycle()) {
        reading.summary += flagged(", in {} (see --encoding)", &[&encoding.name()]);
        reading.options.encoding = Some(encoding);
    }
    Ok(readings)
}
