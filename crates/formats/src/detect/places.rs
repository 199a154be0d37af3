//! Proposes readings of a ballot to a row: which columns hold the places, and which the count.

use super::header;
use super::profile::{Profile, Proposal};
use crate::ballots::places::{self, is_no_vote, listed_places, separator};
use crate::ballots::rankings::orders_differ;
use crate::error::Fault;
use crate::list::{self, List, SAMPLE};
use crate::options::{Best, Format, Labels, Options};
use crate::reading::{Claim, Evidence, Reading};
use crate::source::table::{Row, Table};
use crate::words::place;
use crate::{number, words};
use foldhash::{HashMap, HashSet};
use std::cmp::Reverse;

/// The columns of the places of each contest, best first, if the header has at least the first two.
fn headed(list: &List) -> Vec<Vec<usize>> {
    let mut placed: Vec<(usize, usize)> =
        list.columns().filter_map(|column| Some((place(list.heading(column))?, column))).collect();
    // Numbers beside the names are their shares or their points.
    if placed.iter().any(|&(_, column)| {
        !list.is_numeric(column) && list.sample(column).any(|cell| !is_no_vote(cell))
    }) {
        placed.retain(|&(_, column)| !list.is_numeric(column));
    }
    let question =
        |column: usize| list.heading(column).rsplit_once('[').map(|(question, _)| question);
    let mut contests: Vec<Vec<(usize, usize)>> = Vec::new();
    for (place, column) in placed {
        let lacking =
            (0..contests.len()).filter(|&at| contests[at].iter().all(|&(known, _)| known != place));
        let same = lacking.clone().find(|&at| question(contests[at][0].1) == question(column));
        match same.or(lacking.into_iter().find(|_| !list.heading(column).ends_with(']'))) {
            Some(at) => contests[at].push((place, column)),
            None => contests.push(vec![(place, column)]),
        }
    }
    contests.iter_mut().for_each(|contest| contest.sort_unstable());
    contests.sort_by_key(|contest| Reverse(contest.len()));
    // Places count from 0 in a program's list.
    contests.retain(|contest| {
        contest.len() > 1 && contest[0].0 <= 1 && contest[1].0 == contest[0].0 + 1
    });
    contests
        .into_iter()
        .map(|contest| contest.into_iter().map(|(_, column)| column).collect())
        .collect()
}

/// Whether `columns` hold ballots: three or more places, each row different names, and all columns
/// drawing on the same ones.
fn are_ballots(list: &List, columns: &[usize]) -> bool {
    let votes =
        |row: Row<'_>| columns.iter().filter(move |&&column| !is_no_vote(row.cell(column))).count();
    let mut columns_of: HashMap<&str, HashSet<usize>> = HashMap::default();
    let mut rows = 0;
    let mut long = 0;
    for row in list.rows().take(SAMPLE) {
        let mut names = HashSet::default();
        for &column in columns.iter().filter(|&&column| !is_no_vote(row.cell(column))) {
            if !names.insert(row.cell(column)) {
                return false;
            }
            columns_of.entry(row.cell(column)).or_default().insert(column);
        }
        rows += 1;
        long += usize::from(votes(row) > 2);
    }
    let shared = |&column: &usize| {
        list.sample(column)
            .any(|cell| columns_of.get(cell).is_some_and(|columns| columns.len() > 1))
    };
    rows > 2
        && 2 * long >= rows
        && columns.iter().take(3).all(shared)
        && 4 * columns_of.values().filter(|columns| columns.len() > 1).count()
            >= 3 * columns_of.len()
}

/// The evidence that the cells of a column are ballots: lists of the same names in several orders.
/// A question that lets respondents tick several boxes keeps one order.
fn lists_in_cells(list: &List, column: usize) -> Option<Evidence> {
    let sign = separator(list, column)?;
    let lists = list
        .sample(column)
        .map(|cell| listed_places(cell, sign).filter(|name| !name.is_empty()).collect::<Vec<_>>());
    let lists: Vec<Vec<&str>> = lists.filter(|names| !names.is_empty()).collect();
    let names: HashSet<&str> = lists.iter().flatten().copied().collect();
    let orders_differ = orders_differ(lists.iter().map(Vec::as_slice));
    let marks: usize = lists.iter().map(Vec::len).sum();
    let complete = names.len() > 2
        && 2 * lists.iter().filter(|list| list.len() == names.len()).count() > lists.len();
    let is_headed = words::mentions(list.heading(column), words::RANKS)
        || words::mentions(list.heading(column), words::ORDERS);
    let are_lists =
        !list.is_numeric(column) && 2 * marks >= 3 * lists.len() && 2 * marks >= 3 * names.len();
    are_lists.then_some(if orders_differ && (complete || is_headed) {
        Evidence::Header
    } else {
        Evidence::Pattern
    })
}

/// The column that says how many voters cast each ballot.
pub fn count_column(list: &List, options: &Options) -> Result<Option<usize>, Fault> {
    match &options.weight {
        Some(_) => list.find_optional(&options.weight),
        None => Ok(list.headed(words::MULTIPLES).filter(|&column| {
            list.is_numeric(column) && !list::content::numbers_rows(list, column)
        })),
    }
}

/// Reads the places in `columns`. Without a header, a column of numbers beside names is their count.
fn read(mut list: List, columns: &[usize], options: &Options) -> Result<Reading, Fault> {
    let mut proposal = options.clone();
    proposal.columns.get_or_insert_with(|| list.name(columns));
    list.select(options, &[])?;
    let free = |column: &usize| !columns.contains(column) && !list.settled.contains(column);
    let mut count =
        count_column(&list, options)?.filter(|column| options.weight.is_some() || free(column));
    if count.is_none() && options.weight.is_none() && options.columns.is_none() {
        let is_count = |&column: &usize| {
            list::content::Content::of(&list, column) == list::content::Content::Amounts
                && place(list.heading(column)).is_none()
        };
        match list.columns().filter(free).filter(is_count).collect::<Vec<_>>()[..] {
            [column]
                if list.header.is_none()
                    && list.sample(column).all(|cell| number::code(cell).is_some())
                    && !counts_rows(&list, column) =>
            {
                count = Some(column)
            }
            ref amounts @ [first, ..] if list.header.is_none() => {
                let weights = amounts.iter().map(|&column| Some(column)).chain([None]);
                let choices = weights
                    .map(|weight| list.placed(proposal.weighing(list.name_optional(weight))));
                let cause = format!(
                    "ambiguous: {} may count the voters of a ballot or not",
                    list.shown(first)
                );
                return Err(list.table.fault(cause).proposing(choices));
            }
            _ => {}
        }
    }
    proposal.weight = proposal.weight.or(count.map(|column| list.name_optional(Some(column))));
    Reading::carried_out(list.placed(proposal), |proposal| places::read(list.table, proposal))
}

fn counts_rows(list: &List, column: usize) -> bool {
    list.sample(column)
        .zip(list.sample(column).skip(1))
        .all(|(cell, next)| number::code(cell) < number::code(next))
}

/// A bid for one of several `contests`, or a question.
fn bid<'a>(
    evidence: Evidence,
    list: List<'a>,
    contests: Vec<Vec<usize>>,
    options: &'a Options,
) -> Option<Claim<'a>> {
    Claim::of(Format::Ballots, options, Some(evidence), move || match &contests[..] {
        [columns] => read(list, columns, options),
        _ => {
            let choices = contests.iter().map(|columns| Options::within(list.name(columns)));
            Err(list
                .table
                .fault("ambiguous: the rows hold the ballots of several contests")
                .proposing(choices))
        }
    })
}

/// Whether each row holds different numbers from 1, and most hold all of them.
fn are_permutations(list: &List) -> bool {
    let is_ordering = |row: &Row| {
        let numbers = row
            .cells()
            .take(row.width())
            .filter_map(number::code)
            .filter(|code| (1..=list.width as i64).contains(code));
        numbers.collect::<HashSet<_>>().len() == row.width()
    };
    let rows: Vec<Row> = list.rows().take(SAMPLE).collect();
    list.width > 2
        && rows.len() > list.width
        && rows.iter().all(is_ordering)
        && 2 * rows.iter().filter(|row| row.width() == list.width).count() > rows.len()
}

/// The columns of names in a list that may have ids or counts beside them.
fn name_columns(list: &List) -> Vec<usize> {
    let mut columns: Vec<usize> =
        list.all_columns().filter(|&column| !list.is_numeric(column)).collect();
    // A first column whose names stand nowhere else names the voters.
    if let [first, ref others @ ..] = columns[..]
        && others.len() > 2
    {
        let voters: HashSet<&str> = list.sample(first).collect();
        let is_apart = !others.iter().any(|&column| {
            list.sample(column).any(|cell| !cell.is_empty() && voters.contains(cell))
        });
        columns.drain(..usize::from(is_apart && voters.len() > 1));
    }
    columns
}

pub fn claim<'a>(table: &'a Table, options: &'a Options) -> Option<Claim<'a>> {
    if options.best.is_some() || options.items.is_some() || options.names_contests() {
        return None;
    }
    let guessed = || {
        let mut list = header::guess(table, options)?;
        if list.header.is_none() {
            let rows = list.rows().take(if options.says_meaning() || list.width > 2 {
                usize::MAX
            } else {
                SAMPLE
            });
            list.width = rows.map(|row| row.width()).max().unwrap_or(0);
        }
        Ok::<_, Fault>(list)
    };
    if let Some(columns) = &options.columns {
        return Some(Claim::new(Evidence::Told, move || {
            let list = guessed()?;
            let columns = list.find_all(columns)?;
            if list.header.is_some()
                && headed(&list).is_empty()
                && columns.iter().all(|&column| list.is_numeric(column))
                && options.input_format.is_none()
            {
                let ends = [Best::Low, Best::High].map(Options::preferring);
                let cause =
                    "ambiguous: the numbers may be ranks, scores, or items from best to worst";
                return Err(table
                    .fault(cause)
                    .proposing(ends)
                    .proposing([Options::of(Format::Ballots)]));
            }
            read(list, &columns, options)
        }));
    }
    let lists = list::headers(table, options)
        .filter(|row| row.cells().any(|cell| place(cell) == Some(1)))
        .map(|header| List::under(table, Some(header)));
    if let Some((contests, list)) =
        lists.map(|list| (headed(&list), list)).find(|(contests, _)| !contests.is_empty())
    {
        // Numbers under `rank1` and `rank2` may be the two sides' places in a league, and under `R1` rounds of golf.
        let named = contests[0].iter().any(|&column| !list.is_numeric(column));
        let is_spelt_out =
            words::of(list.heading(contests[0][0])).first().is_none_or(|word| word != "r");
        if named
            || options.input_format.is_some()
            || (is_spelt_out
                && list.width <= contests[0].len() + 2
                && are_different(&list, &contests[0]))
        {
            return bid(Evidence::Header, list, contests, options);
        }
    }
    let list = guessed().ok()?;
    let in_cells =
        list.columns().filter(|&column| lists_in_cells(&list, column) == Some(Evidence::Header));
    let in_cells: Vec<Vec<usize>> = in_cells.map(|column| vec![column]).collect();
    if !in_cells.is_empty() {
        return bid(Evidence::Header, list, in_cells, options);
    }
    let names = name_columns(&list);
    if names.len() > 2 && are_ballots(&list, &names) {
        // Under a header of unknown words, three names may also be two sides and a referee.
        let evidence = if list.header.is_some() { Evidence::Pattern } else { Evidence::Shape };
        let proposal = list.placed(Options::within(list.name(&names)));
        return match evidence == Evidence::Pattern
            && options.input_format.is_none()
            && names.len() < list.width
        {
            true => Some(Claim::refusal(
                evidence,
                table
                    .fault("ambiguous: the rows may be ballots, but no heading says so")
                    .proposing([proposal]),
            )),
            false => bid(Evidence::Shape, list, vec![names], options),
        };
    }
    if options.input_format.is_some() {
        let columns = if names.len() > 1 { names } else { list.all_columns().collect() };
        return bid(Evidence::Told, list, vec![columns], options);
    }
    are_permutations(&list).then(|| {
        let cause = "ambiguous: each row holds the numbers from 1 once, \
            which may be items from best to worst or the ranks of the columns";
        let ranks = Options::preferring(Best::Low);
        let labels = if list.header.is_some() { Labels::Columns } else { Labels::None };
        let places = Options { labels: Some(labels), ..Options::of(Format::Ballots) };
        let choices = if list.header.is_some() { [ranks, places] } else { [places, ranks] };
        let arcs = (list.width == 3).then(|| Options::of(Format::Arcs));
        Claim::refusal(Evidence::Header, table.fault(cause).proposing(choices).proposing(arcs))
    })
}

/// Whether nearly all rows have different cells in these columns.
fn are_different(list: &List, columns: &[usize]) -> bool {
    let repeats = |row: &Row| {
        let mut seen = HashSet::default();
        !columns
            .iter()
            .map(|&column| row.cell(column))
            .filter(|cell| !is_no_vote(cell))
            .all(|cell| seen.insert(cell))
    };
    5 * list.rows().take(SAMPLE).filter(repeats).count() <= list.rows().take(SAMPLE).count()
}

pub fn propose(profile: &Profile) -> Vec<Proposal> {
    let list = &profile.list;
    let of = |columns: &[usize], unlikelihood| Proposal {
        options: Options::within(list.name(columns)),
        unlikelihood,
    };
    let in_cells =
        profile.texts().filter_map(|column| Some((column.at, lists_in_cells(list, column.at)?)));
    let mut proposals: Vec<Proposal> = in_cells
        .map(|(column, evidence)| of(&[column], if evidence == Evidence::Header { 0 } else { 4 }))
        .collect();
    // Ballots of any length, one to a line.
    let widths: HashSet<usize> = list.rows().take(SAMPLE).map(|row| row.width()).collect();
    let is_ragged = widths.len() > 1 && !list.table.is_spaced() && list.header.is_none();
    let are_names = profile.amounts().next().is_none();
    let are_ids = || {
        list.rows()
            .take(SAMPLE)
            .all(|row| row.cells().take(row.width()).all(|cell| number::code(cell).is_some()))
    };
    if is_ragged
        && if are_names {
            widths.len() > 2
        } else {
            are_ids() && are_different(list, &Vec::from_iter(list.columns()))
        }
    {
        proposals.push(Proposal { options: Options::of(Format::Ballots), unlikelihood: 0 });
    }
    let mut left: Vec<_> = profile.texts().collect();
    while !left.is_empty() {
        let mut group = vec![left.remove(0)];
        while let Some(at) =
            left.iter().position(|column| group.iter().any(|member| member.shares_values(column)))
        {
            group.push(left.remove(at));
        }
        let mut columns: Vec<usize> = group.iter().map(|column| column.at).collect();
        columns.sort_unstable();
        if columns.len() > 2 && are_different(list, &columns) {
            proposals.push(of(&columns, 0));
        }
    }
    proposals
}
