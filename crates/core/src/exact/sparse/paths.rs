//! Short cycles through an arc, by Dijkstra's search from both its ends.

use super::model::{ArcId, Model};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The length at which a cycle is no longer short.
pub const ONE: u32 = 1 << 28;
const UNREACHED: u32 = u32::MAX / 4;

#[derive(Clone, Copy)]
struct Label {
    distance: u32,
    /// The arc by which the search came.
    arc: ArcId,
}

const UNLABELLED: Label = Label { distance: UNREACHED, arc: 0 };
/// The search along the arcs from the head, and that against them from the tail.
const ALONG: usize = 0;
const AGAINST: usize = 1;

/// An arc as a search meets it.
#[derive(Clone, Copy)]
struct Hop {
    item: u32,
    length: u32,
}

pub struct Paths {
    /// The arcs by their tails, and by their heads.
    hops: [Vec<Hop>; 2],
    /// For each arc, its place when the arcs are sorted by their heads.
    places: Vec<u32>,
    labels: Vec<[Label; 2]>,
    touched: Vec<u32>,
    /// Distances in the high half, and items in the low.
    heaps: [BinaryHeap<Reverse<u64>>; 2],
    /// The arcs looked at so far.
    pub work: usize,
}

pub enum ShortestCycle {
    Cycle {
        length: u32,
    },
    None,
    /// The search was cut short.
    Unknown,
}

impl Paths {
    pub fn new(model: &Model) -> Self {
        let arcs = model.graph.arcs();
        let along = arcs.iter().map(|arc| Hop { item: arc.to, length: 0 }).collect();
        let against = model
            .entering
            .members
            .iter()
            .map(|&arc| Hop { item: arcs[arc as usize].from, length: 0 })
            .collect();
        Self {
            hops: [along, against],
            places: crate::problem::places(&model.entering.members),
            labels: vec![[UNLABELLED; 2]; model.graph.n()],
            touched: Vec::new(),
            heaps: Default::default(),
            work: 0,
        }
    }

    pub fn length(&self, arc: ArcId) -> u32 {
        self.hops[ALONG][arc as usize].length
    }

    /// A length is at least 1, so that shortest paths are simple.
    #[inline]
    pub fn set_length(&mut self, arc: ArcId, length: u32) {
        let length = length.clamp(1, ONE);
        self.hops[ALONG][arc as usize].length = length;
        self.hops[AGAINST][self.places[arc as usize] as usize].length = length;
    }

    /// Puts the shortest cycle through `arc` into `cycle`, if it is shorter than `ONE`. After about
    /// `effort` steps it takes the shortest so far.
    pub fn cycle_through(
        &mut self,
        model: &Model,
        arc: ArcId,
        effort: usize,
        cycle: &mut Vec<ArcId>,
    ) -> ShortestCycle {
        let arcs = model.graph.arcs();
        let own = self.length(arc);
        let ends = [arcs[arc as usize].to, arcs[arc as usize].from];
        for side in [ALONG, AGAINST] {
            self.labels[ends[side] as usize][side].distance = 0;
            self.heaps[side].clear();
            self.heaps[side].push(Reverse(ends[side].into()));
        }
        self.touched.extend(ends);
        let mut best = ONE - own;
        let mut meeting = None;
        let mut spent = [0; 2];
        let mut whole = true;
        while let [Some(&Reverse(along)), Some(&Reverse(against))] =
            self.heaps.each_ref().map(BinaryHeap::peek)
        {
            if (along >> 32) + (against >> 32) >= best.into() {
                break;
            }
            // Once a cycle is known, a better one is worth only a little more work.
            if spent[ALONG] + spent[AGAINST]
                > meeting.map_or(effort, |(_, when)| effort.min(2 * when))
            {
                whole = false;
                break;
            }
            let (side, top, other) = if spent[ALONG] <= spent[AGAINST] {
                (ALONG, along, against)
            } else {
                (AGAINST, against, along)
            };
            let item = top as u32 as usize;
            let distance = (top >> 32) as u32;
            self.heaps[side].pop();
            if distance > self.labels[item][side].distance {
                continue;
            }
            let span =
                if side == ALONG { model.graph.span(item) } else { model.entering.span(item) };
            spent[side] += 4 + span.len();
            for (at, hop) in span.clone().zip(&self.hops[side][span]) {
                let reached = distance + hop.length;
                let labels = &mut self.labels[hop.item as usize];
                if reached >= labels[side].distance.min(best) {
                    continue;
                }
                let through = reached + labels[1 - side].distance;
                if through < best {
                    (best, meeting) = (
                        through,
                        Some((
                            hop.item,
                            meeting.map_or(spent[ALONG] + spent[AGAINST], |(_, when)| when),
                        )),
                    );
                } else if reached + (other >> 32) as u32 >= best {
                    continue;
                }
                labels[side] = Label { distance: reached, arc: at as ArcId };
                self.touched.push(hop.item);
                self.heaps[side].push(Reverse(u64::from(reached) << 32 | u64::from(hop.item)));
            }
        }
        self.work += spent[ALONG] + spent[AGAINST] + self.touched.len();
        if let Some((middle, _)) = meeting {
            cycle.clear();
            for side in [ALONG, AGAINST] {
                let mut item = middle;
                while item != ends[side] {
                    let at = self.labels[item as usize][side].arc;
                    let step = if side == ALONG { at } else { model.entering.members[at as usize] };
                    cycle.push(step);
                    item = if side == ALONG {
                        arcs[step as usize].from
                    } else {
                        arcs[step as usize].to
                    };
                }
                if side == ALONG {
                    cycle.push(arc);
                    cycle.reverse();
                }
            }
        }
        self.touched.drain(..).for_each(|item| self.labels[item as usize] = [UNLABELLED; 2]);
        match meeting {
            Some(_) => ShortestCycle::Cycle { length: own + best },
            None if whole => ShortestCycle::None,
            None => ShortestCycle::Unknown,
        }
    }
}
