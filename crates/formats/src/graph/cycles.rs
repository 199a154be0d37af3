//! A cycle to a line, as linters print them: `1) a > b > c`. The last item points to the first.

use crate::arcs::Arcs;
use crate::error::Fault;
use crate::names::Names;
use crate::number::Number;
use crate::options::{Format, Options};
use crate::reading::{Claim, Evidence, Reading};
use crate::source::lines::{self, Line};
use crate::{label, words};

/// The lines by which the format is told.
const SAMPLE: usize = 200;
const ARROWS: [&str; 4] = ["->", "→", "=>", ">"];

fn items(line: Line<'_>) -> Vec<&str> {
    let chain = label::without_bullet(line.text.trim());
    let arrow = ARROWS.into_iter().find(|arrow| chain.contains(arrow)).unwrap_or(ARROWS[0]);
    chain.split(arrow).map(str::trim).collect()
}

fn is_numbered(line: &Line) -> bool {
    line.text.trim_start().starts_with(char::is_numeric)
        && label::without_bullet(line.text.trim()) != line.text.trim()
}

/// Numbered chains are cycles if a title says so or their items are files. Otherwise they may be ballots.
fn evidence(text: &str) -> Option<Evidence> {
    let sample: Vec<Line> = lines::filled(text, &['#']).take(SAMPLE).collect();
    let chains: Vec<Vec<&str>> =
        sample.iter().filter(|line| is_numbered(line)).map(|line| items(*line)).collect();
    let others = || sample.iter().filter(|line| !is_numbered(line));
    let are_files =
        || chains.iter().flatten().all(|name| name.contains(['/', '.']) && !name.contains(". "));
    let is_titled = others().any(|line| {
        line.text.contains(char::is_alphabetic) && words::mentions(line.text, words::CYCLES)
    });
    let has_arrows =
        sample.iter().any(|line| ARROWS[..3].iter().any(|arrow| line.text.contains(arrow)));
    let fits = 2 * chains.iter().filter(|chain| chain.len() > 1).count() > chains.len()
        && others().all(|line| items(*line).len() == 1);
    match (fits, is_titled, has_arrows) {
        (false, ..) | (_, false, true) => None,
        _ => Some(if is_titled || are_files() { Evidence::Syntax } else { Evidence::Counts }),
    }
}

pub fn claim<'a>(text: &'a str, options: &'a Options) -> Option<Claim<'a>> {
    Claim::of(Format::Cycles, options, evidence(text), || read(text))
}

fn read(text: &str) -> Result<Reading, Fault> {
    let mut names = Names::default();
    let mut arcs = Arcs::default();
    let mut cycles = 0;
    let mut remarks = 0;
    for line in lines::filled(text, &['#']) {
        let mut cycle = items(line);
        if cycle.len() == 1 && !is_numbered(&line) {
            remarks += 1;
            continue;
        }
        // Some tools name the first item again.
        cycle.truncate(cycle.len() - usize::from(cycle.len() > 1 && cycle.first() == cycle.last()));
        let cycle = cycle
            .iter()
            .map(|name| names.number(*name, line.place(name)))
            .collect::<Result<Vec<_>, _>>()?;
        cycle
            .iter()
            .zip(cycle.iter().cycle().skip(1))
            .for_each(|(&from, &to)| arcs.push(from, to, Number::ONE, line.start()));
        cycles += 1;
    }
    let reading = arcs.among(names, label::clean, Format::Cycles, |n| {
        format!("{cycles} cycles on {n} items, in which each arc weighs 1")
    })?;
    Ok(reading.leaving_out(
        (remarks > 0).then(|| format!("left out {remarks} line(s) that hold no cycle")),
    ))
}
