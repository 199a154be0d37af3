//! Workbooks: xlsx, xls and ods. Sheets are streamed, so a huge one is refused before it costs
//! anything.

mod builder;
mod excel;
mod ods;

use super::error::{Fault, ReadError, listed, quoted};
use super::table::Table;
use super::text::Container;
use super::{Options, Reading};
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};
use zip::ZipArchive;

/// An archive may unpack to this many bytes, or to this many times its size. A sheet full of zeros
/// shrinks about 30 times.
const INFLATION: (u128, u128) = (64 << 20, 200);

trait Workbook {
    fn names(&self) -> Vec<String>;
    fn sheet(&mut self, index: usize) -> Result<Table, Fault>;
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!("this binary file is no readable workbook (xlsx, xls or ods): {error}"))
}

fn open(container: Container, bytes: &[u8]) -> Result<Box<dyn Workbook + '_>, Fault> {
    if container == Container::Compound {
        return Ok(Box::new(excel::open_xls(bytes)?));
    }
    let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (unpacked, limit) = (
        archive.decompressed_size().unwrap_or(0),
        INFLATION.0.max(INFLATION.1 * bytes.len() as u128),
    );
    if unpacked > limit {
        return Err(Fault::new(format!(
            "the workbook is too large: it unpacks to {} MiB, past the limit of {} MiB for its size",
            unpacked >> 20,
            limit >> 20
        )));
    }
    Ok(match archive.index_for_name("content.xml") {
        Some(_) => Box::new(ods::Ods::open(archive)?),
        None => Box::new(excel::open_xlsx(bytes)?),
    })
}

/// Reads the sheet that `options` name, or the first that holds a table.
pub fn read(
    (container, bytes): (Container, &[u8]),
    file: &str,
    options: &Options,
    interpret: impl Fn(&Table) -> Result<Reading, Fault>,
) -> Result<Reading, ReadError> {
    let attempt = || {
        let mut workbook = open(container, bytes).map_err(|fault| fault.within(file))?;
        let names = workbook.names();
        let candidates = match &options.sheet {
            None => 0..names.len(),
            Some(wanted) => {
                let by_name = names
                    .iter()
                    .position(|name| super::label::key(name) == super::label::key(wanted));
                let by_number = wanted
                    .parse::<usize>()
                    .ok()
                    .filter(|number| (1..=names.len()).contains(number));
                let missing = || {
                    Fault::new(format!(
                        "there is no sheet {}; --sheet takes one of {}",
                        quoted(wanted),
                        listed(&names)
                    ))
                    .within(file)
                };
                let index = by_name.or(by_number.map(|number| number - 1)).ok_or_else(missing)?;
                index..index + 1
            }
        };
        let mut first_error = None;
        for index in candidates {
            let choice = if names.len() > 1 && options.sheet.is_none() {
                format!(" (of {}; see --sheet)", listed(&names))
            } else {
                String::new()
            };
            let sheet = format!("sheet {}{choice}", quoted(&names[index]));
            match workbook.sheet(index).and_then(|table| interpret(&table)) {
                Ok(reading) => {
                    return Ok(Reading {
                        summary: format!("{}, on {sheet}", reading.summary),
                        ..reading
                    });
                }
                Err(fault) if fault.blank => {
                    _ = first_error.get_or_insert(fault.within(format!("{file}, {sheet}")))
                }
                Err(fault) => return Err(fault.within(format!("{file}, {sheet}"))),
            }
        }
        Err(first_error.unwrap_or_else(|| Fault::new("the workbook has no sheet").within(file)))
    };
    // The spreadsheet library indexes into damaged files without checking.
    catch_unwind(AssertUnwindSafe(attempt))
        .unwrap_or_else(|_| Err(damaged("it is damaged").within(file)))
}
