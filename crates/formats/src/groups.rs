//! `--by`: a reading for each value of a column.

use super::error::{Fault, ReadError, quoted};
use super::options::{Columns, Filter, Group, Options};
use super::reading::Reading;
use lop_core::internal::{flagged, natural_key};

const MOST_GROUPS: usize = 100;

/// The first group is read to find the others. Its reading then holds for all, so that they compare.
/// Groups that open with a digit, as years and dates do, are sorted.
pub fn read(
    name: &str,
    options: &Options,
    column: &str,
    read: impl Fn(&str, &Options) -> Result<Reading, ReadError>,
) -> Result<Vec<Reading>, ReadError> {
    let column = Columns(column.into());
    let group = |value| Some(Group { column: column.clone(), value });
    let first = read(name, &Options { group: group(None), ..options.clone() })?;
    let mut values = first.ledger.groups;
    let shown = quoted(&column.0);
    let refusal = |cause| Err(Fault::new(cause).within(name));
    if values.iter().all(String::is_empty) {
        return refusal(flagged("--by needs a list or a graph with values in {}", &[&shown]));
    }
    if values.len() > MOST_GROUPS {
        return refusal(flagged("--by takes {} groups, but {} has more", &[&MOST_GROUPS, &shown]));
    }
    if values.iter().all(|value| value.starts_with(char::is_numeric)) {
        values.sort_by_cached_key(|value| natural_key(value));
    }
    let of_value = |value: String| {
        let options = Options { group: group(Some(value.clone())), ..first.options.clone() };
        let mut reading = read(&format!("{name}, {} {}", column.0, quoted(&value)), &options)?;
        // The flags of a reading give its instance again.
        reading.options.filters.retain(|filter| filter.column != column);
        reading.options.filters.push(Filter { column: column.clone(), value, keeps: true });
        Ok(reading)
    };
    values.into_iter().map(of_value).collect()
}
