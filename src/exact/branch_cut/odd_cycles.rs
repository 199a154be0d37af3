//! Separation of mod-2 cuts as short odd cycles, after Caprara and Fischetti.
//!
//! The vertices are the fractional pairs. A 3-cycle row joins two of its pairs once a bound cancels
//! the third; that edge's length is the slack of the row plus that of the bound, and its parity is
//! that of their limits. A closed walk of odd parity that is shorter than 1 sums to a violated cut.

use super::cuts::{Cut, Cycle};
use super::model::{Model, Pair};
use super::triangles::{Grid, ONE};
use crate::problem::{Budget, Item, Random};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

const UNREACHED: u32 = u32::MAX;
const LANES: usize = 32;
/// A pair is fractional from this far off 0 and 1.
const MARGIN: f64 = 0.15;
/// The longest edge, and what each edge adds so that short walks, and thus sparse cuts, win.
const LONGEST: i16 = ONE / 20 * 7;
const TOLL: u16 = ONE as u16 / 32;
/// A search gives up after labelling this many vertices.
const MOST_LABELS: usize = 2000;
/// A pair that is in this many new cuts starts no further search.
const MOST_CUTS: u8 = 2;
const LEAST_VIOLATION: f64 = 0.05;

#[derive(Clone, Copy)]
struct Edge {
    /// Twice the vertex that it leads to, plus its parity.
    target: u32,
    length: u16,
    cycle: Cycle,
}

struct Graph<'a> {
    model: &'a Model,
    grid: &'a Grid,
    /// The fractional pairs.
    pairs: Vec<Pair>,
    /// By pair: its index in `pairs`.
    vertices: Vec<u32>,
    /// By vertex: its range in `edges`, once a search has reached it.
    spans: Vec<Option<(u32, u32)>>,
    edges: Vec<Edge>,
    /// By twice the vertex plus a parity: the distance, and the state and edge that led there.
    labels: Vec<(u32, u32, u32)>,
    work: usize,
}

/// Violated cuts at `point`, which `grid` holds too, found in about `effort` steps.
pub fn separate(
    model: &Model,
    (grid, point): (&Grid, &[f64]),
    effort: usize,
    random: &mut Random,
    budget: &Budget,
) -> Vec<Cut> {
    let fractional = |&pair: &Pair| (MARGIN..1.0 - MARGIN).contains(&point[pair as usize]);
    let mut pairs: Vec<Pair> = (0..point.len() as Pair).filter(fractional).collect();
    random.shuffle(&mut pairs);
    let mut vertices = vec![UNREACHED; point.len()];
    (0..).zip(&pairs).for_each(|(vertex, &pair)| vertices[pair as usize] = vertex);
    let count = pairs.len();
    let (spans, labels) = (vec![None; count], vec![(UNREACHED, 0, 0); 2 * count]);
    let mut graph =
        Graph { model, grid, pairs, vertices, spans, edges: Vec::new(), labels, work: 0 };

    let (mut cuts, mut seen, mut covered) = (Vec::new(), HashSet::new(), vec![0_u8; count]);
    for source in 0..count {
        if graph.work > effort
            || graph.edges.len() > 1 << 20
            || (source % 64 == 63 && budget.spent())
        {
            break;
        }
        if covered[source] >= MOST_CUTS {
            continue;
        }
        let Some(cycles) = budget.simd.run(
            #[inline(always)]
            || graph.odd_walk(source),
        ) else {
            continue;
        };
        let cut = Cut::derive(model, cycles, point);
        if cut.violation(point) > LEAST_VIOLATION && seen.insert(cut.terms.clone()) {
            for term in &cut.terms {
                if let Some(times) = covered.get_mut(graph.vertices[term.pair as usize] as usize) {
                    *times = times.saturating_add(1);
                }
            }
            cuts.push(cut);
        }
    }
    cuts
}

impl Graph<'_> {
    /// The range of a vertex's edges, which are listed when they are first needed.
    #[inline(always)]
    fn span(&mut self, vertex: usize) -> (u32, u32) {
        if let Some(span) = self.spans[vertex] {
            return span;
        }
        let margin = (MARGIN * f64::from(ONE)) as i16;
        let start = self.edges.len() as u32;
        let [i, j] = self.model.ends[self.pairs[vertex] as usize].map(usize::from);
        let direct = self.grid.row(i)[j];
        let blocks = self
            .grid
            .row(i)
            .as_chunks::<LANES>()
            .0
            .iter()
            .zip(self.grid.row(j).as_chunks::<LANES>().0);
        for (block, (&from_i, &from_j)) in blocks.enumerate() {
            // The slack of the cycle i → j → k, or of its reverse, which is 1 minus that.
            let slack = |lane: usize| {
                ONE.wrapping_sub(direct).wrapping_sub(from_j[lane]).wrapping_add(from_i[lane])
            };
            let near = |value: i16| value.min(ONE.wrapping_sub(value)).max(0);
            let mut short = 0_u32;
            for lane in 0..LANES {
                let (a, b) = (near(from_i[lane]), near(from_j[lane]));
                short |= u32::from(
                    (near(slack(lane)).wrapping_add(a.min(b)) < LONGEST) & (a.max(b) >= margin),
                ) << lane;
            }
            while short != 0 {
                let lane = short.trailing_zeros() as usize % LANES;
                short &= short - 1;
                let third = block * LANES + lane;
                if third >= self.model.n || third == i || third == j {
                    continue;
                }
                let (keeps, drops) =
                    if near(from_i[lane]) > near(from_j[lane]) { (i, j) } else { (j, i) };
                let target = self.vertices[self.model.pair(keeps, third) as usize];
                if target == UNREACHED {
                    continue;
                }
                let [a, b, c] = if slack(lane) < ONE / 2 { [i, j, third] } else { [j, i, third] };
                let dropped = self.grid.row(drops.min(third))[drops.max(third)];
                let odd = (a > b) ^ (b > c) ^ (c > a) ^ (dropped > ONE / 2);
                self.edges.push(Edge {
                    target: 2 * target + u32::from(odd),
                    length: (near(slack(lane)) + near(dropped)) as u16 + TOLL,
                    cycle: [a, b, c].map(|item| item as Item),
                });
            }
        }
        self.work += self.model.n / 4 + 4 * (self.edges.len() - start as usize);
        *self.spans[vertex].insert((start, self.edges.len() as u32))
    }

    /// The rows of an odd closed walk through `source` that is shorter than 1. Dijkstra's search
    /// runs until walks of either parity meet; going on to the shortest costs more than it gains.
    #[inline(always)]
    fn odd_walk(&mut self, source: usize) -> Option<Vec<Cycle>> {
        let origin = 2 * source as u32;
        let (mut queue, mut touched) =
            (BinaryHeap::from([Reverse(u64::from(origin))]), vec![origin]);
        self.labels[origin as usize].0 = 0;
        let (mut shortest, mut meeting) = (ONE as u32, None);
        while let Some(Reverse(entry)) = queue.pop() {
            let (distance, state) = ((entry >> 32) as u32, entry as u32);
            if 2 * distance >= shortest || meeting.is_some() || touched.len() > MOST_LABELS {
                break;
            }
            if distance > self.labels[state as usize].0 {
                continue;
            }
            let (start, end) = self.span(state as usize / 2);
            self.work += 16 + (end - start) as usize;
            for index in start..end {
                let edge = self.edges[index as usize];
                let (next, reach) = (edge.target ^ state & 1, distance + u32::from(edge.length));
                let closed = reach.saturating_add(self.labels[next as usize ^ 1].0);
                if closed < shortest {
                    (shortest, meeting) = (closed, Some((state, edge.cycle, next ^ 1)));
                }
                if reach < self.labels[next as usize].0 && 2 * reach < shortest {
                    self.labels[next as usize] = (reach, state, index);
                    touched.push(next);
                    queue.push(Reverse(u64::from(reach) << 32 | u64::from(next)));
                }
            }
        }
        let walk = meeting.map(|(near, cycle, far)| {
            let mut cycles = vec![cycle];
            for mut state in [near, far] {
                while state != origin {
                    let (_, previous, edge) = self.labels[state as usize];
                    cycles.push(self.edges[edge as usize].cycle);
                    state = previous;
                }
            }
            cycles
        });
        touched.into_iter().for_each(|state| self.labels[state as usize].0 = UNREACHED);
        walk
    }
}
