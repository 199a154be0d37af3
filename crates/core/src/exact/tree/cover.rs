//! The open subproblems of a tree, in a form that outlives its engine.
//!
//! A list of leaves is a *cover* of a component, together with an ordering, if every better ordering
//! follows the path of some leaf and is worth at most that leaf's bound. Decisions by reduced cost
//! are no part of a path: they only set aside orderings that are no better than the incumbent.

use crate::problem::Vertex;

/// An open subproblem.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Leaf {
    /// The branchings from the root on. In each, the first item precedes the second.
    pub path: Vec<[Vertex; 2]>,
    /// No ordering in it is worth more, in the component's own weights.
    pub bound: i64,
}

/// A node's share of a tree in which every branching halves the work.
pub fn weight_at(depth: usize) -> f64 {
    0.5_f64.powi(depth.min(i32::MAX as usize) as i32)
}

pub fn weight(leaves: &[Leaf]) -> f64 {
    leaves.iter().map(|leaf| weight_at(leaf.path.len())).sum()
}

/// What two covers both leave open, as far as their trees branch alike. Where they do not, it is
/// the part of the one with less weight. Both are sorted, and so is the result, which is a cover
/// together with the better of their orderings.
pub fn intersection(first: &[Leaf], second: &[Leaf]) -> Vec<Leaf> {
    let mut open = Vec::new();
    // Each entry holds the leaves of both under one node, and that node's depth.
    let mut nodes = vec![([first, second], 0)];
    while let Some((sides, depth)) = nodes.pop() {
        let [[own, ..], [other, ..]] = sides else { continue };
        let halves =
            own.path.get(depth).filter(|_| other.path.len() > depth).and_then(|&[a, b]| {
                let ways = [[a.min(b), a.max(b)], [a.max(b), a.min(b)]];
                Some([halved(sides[0], depth, ways)?, halved(sides[1], depth, ways)?])
            });
        if let Some([own, other]) = halves {
            nodes.extend([1, 0].map(|way| ([own[way], other[way]], depth + 1)));
            continue;
        }
        let is_second = own.path.len() == depth
            || (other.path.len() > depth && weight(sides[1]) < weight(sides[0]));
        let [kept, dropped] = if is_second { [sides[1], sides[0]] } else { sides };
        let ceiling = dropped.iter().map(|leaf| leaf.bound).max().unwrap_or(i64::MAX);
        open.extend(
            kept.iter().map(|leaf| Leaf { bound: leaf.bound.min(ceiling), ..leaf.clone() }),
        );
    }
    open
}

/// The `leaves` that go each of two `ways` at this `depth`, if all go one of them.
fn halved(leaves: &[Leaf], depth: usize, ways: [[Vertex; 2]; 2]) -> Option<[&[Leaf]; 2]> {
    let goes = |leaf: &Leaf, way: usize| leaf.path.get(depth) == Some(&ways[way]);
    let (low, high) = leaves.split_at(leaves.iter().take_while(|leaf| goes(leaf, 0)).count());
    high.iter().all(|leaf| goes(leaf, 1)).then_some([low, high])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Item, Random, oracle, positions};

    const ITEMS: usize = 5;

    /// A random tree. Trees of one `family` branch alike near the root.
    fn grow(path: &mut Vec<[Vertex; 2]>, family: u64, random: &mut Random, leaves: &mut Vec<Leaf>) {
        match random.below(8) {
            0 => {}
            stop if stop == 1 || path.len() == 5 => {
                leaves.push(Leaf { path: path.clone(), bound: random.below(9) as i64 })
            }
            _ => {
                let shared = Random::new(family, path.len() as u64).permutation(ITEMS);
                let items = if random.below(6) == 0 { random.permutation(ITEMS) } else { shared };
                for pair in [[items[0], items[1]], [items[1], items[0]]] {
                    path.push(pair.map(Vertex::from));
                    grow(path, family, random, leaves);
                    path.pop();
                }
            }
        }
    }

    /// The bound that `leaves` give an ordering, if they leave it open.
    fn bound(leaves: &[Leaf], order: &[Item]) -> Option<i64> {
        let places = positions(order);
        let holds =
            |leaf: &&Leaf| leaf.path.iter().all(|&[a, b]| places[a as usize] < places[b as usize]);
        leaves.iter().filter(holds).map(|leaf| leaf.bound).max()
    }

    #[test]
    fn an_intersection_leaves_open_what_both_covers_do() {
        let mut gains = 0;
        for seed in 0..400 {
            let [first, second] = [0, 1].map(|stream| {
                let mut leaves = Vec::new();
                grow(&mut Vec::new(), seed, &mut Random::new(seed, 100 + stream), &mut leaves);
                leaves.sort();
                leaves
            });
            let both = intersection(&first, &second);
            assert!(
                both.is_sorted() && weight(&both) <= weight(&first).min(weight(&second)),
                "{seed}"
            );
            assert_eq!(intersection(&first, &first), first);
            oracle::for_each_ordering(ITEMS, &mut |order| {
                assert!(
                    bound(&both, order) >= bound(&first, order).min(bound(&second, order)),
                    "{seed}"
                );
            });
            gains += usize::from(weight(&both) < weight(&first).min(weight(&second)));
        }
        assert!(gains > 100);
    }
}
