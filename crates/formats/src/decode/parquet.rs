//! Parquet, as records.

use super::bytes::unpacked_limit;
use super::records::{MAX_CELLS, Records};
use super::{Table, without_panics};
use crate::error::{Fault, MAX_DEPTH, Place, too_deep};
use parquet::basic::{ConvertedType, LogicalType};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::schema::types::Type;
use serde::Deserialize;

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!(
        "this is no readable Parquet file (uncompressed, snappy, zstd or gzip): {error}"
    ))
}

fn is_deeper(node: &Type, levels: usize) -> bool {
    node.is_group()
        && (levels == 0 || node.get_fields().iter().any(|field| is_deeper(field, levels - 1)))
}

/// The heading that pandas gives an index without a name.
const INDEX: &str = "__index_level_0__";

/// What pandas notes in the footer on the labels of the rows.
#[derive(Default, Deserialize)]
struct Pandas {
    index_columns: Vec<IndexLevel>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum IndexLevel {
    Column(String),
    Counting { start: i64, step: i64 },
}

/// Puts a `field`, with what the library leaves to us of its `column`'s logical type.
fn put(column: &Type, field: &Field, table: &mut Records) {
    match (column.get_basic_info().logical_type_ref(), field) {
        (Some(LogicalType::Uuid), Field::Bytes(bytes)) if bytes.len() == 16 => {
            let groups = [0..4, 4..6, 6..8, 8..10, 10..16];
            table.put(&groups.map(|group| hexadecimal(&bytes.data()[group])).join("-"))
        }
        // Only nanoseconds come as plain numbers.
        (Some(LogicalType::Time(_)), Field::Long(nanos)) => {
            table.put(&Field::TimeMicros(nanos / 1000).to_string())
        }
        (Some(LogicalType::Timestamp(_)), Field::Long(nanos)) => {
            table.put(&Field::TimestampMicros(nanos / 1000).to_string())
        }
        _ => flatten(field, table),
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn flatten(field: &Field, table: &mut Records) {
    match field {
        Field::Null => table.put(""),
        Field::Str(text) => table.put(text),
        Field::Bytes(bytes) => table.put(bytes.as_utf8().unwrap_or(&hexadecimal(bytes.data()))),
        Field::Decimal(_) => table.put(field.to_string().trim_end_matches('.')),
        // Each prints the fewest digits that give it back, so a single has no noise.
        Field::Float(number) => table.put(&number.to_string()),
        Field::Double(number) => table.put(&number.to_string()),
        Field::Group(row) => row
            .get_column_iter()
            .for_each(|(name, field)| table.within(name, |table| flatten(field, table))),
        Field::ListInternal(list) => {
            list.elements().iter().enumerate().for_each(|(at, field)| {
                table.within(&at.to_string(), |table| flatten(field, table))
            })
        }
        Field::MapInternal(map) => map.entries().iter().for_each(|(key, field)| {
            table.within(key.to_string().trim_matches('"'), |table| flatten(field, table))
        }),
        other => table.put(&other.to_string()),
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
        return Err(too_deep(Place::Record(0, 0)));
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
    let mut notes = metadata.file_metadata().key_value_metadata().into_iter().flatten();
    let pandas = notes.find(|note| note.key == "pandas").and_then(|note| note.value.as_deref());
    let Pandas { index_columns: index } =
        pandas.and_then(|note| serde_json::from_str(note).ok()).unwrap_or_default();
    let schema = metadata.file_metadata().schema();
    // The library cannot read an INTERVAL, which is no weight anyway. The index comes first, as in CSV.
    let mut columns = schema.get_fields().to_vec();
    columns.retain(|column| column.get_basic_info().converted_type() != ConvertedType::INTERVAL);
    columns.sort_by_key(|column| {
        !index
            .iter()
            .any(|level| matches!(level, IndexLevel::Column(name) if name == column.name()))
    });
    let projection = Type::group_type_builder(schema.name()).with_fields(columns.clone()).build();
    let rows = reader.get_row_iter(Some(projection.map_err(damaged)?)).map_err(damaged)?;
    for (row, number) in rows.zip(0_i128..) {
        table.begin_record();
        if let [IndexLevel::Counting { start, step }] = index[..]
            && (start, step) != (0, 1)
        {
            let label = i128::from(start) + number * i128::from(step);
            table.within(INDEX, |table| table.put(&label.to_string()));
        }
        for ((name, field), column) in row.map_err(damaged)?.get_column_iter().zip(&columns) {
            table.within(name, |table| put(column, field, table));
        }
        // A dictionary lets one long text stand in any number of cells.
        if table.bytes() as u64 > limit {
            return Err(too_large());
        }
    }
    table.wide()
}

pub fn read(bytes: Vec<u8>) -> Result<Table, Fault> {
    without_panics(|| records(bytes))
        .unwrap_or_else(|| Err(damaged("it is damaged, or has a type that is not read")))
}
