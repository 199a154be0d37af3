//! Proposes readings of rows with two sides: by a header of known words, by the shape of the rows,
//! or by the columns that draw on the same names.

mod complete;
mod header;
mod layout;
mod likely;
mod shape;
mod sides;
mod told;
mod weight;

pub use likely::propose;

use crate::options::Options;
use crate::reading::{Claim, Evidence};
use crate::source::table::Table;

pub fn claim<'a>(table: &'a Table, options: &'a Options) -> Option<Claim<'a>> {
    let bid = |evidence, layout: Result<layout::Layout<'a>, _>| {
        Claim::new(evidence, move || complete::read(layout?, options))
    };
    if options.from.is_some() {
        return Some(bid(Evidence::Told, told::find(table, options)));
    }
    let told = options.names_sides() || options.input_format.is_some();
    let strength = |evidence| if told { Evidence::Told } else { evidence };
    if let Some(layout) = header::find(table, options) {
        return Some(bid(strength(Evidence::Header), layout));
    }
    if let Some(layout) = shape::find(table, options, told).transpose() {
        return Some(bid(strength(Evidence::Shape), layout));
    }
    let cause = "expected rows of from, to and an optional weight, or a header that names them, such as `winner` and `loser`";
    told.then(|| Claim::refusal(Evidence::Told, table.fault(cause)))
}
