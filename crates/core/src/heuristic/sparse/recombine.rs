//! Partition crossover. The arcs that point forward in either parent form cycles only where the
//! parents disagree, so each component of those arcs can take its order from the better parent.

use crate::problem::{Buckets, Graph, Vertex, places};
use crate::reduce::Components;

/// An ordering that is at least as good as both `parents`.
pub fn recombine(graph: &Graph, parents: [&[Vertex]; 2]) -> Vec<Vertex> {
    let places = parents.map(places);
    let forward = |parent: usize, from: Vertex, to: Vertex| {
        places[parent][from as usize] < places[parent][to as usize]
    };
    let components = Components::by(graph.n(), |item| {
        graph
            .leaving(item)
            .iter()
            .filter(|arc| forward(0, arc.from, arc.to) || forward(1, arc.from, arc.to))
            .map(|arc| arc.to)
    });
    let component = |item: Vertex| components.of[item as usize];
    let mut lead = vec![0; components.count];
    for arc in graph.arcs().iter().filter(|arc| component(arc.from) == component(arc.to)) {
        lead[component(arc.from) as usize] += arc.weight
            * (i64::from(forward(0, arc.from, arc.to)) - i64::from(forward(1, arc.from, arc.to)));
    }
    // A tie goes to the second parent, which is the newer.
    let from =
        |parent: usize| parents[parent].iter().map(move |&item| (component(item), item, parent));
    let chosen = from(0)
        .chain(from(1))
        .filter(|&(component, _, parent)| parent == usize::from(lead[component as usize] <= 0));
    Buckets::new(components.count, chosen.map(|(component, item, _)| (component, item))).members
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Ordering, Random, oracle, widen};

    #[test]
    fn a_child_is_never_worse_than_its_parents_and_often_better() {
        let mut better = 0;
        for seed in 0..200 {
            let graph = Graph::net(40, oracle::sparse(40, 70, seed).arcs().collect());
            let parents = [0, 1].map(|stream| widen(&Random::new(seed, stream).permutation(40)));
            let child = recombine(&graph, [&parents[0], &parents[1]]);
            let least = graph.backward(&parents[0]).min(graph.backward(&parents[1]));
            assert!(Ordering::checked(&child, 40).is_some() && graph.backward(&child) <= least);
            better += usize::from(graph.backward(&child) < least);
        }
        assert!(better > 100);
    }
}
