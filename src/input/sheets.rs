//! Which sheet of a workbook holds the weights.

use super::choose::{self, Choice};
use super::error::{Fault, ReadError, listed, pasteable, quoted};
use super::label;
use super::number::is_number;
use super::options::Options;
use super::reading::{Evidence, Reading};
use super::source::bytes::Content;
use super::source::sheet::{self, Sheet, Workbook, damaged};
use super::source::table::Table;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A message names no more flags than this.
const SUGGESTED: usize = 6;

/// What one sheet gave.
struct Attempt {
    name: String,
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

fn attempt(workbook: &mut dyn Workbook, index: usize, sheet: &Sheet, options: &Options) -> Attempt {
    let name = sheet.name.clone();
    let table = match workbook.table(index) {
        Ok(table) => table,
        Err(fault) => return Attempt { name, result: Err(fault), is_table: true },
    };
    let Choice { evidence, reading } = choose::from_table(&table, options);
    let named = (Evidence::Header..Evidence::Told).contains(&evidence);
    let is_table = reading.is_ok() || named || is_mostly_numbers(&table);
    Attempt { name, result: reading, is_table }
}

impl Attempt {
    fn finish(self, file: &str) -> Result<Reading, ReadError> {
        match self.result {
            Ok(reading) => Ok(Reading { sheet: Some(self.name), ..reading }),
            Err(fault) => Err(fault.within(format!("{file}, sheet {}", quoted(&self.name)))),
        }
    }

    fn flag(&self) -> String {
        format!("--sheet {}", pasteable(&self.name))
    }
}

/// The only visible sheet with a table. Of several, the first is taken if the workbook opens on it
/// or it holds nothing but the weights, and if its labels needed no mending.
fn pick(attempts: Vec<Attempt>, file: &str) -> Result<Reading, ReadError> {
    let opens_on_table = attempts.first().is_some_and(|first| first.is_table);
    let (tables, others): (Vec<_>, Vec<_>) = attempts.into_iter().partition(|sheet| sheet.is_table);
    let names: Vec<String> = tables.iter().map(|sheet| sheet.name.clone()).collect();
    let readable: Vec<String> =
        tables.iter().filter(|sheet| sheet.result.is_ok()).map(Attempt::flag).collect();
    let mut tables = tables.into_iter();
    let Some(mut first) = tables.next().or(others.into_iter().next()) else {
        return Err(Fault::new("the workbook has no visible sheet; --sheet reads a hidden one")
            .within(file));
    };
    let evident = |reading: &Reading| {
        !reading.labels_differ && (opens_on_table || reading.left_out.is_empty())
    };
    match &mut first.result {
        _ if names.len() < 2 || readable.is_empty() => {}
        Ok(reading) if evident(reading) => {
            reading.notes.push(format!(
                "this is the first of {} sheets with a table ({}); --sheet picks another",
                names.len(),
                listed(&names)
            ));
            reading.rivals.extend(
                readable[1..].iter().take(SUGGESTED).map(|flag| format!("another sheet: {flag}")),
            );
        }
        Err(fault) if opens_on_table => {
            *fault =
                fault.clone().advising(&format!("Another sheet can be read with {}", readable[0]));
        }
        _ => {
            let flags = readable[..readable.len().min(SUGGESTED)].join(" or ");
            let cause = format!(
                "ambiguous: {} sheets hold tables ({}). Give one, such as {flags}",
                names.len(),
                listed(&names)
            );
            return Err(Fault::new(cause).within(file));
        }
    }
    first.finish(file)
}

fn find(sheets: &[Sheet], wanted: &str) -> Result<usize, Fault> {
    let names: Vec<&String> = sheets.iter().map(|sheet| &sheet.name).collect();
    let by_name = names.iter().position(|name| label::key(name) == label::key(wanted));
    let by_number =
        wanted.parse::<usize>().ok().filter(|number| (1..=names.len()).contains(number));
    by_name.or(by_number.map(|number| number - 1)).ok_or_else(|| {
        Fault::new(format!(
            "there is no sheet {}; --sheet takes one of {}",
            quoted(wanted),
            listed(&names)
        ))
    })
}

pub fn read(content: &Content, file: &str, options: &Options) -> Result<Reading, ReadError> {
    let read = || {
        let mut workbook =
            sheet::open(content.container, &content.bytes).map_err(|fault| fault.within(file))?;
        let sheets = workbook.sheets();
        let mut attempt = |index: usize| attempt(&mut *workbook, index, &sheets[index], options);
        match &options.sheet {
            Some(wanted) => {
                attempt(find(&sheets, wanted).map_err(|fault| fault.within(file))?).finish(file)
            }
            None => pick(
                (0..sheets.len()).filter(|&index| !sheets[index].hidden).map(attempt).collect(),
                file,
            ),
        }
    };
    // The spreadsheet library indexes into damaged files without checking.
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(damaged("it is damaged").within(file)))
}
