//! The plan of a ballot to a row: which columns hold the places, and which the count.

use super::{Guess, Proposal, header};
use crate::cell::{is_number, number, words};
use crate::decode::{Row, Table};
use crate::error::{Fault, Holds, listed};
use crate::flags::{Best, Columns, Format, Options};
use crate::plan::{Evidence, Layout, List, Places, SAMPLE, headers, is_no_vote, listed_places};
use crate::syntax::rankings;
use foldhash::{HashMap, HashSet};
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// What separates the names in one cell. The first that the column has holds.
const SEPARATORS: [char; 4] = ['>', ';', '|', ','];

/// The columns of the places of each contest, best first, if the header has at least the first two.
fn headed(list: &List) -> Vec<Vec<usize>> {
    let mut placed: Vec<(usize, usize)> = list
        .columns()
        .filter_map(|column| Some((words::place(list.heading(column))?, column)))
        .collect();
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
    for row in list.first_rows() {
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

fn separator(list: &List, column: usize) -> Option<char> {
    SEPARATORS.into_iter().find(|&sign| list.sample(column).any(|cell| cell.contains(sign)))
}

/// Whether the cells of a column are ballots: lists of the same names in several orders. A question
/// that lets respondents tick several boxes keeps one order.
fn has_ballots_in_cells(list: &List, column: usize) -> bool {
    let Some(sign) = separator(list, column) else { return false };
    let names_in = |cell| Vec::from_iter(listed_places(cell, sign).filter(|name| !name.is_empty()));
    let lists = Vec::from_iter(list.sample(column).map(names_in).filter(|names| !names.is_empty()));
    let names: HashSet<&str> = lists.iter().flatten().copied().collect();
    let marks: usize = lists.iter().map(Vec::len).sum();
    let complete = names.len() > 2
        && 2 * lists.iter().filter(|list| list.len() == names.len()).count() > lists.len();
    let is_headed = words::mentions(list.heading(column), words::RANKS)
        || words::mentions(list.heading(column), words::ORDERS);
    !list.is_numeric(column)
        && 2 * marks >= 3 * lists.len().max(names.len())
        && (complete || is_headed)
        && rankings::orders_differ(lists.iter().map(Vec::as_slice))
}

/// The column whose heading says that it counts the voters or the matches of a row.
pub fn count_column(list: &List) -> Option<usize> {
    let counts = |&column: &usize| list.is_numeric(column) && !list.numbers_rows(column);
    list.headed(words::MULTIPLES).filter(counts)
}

/// Without a header, one column of whole numbers beside the names counts them, unless it rises.
fn unheaded_count(list: &List, free: &[usize], flags: &Options) -> Result<Option<usize>, Fault> {
    let amounts =
        Vec::from_iter(free.iter().copied().filter(|&at| list.holds(at) == Holds::Numbers));
    let codes = |column: usize| list.sample(column).map(number::code).collect::<Option<Vec<_>>>();
    match amounts[..] {
        [] => Ok(None),
        [column] if list.is_short_run(column) => Ok(None),
        [column] if codes(column).is_some_and(|codes| !codes.is_sorted_by(|a, b| a < b)) => {
            Ok(Some(column))
        }
        [first, ..] => {
            let cause =
                format!("ambiguous: {} may count the voters of a ballot or not", list.shown(first));
            Err(list
                .table
                .fault(cause)
                .proposing(list.weighings(&amounts, &list.placed(flags.clone()))))
        }
    }
}

/// Drops what stands under the ballots: a sentence in one cell, or a total that names nobody.
fn trim(list: &mut List, columns: &[usize]) {
    let is_note = |row: &Row| {
        !list.table.has_fixed_header() && row.width() == 1 && row.cell(0).contains(": ")
    };
    let is_total = |row: &Row| {
        let word = row.cell(row.indent());
        words::lists(words::TOTALS, word)
            && columns.iter().all(|&column| [word, ""].contains(&row.cell(column)))
            && list.rows().flat_map(|row| row.cells()).filter(|&cell| cell == word).count() == 1
    };
    let last = list.rows().rev().find(|row| !is_note(row) && !is_total(row));
    list.span.end = last.map_or(list.span.start, |row| row.index + 1);
}

fn propose<'a>(
    mut list: List<'a>,
    columns: Vec<usize>,
    options: &Options,
) -> Result<Proposal<'a>, Fault> {
    // A list in a record has the columns `votes.0`, `votes.1` and so on.
    let list_of =
        |&column: &usize| list.heading(column).rsplit_once('.').filter(|(_, at)| is_number(at));
    let lists = BTreeSet::from_iter(columns.iter().filter_map(list_of).map(|(name, _)| name));
    if lists.len() > 1 && list.table.has_fixed_header() {
        let lists = listed(&Vec::from_iter(lists));
        let cause =
            format!("a record holds several lists ({lists}), but a ballot needs one of its own");
        return Err(Fault::new(cause));
    }
    let separator = match columns[..] {
        [column] => Some(separator(&list, column).ok_or_else(|| {
            let shown = list.shown(column);
            list.table.fault(format!("expected a list of names in {shown}, such as A;B;C"))
        })?),
        _ => None,
    };
    trim(&mut list, &columns);
    list.select(options, &columns)?;
    let mut flags = options.clone();
    flags.columns.get_or_insert_with(|| list.name(&columns));
    if options.weight.is_none() {
        let free = Vec::from_iter(list.free_columns(&columns));
        let count = match list.header {
            None if options.columns.is_none() => unheaded_count(&list, &free, &flags)?,
            _ => count_column(&list).filter(|column| free.contains(column)),
        };
        flags.weight = count.map(|column| list.name_optional(Some(column)));
    }
    Proposal::of_list(list, Layout::Places(Places { columns, separator }), flags)
}

/// The guess of one of several `contests`, or a question.
fn among<'a>(
    evidence: Evidence,
    list: List<'a>,
    mut contests: Vec<Vec<usize>>,
    options: &'a Options,
) -> Guess<'a> {
    Guess::new(Format::Ballots, evidence, move || {
        if contests.len() == 1 {
            return propose(list, contests.remove(0), options);
        }
        let choices = contests.iter().map(|columns| Options::within(list.name(columns)));
        let cause = "ambiguous: the rows hold the ballots of several contests";
        Err(list.table.fault(cause).proposing(choices))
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
    let rows: Vec<Row> = list.first_rows().collect();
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

/// The list of ballots. Without a header it is as wide as its longest one.
fn locate<'a>(table: &'a Table, options: &Options) -> Result<List<'a>, Fault> {
    let mut list = header::guess(table, options)?;
    if list.header.is_none() {
        let rows = if options.says_meaning() || list.width > 2 { usize::MAX } else { SAMPLE };
        list.width = list.rows().take(rows).map(|row| row.width()).max().unwrap_or(0);
    }
    Ok(list)
}

/// The plan of the places in the `columns` that the user has named.
fn told<'a>(table: &'a Table, columns: &Columns, options: &Options) -> Result<Proposal<'a>, Fault> {
    let list = locate(table, options)?;
    let columns = list.find_all(columns)?;
    let are_numbers = columns.iter().all(|&column| list.is_numeric(column));
    if are_numbers
        && options.input_format.is_none()
        && list.header.is_some()
        && headed(&list).is_empty()
    {
        let cause = "ambiguous: the numbers may be ranks, scores, or items from best to worst";
        let ends = [Best::Low, Best::High].map(Options::preferring);
        return Err(table.fault(cause).proposing(ends).proposing([Options::of(Format::Ballots)]));
    }
    propose(list, columns, options)
}

pub fn guess<'a>(table: &'a Table, options: &'a Options) -> Option<Guess<'a>> {
    if let Some(columns) = &options.columns {
        return Some(Guess::new(Format::Ballots, Evidence::Told, || told(table, columns, options)));
    }
    let is_told = options.input_format.is_some();
    let lists = headers(table, options)
        .filter(|row| row.cells().any(|cell| words::place(cell) == Some(1)))
        .map(|header| List::under(table, Some(header)));
    if let Some((contests, list)) =
        lists.map(|list| (headed(&list), list)).find(|(contests, _)| !contests.is_empty())
    {
        // Numbers under `rank1` and `rank2` may be the two sides' places in a league, and under `R1` rounds of golf.
        let places = &contests[0];
        let are_named = places.iter().any(|&column| !list.is_numeric(column));
        let is_spelt_out =
            words::of(list.heading(places[0])).first().is_none_or(|word| word != "r");
        let are_all = list.width <= places.len() + 2;
        if are_named || is_told || (is_spelt_out && are_all && are_different(&list, places)) {
            return Some(among(Evidence::Header, list, contests, options));
        }
    }
    let list = locate(table, options).ok()?;
    let in_cells = list.columns().filter(|&column| has_ballots_in_cells(&list, column));
    let in_cells = Vec::from_iter(in_cells.map(|column| vec![column]));
    if !in_cells.is_empty() {
        return Some(among(Evidence::Header, list, in_cells, options));
    }
    let names = name_columns(&list);
    if is_told {
        let columns = if names.len() > 1 { names } else { list.all_columns().collect() };
        return Some(among(Evidence::Told, list, vec![columns], options));
    }
    // Beside further columns under unknown headings, three names may be two sides and a referee.
    let is_plain = list.header.is_none() || names.len() == list.width;
    if names.len() > 2 && is_plain && are_ballots(&list, &names) {
        return Some(among(Evidence::Shape, list, vec![names], options));
    }
    are_permutations(&list).then(|| {
        let cause = "ambiguous: each row holds the numbers from 1 once, \
            which may be items from best to worst or the ranks of the columns";
        let choices = [list.placed(Options::of(Format::Ballots)), Options::preferring(Best::Low)];
        Guess::new(Format::Ballots, Evidence::Header, move || {
            Err(table.fault(cause).proposing(choices))
        })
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
    5 * list.first_rows().filter(repeats).count() <= list.first_rows().count()
}
