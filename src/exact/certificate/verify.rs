//! Reads a certificate line by line and follows its steps.
//!
//! At every line, each ordering of a part lies in an open node or in a region that was set aside.
//! The largest bound among all of those is therefore a bound on the part.

use super::region::{Flaw, Lagrangian, Part, Region};
use super::{SIGNATURE, VERSION};
use crate::problem::{Decimal, Instance, Ordering, hex};
use sha2::{Digest, Sha256};
use std::collections::HashMap;
use std::io::{self, BufRead, Read};

/// Longer than the `fix` line of any part that the solver relaxes.
const LONGEST_LINE: u64 = 1 << 27;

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
    #[error("the certificate is for another matrix")]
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

/// Checks a certificate against `instance`, in integer arithmetic.
pub fn verify(instance: &Instance, mut certificate: impl BufRead) -> Result<Verified, VerifyError> {
    let mut checker = Checker::new(instance);
    let (mut hasher, mut bytes) = (Sha256::new(), Vec::new());
    let mut line = 0;
    loop {
        line += 1;
        let flawed = |flaw| VerifyError::Flawed { line, flaw };
        bytes.clear();
        certificate.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut bytes)?;
        if line == 1 && !bytes.starts_with(SIGNATURE.as_bytes()) {
            return Err(flawed("this is no lop-compare certificate"));
        }
        let whole = bytes.strip_suffix(b"\n").ok_or(VerifyError::Truncated { lines: line - 1 })?;
        let text = str::from_utf8(whole).map_err(|_| flawed("the line is not text"))?;
        let (keyword, rest) = text.split_once(' ').unwrap_or((text, ""));
        match (line, keyword) {
            (1, _) if text == format!("{SIGNATURE} {VERSION}") => {}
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

/// One part's open nodes, and the largest bound of what was set aside.
struct Cover<'a> {
    part: Part<'a>,
    open: HashMap<u64, Region>,
    aside: Option<i128>,
}

struct Checker<'a> {
    instance: &'a Instance,
    covers: Vec<Cover<'a>>,
    /// By item: the part that holds it.
    owners: Vec<Option<usize>>,
    /// The part and node that the present lines are about.
    current: Option<(usize, u64)>,
    /// The multipliers since the last `node` line.
    lagrangian: Option<Lagrangian>,
    ordering: Option<Ordering>,
    verified: Option<Verified>,
}

impl<'a> Checker<'a> {
    fn new(instance: &'a Instance) -> Self {
        let owners = vec![None; instance.n()];
        Self {
            instance,
            covers: Vec::new(),
            owners,
            current: None,
            lagrangian: None,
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
        let numbers: Result<Vec<u64>, _> = rest.split_ascii_whitespace().map(str::parse).collect();
        let n = self.instance.n();
        match (keyword, &numbers.map_err(|_| "expected whole numbers without a sign")?[..]) {
            ("part", &[shift @ 0..=30, ref listed @ ..]) => {
                let items = items(listed, n)?;
                for &item in &items {
                    if self.owners[item].replace(self.covers.len()).is_some() {
                        return Err("an item is in two parts");
                    }
                }
                let part = Part::new(self.instance, items, shift as u32);
                self.covers.push(Cover {
                    open: HashMap::from([(0, part.whole())]),
                    part,
                    aside: None,
                });
            }
            ("node", &[part, node]) => {
                self.current =
                    Some((items(&[part], self.covers.len()).map_err(|_| "no such part")?[0], node));
                self.lagrangian = None;
            }
            ("order", listed) if listed.len() == n => {
                self.ordering =
                    Some(Ordering::new(&items(listed, n)?).ok_or("an item is repeated")?);
            }
            (_, numbers) => self.node_step(keyword, numbers)?,
        }
        Ok(())
    }

    fn node_step(&mut self, keyword: &str, numbers: &[u64]) -> Result<(), Flaw> {
        const MALFORMED: Flaw = "the line is malformed";
        let (part, node) = self.current.ok_or(MALFORMED)?;
        let Cover { part, open, aside } = &mut self.covers[part];
        let (region, size) = (open.get_mut(&node).ok_or("the node is not open")?, part.size());
        let lagrangian = &mut self.lagrangian;
        match (keyword, numbers) {
            ("t", &[multiplier, ref cycle @ ..]) => {
                let cycle = items(cycle, size)?.try_into().map_err(|_| MALFORMED)?;
                lagrangian.get_or_insert_with(|| part.objective()).add_cycle(multiplier, cycle)?;
            }
            ("cut", &[multiplier, count, ref listed @ ..]) => {
                let listed = items(listed, size)?;
                let split = listed.split_at_checked((count as usize).saturating_mul(3));
                let (cycles, arcs) =
                    split.filter(|(_, arcs)| arcs.len() % 2 == 0).ok_or(MALFORMED)?;
                let lagrangian = lagrangian.get_or_insert_with(|| part.objective());
                lagrangian.add_cut(multiplier, cycles.as_chunks().0, arcs.as_chunks().0)?;
            }
            ("bound", []) => {
                let maximum = lagrangian.get_or_insert_with(|| part.objective()).maximum(region);
                region.bound = region.bound.min(Some(maximum));
            }
            ("fix", listed) if listed.len() % 2 == 0 => {
                let listed = items(listed, size)?;
                let lagrangian = lagrangian.get_or_insert_with(|| part.objective());
                let (arcs, maximum) = (listed.as_chunks().0, lagrangian.maximum(region));
                for &arc in arcs {
                    *aside = (*aside)
                        .max(region.bound.min(Some(maximum - lagrangian.loss(region, arc)?)));
                }
                region.narrow(size, arcs);
            }
            ("branch", &[a, b, keeps, reverses]) if a != b => {
                let (ends, parent) = (items(&[a, b], size)?, region.clone());
                open.remove(&node);
                for (id, arc) in [(keeps, [ends[0], ends[1]]), (reverses, [ends[1], ends[0]])] {
                    let mut child = parent.clone();
                    child.narrow(size, &[arc]);
                    if open.insert(id, child).is_some() {
                        return Err("two open nodes have one number");
                    }
                }
            }
            ("close", []) => {
                *aside = (*aside).max(region.bound);
                open.remove(&node);
            }
            _ => return Err(MALFORMED),
        }
        Ok(())
    }

    /// Checks that the steps so far prove `claimed`, in the instance's fixed-point units.
    fn claim(&mut self, claimed: i64) -> Result<(), Flaw> {
        let (instance, mut bound) = (self.instance, 0_i128);
        for Cover { part, open, aside } in &self.covers {
            let score = open.values().map(|region| region.bound).fold(*aside, Ord::max);
            bound = bound.saturating_add(part.worth(score.ok_or("a part has no ordering")?));
        }
        for (a, owner) in self.owners.iter().enumerate() {
            let apart = (0..a).filter(|&b| owner.is_none() || self.owners[b] != *owner);
            let better = apart.map(|b| instance.weight(a, b).max(instance.weight(b, a)));
            bound = bound.saturating_add(better.sum::<i64>().into());
        }
        if bound > claimed.into() {
            return Err("the steps do not prove the claimed bound");
        }
        let ordering = self.ordering.take().ok_or("there is no `order`")?;
        let value = instance.value(&ordering).ok_or("the order has the wrong length")?;
        self.verified = Some(Verified { ordering, value, bound: instance.in_user_units(claimed) });
        Ok(())
    }
}

/// Turns numbers from 1 to `count` into indices.
fn items(numbers: &[u64], count: usize) -> Result<Vec<usize>, Flaw> {
    let index = |&number: &u64| (1..=count as u64).contains(&number).then(|| number as usize - 1);
    numbers.iter().map(index).collect::<Option<_>>().ok_or("an item is out of range")
}
