//! A table in the long layout, with a row for each of its cells.

use super::layout::Layout;
use crate::input::error::{Fault, listed, pasteable};
use crate::input::list::SAMPLE;
use crate::input::pairing::Pairing;
use crate::input::words::{self, Relation};
use foldhash::{HashMap, HashSet};

/// A column that splits a table has no more values than this.
const MOST_PARTS: usize = 300;
/// A table that a column splits has at least this share of all pairs in each part, on average.
const FILLED: f64 = 0.5;

/// Refuses flows that a further column, such as a unit or a year, splits into several tables.
pub fn check_one_table(layout: &Layout, used: &[usize]) -> Result<(), Fault> {
    let (list, [from, to]) = (&layout.list, layout.sides);
    let mut pairs = None;
    let mut flags = Vec::new();
    for column in list.columns().filter(|column| {
        !used.contains(column) && !list.is_selected_by(*column) && !list.heading(*column).is_empty()
    }) {
        if list.sample(column).collect::<HashSet<_>>().len() > MOST_PARTS.min(SAMPLE) {
            continue;
        }
        let values = list.values(column);
        if !(2..=MOST_PARTS).contains(&values.len()) {
            continue;
        }
        let count = |column: Option<usize>| {
            let cells = list
                .rows()
                .map(|row| [row.cell(from), row.cell(to), column.map_or("", |at| row.cell(at))]);
            cells.collect::<HashSet<_>>().len() as f64
        };
        let (pairs, cells) = (*pairs.get_or_insert_with(|| count(None)), count(Some(column)));
        let dimension = layout.relation == Relation::Cell
            || words::mentions(list.heading(column), words::DIMENSIONS);
        if cells > pairs
            && (dimension
                || (cells >= FILLED * pairs * values.len() as f64 && cells >= 1.5 * pairs))
        {
            flags.push((column, values));
        }
    }
    let Some((first, values)) = flags.first() else { return Ok(()) };
    let flag = |(column, values): &(usize, Vec<&str>)| {
        format!("--where {}", pasteable(&format!("{}={}", list.name(*column), values[0])))
    };
    Err(list.table.fault(format!(
        "ambiguous: {} has {} values ({}), so a pair stands several times and the rows are several tables. Give, for example, {}; repeating --where for one column adds its values up",
        list.shown(*first), values.len(), listed(values), flags.iter().map(flag).collect::<Vec<_>>().join(" ")
    )))
}

/// The sectors of an input-output table: each name of a row or a column that has a partner on the
/// other side, with the row's name.
pub struct Sectors<'a> {
    pub by_side: [HashMap<&'a str, &'a str>; 2],
}

/// `None` for a list of arcs, whose items need not stand on both sides.
pub fn sectors<'a>(layout: &Layout<'a>) -> Option<Sectors<'a>> {
    let (list, [from, to]) = (&layout.list, layout.sides);
    let has_margin = || {
        list.sample(from)
            .chain(list.sample(to))
            .collect::<HashSet<_>>()
            .into_iter()
            .any(words::is_margin)
    };
    let sure = layout.relation == Relation::Cell;
    if !sure
        && (layout.relation == Relation::Contest
            || list.header.is_none()
            || list.is_numeric(from)
            || !has_margin())
    {
        return None;
    }
    let names = layout.sides.map(|side| list.values(side));
    let [rows, columns] = names
        .each_ref()
        .map(|names| names.iter().map(|name| list.table.label(name)).collect::<Vec<_>>());
    let mut pairs = Pairing::by_name(&rows, &columns).pairs;
    pairs.retain(|pair| {
        !words::mentions(&rows[pair.row], words::TOTALS)
            && !words::is_one_of(&rows[pair.row], words::NO_SECTORS)
    });
    let by_side = [
        pairs
            .iter()
            .map(|pair| (names[0][pair.row], names[0][pair.row]))
            .collect::<HashMap<_, _>>(),
        pairs.iter().map(|pair| (names[1][pair.column], names[0][pair.row])).collect(),
    ];
    let own_flows = list
        .rows()
        .filter(|row| {
            by_side[0]
                .get(row.cell(from))
                .is_some_and(|name| by_side[1].get(row.cell(to)) == Some(name))
        })
        .count();
    // A matrix of numbered rows and columns has no margins, but may have an empty row.
    let numbered = list.is_numeric(from) && list.is_numeric(to) && !has_margin();
    let is_table = if sure { !numbered } else { 2 * own_flows > pairs.len() };
    (is_table && pairs.len() > 1).then_some(Sectors { by_side })
}
