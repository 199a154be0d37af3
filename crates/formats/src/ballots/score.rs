//! A score or a place in a cell.

use crate::error::{Fault, Place, listed};
use crate::number::{self, UNCALCULATED};
use crate::options::{Best, JudgeWeight, Mark, Options};
use crate::{label, words};
use lop_core::Decimal;
use lop_core::internal::flagged;
use std::collections::BTreeSet;

/// `1:02:03.4` or `2:03` in seconds.
fn clock(cell: &str, mark: Mark) -> Option<Decimal> {
    let (larger, seconds) = cell.rsplit_once(':').filter(|_| cell.matches(':').count() < 3)?;
    let minutes = larger
        .split(':')
        .try_fold(0_i64, |sum, part| Some(60 * sum + i64::from(part.parse::<u16>().ok()?)))?;
    number::parse(seconds, mark)?.value.checked_sub((-60 * minutes).into())
}

/// A number, or one as results print it: `83.5%`, `0.91 ± 0.02`, `0.91(0.02)`, `3rd`, `1st choice`, `T3`, `=3`, `3*` or `1:02.5`.
#[inline]
pub fn parse(cell: &str, mark: Mark) -> Option<Decimal> {
    if cell.is_empty() {
        return None;
    }
    let worded = || {
        let is_rank = cell.contains(' ')
            && cell.matches(' ').count() < 3
            && words::mentions(cell, words::RANKS);
        is_rank.then(|| words::place(cell))?.map(|place| Decimal::from(place as i64))
    };
    let printed = || {
        let bare = cell
            .split(['±', '('])
            .next()?
            .split("+/-")
            .next()?
            .trim_start_matches(['T', '=', '*'])
            .trim_end_matches(['%', '*', '=', ' ']);
        let bare = words::ORDINAL_SUFFIXES
            .iter()
            .find_map(|suffix| bare.strip_suffix(suffix))
            .unwrap_or(bare);
        number::parse(bare, mark)
            .map(|number| number.value)
            .or_else(|| clock(cell, mark))
            .or_else(worded)
    };
    number::parse(cell, mark).map(|number| number.value).or_else(printed)
}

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
        let score = parse(cell, self.mark);
        if score.is_none() && !number::is_placeholder(cell) {
            if cell == UNCALCULATED || number::is_number(cell) {
                return Err(number::not_a_number(cell, place));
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
    pub fn new(options: &'o Options) -> Result<Self, Fault> {
        let best = options.best.ok_or_else(|| Fault::new("expected --best"))?;
        Ok(Self {
            best,
            reverse: &options.reverse,
            weights: options.judge_weights.iter().flat_map(|weights| &weights.0).collect(),
            weighed: BTreeSet::new(),
            found: BTreeSet::new(),
        })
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
