//! Reads a certificate line by line and follows its steps.

mod cover;
mod cycles;
mod packed;
mod pairs;
mod remainder;
mod squares;

use super::format::{SIGNATURE, VERSION};
use crate::problem::{Decimal, Instance, Ordering, hex};
use cover::{Cover, Flaw, MALFORMED, PartProof, items};
use cycles::Cycles;
use flate2::bufread::MultiGzDecoder;
use packed::DefinedRow;
use pairs::Pairs;
use remainder::Remainder;
use sha2::{Digest, Sha256};
use squares::Squares;
use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read};

/// The first byte of a gzip file.
const GZIP: u8 = 0x1f;

/// Longer than any line that the solver writes for so many items, so that a small file cannot unpack into one without end.
fn longest_line(n: usize) -> u64 {
    let n = n as u64;
    ((1 << 24) + 64 * n * n).min(1 << 32)
}

/// What a certificate proves.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The ordering that it holds.
    pub ordering: Ordering,
    /// The value of that ordering.
    pub value: Decimal,
    /// No ordering is worth more. If this equals `value`, the ordering is optimal.
    pub bound: Decimal,
}

/// Why a certificate was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// It could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It belongs to other weights.
    #[error("the certificate is for another matrix, or for other constraints")]
    OtherMatrix,
    /// It ends before its checksum.
    #[error("the certificate is truncated: it ends after {lines} lines, without its checksum")]
    Truncated {
        /// The number of whole lines.
        lines: u64,
    },
    /// A line is malformed, or proves less than it must.
    #[error("line {line}: {flaw}")]
    Flawed {
        /// Counted from 1.
        line: u64,
        /// What is wrong with it.
        flaw: &'static str,
    },
}

/// Checks a certificate against `instance`, in integer arithmetic. It may be compressed with gzip.
pub fn verify(instance: &Instance, mut certificate: impl BufRead) -> Result<Verified, VerifyError> {
    match certificate.fill_buf()?.first() {
        Some(&GZIP) => verify_text(instance, &mut BufReader::new(MultiGzDecoder::new(certificate))),
        _ => verify_text(instance, &mut certificate),
    }
}

fn verify_text(
    instance: &Instance,
    certificate: &mut dyn BufRead,
) -> Result<Verified, VerifyError> {
    let mut checker = Checker::new(instance);
    let mut hasher = Sha256::new();
    let mut bytes = Vec::new();
    let mut line = 0;
    loop {
        line += 1;
        let flawed = |flaw| VerifyError::Flawed { line, flaw };
        bytes.clear();
        match certificate.take(longest_line(instance.n())).read_until(b'\n', &mut bytes) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                return Err(VerifyError::Truncated { lines: line - 1 });
            }
            read => read?,
        };
        if line == 1 && !bytes.starts_with(SIGNATURE.as_bytes()) {
            return Err(flawed("this is no lop-compare certificate"));
        }
        let whole = bytes.strip_suffix(b"\n").ok_or(VerifyError::Truncated { lines: line - 1 })?;
        let text = str::from_utf8(whole).map_err(|_| flawed("the line is not text"))?;
        let (keyword, rest) = text.split_once(' ').unwrap_or((text, ""));
        match (line, keyword) {
            (1, _) if (1..=VERSION).any(|version| text == format!("{SIGNATURE} {version}")) => {}
            (1, _) => return Err(flawed("unknown version: a newer lop-compare may read it")),
            (2, "matrix") if rest == format!("{} {}", instance.n(), instance.digest()) => {}
            (2, "matrix") => return Err(VerifyError::OtherMatrix),
            (2, _) => return Err(flawed("expected `matrix`")),
            (_, "sha256") if rest != hex(&hasher.clone().finalize()) => {
                return Err(flawed("the checksum does not match: the certificate was altered"));
            }
            (_, "sha256") if !certificate.fill_buf()?.is_empty() => {
                return Err(flawed("more follows the checksum"));
            }
            (_, "sha256") => return checker.verified.ok_or(flawed("there is no `claim`")),
            _ => checker.step(keyword, rest).map_err(flawed)?,
        }
        hasher.update(&bytes);
    }
}

/// A node of a part.
#[derive(Clone, Copy)]
struct Current {
    part: usize,
    node: u64,
}

struct Checker<'a> {
    instance: &'a Instance,
    remainder: Remainder<'a>,
    covers: Vec<Box<dyn PartProof>>,
    /// The items of each part.
    parts: Vec<Vec<usize>>,
    /// The semidefinite bounds, each with its part.
    squares: Vec<(usize, Squares)>,
    /// The rows that have been defined for each part.
    defined: HashMap<usize, Vec<DefinedRow>>,
    /// For each item of the remainder, whether one of the parts so far holds it.
    owned: Vec<bool>,
    /// What the present lines are about.
    current: Option<Current>,
    ordering: Option<Ordering>,
    verified: Option<Verified>,
}

impl<'a> Checker<'a> {
    fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            remainder: Remainder::new(instance),
            covers: Vec::new(),
            parts: Vec::new(),
            squares: Vec::new(),
            defined: HashMap::new(),
            owned: Vec::new(),
            current: None,
            ordering: None,
            verified: None,
        }
    }

    fn step(&mut self, keyword: &str, rest: &str) -> Result<(), Flaw> {
        if self.verified.is_some() {
            return Err("expected the checksum after `claim`");
        }
        if keyword == "claim" {
            return self.claim(rest.parse().map_err(|_| "expected a whole number")?);
        }
        if let "row" | "rows" | "triangles" = keyword {
            let Current { part, node } = self.current.ok_or(MALFORMED)?;
            let defined = self.defined.entry(part).or_default();
            return match keyword {
                "row" => DefinedRow::parse(rest).map(|row| defined.push(row)),
                "rows" => packed::rows(rest, defined, &mut *self.covers[part], node),
                _ => packed::triangles(rest, &mut *self.covers[part], node),
            };
        }
        if let "factor" | "rule" | "slacks" = keyword {
            return self.squares.last_mut().ok_or(MALFORMED)?.1.step(keyword, rest);
        }
        let n = self.instance.n();
        match (keyword, &packed::numbers(rest)?[..]) {
            ("split" | "follow" | "lead" | "twins", _) if !self.covers.is_empty() => {
                return Err("a reduction follows a part");
            }
            ("split", classes) => self.remainder.split(classes)?,
            ("follow" | "lead", listed) => self.remainder.merge(listed, keyword == "follow")?,
            ("twins", listed) => self.remainder.join_twins(listed)?,
            ("part" | "drawing" | "graph", &[shift @ 0..=30, ref listed @ ..]) => {
                self.declare(keyword, shift as u32, listed)?
            }
            ("node", &[part, node]) => {
                let part = items(&[part], self.covers.len()).map_err(|_| "no such part")?[0];
                self.current
                    .replace(Current { part, node })
                    .into_iter()
                    .for_each(|before| self.covers[before.part].forget_multipliers());
            }
            ("squares", &[part, weight]) => {
                let part = items(&[part], self.parts.len()).map_err(|_| "no such part")?[0];
                if self.squares.iter().any(|&(known, _)| known == part) {
                    return Err("a part has two semidefinite bounds");
                }
                let matrix = self.remainder.matrix(&self.parts[part])?;
                self.squares.push((part, Squares::new(matrix, weight)));
            }
            ("order", listed) if listed.len() == n => {
                self.ordering =
                    Some(Ordering::new(&items(listed, n)?).ok_or("an item is repeated")?);
            }
            (_, numbers) => {
                let Current { part, node } = self.current.ok_or(MALFORMED)?;
                self.covers[part].step(node, keyword, numbers)?;
            }
        }
        Ok(())
    }

    fn declare(&mut self, kind: &str, shift: u32, listed: &[u64]) -> Result<(), Flaw> {
        let items = items(listed, self.remainder.n())?;
        self.owned.resize(self.remainder.n(), false);
        if items.iter().any(|&item| std::mem::replace(&mut self.owned[item], true)) {
            return Err("an item is in two parts");
        }
        self.parts.push(items.clone());
        if kind == "graph" {
            let cycles = Cycles::new(items.len(), self.remainder.arcs(&items)?, shift);
            return Cover::new(cycles, &[]).map(|cover| self.covers.push(Box::new(cover)));
        }
        let pairs = Pairs::new(self.remainder.matrix(&items)?, shift);
        // Where a before b costs no crossing and b before a costs some, every optimum has a first.
        let given = match kind {
            "drawing" if self.remainder.is_drawing() => pairs.one_sided(),
            "drawing" => return Err("the instance is no drawing"),
            _ => Vec::new(),
        };
        Cover::new(pairs, &given).map(|cover| self.covers.push(Box::new(cover)))
    }

    /// Checks that the steps so far prove `claimed`, in the instance's fixed-point units.
    fn claim(&mut self, claimed: i64) -> Result<(), Flaw> {
        let instance = self.instance;
        let mut shortfalls: Vec<i128> =
            self.covers.iter().map(|cover| cover.shortfall()).collect::<Result<_, _>>()?;
        for (part, squares) in &self.squares {
            shortfalls[*part] = shortfalls[*part].max(squares.shortfall()?);
        }
        let bound =
            shortfalls.into_iter().fold(self.remainder.ceiling.into(), i128::saturating_sub);
        if bound > claimed.into() {
            return Err("the steps do not prove the claimed bound");
        }
        let ordering = self.ordering.take().ok_or("there is no `order`")?;
        let value = instance.value(&ordering).ok_or("the order has the wrong length")?;
        self.verified = Some(Verified { ordering, value, bound: instance.in_user_units(claimed) });
        Ok(())
    }
}
