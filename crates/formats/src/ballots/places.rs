//! Carries out a reading of a ballot to a row: with a column for each place, as in cast vote records,
//! or as a list in one cell, as forms export it.

use super::tally::Tally;
use crate::error::Fault;
use crate::list::List;
use crate::names::Names;
use crate::number::{self, Number, is_placeholder};
use crate::options::{Format, Mark, Options};
use crate::reading::Reading;
use crate::source::table::{Row, Table};
use crate::{label, words};
use foldhash::HashMap;

/// What separates the names in one cell. The first that the column has holds.
const SEPARATORS: [char; 4] = ['>', ';', '|', ','];

pub fn is_no_vote(cell: &str) -> bool {
    (is_placeholder(cell) && !cell.eq_ignore_ascii_case("x"))
        || words::NO_VOTES.contains(&label::loose_key(cell).as_str())
}

/// The voters that cast a row: what the column `count` holds, or one.
pub fn voters(table: &Table, row: Row, count: Option<usize>, mark: Mark) -> Result<Number, Fault> {
    let Some(column) = count else { return Ok(Number::ONE) };
    number::parse(row.cell(column), mark)
        .ok_or_else(|| number::not_a_number(row.cell(column), table.place(row, column)))
}

pub fn separator(list: &List, column: usize) -> Option<char> {
    SEPARATORS.into_iter().find(|&sign| list.sample(column).any(|cell| cell.contains(sign)))
}

/// The places in a cell, which may be printed as a program's list: `['a', 'b']`.
pub fn listed_places(cell: &str, separator: char) -> impl Iterator<Item = &str> {
    let bracketed = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let quotes: &[char] = if bracketed.is_some() { &['\'', '"'] } else { &[] };
    bracketed.unwrap_or(cell).split(separator).map(move |place| place.trim().trim_matches(quotes))
}

pub fn read(table: &Table, options: &Options) -> Result<Reading, Fault> {
    let mut list = List::locate(table, options)?;
    if list.header.is_none() {
        list.width = list.rows().map(|row| row.width()).max().unwrap_or(0);
    }
    let columns =
        list.find_all(options.columns.as_ref().ok_or_else(|| Fault::new("expected --columns"))?)?;
    let count = list.find_optional(&options.weight)?;
    // A note under the ballots is a sentence in one cell.
    let is_note =
        |row: &Row| !table.has_fixed_header() && row.width() == 1 && row.cell(0).contains(": ");
    // A total under them names nobody else, and no other row names it.
    let is_total = |row: &Row| {
        let word = row.cell(row.indent());
        let is_alone =
            || list.rows().flat_map(|row| row.cells()).filter(|&cell| cell == word).count() == 1;
        words::lists(words::TOTALS, word)
            && columns.iter().all(|&column| [word, ""].contains(&row.cell(column)))
            && is_alone()
    };
    let last = list.rows().rev().find(|row| !is_note(row) && !is_total(row));
    list.span.end = last.map_or(list.span.start, |row| row.index + 1);
    list.select(options, &columns)?;
    let separator = match columns[..] {
        [column] => Some(separator(&list, column).ok_or_else(|| {
            table
                .fault(format!("expected a list of names in {}, such as A;B;C", list.shown(column)))
        })?),
        _ => None,
    };
    let tied = if separator == Some('>') { '=' } else { '|' };
    let mut notes = Vec::new();
    let mark = table.mark(list.rows(), count.as_slice(), options, &mut notes)?;
    let mut names = Names::default();
    let mut tally = Tally::default();
    let mut skipped = 0;
    let mut marks = 0;
    let mut no_vote = HashMap::<&str, bool>::default();
    let mut places = Vec::new();
    for row in list.rows() {
        list.check_width(row)?;
        places.clear();
        match separator {
            Some(sign) => places
                .extend(listed_places(row.cell(columns[0]), sign).map(|place| (columns[0], place))),
            None => places.extend(columns.iter().map(|&column| (column, row.cell(column)))),
        }
        for (rank, &(column, place)) in
            places.iter().enumerate().filter(|(_, (_, place))| !place.is_empty())
        {
            marks += 1;
            if *no_vote.entry(place).or_insert_with(|| is_no_vote(place)) {
                skipped += 1;
                continue;
            }
            // An overvote may list its names, which then tie.
            for name in place.split(tied) {
                tally.vote(names.number(name.trim(), table.place(row, column))?, rank);
            }
        }
        tally.cast(voters(table, row, count, mark)?, table.place(row, count.unwrap_or(0)))?;
    }
    let counted =
        count.map_or(String::new(), |column| format!(", counted by {}", list.shown(column)));
    let undervotes = (skipped > 0).then(|| {
        format!("left out {skipped} of {marks} marks, which are undervotes, overvotes or the like")
    });
    let reading = tally.among(
        names,
        |name| table.label(name),
        Format::Ballots,
        "ballots, one to a row,",
        options,
    )?;
    let reading = reading
        .using(format!("in {}{counted}", list.shown_all(&columns)))
        .with_notes(notes)
        .leaving_out(undervotes);
    Ok(list.account(
        reading,
        &[&columns, count.as_slice()].concat(),
        vec![list.deselected(count, mark)],
        None,
    ))
}
