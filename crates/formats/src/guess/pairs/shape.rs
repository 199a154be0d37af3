//! A list of arcs that no header announces: two or three columns, and perhaps one of times.

use super::Draft;
use crate::cell::words::Relation;
use crate::cell::{is_number, is_value, is_void, label, number, outcome, words};
use crate::decode::{Row, Table};
use crate::error::Fault;
use crate::flags::{Format, Labels, Options};
use crate::plan::{Decider, List, SAMPLE};
use foldhash::HashSet;
use std::cell::LazyCell;

/// The top of the scales on which people give marks.
const TOP_MARK: i64 = 10;

/// Whether the first row is a header of unknown words. `amount` is a column of numbers.
pub fn has_header(
    list: &List,
    sides: [usize; 2],
    amount: Option<usize>,
    options: &Options,
) -> Result<bool, Fault> {
    let Some(first) = list.rows().next() else { return Ok(false) };
    let others = || list.rows().skip(1);
    let census = LazyCell::new(|| list.census(&sides));
    let once =
        |row: Row| sides.iter().all(|&side| census.get(&label::key(row.cell(side))) == Some(&1));
    let numbered = |row: Row| sides.iter().all(|&side| is_number(row.cell(side)));
    let names_items = |&side: &usize| {
        let heading = words::of(first.cell(side));
        heading.len() == 2
            && words::NAMES.contains(&&*heading[0])
            && words::PLAIN_SIDES.iter().flatten().any(|mark| *mark == heading[1])
    };
    Ok(match (options.labels, amount) {
        _ if list.table.has_fixed_header() || options.header.is_some() => true,
        (Some(labels), _) => labels != Labels::None,
        _ if numbered(first) || others().next().is_none() => false,
        (None, Some(column)) => {
            !is_number(first.cell(column))
                && outcome::of_score_cell(first.cell(column))
                    .is_none_or(|_| first.cell(column).is_empty())
                && once(first)
        }
        (None, None) if !once(first) => false,
        (None, None)
            if sides.iter().all(|&side| words::is_one_of(first.cell(side), words::ROLES)) =>
        {
            true
        }
        (None, None) if others().all(numbered) => true,
        (None, None)
            if sides.iter().all(names_items)
                && !others().any(|row| {
                    words::of(row.cell(sides[0])).first() == words::of(first.cell(sides[0])).first()
                }) =>
        {
            true
        }
        (None, None) if others().count() < 2 || others().any(once) => false,
        (None, None) => {
            let cause = "ambiguous: this row may be a header or an arc";
            return Err(list
                .table
                .place(first, 0)
                .fault(cause)
                .proposing([Labels::Columns, Labels::None].map(Options::labelled)));
        }
    })
}

/// Makes the first row the header.
pub fn take_header(list: &mut List) {
    let header = list.rows().next();
    list.span.start = header.map_or(list.span.start, |row| row.index + 1);
    list.header = header;
}

/// Whether rows of numbers are arcs. Only a table of about as many rows as columns can also be a
/// matrix; it is one if its diagonal is empty, or if its first two columns form no network.
fn numbers_are_arcs(list: &List, sides: [usize; 2]) -> Result<bool, Fault> {
    let rows: Vec<Row> = list.first_rows().collect();
    let left = sides[0];
    let columns = list.width - sides[0];
    let count = rows.len();
    let ids: Vec<Option<i64>> =
        rows.iter().flat_map(|row| sides.map(|side| number::code(row.cell(side)))).collect();
    if count > columns + 1 || (columns > 3 && count > 0) {
        return Ok(4 * ids.iter().flatten().count() > 3 * ids.len());
    }
    let empty_diagonal = |rows: &[Row], left: usize| {
        rows.iter().take(columns).zip(left..).all(|(row, at)| is_void(row.cell(at)))
    };
    let matrix = empty_diagonal(&rows, left)
        || (count == columns + 1 && empty_diagonal(&rows[1..], left))
        || (count + 1 == columns && empty_diagonal(&rows, left + 1));
    let loops = ids.chunks(2).filter(|ends| ends[0] == ends[1]).count();
    let network = !ids.contains(&None)
        && ids.iter().collect::<HashSet<_>>().len() <= count + 1
        && 2 * loops < count;
    if matrix || !network {
        return Ok(false);
    }
    let counts_up = |start: i64| {
        (0..3).all(|at| number::code(rows[0].cell(left + at)) == Some(start + at as i64))
    };
    if count == columns || (count == 4 && (counts_up(0) || counts_up(1))) {
        let cause = "ambiguous: this may be a small matrix or a list of arcs";
        return Err(list
            .table
            .place(rows[0], left)
            .fault(cause)
            .proposing([Format::Matrix, Format::Arcs].map(Options::of)));
    }
    Ok(true)
}

/// Whether two columns of text are a list of contents or notes: no name stands in both. In a text
/// file that can still be a graph, unless nothing repeats and the entries are prose.
fn is_prose(list: &List, [from, to]: [usize; 2], weighted: bool) -> bool {
    let sources: HashSet<String> = list.sample(from).map(label::key).collect();
    let targets: HashSet<String> = list.sample(to).map(label::key).collect();
    let count = list.sample(from).count();
    let unique = sources.len() == count && targets.len() == count;
    let worded = list.table.is_spaced()
        || list.is_numeric(from)
        || list.sample(to).any(|cell| cell.matches(' ').count() > 1);
    count < SAMPLE
        && sources.is_disjoint(&targets)
        && (list.table.delimiter.is_none() || (unique && worded && !weighted))
}

/// Whether numbers under a header of unknown words may be a survey: the first column counts
/// respondents, or all cells are marks under three names.
fn are_marks(list: &List, first: usize) -> bool {
    let is_mark = |cell: &str| number::code(cell).is_some_and(|mark| mark <= TOP_MARK);
    let is_scored = |column: usize| {
        let heading = list.heading(column);
        heading.len() > 2
            && !words::mentions(heading, words::WEIGHTS)
            && !words::mentions(heading, words::NAMES)
            && list.sample(column).all(is_mark)
    };
    let scored_from = |start: usize| list.width > first + 2 && (start..list.width).all(is_scored);
    words::mentions(list.heading(first), words::JUDGES)
        || scored_from(first + usize::from(words::is_stamp(list.heading(first))))
}

/// The draft of `table` if it has the shape of an arc list. If the user has `told` so, that is
/// enough.
pub fn find<'a>(
    table: &'a Table,
    options: &Options,
    told: bool,
) -> Result<Option<Draft<'a>>, Fault> {
    let mut list = List::under(table, None);
    let Some(left) = list.first_rows().map(|row| row.indent()).min() else {
        return Ok(None);
    };
    let sides = [left, left + 1];
    let third = (list.width > left + 2).then_some(left + 2);
    let timed =
        list.width == left + 4 && (left + 2..list.width).any(|column| list.holds_times(column));
    if !(left + 2..=left + 3).contains(&list.width) && !timed {
        return Ok(None);
    }
    list.span.start =
        options.header.and_then(|line| table.rows().position(|row| row.line == line)).unwrap_or(0);
    list.trim(&sides, third);
    let [from, to] = sides;
    let sample: Vec<Row> = list.first_rows().collect();
    let sources: HashSet<&str> = list.sample(from).collect();
    let is_name = |cell: &str| {
        !is_value(cell) || (!cell.is_empty() && !is_number(cell) && sources.contains(cell))
    };
    let later = &sample[usize::from(sample.len() > 1)..];
    let mostly_named = |rows: &[Row]| {
        2 * rows
            .iter()
            .filter(|&&row| is_name(row.cell(to)) && !table.shown(row, from).is_empty())
            .count()
            > rows.len()
    };
    let named = mostly_named(later) && mostly_named(&sample);
    let has_amount = |column: usize| {
        later
            .iter()
            .any(|row| is_value(row.cell(column)) && !number::is_placeholder(row.cell(column)))
            || list.holds_times(column)
    };
    // A third column that selects rows is no weight, and its heading shows the header.
    let is_selecting = |column: usize| {
        let heading = list.rows().next().map_or("", |row| row.cell(column));
        options.selecting_columns().any(|named| label::key(&named.0) == label::key(heading))
    };
    if named && !timed && third.is_some_and(is_selecting) {
        take_header(&mut list);
        return Ok(Some(Draft::new(list, sides, Relation::WeightedArc, Decider::Direction)));
    }
    if !told
        && (!third.is_none_or(has_amount) || (named && is_prose(&list, sides, third.is_some())))
    {
        return Ok(None);
    }
    let amount = third.filter(|&column| {
        list.is_numeric(column) || later.iter().any(|row| is_number(row.cell(column)))
    });
    if (told || named || later.iter().any(|row| is_number(row.cell(from))))
        && has_header(&list, sides, amount, options)?
    {
        take_header(&mut list);
    }
    let told_matrix =
        matches!(options.labels, Some(Labels::Rows | Labels::Both | Labels::Positional));
    if !(told || named || (!told_matrix && numbers_are_arcs(&list, sides)?)) {
        return Ok(None);
    }
    // Years may be items or not, and small numbers may be judges' marks.
    if !told
        && !named
        && (sides.iter().all(|&side| list.holds_times(side)) || are_marks(&list, from))
    {
        return Ok(None);
    }
    Ok(Some(Draft::new(list, sides, Relation::WeightedArc, Decider::Direction)))
}
