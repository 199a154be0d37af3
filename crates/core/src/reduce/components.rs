//! Strongly connected components, by Tarjan's algorithm on a stack of its own.

use crate::problem::{Graph, Vertex};

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

pub struct Components {
    /// The number of each item's component. No arc leads to a lower number.
    pub of: Vec<u32>,
    pub count: usize,
}

struct Visit<I> {
    item: Vertex,
    /// When it was first seen.
    time: u32,
    successors: I,
}

impl Components {
    pub fn new(graph: &Graph) -> Self {
        Self::by(graph.n(), |item| graph.leaving(item).iter().map(|arc| arc.to))
    }

    /// The components of `n` items with these `successors`.
    pub fn by<I: Iterator<Item = Vertex>>(n: usize, successors: impl Fn(usize) -> I) -> Self {
        let mut low = vec![UNSEEN; n];
        let mut of = vec![0; n];
        let mut path = Vec::<Visit<I>>::new();
        let mut open = Vec::new();
        let mut clock = 0;
        let mut count = 0;
        // From the last item down, so that items without arcs keep their order.
        for root in (0..n as Vertex).rev() {
            let mut next = Some(root).filter(|_| low[root as usize] == UNSEEN);
            loop {
                if let Some(item) = next.take() {
                    clock += 1;
                    low[item as usize] = clock;
                    open.push(item);
                    path.push(Visit { item, time: clock, successors: successors(item as usize) });
                }
                let Some(visit) = path.last_mut() else { break };
                let item = visit.item as usize;
                let time = visit.time;
                next = visit.successors.find(|&to| {
                    let seen = low[to as usize] != UNSEEN;
                    if seen {
                        low[item] = low[item].min(low[to as usize]);
                    }
                    !seen
                });
                if next.is_some() {
                    continue;
                }
                path.pop();
                if low[item] == time {
                    while let Some(member) = open.pop_if(|_| low[item] != DONE) {
                        (low[member as usize], of[member as usize]) = (DONE, count);
                    }
                    count += 1;
                } else if let Some(parent) = path.last() {
                    low[parent.item as usize] = low[parent.item as usize].min(low[item]);
                }
            }
        }
        of.iter_mut().for_each(|number| *number = count - 1 - *number);
        Self { of, count: count as usize }
    }

    pub fn sizes(&self) -> Vec<u32> {
        let mut sizes = vec![0; self.count];
        self.of.iter().for_each(|&number| sizes[number as usize] += 1);
        sizes
    }
}
