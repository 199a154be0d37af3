//! The one-sided crossing minimisation of PACE 2024: `p ocr n0 n1 m`, and then the edges between the
//! fixed vertices 1 to n0 and the free ones after them.

use super::{check_count, dimacs};
use crate::build::{Reading, check_size};
use crate::decode::Line;
use crate::error::Fault;
use crate::flags::{Format, Options};
use crate::plan::Evidence;
use lop_core::Instance;
use lop_core::internal::{Layers, Vertex};
use std::io::{self, Write};

pub fn evidence(text: &str) -> Option<Evidence> {
    dimacs::content(text).next()?.fields().take(2).eq(["p", "ocr"]).then_some(Evidence::Syntax)
}

pub fn read(text: &str, _: &Options) -> Result<Reading, Fault> {
    let mut lines = dimacs::content(text);
    let first = lines.next().unwrap_or(Line::EMPTY);
    let counts: Option<Vec<usize>> =
        first.fields().skip(2).take(5).map(|field| field.parse().ok()).collect();
    let Some(&[fixed, free, stated, ref cutwidth @ ..]) =
        counts.as_deref().filter(|counts| counts.len() <= 4)
    else {
        return Err(first.expected(first.text, "`p ocr`, the numbers of fixed vertices, free vertices and edges, and perhaps a cutwidth"));
    };
    check_size(free, first.start())?;
    check_size(fixed.max(1), first.start())?;
    // A cutwidth comes with an arrangement of all vertices, which the solvers do not need.
    for line in lines.by_ref().take(cutwidth.len() * (fixed + free)) {
        line.item(line.text, 1, fixed + free)?;
    }
    let edge = |line: Line| {
        let [first, second] = line.fields().take(3).collect::<Vec<_>>()[..] else {
            return Err(line.expected(line.text, "the two ends of an edge"));
        };
        let is_free = |field: &str| field.parse().is_ok_and(|vertex: usize| vertex > fixed);
        let (anchor, item) =
            if is_free(first) && !is_free(second) { (second, first) } else { (first, second) };
        Ok((line.item(item, fixed + 1, free)? as Vertex, line.item(anchor, 1, fixed)? as u32))
    };
    let edges = lines.map(edge).collect::<Result<Vec<_>, Fault>>()?;
    check_count(stated, edges.len(), first.start())?;
    let labels = (fixed + 1..=fixed + free).map(|vertex| vertex.to_string()).collect();
    let summary = format!(
        "a drawing of {stated} edges from {fixed} fixed vertices to {free} free ones, whose crossings are the backward weight"
    );
    Ok(Reading::new(
        Instance::from(Layers::new(free, edges)).with_labels(Some(labels)),
        Format::Crossings,
        summary,
    ))
}

/// Writes `layers` in this format, with the fixed layer ending at its last vertex that has an edge.
pub fn write(layers: &Layers, out: impl Write) -> io::Result<()> {
    let n = layers.n();
    let mut out = io::BufWriter::new(out);
    let fixed = (0..n)
        .filter_map(|item| layers.neighbours(item).last())
        .max()
        .map_or(0, |&last| last as usize + 1);
    writeln!(out, "p ocr {fixed} {n} {}", layers.edges())?;
    for item in 0..n {
        layers
            .neighbours(item)
            .iter()
            .try_for_each(|place| writeln!(out, "{} {}", place + 1, fixed + item + 1))?;
    }
    out.flush()
}
