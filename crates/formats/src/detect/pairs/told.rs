//! The layout that `--from` and `--to` give.

use super::layout::Layout;
use super::{header, shape, sides};
use crate::error::Fault;
use crate::list::{self, List};
use crate::options::Options;
use crate::results::Decider;
use crate::source::table::Table;
use crate::words::Relation;

pub fn find<'a>(table: &'a Table, options: &Options) -> Result<Layout<'a>, Fault> {
    let (from, to) = options
        .from
        .as_ref()
        .zip(options.to.as_ref())
        .ok_or_else(|| Fault::new("--from and --to go together: give both"))?;
    let mut list = List::locate(table, options)?;
    let is_open = list.header.is_none() && options.labels.is_none();
    if is_open {
        let has_known_sides = |list: &List| {
            let named = header::directed(list).map(|layout| layout.ends());
            named
                .or_else(|| Some(sides::find(list, options)?.columns))
                .is_some_and(|sides| header::is_header(list, sides))
        };
        list = list::headers(table, options)
            .take(1)
            .map(|header| List::under(table, Some(header)))
            .find(has_known_sides)
            .unwrap_or(list);
    }
    let sides = [list.find_all(from)?, list.find_all(to)?];
    let ends = [sides[0][0], sides[1][0]];
    if is_open && list.header.is_none() {
        list.trim(&ends, None);
        let amount =
            list.columns().find(|column| !ends.contains(column) && list.is_numeric(*column));
        if shape::has_header(&list, ends, amount, options)? {
            shape::take_header(&mut list);
        }
    }
    let known = header::directed(&list)
        .filter(|layout| layout.ends() == ends || layout.ends() == [ends[1], ends[0]]);
    let by_header = || sides::decider_between(&list, ends).filter(|_| options.weight.is_none());
    let decider = Decider::told(&list, options)?.or_else(by_header).unwrap_or(Decider::Direction);
    let relation = match decider {
        Decider::Direction => known.map_or(Relation::WeightedArc, |layout| layout.relation),
        _ => Relation::Contest,
    };
    Ok(Layout { list, sides, relation, decider })
}
