//! Items and places count from 0 in the library, and from 1 when they are serialised.

use crate::problem::Ordering;
use serde::{Serialize, Serializer};
use std::ops::RangeInclusive;

pub fn item<S: Serializer>(item: &usize, to: S) -> Result<S::Ok, S::Error> {
    (item + 1).serialize(to)
}

pub fn path<S: Serializer>(items: &Option<Vec<usize>>, to: S) -> Result<S::Ok, S::Error> {
    match items {
        Some(items) => to.collect_seq(items.iter().map(|item| item + 1)),
        None => to.serialize_none(),
    }
}

pub fn pairs<S: Serializer>(pairs: &[[usize; 2]], to: S) -> Result<S::Ok, S::Error> {
    to.collect_seq(pairs.iter().map(|pair| pair.map(|item| item + 1)))
}

pub fn ranges<S: Serializer>(ranges: &[RangeInclusive<usize>], to: S) -> Result<S::Ok, S::Error> {
    to.collect_seq(ranges.iter().map(|range| [range.start() + 1, range.end() + 1]))
}

/// A list of the items, counted from 1.
impl Serialize for Ordering {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(self.items().map(|item| item + 1))
    }
}
