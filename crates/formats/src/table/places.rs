//! Reads a ballot to a row: with a column for each place, as in cast vote records, or as a list in
//! one cell, as forms export it.

use super::Accounts;
use crate::build::{Items, Names, Reading, Tally};
use crate::error::Fault;
use crate::flags::{Format, Unranked};
use crate::plan::{List, Places, is_no_vote, listed_places};
use foldhash::HashMap;

pub fn read(list: &List, layout: &Places, accounts: &Accounts) -> Result<Reading, Fault> {
    let Accounts { plan, options, .. } = *accounts;
    let (table, columns) = (list.table, &layout.columns);
    let tied = if layout.separator == Some('>') { '=' } else { '|' };
    let mut names = Names::shown_by(table.labeller());
    let mut tally = Tally::leaving(Unranked::Last);
    let mut skipped = 0;
    let mut marks = 0;
    let mut no_vote = HashMap::<&str, bool>::default();
    let mut places = Vec::new();
    for row in list.rows() {
        places.clear();
        match layout.separator {
            Some(sign) => places
                .extend(listed_places(row.cell(columns[0]), sign).map(|place| (columns[0], place))),
            None => places.extend(columns.iter().map(|&column| (column, row.cell(column)))),
        }
        for (rank, &(column, place)) in
            places.iter().enumerate().filter(|(_, (_, place))| !place.is_empty())
        {
            marks += 1;
            if *no_vote.entry(place).or_insert_with(|| is_no_vote(place)) {
                skipped += 1;
                continue;
            }
            // An overvote may list its names, which then tie.
            for name in place.split(tied) {
                tally.vote(names.number(name.trim(), table.place(row, column))?, rank);
            }
        }
        tally.cast(plan.weight_of(row)?, table.place(row, plan.weight.unwrap_or(0)))?;
    }
    let counted = plan.weight.map(|column| format!(", counted by {}", list.shown(column)));
    let undervotes = (skipped > 0).then(|| {
        format!("left out {skipped} of {marks} marks, which are undervotes, overvotes or the like")
    });
    let reading = tally
        .into_reading(Items::Spelt(names), Format::Ballots, "ballots, one to a row,", options)?
        .using(format!("in {}{}", list.shown_all(columns), counted.unwrap_or_default()));
    Ok(accounts.enter(reading.leaving_out(undervotes), list, &[], None))
}
