//! The layout that `--from` and `--to` give.

use super::layout::{Layout, Verdict};
use super::{header, shape, sides};
use crate::input::error::Fault;
use crate::input::list::{self, List};
use crate::input::options::{Column, Options, Scores, Weight};
use crate::input::source::table::Table;
use crate::input::words::Relation;

/// All the columns that the flags name.
fn named_columns(options: &Options) -> Vec<&Column> {
    let mut columns: Vec<&Column> =
        [&options.from, &options.to, &options.winner].into_iter().flatten().collect();
    match &options.scores {
        Some(Scores::Together(column)) => columns.push(column),
        Some(Scores::Apart(both)) => columns.extend(both),
        None => {}
    }
    if let Some(Weight::In(column)) = &options.weight {
        columns.push(column);
    }
    columns.extend(options.filters.iter().map(|filter| &filter.column));
    columns
}

pub fn find<'a>(table: &'a Table, options: &Options) -> Result<Layout<'a>, Fault> {
    let (Some(from), Some(to)) = (&options.from, &options.to) else {
        return Err(Fault::new("--from and --to go together: give both"));
    };
    let names: Vec<&Column> = named_columns(options)
        .into_iter()
        .filter(|column| matches!(column, Column::Named(_)))
        .collect();
    let lists = || list::headers(table, options).map(|header| List::under(table, Some(header)));
    let headed = match names.is_empty() {
        true => lists().take(1).find(|list| {
            let named = header::directed(list).map(|layout| layout.sides);
            named
                .or_else(|| Some(sides::find(list, options)?.columns))
                .is_some_and(|sides| header::is_header(list, sides))
        }),
        false => {
            lists().find(|list| names.iter().all(|name| list.find(name).is_ok())).or_else(|| {
                lists().reduce(|widest, list| if list.width > widest.width { list } else { widest })
            })
        }
    };
    let mut list = headed.unwrap_or_else(|| List::under(table, None));
    let columns = [list.find(from)?, list.find(to)?];
    if columns[0] == columns[1] {
        return Err(Fault::new("--from and --to name the same column"));
    }
    let told = Verdict::told(&list, options)?;
    shape::trim(&mut list, columns, None);
    let amount =
        list.columns().find(|column| !columns.contains(column) && list.is_numeric(*column));
    if list.header.is_none() && shape::has_header(&list, columns, amount, options)? {
        shape::take_header(&mut list);
    }
    let known = header::directed(&list)
        .filter(|layout| layout.sides == columns || layout.sides == [columns[1], columns[0]]);
    let verdict = told
        .or_else(|| sides::verdict_between(&list, columns).filter(|_| options.weight.is_none()))
        .unwrap_or(Verdict::Arc);
    let relation = if verdict == Verdict::Arc {
        known.map_or(Relation::Arc, |layout| layout.relation)
    } else {
        Relation::Contest
    };
    Ok(Layout { list, sides: columns, relation, verdict })
}
