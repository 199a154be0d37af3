//! The files that `solve` writes on request: the ordering, its backward arcs, the reordered table
//! and the graph. Those that can be as large as n² stop when their time is up.

use super::render::csv::{Rows, guarded};
use lop_core::internal::{Budget, InstanceInternals, Vertex, WeightedArc, places};
use lop_core::{Decimal, Instance};
use std::io::{self, Write};

/// The clock is read after so many pairs.
const PAIRS_PER_LOOK: usize = 1 << 12;

/// Whether a file holds all that it should.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Coverage {
    Whole,
    CutShort,
}

/// An ordering of an instance, to be written.
pub struct Ordered<'a> {
    pub instance: &'a Instance,
    pub order: &'a [Vertex],
}

/// A quoted ID of DOT. Graphviz keeps a doubled backslash in a name, and shows it as one.
fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('\n', "\\n")
            .replace(['\r', '\0'], " ")
    )
}

impl Ordered<'_> {
    fn name(&self, item: Vertex) -> String {
        self.instance.item_name(item as usize)
    }

    /// One item to a line. A CSV file gets the quotes and guards that a spreadsheet needs.
    pub fn write_order(&self, as_csv: bool, out: &mut dyn Write) -> io::Result<()> {
        let mut names = self.order.iter().map(|&item| self.name(item));
        if !as_csv {
            return names.try_for_each(|name| writeln!(out, "{name}"));
        }
        let mut rows = Rows::to(out);
        names.try_for_each(|name| rows.write([guarded(&name)]))?;
        rows.finish()
    }

    /// Visits the `arcs` that have a weight. Only a drawing, whose arcs are not held, can run out of time.
    fn visit(
        &self,
        arcs: impl Iterator<Item = WeightedArc>,
        budget: &Budget,
        mut visit: impl FnMut(WeightedArc) -> io::Result<()>,
    ) -> io::Result<Coverage> {
        for (count, arc) in (1..).zip(arcs) {
            if count % PAIRS_PER_LOOK == 0
                && self.instance.is_drawing()
                && budget.remaining() <= 0.0
            {
                return Ok(Coverage::CutShort);
            }
            if arc.weight != 0 {
                visit(arc)?;
            }
        }
        Ok(Coverage::Whole)
    }

    pub fn write_backward(&self, budget: &Budget, out: &mut dyn Write) -> io::Result<Coverage> {
        let instance = self.instance;
        let mut rows = Rows::to(out);
        rows.write(["from", "to", "weight"])?;
        let write = |arc: WeightedArc| {
            rows.write([
                guarded(&self.name(arc.from)),
                guarded(&self.name(arc.to)),
                instance.in_user_units(arc.weight).to_string(),
            ])
        };
        let coverage = match instance.is_drawing() {
            true => self.visit(instance.backward_pairs(self.order), budget, write),
            false => self.visit(instance.backward_arcs(self.order), budget, write),
        }?;
        rows.finish().map(|()| coverage)
    }

    /// `diagonal` is by item, and may be empty.
    pub fn write_matrix(&self, diagonal: &[Decimal], out: &mut dyn Write) -> io::Result<()> {
        let name = |&item: &Vertex| guarded(&self.name(item));
        let mut rows = Rows::to(out);
        rows.write([String::new()].into_iter().chain(self.order.iter().map(name)))?;
        for from in self.order {
            let cell = |to: &Vertex| match to == from {
                true => diagonal.get(*from as usize).copied().unwrap_or(Decimal::ZERO),
                false => {
                    self.instance.in_user_units(self.instance.weight(*from as usize, *to as usize))
                }
            };
            rows.write(
                [name(from)].into_iter().chain(self.order.iter().map(|to| cell(to).to_string())),
            )?;
        }
        rows.finish()
    }

    /// The graph for Graphviz. Backward arcs are red and dashed, and do not bear on the layers.
    pub fn write_dot(&self, budget: &Budget, out: &mut dyn Write) -> io::Result<Coverage> {
        writeln!(out, "digraph ordering {{")?;
        for &item in self.order {
            let name = self.name(item);
            // Graphviz takes & in a label for an entity, and a name with % in front for none.
            match name.contains(['&', '%']) {
                true => writeln!(
                    out,
                    "  {} [label={}];",
                    quoted(&name),
                    quoted(&name.replace('&', "&amp;"))
                ),
                false => writeln!(out, "  {};", quoted(&name)),
            }?;
        }
        let places = places(self.order);
        let coverage = self.visit(self.instance.arcs(), budget, |arc| {
            let weight = self.instance.in_user_units(arc.weight);
            // Graphviz's own `weight` must be whole and not negative, so ours is read back from `value`.
            let label = (weight != Decimal::from(1))
                .then(|| format!("label=\"{weight}\", value=\"{weight}\""));
            let is_backward = places[arc.from as usize] > places[arc.to as usize];
            let marks = is_backward.then(|| "color=red, style=dashed, constraint=false".into());
            let attributes = label.into_iter().chain(marks).collect::<Vec<String>>().join(", ");
            write!(out, "  {} -> {}", quoted(&self.name(arc.from)), quoted(&self.name(arc.to)))?;
            if attributes.is_empty() {
                writeln!(out, ";")
            } else {
                writeln!(out, " [{attributes}];")
            }
        })?;
        writeln!(out, "}}").map(|()| coverage)
    }
}
