//! A variable for each arc, which is 1 if it points forward, and for each cycle a row that keeps one
//! of its arcs from that (Baharev, Schichl, Neumaier and Achterberg 2021).

use super::model::{Row, Term};
use super::{Formulation, TOLERANCE};
use lop_core::Instance;
use lop_core::internal::baselines::eades_order;
use lop_core::internal::{Buckets, Budget, Graph, Vertex, WeightedArc};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Lengths are whole numbers of this part of 1. Each arc adds one, so that short cycles win ties.
const SCALE: f64 = 1e12;
/// No arc is in more of one round's new rows.
const ROWS_PER_ARC: u8 = 4;

pub struct Arcs<'a> {
    graph: &'a Graph,
    entering: Buckets<u32>,
}

impl<'a> Arcs<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, entering: graph.entering() }
    }
}

impl Formulation for Arcs<'_> {
    fn costs(&self) -> Vec<f64> {
        self.graph.arcs().iter().map(|arc| arc.weight as f64).collect()
    }

    fn constant(&self) -> f64 {
        0.0
    }

    /// With `1 − x` as lengths, a cycle shorter than 1 is violated. Dijkstra's search from each item
    /// finds the shortest through each arc that enters it.
    fn violated(&self, point: &[f64], budget: &Budget) -> Vec<Row> {
        let arcs = self.graph.arcs();
        let length = |arc: usize| ((1.0 - point[arc]).max(0.0) * SCALE) as u64 + 1;
        let limit = ((1.0 - TOLERANCE) * SCALE) as u64;
        let mut distances = vec![limit; self.graph.n()];
        let mut reached_by = vec![0; self.graph.n()];
        let mut uses = vec![0; arcs.len()];
        let mut rows = Vec::new();
        for source in (0..self.graph.n()).take_while(|_| !budget.spent()) {
            let is_open = |&arc: &usize| length(arc) < limit && uses[arc] == 0;
            let closing: Vec<usize> =
                self.entering.of(source).iter().map(|&arc| arc as usize).filter(is_open).collect();
            let mut unsettled = closing.len();
            let mut touched = vec![source];
            let mut queue = BinaryHeap::from([Reverse((0, source))]);
            distances[source] = 0;
            while let Some(Reverse((distance, item))) = queue.pop().filter(|_| unsettled > 0) {
                if distance > distances[item] {
                    continue;
                }
                unsettled -= usize::from(
                    closing.binary_search_by_key(&item, |&arc| arcs[arc].from as usize).is_ok(),
                );
                for arc in self.graph.span(item).filter(|&arc| uses[arc] < ROWS_PER_ARC) {
                    let next = arcs[arc].to as usize;
                    if distance + length(arc) < distances[next] {
                        distances[next] = distance + length(arc);
                        reached_by[next] = arc;
                        touched.push(next);
                        queue.push(Reverse((distances[next], next)));
                    }
                }
            }
            for last in closing
                .into_iter()
                .filter(|&arc| distances[arcs[arc].from as usize] + length(arc) < limit)
            {
                let before = |&arc: &usize| {
                    Some(arcs[arc].from as usize)
                        .filter(|&tail| tail != source)
                        .map(|tail| reached_by[tail])
                };
                let mut terms: Vec<Term> = std::iter::successors(Some(last), before)
                    .map(|column| Term { column, factor: 1 })
                    .collect();
                terms
                    .iter()
                    .for_each(|term| uses[term.column] = uses[term.column].saturating_add(1));
                terms.sort_unstable();
                rows.push(Row { most: terms.len() - 1, terms });
            }
            touched.into_iter().for_each(|item| distances[item] = limit);
        }
        rows
    }

    /// The greedy ordering under weights that shrink with `point`. It keeps all arcs of an acyclic graph.
    fn rounded(&self, point: &[f64], budget: &Budget) -> Vec<Vertex> {
        const STEPS: f64 = 1000.0;
        let heaviest = self.graph.arcs().iter().map(|arc| arc.weight).max().unwrap_or(1) as f64;
        let shrunk = |(arc, x): (&WeightedArc, &f64)| WeightedArc {
            weight: ((x * x * STEPS).round() * (STEPS * arc.weight as f64 / heaviest).ceil())
                as i64,
            ..*arc
        };
        let arcs = self.graph.arcs().iter().zip(point).map(shrunk).collect();
        let n = self.graph.n();
        Instance::with_arcs(n, arcs)
            .map_or_else(|_| (0..n as Vertex).collect(), |instance| eades_order(&instance, budget))
    }
}
