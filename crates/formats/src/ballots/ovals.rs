//! Cast vote records with a column for each oval of the paper, which is a candidate at a place.
//! Clear Ballot's scanners write them.

use super::tally::Tally;
use crate::arcs::Items;
use crate::error::{Fault, quoted};
use crate::label;
use crate::list::{self, List};
use crate::number::Number;
use crate::options::{Columns, Format, Mark, Options};
use crate::reading::{Claim, Evidence, Reading};
use crate::source::table::Table;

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
    let evidence = if options.says_meaning() { Evidence::Told } else { Evidence::Syntax };
    Some(Claim::new(evidence, move || read(list, options)))
}

fn read(mut list: List, options: &Options) -> Result<Reading, Fault> {
    list.select(options, &[])?;
    let table = list.table;
    let columns = options
        .columns
        .as_ref()
        .map_or(Ok(list.all_columns().collect()), |columns| list.find_all(columns))?;
    let mut ovals: Vec<Oval> =
        columns.into_iter().filter_map(|column| Oval::of(list.heading(column), column)).collect();
    if let Some([one, other]) = ovals.windows(2).find(|two| two[0].contest != two[1].contest) {
        let cause = format!(
            "ambiguous: the header has several contests, such as {} and {}",
            quoted(one.contest),
            quoted(other.contest)
        );
        let choices = ovals.chunk_by(|a, b| a.contest == b.contest).map(|ovals| {
            let columns =
                Columns(format!("{}..{}", ovals[0].column + 1, ovals[ovals.len() - 1].column + 1));
            Options::within(columns)
        });
        return Err(table.fault(cause).proposing(choices));
    }
    let mut ids = Vec::new();
    let mut names = Vec::new();
    for oval in &ovals {
        if !ids.contains(&oval.id) {
            ids.push(oval.id);
            names.push(oval.name);
        }
    }
    ovals.sort_by_key(|oval| oval.place);
    let mut tally = Tally::default();
    for row in list.rows() {
        list.check_width(row)?;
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
    Ok(list.account(reading, &used, vec![list.deselected(None, Mark::Point)], None))
}
