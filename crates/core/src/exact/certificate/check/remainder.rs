//! What is left of an instance after the certificate's reductions, each of which is checked here.

use super::cover::{Flaw, MALFORMED, items};
use crate::problem::{Graph, Instance, Layers, MAX_ITEMS, Matrix, Vertex, WeightedArc, Weights};

enum Left<'a> {
    Matrix(&'a Matrix),
    /// Positive arcs, at most one to a pair.
    Graph(Graph),
    /// A drawing, and the number of twins that each item stands for, itself included.
    Layers(&'a Layers, Vec<i64>),
}

pub struct Remainder<'a> {
    left: Left<'a>,
    /// No ordering is worth more than this, less its parts' shortfalls.
    pub ceiling: i64,
}

/// One positive arc for each pair, and the weight that points backward whichever comes first.
fn net(n: usize, mut arcs: Vec<WeightedArc>) -> (Graph, i64) {
    let total: i64 = arcs.iter().map(|arc| arc.weight).sum();
    let ends = |arc: &WeightedArc| (arc.from.min(arc.to), arc.from.max(arc.to));
    arcs.sort_unstable_by_key(ends);
    let better = |pair: &[WeightedArc]| {
        let (low, high) = ends(&pair[0]);
        let gain: i64 =
            pair.iter().map(|arc| if arc.from == low { arc.weight } else { -arc.weight }).sum();
        if gain > 0 {
            WeightedArc { from: low, to: high, weight: gain }
        } else {
            WeightedArc { from: high, to: low, weight: -gain }
        }
    };
    let graph = Graph::new(n, arcs.chunk_by(|a, b| ends(a) == ends(b)).map(better).collect());
    let unavoidable = (total - graph.total()) / 2;
    (graph, unavoidable)
}

/// The crossings that no ordering avoids. Items whose neighbours do not interleave have none.
fn least_crossings(layers: &Layers) -> i64 {
    let mut sorted: Vec<usize> =
        (0..layers.n()).filter(|&item| !layers.neighbours(item).is_empty()).collect();
    sorted.sort_by_key(|&item| layers.neighbours(item)[0]);
    let with_later = |(at, &item): (usize, &usize)| {
        let overlapping = sorted[at + 1..].iter().take_while(|&&other| {
            layers.neighbours(other).first() < layers.neighbours(item).last()
        });
        overlapping
            .map(|&other| layers.between(item, other))
            .map(|crossings| crossings.kept.min(crossings.swapped))
            .sum::<i64>()
    };
    sorted.iter().enumerate().map(with_later).sum()
}

/// Each item's number among those that `stay`.
fn numbers(stay: impl Iterator<Item = bool>) -> Vec<Vertex> {
    stay.scan(0, |next, stays| Some(std::mem::replace(next, *next + Vertex::from(stays)))).collect()
}

impl<'a> Remainder<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        match instance.weights() {
            Weights::Matrix(matrix) => {
                let better = |a: usize| {
                    (0..a).map(|b| matrix.weight(a, b).max(matrix.weight(b, a))).sum::<i64>()
                };
                Self { left: Left::Matrix(matrix), ceiling: (0..matrix.n()).map(better).sum() }
            }
            Weights::Arcs(graph) => {
                let (graph, unavoidable) = net(graph.n(), graph.arcs().to_vec());
                Self { left: Left::Graph(graph), ceiling: instance.total() - unavoidable }
            }
            Weights::Layers(layers) => Self {
                left: Left::Layers(layers, vec![1; layers.n()]),
                ceiling: instance.total() - least_crossings(layers),
            },
        }
    }

    pub fn n(&self) -> usize {
        match &self.left {
            Left::Matrix(matrix) => matrix.n(),
            Left::Graph(graph) => graph.n(),
            Left::Layers(layers, _) => layers.n(),
        }
    }

    pub fn is_drawing(&self) -> bool {
        matches!(self.left, Left::Layers(..))
    }

    fn graph(&mut self) -> Result<&Graph, Flaw> {
        if let Left::Matrix(matrix) = self.left {
            let pairs = (0..matrix.n()).flat_map(|from| (0..matrix.n()).map(move |to| (from, to)));
            let arcs = pairs.map(|(from, to)| WeightedArc {
                from: from as Vertex,
                to: to as Vertex,
                weight: matrix.gain(from, to),
            });
            self.left =
                Left::Graph(Graph::new(matrix.n(), arcs.filter(|arc| arc.weight > 0).collect()));
        }
        if let Left::Graph(graph) = &self.left { Ok(graph) } else { Err("a drawing is no graph") }
    }

    /// The arcs among `items`, which are numbered as listed.
    pub fn arcs(&mut self, items: &[usize]) -> Result<Vec<WeightedArc>, Flaw> {
        let graph = self.graph()?;
        let local: std::collections::HashMap<usize, Vertex> =
            items.iter().copied().zip(0..).collect();
        let within = |arc: &WeightedArc| {
            Some(WeightedArc {
                from: local[&(arc.from as usize)],
                to: *local.get(&(arc.to as usize))?,
                ..*arc
            })
        };
        Ok(items.iter().flat_map(|&item| graph.leaving(item)).filter_map(within).collect())
    }

    /// The same as a matrix.
    pub fn matrix(&mut self, items: &[usize]) -> Result<Matrix, Flaw> {
        let weight = |a: usize, b: usize| match &self.left {
            Left::Matrix(matrix) => matrix.weight(a, b),
            Left::Layers(layers, twins) if a != b => {
                layers.between(a, b).swapped * twins[a] * twins[b]
            }
            _ => 0,
        };
        match &self.left {
            _ if items.len() > MAX_ITEMS => Err("the part is too large for a matrix"),
            Left::Graph(_) => Ok(Matrix::of_arcs(items.len(), self.arcs(items)?)),
            _ => Matrix::new(
                items.len(),
                items.iter().flat_map(|&a| items.iter().map(move |&b| weight(a, b))).collect(),
            )
            .map_err(|_| MALFORMED),
        }
    }

    /// Dropping arcs only lowers what points backward, whatever the `classes` are.
    pub fn split(&mut self, classes: &[u64]) -> Result<(), Flaw> {
        let graph = self.graph()?;
        if classes.len() != graph.n() {
            return Err(MALFORMED);
        }
        let numbers = numbers(classes.iter().map(|&class| class > 0));
        let kept = graph.arcs().iter().filter(|arc| {
            classes[arc.from as usize] > 0 && classes[arc.from as usize] == classes[arc.to as usize]
        });
        let arcs = kept
            .map(|arc| WeightedArc {
                from: numbers[arc.from as usize],
                to: numbers[arc.to as usize],
                ..*arc
            })
            .collect();
        self.left =
            Left::Graph(Graph::new(classes.iter().filter(|&&class| class > 0).count(), arcs));
        Ok(())
    }

    /// Each `listed` item must have a single arc on the side of its parent, which weighs at least
    /// all on its other side. Some optimum then has it next to that parent.
    pub fn merge(&mut self, listed: &[u64], parent_first: bool) -> Result<(), Flaw> {
        let graph = self.graph()?;
        let n = graph.n();
        let ends = |arc: &WeightedArc| {
            if parent_first { [arc.from, arc.to] } else { [arc.to, arc.from] }
                .map(|end| end as usize)
        };
        let mut count = vec![0_u32; n];
        let mut surplus = vec![0_i64; n];
        let mut candidate = vec![0; n];
        for arc in graph.arcs() {
            let [parent, item] = ends(arc);
            (count[item], candidate[item]) = (count[item] + 1, parent);
            surplus[item] += arc.weight;
            surplus[parent] -= arc.weight;
        }
        let mut parents = vec![None; n];
        for item in items(listed, n)? {
            parents[item] = Some(
                (count[item] == 1 && surplus[item] >= 0)
                    .then_some(candidate[item])
                    .ok_or("an item cannot be merged")?,
            );
        }
        let mut roots: Vec<Option<usize>> =
            (0..n).map(|item| parents[item].is_none().then_some(item)).collect();
        for item in 0..n {
            let path: Vec<usize> = std::iter::successors(Some(item), |&at| {
                parents[at].filter(|_| roots[at].is_none())
            })
            .take(n + 1)
            .collect();
            let root = roots[path[path.len() - 1]].ok_or("the merged items form a ring")?;
            path.iter().for_each(|&at| roots[at] = Some(root));
        }
        let numbers = numbers(parents.iter().map(Option::is_none));
        let number = |item: Vertex| numbers[roots[item as usize].unwrap_or_default()];
        // Any other arc within a cluster ends at its root, and so points backward.
        let others = graph.arcs().iter().filter(|arc| parents[ends(arc)[1]] != Some(ends(arc)[0]));
        let (inside, between): (Vec<WeightedArc>, Vec<WeightedArc>) = others
            .map(|arc| WeightedArc { from: number(arc.from), to: number(arc.to), ..*arc })
            .partition(|arc| arc.from == arc.to);
        let (graph, unavoidable) =
            net(parents.iter().filter(|parent| parent.is_none()).count(), between);
        self.ceiling -= unavoidable + inside.iter().map(|arc| arc.weight).sum::<i64>();
        self.left = Left::Graph(graph);
        Ok(())
    }

    /// Some optimum has items with the same neighbours side by side, so the first stands for all.
    pub fn join_twins(&mut self, listed: &[u64]) -> Result<(), Flaw> {
        let Left::Layers(layers, twins) = &mut self.left else {
            return Err("only a drawing has twins");
        };
        let listed = items(listed, layers.n())?;
        let (&first, others) = listed.split_first().ok_or(MALFORMED)?;
        for &other in others {
            if other == first || layers.neighbours(other) != layers.neighbours(first) {
                return Err("these are no twins");
            }
            twins[first] += std::mem::take(&mut twins[other]);
        }
        Ok(())
    }
}
