//! From a solution of the relaxation to an ordering: arcs are kept by ascending `x` unless they
//! close a cycle, with the order maintained after Pearce and Kelly.

use super::model::{ArcId, Model};
use crate::problem::{Budget, Vertex, places};

const CLOCK_PERIOD: usize = 256;

struct Acyclic<'a> {
    model: &'a Model<'a>,
    kept: Vec<bool>,
    places: Vec<Vertex>,
    seen: Vec<bool>,
    /// What the head reaches, and what reaches the tail, between the two.
    reached: [Vec<Vertex>; 2],
    work: usize,
}

impl Acyclic<'_> {
    /// Collects what one end reaches short of the other. False if it reaches that.
    fn explore(&mut self, side: usize, start: Vertex, other: Vertex) -> bool {
        let Self { model, kept, places, seen, reached, work } = self;
        let reached = &mut reached[side];
        let limit = places[other as usize];
        let mut next = 0;
        reached.push(start);
        while let Some(&item) = reached.get(next) {
            next += 1;
            let span = if side == 0 {
                model.graph.span(item as usize)
            } else {
                model.entering.span(item as usize)
            };
            *work += span.len();
            for index in span
                .map(|at| if side == 0 { at } else { model.entering.members[at] as usize })
                .filter(|&index| kept[index])
            {
                let arc = model.graph.arcs()[index];
                let end = if side == 0 { arc.to } else { arc.from };
                if end == other {
                    return false;
                }
                if (places[end as usize] < limit) == (side == 0)
                    && !std::mem::replace(&mut seen[end as usize], true)
                {
                    reached.push(end);
                }
            }
        }
        true
    }

    fn keep(&mut self, index: usize) {
        let arc = self.model.graph.arcs()[index];
        let fits = self.places[arc.from as usize] < self.places[arc.to as usize];
        self.kept[index] =
            fits || (self.explore(0, arc.to, arc.from) && self.explore(1, arc.from, arc.to));
        let Self { places, reached: [after, before], seen, .. } = self;
        if self.kept[index] && !fits {
            after.sort_unstable_by_key(|&item| places[item as usize]);
            before.sort_unstable_by_key(|&item| places[item as usize]);
            let mut free: Vec<Vertex> =
                before.iter().chain(&*after).map(|&item| places[item as usize]).collect();
            free.sort();
            before
                .iter()
                .chain(&*after)
                .zip(free)
                .for_each(|(&item, place)| places[item as usize] = place);
        }
        before.drain(..).chain(after.drain(..)).for_each(|item| seen[item as usize] = false);
    }
}

/// Starts from `order`, which most arcs fit already. Gives up after about `allowance` steps. Returns
/// the ordering and the steps taken.
pub fn round(
    model: &Model,
    point: &[f64],
    order: &[Vertex],
    allowance: usize,
    budget: &Budget,
) -> (Vec<Vertex>, usize) {
    let arcs = model.graph.arcs();
    let places = places(order);
    let backward = |index: ArcId| {
        places[arcs[index as usize].from as usize] > places[arcs[index as usize].to as usize]
    };
    let mut sorted: Vec<u64> = (0..arcs.len() as ArcId)
        .map(|index| {
            u64::from(2 * (point[index as usize] * 1024.0) as u32 + u32::from(backward(index)))
                << 32
                | u64::from(index)
        })
        .collect();
    sorted.sort_unstable();
    let seen = vec![false; order.len()];
    let mut acyclic = Acyclic {
        model,
        kept: vec![false; arcs.len()],
        places,
        seen,
        reached: Default::default(),
        work: 0,
    };
    for batch in sorted.chunks(CLOCK_PERIOD).take_while(|_| !budget.spent()) {
        batch.iter().for_each(|&entry| acyclic.keep(entry as ArcId as usize));
        if acyclic.work > allowance {
            break;
        }
    }
    (crate::problem::places(&acyclic.places), acyclic.work)
}
