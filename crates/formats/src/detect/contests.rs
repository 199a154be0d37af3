//! Proposes readings of a long table: which column names the item, which the contest, which the score.

use super::header;
use super::profile::{Column, Partition, Profile, Proposal};
use super::split::{self, Suspicion};
use crate::ballots::contests;
use crate::error::Fault;
use crate::list::content::{Content, holds_times};
use crate::options::{Best, Options};
use crate::reading::{Claim, Evidence, Reading};
use crate::source::table::Table;
use crate::words;

/// The likeliest columns of items and of scores that are combined.
const CANDIDATES: usize = 3;
/// The likeliest columns that may tell contests apart.
const GROUPING_COLUMNS: usize = 12;
/// A long table has a different pair of a contest and an item in at least this share of its rows.
const UNIQUE: f64 = 0.9;

pub fn claim<'a>(table: &'a Table, options: &'a Options) -> Option<Claim<'a>> {
    options.names_contests().then(|| Claim::new(Evidence::Told, || read(table, options)))
}

fn read(table: &Table, options: &Options) -> Result<Reading, Fault> {
    let mut list = header::guess(table, options)?;
    for columns in options.named_columns() {
        list.find_all(columns)?;
    }
    let (Some(contest), Some(item), Some(score)) =
        (&options.contest, &options.item, &options.score)
    else {
        return Err(Fault::new("a long table needs --contest, --item, --score and --best"));
    };
    if options.best.is_none() {
        return Err(which_end(ends(list.heading(list.find(score)?))));
    }
    let proposal = list.placed(options.clone());
    let mut reading = Reading::carried_out(proposal, |proposal| contests::read(table, proposal))?;
    if reading.ledger.repeats > 0 {
        let key = [list.find_all(contest)?, list.find_all(item)?].concat();
        list.select(options, &[])?;
        let splits =
            split::find(&list, &key, &[&key[..], &[list.find(score)?]].concat(), Suspicion::Tables);
        let answers = split::answers(&list, &splits, &reading.options);
        reading.ledger.doubts.extend((!answers.is_empty()).then(|| {
            "an item has several scores in one contest, of which only its best counts".into()
        }));
        reading.rivals.extend(answers);
    }
    Ok(reading)
}

/// The question which of these `ends` of a scale is the good one.
pub fn which_end(ends: [Best; 2]) -> Fault {
    let cause = "ambiguous: high or low scores may be the good ones";
    Fault::new(cause).proposing(ends.map(Options::preferring))
}

/// The good end of a scale with this heading, and then the other.
pub fn ends(heading: &str) -> [Best; 2] {
    let low = words::mentions(heading, words::PLACES) || words::mentions(heading, words::COSTS);
    if low { [Best::Low, Best::High] } else { [Best::High, Best::Low] }
}

fn is_occasion(column: &Column) -> bool {
    column.mentions(words::CONTESTS) || column.mentions(words::JUDGES)
}

fn unlikelihood_as_item(profile: &Profile, column: &Column) -> Option<usize> {
    let recurs = column.values.len() > 1 && 6 * column.rows.classes <= 5 * profile.rows;
    let named = column.mentions(words::ENTRANTS) && !is_occasion(column);
    let by_heading = if named {
        0
    } else if is_occasion(column) {
        4
    } else {
        2
    };
    let by_content = match column.content {
        Content::Text if !column.is_scored => 0,
        _ if named || profile.list.header.is_none() => 1,
        Content::Stamps if !holds_times(&profile.list, column.at) => 2,
        _ => return None,
    };
    recurs.then_some(by_heading + by_content)
}

fn unlikelihood_as_score(profile: &Profile, column: &Column) -> Option<usize> {
    let is_measure = column.mentions(words::MEASURES)
        || column.mentions(words::SCORES)
        || column.mentions(words::COSTS);
    let is_place = column.mentions(words::PLACES) && !column.mentions(words::STARTS);
    let is_stamp = column.content == Content::Stamps
        && (holds_times(&profile.list, column.at) || !(is_measure || is_place));
    (column.is_scored && !is_stamp).then_some(if is_place {
        0
    } else if is_measure {
        1
    } else {
        2
    })
}

/// Columns that put the rows into contests.
#[derive(Clone)]
struct Grouping {
    columns: Vec<usize>,
    contests: Partition,
    unlikelihood: usize,
}

impl Grouping {
    fn and(&self, column: &Column) -> Self {
        let mut columns = [&self.columns[..], &[column.at]].concat();
        columns.sort_unstable();
        Self { columns, contests: self.contests.and(&column.rows), unlikelihood: self.unlikelihood }
    }
}

/// The ways to group the rows so that a contest has each item once: by as few columns as do that,
/// and by a further one that parts the items, as a flight does the wines.
fn groupings(profile: &Profile, item: &Column) -> Vec<Grouping> {
    let rank = |column: &Column| match column.content {
        _ if is_occasion(column) => Some(0),
        _ if unlikelihood_as_score(profile, column)
            .is_some_and(|unlikelihood| unlikelihood < 2) =>
        {
            None
        }
        Content::Text | Content::Stamps => Some(1),
        _ => column
            .values
            .iter()
            .all(|value| !value.contains('.') || value.ends_with(".0"))
            .then_some(2),
    };
    let may_group = |column: &&Column| {
        column.at != item.at
            && column.rows.classes > 1
            && 2 * column.rows.classes <= profile.rows + 1
            && !column.rows.determines(&item.rows)
    };
    let mut candidates: Vec<(usize, &Column)> = profile
        .columns
        .iter()
        .filter(may_group)
        .filter_map(|column| Some((rank(column)?, column)))
        .collect();
    candidates.sort_by_key(|(rank, _)| *rank);
    candidates.truncate(GROUPING_COLUMNS);
    let mut grouping =
        Grouping { columns: Vec::new(), contests: Partition::whole(profile.rows), unlikelihood: 0 };
    let mut entries = item.rows.clone();
    let keeps_contests = |grouping: &Grouping| 2 * grouping.contests.classes <= profile.rows + 1;
    for level in 0..3 {
        while entries.classes < profile.rows
            && (level == 0 || (entries.classes as f64) < UNIQUE * profile.rows as f64)
        {
            let open = candidates
                .iter()
                .rev()
                .filter(|(rank, column)| *rank == level && !grouping.columns.contains(&column.at));
            let tried = open.map(|(_, column)| (entries.and(&column.rows), grouping.and(column)));
            let gaining = tried.filter(|(finer, grouping)| {
                finer.classes > entries.classes && keeps_contests(grouping)
            });
            let Some((finer, next)) = gaining.max_by_key(|(finer, _)| finer.classes) else { break };
            (entries, grouping) =
                (finer, Grouping { unlikelihood: level.saturating_sub(1), ..next });
        }
    }
    if grouping.columns.is_empty() || (entries.classes as f64) < UNIQUE * profile.rows as f64 {
        return Vec::new();
    }
    let parts = |(rank, column): &&(usize, &Column)| {
        (*rank == 0 || (*rank == 1 && column.rows.classes <= 3))
            && !grouping.contests.determines(&column.rows)
    };
    let finer =
        candidates.iter().filter(parts).min_by_key(|(rank, _)| *rank).map(|(rank, column)| {
            Grouping { unlikelihood: grouping.unlikelihood + 3 * rank, ..grouping.and(column) }
        });
    [grouping].into_iter().chain(finer.filter(keeps_contests)).collect()
}

fn likeliest<'p, 'a>(
    profile: &'p Profile<'a>,
    unlikelihood: impl Fn(&Column) -> Option<usize>,
) -> Vec<(usize, &'p Column<'a>)> {
    let mut columns: Vec<_> =
        profile.columns.iter().filter_map(|column| Some((unlikelihood(column)?, column))).collect();
    columns.sort_by_key(|(unlikelihood, _)| *unlikelihood);
    columns
}

pub fn propose(profile: &Profile) -> Vec<Proposal> {
    let list = &profile.list;
    let mut proposals = Vec::new();
    let items = likeliest(profile, |column| unlikelihood_as_item(profile, column));
    let grouped = items
        .iter()
        .take(3 * CANDIDATES)
        .map(|&(unlikelihood, item)| (unlikelihood, item, groupings(profile, item)));
    let mut least = None;
    for (as_item, item, groupings) in
        grouped.filter(|(.., groupings)| !groupings.is_empty()).take(CANDIDATES)
    {
        let as_item = as_item - *least.get_or_insert(as_item.min(2));
        // Where another column holds the same names, the rows are more likely matches.
        let has_twin =
            profile.texts().any(|other| other.at != item.at && other.shares_values(item));
        for grouping in &groupings {
            let is_free = |column: &Column| {
                column.at != item.at && !grouping.contests.determines(&column.rows)
            };
            let scores = likeliest(profile, |column| {
                unlikelihood_as_score(profile, column).filter(|_| is_free(column))
            });
            for (place, &(as_score, score)) in scores.iter().take(CANDIDATES).enumerate() {
                let against_heading = if as_score < 2 { 4 } else { 2 };
                for (best, as_end) in ends(score.heading).into_iter().zip([0, against_heading]) {
                    let options = Options {
                        contest: Some(list.name(&grouping.columns)),
                        item: Some(list.name(&list.whole_name(item.at))),
                        score: Some(list.name(&[score.at])),
                        best: Some(best),
                        ..Options::default()
                    };
                    let unlikelihood = as_item
                        + grouping.unlikelihood
                        + place
                        + as_end
                        + usize::from(has_twin) * (1 + as_score);
                    proposals.push(Proposal { options, unlikelihood });
                }
            }
        }
    }
    proposals
}
