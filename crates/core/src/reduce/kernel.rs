//! Reduces a graph to the parts that need a solver, and keeps the way back.

use super::components::Components;
use crate::problem::{Buckets, Budget, Graph, Vertex, WeightedArc, places, root_of};

/// Marks an item that has no number or no parent.
const NONE: Vertex = Vertex::MAX;
/// Past this many arcs, the rounds end when they no longer pay.
const LARGE: usize = 1 << 19;
/// A round of a large graph must remove one arc in so many.
const PAYING: usize = 100;
/// All rounds together go over the graph at most so often, or over `LARGE` arcs if that is more.
const MOST_PASSES: usize = 40;

/// On which side of its one neighbour an item is put.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// It has a single incoming arc, which weighs at least all its outgoing ones.
    Behind,
    /// The mirror image.
    Ahead,
}

/// One round. The items that stay are numbered again, in their order.
pub enum Step {
    /// Arcs between components are dropped, and with them the items that are a component alone.
    Split(Components),
    /// Each item with a parent becomes a part of that.
    Merge { side: Side, parents: Vec<Vertex> },
}

impl Step {
    /// The number of items before it.
    pub fn items(&self) -> usize {
        match self {
            Self::Split(components) => components.of.len(),
            Self::Merge { parents, .. } => parents.len(),
        }
    }

    /// The items that stay.
    pub fn survivors(&self) -> Vec<Vertex> {
        match self {
            Self::Split(components) => {
                let sizes = components.sizes();
                (0..)
                    .zip(&components.of)
                    .filter(|(_, number)| sizes[**number as usize] > 1)
                    .map(|(item, _)| item)
                    .collect()
            }
            Self::Merge { parents, .. } => (0..)
                .zip(parents)
                .filter(|(_, parent)| **parent == NONE)
                .map(|(item, _)| item)
                .collect(),
        }
    }

    /// The ordering before this step, from one of the items that stayed.
    fn undo(&self, order: &[Vertex]) -> Vec<Vertex> {
        let survivors = self.survivors();
        let stayed = order.iter().map(|&item| survivors[item as usize]);
        match self {
            Self::Split(components) => {
                let sizes = components.sizes();
                let alone = (0..components.of.len() as Vertex)
                    .filter(|&item| sizes[components.of[item as usize] as usize] == 1);
                Buckets::new(
                    components.count,
                    stayed.chain(alone).map(|item| (components.of[item as usize], item)),
                )
                .members
            }
            Self::Merge { side, parents } => {
                let children = Buckets::new(
                    parents.len(),
                    parents.iter().copied().zip(0..).filter(|&(parent, _)| parent != NONE),
                );
                let (mut stack, mut order): (Vec<Vertex>, _) =
                    (stayed.collect(), Vec::with_capacity(parents.len()));
                if *side == Side::Behind {
                    stack.reverse();
                }
                while let Some(item) = stack.pop() {
                    order.push(item);
                    stack.extend(children.of(item as usize));
                }
                if *side == Side::Ahead {
                    order.reverse();
                }
                order
            }
        }
    }
}

/// A strongly connected part of the kernel.
pub struct Subgraph {
    /// Its items in the kernel's numbering, ascending. Its graph numbers them as they are listed.
    pub items: Vec<Vertex>,
    pub graph: Graph,
}

/// The rounds that led to a kernel.
pub struct Reduction {
    pub steps: Vec<Step>,
}

/// The new number of each item that is among the `survivors`.
fn numbers(n: usize, survivors: &[Vertex]) -> Vec<Vertex> {
    let mut numbers = vec![NONE; n];
    survivors.iter().zip(0..).for_each(|(&item, number)| numbers[item as usize] = number);
    numbers
}

impl Reduction {
    /// Reduces the instance of these `arcs`, to a fixed point if the budget allows.
    pub fn new(n: usize, arcs: Vec<WeightedArc>, budget: &Budget) -> (Self, Vec<Subgraph>) {
        let mut graph = Graph::net(n, arcs);
        let mut reduction = Self { steps: Vec::new() };
        let mut allowance = MOST_PASSES * (graph.arcs().len() + n).max(LARGE);
        let mut goes_on = true;
        loop {
            let before = graph.arcs().len();
            let components;
            (graph, components) = reduction.split(graph);
            let steps = reduction.steps.len();
            for side in [Side::Behind, Side::Ahead] {
                if goes_on && !budget.spent() {
                    graph = reduction.merge(graph, side);
                }
            }
            if reduction.steps.len() == steps {
                return (reduction, subgraphs(graph, &components));
            }
            allowance = allowance.saturating_sub(before + graph.n());
            goes_on = allowance > 0
                && (before < LARGE || PAYING * (before - graph.arcs().len()) > before);
        }
    }

    /// The graph within its components, and each of its items' component.
    fn split(&mut self, graph: Graph) -> (Graph, Vec<u32>) {
        let components = Components::new(&graph);
        let of = components.of.clone();
        let step = Step::Split(components);
        let survivors = step.survivors();
        let numbers = numbers(graph.n(), &survivors);
        let mut arcs = graph.into_arcs();
        arcs.retain(|arc| of[arc.from as usize] == of[arc.to as usize]);
        arcs.iter_mut().for_each(|arc| {
            (arc.from, arc.to) = (numbers[arc.from as usize], numbers[arc.to as usize])
        });
        self.steps.push(step);
        (
            Graph::new(survivors.len(), arcs),
            survivors.iter().map(|&item| of[item as usize]).collect(),
        )
    }

    /// Such an item loses nothing by moving next to its one neighbour on that side: that arc then
    /// points forward, and outweighs all others. Merging one leaves the condition true of the rest.
    fn merge(&mut self, graph: Graph, side: Side) -> Graph {
        let n = graph.n();
        let mut count = vec![0_u32; n];
        let mut surplus = vec![0_i64; n];
        let mut parents = vec![NONE; n];
        for arc in graph.arcs() {
            let (parent, item) =
                if side == Side::Behind { (arc.from, arc.to) } else { (arc.to, arc.from) };
            count[item as usize] += 1;
            surplus[item as usize] += arc.weight;
            surplus[parent as usize] -= arc.weight;
            parents[item as usize] = parent;
        }
        let mut roots: Vec<Vertex> = (0..n as Vertex).collect();
        for item in 0..n {
            // A ring of such items keeps one as its root.
            if count[item] == 1
                && surplus[item] >= 0
                && root_of(&mut roots, parents[item]) as usize != item
            {
                roots[item] = parents[item];
            } else {
                parents[item] = NONE;
            }
        }
        if parents.iter().all(|&parent| parent == NONE) {
            return graph;
        }
        let mut arcs = graph.into_arcs();
        let step = Step::Merge { side, parents };
        let survivors = step.survivors();
        let numbers = numbers(n, &survivors);
        let numbers: Vec<Vertex> =
            (0..n as Vertex).map(|item| numbers[root_of(&mut roots, item) as usize]).collect();
        arcs.iter_mut().for_each(|arc| {
            (arc.from, arc.to) = (numbers[arc.from as usize], numbers[arc.to as usize])
        });
        self.steps.push(step);
        Graph::net(survivors.len(), arcs)
    }

    /// The instance's ordering, from one of the kernel.
    pub fn lift(&self, order: Vec<Vertex>) -> Vec<Vertex> {
        self.steps.iter().rev().fold(order, |order, step| step.undo(&order))
    }

    /// An ordering of the kernel, from one of the instance.
    pub fn project(&self, order: &[Vertex]) -> Vec<Vertex> {
        let project = |order: Vec<Vertex>, step: &Step| {
            let numbers = numbers(order.len(), &step.survivors());
            order
                .into_iter()
                .map(|item| numbers[item as usize])
                .filter(|&number| number != NONE)
                .collect()
        };
        self.steps.iter().fold(order.to_vec(), project)
    }
}

/// The graphs of the `components`, between which `graph` has no arc.
fn subgraphs(graph: Graph, components: &[u32]) -> Vec<Subgraph> {
    let count = components.iter().max().map_or(0, |&last| last as usize + 1);
    let members = Buckets::new(count, components.iter().copied().zip(0..));
    let places = places(&members.members);
    let subgraph = |number: usize| {
        let items = members.of(number).to_vec();
        let first = members.starts[number];
        let local = |arc: &WeightedArc| WeightedArc {
            from: places[arc.from as usize] - first,
            to: places[arc.to as usize] - first,
            ..*arc
        };
        let arcs = items.iter().flat_map(|&item| graph.leaving(item as usize)).map(local).collect();
        Subgraph { graph: Graph::new(items.len(), arcs), items }
    };
    (0..count).filter(|&number| !members.of(number).is_empty()).map(subgraph).collect()
}
