//! A ballot to a row, with a column for each place, as in cast vote records.

use super::tally::Tally;
use crate::input::error::Fault;
use crate::input::list::{self, List, SAMPLE};
use crate::input::names::Names;
use crate::input::number::{self, Number, is_placeholder};
use crate::input::options::{Format, Options, Weight};
use crate::input::reading::{Claim, Evidence, Reading};
use crate::input::source::table::{Row, Table};
use crate::input::{label, words};
use foldhash::{HashMap, HashSet};

/// The place from 1 that a heading such as `rank2`, `Choice 2` or `2ND CHOICE MAYOR` stands for.
fn place(heading: &str) -> Option<usize> {
    let words = words::of(heading);
    let number = |word: &String| {
        word.parse()
            .ok()
            .or_else(|| Some(1 + words::ORDINALS.iter().position(|ordinal| ordinal == word)?))
    };
    let Some(at) = words.iter().position(|word| words::RANKS.contains(&word.as_str())) else {
        let ordinal = match &words[..] {
            [word] => words::ORDINALS.contains(&word.as_str()),
            [_, suffix] => words::ORDINAL_SUFFIXES.contains(&suffix.as_str()),
            _ => false,
        };
        return words.first().filter(|_| ordinal).and_then(number);
    };
    words
        .get(at + 1)
        .and_then(number)
        .or_else(|| words[at.saturating_sub(2)..at].iter().find_map(number))
}

/// The columns of the places, best first, if the header has at least the first two.
fn headed(list: &List) -> Option<Result<Vec<usize>, Fault>> {
    let mut columns: Vec<usize> =
        list.columns().filter(|&column| place(list.heading(column)).is_some()).collect();
    columns.sort_by_key(|&column| place(list.heading(column)));
    let places: Vec<usize> =
        columns.iter().filter_map(|&column| place(list.heading(column))).collect();
    let twice = "ambiguous: the header has the places of several contests. Give --range with the columns of one";
    (places.contains(&1) && places.contains(&2)).then(|| {
        if places.windows(2).all(|two| two[0] < two[1]) {
            Ok(columns)
        } else {
            Err(list.table.fault(twice))
        }
    })
}

/// Whether rows without a header are ballots: three or more places, each row different names, and
/// all columns drawing on the same ones.
fn are_ballots(list: &List) -> bool {
    let rows: Vec<Row> = list.rows().take(SAMPLE).collect();
    let names = |row: &Row<'_>| row.cells().filter(|cell| !is_no_vote(cell)).count();
    let mut columns_of: HashMap<&str, HashSet<usize>> = HashMap::default();
    for (column, cell) in
        rows.iter().flat_map(|row| row.cells().enumerate()).filter(|(_, cell)| !is_no_vote(cell))
    {
        columns_of.entry(cell).or_default().insert(column);
    }
    let distinct = |row: &Row| {
        row.cells().filter(|cell| !is_no_vote(cell)).collect::<HashSet<_>>().len() == names(row)
    };
    let shared = |column: usize| {
        list.sample(column)
            .any(|cell| columns_of.get(cell).is_some_and(|columns| columns.len() > 1))
    };
    rows.len() > 2
        && 2 * rows.iter().filter(|row| names(row) > 2).count() >= rows.len()
        && rows.iter().all(distinct)
        && (0..3).all(shared)
        && 4 * columns_of.values().filter(|columns| columns.len() > 1).count()
            >= 3 * columns_of.len()
}

pub fn claim<'a>(table: &'a Table, options: &'a Options) -> Option<Claim<'a>> {
    if options.best.is_some() {
        return None;
    }
    let lists = list::headers(table, options)
        .filter(|row| row.cells().any(|cell| place(cell) == Some(1)))
        .map(|header| List::under(table, Some(header)));
    if let Some((columns, list)) = lists.filter_map(|list| Some((headed(&list)?, list))).next() {
        // Numbers under `rank1` and `rank2` may be the two sides' places in a league.
        let named = columns.iter().flatten().any(|&column| !list.is_numeric(column));
        let evidence = if named
            || columns.is_err()
            || list.width <= columns.as_ref().map_or(0, Vec::len) + 2
        {
            Evidence::Header
        } else {
            Evidence::Pattern
        };
        return Claim::of(Format::Ballots, options, Some(evidence), move || {
            read(list, &columns?, options)
        });
    }
    let mut list = List::under(table, None);
    list.width = list.rows().take(SAMPLE).map(|row| row.width()).max()?;
    let numeric = list.is_numeric(0) && options.input_format.is_none();
    if numeric {
        let is_ordering = |row: Row| {
            let numbers: Option<HashSet<i64>> = row
                .cells()
                .take(row.width())
                .map(|cell| {
                    number::code(cell).filter(|code| (1..=list.width as i64).contains(code))
                })
                .collect();
            numbers.is_some_and(|numbers| numbers.len() == list.width)
        };
        let cause = "ambiguous: each row holds the numbers from 1 once. Give --input-format ballots if they are items from best to worst, --best low if they are the ranks of the columns, or --input-format matrix or --input-format arcs";
        let rows = list.rows().take(SAMPLE).skip_while(Row::is_worded);
        let orderings = list.width > 2
            && rows.clone().nth(list.width).is_some()
            && rows.clone().all(is_ordering);
        return orderings.then(|| Claim::refusal(Evidence::Header, table.fault(cause)));
    }
    let evidence = (!list.columns().any(|column| list.is_numeric(column)) && are_ballots(&list))
        .then_some(Evidence::Shape);
    list.width = list
        .rows()
        .map(|row| row.width())
        .max()
        .filter(|_| evidence.is_some() || options.input_format.is_some())?;
    Claim::of(Format::Ballots, options, evidence, move || {
        read(list.clone(), &(0..list.width).collect::<Vec<_>>(), options)
    })
}

fn is_no_vote(cell: &str) -> bool {
    (is_placeholder(cell) && !cell.eq_ignore_ascii_case("x"))
        || words::NO_VOTES.contains(&label::loose_key(cell).as_str())
}

/// The column that says how many voters cast each ballot.
pub fn count_column(list: &List, options: &Options) -> Result<Option<usize>, Fault> {
    match &options.weight {
        Some(Weight::In(column)) => list.find(column).map(Some),
        Some(Weight::None) => Ok(None),
        None => Ok(list.headed(words::MULTIPLES).filter(|&column| list.is_numeric(column))),
    }
}

fn read(mut list: List, columns: &[usize], options: &Options) -> Result<Reading, Fault> {
    list.select(&options.filters)?;
    let (table, count, mut notes) = (list.table, count_column(&list, options)?, Vec::new());
    let mark = table.mark(list.rows(), count.as_slice(), options, &mut notes)?;
    let (mut names, mut tally, mut skipped, mut marks) = (Names::default(), Tally::default(), 0, 0);
    let mut no_vote: HashMap<&str, bool> = HashMap::default();
    // A note under the ballots is a sentence in one cell.
    let is_note = |row: &Row| row.width() == 1 && row.cell(0).contains(": ");
    let end = list.rows().rev().find(|row| !is_note(row)).map_or(0, |row| row.index);
    for row in list.rows().take_while(|row| row.index <= end) {
        if row.width() > list.width {
            return Err(table.ragged(row, list.width));
        }
        for (rank, &column) in
            columns.iter().enumerate().filter(|(_, column)| !row.cell(**column).is_empty())
        {
            let cell = row.cell(column);
            marks += 1;
            // An overvote may list its names, which then tie.
            match *no_vote.entry(cell).or_insert_with(|| is_no_vote(cell)) {
                true => skipped += 1,
                false => cell.split('|').try_for_each(|name| {
                    names.number(name, table.place(row, column)).map(|item| tally.vote(item, rank))
                })?,
            }
        }
        let place = table.place(row, count.unwrap_or(0));
        let voters = |column| {
            number::parse(row.cell(column), mark)
                .ok_or_else(|| number::not_a_number(row.cell(column), place))
        };
        tally.cast(count.map_or(Ok(Number::ONE), voters)?, place)?;
    }
    let counted =
        count.map_or(String::new(), |column| format!(", counted by {}", list.shown(column)));
    let used = format!(
        "from {} to {}{counted}",
        list.shown(columns[0]),
        list.shown(columns[columns.len() - 1])
    );
    let left_out = [
        (skipped > 0).then(|| {
            format!(
                "left out {skipped} of {marks} marks, which are undervotes, overvotes or the like"
            )
        }),
        list.unused(&[columns, count.as_slice()].concat()),
        list.deselection(),
    ];
    let reading = tally.among(names, Format::Ballots, "ballots, one to a row,", options)?;
    Ok(Reading { used: Some(used), ..reading }
        .with_notes(notes)
        .leaving_out(left_out.into_iter().flatten()))
}
