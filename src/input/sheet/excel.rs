//! xlsx and xls, through calamine.

use super::builder::{Builder, number_cell};
use super::{Workbook, damaged};
use crate::input::error::Fault;
use crate::input::table::Table;
use calamine::{Data, Reader, Xls, Xlsx};
use std::io::{Cursor, Read};

/// The most cells between the corners of all sheets of an xls file, which calamine allocates
/// whether they are filled or not: a list of 65,536 rows and 32 columns.
const MAX_XLS_CELLS: u64 = 1 << 21;

fn text(cell: &Data) -> String {
    match cell {
        Data::Float(number) => number_cell(*number),
        Data::DateTime(date) => format!("date {}", date.as_f64()),
        other => other.to_string(),
    }
}

pub fn open_xlsx(bytes: &[u8]) -> Result<Xlsx<Cursor<&[u8]>>, Fault> {
    Xlsx::new(Cursor::new(bytes)).map_err(damaged)
}

impl Workbook for Xlsx<Cursor<&[u8]>> {
    fn names(&self) -> Vec<String> {
        self.sheet_names()
    }

    fn sheet(&mut self, index: usize) -> Result<Table, Fault> {
        let (name, mut builder) = (self.names().swap_remove(index), Builder::default());
        let mut cells =
            self.worksheet_cells_reader(&name).map_err(|error| damaged(error).blank())?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            builder.put(
                (row as usize, column as usize),
                1,
                &text(&cell.get_value().clone().into()),
            )?;
        }
        Ok(builder.finish())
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
    let (mut total, mut rows, mut columns) = (0_u64, 0, 0);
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
    fn names(&self) -> Vec<String> {
        self.sheet_names()
    }

    fn sheet(&mut self, index: usize) -> Result<Table, Fault> {
        let (name, mut builder) = (self.names().swap_remove(index), Builder::default());
        let range = self.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, cell) in range.used_cells() {
            builder.put((top as usize + row, left as usize + column), 1, &text(cell))?;
        }
        Ok(builder.finish())
    }
}
