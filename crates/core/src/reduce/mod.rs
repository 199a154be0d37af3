//! Splits an instance into components that are solved apart, and keeps the way back to its items.

mod assembly;
mod balance;
mod components;
mod crossings;
mod dense;
mod kernel;
#[cfg(test)]
mod tests;

pub use assembly::{Assembly, ComponentObserver, Others};
pub use components::Components;
pub use kernel::{Side, Step};

use crate::problem::{
    Buckets, Budget, Graph, Instance, Item, Layers, MAX_ITEMS, Matrix, Vertex, WeightedArc,
    Weights, identity, places, widen,
};
use kernel::Reduction;
use std::borrow::Cow;
use std::ops::Range;

/// Up to so many items a matrix serves best, however few its arcs.
const ALWAYS_DENSE: usize = 10;
/// Up to so many it does unless it is very thin, since its cuts are the stronger.
const MOSTLY_DENSE: usize = 64;
const THIN_ARCS_PER_ITEM: usize = 3;
/// A larger matrix with more cells than this to an arc is better off as a list.
const CELLS_PER_ARC: usize = 24;
/// A larger matrix is also better off as a list if it has at most so many arcs for each item.
const ARCS_PER_ITEM: usize = 6;

fn is_sparse(n: usize, arcs: usize) -> bool {
    match n {
        ..=ALWAYS_DENSE => false,
        _ if n <= MOSTLY_DENSE => arcs <= THIN_ARCS_PER_ITEM * n,
        _ => n > MAX_ITEMS || n * n > CELLS_PER_ARC * arcs || arcs <= ARCS_PER_ITEM * n,
    }
}

/// A component's weights, in the form that its solvers want.
pub enum Form<'a> {
    Dense(Cow<'a, Matrix>),
    /// A matrix of crossings. Where a pair has a weight one way only, every optimum takes that way.
    Crossings(Matrix),
    /// A drawing whose matrix would take too much room or time.
    Wide(Layers),
    /// Positive arcs, at most one to a pair.
    Sparse(Graph),
}

impl Form<'_> {
    fn of(graph: Graph) -> Self {
        match is_sparse(graph.n(), graph.arcs().len()) {
            true => Self::Sparse(graph),
            false => Self::Dense(Cow::Owned(Matrix::of_arcs(graph.n(), graph.into_arcs()))),
        }
    }

    /// The value of the order 1..n.
    pub fn initial(&self) -> i64 {
        match self {
            Self::Dense(matrix) => matrix.initial(),
            Self::Crossings(matrix) => matrix.initial(),
            Self::Wide(layers) => layers.crossings((0..layers.n() as Vertex).rev()),
            Self::Sparse(graph) => {
                graph.arcs().iter().filter(|arc| arc.from < arc.to).map(|arc| arc.weight).sum()
            }
        }
    }

    /// What its share of the time goes by.
    pub fn size(&self) -> usize {
        match self {
            Self::Dense(matrix) => matrix.n().pow(2),
            Self::Crossings(matrix) => matrix.n().pow(2),
            Self::Wide(layers) => layers.n().pow(2),
            Self::Sparse(graph) => CELLS_PER_ARC * graph.arcs().len(),
        }
    }
}

pub struct Component<'a> {
    /// Its places in the layout. It numbers its items as they stand there.
    pub span: Range<usize>,
    pub form: Form<'a>,
}

/// How the items that are left relate to the instance's.
pub enum Origin {
    /// The items that are left are those of the instance.
    Matrix,
    Kernel(Reduction),
    /// Each stands for its group here, which is itself and its twins.
    Twins(Buckets<Vertex>),
}

/// The way from the components' orderings to the instance's.
pub struct Layout {
    pub origin: Origin,
    /// The items that are left, with each component in one stretch and nothing to gain between stretches.
    pub items: Vec<Vertex>,
    /// An ordering is worth this plus what it is worth in each component.
    pub between: i64,
}

impl Origin {
    /// The ordering of the instance that an ordering of the items that are left stands for.
    fn lift(&self, order: Vec<Vertex>) -> Vec<Vertex> {
        match self {
            Self::Matrix => order,
            Self::Kernel(reduction) => reduction.lift(order),
            Self::Twins(twins) => {
                order.iter().flat_map(|&item| twins.of(item as usize)).copied().collect()
            }
        }
    }
}

impl Layout {
    /// For each component, the order that its items have in an `order` of the instance.
    pub fn project(&self, order: &[Vertex], components: &[Component]) -> Vec<Vec<Vertex>> {
        let places = match &self.origin {
            Origin::Kernel(reduction) => places(&reduction.project(order)),
            _ => places(order),
        };
        let within = |component: &Component| {
            let mut order: Vec<Vertex> = (0..component.span.len() as Vertex).collect();
            order.sort_by_key(|&item| {
                places[self.items[component.span.start + item as usize] as usize]
            });
            order
        };
        components.iter().map(within).collect()
    }
}

/// The pairs of a matrix that have a better direction, if they are few enough for a list.
fn sparse_arcs(matrix: &Matrix) -> Option<Vec<WeightedArc>> {
    let n = matrix.n();
    let mut arcs = Vec::new();
    for from in 0..n {
        let better =
            (0..n).filter(|&to| matrix.weight(from, to) != 0 && matrix.gain(from, to) != 0);
        // A pair whose weights are both set comes from the row of the better one.
        let listed = better.filter(|&to| matrix.gain(from, to) > 0 || matrix.weight(to, from) == 0);
        arcs.extend(listed.map(|to| WeightedArc {
            from: from as Vertex,
            to: to as Vertex,
            weight: matrix.gain(from, to),
        }));
        if !is_sparse(n, arcs.len()) {
            return None;
        }
    }
    Some(arcs)
}

/// The matrix of an instance that gains nothing from being taken as arcs.
pub fn as_dense(instance: &Instance) -> Option<&Matrix> {
    match instance.weights() {
        Weights::Matrix(matrix) if sparse_arcs(matrix).is_none() => Some(matrix),
        _ => None,
    }
}

fn of_matrix(matrix: &Matrix) -> (Layout, Vec<Component<'_>>) {
    let mut items = Vec::<Item>::new();
    let mut components = Vec::new();
    for mut members in dense::components(matrix) {
        members.sort_unstable();
        if members.len() > 1 {
            let whole = members == identity(matrix.n());
            let form = Form::Dense(if whole {
                Cow::Borrowed(matrix)
            } else {
                Cow::Owned(matrix.restrict(&members))
            });
            components.push(Component { span: items.len()..items.len() + members.len(), form });
        }
        items.extend(members);
    }
    (Layout { origin: Origin::Matrix, items: widen(&items), between: 0 }, components)
}

fn of_arcs<'a>(n: usize, arcs: Vec<WeightedArc>, budget: &Budget) -> (Layout, Vec<Component<'a>>) {
    let (reduction, subgraphs) = Reduction::new(n, arcs, budget);
    let mut items = Vec::new();
    let mut components = Vec::new();
    for subgraph in subgraphs {
        components.push(Component {
            span: items.len()..items.len() + subgraph.items.len(),
            form: Form::of(subgraph.graph),
        });
        items.extend(subgraph.items);
    }
    (Layout { origin: Origin::Kernel(reduction), items, between: 0 }, components)
}

/// Optimal orderings of the components give one of the instance.
pub fn split<'a>(instance: &'a Instance, budget: &Budget) -> (Layout, Vec<Component<'a>>) {
    let (mut layout, components) = match instance.weights() {
        Weights::Matrix(matrix) => sparse_arcs(matrix)
            .map_or_else(|| of_matrix(matrix), |arcs| of_arcs(matrix.n(), arcs, budget)),
        Weights::Arcs(graph) => of_arcs(graph.n(), graph.arcs().to_vec(), budget),
        Weights::Layers(layers) => {
            let split = crossings::split(layers, budget);
            (
                Layout { origin: Origin::Twins(split.twins), items: split.items, between: 0 },
                split.components,
            )
        }
    };
    layout.between = instance.evaluate(&Assembly::new(&layout).lift())
        - components.iter().map(|component| component.form.initial()).sum::<i64>();
    (layout, components)
}
