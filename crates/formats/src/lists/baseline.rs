//! The arcs that may point backward, as `--backward` writes them.

use crate::cell::{label, words};
use crate::decode::delimited;
use crate::error::{Fault, quoted};
use crate::flags::Delimiter;
use lop_core::Instance;
use lop_core::internal::Finder;

#[derive(Default)]
pub struct AllowedArcs {
    pub arcs: Vec<[usize; 2]>,
    /// The names in the rows with an item that the instance no longer has.
    pub gone: Vec<[String; 2]>,
}

/// The first two cells of a row are an arc. The first row may be a header.
pub fn parse(text: &str, instance: &Instance) -> Result<AllowedArcs, Fault> {
    let table = delimited::split(text, text.starts_with("from,").then_some(Delimiter::Comma))?;
    let finder = Finder::new(instance);
    let mut allowed = AllowedArcs::default();
    for (at, row) in table.data(0..table.len()).enumerate() {
        let names = [row.cell(0), row.cell(1)];
        let is_header = |ends: &words::Ends| {
            words::lists(&[ends.first], names[0]) && words::lists(&[ends.second], names[1])
        };
        match names.map(|name| finder.find(name)) {
            _ if names.contains(&"") || ["->", "→"].contains(&names[1]) => {
                let found = quoted(&Vec::from_iter(row.cells()).join(" "));
                return Err(table
                    .place(row, 0)
                    .fault(format!("expected an arc as from,to, found {found}")));
            }
            _ if at == 0 && words::ENDS.iter().any(is_header) => {}
            [Some(from), Some(to)] => allowed.arcs.push([from, to]),
            _ => allowed.gone.push(names.map(label::clean)),
        }
    }
    Ok(allowed)
}
