//! Sets of items with no weight between them.

use super::graph::{Buckets, Vertex};
use super::instance::{Instance, Weights};

/// The item that stands for the set of `item`, in a forest of `roots`.
pub fn root_of(roots: &mut [Vertex], mut item: Vertex) -> Vertex {
    while roots[item as usize] != item {
        roots[item as usize] = roots[roots[item as usize] as usize];
        item = roots[item as usize];
    }
    item
}

/// The groups, the largest first.
pub fn groups(instance: &Instance) -> Vec<Vec<Vertex>> {
    let n = instance.n();
    let links: Box<dyn Iterator<Item = [Vertex; 2]>> = match instance.weights() {
        // Edges to two different places cross in one order or the other. So all items with edges
        // are one group, unless all edges meet in one place.
        Weights::Layers(layers) => {
            let joined =
                (0..n as Vertex).filter(|&item| !layers.neighbours(item as usize).is_empty());
            let first = joined.clone().next().filter(|_| instance.total() > 0);
            Box::new(joined.filter_map(move |item| Some([first?, item])))
        }
        _ => Box::new(instance.arcs().map(|arc| [arc.from, arc.to])),
    };
    let mut roots = Vec::from_iter(0..n as Vertex);
    let mut count = n;
    for ends in links {
        let [a, b] = ends.map(|end| root_of(&mut roots, end));
        roots[a.max(b) as usize] = a.min(b);
        count -= usize::from(a != b);
        if count == 1 {
            break;
        }
    }
    let keyed: Vec<(Vertex, Vertex)> =
        (0..n as Vertex).map(|item| (root_of(&mut roots, item), item)).collect();
    let members = Buckets::new(n, keyed.iter().copied());
    let mut groups: Vec<Vec<Vertex>> = (0..n)
        .map(|root| members.of(root))
        .filter(|group| !group.is_empty())
        .map(<[Vertex]>::to_vec)
        .collect();
    groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
    groups
}
