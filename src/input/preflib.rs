//! PrefLib's ordinal formats: soc, soi, toc and toi. `a_ij` counts the voters who rank `i`
//! strictly above `j`, so a tie counts for neither side.

use super::error::{Fault, Place, quoted};
use super::options::Unranked;
use super::weights::{Weights, check_size};
use super::{Format, Reading, label};
use crate::problem::{InstanceError, MAX_TOTAL};
use std::collections::BTreeMap;

/// Whether `text` opens with PrefLib's metadata.
pub fn is_preflib(text: &str) -> bool {
    let mut header =
        text.lines().map(str::trim).take_while(|line| line.is_empty() || line.starts_with('#'));
    header.any(|line| line.to_uppercase().contains("NUMBER ALTERNATIVES"))
}

/// A line and its number. Parts of it know their place.
#[derive(Clone, Copy)]
struct Line<'a>(usize, &'a str);

impl Line<'_> {
    /// `part` is a slice of this line.
    fn place(self, part: &str) -> Place {
        let offset = part.trim_start().as_ptr().addr() - self.1.as_ptr().addr();
        Place::Text(self.0, 1 + self.1[..offset].chars().count())
    }

    fn count(self, part: &str, what: &str) -> Result<u64, Fault> {
        let refusal =
            |_| self.place(part).fault(format!("expected {what}, found {}", quoted(part.trim())));
        part.trim().parse().map_err(refusal)
    }
}

#[derive(Default)]
struct Header<'a> {
    size: Option<(u64, Place)>,
    voters: Option<(u64, Place)>,
    names: BTreeMap<u64, (&'a str, Place)>,
    no_ties: bool,
    complete: bool,
}

impl<'a> Header<'a> {
    fn note(&mut self, line: Line<'a>, entry: &'a str) -> Result<(), Fault> {
        const NAME: &str = "ALTERNATIVE NAME";
        let Some((key, value)) = entry.trim_start().split_once(':') else { return Ok(()) };
        let place = line.place(value);
        match key.trim_end().to_ascii_uppercase().as_str() {
            "NUMBER ALTERNATIVES" => {
                self.size = Some((line.count(value, "the number of alternatives")?, place))
            }
            "NUMBER VOTERS" => {
                self.voters = Some((line.count(value, "the number of voters")?, place))
            }
            "DATA TYPE" => match value.trim().to_lowercase().as_bytes() {
                &[ties @ (b's' | b't'), b'o', extent @ (b'c' | b'i')] => {
                    (self.no_ties, self.complete) = (ties == b's', extent == b'c');
                }
                _ => {
                    return Err(place.fault(format!(
                        "expected soc, soi, toc or toi, found {}",
                        quoted(value.trim())
                    )));
                }
            },
            upper if upper.starts_with(NAME) => self.name(line, &key[NAME.len()..], value)?,
            _ => {}
        }
        Ok(())
    }

    fn name(&mut self, line: Line<'a>, number: &str, name: &'a str) -> Result<(), Fault> {
        match self
            .names
            .insert(line.count(number, "an alternative's number")?, (name.trim(), line.place(name)))
        {
            Some((_, first)) => Err(line
                .place(number)
                .fault(format!("this alternative was already named at {first}"))),
            None => Ok(()),
        }
    }

    /// Before 2022 a file had the size, a line for each name, and a line of counts.
    fn read_legacy(
        &mut self,
        first: Line<'a>,
        lines: &mut impl Iterator<Item = Line<'a>>,
    ) -> Result<(), Fault> {
        let size = first.count(first.1, "`# NUMBER ALTERNATIVES: n` before the ballots")?;
        self.size = Some((size, first.place(first.1)));
        for index in 0..=size {
            let line = lines
                .next()
                .ok_or_else(|| first.place(first.1).fault("the file ends within its header"))?;
            let (number, rest) =
                line.1.split_once(',').unwrap_or((line.1, &line.1[line.1.len()..]));
            if index < size {
                self.name(line, number, rest)?;
            } else {
                self.voters =
                    Some((line.count(number, "the number of voters")?, line.place(number)));
            }
        }
        Ok(())
    }

    /// The numbers of the alternatives, in order, and their labels.
    fn alternatives(&self) -> Result<(Vec<u64>, Option<Vec<String>>), Fault> {
        let missing =
            || Place::Text(1, 1).fault("expected `# NUMBER ALTERNATIVES: n` before the ballots");
        let (size, place) = self.size.ok_or_else(missing)?;
        check_size(size.try_into().unwrap_or(usize::MAX), place)?;
        if self.names.is_empty() {
            return Ok(((1..=size).collect(), None));
        }
        if self.names.len() as u64 != size {
            return Err(place
                .fault(format!("expected {size} alternative names, found {}", self.names.len())));
        }
        let shown = |(number, &(name, _)): (&u64, &(&str, Place))| {
            if name.is_empty() { number.to_string() } else { label::clean(name) }
        };
        let labels: Vec<String> = self.names.iter().map(shown).collect();
        label::check_distinct(
            labels.iter().map(String::as_str).zip(self.names.values().map(|name| name.1)),
        )?;
        Ok((self.names.keys().copied().collect(), Some(labels)))
    }

    /// The alternatives of one ballot, each with its rank.
    fn ballot(
        &self,
        line: Line,
        order: &str,
        numbers: &[u64],
    ) -> Result<Vec<(usize, usize)>, Fault> {
        let (mut ranked, mut rank, mut tied) = (Vec::new(), 0, false);
        let mut seen = vec![false; numbers.len()];
        for entry in order.trim_end_matches([',', ' ', '\t']).split_terminator(',').map(str::trim) {
            let fault = |cause: &str| Err(line.place(entry).fault(cause));
            let opened = entry.strip_prefix('{').filter(|_| !tied);
            tied |= opened.is_some();
            let closed = opened.unwrap_or(entry).strip_suffix('}').filter(|_| tied);
            let word = closed.or(opened).unwrap_or(entry);
            tied &= closed.is_none();
            if opened.is_some() && closed.is_some_and(|inside| inside.trim().is_empty()) {
                continue;
            }
            let number = line.count(word, "an alternative's number")?;
            let Ok(item) = numbers.binary_search(&number) else {
                return fault(&format!(
                    "alternative {number} is not among the {} of the header",
                    numbers.len()
                ));
            };
            if std::mem::replace(&mut seen[item], true) {
                return fault(&format!("alternative {number} is ranked twice"));
            }
            if tied && self.no_ties {
                return fault(
                    "a tie in a file of strict orders: its DATA TYPE should be toc or toi",
                );
            }
            ranked.push((item, rank));
            rank += usize::from(!tied);
        }
        let end = line.place(&order[order.len()..]);
        if tied {
            return Err(end.fault("expected `}` to close the tie"));
        }
        if self.complete && ranked.len() < numbers.len() {
            let counts =
                format!("expected all {} alternatives, found {}", numbers.len(), ranked.len());
            return Err(end
                .fault(format!("{counts}: a file of incomplete orders has DATA TYPE soi or toi")));
        }
        Ok(ranked)
    }
}

pub fn read(text: &str, unranked: Unranked) -> Result<Reading, Fault> {
    let mut header = Header::default();
    let mut lines = (1..)
        .zip(text.lines())
        .map(|(number, line)| Line(number, line))
        .filter(|line| !line.1.trim().is_empty())
        .peekable();
    while let Some(line) = lines.next_if(|line| line.1.trim_start().starts_with('#')) {
        header.note(line, &line.1.trim_start()[1..])?;
    }
    let mut separator = ':';
    if let Some(first) = lines.next_if(|_| header.size.is_none()) {
        header.read_legacy(first, &mut lines)?;
        separator = ',';
    }
    let (numbers, labels) = header.alternatives()?;
    let n = numbers.len();
    let (mut votes, mut voters, mut total) = (vec![0; n * n], 0_u128, 0_u128);
    let (mut any_tie, mut any_partial) = (false, false);
    for line in lines.filter(|line| !line.1.trim_start().starts_with('#')) {
        let malformed = || {
            line.place(line.1).fault(format!(
                "expected a ballot such as `3{separator} 2,1,3`, found {}",
                quoted(line.1)
            ))
        };
        let (count, order) = line.1.split_once(separator).ok_or_else(malformed)?;
        let count = line.count(count, "the number of voters with this ballot")?;
        let mut ranked = header.ballot(line, order, &numbers)?;
        any_tie |= ranked.windows(2).any(|pair| pair[0].1 == pair[1].1);
        any_partial |= ranked.len() < n;
        if unranked == Unranked::Last {
            let mut left_out = vec![true; n];
            ranked.iter().for_each(|&(item, _)| left_out[item] = false);
            ranked.extend((0..n).filter(|&item| left_out[item]).map(|item| (item, n)));
        }
        voters += u128::from(count);
        for &(above, rank) in &ranked {
            let lower = &ranked[ranked.partition_point(|other| other.1 <= rank)..];
            total += u128::from(count) * lower.len() as u128;
            if total > MAX_TOTAL as u128 {
                return Err(line.place(line.1).fault(InstanceError::Overflow.to_string()));
            }
            lower.iter().for_each(|&(below, _)| votes[above * n + below] += count as i64);
        }
    }
    match header.voters {
        Some((stated, place)) if u128::from(stated) != voters => {
            return Err(place.fault(format!(
                "expected {stated} voters, but the ballots count {voters}: is the file complete?"
            )));
        }
        _ if voters == 0 => {
            return Err(Place::at(text, text.len()).fault("expected ballots, found none"));
        }
        _ => {}
    }
    let mut summary = format!("PrefLib ballots of {voters} voters on {n} alternatives");
    summary += if any_tie { "; ties count for neither side" } else { "" };
    summary += match (any_partial, unranked) {
        (false, _) => "",
        (true, Unranked::Ignore) => {
            "; a ballot says nothing on those it leaves unranked (see --unranked)"
        }
        (true, Unranked::Last) => "; unranked alternatives tie for last place",
    };
    Weights::whole(votes).into_reading(n, labels, Format::Preflib, summary)
}
