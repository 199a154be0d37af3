//! Cast vote records with a column for each oval of the paper, which is a candidate at a place.
//! Clear Ballot's scanners write them.

use super::tally::Tally;
use crate::input::arcs::Items;
use crate::input::error::{Fault, quoted};
use crate::input::label;
use crate::input::list::{self, List};
use crate::input::number::Number;
use crate::input::options::{Format, Options};
use crate::input::reading::{Claim, Evidence, Reading};
use crate::input::source::table::Table;

/// What a heading `Choice_ID:contest:place:Number of Winners N:name:party` says.
struct Oval<'a> {
    column: usize,
    id: &'a str,
    contest: &'a str,
    place: usize,
    name: &'a str,
}

impl<'a> Oval<'a> {
    fn of(heading: &'a str, column: usize) -> Option<Self> {
        let (id, rest) = heading.strip_prefix("Choice_")?.split_once(':')?;
        let (race, rest) = rest.split_once(":Number of Winners")?;
        let (contest, place) = race.rsplit_once(':')?;
        let (_winners, candidate) = rest.split_once(':')?;
        let name = candidate.rsplit_once(':').map_or(candidate, |(name, _party)| name);
        Some(Self { column, id, contest, place: place.parse().ok()?, name })
    }
}

pub fn claim<'a>(table: &'a Table, options: &'a Options) -> Option<Claim<'a>> {
    let header = list::headers(table, options)
        .find(|row| row.cells().any(|cell| Oval::of(cell, 0).is_some()))?;
    let list = List::under(table, Some(header));
    Claim::of(Format::Ballots, options, Some(Evidence::Syntax), move || read(list, options))
}

fn read(mut list: List, options: &Options) -> Result<Reading, Fault> {
    list.select(&options.filters)?;
    let table = list.table;
    let mut ovals: Vec<Oval> =
        list.columns().filter_map(|column| Oval::of(list.heading(column), column)).collect();
    if let Some([one, other]) = ovals.windows(2).find(|two| two[0].contest != two[1].contest) {
        return Err(table.fault(format!(
            "ambiguous: the header has several contests, such as {} and {}. Give --range with the columns of one",
            quoted(one.contest),
            quoted(other.contest)
        )));
    }
    let (mut ids, mut names) = (Vec::new(), Vec::new());
    for oval in &ovals {
        if !ids.contains(&oval.id) {
            ids.push(oval.id);
            names.push(oval.name);
        }
    }
    ovals.sort_by_key(|oval| oval.place);
    let mut tally = Tally::default();
    for row in list.rows() {
        if row.width() > list.width {
            return Err(table.ragged(row, list.width));
        }
        for oval in &ovals {
            match row.cell(oval.column) {
                "" | "0" => {}
                "1" => tally.vote(ids.iter().take_while(|id| **id != oval.id).count(), oval.place),
                cell => {
                    let cause =
                        format!("expected 1 for a filled oval or 0, found {}", quoted(cell));
                    return Err(table.place(row, oval.column).fault(cause));
                }
            }
        }
        tally.cast(Number::ONE, table.place(row, 0))?;
    }
    let used: Vec<usize> = ovals.iter().map(|oval| oval.column).collect();
    let items = Items::Named(label::told_apart(&names, ids));
    let reading =
        tally.into_reading(items, Format::Ballots, "ballots, as filled ovals,", options)?;
    Ok(reading.leaving_out([list.unused(&used), list.deselection()].into_iter().flatten()))
}
