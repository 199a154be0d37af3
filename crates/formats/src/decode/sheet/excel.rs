//! xlsx and xls, through calamine.

use super::builder::{At, Builder, date_cell, number_cell};
use super::{Sheet, Workbook, damaged};
use crate::cell::number::UNCALCULATED;
use crate::decode::Table;
use crate::error::Fault;
use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Xls, Xlsx};
use std::io::{Cursor, Read};
use zip::ZipArchive;

/// The most cells between the corners of all sheets of an xls file, which calamine allocates
/// whether they are filled or not: a list of 65,536 rows and 32 columns.
const MAX_XLS_CELLS: u64 = 1 << 21;

fn text(cell: &Data) -> String {
    match cell {
        Data::Float(number) => number_cell(*number),
        Data::DateTime(span) if span.is_duration() => format!("{} days", span.as_f64()),
        Data::DateTime(date) => {
            let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
            date_cell(&format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}"))
        }
        Data::DateTimeIso(date) => date_cell(date),
        other => other.to_string(),
    }
}

fn sheets(metadata: &[calamine::Sheet]) -> Vec<Sheet> {
    let sheet = |sheet: &calamine::Sheet| Sheet {
        name: sheet.name.clone(),
        hidden: sheet.visible != SheetVisible::Visible || sheet.typ != SheetType::WorkSheet,
    };
    metadata.iter().map(sheet).collect()
}

fn with_merges(mut builder: Builder, merges: Vec<Dimensions>) -> Table {
    for Dimensions { start: (top, left), end: (bottom, _) } in merges {
        let at = At { row: top as usize, column: left as usize };
        builder.merge(at, bottom.saturating_sub(top) as usize + 1);
    }
    builder.finish()
}

pub struct OpenXml<'a> {
    workbook: Xlsx<Cursor<&'a [u8]>>,
    /// Its writer computed no formula, and asks the program that opens it to do so.
    asks_for_calculation: bool,
}

pub fn open_xlsx<'a>(
    bytes: &'a [u8],
    mut archive: ZipArchive<Cursor<&[u8]>>,
) -> Result<OpenXml<'a>, Fault> {
    let mut settings = String::new();
    if let Ok(part) = archive.by_name("xl/workbook.xml") {
        _ = part.take(1 << 20).read_to_string(&mut settings);
    }
    Ok(OpenXml {
        workbook: Xlsx::new(Cursor::new(bytes)).map_err(damaged)?,
        asks_for_calculation: settings.contains("fullCalcOnLoad=\"1\""),
    })
}

/// Whether to believe the values that are stored beside formulas.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stored {
    Values,
    Dummies,
}

impl OpenXml<'_> {
    /// The cells of a sheet, and whether it has formulas that all store 0.
    fn cells(&mut self, name: &str, stored: Stored) -> Result<(Builder, bool), Fault> {
        let mut builder = Builder::default();
        let mut all_zero = None;
        let mut cells = self.workbook.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let value = Data::from(cell.value);
            let (row, column) = cell.pos;
            let mut text = text(&value);
            if cell.formula.is_some() {
                all_zero = Some(all_zero.unwrap_or(true) && text == "0");
                if value == Data::Empty || stored == Stored::Dummies {
                    text = UNCALCULATED.into();
                }
            }
            builder.put(At { row: row as usize, column: column as usize }, 1, &text)?;
        }
        Ok((builder, all_zero == Some(true)))
    }
}

impl Workbook for OpenXml<'_> {
    fn sheets(&self) -> Vec<Sheet> {
        sheets(self.workbook.sheets_metadata())
    }

    fn table(&mut self, index: usize) -> Result<Table, Fault> {
        let name = self.sheets().swap_remove(index).name;
        let (mut builder, all_zero) = self.cells(&name, Stored::Values)?;
        // Some libraries store 0 for every formula.
        if all_zero && self.asks_for_calculation {
            (builder, _) = self.cells(&name, Stored::Dummies)?;
        }
        Ok(with_merges(builder, self.workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?))
    }
}

pub fn open_xls(bytes: &[u8]) -> Result<Xls<Cursor<&[u8]>>, Fault> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    let name = ["/Workbook", "/Book"].into_iter().find(|name| file.is_stream(name));
    let name = name.ok_or_else(|| damaged("it holds no sheets, or has a password"))?;
    let mut records = Vec::new();
    let stream = file.open_stream(name).map_err(damaged)?;
    stream.take(bytes.len() as u64).read_to_end(&mut records).map_err(damaged)?;
    if spanned_cells(&records) > MAX_XLS_CELLS {
        return Err(Fault::new(format!(
            "the sheets are too large: the limit for xls is {MAX_XLS_CELLS} cells between their corners"
        )));
    }
    Xls::new(Cursor::new(bytes)).map_err(damaged)
}

/// The cells from A1 to the far corner of each sheet, by its BIFF records.
fn spanned_cells(mut records: &[u8]) -> u64 {
    let mut total = 0_u64;
    let mut rows = 0;
    let mut columns = 0;
    while let Some((&[a, b, c, d], rest)) = records.split_first_chunk() {
        let (body, after) = rest.split_at(rest.len().min(u16::from_le_bytes([c, d]).into()));
        let word = |at: usize| {
            body.get(at..at + 2).map_or(0, |bytes| u64::from(bytes[0]) | u64::from(bytes[1]) << 8)
        };
        let (row, column) = match u16::from_le_bytes([a, b]) {
            // The start of a sheet.
            0x809 => {
                total =
                    total.saturating_add(std::mem::take(&mut rows) * std::mem::take(&mut columns));
                (0, 0)
            }
            // Its stated dimensions, in the newer and the older form.
            0x200 if body.len() >= 14 => (word(4) | word(6) << 16, word(10)),
            0x200 => (word(2), word(6)),
            // A run of numbers, then the records of single cells.
            0x0bd => (word(0) + 1, word(body.len().saturating_sub(2)) + 1),
            0x006 | 0x0d6 | 0x0fd | 0x203 | 0x204 | 0x205 | 0x27e => (word(0) + 1, word(2) + 1),
            _ => (0, 0),
        };
        (rows, columns, records) = (row.max(rows), column.max(columns), after);
    }
    total.saturating_add(rows * columns)
}

impl Workbook for Xls<Cursor<&[u8]>> {
    fn sheets(&self) -> Vec<Sheet> {
        sheets(self.sheets_metadata())
    }

    fn table(&mut self, index: usize) -> Result<Table, Fault> {
        let name = self.sheets().swap_remove(index).name;
        let mut builder = Builder::default();
        let range = self.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, cell) in range.used_cells() {
            let at = At { row: top as usize + row, column: left as usize + column };
            builder.put(at, 1, &text(cell))?;
        }
        Ok(with_merges(builder, self.merge_cells_by_sheet_name(&name).map_err(damaged)?))
    }
}
