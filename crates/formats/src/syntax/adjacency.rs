//! The adjacency lists of PACE 2022: `n m 0`, and then a line of successors for each item.

use super::check_count;
use crate::build::{Arcs, Items, Reading, check_size, undirected};
use crate::cell::Number;
use crate::decode::{Line, lines};
use crate::error::Fault;
use crate::flags::{Format, Options};
use crate::plan::Evidence;

/// The size line with its two numbers, and the lines after it. An empty one is an item's too.
fn parts(text: &str) -> Option<(Line<'_>, [usize; 2], impl Iterator<Item = Line<'_>> + Clone)> {
    let mut lines = lines::all(text).filter(|line| !line.text.starts_with('%'));
    let first = lines
        .find(|line| !line.text.trim().is_empty())
        .filter(|line| !line.text.contains([',', ';']))?;
    match first.integers(3)?[..] {
        [n, m] | [n, m, 0] => Some((first, [n, m], lines)),
        _ => None,
    }
}

pub fn evidence(text: &str) -> Option<Evidence> {
    let (first, [n, m], lines) = parts(text)?;
    let mut rows = 0;
    let mut entries = 0;
    let mut widths = [usize::MAX, 0];
    for (line, row) in lines.zip(1..) {
        let width = line.fields().try_fold(0, |width, field| {
            (1..=n).contains(&field.parse().ok()?).then_some(width + 1)
        })?;
        (rows, entries) = (if width > 0 { row } else { rows }, entries + width);
        widths = [widths[0].min(width), widths[1].max(width)];
        if rows > n {
            return None;
        }
    }
    // METIS counts an undirected edge once and lists it twice. Without the 0, pairs are a list of arcs.
    let flagged = first.fields().count() == 3;
    let fits = (entries == m || entries == m.saturating_mul(2))
        && (flagged || (rows == n && widths != [2, 2]));
    // With a line for each item, a wrong count is damage and not another format.
    let damaged = flagged && rows == n && n > 3 && m > n;
    (m > 0 && (fits || damaged)).then_some(Evidence::Counts)
}

pub fn read(text: &str, _: &Options) -> Result<Reading, Fault> {
    let (first, [n, m], lines) =
        parts(text).ok_or_else(|| Line::EMPTY.start().fault("expected the line `n m 0`"))?;
    check_size(n, first.start())?;
    let mut arcs = Arcs::default();
    for (from, line) in lines.enumerate() {
        for field in line.fields() {
            if from >= n {
                return Err(line
                    .start()
                    .fault(format!("expected the successors of {n} items, found more lines")));
            }
            arcs.push(from, line.item(field, 1, n)?, Number::ONE, line.start());
        }
    }
    if m > 0 && arcs.len() == m.saturating_mul(2) {
        return Err(undirected(first.start()));
    }
    check_count(m, arcs.len(), first.start())?;
    arcs.into_reading(Items::Numbered(n), Format::Adjacency, "adjacency lists")
}
