//! Packed multipliers. Those of a tree only abbreviate the lines `t`, `cut` and `cycle`, and are checked as those.

use super::cover::{Flaw, MALFORMED, PartProof};
use crate::exact::certificate::format::{Digits, LAST, LEADING};

/// A cut or a cycle that a `row` line has defined.
pub struct DefinedRow {
    keyword: &'static str,
    /// The numbers of the row's unpacked line, of which the first is the multiplier.
    numbers: Vec<u64>,
}

pub fn numbers(text: &str) -> Result<Vec<u64>, Flaw> {
    text.split_ascii_whitespace()
        .map(str::parse)
        .collect::<Result<_, _>>()
        .map_err(|_| "expected whole numbers without a sign")
}

impl DefinedRow {
    pub fn parse(text: &str) -> Result<Self, Flaw> {
        let (kind, rest) = text.split_once(' ').ok_or(MALFORMED)?;
        let keyword =
            ["cut", "cycle"].into_iter().find(|keyword| *keyword == kind).ok_or(MALFORMED)?;
        Ok(Self { keyword, numbers: [vec![0], numbers(rest)?].concat() })
    }
}

fn next_number(code: &mut impl Iterator<Item = u8>) -> Option<u64> {
    let mut number = 0_u64;
    loop {
        let character = code.next()?;
        let appended = |Digits { zero, base }: Digits| {
            let digit = character.checked_sub(zero).filter(|&digit| digit < base)?;
            number.checked_mul(base.into())?.checked_add(digit.into())
        };
        match appended(LEADING) {
            Some(longer) => number = longer,
            None => return appended(LAST),
        }
    }
}

/// The numbers of a code.
pub fn sequence(code: &str) -> impl Iterator<Item = Result<u64, Flaw>> {
    let mut code = code.bytes();
    std::iter::from_fn(move || (code.len() > 0).then(|| next_number(&mut code).ok_or(MALFORMED)))
}

/// Calls `add` with the number of each row and its multiplier.
pub fn unpack(text: &str, mut add: impl FnMut(u64, u64) -> Result<(), Flaw>) -> Result<(), Flaw> {
    let (exponent, code) = text.split_once(' ').ok_or(MALFORMED)?;
    let unit =
        exponent.parse().ok().and_then(|exponent| 1_u64.checked_shl(exponent)).ok_or(MALFORMED)?;
    let mut code = code.bytes();
    let mut row = 0_u64;
    while code.len() > 0 {
        row = next_number(&mut code).and_then(|step| row.checked_add(step)).ok_or(MALFORMED)?;
        add(
            row,
            next_number(&mut code).and_then(|units| units.checked_mul(unit)).ok_or(MALFORMED)?,
        )?;
    }
    Ok(())
}

/// Follows a `triangles` line.
pub fn triangles(text: &str, part: &mut dyn PartProof, node: u64) -> Result<(), Flaw> {
    let size = part.size().max(1) as u64;
    unpack(text, |row, multiplier| {
        let [a, b, c] =
            [row / size / size, row / size % size, row % size].map(|item| item.saturating_add(1));
        part.step(node, "t", &[multiplier, a, b, c])
    })
}

/// Follows a `rows` line.
pub fn rows(
    text: &str,
    defined: &mut [DefinedRow],
    part: &mut dyn PartProof,
    node: u64,
) -> Result<(), Flaw> {
    unpack(text, |row, multiplier| {
        let row = usize::try_from(row)
            .ok()
            .and_then(|row| defined.get_mut(row))
            .ok_or("a row is not defined")?;
        row.numbers[0] = multiplier;
        part.step(node, row.keyword, &row.numbers)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entries(text: &str) -> Result<Vec<[u64; 2]>, Flaw> {
        let mut entries = Vec::new();
        unpack(text, |row, multiplier| {
            entries.push([row, multiplier]);
            Ok(())
        })?;
        Ok(entries)
    }

    #[test]
    fn the_example_of_the_manual_unpacks() {
        assert_eq!(entries("4 &$b!c\""), Ok(vec![[5, 48], [69, 2064]]));
    }

    #[test]
    fn a_code_that_is_cut_short_or_overflows_is_malformed() {
        for text in ["0 !", "0 !b", "64 !\"", "63 !#", "0 !~~~~~~~~~~~~~~!", "0 ! !", "!!"] {
            assert_eq!(entries(text), Err(MALFORMED), "{text}");
        }
    }
}
