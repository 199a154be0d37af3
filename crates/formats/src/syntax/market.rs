//! Matrix Market files, as coordinates or as an array.

use super::check_count;
use crate::build::{Arcs, Items, Reading, check_size, undirected};
use crate::cell::{Number, is_placeholder};
use crate::decode::{Line, lines};
use crate::error::Fault;
use crate::flags::{Format, Optional, Options};
use crate::plan::Evidence;

fn banner(text: &str) -> Option<Line<'_>> {
    lines::filled(text, &[]).next().filter(|line| {
        line.text.starts_with('%')
            && line
                .fields()
                .take(2)
                .any(|field| field.trim_start_matches('%').eq_ignore_ascii_case("MatrixMarket"))
    })
}

pub fn evidence(text: &str) -> Option<Evidence> {
    banner(text).map(|_| Evidence::Syntax)
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let banner = banner(text).unwrap_or(Line::EMPTY);
    let says = |word: &str| banner.fields().any(|field| field.eq_ignore_ascii_case(word));
    if says("complex") {
        return Err(banner.start().fault("expected real weights, found complex ones"));
    }
    if says("symmetric") || says("hermitian") {
        return Err(undirected(banner.start()));
    }
    let skew = says("skew-symmetric");
    let array = says("array");
    let mut lines = lines::filled(text, &['%']);
    let size = lines
        .next()
        .ok_or_else(|| lines::end(text).fault("expected the numbers of rows and columns"))?;
    let (n, entries) = match (size.integers(3).as_deref(), array) {
        (Some(&[rows, columns, ..]), _) if rows != columns => {
            return Err(size.start().fault(format!(
                "expected a square matrix, found {rows} rows and {columns} columns"
            )));
        }
        (Some(&[n, _, entries]), false) => (n, entries),
        (Some(&[n, _]), true) => {
            (n, if skew { n.saturating_mul(n.saturating_sub(1)) / 2 } else { n.saturating_mul(n) })
        }
        _ => return Err(size.expected(size.text, "the numbers of rows, of columns and of entries")),
    };
    check_size(n, size.start())?;
    // An array runs down its columns, and a skew-symmetric one holds what is below the diagonal.
    let mut cells = (0..n)
        .flat_map(|column| (if skew { column + 1 } else { 0 }..n).map(move |row| [row, column]));
    let mut arcs = Arcs::default();
    let mut found = 0;
    for line in lines {
        let mut fields = line.fields();
        let mut next = || fields.next().unwrap_or(line.end());
        let [from, to] = if array {
            cells.next().unwrap_or_default()
        } else {
            [line.item(next(), 1, n)?, line.item(next(), 1, n)?]
        };
        let weight = match next() {
            _ if says("pattern") || (!array && options.weight == Some(Optional::None)) => {
                Number::ONE
            }
            "" if banner.text.is_empty() => Number::ONE,
            field if from == to && is_placeholder(field) => Number::ZERO,
            field => line.weight(field)?,
        };
        found += 1;
        if !array || weight != Number::ZERO {
            arcs.push(from, to, weight, line.start());
            skew.then(|| arcs.push(to, from, weight.negated(), line.start()));
        }
    }
    check_count(entries, found, size.start())?;
    let kind = if skew { "a skew-symmetric Matrix Market file" } else { "a Matrix Market file" };
    arcs.into_reading(Items::Numbered(n), Format::MatrixMarket, kind)
}
