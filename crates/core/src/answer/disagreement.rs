//! Where an item's place is far from what its rating suggests, and why.
//!
//! A rating weighs an item's whole record. Its place among its neighbours rests on the results
//! between them alone: the wins over items far below count the same wherever it stands.

use super::standings::{Standing, by_rating};
use super::warnings::remedy;
use crate::label::quoted;
use crate::problem::{Instance, Vertex, places};

/// A place and a rank by rating disagree sharply if they are so far apart, and also one is this
/// many times the other or one in so many items stands between them.
const FEWEST_PLACES: usize = 5;
const SHARP: usize = 3;
/// So many of the results that decide the place are named.
const NAMED: usize = 3;

/// An item's place and its rank by rating, both from 1.
#[derive(Clone, Copy)]
struct Disagreement {
    place: usize,
    rank: usize,
}

impl Disagreement {
    fn ratio(self) -> f64 {
        self.place.max(self.rank) as f64 / self.place.min(self.rank) as f64
    }

    fn is_sharp(self, n: usize) -> bool {
        let apart = self.place.abs_diff(self.rank);
        apart >= FEWEST_PLACES && (self.ratio() >= SHARP as f64 || SHARP * apart >= n)
    }
}

/// A warning on the sharpest disagreement. Those near the top come first, since they are read first.
pub fn warning(instance: &Instance, order: &[Vertex], standings: &[Standing]) -> Option<String> {
    standings.first()?.rating?;
    let ranks = places(&by_rating(order.to_vec(), |item| standings[item].rating.unwrap_or(0.0)));
    let all = (1..)
        .zip(order)
        .map(|(place, &item)| Disagreement { place, rank: ranks[item as usize] as usize + 1 });
    let sharp = Vec::from_iter(all.filter(|own| own.is_sharp(order.len())));
    let &Disagreement { place, rank } =
        sharp.iter().rev().max_by(|a, b| a.ratio().total_cmp(&b.ratio()))?;

    let item = order[place - 1] as usize;
    let is_lower = place > rank;
    let passed = if is_lower { &order[rank - 1..place - 1] } else { &order[place..rank] };
    let mut rivals = Vec::from_iter(passed.iter().map(|&rival| rival as usize));
    let won = |rival: usize| instance.weight(item, rival);
    let lost = |rival: usize| instance.weight(rival, item);
    let record = |rivals: &[usize]| {
        let sum = |weight: &dyn Fn(usize) -> i64| {
            instance.in_user_units(rivals.iter().map(|&rival| weight(rival)).sum())
        };
        format!("{} to {}", sum(&won), sum(&lost))
    };
    let margin = |rival: usize| (won(rival) - lost(rival)) * if is_lower { -1 } else { 1 };
    rivals.sort_by_key(|&rival| -margin(rival));
    let decisive = rivals.iter().take(NAMED).filter(|&&rival| margin(rival) > 0);
    let decisive = Vec::from_iter(decisive.map(|&rival| {
        format!("{} against {}", record(&[rival]), quoted(&instance.item_name(rival)))
    }));

    let Standing { won, lost, .. } = standings[item];
    Some(format!(
        "{} has place {place}, but place {rank} by its rating, with a record of {won} to {lost}. Only its results against the {} items just {} it decide between those places, and there it stands {}{}{}.{} {}",
        quoted(&instance.item_name(item)),
        rivals.len(),
        if is_lower { "above" } else { "below" },
        record(&rivals),
        if decisive.is_empty() { "" } else { ", with " },
        decisive.join(", "),
        if sharp.len() > 1 {
            format!(" Place and rating are far apart for {} more.", sharp.len() - 1)
        } else {
            String::new()
        },
        remedy(instance)
    ))
}
