//! The header of a list whose words are not known.

use crate::cell::{is_number, is_value, number, words};
use crate::decode::{Row, Table};
use crate::error::Fault;
use crate::flags::{Labels, Options};
use crate::plan::List;
use foldhash::HashSet;

/// Whether the first row of `list` differs in kind from those below.
fn looks_like_header(list: &List) -> bool {
    let Some(header) = list.header else { return false };
    let over_numbers = |column: usize| !is_value(list.heading(column)) && list.is_numeric(column);
    let corner = header.cell(0);
    // Items may be numbered, and then the corner tells.
    let is_corner =
        (corner.is_empty() || words::mentions(corner, words::JUDGES) || words::is_stamp(corner))
            && !corner.contains(char::is_numeric)
            && list.sample(0).any(|cell| !cell.is_empty() && cell != corner);
    let are_strangers = || {
        let cells: HashSet<&str> = list.first_rows().flat_map(|row| row.cells()).collect();
        let headings = || header.cells().filter(|cell| !cell.is_empty());
        !headings().any(is_number)
            && 2 * headings().filter(|heading| cells.contains(heading)).count() < headings().count()
    };
    let are_years = || {
        header
            .cells()
            .skip(1)
            .all(|cell| number::code(cell).is_some_and(|code| (1850..=2100).contains(&code)))
            && !is_value(corner)
    };
    // Columns that are numbered stand out from the fractions below them.
    let are_numbered = || {
        let counts = |from: i64| {
            header.cells().skip(1).zip(from..).all(|(cell, at)| number::code(cell) == Some(at))
        };
        let is_fraction = |cell: &str| is_number(cell) && number::code(cell).is_none();
        header.len() > 4 && (counts(0) || counts(1)) && list.sample(1).any(is_fraction)
    };
    list.columns().any(over_numbers)
        || are_numbered()
        || is_corner
        || are_years()
        || are_strangers()
}

/// The list in `table`: where the options put it, or under its first full row if that is a header.
pub fn guess<'a>(table: &'a Table, options: &Options) -> Result<List<'a>, Fault> {
    let told = List::locate(table, options)?;
    if told.header.is_some() || options.labels.is_some() {
        return Ok(told);
    }
    let headed = List::locate(table, &Options::labelled(Labels::Columns))?;
    // A title may fill a row's width with empty cells, and a comment may be the header.
    let is_title =
        |row: Row| 2 * row.cells().filter(|cell| !cell.is_empty()).count() < headed.width;
    let is_titled = headed.header.is_some_and(is_title) && headed.further_headers.is_empty();
    let below = is_titled.then(|| List::under(table, headed.rows().next()));
    let first = table.data(0..table.len()).next().map_or(0, |row| row.index);
    let commented = table
        .filled_in(0..first)
        .next_back()
        .filter(|row| row.width() == told.width && row.is_worded());
    let candidates =
        below.into_iter().chain([headed]).chain(commented.map(|row| List::under(table, Some(row))));
    Ok(candidates.into_iter().find(looks_like_header).unwrap_or(told))
}
