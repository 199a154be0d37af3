//! The plan of rows with two sides: by the flags, by a header of known words, or by the shape of
//! the rows.

mod complete;
mod draft;
mod header;
mod shape;
mod sides;
mod split;
mod weight;

use crate::cell::words::Relation;
use crate::decode::Table;
use crate::error::Fault;
use crate::flags::{Columns, Format, Options};
use crate::guess::Guess;
use crate::plan::{Decider, Evidence, List, headers};
use draft::Draft;

/// The draft that `--from` and `--to` give.
fn told<'a>(
    table: &'a Table,
    [from, to]: [&Columns; 2],
    options: &Options,
) -> Result<Draft<'a>, Fault> {
    let mut list = List::locate(table, options)?;
    let is_open = list.header.is_none() && options.labels.is_none();
    if is_open && let Some(first) = headers(table, options).next() {
        let headed = List::under(table, Some(first));
        let known = header::directed(&headed).map(|draft| draft.ends());
        let known = known.or_else(|| Some(sides::find(&headed, options)?.columns));
        if known.is_some_and(|sides| header::is_header(&headed, sides)) {
            list = headed;
        }
    }
    let sides = [list.find_all(from)?, list.find_all(to)?];
    if sides[0] == sides[1] {
        return Err(Fault::new("--from and --to name the same column"));
    }
    let ends = [sides[0][0], sides[1][0]];
    if is_open && list.header.is_none() {
        list.trim(&ends, None);
        let amount = list.free_columns(&ends).find(|&column| list.is_numeric(column));
        if shape::has_header(&list, ends, amount, options)? {
            shape::take_header(&mut list);
        }
    }
    let is_same = |known: &Draft| [ends, [ends[1], ends[0]]].contains(&known.ends());
    let relation = header::directed(&list).filter(is_same).map(|known| known.relation);
    let decider = sides::decider_between(&list, ends).filter(|_| options.weight.is_none());
    let decider = decider.unwrap_or(Decider::Direction);
    Ok(Draft { list, sides, relation: relation.unwrap_or(Relation::WeightedArc), decider })
}

pub fn guess<'a>(table: &'a Table, options: &'a Options) -> Option<Guess<'a>> {
    let is_told = options.says_meaning();
    let (evidence, draft) = if let (Some(from), Some(to)) = (&options.from, &options.to) {
        (Evidence::Told, told(table, [from, to], options))
    } else if let Some(draft) = header::find(table, options) {
        (Evidence::Header, draft)
    } else if let Some(draft) = shape::find(table, options, is_told).transpose() {
        (Evidence::Shape, draft)
    } else {
        let cause = "expected rows of from, to and an optional weight, or a header that names them, \
            such as `winner` and `loser`";
        (is_told.then_some(Evidence::Pattern)?, Err(table.fault(cause)))
    };
    Some(Guess::new(Format::Arcs, evidence, || complete::propose(draft?, options)))
}
