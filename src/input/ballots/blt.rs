//! The BLT format of single transferable vote elections, and the Scottish councils' CSV of it: the
//! candidates and seats, a count and candidates' numbers to each line, and then the names.

use super::tally::Tally;
use crate::input::arcs::Items;
use crate::input::error::Fault;
use crate::input::number::is_number;
use crate::input::options::{Delimiter, Format, Options};
use crate::input::reading::{Claim, Evidence, Reading};
use crate::input::source::delimited::split_line;
use crate::input::source::lines::{self, Line};
use crate::input::weights::check_matrix_size;
use crate::input::{label, words};

/// The words of a line, without a comment after it or a ballot's id before it.
fn entries(line: Line<'_>) -> impl Iterator<Item = &str> {
    line.words().take_while(|word| !word.starts_with('#')).skip_while(|word| word.starts_with('('))
}

fn is_ballot(line: &Line) -> bool {
    entries(*line).all(|word| is_number(word) || word == "-" || word.split('=').all(is_number))
}

/// The number of candidates, from a line of candidates and seats.
fn candidates(line: Line) -> Option<usize> {
    match entries(line).take(3).map(|word| word.parse::<usize>().ok()).collect::<Vec<_>>()[..] {
        [Some(n), Some(seats)] if (1..=n).contains(&seats) => Some(n),
        _ => None,
    }
}

pub fn claim<'a>(text: &'a str, options: &'a Options) -> Option<Claim<'a>> {
    let lines = lines::filled(text, &['#']);
    let fits = |n: usize| {
        let names = text
            .lines()
            .rev()
            .filter(|line| !line.trim().is_empty())
            .take_while(|text| !is_ballot(&Line { number: 0, text }));
        let quoted: usize = names.clone().map(|line| line.matches('"').count() / 2).sum();
        n > 1
            && names.count().max(quoted) >= n
            && lines.clone().nth(1).is_some_and(|line| is_ballot(&line))
    };
    let evidence =
        lines.clone().next().and_then(candidates).filter(|&n| fits(n)).map(|_| Evidence::Counts);
    Claim::of(Format::Blt, options, evidence, || read(text, options))
}

/// The names on a line: all that it quotes, the one after `Candidate 1`, or the line itself.
fn names_in(line: Line, n: usize) -> Vec<String> {
    let quoted: Vec<String> = line.text.split('"').skip(1).step_by(2).map(String::from).collect();
    let table = split_line(line.text, Delimiter::Comma);
    match table.last_row() {
        Some(row) if row.width() > 1 && words::mentions(row.cell(0), words::CANDIDATES) => {
            vec![row.cell(1).into()]
        }
        Some(row) if row.len() > 1 && row.cell(row.len() - 1).is_empty() => {
            vec![row.cell(0).into()]
        }
        _ if quoted.len() >= n.max(3) => quoted,
        _ if line.text.trim_start().starts_with('"') => quoted.into_iter().take(1).collect(),
        _ => vec![line.text.replace('"', "")],
    }
}

fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let mut lines = lines::filled(text, &['#']).peekable();
    let first = lines.next().unwrap_or(Line { number: 1, text: "" });
    let n = candidates(first)
        .ok_or_else(|| first.expected(first.text, "the numbers of candidates and of seats"))?;
    check_matrix_size(n, first.start())?;
    let mut stands = vec![true; n];
    while let Some(line) = lines.next_if(|line| line.text.trim_start().starts_with('-')) {
        for word in entries(line) {
            stands[line.item(word.trim_start_matches('-'), 1, n)?] = false;
        }
    }
    let item_of: Vec<usize> = stands
        .iter()
        .scan(0, |next, &stands| Some(std::mem::replace(next, *next + usize::from(stands))))
        .collect();
    let mut tally = Tally::default();
    while let Some(line) = lines.next_if(is_ballot) {
        let mut words = entries(line);
        let Some(count) = words.next() else { continue };
        for (rank, word) in
            words.take_while(|word| *word != "0").filter(|word| *word != "-").enumerate()
        {
            for tied in word.split('=') {
                let candidate = line.item(tied, 1, n)?;
                stands[candidate].then(|| tally.vote(item_of[candidate], rank));
            }
        }
        tally.cast(line.weight(count)?, line.start())?;
    }
    let names: Vec<String> = lines.flat_map(|line| names_in(line, n)).take(n).collect();
    if names.len() < n {
        return Err(lines::end(text)
            .fault(format!("expected the names of {n} candidates, found {}", names.len())));
    }
    let standing = label::told_apart(&names, 1..)
        .into_iter()
        .zip(&stands)
        .filter_map(|(name, &stands)| stands.then_some(name));
    let items = Items::Named(standing.collect());
    let withdrawn = (items.count() < n)
        .then(|| format!("left out {} of {n} candidates, who withdrew", n - items.count()));
    Ok(tally.into_reading(items, Format::Blt, "BLT ballots", options)?.leaving_out(withdrawn))
}
