//! A score or a place in a cell.

use super::{number, words};
use crate::flags::Mark;
use lop_core::Decimal;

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
