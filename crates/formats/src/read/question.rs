//! Makes a refusal a question. Where one choice is open, its readings are tried and offered.
//! Otherwise the user is shown the columns, and says what they hold.

use super::choose::Choice;
use super::{Readings, choose};
use crate::build::without;
use crate::cell::is_value;
use crate::decode::{Table, delimited};
use crate::error::{Column, Fault};
use crate::flags::Options;
use crate::guess;
use crate::plan::{Evidence, List, SAMPLE};
use foldhash::HashSet;
use std::cell::LazyCell;

pub const MOST_OFFERS: usize = 6;
/// The values by which a user knows a column.
const SAMPLES: usize = 3;

/// Carries out the proposals of `fault`, each beside the user's `options`, and offers those that
/// give different instances. If the answer to a guesser's question leaves a doubt, more than one
/// choice is open, and none is offered.
pub fn settle(mut fault: Fault, options: &Options, read: impl Fn(&Options) -> Readings) -> Fault {
    let question = fault.question();
    let proposals = std::mem::take(&mut question.proposals);
    let mut instances = Vec::new();
    let mut failure = None;
    for flags in proposals.iter().take(MOST_OFFERS).filter_map(|own| options.with(own)) {
        let first = read(&flags).and_then(|mut all| without::apply(all.swap_remove(0), &flags));
        let Ok(reading) = first.map_err(|fault| _ = failure.get_or_insert(fault)) else { continue };
        if question.is_open && !options.says_meaning() && !reading.ledger.doubts.is_empty() {
            question.offers.clear();
            break;
        }
        if reading.instance.arcs().next().is_some() && !instances.contains(&reading.instance) {
            question.offers.push(reading.offer());
            instances.push(reading.instance);
        }
    }
    // A fault that every answer meets is what the user needs to hear.
    let is_moot = question.is_open && options.says_meaning() && question.offers.is_empty();
    failure.filter(|_| is_moot).unwrap_or(fault)
}

fn column(list: &List, column: usize) -> Column {
    let mut seen = HashSet::default();
    let values = list.sample(column).filter(|cell| !cell.is_empty() && seen.insert(*cell));
    Column {
        name: list.name(&[column]).0,
        holds: list.holds(column),
        samples: values.take(SAMPLES).map(list.table.labeller()).collect(),
    }
}

/// Such a table is more likely a matrix with a fault than another kind of file.
fn is_about_square(table: &Table) -> bool {
    let mut rows = table.rows().take(SAMPLE);
    rows.any(|row| row.len().abs_diff(table.len()) <= 1 && row.cells().skip(1).all(is_value))
}

/// Completes the refusal of `table`, whose best guess had this `evidence`.
pub fn ask(fault: Fault, evidence: Evidence, table: &Table, options: &Options) -> Fault {
    let mut fault = settle(fault, options, |options| choose::of_table(table, options).readings);
    let has_offers = !fault.question().offers.is_empty();
    let has_no_plan = fault.question().is_open;
    let is_named = options.input_format.is_some();
    if evidence == Evidence::Square
        && has_no_plan
        && !has_offers
        && !is_named
        && !is_about_square(table)
    {
        fault = table.fault("expected a matrix, or headings that say what the rows hold");
    }
    let question = fault.question();
    question.is_open = match evidence {
        Evidence::Square | Evidence::Pattern | Evidence::Shape => has_no_plan || !has_offers,
        Evidence::Header => has_no_plan && !has_offers,
        _ => false,
    };
    choose::within(table, options, |table, options| {
        if let Ok(list) = guess::header::guess(table, options) {
            question.columns = list.all_columns().map(|at| column(&list, at)).collect();
            question.header =
                list.placed(Options { sheet: options.sheet.clone(), ..Options::default() });
        }
    });
    question.is_open &= !question.columns.is_empty();
    fault
}

pub fn from_table(table: &Table, options: &Options) -> Readings {
    let Choice { evidence, readings } = choose::of_table(table, options);
    readings.map_err(|fault| ask(fault, evidence, table, options))
}

/// Reads `text` by its syntax, or as a table.
pub fn from_text(text: String, options: &Options) -> Readings {
    let mut headings =
        options.named_columns().filter(|own| !own.is_numbered() && !own.0.contains(','));
    let heading = headings.next().and_then(|columns| columns.0.split("..").next());
    let split = || {
        delimited::split(&text, options.delimiter.or_else(|| delimited::around(&text, heading?)))
    };
    let by_syntax =
        |options: &Options| Some(choose::best(guess::of_text(&text, options), options)?.readings);
    let Some(readings) = by_syntax(options) else {
        let table = split()?;
        drop(text);
        return from_table(&table, options);
    };
    let table = LazyCell::new(split);
    let as_table = |options: &Options| {
        choose::of_table(table.as_ref().map_err(Fault::clone)?, options).readings
    };
    let read = |options: &Options| by_syntax(options).unwrap_or_else(|| as_table(options));
    readings.map_err(|fault| settle(fault, options, read))
}
