//! Components in which every item sends as much as it receives, such as regular tournaments and flows.
//!
//! There, moving the first item to the end changes nothing, so each ordering is one of n that are
//! worth the same. A search that does not know this proves everything n times.

use super::Form;
use crate::problem::{Graph, Matrix, Vertex};

impl Form<'_> {
    /// An item that opens some optimal ordering, if the component is balanced. Any would do, and the one
    /// with the most weight decides most.
    pub fn opener(&self) -> Option<Vertex> {
        let sent = match self {
            Self::Dense(matrix) => of_matrix(matrix)?,
            Self::Sparse(graph) => of_graph(graph)?,
            // Their pairs are fixed by another rule.
            Self::Crossings(_) | Self::Wide(_) => return None,
        };
        (0..sent.len() as Vertex).rev().max_by_key(|&item| sent[item as usize])
    }
}

/// What each item sends, net of opposite weights, if it also receives as much.
fn of_matrix(matrix: &Matrix) -> Option<Vec<i64>> {
    let sent = |item: usize| {
        let gains = (0..matrix.n()).map(|other| matrix.gain(item, other));
        (gains.clone().sum::<i64>() == 0).then(|| gains.filter(|&gain| gain > 0).sum())
    };
    (0..matrix.n()).map(sent).collect()
}

fn of_graph(graph: &Graph) -> Option<Vec<i64>> {
    let mut sent = vec![0; graph.n()];
    let mut received = vec![0; graph.n()];
    for arc in graph.arcs() {
        sent[arc.from as usize] += arc.weight;
        received[arc.to as usize] += arc.weight;
    }
    (sent == received).then_some(sent)
}
