//! Which sheet of a workbook, or which list in a JSON document, holds the data.

use super::choose::Choice;
use super::{Readings, choose, question};
use crate::build::Reading;
use crate::cell::{is_number, label};
use crate::decode::{Sheet, Table, Workbook};
use crate::error::{Fault, listed, quoted};
use crate::flags::Options;
use crate::message::flagged;
use crate::plan::Evidence;

fn is_mostly_numbers(table: &Table) -> bool {
    let cells =
        table.filled().flat_map(|row| row.cells()).filter(|cell| !cell.is_empty()).take(1000);
    let numbers = cells.clone().filter(|cell| is_number(cell)).count();
    numbers >= 3 && 3 * numbers > 2 * cells.count()
}

fn find(sheets: &[Sheet], requested: &str) -> Result<usize, Fault> {
    let names = Vec::from_iter(sheets.iter().map(|sheet| &sheet.name));
    let exact = names.iter().position(|name| *name == requested);
    let alike = || names.iter().position(|name| label::key(name) == label::key(requested));
    let numbered =
        || requested.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < names.len());
    exact.or_else(alike).or_else(numbered).ok_or_else(|| {
        let cause = "there is no sheet {}; --sheet takes one of {}";
        Fault::new(flagged(cause, &[&quoted(requested), &listed(&names)]))
    })
}

/// What one sheet gave.
struct Attempt {
    name: String,
    readings: Readings,
    /// It holds a table, even if a faulty one, and not a list of contents or notes.
    is_table: bool,
}

fn attempt(table: Result<Table, Fault>, name: &str, options: &Options) -> Attempt {
    let options = Options { sheet: Some(name.into()), ..options.clone() };
    let mut is_table = true;
    let readings = table.and_then(|table| {
        let Choice { evidence, readings } = choose::of_table(&table, &options);
        let is_named = (Evidence::Header..Evidence::Told).contains(&evidence);
        is_table = readings.is_ok() || is_named || is_mostly_numbers(&table);
        readings.map_err(|fault| question::ask(fault, evidence, &table, &options))
    });
    Attempt {
        name: name.into(),
        readings: readings.map_err(|fault| fault.on_sheet(name)),
        is_table,
    }
}

/// The only sheet with a table. Of several, the first is taken if the workbook opens on it or it
/// holds nothing but the weights, and if its labels needed no mending.
fn pick(mut attempts: Vec<Attempt>) -> Readings {
    let opens_on_table = attempts[0].is_table;
    let names = Vec::from_iter(attempts.iter().map(|attempt| attempt.name.clone()));
    if attempts.iter().any(|attempt| attempt.is_table) {
        attempts.retain(|attempt| attempt.is_table);
    }
    let tables = Vec::from_iter(attempts.iter().map(|attempt| &attempt.name));
    let several = format!("{} sheets hold tables ({})", tables.len(), listed(&tables));
    let readable = attempts.iter().flat_map(|attempt| &attempt.readings);
    let offers = Vec::from_iter(readable.take(question::MOST_OFFERS).map(|all| all[0].offer()));
    let is_alone = attempts.len() == 1;
    let is_evident = |reading: &Reading| {
        !reading.labels_differ && (opens_on_table || reading.ledger.left_out.is_empty())
    };
    let mut fault = match attempts.swap_remove(0).readings {
        Ok(readings) if is_alone => return Ok(readings),
        Ok(mut readings) if is_evident(&readings[0]) => {
            let note = flagged("{}, and this is the first; --sheet picks another", &[&several]);
            readings[0].notes.push(note);
            return Ok(readings);
        }
        Err(fault) if is_alone => fault,
        Err(fault) if opens_on_table || offers.is_empty() => {
            fault.advising(flagged("{}, and --sheet picks another", &[&several]))
        }
        _ => Fault::new(flagged("ambiguous: {}, of which --sheet picks one", &[&several])),
    };
    let question = fault.question();
    question.offers.extend(offers);
    question.sheets = names;
    Err(fault)
}

pub fn read(workbook: &mut dyn Workbook, options: &Options) -> Readings {
    let sheets = workbook.sheets();
    if let Some(requested) = &options.sheet {
        let index = find(&sheets, requested)?;
        let readings =
            workbook.table(index).and_then(|table| question::from_table(&table, options));
        return readings.map_err(|fault| fault.on_sheet(&sheets[index].name));
    }
    let visible = (0..sheets.len()).filter(|&index| !sheets[index].hidden);
    match sheets[..] {
        [] => Err(Fault::new("expected a table, a list of records or a graph, found none")),
        _ if visible.clone().next().is_none() => {
            Err(Fault::new("the workbook has no visible sheet; --sheet reads a hidden one"))
        }
        [_] => question::from_table(&workbook.table(0)?, options),
        _ => {
            pick(visible.map(|at| attempt(workbook.table(at), &sheets[at].name, options)).collect())
        }
    }
}
