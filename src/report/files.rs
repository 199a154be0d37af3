//! The files that `solve` writes on request: the ordering, its backward arcs and the reordered
//! table. Those that can be as large as n² stop when their time is up.

use super::rows::{Rows, guarded};
use lop_core::internal::{Budget, Vertex, WeightedArc, places};
use lop_core::{Decimal, Instance};
use lop_formats::internal::Annotations;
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

impl Ordered<'_> {
    pub(super) fn name(&self, item: Vertex) -> String {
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
    pub(super) fn visit(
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

    /// A row for each backward arc, with what else its rows in the input say.
    pub fn write_backward(
        &self,
        annotations: &Annotations,
        budget: &Budget,
        out: &mut dyn Write,
    ) -> io::Result<Coverage> {
        const OWN: [&str; 3] = ["from", "to", "weight"];
        let instance = self.instance;
        let mut rows = Rows::to(out);
        let heading =
            |heading: &String| match OWN.iter().any(|own| own.eq_ignore_ascii_case(heading)) {
                true => format!("input {heading}"),
                false => guarded(heading),
            };
        rows.write(
            OWN.map(String::from).into_iter().chain(annotations.headings.iter().map(heading)),
        )?;
        let places = places(self.order);
        let mut others =
            annotations.cells_of(|[from, to]| places[from as usize] > places[to as usize]);
        let write = |arc: WeightedArc| {
            let [from, to] = [arc.from, arc.to].map(|end| guarded(&self.name(end)));
            let mut cells = others.remove(&[arc.from, arc.to]).unwrap_or_default();
            cells.resize(annotations.headings.len(), String::new());
            let own = [from, to, instance.in_user_units(arc.weight).to_string()];
            rows.write(own.into_iter().chain(cells.iter().map(|cell| guarded(cell))))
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
}
