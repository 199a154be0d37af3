//! The one place that decides what a source means. The guess with the best evidence is carried out,
//! and stands if it leaves no doubt and no equal one works too. Otherwise the user decides.

use super::Readings;
use crate::build::Reading;
use crate::decode::Table;
use crate::error::Fault;
use crate::flags::Options;
use crate::guess::{Guess, Proposal};
use crate::message::Message;
use crate::plan::{Evidence, Plan, Read};
use crate::{guess, table};

/// What the best guess gave, and how good its evidence was.
pub struct Choice {
    pub evidence: Evidence,
    pub readings: Readings,
}

/// Gives `readings` the `flags` that made them. One with a doubt becomes a question, unless the
/// user has asked for its meaning.
pub fn undoubted(mut readings: Vec<Reading>, flags: &Options, options: &Options) -> Readings {
    for reading in &mut readings {
        reading.options = flags.with(&reading.options).unwrap_or_else(|| flags.clone());
        if let Some(doubt) = reading.ledger.doubts.first().filter(|_| !options.says_meaning()) {
            let choices = reading.ledger.remedies.iter().chain([&reading.options]).cloned();
            return Err(Fault::new(Message::from("ambiguous: ") + doubt.clone()).proposing(choices));
        }
    }
    Ok(readings)
}

/// The reading of a source that has neither rows nor attributes for the flags to select by.
fn unselected(reading: Reading, options: &Options) -> Readings {
    if options.by.is_some() {
        return Err(Fault::new(
            "--by needs a list with further columns, or a graph with attributes",
        ));
    }
    let idle = "--where has no meaning for this file, and changes nothing";
    Ok(vec![reading.with_notes((!options.filters.is_empty()).then_some(idle))])
}

fn carry_out(guess: Guess, options: &Options) -> Readings {
    let Proposal { plan, flags, doubts } = (guess.propose)().map_err(|mut fault| {
        fault.question().is_open = true;
        fault
    })?;
    let mut readings = match plan {
        Plan::Syntax(Read::Graph(parse), text) => parse(text, options)?.read(options),
        Plan::Syntax(Read::Whole(read), text) => unselected(read(text, options)?, options),
        Plan::Matrix(table, block) => unselected(block.read(table, options)?, options),
        Plan::List(plan) => table::read_list(&plan, options),
    }?;
    for mut doubt in doubts {
        for ledger in readings.iter_mut().map(|reading| &mut reading.ledger) {
            ledger.doubts.push(doubt.message());
            ledger.remedies.extend_from_slice(&doubt.question().proposals);
        }
    }
    undoubted(readings, &flags, options)
}

/// Of guesses that are equally good and all fail, the last one says why.
pub fn best(guesses: Vec<Guess>, options: &Options) -> Option<Choice> {
    let evidence = guesses.iter().map(|guess| guess.evidence).max()?;
    let (equals, others): (Vec<_>, Vec<_>) =
        guesses.into_iter().rev().partition(|guess| guess.evidence == evidence);
    let mut results = Vec::from_iter(equals.into_iter().map(|guess| carry_out(guess, options)));
    results.sort_by_key(Result::is_err);
    let readings = if let [Ok(_), Ok(_), ..] = results[..] {
        let choices = results.iter().flatten().map(|readings| readings[0].options.clone());
        Err(Fault::new("ambiguous: the file fits two formats").proposing(choices))
    } else {
        // A file in a format's own syntax is damaged, and not of another format.
        let is_rival =
            |own: &&Guess| evidence < Evidence::Counts && own.evidence >= Evidence::Shape;
        let rivals = others.iter().filter(is_rival);
        results
            .swap_remove(0)
            .map_err(|fault| fault.proposing(rivals.map(|own| Options::of(own.format))))
    };
    Some(Choice { evidence, readings })
}

/// Calls `work` with the cells that the flags leave. A square of weights keeps the labels beside it,
/// but any other `--range` is a table of its own. The values of `--missing` are gone from both.
pub fn within<T>(table: &Table, options: &Options, work: impl FnOnce(&Table, &Options) -> T) -> T {
    let emptied = (!options.missing.is_empty()).then(|| table.emptied(&options.missing));
    let table = emptied.as_ref().unwrap_or(table);
    match options.range.as_ref().filter(|range| !guess::matrix::is_block(table, range, options)) {
        Some(range) => work(&table.cropped(range), &Options { range: None, ..options.clone() }),
        None => work(table, options),
    }
}

pub fn of_table(table: &Table, options: &Options) -> Choice {
    let choice =
        within(table, options, |table, options| best(guess::of_table(table, options), options));
    let misfit = "these flags do not fit together: the --input-format given is no table, but the \
        source or another flag needs one";
    let Choice { evidence, readings } =
        choice.unwrap_or(Choice { evidence: Evidence::Told, readings: Err(Fault::new(misfit)) });
    let mut readings =
        readings.map_err(|fault| fault.naming_field(|column| table.row(0).cell(column)));
    for reading in readings.iter_mut().flatten().filter(|_| options.range.is_some()) {
        reading.options.range.clone_from(&options.range);
    }
    Choice { evidence, readings }
}
