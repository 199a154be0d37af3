//! A gate on new cycles. The arcs of a baseline may point backward, so they are taken out, and the
//! search is about the rest.

use crate::problem::{Budget, Graph, Instance, InstanceError, MAX_ITEMS, Vertex, WeightedArc};
use crate::reduce::Components;
use std::collections::HashSet;

/// How a graph stands against the arcs that may point backward.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Baseline {
    /// The other arcs have a cycle.
    pub has_new_cycle: bool,
    /// Allowed arcs that are gone or close no cycle. They can all be struck out together.
    #[serde(serialize_with = "super::from_one::pairs")]
    pub unneeded: Vec<[usize; 2]>,
}

/// `instance` without the `allowed` arcs.
pub fn rest(instance: &Instance, allowed: &[[usize; 2]]) -> Result<Instance, InstanceError> {
    let n = instance.n();
    if let Some(&item) = allowed.as_flattened().iter().find(|&&item| item >= n) {
        return Err(InstanceError::NoSuchItem { item, n });
    }
    if instance.is_drawing() && n > MAX_ITEMS {
        return Err(InstanceError::Size(n));
    }
    let allowed: HashSet<&[usize; 2]> = allowed.iter().collect();
    let counts = |arc: &WeightedArc| !allowed.contains(&[arc.from as usize, arc.to as usize]);
    let rest = Instance::with_arcs(n, instance.arcs().filter(counts).collect())?;
    Ok(rest
        .with_decimals(instance.decimals())
        .with_labels(instance.labels().map(<[String]>::to_vec)))
}

/// The strongly connected components of the arcs that have a weight.
pub fn components(instance: &Instance) -> Components {
    Components::new(&Graph::new(instance.n(), instance.arcs().collect()))
}

/// Whether a path leads from one item to the other.
fn leads(successors: &[Vec<Vertex>], from: Vertex, to: Vertex) -> bool {
    let mut seen = HashSet::from([from]);
    let mut open = vec![from];
    while let Some(item) = open.pop().filter(|_| !seen.contains(&to)) {
        open.extend(successors[item as usize].iter().filter(|&&next| seen.insert(next)));
    }
    seen.contains(&to)
}

impl Baseline {
    /// Each allowed arc in turn joins the `rest` if it closes no cycle there. One that the budget
    /// leaves no time for counts as needed.
    pub(super) fn of(
        whole: &Instance,
        rest: &Instance,
        allowed: &[[usize; 2]],
        budget: &Budget,
    ) -> Self {
        let parts = components(whole).of;
        let is_inside = |from: usize, to: usize| from != to && parts[from] == parts[to];
        let mut successors = vec![Vec::new(); whole.n()];
        for arc in rest.arcs().filter(|arc| is_inside(arc.from as usize, arc.to as usize)) {
            successors[arc.from as usize].push(arc.to);
        }
        let mut is_unneeded = |&[from, to]: &[usize; 2]| {
            if whole.weight(from, to) == 0 || !is_inside(from, to) {
                return true;
            }
            let joins = !budget.spent() && !leads(&successors, to as Vertex, from as Vertex);
            successors[from].extend(joins.then_some(to as Vertex));
            joins
        };
        Self {
            has_new_cycle: components(rest).count < rest.n(),
            unneeded: allowed.iter().copied().filter(&mut is_unneeded).collect(),
        }
    }
}
