//! The header of a PrefLib file, in the present layout or the one from before 2022.

use crate::build::{Items, check_size};
use crate::cell::label;
use crate::decode::Line;
use crate::error::{Fault, Place};
use std::collections::BTreeMap;

/// What the lines under the header hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// soc, soi, toc, toi and cat.
    Orders { strict: bool, complete: bool },
    /// wmd: from, to and weight.
    Matching,
    /// pwg, mjg and tog: weight, from and to.
    Pairwise,
}

/// A number that the header states, and where.
#[derive(Clone, Copy)]
pub struct Stated {
    pub count: usize,
    pub place: Place,
}

pub struct Header<'a> {
    pub kind: Kind,
    pub size: Option<Stated>,
    pub voters: Option<Stated>,
    pub arcs: Option<Stated>,
    names: BTreeMap<usize, &'a str>,
}

fn stated(line: Line, part: &str, what: &str) -> Result<Option<Stated>, Fault> {
    Ok(Some(Stated { count: line.count(part, what)?, place: line.place(part) }))
}

impl<'a> Header<'a> {
    pub fn new() -> Self {
        let kind = Kind::Orders { strict: false, complete: false };
        Self { kind, size: None, voters: None, arcs: None, names: BTreeMap::new() }
    }

    /// Takes in a line such as `# NUMBER VOTERS: 7`.
    pub fn note(&mut self, line: Line<'a>) -> Result<(), Fault> {
        const NAME: &str = "ALTERNATIVE NAME";
        let Some((key, value)) = line.text.trim_start()[1..].trim_start().split_once(':') else {
            return Ok(());
        };
        match key.trim_end().to_ascii_uppercase().as_str() {
            "NUMBER ALTERNATIVES" => self.size = stated(line, value, "the number of alternatives")?,
            "NUMBER VOTERS" => self.voters = stated(line, value, "the number of voters")?,
            "NUMBER EDGES" => self.arcs = stated(line, value, "the number of edges")?,
            "DATA TYPE" => {
                self.kind = match value.trim().to_lowercase().as_bytes() {
                    &[ties @ (b's' | b't'), b'o', extent @ (b'c' | b'i')] => {
                        Kind::Orders { strict: ties == b's', complete: extent == b'c' }
                    }
                    b"cat" => Kind::Orders { strict: false, complete: false },
                    b"wmd" => Kind::Matching,
                    b"pwg" | b"mjg" | b"tog" => Kind::Pairwise,
                    _ => return Err(line.expected(value, "soc, soi, toc, toi, cat, wmd or pwg")),
                }
            }
            upper if upper.starts_with(NAME) => self.name(line, &key[NAME.len()..], value)?,
            _ => {}
        }
        Ok(())
    }

    fn name(&mut self, line: Line<'a>, number: &str, name: &'a str) -> Result<(), Fault> {
        match self.names.insert(line.count(number, "an alternative's number")?, name.trim()) {
            Some(_) => Err(line.place(number).fault("this alternative was already named")),
            None => Ok(()),
        }
    }

    /// Before 2022 a file had the size, a line for each name, and a line with the voters, the sum of
    /// the counts and the number of lines. A matching had its number of arcs beside the size instead.
    pub fn read_legacy(
        &mut self,
        first: Line<'a>,
        lines: &mut (impl Iterator<Item = Line<'a>> + Clone),
    ) -> Result<(), Fault> {
        let halves = |line: Line<'a>| line.text.split_once(',').unwrap_or((line.text, line.end()));
        let mut next =
            || lines.next().ok_or_else(|| first.start().fault("the file ends within its header"));
        let (size, arcs) = halves(first);
        self.size = stated(first, size, "`# NUMBER ALTERNATIVES: n` before the ballots")?;
        for _ in 0..self.size.map_or(0, |size| size.count) {
            let line = next()?;
            self.name(line, halves(line).0, halves(line).1)?;
        }
        if !arcs.trim().is_empty() {
            (self.kind, self.arcs) = (Kind::Matching, stated(first, arcs, "the number of edges")?);
            return Ok(());
        }
        let counts = next()?;
        // The counts add up to the second number, which need not be that of the voters.
        self.voters = stated(
            counts,
            halves(Line { text: halves(counts).1, ..counts }).0,
            "the sum of the counts",
        )?;
        // Each voter casts one ballot, but compares many pairs.
        if let Some(&[voters, sum, pairs]) = counts.integers(3).as_deref()
            && voters != sum
            && lines.clone().all(|line| line.words().count() == 3 && !line.text.contains('{'))
        {
            (self.kind, self.arcs) =
                (Kind::Pairwise, Some(Stated { count: pairs, place: counts.start() }));
        }
        Ok(())
    }

    /// The numbers of the alternatives, in order, and what they are called.
    pub fn alternatives(&self) -> Result<(Vec<usize>, Items<'static>), Fault> {
        let missing =
            || Place::Text(1, 1).fault("expected `# NUMBER ALTERNATIVES: n` before the ballots");
        let Stated { count: size, place } = self.size.ok_or_else(missing)?;
        check_size(size, place)?;
        if self.names.is_empty() {
            return Ok(((1..=size).collect(), Items::Numbered(size)));
        }
        if self.names.len() != size {
            return Err(place
                .fault(format!("expected {size} alternative names, found {}", self.names.len())));
        }
        let labels = label::told_apart(&self.names.values().collect::<Vec<_>>(), self.names.keys());
        Ok((self.names.keys().copied().collect(), Items::Named(labels)))
    }
}
