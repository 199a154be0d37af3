//! What a user should know about their data before relying on its ordering.

use crate::problem::{Instance, MAX_ITEMS, Vertex, WeightedArc, Weights, groups};

/// So many groups, items or constraints are named.
const NAMED: usize = 6;
/// A prior is advised where at least this share of the pairs has no result, among so many items or more.
const MANY_UNMET: f64 = 0.5;
const FEWEST_ITEMS: usize = 6;

/// The first names, and how many more there are.
fn some_of(names: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = names.len().saturating_sub(NAMED);
    let first = names.take(NAMED).collect::<Vec<_>>().join(separator);
    if more > 0 { format!("{first} and {more} more") } else { first }
}

pub fn on_groups(instance: &Instance) -> Option<String> {
    let groups = Some(groups(instance)).filter(|groups| groups.len() > 1)?;
    let group = |items: &Vec<Vertex>| {
        format!("({})", some_of(items.iter().map(|&item| instance.item_name(item as usize)), ", "))
    };
    Some(format!(
        "the items form {} groups with no weight between them, so the places of one group relative to another mean nothing: {}",
        groups.len(),
        some_of(groups.iter().map(group), ", ")
    ))
}

/// What helps a ranking that rests on too few results.
pub fn remedy(instance: &Instance) -> &'static str {
    match instance.units().is_some_and(|units| units.may_be_top_lists) {
        true => {
            "If the ballots are top lists, put the unranked last, which counts them against the items that they leave out"
        }
        false => "With a prior of 1 game the ratings have a say in each pair",
    }
}

pub fn on_unmet_pairs(instance: &Instance) -> Option<String> {
    let n = instance.n();
    if instance.units().is_none()
        || instance.prior().is_some()
        || !(FEWEST_ITEMS..=MAX_ITEMS).contains(&n)
    {
        return None;
    }
    let met = match instance.weights() {
        Weights::Matrix(matrix) => {
            let has_met = |a: usize, b: usize| matrix.weight(a, b) | matrix.weight(b, a) != 0;
            (0..n).map(|a| (0..a).filter(|&b| has_met(a, b)).count()).sum()
        }
        _ => {
            let is_first = |arc: &WeightedArc| {
                arc.from < arc.to || instance.weight(arc.to as usize, arc.from as usize) == 0
            };
            instance.arcs().filter(is_first).count()
        }
    };
    let unmet = 1.0 - met as f64 / (n * (n - 1) / 2) as f64;
    (unmet >= MANY_UNMET).then(|| {
        format!(
            "{}% of the pairs never met or only tied, so a few results can decide a place. {}",
            (100.0 * unmet).round().min(99.0),
            remedy(instance)
        )
    })
}

pub fn broken_constraints(instance: &Instance, pairs: &[[usize; 2]]) -> String {
    let named = pairs.iter().map(|pair| pair.map(|item| instance.item_name(item)).join(" before "));
    format!(
        "{} constraint{}: {}",
        pairs.len(),
        if pairs.len() == 1 { "" } else { "s" },
        some_of(named, "; ")
    )
}
