//! The plan of a table of scores or ranks: which of its columns count, and which name the items.

use super::places::count_column;
use super::{Proposal, header};
use crate::cell::{is_placeholder, is_value, label, number, score, words};
use crate::decode::{Row, Table, document};
use crate::error::{Fault, Holds, quoted};
use crate::flags::{Axis, Best, Columns, Labels, Mark, Options};
use crate::message::flagged;
use crate::plan::{Layout, List, Scores};
use foldhash::HashSet;

/// The most columns that name a row together.
const NAMING_COLUMNS: usize = 3;

/// The question which end of a scale is the good one. The likelier under this `heading` comes first.
pub fn which_end(heading: &str) -> Fault {
    let is_low = words::mentions(heading, words::PLACES) || words::mentions(heading, words::COSTS);
    let ends = if is_low { [Best::Low, Best::High] } else { [Best::High, Best::Low] };
    Fault::new("ambiguous: high or low scores may be the good ones")
        .proposing(ends.map(Options::preferring))
}

/// Narrows `list` to the rows from the first with a score to the last. The others are titles and notes.
fn trim(list: &mut List, columns: &[usize]) {
    let scored = |row: &Row| {
        columns.iter().any(|&column| row.cell(column).contains(char::is_numeric))
            && (row.width() > 1 || is_value(row.cell(0)))
    };
    let first = list.rows().find(|row| {
        list.header.is_some() || columns.iter().any(|&column| number::is_number(row.cell(column)))
    });
    let last = list
        .rows()
        .rev()
        .find(|row| scored(row) || row.len() >= list.width.max(2) && row.width() > 1);
    list.span = first.zip(last).map_or(0..0, |(first, last)| first.index..last.index + 1);
}

/// Whether in nearly all rows these columns hold different places from 1.
fn hold_ranks(list: &List, columns: &[usize]) -> bool {
    let mut rows = 0;
    let mut ranked = 0;
    for row in list.first_rows() {
        let cells =
            columns.iter().map(|&column| row.cell(column)).filter(|cell| !is_placeholder(cell));
        let places: HashSet<i64> = cells
            .clone()
            .filter_map(|cell| number::code(&score::parse(cell, Mark::Point)?.to_string()))
            .filter(|place| (1..=columns.len() as i64).contains(place))
            .collect();
        rows += usize::from(cells.clone().next().is_some());
        ranked += usize::from(!places.is_empty() && places.len() == cells.count());
    }
    rows > 0 && 10 * ranked >= 9 * rows
}

/// Whether a column of numbers tells of its row, as an id or a date does, and holds no score.
fn describes_row(list: &List, column: usize, axis: Axis, options: &Options) -> bool {
    let heading = list.heading(column);
    // In `ballot.kiln` the record's field is an item.
    let own_field = heading
        .rsplit('.')
        .next()
        .filter(|field| list.table.has_fixed_header() && !words::is_stamp(field))
        .unwrap_or(heading);
    let cells: Vec<&str> = list.sample(column).collect();
    let counts_up = list.counting(column).is_some();
    let never_repeats = cells.iter().collect::<HashSet<_>>().len() == cells.len();
    let is_first = column == list.columns().start;
    let is_stamp = words::is_stamp(heading) && (never_repeats || !words::is_serial(heading));
    // A task may well be called "time series", so among judges the cells must agree.
    let is_stamp = is_stamp
        && (axis == Axis::Columns
            || list.holds_times(column)
            || counts_up
            || words::of(heading).contains(&"id".into()));
    is_stamp
        || words::mentions(own_field, words::JUDGES) && axis == Axis::Columns
        || (is_first && list.table.has_fixed_header() && heading == document::KEY)
        || (list.header.is_some() && words::is_unnamed(heading) && list.further_headers.is_empty())
        || (is_first && matches!(options.labels, Some(Labels::Rows | Labels::Both)))
        || (is_first
            && counts_up
            && (cells.len() > list.width || axis == Axis::Rows)
            && options.labels != Some(Labels::None))
        || (axis == Axis::Rows && words::is_one_of(heading, words::PLACES))
}

/// The columns that hold scores.
fn score_columns(list: &List, axis: Axis, options: &Options) -> Vec<usize> {
    let count = list.find_optional(&options.weight).ok().flatten();
    let holds_scores = |&column: &usize| {
        let heading = list.heading(column);
        let unranked =
            axis == Axis::Columns && !heading.is_empty() && list.sample(column).all(is_placeholder);
        let is_mean = words::is_summary(heading)
            || (axis == Axis::Rows
                && (words::mentions(heading, words::AVERAGES)
                    || words::mentions(heading, &["total"])));
        let mut judges = options.judge_weights.iter().flat_map(|weights| &weights.0);
        (list.is_scored(column) || unranked)
            && (!is_mean || judges.any(|weight| label::is_same(&weight.judge, heading)))
            && count != Some(column)
            && !list.settled.contains(&column)
    };
    let scored: Vec<usize> = list.all_columns().filter(holds_scores).collect();
    let is_item = |column: usize| !describes_row(list, column, axis, options);
    // Ranks leave no gap, so a column that completes them is an item whatever it is called.
    let completes_ranks =
        axis == Axis::Columns && list.rows().nth(1).is_some() && hold_ranks(list, &scored);
    scored.into_iter().filter(|&column| completes_ranks || is_item(column)).collect()
}

/// The longest run of `columns` that holds ranks, if others stand beside it.
fn ranked_run(list: &List, columns: &[usize]) -> Option<Vec<usize>> {
    let is_small = |&column: &usize| {
        list.sample(column).all(|cell| {
            is_placeholder(cell)
                || number::code(cell).is_some_and(|code| code as usize <= columns.len())
        })
    };
    let runs = columns
        .split(|column| !is_small(column))
        .filter(|run| run.len() > 2 && run.len() < columns.len());
    runs.filter(|run| hold_ranks(list, run)).max_by_key(|run| run.len()).map(<[usize]>::to_vec)
}

/// The columns that name the rows: one if its names differ, or else several together.
fn naming_columns(list: &List, scores: &[usize]) -> Vec<usize> {
    let list = &list.groups().next().map_or_else(|| list.clone(), |(_, first)| first);
    let rows = list.rows().count();
    let is_text = |&column: &usize| list.holds(column) == Holds::Text && !list.is_scored(column);
    let mut texts = Vec::from_iter(list.free_columns(scores).filter(is_text));
    if texts.is_empty() {
        let is_id = |&column: &usize| list.values(&[column]).len() == rows;
        return list.free_columns(scores).filter(is_id).take(1).collect();
    }
    texts.sort_by_key(|&column| !words::mentions(list.heading(column), words::ENTRANTS));
    let alone = texts.iter().map(|&column| list.whole_name(column));
    let together = (2..=texts.len().min(NAMING_COLUMNS)).map(|count| texts[..count].to_vec());
    let is_key = |columns: &Vec<usize>| {
        let names = list.values(columns);
        names.len() == rows && names.iter().all(|name| !name.is_empty())
    };
    alone.chain(together).find(is_key).unwrap_or(vec![texts[0]])
}

/// Refuses what cannot be the `columns` of items that each row scores.
fn check_items(list: &List, columns: &[usize], flags: &Options) -> Result<(), Fault> {
    if columns.len() < 2 {
        return Err(list
            .table
            .fault("expected a column of scores for each item, found fewer than two"));
    }
    let is_counted = |row: Row| {
        let Some((count, rank)) = row.cell(columns[0]).split_once(':') else { return false };
        let others = columns[1..].iter().map(|&column| row.cell(column));
        others.chain([count, rank]).all(|cell| number::code(cell).is_some() || cell.is_empty())
    };
    if let Some(row) = list.rows().next().filter(|_| list.rows().all(is_counted)) {
        let cause = "among plain ranks this is no time, and the number before the colon may count \
            the ballots: give it a column of its own, headed count";
        return Err(list.table.place(row, columns[0]).fault(cause));
    }
    let Some(run) = flags.columns.is_none().then(|| ranked_run(list, columns)).flatten() else {
        return Ok(());
    };
    let cause = format!(
        "ambiguous: {} hold ranks, and other numbers stand beside them",
        list.shown_all(&run)
    );
    Err(list
        .table
        .fault(cause)
        .proposing([&run, columns].map(|own| Options::within(list.name(own)))))
}

/// What the flags leave open, although the headings speak against the plan.
fn doubt(list: &List, layout: &Scores, options: &Options) -> Option<Fault> {
    let is_headed = |column: usize, words| words::mentions(list.heading(column), words);
    if options.items.is_none() && is_headed(list.columns().start, words::ENTRANTS) {
        let doubt = "the columns are ranked, although the first one names items; --items=rows ranks the rows";
        return Some(Fault::new(doubt));
    }
    let fact = layout.columns.iter().find(|&&column| is_headed(column, words::FACTS))?;
    let doubt = "{} may only describe its row; --columns names those that count";
    options.columns.is_none().then(|| Fault::new(flagged(doubt, &[&list.shown(*fact)])))
}

pub fn guess<'a>(table: &'a Table, options: &Options) -> Result<Proposal<'a>, Fault> {
    let mut list = header::guess(table, options)?;
    let items = options.items.unwrap_or(Axis::Columns);
    let numeric = Vec::from_iter(list.all_columns().filter(|&column| list.is_scored(column)));
    let Some(&first) = numeric.first() else {
        let found = list.rows().next().map_or("", |row| row.cell(row.width().saturating_sub(1)));
        let cause = format!(
            "expected a column of scores or ranks, found only text such as {}",
            quoted(found)
        );
        return Err(table.fault(cause));
    };
    let best = options.best.ok_or_else(|| which_end(list.heading(first)))?;
    trim(&mut list, &numeric);
    list.settle(options, &[])?;
    let told =
        |columns: &Option<Columns>| columns.as_ref().map(|own| list.find_all(own)).transpose();
    let (naming, columns) = (told(&options.item)?.unwrap_or_default(), told(&options.columns)?);
    let mut flags = Options { items: Some(items), ..options.clone() };
    if items == Axis::Columns && options.weight.is_none() {
        let is_free = |count: &usize| !columns.iter().flatten().any(|column| column == count);
        flags.weight =
            count_column(&list).filter(is_free).map(|count| list.name_optional(Some(count)));
    }
    let columns = columns.unwrap_or_else(|| {
        score_columns(&list, items, &flags).into_iter().filter(|at| !naming.contains(at)).collect()
    });
    if columns.is_empty() {
        return Err(table.fault("expected a column of scores, found only times, ids and totals"));
    }
    trim(&mut list, &columns);
    list.select(options, &[])?;
    let mut layout = Scores { items, best, columns, naming };
    if items == Axis::Columns {
        check_items(&list, &layout.columns, options)?;
    } else if list.find_optional(&options.weight)?.is_some() {
        let cause =
            "--weight counts the voters of a row, but with --items=rows the judges are columns";
        return Err(Fault::new(cause));
    } else if layout.naming.is_empty() {
        layout.naming = naming_columns(&list, &layout.columns);
        flags.item = (!layout.naming.is_empty()).then(|| list.name(&layout.naming));
    }
    flags.columns.get_or_insert_with(|| list.name(&layout.columns));
    let doubts = Vec::from_iter(doubt(&list, &layout, options));
    Ok(Proposal { doubts, ..Proposal::of_list(list, Layout::Scores(layout), flags)? })
}
