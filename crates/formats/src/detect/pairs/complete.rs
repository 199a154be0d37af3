//! Completes the proposal for a list whose sides are known: its draws, its weight and its items.

use super::layout::Layout;
use super::weight;
use crate::detect::split::{self, Suspicion};
use crate::error::{Fault, listed};
use crate::graph::undirected;
use crate::list::{List, SEARCHED_ROWS};
use crate::number::is_placeholder;
use crate::options::{Draws, Format, Options, Sides};
use crate::reading::Reading;
use crate::results::sectors::Sectors;
use crate::results::{self, Decider};
use crate::source::table::Row;
use crate::words::{self, Relation};
use foldhash::HashSet;
use lop_core::internal::InstanceInternals;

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
fn draw_column(layout: &Layout) -> Option<usize> {
    let list = &layout.list;
    let is_flag = |cell| {
        words::lists(words::YES, cell) || words::lists(words::NO, cell) || is_placeholder(cell)
    };
    let headed = |&column: &usize| {
        words::mentions(list.heading(column), words::DRAWS) && list.sample(column).all(is_flag)
    };
    let is_open =
        matches!(layout.decider, Decider::Direction | Decider::WinCounts(_) | Decider::Winner(_));
    list.columns()
        .filter(|column| is_open && !layout.decider.columns().contains(column))
        .find(headed)
}

/// Whether flows are the cells of an input-output table, whose items are the names on both sides.
/// It asks if a name on one side only is not known as a total, as final demand or the like.
fn is_table_of_sectors(layout: &Layout, proposal: &Options) -> Result<bool, Fault> {
    let list = &layout.list;
    let [from, to] = layout.ends();
    let has_margin = || {
        list.sample(from)
            .chain(list.sample(to))
            .collect::<HashSet<_>>()
            .into_iter()
            .any(words::is_margin)
    };
    let is_numbered = || list.is_numeric(from) && list.is_numeric(to) && !has_margin();
    let may_be = match layout.relation {
        Relation::Product | Relation::Cell => !is_numbered(),
        Relation::WeightedArc => list.header.is_some() && !list.is_numeric(from) && has_margin(),
        Relation::Contest => false,
    };
    if !may_be {
        return Ok(false);
    }
    let sectors = Sectors::of(list, &layout.sides);
    let sector =
        |row, side: usize| sectors.by_side[side].get(&list.joined(row, &layout.sides[side]));
    let own_flows = || {
        list.rows()
            .filter(|&row| sector(row, 0).is_some() && sector(row, 0) == sector(row, 1))
            .count()
    };
    let count = sectors.by_side[0].len();
    if count < 2 || (layout.relation == Relation::WeightedArc && 2 * own_flows() <= count) {
        return Ok(false);
    }
    let unknown: Vec<_> = sectors.outsiders.iter().filter(|name| !words::is_margin(name)).collect();
    if layout.relation == Relation::Product || unknown.is_empty() {
        return Ok(true);
    }
    let choices =
        [Sides::Any, Sides::Both].map(|sides| Options { sides: Some(sides), ..proposal.clone() });
    Err(list
        .table
        .fault(format!(
            "ambiguous: {} stand on one side only, and may be items or not",
            listed(&unknown)
        ))
        .proposing(choices))
}

pub fn read(mut layout: Layout, options: &Options) -> Result<Reading, Fault> {
    let names = layout.sides.concat();
    layout.list.trim(&names, None);
    layout.list.select(options, &names)?;
    let list = &layout.list;
    if options.input_format.is_none() && options.from.is_none() {
        check_directed(list, layout.ends())?;
    }
    let mut proposal = list.placed(layout.written(options));
    if options.drawn.is_none() {
        proposal.drawn = draw_column(&layout).map(|column| list.name_optional(Some(column)));
    }
    let mut used = [
        names.clone(),
        layout.decider.columns(),
        list.find_optional(&proposal.drawn)?.into_iter().collect(),
    ]
    .concat();
    let weight = match &options.weight {
        Some(_) => list.find_optional(&options.weight)?,
        None => weight::find(&layout, &used, &proposal, options.from.is_some())?,
    };
    if layout.decider == Decider::Direction || weight.is_some() {
        proposal.weight.get_or_insert_with(|| list.name_optional(weight));
    }
    used.extend(weight);
    if weight.is_some() && layout.relation != Relation::Contest {
        let suspicion = match layout.relation {
            Relation::Product | Relation::Cell => Suspicion::Always,
            _ if options.from.is_some() => Suspicion::Tables,
            _ => Suspicion::Kinds,
        };
        split::refuse(list, &split::find(list, &names, &used, suspicion), "a pair", &proposal)?;
        if options.from.is_none()
            && options.sides.is_none()
            && is_table_of_sectors(&layout, &proposal)?
        {
            proposal.sides = Some(Sides::Both);
        }
    }
    let mut reading = Reading::carried_out(list.placed(proposal), |proposal| {
        results::read(list.table, proposal)
    })?;
    if !options.says_meaning()
        && options.draws.is_none()
        && layout.decider != Decider::Direction
        && reading.instance.arcs().next().is_none()
    {
        let halved = Options { draws: Some(Draws::Half), ..reading.options };
        let cause = "ambiguous: no game has a winner, and draws count for neither side";
        return Err(Fault::new(cause).proposing([halved]));
    }
    if layout.relation == Relation::Contest {
        reading.ledger.doubts.clear();
    }
    Ok(reading)
}
