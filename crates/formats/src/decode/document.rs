//! The tables in a JSON document. Each list of records is a sheet, named by its path.

use super::records::Records;
use super::{Json, Member, Sheet, Table, Workbook};
use crate::cell::words;
use crate::error::Fault;
use foldhash::HashSet;

/// A longer list of records inside a record is only a sheet of its own, and no row of columns.
const FLATTENED_RECORDS: usize = 16;
/// The most sheets that are looked for.
const MOST_SHEETS: usize = 24;
/// Records are sparse if their table has more cells than this, and so many to each value in the first records.
const SPARSE_CELLS: usize = 1 << 18;
const CELLS_TO_A_VALUE: usize = 16;
const SAMPLED_RECORDS: usize = 1000;
/// A map holds records if so many are alike for each that is not.
const RECORDS_TO_AN_ODD_ONE: usize = 6;
/// The sheet that reads sparse records as a long table.
const LONG: &str = "entries";
/// The heading of the keys of a map whose values are the rows.
pub const KEY: &str = "key";

enum Shape<'j, 'a> {
    /// A list of maps, or a map of maps or of lists of maps. With a `field`, the rows are the records
    /// in that field of each.
    Records { holder: &'j Json<'a>, field: Option<&'j str> },
    /// Sparse records, with a row for each of their values.
    Entries(&'j Json<'a>),
    /// A map of columns.
    Columns(&'j [Member<'a>]),
    /// The same, where the columns map the rows' labels to their cells.
    Square(&'j [Member<'a>]),
    /// A list or a map of lists, perhaps with the labels that pandas writes beside them.
    Grid { rows: &'j Json<'a>, columns: Option<&'j [Json<'a>]>, index: Option<&'j [Json<'a>]> },
}

struct Listing<'j, 'a> {
    path: String,
    shape: Shape<'j, 'a>,
    rows: usize,
    hidden: bool,
}

pub struct Document<'j, 'a>(Vec<Listing<'j, 'a>>);

fn is_records(value: &Json) -> bool {
    value.list().is_some_and(|entries| entries.first().is_some_and(|first| first.map().is_some()))
}

/// The entries of a list, or the values of a map with their keys.
fn keyed<'j, 'a>(
    holder: &'j Json<'a>,
) -> impl Iterator<Item = (Option<&'j str>, &'j Json<'a>)> + Clone {
    let listed = holder.entries().map(|entry| (None, entry));
    listed.chain(holder.members().map(|member| (Some(&*member.key), &member.value)))
}

/// The records of `holder`, each with its key.
fn records<'j, 'a>(
    holder: &'j Json<'a>,
) -> impl Iterator<Item = (Option<&'j str>, &'j Json<'a>)> + Clone {
    keyed(holder).flat_map(|(key, value)| {
        value.list().unwrap_or(std::slice::from_ref(value)).iter().map(move |record| (key, record))
    })
}

/// Whether a map's values are columns: lists of one length that are not all rankings, or pandas' maps
/// from the rows' numbers.
pub fn are_columns(members: &[Member]) -> bool {
    let cells = |member: &Member| keyed(&member.value).count();
    // A filter or a sort leaves gaps in pandas' index, which all columns share.
    let is_column = |member: &Member| {
        keyed(&member.value).zip(keyed(&members[0].value)).all(|((key, cell), (first, _))| {
            cell.scalar().is_some()
                && key == first
                && key.is_none_or(|key| key.parse::<u64>().is_ok())
        })
    };
    let is_no_ranking = |member: &Member| {
        let mut seen = HashSet::default();
        member.value.map().is_some()
            || keyed(&member.value).any(|(_, cell)| !seen.insert(cell.scalar()))
    };
    let is_named = |member: &Member| member.key.parse::<u64>().is_err();
    let is_text =
        |member: &Member| keyed(&member.value).all(|(_, cell)| matches!(cell, Json::Text(_)));
    members.len() > 1
        && cells(&members[0]) > 1
        && members.iter().all(|member| {
            cells(member) == cells(&members[0]) && is_column(member) && is_named(member)
        })
        && (members.iter().any(is_no_ranking)
            || members.iter().any(|member| is_text(member) != is_text(&members[0]))
            || members.iter().any(|member| words::may_name_side(&member.key)) && members.len() < 4)
}

/// The sheet that reads a full square of maps by its columns.
pub const BY_COLUMNS: &str = "columns";

/// Whether `root` is a table as pandas writes one whose rows are named after its columns: each member
/// maps the same names to plain values, and most of those are members' names.
pub fn is_square(root: &Json) -> bool {
    let [first, _, ..] = root.map().unwrap_or_default() else { return false };
    let names = || first.value.members().map(|cell| &cell.key);
    let is_line = |line: &Member| {
        line.value.members().map(|cell| &cell.key).eq(names())
            && line.value.members().all(|cell| cell.value.scalar().is_some())
    };
    let shared = || {
        let members = HashSet::from_iter(root.members().map(|member| &member.key));
        names().filter(|name| members.contains(name)).count()
    };
    root.members().all(is_line) && 2 * shared() >= names().count().max(2)
}

impl<'j, 'a> Document<'j, 'a> {
    /// Sparse records have a second sheet, which stands for them unless their meaning `is_told`.
    pub fn of(root: &'j Json<'a>, is_told: bool) -> Self {
        let mut document = Self(Vec::new());
        document.search(root, "");
        // The records inside records stay behind those.
        document.0.sort_by_key(|listing| {
            (
                matches!(listing.shape, Shape::Records { field: Some(_), .. }),
                std::cmp::Reverse(listing.rows),
            )
        });
        if let Some(first) = document.0.first_mut()
            && let Shape::Records { holder, field: None } = first.shape
            && is_sparse(holder, first.rows)
        {
            first.hidden = !is_told;
            let (path, shape, rows) = (LONG.into(), Shape::Entries(holder), first.rows);
            document.0.insert(1, Listing { path, shape, rows, hidden: is_told });
        }
        if let Some(members) = root.map().filter(|_| is_square(root)) {
            document.add(BY_COLUMNS, Shape::Square(members), members.len());
        }
        document
    }

    fn add(&mut self, path: &str, shape: Shape<'j, 'a>, rows: usize) {
        if self.0.len() < MOST_SHEETS {
            let path = if path.is_empty() { "." } else { path }.into();
            self.0.push(Listing { path, shape, rows, hidden: false });
        }
    }

    fn search(&mut self, value: &'j Json<'a>, path: &str) {
        let inside = |key: &str| if path.is_empty() { key.into() } else { format!("{path}.{key}") };
        let rows = keyed(value).count();
        let all = |fits: &dyn Fn(&Json) -> bool| {
            rows > usize::from(value.map().is_some()) && keyed(value).all(|(_, entry)| fits(entry))
        };
        let keys = |record: &'j Json<'a>| {
            record.members().map(|member| &member.key).collect::<HashSet<_>>()
        };
        // The parts of a document have different fields, and nearly all of its records have the same.
        let are_alike = || {
            let mut firsts = keyed(value)
                .filter_map(|(_, entry)| entry.list().map_or(Some(entry), <[Json]>::first))
                .take(MOST_SHEETS)
                .map(keys);
            let first = firsts.next().unwrap_or_default();
            let is_alike = |other: &HashSet<_>| {
                2 * other.intersection(&first).count() > other.len().min(first.len())
            };
            let (alike, odd): (Vec<_>, Vec<_>) = firsts.partition(is_alike);
            odd.len() * RECORDS_TO_AN_ODD_ONE <= alike.len()
        };
        let labelled = value
            .get(&["columns"])
            .and_then(Json::list)
            .filter(|columns| columns.iter().all(|column| column.scalar().is_some()));
        if let (Some(columns), Some(data)) =
            (labelled, value.get(&["data"]).filter(|data| !is_records(data)))
        {
            let index = value.get(&["index"]).and_then(Json::list);
            self.add(
                path,
                Shape::Grid { rows: data, columns: Some(columns), index },
                keyed(data).count(),
            );
        } else if let Some(members) = value.map().filter(|members| are_columns(members)) {
            self.add(path, Shape::Columns(members), keyed(&members[0].value).count());
        } else if is_records(value)
            || (all(&|entry| entry.map().is_some() || is_records(entry)) && are_alike())
        {
            self.add(path, Shape::Records { holder: value, field: None }, records(value).count());
            let mut seen = HashSet::default();
            for member in
                records(value).take(FLATTENED_RECORDS).flat_map(|(_, record)| record.members())
            {
                if is_records(&member.value) && seen.insert(&member.key) {
                    self.add(
                        &inside(&member.key),
                        Shape::Records { holder: value, field: Some(&member.key) },
                        0,
                    );
                }
            }
        } else if all(&|entry| entry.list().is_some() && !is_records(entry)) {
            self.add(path, Shape::Grid { rows: value, columns: None, index: None }, rows);
        } else {
            value.members().for_each(|member| self.search(&member.value, &inside(&member.key)));
        }
    }
}

fn flatten(value: &Json, table: &mut Records) {
    let mut inside = |name: &str, value| table.within(name, |table| flatten(value, table));
    match value {
        Json::List(entries) if is_records(value) && entries.len() > FLATTENED_RECORDS => {
            table.put("a list of records")
        }
        Json::List(entries) => {
            entries.iter().enumerate().for_each(|(at, entry)| inside(&at.to_string(), entry))
        }
        Json::Map(members) => members.iter().for_each(|member| inside(&member.key, &member.value)),
        _ => table.put(value.scalar().unwrap_or_default()),
    }
}

/// The first `most` records of `holder`, or those in this `field` of each.
fn flattened(holder: &Json, field: Option<&str>, most: usize) -> Records {
    let mut table = Records::default();
    for (key, record) in records(holder).take(most) {
        let inner =
            field.map(|field| record.get(&[field]).and_then(Json::list).unwrap_or_default());
        for at in 0..inner.map_or(1, <[Json]>::len) {
            table.begin_record();
            key.into_iter().for_each(|key| table.within(KEY, |table| table.put(key)));
            for member in record.members() {
                let value = match inner {
                    Some(inner) if Some(&*member.key) == field => &inner[at],
                    Some(_) if is_records(&member.value) => continue,
                    _ => &member.value,
                };
                table.within(&member.key, |table| flatten(value, table));
            }
        }
    }
    table
}

/// Whether so many `rows` each fill a few of very many fields, as users do who rate some of all
/// films. Matches and ballots are known by the fields that they share.
fn is_sparse(holder: &Json, rows: usize) -> bool {
    let Records { headings, counts, .. } = flattened(holder, None, SAMPLED_RECORDS);
    let sampled = rows.min(SAMPLED_RECORDS);
    let has_meaning = |(heading, &count): (&String, &usize)| {
        2 * count > sampled
            && (words::may_name_side(heading)
                || words::place(heading).is_some()
                || words::mentions(heading, words::ROLES))
    };
    rows * headings.len() > SPARSE_CELLS
        && sampled * headings.len() > CELLS_TO_A_VALUE * counts.iter().sum::<usize>()
        && !headings.iter().zip(&counts).any(has_meaning)
}

/// The keys within the columns are the first cell of each row if the rows `are_labelled` by them.
fn table_of_columns(members: &[Member], are_labelled: bool) -> Result<Table, Fault> {
    let mut table = Records::default();
    let mut columns: Vec<_> = members.iter().map(|member| keyed(&member.value)).collect();
    for (label, _) in keyed(&members[0].value) {
        table.begin_record();
        if let Some(label) = label.filter(|_| are_labelled) {
            table.within(KEY, |table| table.put(label));
        }
        for (member, (_, cell)) in members.iter().zip(columns.iter_mut().filter_map(Iterator::next))
        {
            table.within(&member.key, |table| flatten(cell, table));
        }
    }
    table.wide()
}

/// A list inside a row is a tie, and a map is an arc's attributes.
fn grid_cell(cell: &Json) -> String {
    match cell {
        Json::List(tied) => tied.iter().map(grid_cell).collect::<Vec<_>>().join("|"),
        Json::Map(_) => cell.get(words::WEIGHT_ATTRIBUTES).map_or("1".into(), grid_cell),
        _ => cell.scalar().unwrap_or_default().into(),
    }
}

fn grid(rows: &Json, columns: Option<&[Json]>, index: Option<&[Json]>) -> Table {
    let mut table = Table::default();
    if let Some(columns) = columns {
        table.begin_row(1, false);
        index.iter().for_each(|_| table.push(""));
        columns.iter().for_each(|heading| table.push(&grid_cell(heading)));
    }
    for (at, (key, row)) in keyed(rows).enumerate() {
        table.begin_row(table.len() + 1, false);
        key.or_else(|| index?.get(at)?.scalar()).into_iter().for_each(|label| table.push(label));
        row.entries().for_each(|cell| table.push(&grid_cell(cell)));
    }
    table
}

impl Workbook for Document<'_, '_> {
    fn sheets(&self) -> Vec<Sheet> {
        self.0
            .iter()
            .map(|listing| Sheet { name: listing.path.clone(), hidden: listing.hidden })
            .collect()
    }

    fn table(&mut self, index: usize) -> Result<Table, Fault> {
        match self.0[index].shape {
            Shape::Records { holder, field } => flattened(holder, field, usize::MAX).wide(),
            Shape::Entries(holder) => Ok(flattened(holder, None, usize::MAX).long()),
            Shape::Columns(members) => table_of_columns(members, false),
            Shape::Square(members) => table_of_columns(members, true),
            Shape::Grid { rows, columns, index } => Ok(grid(rows, columns, index)),
        }
    }
}
