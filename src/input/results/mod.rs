//! Rows with two sides: arcs, flows and the results of matches.

mod header;
mod layout;
mod long;
mod outcome;
pub mod pgn;
mod rows;
mod shape;
mod sides;
mod suggest;
mod told;
mod weight;

use super::options::Options;
use super::reading::{Claim, Evidence};
use super::source::table::Table;

pub fn claim<'a>(table: &'a Table, options: &'a Options) -> Option<Claim<'a>> {
    let bid = |evidence, layout: Result<layout::Layout<'a>, _>| {
        Claim::new(evidence, move || rows::read(layout?, options))
    };
    if options.from.is_some() || options.to.is_some() {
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
    suggest::refusal(table, told).map(|fault| Claim::refusal(strength(Evidence::Pattern), fault))
}
