//! Reads cast vote records with a column for each oval of the paper, which is a candidate at a place.

use super::Accounts;
use crate::build::{Items, Reading, Tally};
use crate::cell::label;
use crate::error::{Fault, quoted};
use crate::flags::{Format, Unranked};
use crate::plan::{List, Oval};
use foldhash::HashSet;

pub fn read(list: &List, ovals: &[Oval], accounts: &Accounts) -> Result<Reading, Fault> {
    let mut seen = HashSet::default();
    let (ids, names): (Vec<&str>, Vec<&str>) =
        ovals.iter().filter(|oval| seen.insert(oval.id)).map(|oval| (oval.id, oval.name)).unzip();
    let mut tally = Tally::leaving(Unranked::Last);
    for row in list.rows() {
        for oval in ovals {
            match row.cell(oval.column) {
                "" | "0" => {}
                "1" => tally.vote(ids.iter().take_while(|id| **id != oval.id).count(), oval.place),
                cell => {
                    let cause =
                        format!("expected 1 for a filled oval or 0, found {}", quoted(cell));
                    return Err(list.table.place(row, oval.column).fault(cause));
                }
            }
        }
        tally.cast(accounts.plan.weight_of(row)?, list.table.place(row, 0))?;
    }
    let items = Items::Named(label::told_apart(&names, ids));
    let kind = "ballots, as filled ovals,";
    let reading = tally.into_reading(items, Format::Ballots, kind, accounts.options)?;
    Ok(accounts.enter(reading, list, &[], None))
}
