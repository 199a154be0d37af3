//! Pairs of items as a user writes them: `A,B` says that A must precede B.

use super::error::{Fault, Place, quoted};
use super::options::Delimiter;
use super::source::{delimited, lines};
use super::{label, words};
use crate::problem::Instance;

const SEPARATORS: [char; 4] = [',', ';', '\t', ' '];

/// Finds an instance's items by their labels, or by their numbers from 1 where it has none.
pub struct Finder<'a> {
    instance: &'a Instance,
    index: label::Index,
}

impl<'a> Finder<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        Self { instance, index: label::Index::new(instance.labels().unwrap_or_default()) }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        match self.instance.labels() {
            Some(_) => self.index.find(name),
            None => name
                .trim()
                .parse::<usize>()
                .ok()?
                .checked_sub(1)
                .filter(|&item| item < self.instance.n()),
        }
    }

    /// The item, or why there is none.
    pub fn item(&self, name: &str) -> Result<usize, String> {
        self.find(name).ok_or_else(|| {
            let distance = |known: &&String| {
                strsim::damerau_levenshtein(&label::key(known), &label::key(name))
            };
            let hint = match self
                .instance
                .labels()
                .and_then(|labels| labels.iter().min_by_key(distance))
            {
                Some(nearest) => format!("the nearest is {}", quoted(nearest)),
                None => format!("the items are the numbers from 1 to {}", self.instance.n()),
            };
            format!("there is no item {}; {hint}", quoted(name.trim()))
        })
    }

    /// Labels may hold separators themselves, so every split is tried, and then CSV's quotes.
    pub fn pair(&self, text: &str) -> Result<[usize; 2], String> {
        let text = text.trim().trim_end_matches([',', ';']);
        let splits = text
            .match_indices(SEPARATORS)
            .filter_map(|(at, _)| Some([self.find(&text[..at])?, self.find(&text[at + 1..])?]));
        let mut pairs: Vec<[usize; 2]> = splits.collect();
        pairs.dedup();
        if let [pair] = pairs[..] {
            return Ok(pair);
        }
        let tables = [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Comma, Delimiter::Space]
            .map(|sign| delimited::split_line(text, sign));
        match tables.iter().filter_map(|table| table.last_row()).find(|row| row.width() > 1) {
            Some(row) if row.width() == 2 => Ok([self.item(row.cell(0))?, self.item(row.cell(1))?]),
            _ => Err(format!("expected two items, as in A,B, found {}", quoted(text))),
        }
    }
}

/// A pair to a row, perhaps under a header such as `before,after`.
pub fn parse(text: &str, instance: &Instance) -> Result<Vec<[usize; 2]>, Fault> {
    let finder = Finder::new(instance);
    let mut pairs = Vec::new();
    for (at, line) in lines::filled(text, &[]).enumerate() {
        let is_header = || {
            at == 0
                && line.words().all(|word| finder.find(word).is_none())
                && line.words().any(words::may_name_side)
        };
        match finder.pair(line.text) {
            Ok(pair) => pairs.push(pair),
            Err(_)
                if line.text.starts_with('#') || line.words().next().is_none() || is_header() => {}
            Err(why) => return Err(Place::Text(line.number, 1).fault(why)),
        }
    }
    Ok(pairs)
}
