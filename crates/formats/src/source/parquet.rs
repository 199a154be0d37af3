//! Parquet, as records.

use super::bytes::unpacked_limit;
use super::json::MAX_DEPTH;
use super::records::{MAX_CELLS, Records};
use super::table::Table;
use crate::error::Fault;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::schema::types::Type;

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!(
        "this is no readable Parquet file (uncompressed, snappy, zstd or gzip): {error}"
    ))
}

fn is_deeper(node: &Type, levels: usize) -> bool {
    node.is_group()
        && (levels == 0 || node.get_fields().iter().any(|field| is_deeper(field, levels - 1)))
}

fn flatten(field: &Field, table: &mut Records) -> Result<(), Fault> {
    match field {
        Field::Null => table.put(""),
        Field::Str(text) => table.put(text),
        Field::Bytes(bytes) => table.put(bytes.as_utf8().unwrap_or("binary data")),
        // Each prints the fewest digits that give it back, so a single has no noise.
        Field::Float(number) => table.print(number),
        Field::Double(number) => table.print(number),
        Field::Group(row) => row
            .get_column_iter()
            .try_for_each(|(name, field)| table.within(name, |table| flatten(field, table))),
        Field::ListInternal(list) => {
            list.elements().iter().enumerate().try_for_each(|(at, field)| {
                table.within(&at.to_string(), |table| flatten(field, table))
            })
        }
        Field::MapInternal(map) => map.entries().iter().try_for_each(|(key, field)| {
            table.within(key.to_string().trim_matches('"'), |table| flatten(field, table))
        }),
        other => table.print(other),
    }
}

fn records(bytes: Vec<u8>) -> Result<Table, Fault> {
    let limit = unpacked_limit(bytes.len());
    let too_large = || {
        Fault::new(format!(
            "the Parquet file is too large: it unpacks past the limit of {} MiB for its size, or has more than {MAX_CELLS} cells",
            limit >> 20
        ))
    };
    let reader = SerializedFileReader::new(bytes::Bytes::from(bytes)).map_err(damaged)?;
    let metadata = reader.metadata();
    if is_deeper(metadata.file_metadata().schema(), MAX_DEPTH) {
        return Err(Fault::new(format!(
            "the nesting is too deep: the limit is {MAX_DEPTH} levels"
        )));
    }
    let chunks = || metadata.row_groups().iter().flat_map(|group| group.columns());
    let unpacked: u128 =
        chunks().map(|chunk| u128::from(chunk.uncompressed_size().unsigned_abs())).sum();
    let cells: u128 = chunks().map(|chunk| u128::from(chunk.num_values().unsigned_abs())).sum();
    // A cell takes four bytes however little it holds.
    if unpacked.max(4 * cells) > limit.into() || cells > MAX_CELLS as u128 {
        return Err(too_large());
    }
    let mut table = Records::default();
    for row in reader.get_row_iter(None).map_err(damaged)? {
        flatten(&Field::Group(row.map_err(damaged)?), &mut table)?;
        table.end_record()?;
        // A dictionary lets one long text stand in any number of cells.
        if table.bytes() as u64 > limit {
            return Err(too_large());
        }
    }
    table.finish()
}

pub fn read(bytes: Vec<u8>) -> Result<Table, Fault> {
    super::net::without_panics(|| records(bytes))
        .unwrap_or_else(|| Err(damaged("it is damaged, or has a type that is not read")))
}
