//! Which sheet of a workbook, or which list in a JSON document, holds the data.

use super::detect::{self, MOST_OFFERS};
use super::error::{Fault, listed, quoted};
use super::label;
use super::number::is_number;
use super::options::Options;
use super::reading::{Evidence, Reading};
use super::source::sheet::{Sheet, Workbook};
use super::source::table::Table;
use lop_core::internal::flagged;

/// What one sheet gave.
struct Attempt {
    index: usize,
    result: Result<Reading, Fault>,
    /// It holds a table, even if a faulty one, and not a list of contents or notes.
    is_table: bool,
}

fn is_mostly_numbers(table: &Table) -> bool {
    let cells =
        table.filled().flat_map(|row| row.cells()).filter(|cell| !cell.is_empty()).take(1000);
    let numbers = cells.clone().filter(|cell| is_number(cell)).count();
    numbers >= 3 && 3 * numbers > 2 * cells.count()
}

struct Chooser<'w> {
    workbook: &'w mut dyn Workbook,
    sheets: Vec<Sheet>,
    options: &'w Options,
}

impl Chooser<'_> {
    /// The options that name a sheet, if there is a choice.
    fn on(&self, index: usize) -> Options {
        let sheet = self
            .options
            .sheet
            .clone()
            .or_else(|| (self.sheets.len() > 1).then(|| self.sheets[index].name.clone()));
        Options { sheet, ..self.options.clone() }
    }

    /// Reads one sheet, or asks about it.
    fn read(&mut self, index: usize) -> Result<Reading, Fault> {
        let options = self.on(index);
        let reading =
            self.workbook.table(index).and_then(|table| detect::from_table(&table, &options));
        reading.map_err(|fault| {
            if options.sheet.is_some() { fault.on_sheet(&self.sheets[index].name) } else { fault }
        })
    }

    fn attempt(&mut self, index: usize) -> Attempt {
        let table = match self.workbook.table(index) {
            Ok(table) => table,
            Err(fault) => return Attempt { index, result: Err(fault), is_table: true },
        };
        let choice = detect::bid_for_table(&table, &self.on(index));
        let named = (Evidence::Header..Evidence::Told).contains(&choice.evidence);
        Attempt {
            index,
            is_table: choice.reading.is_ok() || named || is_mostly_numbers(&table),
            result: choice.reading,
        }
    }

    /// The question about the first of `attempts`, with the readings of the others.
    fn ask(&mut self, fault: Option<Fault>, attempts: Vec<Attempt>) -> Fault {
        let mut fault = fault;
        let mut offers = Vec::new();
        let readable = attempts.iter().filter(|attempt| attempt.result.is_ok()).count();
        for attempt in attempts {
            match attempt.result {
                _ if offers.len() >= MOST_OFFERS => break,
                Ok(reading) => offers.push(reading.offer()),
                Err(_) if fault.is_some() && readable > 0 => {}
                Err(own) => {
                    let asked = self.read(attempt.index).err().unwrap_or(own);
                    offers
                        .extend(asked.offers().iter().take(MOST_OFFERS - readable.min(2)).cloned());
                    fault = fault
                        .filter(|_| {
                            offers.len() > asked.offers().len() || offers.is_empty() || readable > 0
                        })
                        .or(Some(asked));
                }
            }
        }
        offers.truncate(MOST_OFFERS);
        fault.unwrap_or_else(|| Fault::new("no sheet holds a table")).offering(offers)
    }

    /// The only visible sheet with a table. Of several, the first is taken if the workbook opens on it
    /// or it holds nothing but the weights, and if its labels needed no mending.
    fn pick(&mut self) -> Result<Reading, Fault> {
        let visible: Vec<usize> =
            (0..self.sheets.len()).filter(|&index| !self.sheets[index].hidden).collect();
        match visible[..] {
            [] if self.sheets.is_empty() => {
                return Err(Fault::new(
                    "expected a table, a list of records or a graph, found none",
                ));
            }
            [] => {
                return Err(Fault::new(
                    "the workbook has no visible sheet; --sheet reads a hidden one",
                ));
            }
            [only] => return self.read(only),
            _ => {}
        }
        let attempts: Vec<Attempt> = visible.into_iter().map(|index| self.attempt(index)).collect();
        let opens_on_table = attempts[0].is_table;
        let (mut tables, others): (Vec<_>, Vec<_>) =
            attempts.into_iter().partition(|attempt| attempt.is_table);
        let names: Vec<&String> =
            tables.iter().map(|attempt| &self.sheets[attempt.index].name).collect();
        let several = format!("{} sheets hold tables ({})", names.len(), listed(&names));
        let is_evident = |reading: &Reading| {
            !reading.labels_differ && (opens_on_table || reading.ledger.left_out.is_empty())
        };
        match tables.first().map(|first| &first.result) {
            Some(Ok(_)) if tables.len() == 1 => tables.remove(0).result,
            Some(Ok(reading)) if is_evident(reading) => {
                tables.remove(0).result.map(|mut reading| {
                    reading.rivals.extend(
                        tables
                            .into_iter()
                            .filter_map(|other| Some(other.result.ok()?.options))
                            .take(MOST_OFFERS),
                    );
                    reading.with_notes([flagged(
                        "{}, and this is the first; --sheet picks another",
                        &[&several],
                    )])
                })
            }
            Some(Err(_))
                if opens_on_table || tables.iter().all(|attempt| attempt.result.is_err()) =>
            {
                Err(self.ask(None, tables))
            }
            Some(_) => Err(self.ask(Some(Fault::new(format!("ambiguous: {several}"))), tables)),
            None => Err(self.ask(None, others)),
        }
    }

    fn find(&self, requested: &str) -> Result<usize, Fault> {
        let names: Vec<&String> = self.sheets.iter().map(|sheet| &sheet.name).collect();
        let by_name = names
            .iter()
            .position(|name| *name == requested)
            .or_else(|| names.iter().position(|name| label::key(name) == label::key(requested)));
        let by_number =
            requested.parse::<usize>().ok().filter(|number| (1..=names.len()).contains(number));
        let unknown = || {
            Fault::new(flagged(
                "there is no sheet {}; --sheet takes one of {}",
                &[&quoted(requested), &listed(&names)],
            ))
        };
        by_name.or(by_number.map(|number| number - 1)).ok_or_else(unknown)
    }
}

pub fn read(workbook: &mut dyn Workbook, options: &Options) -> Result<Reading, Fault> {
    let mut chooser = Chooser { sheets: workbook.sheets(), workbook, options };
    match &options.sheet {
        Some(requested) => chooser.find(requested).and_then(|index| chooser.read(index)),
        None => chooser.pick(),
    }
}
