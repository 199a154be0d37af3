//! Each item's record and rating, and the results that a ranking contradicts. Both are of the data
//! alone, without a prior.

use crate::label::natural_key;
use crate::problem::{Budget, Decimal, Instance, Vertex, Weights, places};
use crate::rating;
use std::cmp::Reverse;

const MOST_UPSETS: usize = 10;
/// Ratings that agree to so many parts of 1 are a tie.
const RATING_STEPS: f64 = 1e6;

/// An item's record.
#[derive(Debug, Clone, Copy, serde::Serialize)]
#[non_exhaustive]
pub struct Standing {
    /// The weight that it sends: its wins, or the voters who prefer it, summed over all rivals.
    #[serde(rename = "for")]
    pub won: Decimal,
    /// The weight that it receives.
    #[serde(rename = "against")]
    pub lost: Decimal,
    /// Its Bradley-Terry strength, as a natural logarithm. Negative weights allow none.
    pub rating: Option<f64>,
}

impl PartialEq for Standing {
    fn eq(&self, other: &Self) -> bool {
        self.won == other.won
            && self.lost == other.lost
            && self.rating.map(f64::to_bits) == other.rating.map(f64::to_bits)
    }
}

impl Eq for Standing {}

/// A pair whose lower item has the better of their results.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Upset {
    /// The item that is placed lower.
    #[serde(serialize_with = "super::from_one::item")]
    pub winner: usize,
    /// The item that is placed higher.
    #[serde(serialize_with = "super::from_one::item")]
    pub loser: usize,
    /// The weight from the winner to the loser.
    pub won: Decimal,
    /// The weight the other way.
    pub lost: Decimal,
}

fn sent_and_received(instance: &Instance) -> (Vec<i64>, Vec<i64>) {
    if let Weights::Matrix(matrix) = instance.weights() {
        return matrix.sent_and_received();
    }
    let (mut sent, mut received) = (vec![0; instance.n()], vec![0; instance.n()]);
    for arc in instance.arcs() {
        sent[arc.from as usize] += arc.weight;
        received[arc.to as usize] += arc.weight;
    }
    (sent, received)
}

pub fn standings(instance: &Instance, budget: &Budget) -> Vec<Standing> {
    let plain = instance.plain();
    let (won, lost) = sent_and_received(plain);
    let known = instance.prior().map(|prior| prior.ratings.clone());
    let ratings = known.or_else(|| rating::bradley_terry(plain, budget));
    let standing = |item: usize| Standing {
        won: plain.in_user_units(won[item]),
        lost: plain.in_user_units(lost[item]),
        rating: ratings.as_ref().map(|ratings| ratings[item]),
    };
    (0..plain.n()).map(standing).collect()
}

/// `order` sorted by rating, the best first. Ties stay as they are.
pub fn by_rating(mut order: Vec<Vertex>, rating: impl Fn(usize) -> f64) -> Vec<Vertex> {
    order
        .sort_by_cached_key(|&item| Reverse((rating(item as usize) * RATING_STEPS).round() as i64));
    order
}

/// The items by their labels, which is the same for any order of a file's rows.
pub fn by_label(instance: &Instance) -> Vec<Vertex> {
    let mut order = Vec::from_iter(0..instance.n() as Vertex);
    if let Some(labels) = instance.labels() {
        let label = |item: Vertex| &labels[item as usize];
        order.sort_by_cached_key(|&item| (natural_key(&label(item).to_lowercase()), label(item)));
    }
    order
}

/// The upsets with the largest margins and, among equal ones, with the most places between the two.
pub fn upsets(instance: &Instance, order: &[Vertex]) -> Vec<Upset> {
    let plain = instance.plain();
    let places = places(order);
    let reverse = |winner: Vertex, loser: Vertex| plain.weight(loser as usize, winner as usize);
    let mut arcs: Vec<_> = plain
        .backward_arcs(order)
        .filter(|arc| arc.weight > reverse(arc.from, arc.to).max(0))
        .collect();
    arcs.sort_by_cached_key(|arc| {
        Reverse((
            arc.weight - reverse(arc.from, arc.to),
            places[arc.from as usize] - places[arc.to as usize],
        ))
    });
    let upsets = arcs.iter().take(MOST_UPSETS).map(|arc| Upset {
        winner: arc.from as usize,
        loser: arc.to as usize,
        won: plain.in_user_units(arc.weight),
        lost: plain.in_user_units(reverse(arc.from, arc.to)),
    });
    upsets.collect()
}
