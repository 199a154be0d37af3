//! The scores of a table, and the scale of each judge.

use crate::cell::{label, number, score};
use crate::error::{Fault, Place, listed, quoted};
use crate::flags::{Best, JudgeWeight, Mark, Options};
use crate::message::flagged;
use lop_core::Decimal;
use std::collections::BTreeSet;

/// Reads scores, and remembers the words that stood in their place.
pub struct Scorer<'a> {
    mark: Mark,
    words: BTreeSet<&'a str>,
    unranked: usize,
}

impl<'a> Scorer<'a> {
    pub fn new(mark: Mark) -> Self {
        Self { mark, words: BTreeSet::new(), unranked: 0 }
    }

    /// `None` leaves the item unranked.
    #[inline]
    pub fn score(&mut self, cell: &'a str, place: Place) -> Result<Option<Decimal>, Fault> {
        let score = score::parse(cell, self.mark);
        if score.is_none() && !number::is_placeholder(cell) {
            if cell == number::UNCALCULATED || number::is_number(cell) {
                return Err(number::not_a_number(cell, place));
            }
            // A word says that there is no score, but `>90` or `about 70` is one.
            if label::before_remark(cell)
                .unwrap_or(cell)
                .contains(|sign: char| sign.is_ascii_digit())
            {
                let cause = "expected a score, found {}. Write it as a plain number, or leave such \
                    cells unranked with --missing";
                return Err(place.fault(flagged(cause, &[&quoted(cell)])));
            }
            self.unranked += 1;
            self.words.insert(cell);
        }
        Ok(score)
    }

    pub fn left_out(self) -> Option<String> {
        let words = Vec::from_iter(self.words);
        (self.unranked > 0).then(|| {
            format!(
                "left out {} score(s) that are no numbers, as unranked: {}",
                self.unranked,
                listed(&words)
            )
        })
    }
}

/// The good end of each judge's scale: `--best`, or the other for those that `--reverse` names.
pub struct Scales<'o> {
    best: Best,
    reverse: &'o [String],
    weights: Vec<&'o JudgeWeight>,
    weighed: BTreeSet<&'o str>,
    found: BTreeSet<String>,
}

impl<'o> Scales<'o> {
    pub fn new(best: Best, options: &'o Options) -> Self {
        let weights = options.judge_weights.iter().flat_map(|weights| &weights.0).collect();
        let (weighed, found) = Default::default();
        Self { best, reverse: &options.reverse, weights, weighed, found }
    }

    /// The good end of the scale for the judge with these `names`.
    pub fn of<'n>(&mut self, names: impl Iterator<Item = &'n str>) -> Best {
        let mut reversed = false;
        for name in names
            .take(if self.reverse.is_empty() { 0 } else { usize::MAX })
            .filter(|name| !name.is_empty())
        {
            let key = label::key(name);
            let mut parts =
                self.reverse.iter().flat_map(|given| given.split(',').chain([&**given]));
            if parts.any(|part| label::key(part) == key) {
                reversed = true;
                self.found.extend(name.split(',').map(label::key));
            }
        }
        if reversed { self.best.reversed() } else { self.best }
    }

    /// How many times the judge with these `names` counts.
    pub fn times<'n>(&mut self, names: impl Iterator<Item = &'n str> + Clone) -> Decimal {
        let is_own =
            |weight: &&&JudgeWeight| names.clone().any(|name| label::is_same(&weight.judge, name));
        let weight = self.weights.iter().rfind(is_own).copied();
        self.weighed.extend(weight.map(|weight| &*weight.judge));
        weight.map_or(Decimal::ONE, |weight| weight.times)
    }

    /// How the summary calls the scores. It is an error if a flag names a judge who is not there.
    pub fn finish(self, what: &str) -> Result<String, Fault> {
        let parts = self.reverse.iter().flat_map(|given| given.split(','));
        let unknown: Vec<&str> =
            parts.filter(|part| !self.found.contains(&label::key(part))).collect();
        if !unknown.is_empty() {
            return Err(Fault::new(flagged(
                "--reverse names {}, but no judge is called so",
                &[&listed(&unknown)],
            )));
        }
        if let Some(idle) =
            self.weights.iter().find(|weight| !self.weighed.contains(&*weight.judge))
        {
            return Err(Fault::new(flagged(
                "--judge-weights names {}, but no judge is called so",
                &[&listed(&[&idle.judge])],
            )));
        }
        let end = if self.best == Best::High { "highest" } else { "lowest" };
        let but = if self.reverse.is_empty() {
            String::new()
        } else {
            format!(" but for {}", listed(self.reverse))
        };
        Ok(format!("{what}, the {end} best{but},"))
    }
}
