//! A gate on new cycles. The arcs of a baseline may point backward, so they are taken out, and the
//! search is about the rest.

use crate::problem::{
    Buckets, Budget, Graph, Instance, InstanceError, MAX_ITEMS, Vertex, WeightedArc,
};
use crate::reduce::Components;
use std::collections::HashSet;

/// How a graph stands against the arcs that may point backward.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Baseline {
    /// The other arcs have a cycle, alone or with the constraints.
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

type Ends = [usize; 2];

fn components_of(n: usize, arcs: &[Ends]) -> Components {
    let successors = Buckets::new(n, arcs.iter().map(|&[from, to]| (from as Vertex, to as Vertex)));
    Components::by(n, |item| successors.of(item).iter().copied())
}

/// For each of the `further` arcs, whether it closes a cycle with the `arcs`, which have these
/// `components`. One sweep through the components in their order follows the paths from 128 heads.
fn close_cycles(arcs: &[Ends], components: &Components, further: &[Ends]) -> Vec<bool> {
    let ends = |arc: &Ends| arc.map(|item| components.of[item]);
    let links = arcs.iter().map(ends).map(|[from, to]| (from, to));
    let successors = Buckets::new(components.count, links);
    let mut closes = vec![false; further.len()];
    let mut asked = Vec::from_iter(further.iter().map(ends).map(|[from, to]| [to, from]).zip(0..));
    asked.retain(|([head, tail], _)| head <= tail);
    asked.sort_unstable();
    let mut reached = vec![0_u128; components.count];
    for batch in asked.chunks(u128::BITS as usize) {
        let first = batch[0].0[0] as usize;
        let last = batch.iter().map(|([_, tail], _)| *tail as usize).max().unwrap_or(first);
        reached[first..=last].fill(0);
        for (bit, ([head, _], _)) in batch.iter().enumerate() {
            reached[*head as usize] |= 1 << bit;
        }
        for component in first..last {
            for &next in successors.of(component) {
                reached[next as usize] |= reached[component];
            }
        }
        for (bit, &([_, tail], at)) in batch.iter().enumerate() {
            closes[at] = reached[tail as usize] >> bit & 1 == 1;
        }
    }
    closes
}

/// Whether a path leads from one item to the other.
fn leads(successors: &[Vec<usize>], from: usize, to: usize) -> bool {
    let mut seen = HashSet::from([from]);
    let mut open = vec![from];
    while let Some(item) = open.pop().filter(|_| !seen.contains(&to)) {
        open.extend(successors[item].iter().filter(|&&next| seen.insert(next)));
    }
    seen.contains(&to)
}

impl Baseline {
    /// Each allowed arc in turn joins the `rest` and the pairs of `before`, if it closes no cycle
    /// there. The second result is false if the budget ran out, so that some counted as needed.
    pub(super) fn of(
        whole: &Instance,
        rest: &Instance,
        before: &[Ends],
        allowed: &[Ends],
        budget: &Budget,
    ) -> (Self, bool) {
        let n = whole.n();
        let mut arcs = Vec::from_iter(rest.arcs().map(|arc| [arc.from as usize, arc.to as usize]));
        arcs.extend(before);
        let components = components_of(n, &arcs);
        let is_gone = |&[from, to]: &Ends| from == to || whole.weight(from, to) == 0;
        let closes = allowed.iter().zip(close_cycles(&arcs, &components, allowed));
        let open = closes.filter(|(arc, closes)| !closes || is_gone(arc)).map(|(arc, _)| *arc);
        let mut unneeded = Vec::from_iter(open);

        // Those that are left can only close cycles together, and so within one component.
        let joined = Vec::from_iter(unneeded.iter().copied().filter(|arc| !is_gone(arc)));
        let together = components_of(n, &[&arcs[..], &joined].concat()).of;
        let is_inside = |&[from, to]: &Ends| together[from] == together[to];
        let mut successors = vec![Vec::new(); n];
        for [from, to] in arcs.into_iter().filter(is_inside) {
            successors[from].push(to);
        }
        let mut is_complete = true;
        unneeded.retain(|arc @ &[from, to]| {
            if is_gone(arc) || !is_inside(arc) {
                return true;
            }
            is_complete &= !budget.spent();
            let joins = is_complete && !leads(&successors, to, from);
            successors[from].extend(joins.then_some(to));
            joins
        });
        (Self { has_new_cycle: components.count < n, unneeded }, is_complete)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Random;

    #[test]
    fn the_unneeded_arcs_are_those_that_join_one_by_one() {
        for seed in 0..60 {
            let random = &mut Random::new(seed, 0);
            let n = random.between(2, 150);
            let mut arc = || [random.below(n), random.below(n)];
            let mut all = Vec::from_iter((0..4 * n).map(|_| arc()).filter(|[from, to]| from != to));
            all.sort_unstable();
            all.dedup();
            let is_allowed =
                |&[from, to]: &Ends| from > to + seed as usize % 3 || (from + to) % 3 == 0;
            let (allowed, others): (Vec<Ends>, Vec<Ends>) =
                all.iter().copied().partition(is_allowed);
            let whole =
                Instance::from_arcs(n, all.iter().map(|&[from, to]| (from, to, 1))).unwrap();
            let mut successors = vec![Vec::new(); n];
            others.iter().for_each(|&[from, to]| successors[from].push(to));
            let has_new_cycle = others.iter().any(|&[from, to]| leads(&successors, to, from));
            let mut unneeded = allowed.clone();
            unneeded.retain(|&[from, to]| {
                let joins = !leads(&successors, to, from);
                successors[from].extend(joins.then_some(to));
                joins
            });
            let rest = rest(&whole, &allowed).unwrap();
            let found = Baseline::of(&whole, &rest, &[], &allowed, &Budget::new(None, None));
            assert_eq!(found, (Baseline { has_new_cycle, unneeded }, true), "{seed}");
        }
    }

    #[test]
    fn a_list_that_time_cut_short_says_so() {
        let ring = Instance::from_arcs(3, [(0, 1, 1), (1, 2, 1), (2, 0, 1)]).unwrap();
        let allowed = [[0, 1], [1, 2]];
        let rest = rest(&ring, &allowed).unwrap();
        let of = |budget: Budget| Baseline::of(&ring, &rest, &[], &allowed, &budget);
        let (whole, is_complete) = of(Budget::new(None, None));
        assert!(is_complete && whole.unneeded == [[0, 1]]);
        assert!(!of(Budget::new(None, None).with_halt(|| true)).1);
    }
}
