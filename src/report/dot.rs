//! An ordered graph for Graphviz. Backward arcs are red and dashed, and do not bear on the layers.

use super::document::counted;
use super::files::{Coverage, Ordered};
use lop_core::Decimal;
use lop_core::internal::{Buckets, Budget, Vertex, WeightedArc, components, places};
use std::io::{self, Write};

/// A quoted ID of DOT. Graphviz keeps a doubled backslash in a name, and shows it as one.
fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
    format!("\"{}\"", escaped.replace(['\r', '\0'], " "))
}

impl Ordered<'_> {
    fn node(&self, item: Vertex) -> String {
        let name = self.name(item);
        // Graphviz takes & in a label for an entity, and a name with % in front for none.
        match name.contains(['&', '%']) {
            true => format!("{} [label={}];", quoted(&name), quoted(&name.replace('&', "&amp;"))),
            false => format!("{};", quoted(&name)),
        }
    }

    fn edge(&self, arc: WeightedArc, places: &[Vertex]) -> String {
        let weight = self.instance.in_user_units(arc.weight);
        // Graphviz's own `weight` must be whole and not negative, so ours is read back from `value`.
        let label =
            (weight != Decimal::from(1)).then(|| format!("label=\"{weight}\", value=\"{weight}\""));
        let is_backward = places[arc.from as usize] > places[arc.to as usize];
        let marks = is_backward.then(|| "color=red, style=dashed, constraint=false".into());
        let attributes = label.into_iter().chain(marks).collect::<Vec<String>>().join(", ");
        let [from, to] = [arc.from, arc.to].map(|end| quoted(&self.name(end)));
        if attributes.is_empty() {
            format!("{from} -> {to};")
        } else {
            format!("{from} -> {to} [{attributes}];")
        }
    }

    /// The whole graph.
    pub fn write_dot(&self, budget: &Budget, out: &mut dyn Write) -> io::Result<Coverage> {
        writeln!(out, "digraph ordering {{")?;
        self.order.iter().try_for_each(|&item| writeln!(out, "  {}", self.node(item)))?;
        let places = places(self.order);
        let coverage = self.visit(self.instance.arcs(), budget, |arc| {
            writeln!(out, "  {}", self.edge(arc, &places))
        })?;
        writeln!(out, "}}").map(|()| coverage)
    }

    /// Only the strongly connected parts that have a cycle, each as a cluster.
    pub fn write_dot_cycles(&self, out: &mut dyn Write) -> io::Result<()> {
        let parts = components(self.instance);
        let part = |item: Vertex| parts.of[item as usize];
        let items = Buckets::new(parts.count, self.order.iter().map(|&item| (part(item), item)));
        let inside =
            Vec::from_iter(self.instance.arcs().filter(|arc| part(arc.from) == part(arc.to)));
        let arcs = Buckets::new(parts.count, inside.iter().map(|&arc| (part(arc.from), arc)));
        let places = places(self.order);
        writeln!(out, "digraph cycles {{\n  pack=12;\n  node [shape=box];")?;
        for (part, number) in (0..parts.count).filter(|&part| items.of(part).len() > 1).zip(1..) {
            let cuts = arcs
                .of(part)
                .iter()
                .filter(|arc| places[arc.from as usize] > places[arc.to as usize]);
            writeln!(out, "  subgraph cluster_{number} {{")?;
            writeln!(
                out,
                "    label=\"{} items, {} to cut\";",
                items.of(part).len(),
                counted(cuts.count(), "arc")
            )?;
            items.of(part).iter().try_for_each(|&item| writeln!(out, "    {}", self.node(item)))?;
            arcs.of(part)
                .iter()
                .try_for_each(|&arc| writeln!(out, "    {}", self.edge(arc, &places)))?;
            writeln!(out, "  }}")?;
        }
        writeln!(out, "}}")
    }
}
