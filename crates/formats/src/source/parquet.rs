//! Parquet, as records.

use super::bytes::unpacked_limit;
use super::footer::{self, Index};
use super::records::{MAX_CELLS, Records};
use super::table::Table;
use crate::error::{Fault, MAX_DEPTH, Place, too_deep};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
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

/// The heading that pandas gives an index without a name.
const INDEX: &str = "__index_level_0__";

/// What the library leaves to us of a column's logical type.
#[derive(Clone, Copy)]
enum Meaning {
    Plain,
    Uuid,
    /// A time of day or a duration, with so many decimals of a second.
    Clock(u32),
    TimestampNanos,
}

impl Meaning {
    fn of(column: &Type, duration: Option<u32>) -> Self {
        match column.get_basic_info().logical_type_ref() {
            Some(LogicalType::Uuid) => Self::Uuid,
            Some(LogicalType::Time(time)) if time.unit == TimeUnit::NANOS => Self::Clock(9),
            Some(LogicalType::Timestamp(time)) if time.unit == TimeUnit::NANOS => {
                Self::TimestampNanos
            }
            _ => duration.map_or(Self::Plain, Self::Clock),
        }
    }

    fn put(self, field: &Field, table: &mut Records) {
        match (self, field) {
            (Self::Uuid, Field::Bytes(bytes)) if bytes.len() == 16 => {
                let groups = [0..4, 4..6, 6..8, 8..10, 10..16]
                    .map(|group| hexadecimal(&bytes.data()[group]));
                table.put(&groups.join("-"))
            }
            (Self::TimestampNanos, Field::Long(nanos)) => {
                table.put(&Field::TimestampMicros(nanos / 1000).to_string())
            }
            (Self::Clock(decimals), &Field::Long(ticks)) => {
                let (sign, ticks, second) =
                    (if ticks < 0 { "-" } else { "" }, ticks.unsigned_abs(), 10_u64.pow(decimals));
                let (seconds, fraction, width) =
                    (ticks / second, ticks % second, decimals as usize);
                table.put(&format!(
                    "{sign}{}:{:02}:{:02}.{fraction:0width$}",
                    seconds / 3600,
                    seconds / 60 % 60,
                    seconds % 60
                ))
            }
            _ => flatten(field, table),
        }
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().concat()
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
    let noted = |key: &str| {
        metadata
            .file_metadata()
            .key_value_metadata()?
            .iter()
            .find(|entry| entry.key == key)?
            .value
            .as_deref()
    };
    let index = noted("pandas").and_then(Index::of).unwrap_or_default();
    let duration = footer::durations(noted("ARROW:schema").unwrap_or_default());
    let schema = metadata.file_metadata().schema();
    // The library cannot read an INTERVAL, which is no weight anyway. The index comes first, as in CSV.
    let mut columns =
        Vec::from_iter(schema.get_fields().iter().enumerate().filter(|(_, column)| {
            column.get_basic_info().converted_type() != ConvertedType::INTERVAL
        }));
    columns.sort_by_key(|(_, column)| !index.columns.iter().any(|name| name == column.name()));
    let meanings =
        Vec::from_iter(columns.iter().map(|&(at, column)| Meaning::of(column, duration(at))));
    let projection = Type::group_type_builder(schema.name())
        .with_fields(columns.iter().map(|&(_, column)| column.clone()).collect())
        .build();
    for (row, number) in
        reader.get_row_iter(Some(projection.map_err(damaged)?)).map_err(damaged)?.zip(0_i128..)
    {
        table.begin_record();
        if let Some(counting) = index.counting {
            let label = i128::from(counting.start) + number * i128::from(counting.step);
            table.within(INDEX, |table| table.put(&label.to_string()));
        }
        for ((name, field), meaning) in row.map_err(damaged)?.get_column_iter().zip(&meanings) {
            table.within(name, |table| meaning.put(field, table));
        }

        // A dictionary lets one long text stand in any number of cells.
        if table.bytes() as u64 > limit {
            return Err(too_large());
        }
    }
    table.wide()
}

pub fn read(bytes: Vec<u8>) -> Result<Table, Fault> {
    super::net::without_panics(|| records(bytes))
        .unwrap_or_else(|| Err(damaged("it is damaged, or has a type that is not read")))
}
