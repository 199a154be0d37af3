//! Proposes readings of a table of scores or ranks: where its items stand, and which columns count.

use super::contests::{ends, which_end};
use super::groups;
use super::header;
use super::places::count_column;
use super::profile::{Profile, Proposal, is_scored};
use crate::ballots::{score, scores};
use crate::error::Fault;
use crate::list::content::{Content, holds_times};
use crate::list::{List, SAMPLE};
use crate::number::{self, is_placeholder};
use crate::options::{Axis, Best, Labels, Mark, Options};
use crate::reading::{Claim, Evidence, Reading};
use crate::source::document::KEY;
use crate::source::table::Table;
use crate::words;
use foldhash::HashSet;
use lop_core::internal::flagged;

/// Rows are not proposed as items where their squared number times the judges is more than this.
const MOST_COMPARISONS: usize = 1 << 29;
/// Nor are more columns than this, since their matrix alone would take seconds to fill.
const MOST_COLUMNS: usize = 3000;
/// A group of less than one in so many columns comes after the whole.
const SCRAP: usize = 4;
/// The most groups of columns that are proposed.
const GROUPS: usize = 3;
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
        || words::mentions(own_field, words::JUDGES) && axis == Axis::Columns
        || (is_first && list.table.has_fixed_header() && heading == KEY)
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
        let is_judge = options
            .judge_weights
            .iter()
            .flat_map(|weights| &weights.0)
            .any(|weight| crate::label::is_same(&weight.judge, heading));
        (is_scored(list, column) || unranked)
            && (!is_mean || is_judge)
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
    let alone = texts.iter().map(|&column| list.whole_name(column));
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
        return Err(which_end([Best::High, Best::Low]));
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
    if options.columns.is_none()
        && axis == Axis::Rows
        && groups::of(&list, &columns).are_mixed
        && options.reverse.is_empty()
    {
        reading.ledger.doubts.push(flagged("the judges are of different kinds or ranges, and some may only describe an item; --columns names those that count", &[]));
    }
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
    let columns = Some(score_columns(list, Axis::Columns, &Options::default()))
        .filter(|columns| columns.len() <= MOST_COLUMNS)
        .unwrap_or_default();
    let naming = profile.texts().find(|column| column.values.len() == profile.rows);
    let names_items = naming
        .is_some_and(|column| !column.mentions(words::JUDGES) && !words::is_stamp(column.heading));
    let names_entrants = naming.is_some_and(|column| {
        column.heading == KEY
            || (column.mentions(words::ENTRANTS) && !column.mentions(words::CONTESTS))
    });
    // Several columns of names that recur are a sign of matches or of a long table.
    let recurring =
        profile.texts().filter(|column| (2..profile.rows).contains(&column.values.len())).count();
    let as_wide = 2 * recurring.min(3).saturating_sub(usize::from(naming.is_some()));
    let ranked = hold_ranks(list, &columns);
    let first = as_wide + usize::from(!ranked) * (1 + usize::from(names_entrants));
    // Where the columns are mixed, their groups come before the whole.
    let groups = groups::of(list, &columns);
    let is_mixed = !ranked && groups.are_mixed;
    let likeliest = groups.all.into_iter().take(GROUPS);
    for (place, group) in ranked_run(list, &columns).into_iter().chain(likeliest).enumerate() {
        let own =
            first + usize::from(!is_mixed || SCRAP * group.len() < columns.len()) * 2 + place / 2;
        add(
            Axis::Columns,
            Some(&group),
            ends_of(&group),
            if hold_ranks(list, &group) { [0, 5] } else { [own, own + 2] },
        );
    }
    if columns.len() > 1 {
        let first = first + usize::from(is_mixed);
        add(
            Axis::Columns,
            Some(&columns),
            ends_of(&columns),
            [first, first + if ranked { 4 } else { 2 }],
        );
    }
    let judges = score_columns(list, Axis::Rows, &Options::default());
    if judges.len() > usize::from(list.header.is_none())
        && profile.texts().next().is_some()
        && profile.rows.saturating_pow(2).saturating_mul(judges.len()) <= MOST_COMPARISONS
    {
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
        let groups = groups::of(list, &judges);
        let is_mixed = groups.are_mixed;
        for (place, group) in groups.all.iter().take(GROUPS).enumerate() {
            let own = first + place + if is_mixed { 0 } else { 3 };
            add(
                Axis::Rows,
                Some(group),
                if group.iter().all(are_places) { ends } else { ends_of(group) },
                [own, own + 3],
            );
        }
        add(
            Axis::Rows,
            Some(&judges),
            ends,
            [first, first + 2].map(|own| own + usize::from(is_mixed)),
        );
    }
    proposals
}
