//! Proposes readings of a table of scores or ranks: where its items stand, and which columns count.

use super::contests::ends;
use super::header;
use super::places::count_column;
use super::profile::{Profile, Proposal, is_scored};
use crate::ballots::scores;
use crate::error::Fault;
use crate::list::content::{Content, holds_times};
use crate::list::{List, SAMPLE};
use crate::number::{self, is_placeholder};
use crate::options::{Axis, Best, Labels, Options};
use crate::reading::{Claim, Evidence, Reading};
use crate::source::table::Table;
use crate::words;
use foldhash::HashSet;

/// Headings that share so many letters belong to one question of a survey.
const SHARED_STEM: usize = 3;
/// The most columns that name a row together.
const NAMING_COLUMNS: usize = 3;

pub fn claim<'a>(table: &'a Table, options: &'a Options) -> Option<Claim<'a>> {
    let asked = (options.best.is_some() || options.items.is_some()) && !options.names_contests();
    asked.then(|| Claim::new(Evidence::Told, || read(table, options)))
}

/// Whether in nearly all rows these columns hold different places from 1.
fn hold_ranks(list: &List, columns: &[usize]) -> bool {
    let mut rows = 0;
    let mut ranked = 0;
    for row in list.rows().take(SAMPLE) {
        let cells =
            columns.iter().map(|&column| row.cell(column)).filter(|cell| !is_placeholder(cell));
        let places: HashSet<i64> = cells
            .clone()
            .filter_map(number::code)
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
    let cells: Vec<&str> = list.sample(column).collect();
    let counts_up = cells.len() > 2
        && cells.windows(2).all(|two| {
            number::code(two[0]).is_some_and(|code| number::code(two[1]) == Some(code + 1))
        });
    let never_repeats = cells.iter().collect::<HashSet<_>>().len() == cells.len();
    let is_first = column == list.columns().start;
    let is_stamp = words::is_stamp(heading) && (never_repeats || !words::is_serial(heading));
    // A task may well be called "time series", so among judges the cells must agree.
    let is_stamp = is_stamp
        && (axis == Axis::Columns
            || holds_times(list, column)
            || counts_up
            || words::of(heading).contains(&"id".into()));
    is_stamp
        || words::mentions(heading, words::JUDGES) && axis == Axis::Columns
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
    let count = count_column(list, options).ok().flatten().filter(|_| axis == Axis::Columns);
    let holds_scores = |&column: &usize| {
        let heading = list.heading(column);
        let unranked =
            axis == Axis::Columns && !heading.is_empty() && list.sample(column).all(is_placeholder);
        let is_mean = words::is_summary(heading)
            || (axis == Axis::Rows && words::mentions(heading, words::AVERAGES));
        (is_scored(list, column) || unranked)
            && !is_mean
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

/// Runs of neighbouring `columns` that belong to one question of a survey, by their headings.
fn questions(list: &List, columns: &[usize]) -> Vec<Vec<usize>> {
    let stem = |column: usize| {
        let heading = list.heading(column);
        let end = heading
            .rfind(" [")
            .or_else(|| heading.rfind(" - "))
            .or_else(|| heading.rfind(['_', '.', ':', '[']));
        heading[..end.map_or(0, |end| end + 1)].to_owned()
    };
    // A question that is written once holds for the blank headings after it.
    let continues = |&before: &usize, &column: &usize| {
        before + 1 == column
            && (list.heading(column).is_empty()
                || (stem(column).len() >= SHARED_STEM && stem(before) == stem(column)))
    };
    columns
        .chunk_by(continues)
        .filter(|run| run.len() > 2 && run.len() < columns.len())
        .map(<[usize]>::to_vec)
        .collect()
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
fn naming_columns(list: &List, scores: &[usize]) -> Option<Vec<usize>> {
    let rows = list.rows().count();
    let free = || {
        list.columns().filter(|column| !scores.contains(column) && !list.settled.contains(column))
    };
    let mut texts: Vec<usize> = free()
        .filter(|&column| Content::of(list, column) == Content::Text && !is_scored(list, column))
        .collect();
    if texts.is_empty() {
        return Some(
            free().filter(|&column| list.values(&[column]).len() == rows).take(1).collect(),
        );
    }
    texts.sort_by_key(|&column| !words::mentions(list.heading(column), words::ENTRANTS));
    let alone = texts.iter().map(|&column| vec![column]);
    let together = (2..=texts.len().min(NAMING_COLUMNS)).map(|count| texts[..count].to_vec());
    let is_key = |columns: &Vec<usize>| {
        let names = list.values(columns);
        names.len() == rows && names.iter().all(|name| !name.is_empty())
    };
    alone.chain(together).find(is_key).or(Some(vec![texts[0]]))
}

fn read(table: &Table, options: &Options) -> Result<Reading, Fault> {
    let mut list = header::guess(table, options)?;
    if options.best.is_none() {
        let ends =
            [Best::High, Best::Low].map(|best| Options { best: Some(best), ..Options::default() });
        return Err(
            Fault::new("ambiguous: high or low scores may be the good ones").proposing(ends)
        );
    }
    let axis = options.items.unwrap_or(Axis::Columns);
    let numeric: Vec<usize> =
        list.all_columns().filter(|&column| is_scored(&list, column)).collect();
    if numeric.is_empty() {
        return Err(table.fault("expected scores, found no column of numbers"));
    }
    scores::trim(&mut list, &numeric);
    list.select(options, &[])?;
    let mut proposal = Options { items: Some(axis), ..options.clone() };
    let naming = options.item.as_ref().map_or(Ok(Vec::new()), |item| list.find_all(item))?;
    let mut columns = match &options.columns {
        Some(columns) => list.find_all(columns)?,
        None => score_columns(&list, axis, options),
    };
    columns.retain(|column| options.columns.is_some() || !naming.contains(column));
    if columns.is_empty() {
        return Err(table.fault("expected a column of scores, found only times, ids and totals"));
    }
    if options.columns.is_none()
        && axis == Axis::Columns
        && let Some(run) = ranked_run(&list, &columns)
    {
        let cause = format!(
            "ambiguous: {} hold ranks, and other numbers stand beside them",
            list.shown_all(&run)
        );
        let choices = [run, columns]
            .map(|columns| Options { columns: Some(list.name(&columns)), ..proposal.clone() });
        return Err(table.fault(cause).proposing(choices));
    }
    proposal.columns.get_or_insert_with(|| list.name(&columns));
    match axis {
        Axis::Rows if naming.is_empty() => {
            proposal.item = naming_columns(&list, &columns)
                .filter(|naming| !naming.is_empty())
                .map(|naming| list.name(&naming));
        }
        Axis::Rows => {}
        Axis::Columns => {
            let count = count_column(&list, options)?.filter(|column| !columns.contains(column));
            proposal.weight =
                proposal.weight.or(count.map(|column| list.name_optional(Some(column))));
        }
    }
    let mut reading =
        Reading::carried_out(list.placed(proposal), |proposal| scores::read(table, proposal))?;
    if options.items.is_none()
        && list
            .columns()
            .take(1)
            .any(|column| words::mentions(list.heading(column), words::ENTRANTS))
    {
        reading.ledger.doubts.push("the columns are ranked, although the first one names items; --items=rows ranks the rows".into());
    }
    Ok(reading)
}

pub fn propose(profile: &Profile) -> Vec<Proposal> {
    let list = &profile.list;
    let mut proposals = Vec::new();
    let mut add =
        |axis: Axis, columns: Option<&[usize]>, ends: [Best; 2], unlikelihoods: [usize; 2]| {
            for (best, unlikelihood) in ends.into_iter().zip(unlikelihoods) {
                let options = Options {
                    items: Some(axis),
                    columns: columns.map(|columns| list.name(columns)),
                    best: Some(best),
                    ..Options::default()
                };
                proposals.push(Proposal { options, unlikelihood });
            }
        };
    let ends_of = |columns: &[usize]| {
        if hold_ranks(list, columns) {
            [Best::Low, Best::High]
        } else {
            ends(list.heading(columns[0]))
        }
    };
    let columns = score_columns(list, Axis::Columns, &Options::default());
    let naming = profile.texts().find(|column| column.values.len() == profile.rows);
    let names_items = naming
        .is_some_and(|column| !column.mentions(words::JUDGES) && !words::is_stamp(column.heading));
    let names_entrants = naming.is_some_and(|column| {
        column.mentions(words::ENTRANTS) && !column.mentions(words::CONTESTS)
    });
    // Several columns of names that recur are a sign of matches or of a long table.
    let recurring =
        profile.texts().filter(|column| (2..profile.rows).contains(&column.values.len())).count();
    let as_wide = 2 * recurring.min(3).saturating_sub(usize::from(naming.is_some()));
    for run in ranked_run(list, &columns).into_iter().chain(questions(list, &columns)) {
        add(
            Axis::Columns,
            Some(&run),
            ends_of(&run),
            if hold_ranks(list, &run) { [0, 5] } else { [2 + as_wide, 4 + as_wide] },
        );
    }
    if columns.len() > 1 {
        let ranked = hold_ranks(list, &columns);
        let first = as_wide + usize::from(!ranked) * (1 + usize::from(names_entrants));
        add(
            Axis::Columns,
            Some(&columns),
            ends_of(&columns),
            [first, first + if ranked { 4 } else { 2 }],
        );
    }
    let judges = score_columns(list, Axis::Rows, &Options::default());
    if judges.len() > usize::from(list.header.is_none()) && profile.texts().next().is_some() {
        let first = as_wide
            + if names_entrants {
                0
            } else if names_items {
                1
            } else {
                4
            }
            + usize::from(judges.len() == 1);
        let are_places = |&column: &usize| {
            list.sample(column).all(|cell| {
                is_placeholder(cell)
                    || number::code(cell)
                        .is_some_and(|code| (1..=profile.rows as i64).contains(&code))
            })
        };
        let ends = if judges.iter().all(are_places) {
            [Best::Low, Best::High]
        } else {
            ends(list.heading(judges[0]))
        };
        add(Axis::Rows, None, ends, [first, first + 2]);
        for run in questions(list, &judges) {
            add(Axis::Rows, Some(&run), ends, [first + 3, first + 6]);
        }
    }
    proposals
}
