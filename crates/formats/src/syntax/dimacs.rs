//! DIMACS graphs: `p kind n m`, and then `a from to weight`.

use super::check_count;
use crate::build::{Arcs, Items, Reading, check_size, undirected};
use crate::cell::Number;
use crate::decode::{Line, lines};
use crate::error::Fault;
use crate::flags::{Columns, Format, Optional, Options};
use crate::plan::Evidence;

/// The weight's place on an arc's line, counted from 0.
const WEIGHT_FIELD: usize = 3;
const MOST_FIELDS: usize = 100;

/// The lines that are no comments.
pub fn content(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    lines::filled(text, &['c', '#', '%'])
}

/// The kind, the items and the arcs of a line `p kind n m`.
fn problem(line: Line<'_>) -> Option<(&str, [usize; 2])> {
    match line.fields().take(5).collect::<Vec<_>>()[..] {
        ["p", kind, n, m] => Some((kind, [n.parse().ok()?, m.parse().ok()?])),
        _ => None,
    }
}

pub fn evidence(text: &str) -> Option<Evidence> {
    let (kind, _) = problem(content(text).next()?)?;
    (kind != "ocr" && kind.parse::<f64>().is_err()).then_some(Evidence::Syntax)
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let mut lines = content(text);
    let first = lines.next().unwrap_or(Line::EMPTY);
    let (kind, [n, stated]) = problem(first).ok_or_else(|| {
        first.expected(first.text, "`p`, a kind, and the numbers of nodes and arcs")
    })?;
    check_size(n, first.start())?;
    let field = match &options.weight {
        Some(Optional::None) => None,
        Some(Optional::In(Columns(place))) => {
            Some(first.item(place, 1, MOST_FIELDS).map_err(|_| {
                Fault::new("--weight gives the weight's place on an arc's line, such as 4")
            })?)
        }
        None if kind != "min" => Some(WEIGHT_FIELD),
        None => {
            let weights = ["5", "6"].map(|place| Optional::In(Columns(place.into())));
            let choices = weights.into_iter().chain([Optional::None]).map(Options::weighing);
            let cause = "ambiguous: an arc may have bounds and a cost";
            return Err(first.start().fault(cause).proposing(choices));
        }
    };
    let mut arcs = Arcs::default();
    for line in lines {
        let at = |field: usize| line.fields().nth(field).unwrap_or(line.end());
        match at(0) {
            "a" => {}
            "n" | "v" | "t" => continue,
            tag if tag == "e" || tag.parse::<usize>().is_ok() => {
                return Err(undirected(line.start()));
            }
            tag => return Err(line.expected(tag, "a line that starts with a, n or c")),
        }
        let given = field.map(at).filter(|weight| !weight.is_empty() || options.weight.is_some());
        let weight = given.map_or(Ok(Number::ONE), |weight| line.weight(weight))?;
        arcs.push(line.item(at(1), 1, n)?, line.item(at(2), 1, n)?, weight, line.start());
    }
    check_count(stated, arcs.len(), first.start())?;
    arcs.into_reading(Items::Numbered(n), Format::Dimacs, "a DIMACS graph")
}
