//! The ordering that settles ties. It may lack some items, whose places then cost nothing.

use super::from_one;
use crate::problem::{Vertex, places, swapped_pairs};
use std::cmp::Reverse;

/// So many moves are listed.
const MOST_MOVES: usize = 10;

/// An item that stands elsewhere than in an earlier ordering. Places count from 0, among the items
/// that both orderings have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Move {
    /// The item.
    #[serde(serialize_with = "from_one::item")]
    pub item: usize,
    /// Its earlier place.
    #[serde(serialize_with = "from_one::item")]
    pub from: usize,
    /// Its later place.
    #[serde(serialize_with = "from_one::item")]
    pub to: usize,
}

pub struct Target {
    /// The items that it has, first to last.
    pub items: Vec<Vertex>,
    /// Each item's place among those.
    ranks: Vec<Option<Vertex>>,
}

impl Target {
    /// `items` are different, and below `n`.
    pub fn new(items: Vec<Vertex>, n: usize) -> Self {
        let mut ranks = vec![None; n];
        items.iter().zip(0..).for_each(|(&item, rank)| ranks[item as usize] = Some(rank));
        Self { items, ranks }
    }

    /// The ranks of the items of `order` that it has.
    fn ranks_along(&self, order: &[Vertex]) -> impl Iterator<Item = Vertex> {
        order.iter().filter_map(|&item| self.ranks[item as usize])
    }

    /// The pairs of its items that `order` has the other way round.
    pub fn distance(&self, order: &[Vertex]) -> u64 {
        let own = Vec::from_iter(0..self.items.len() as Vertex);
        swapped_pairs(&Vec::from_iter(self.ranks_along(order)), &own)
    }

    /// An ordering of all items. Each that the target lacks follows the item that it follows in `order`.
    pub fn completed(&self, order: &[Vertex]) -> Vec<Vertex> {
        if self.items.len() == order.len() {
            return self.items.clone();
        }
        let mut last = None;
        let mut keyed = Vec::from_iter(order.iter().map(|&item| {
            last = self.ranks[item as usize].or(last);
            (last, item)
        }));
        keyed.sort_by_key(|&(rank, _)| rank);
        keyed.into_iter().map(|(_, item)| item).collect()
    }

    /// The longest moves from the target to `order`, which has all of its items.
    pub fn moves(&self, order: &[Vertex]) -> Vec<Move> {
        let later = places(&Vec::from_iter(self.ranks_along(order)));
        let moves = self.items.iter().copied().zip(later).enumerate();
        let moves =
            moves.map(|(from, (item, to))| Move { item: item as usize, from, to: to as usize });
        let mut moves = Vec::from_iter(moves.filter(|own| own.from != own.to));
        moves.sort_by_key(|own| Reverse(own.from.abs_diff(own.to)));
        moves.truncate(MOST_MOVES);
        moves
    }
}
