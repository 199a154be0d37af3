//! Separation of mod-2 cuts as short odd cycles, after Caprara and Fischetti.
//!
//! The vertices are the fractional pairs. A 3-cycle row joins two of its pairs once a bound cancels
//! the third; that edge's length is the slack of the row plus that of the bound, and its parity is
//! that of their limits. A closed walk of odd parity that is shorter than 1 sums to a violated cut.

use super::triangles::{Grid, ONE};
use crate::exact::dense::model::{Model, Pair};
use crate::exact::dense::parameters::MOST_LABELS;
use crate::exact::dense::relaxation::cut::{Cut, Cycle};
use crate::problem::{Budget, Item, Random};
use std::collections::HashSet;
use std::hint::select_unpredictable;

const UNREACHED: u32 = u32::MAX;
const LANES: usize = 32;

/// How hard to look. Lengths are in the units of the grid.
#[derive(Clone, Copy)]
pub struct Depth {
    /// A pair is fractional from this far off 0 and 1.
    margin: f64,
    /// The longest edge.
    longest: i16,
    /// What each edge adds so that short walks, and thus sparse cuts, win.
    toll: u16,
    /// A search labels the vertices within this distance.
    radius: i16,
    least_violation: f64,
}

impl Depth {
    /// Sparse cuts that are violated by much.
    pub const SHALLOW: Self = Self {
        margin: 0.15,
        longest: ONE / 20 * 7,
        toll: ONE as u16 / 32,
        radius: ONE / 50 * 21,
        least_violation: 0.05,
    };
    /// Nearly all that there are, at several times the cost.
    pub const DEEP: Self = Self {
        margin: 0.03,
        longest: ONE / 5 * 3,
        toll: ONE as u16 / 200,
        radius: ONE / 20 * 11,
        least_violation: 0.01,
    };
}

#[derive(Clone, Copy)]
struct Edge {
    /// Twice the vertex that it leads to, plus its parity.
    target: u32,
    length: u16,
    cycle: Cycle,
}

/// How a search reached a state, which is twice a vertex plus a parity: from the high bits down, the
/// distance, the state before and the edge. So the least label is that of the shortest walk.
type Label = u64;
const DISTANCE_SHIFT: u32 = 48;
const STATE_SHIFT: u32 = 24;
const UNLABELLED: Label = 1 << 62;

#[inline(always)]
fn distance_of(label: Label) -> Label {
    label >> DISTANCE_SHIFT << DISTANCE_SHIFT
}

struct Graph<'a> {
    model: &'a Model,
    grid: &'a Grid,
    depth: Depth,
    /// The fractional pairs.
    pairs: Vec<Pair>,
    /// For each pair, its index in `pairs`.
    vertices: Vec<u32>,
    /// For each vertex, its range in `edges`, once a search has reached it.
    spans: Vec<Option<(u32, u32)>>,
    edges: Vec<Edge>,
    /// The search's label of each vertex, for each parity.
    labels: Vec<[Label; 2]>,
    /// The states that a search has labelled, in that order, and room for one more.
    queue: Vec<u32>,
    work: usize,
}

/// Violated cuts at `point`, which `grid` holds too, found in about `effort` steps.
pub fn separate(
    model: &Model,
    grid: &Grid,
    point: &[f64],
    depth: Depth,
    effort: usize,
    random: &mut Random,
    budget: &Budget,
) -> Vec<Cut> {
    let fractional =
        |&pair: &Pair| (depth.margin..1.0 - depth.margin).contains(&point[pair as usize]);
    let mut pairs: Vec<Pair> = (0..point.len() as Pair).filter(fractional).collect();
    random.shuffle(&mut pairs);
    let mut vertices = vec![UNREACHED; point.len()];
    (0..).zip(&pairs).for_each(|(vertex, &pair)| vertices[pair as usize] = vertex);
    let count = pairs.len();
    let spans = vec![None; count];
    let labels = vec![[UNLABELLED; 2]; count];
    let queue = vec![0; 2 * count + 1];
    let mut graph = Graph {
        model,
        grid,
        depth,
        pairs,
        vertices,
        spans,
        edges: Vec::new(),
        labels,
        queue,
        work: 0,
    };

    let mut cuts = Vec::new();
    let mut seen = HashSet::new();
    let mut covered = vec![false; count];
    for source in 0..count {
        if graph.work > effort
            || graph.edges.len() > 1 << 20
            || (source % 64 == 63 && budget.spent())
        {
            break;
        }
        // A pair that is in a new cut would mostly find that cut again.
        if covered[source] {
            continue;
        }
        let Some(cycles) = budget.simd.run(
            #[inline(always)]
            || graph.odd_walk(source),
        ) else {
            continue;
        };
        let cut = Cut::derive(model, cycles, point);
        if cut.violation(point) > depth.least_violation && seen.insert(cut.terms.clone()) {
            for term in &cut.terms {
                if let Some(covered) = covered.get_mut(graph.vertices[term.pair as usize] as usize)
                {
                    *covered = true;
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
        let margin = (self.depth.margin * f64::from(ONE)) as i16;
        let Depth { longest, toll, .. } = self.depth;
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
                let a = near(from_i[lane]);
                let b = near(from_j[lane]);
                short |= u32::from(
                    (near(slack(lane)).wrapping_add(a.min(b)) < longest) & (a.max(b) >= margin),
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
                    length: (near(slack(lane)) + near(dropped)) as u16 + toll,
                    cycle: [a, b, c].map(|item| item as Item),
                });
            }
        }
        self.work += self.model.n / 4 + 4 * (self.edges.len() - start as usize);
        *self.spans[vertex].insert((start, self.edges.len() as u32))
    }

    /// The rows of an odd closed walk through `source` that is shorter than 1. The search goes breadth
    /// first until walks of either parity meet: few edges make a sparse cut, and the shortest walk
    /// costs more to find than it gains. No branch in its inner loop depends on the data.
    #[inline(always)]
    fn odd_walk(&mut self, source: usize) -> Option<Vec<Cycle>> {
        let [too_long, too_far] =
            [ONE, self.depth.radius].map(|length| (length as Label) << DISTANCE_SHIFT);
        (self.labels[source][0], self.queue[0]) = (0, 2 * source as u32);
        let mut head = 0;
        let mut tail = 1;
        let mut meeting = too_long;
        while head < tail && tail <= MOST_LABELS && meeting == too_long {
            let state = self.queue[head];
            head += 1;
            let (start, end) = self.span(state as usize / 2);
            self.work += 16 + (end - start) as usize;
            let labels = &mut self.labels[..];
            let queue = &mut self.queue[..];
            let here = distance_of(labels.as_flattened()[state as usize])
                | Label::from(state) << STATE_SHIFT;
            for (index, edge) in
                (Label::from(start)..).zip(&self.edges[start as usize..end as usize])
            {
                let next = edge.target ^ state & 1;
                let both = &mut labels[next as usize / 2];
                let parity = next as usize % 2;
                let label = here + (Label::from(edge.length) << DISTANCE_SHIFT) + index;
                meeting = meeting.min(label + distance_of(both[parity ^ 1]));
                queue[tail] = next;
                tail += usize::from((label < too_far) & (both[parity] == UNLABELLED));
                both[parity] =
                    both[parity].min(select_unpredictable(label < too_far, label, UNLABELLED));
            }
        }
        let walk = (meeting < too_long).then(|| self.rows_of(meeting, 2 * source as u32));
        for &state in &self.queue[..tail] {
            self.labels[state as usize / 2] = [UNLABELLED; 2];
        }
        walk
    }

    /// The edge on which two walks from `origin` meet, and the edges of both.
    fn rows_of(&self, meeting: Label, origin: u32) -> Vec<Cycle> {
        let step = |label: Label| {
            let field = |shift: u32| (label >> shift) as u32 % (1 << STATE_SHIFT);
            (field(STATE_SHIFT), self.edges[field(0) as usize])
        };
        let (near, edge) = step(meeting);
        let mut cycles = Vec::with_capacity(16);
        cycles.push(edge.cycle);
        for mut state in [near, edge.target ^ near & 1 ^ 1] {
            while state != origin {
                let (previous, edge) = step(self.labels.as_flattened()[state as usize]);
                cycles.push(edge.cycle);
                state = previous;
            }
        }
        cycles
    }
}
