//! The Condorcet Election Format: parameters after `#/`, and then `tags || A > B = C ^weight * count`.

use crate::build::{Items, Reading, Tally, check_size};
use crate::cell::{Number, label};
use crate::decode::{Line, lines};
use crate::error::{Fault, listed};
use crate::flags::{Format, Options, Unranked};
use crate::plan::Evidence;
use foldhash::HashMap;
use std::collections::BTreeSet;

const PARAMETERS: [&str; 7] = [
    "candidates",
    "implicit ranking",
    "weight allowed",
    "number of seats",
    "number of seat",
    "voting methods",
    "voting method",
];
const BLANK: [&str; 2] = ["/EMPTY/", "/EMPTY_RANKING/"];

/// The value of a parameter, which comes before the votes.
fn parameter<'a>(text: &'a str, name: &str) -> Option<(Line<'a>, &'a str)> {
    lines::opening_comments(text).find_map(|line| {
        let (key, value) = line.text.trim_start().strip_prefix("#/")?.split_once(':')?;
        key.trim().eq_ignore_ascii_case(name).then_some((line, value.trim()))
    })
}

fn switch(text: &str, name: &str, default: bool) -> Result<bool, Fault> {
    parameter(text, name).map_or(Ok(default), |(line, value)| {
        value.to_lowercase().parse().map_err(|_| line.expected(value, "true or false"))
    })
}

pub fn evidence(text: &str) -> Option<Evidence> {
    PARAMETERS.iter().find_map(|name| parameter(text, name)).map(|_| Evidence::Syntax)
}

/// What stands before `sign`, and the whole number after it or 1.
fn factor<'a>(line: Line, vote: &'a str, sign: char) -> Result<(&'a str, u32), Fault> {
    let Some((before, number)) = vote.rsplit_once(sign) else { return Ok((vote, 1)) };
    Ok((
        before,
        number
            .trim()
            .parse()
            .map_err(|_| line.expected(number, &format!("a whole number after {sign}")))?,
    ))
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let declared = parameter(text, PARAMETERS[0])
        .map(|(_, names)| names.split(';').map(str::trim).filter(|name| !name.is_empty()));
    let is_closed = declared.is_some();
    let mut names: Vec<&str> = declared.into_iter().flatten().collect();
    let mut item_of: HashMap<&str, usize> = names.iter().copied().zip(0..).collect();
    let weighs = switch(text, PARAMETERS[2], false)?;
    let unranked =
        if switch(text, PARAMETERS[1], true)? { Unranked::Last } else { Unranked::Ignore };
    let mut tally = Tally::leaving(unranked);
    let mut strangers = BTreeSet::new();
    let mut weighted = 0;
    for line in lines::filled(text, &['#']) {
        let vote = line.text.split('#').next().unwrap_or_default();
        let (vote, count) = factor(line, vote.rsplit("||").next().unwrap_or_default(), '*')?;
        let (ranking, weight) = factor(line, vote, '^')?;
        weighted += usize::from(weight != 1 && !weighs);
        for (rank, tied) in
            ranking.split('>').enumerate().filter(|_| !BLANK.contains(&ranking.trim()))
        {
            for name in tied.split('=').map(str::trim) {
                if name.is_empty() || name.contains('<') {
                    return Err(line.expected(ranking, "a ranking such as `A > B = C`"));
                }
                if !is_closed && !item_of.contains_key(name) {
                    check_size(names.len() + 1, line.start())?;
                    item_of.insert(name, names.len());
                    names.push(name);
                }
                match item_of.get(name) {
                    Some(&item) => tally.vote(item, rank),
                    None => _ = strangers.insert(name),
                }
            }
        }
        let times = i64::from(if weighs { weight } else { 1 });
        tally.cast_weighted(Number::exact(i64::from(count).into()), times.into(), line.start())?;
    }
    let items = Items::Named(label::told_apart(&names, 1..));
    let mut left_out = Vec::new();
    if !strangers.is_empty() {
        let names = listed(&Vec::from_iter(strangers));
        left_out.push(format!("left out the votes for {names}, who are no candidates"));
    }
    if weighted > 0 {
        let why = "since the file does not allow weights";
        left_out.push(format!("left out the weights of {weighted} line(s), {why}"));
    }
    Ok(tally
        .into_reading(items, Format::Cvotes, "Condorcet ballots", options)?
        .leaving_out(left_out))
}
