//! One reader for each format, behind one `read`.

mod arcs;
mod delimited;
mod error;
mod label;
pub mod lolib;
mod matrix;
mod number;
mod options;
mod order;
pub mod paths;
mod preflib;
mod sheet;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod values;
mod weights;

pub use error::ReadError;
pub use options::{Format, Options};

use crate::problem::{Decimal, Instance, Ordering};
use error::Fault;
use std::collections::HashMap;
use std::fs::File;
use std::path::Path;
use text::Container;

/// An instance, and how its file was understood.
#[derive(Debug)]
pub struct Reading {
    /// The weights and labels.
    pub instance: Instance,
    /// The diagonal as it was written, which no solver sees.
    pub diagonal: Vec<Decimal>,
    /// What the file was taken for.
    pub format: Format,
    /// The same in a few words.
    pub summary: String,
    /// What was left out, filled in or rounded.
    pub notes: Vec<String>,
}

impl Reading {
    fn with_notes(mut self, notes: Vec<String>) -> Self {
        self.notes.extend(notes);
        self
    }
}

/// Whether `path` is `-`, which stands for standard input.
pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// How messages name `path`.
pub fn shown(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

fn slurp(path: &Path) -> Result<(Container, Vec<u8>), Fault> {
    if is_stdin(path) {
        return text::slurp(std::io::stdin().lock(), 0);
    }
    if path.is_dir() {
        return Err(Fault::new("expected a file, found a folder"));
    }
    let file =
        File::open(path).map_err(|error| Fault::new(format!("cannot be opened: {error}")))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    text::slurp(file, size)
}

/// Reads the instance in a file, or on standard input.
pub fn read(path: &Path, options: &Options) -> Result<Reading, ReadError> {
    let content = slurp(path).map_err(|fault| fault.within(shown(path)))?;
    interpret(content, path, options)
}

fn interpret(
    (container, bytes): (Container, Vec<u8>),
    path: &Path,
    options: &Options,
) -> Result<Reading, ReadError> {
    if container != Container::Text {
        return sheet::read((container, &bytes), &shown(path), options, |table| {
            from_table(table, options)
        });
    }
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let attempt = || {
        let (text, encoding) = text::decode(bytes, options.encoding.as_deref())?;
        let mut reading = from_text(&text, &extension, options)?;
        reading.summary +=
            &encoding.map_or(String::new(), |name| format!(", in {name} (see --encoding)"));
        Ok(reading)
    };
    attempt().map_err(|fault: Fault| fault.within(shown(path)))
}

fn from_text(text: &str, extension: &str, options: &Options) -> Result<Reading, Fault> {
    let ballots = ["soc", "soi", "toc", "toi"].contains(&extension) || preflib::is_preflib(text);
    let may_be_lolib = match options.input_format.or(ballots.then_some(Format::Preflib)) {
        Some(Format::Preflib) => return preflib::read(text, options.unranked),
        Some(format) => format == Format::Lolib,
        None => {
            options.labels.is_none()
                && options.delimiter.is_none()
                && options.decimal_mark != Some(options::Mark::Comma)
        }
    };
    let lolib = may_be_lolib.then(|| lolib::read(text, options.input_format.is_some())).flatten();
    lolib.unwrap_or_else(|| from_table(&delimited::split(text, options.delimiter)?, options))
}

fn from_table(table: &table::Table, options: &Options) -> Result<Reading, Fault> {
    let layout = match options.input_format {
        Some(Format::Matrix) => None,
        Some(Format::Lolib | Format::Preflib) => {
            return Err(Fault::new(
                "a workbook holds a matrix or arcs, not the --input-format given",
            ));
        }
        format => arcs::find(table, options, format.is_some())?,
    };
    match layout {
        Some(layout) => arcs::read(table, &layout, options),
        None => matrix::read(table, options),
    }
}

fn read_text<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T, Fault>) -> Result<T, ReadError> {
    let text = slurp(path).and_then(|(_, bytes)| text::decode(bytes, None));
    text.and_then(|(text, _)| parse(&text)).map_err(|fault| fault.within(shown(path)))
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
