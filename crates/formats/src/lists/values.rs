//! A list of instances' names, each with a value: the user's references.

use crate::cell::{is_number, label, number};
use crate::decode::{Row, delimited};
use crate::error::{Fault, quoted};
use crate::flags::Options;
use lop_core::Decimal;

const NAMES: [&str; 3] = ["name", "instance", "file"];
const VALUES: [&str; 6] = ["reference", "best_known", "best known", "best", "optimum", "value"];

/// Reads rows of `name, value`. A header may name those two among other columns.
pub fn parse(text: &str) -> Result<std::collections::HashMap<String, Decimal>, Fault> {
    let table = delimited::split(text, None)?;
    let mut rows: Vec<Row> = table.filled().filter(|row| !row.comment).collect();
    let mut name = 0;
    let mut value = 1;
    let mut width = 2;
    if let Some(header) = rows.first().filter(|row| row.width() > 1 && !row.cells().any(is_number))
    {
        let column = |words: &[&str]| {
            words.iter().find_map(|word| header.cells().position(|cell| label::key(cell) == *word))
        };
        if column(&NAMES).or(column(&VALUES)).is_some() {
            (name, value, width) =
                (column(&NAMES).unwrap_or(0), column(&VALUES).unwrap_or(1), header.len());
            rows.remove(0);
        }
    }
    let mark = table.mark(rows.iter().copied(), &[value], &Options::default(), &mut Vec::new())?;
    let mut values = std::collections::HashMap::new();
    for row in rows {
        let cell = row.cell(value);
        let place = table.place(row, value);
        if row.width() > width {
            return Err(table.ragged(row, width));
        }
        let number =
            number::parse(cell, mark).ok_or_else(|| number::not_a_number(cell, place))?.value;
        if values.insert(row.cell(name).to_owned(), number).is_some_and(|earlier| earlier != number)
        {
            return Err(
                place.fault(format!("{} already has another value", quoted(row.cell(name))))
            );
        }
    }
    Ok(values)
}
