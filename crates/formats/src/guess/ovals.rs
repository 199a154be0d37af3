//! The plan of cast vote records with a column for each oval of the paper.

use super::{Guess, Proposal};
use crate::decode::{Row, Table};
use crate::error::{Fault, quoted};
use crate::flags::{Columns, Format, Options};
use crate::plan::{Evidence, Layout, List, Oval, headers};

pub fn guess<'a>(table: &'a Table, options: &'a Options) -> Option<Guess<'a>> {
    let has_oval = |row: &Row| row.cells().any(|cell| Oval::of(cell, 0).is_some());
    let list = List::under(table, Some(headers(table, options).find(has_oval)?));
    Some(Guess::new(Format::Ballots, Evidence::Syntax, move || propose(list, options)))
}

fn propose<'a>(mut list: List<'a>, options: &Options) -> Result<Proposal<'a>, Fault> {
    let columns = match &options.columns {
        Some(columns) => list.find_all(columns)?,
        None => list.all_columns().collect(),
    };
    let ovals = Vec::from_iter(columns.into_iter().filter_map(|at| Oval::of(list.heading(at), at)));
    if let Some([one, other]) = ovals.windows(2).find(|two| two[0].contest != two[1].contest) {
        let [one, other] = [one, other].map(|oval| quoted(oval.contest));
        let cause =
            format!("ambiguous: the header has several contests, such as {one} and {other}");
        let choices = ovals.chunk_by(|a, b| a.contest == b.contest).map(|ovals| {
            let [first, last] = [0, ovals.len() - 1].map(|at| ovals[at].column + 1);
            Options::within(Columns(format!("{first}..{last}")))
        });
        return Err(list.table.fault(cause).proposing(choices));
    }
    list.select(options, &[])?;
    let flags = Options { input_format: Some(Format::Ballots), ..options.clone() };
    Proposal::of_list(list, Layout::Ovals(ovals), flags)
}
