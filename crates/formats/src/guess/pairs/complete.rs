//! Completes the plan of a list whose sides are known: its draws, its weight and its items.

use super::{Draft, header, split, weight};
use crate::build::undirected;
use crate::cell::words::Relation;
use crate::cell::{is_placeholder, words};
use crate::decode::Row;
use crate::error::{Fault, listed};
use crate::flags::{Format, Options, Sides};
use crate::guess::Proposal;
use crate::plan::{Decider, Layout, List, Pairs, SEARCHED_ROWS, Sectors};
use foldhash::HashSet;

/// Refuses a list whose comments, or whose `Type` column as Gephi writes it, call it undirected.
fn check_directed(list: &List, sides: [usize; 2]) -> Result<(), Fault> {
    let comments = list.table.filled().take(SEARCHED_ROWS).take_while(|row| row.comment);
    let says = |row: &Row| {
        words::lists(words::UNDIRECTED, row.cell(0).split(' ').next().unwrap_or_default())
    };
    let typed = |row: &Row| {
        list.header.is_some()
            && list.columns().any(|column| {
                !sides.contains(&column) && words::lists(&words::UNDIRECTED[..1], row.cell(column))
            })
    };
    match comments.filter(says).chain(list.rows().take(1).filter(typed)).next() {
        Some(row) => {
            Err(undirected(list.table.place(row, 0)).proposing([Options::of(Format::Arcs)]))
        }
        None => Ok(()),
    }
}

/// A column such as `Draw` that holds yes or no.
fn draw_column(draft: &Draft) -> Option<usize> {
    let list = &draft.list;
    let is_flag = |cell| {
        words::lists(words::YES, cell) || words::lists(words::NO, cell) || is_placeholder(cell)
    };
    let headed = |&column: &usize| {
        words::mentions(list.heading(column), words::DRAWS) && list.sample(column).all(is_flag)
    };
    let has_scores = matches!(draft.decider, Decider::Scores(_) | Decider::ScoreCell(_));
    list.free_columns(&draft.decider.columns()).filter(|_| !has_scores).find(headed)
}

/// Whether flows are the cells of an input-output table, whose items are the names on both sides.
/// It asks if a name on one side only is not known as a total, as final demand or the like.
fn is_table_of_sectors(draft: &Draft, proposal: &Options) -> Result<bool, Fault> {
    let list = &draft.list;
    let [from, to] = draft.ends();
    let has_margin = || {
        HashSet::from_iter(list.sample(from).chain(list.sample(to)))
            .into_iter()
            .any(words::is_margin)
    };
    let is_numbered = || list.is_numeric(from) && list.is_numeric(to) && !has_margin();
    let may_be = match draft.relation {
        Relation::Product | Relation::Cell => !is_numbered(),
        Relation::WeightedArc => list.header.is_some() && !list.is_numeric(from) && has_margin(),
        Relation::Contest => false,
    };
    if !may_be {
        return Ok(false);
    }
    let sectors = Sectors::of(list, &draft.sides);
    let sector =
        |row, side: usize| sectors.by_side[side].get(&list.joined(row, &draft.sides[side]));
    let own_flows = || {
        list.rows()
            .filter(|&row| sector(row, 0).is_some() && sector(row, 0) == sector(row, 1))
            .count()
    };
    let count = sectors.by_side[0].len();
    if count < 2 || (draft.relation == Relation::WeightedArc && 2 * own_flows() <= count) {
        return Ok(false);
    }
    let unknown: Vec<_> = sectors.outsiders.iter().filter(|name| !words::is_margin(name)).collect();
    if draft.relation == Relation::Product || unknown.is_empty() {
        return Ok(true);
    }
    let choices =
        [Sides::Any, Sides::Both].map(|sides| Options { sides: Some(sides), ..proposal.clone() });
    let cause =
        format!("ambiguous: {} stand on one side only, and may be items or not", listed(&unknown));
    Err(list.table.fault(cause).proposing(choices))
}

pub fn propose<'a>(mut draft: Draft<'a>, options: &Options) -> Result<Proposal<'a>, Fault> {
    let table = draft.list.table;
    let are_sides_told = options.from.is_some();
    draft.list.trim(&draft.sides.concat(), None);
    draft.list.settle(options, &draft.sides.concat())?;
    if !are_sides_told {
        header::complete_names(&mut draft, options)?;
    }
    if !are_sides_told && options.input_format.is_none() {
        check_directed(&draft.list, draft.ends())?;
    }
    if let Some(told) = Decider::told(&draft.list, draft.ends(), options)? {
        draft.decider = told;
    }
    let is_directed = matches!(draft.decider, Decider::Direction);
    if !is_directed {
        draft.relation = Relation::Contest;
    }
    let names = draft.sides.concat();
    let mut flags = draft.written(options);
    if options.drawn.is_none() {
        flags.drawn = draw_column(&draft).map(|column| draft.list.name_optional(Some(column)));
    }
    let drawn = draft.list.find_optional(&flags.drawn)?;
    let mut used = [&names, &draft.decider.columns(), drawn.as_slice()].concat();
    let weight = match &options.weight {
        Some(_) => draft.list.find_optional(&options.weight)?,
        None => weight::find(&draft, &used, &flags, are_sides_told)?,
    };
    if is_directed || weight.is_some() {
        flags.weight.get_or_insert_with(|| draft.list.name_optional(weight));
    }
    used.extend(weight);
    // The list is where the flags put it, so that they give it again.
    draft.list = List::locate(table, &draft.list.placed(flags.clone()))?;
    draft.list.trim(&names, weight);
    draft.list.select(options, &names)?;
    if weight.is_some() && draft.relation != Relation::Contest {
        if !are_sides_told && options.sides.is_none() && is_table_of_sectors(&draft, &flags)? {
            flags.sides = Some(Sides::Both);
        }
        split::refuse(&draft, &used, &flags, are_sides_told)?;
    }
    let source = draft.source(weight.is_some());
    let Draft { list, sides, decider, .. } = draft;
    let pairs =
        Pairs { sides, decider, drawn, are_sectors: flags.sides == Some(Sides::Both), source };
    Proposal::of_list(list, Layout::Pairs(pairs), flags)
}
