//! One thread's work on eight nodes at once, which starts when the tree has so many open.

use super::cuts::odd_cycles::Depth;
use super::parameters::{
    CUT_PERIOD, FEWEST_ROUNDS, IMPATIENCE, LANE_BOOST, LANE_CUT_EFFORT, LANE_DEEP_BOOST,
    LEAST_REACH, LONGEST_CUT_PERIOD, MOST_ROUNDS,
};
use super::relaxation::bundle::{Bundle, LANES};
use super::shared::{Subproblem, Tree};
use super::worker::{Worker, worthwhile};
use crate::problem::Budget;

/// A node in a lane.
struct LaneNode {
    subproblem: Subproblem,
    /// The lane's inexact bound after the last round.
    latest: f64,
    /// The least of those.
    least: f64,
    rounds: usize,
}

pub struct SimdNodes {
    bundle: Bundle,
    lanes: [Option<LaneNode>; LANES],
    /// The gap of the tree when the bundle was made.
    first_gap: f64,
    cut_period: f64,
    /// Rounds since the last search for cuts, each counted by its share of busy lanes.
    since_cuts: f64,
}

impl SimdNodes {
    /// `None` unless the tree has a node for each lane, and suits a bundle.
    pub fn new(tree: &Tree) -> Option<Self> {
        let bound =
            Some(tree.nodes.frontier()).filter(|frontier| frontier.waiting() >= LANES)?.bound()?;
        Bundle::suits(&tree.model).then(|| Self {
            bundle: Bundle::new(&tree.model),
            lanes: Default::default(),
            first_gap: tree.model.unscaled(bound - tree.cutoff()),
            cut_period: CUT_PERIOD,
            since_cuts: 0.0,
        })
    }

    /// Does one round on the nodes under way and on further open ones. False if there are none.
    pub fn advance(&mut self, worker: &mut Worker, tree: &Tree, budget: &Budget) -> bool {
        self.fill(worker, tree);
        if self.lanes.iter().all(Option::is_none) {
            return false;
        }
        let cutoff = tree.model.unscaled(tree.cutoff());
        let least_reach = (LEAST_REACH * self.first_gap).max(1.0);
        let reach = |node: &Option<LaneNode>| {
            node.as_ref().map_or(0.0, |node| node.least - cutoff).max(least_reach) as f32
        };
        let boost = if tree.is_deep() { LANE_DEEP_BOOST } else { LANE_BOOST };
        let figures =
            self.bundle.round(&tree.model, boost, self.lanes.each_ref().map(reach), budget.simd);
        worker.effort += figures.effort as u64;
        for (lane, place) in self.lanes.iter_mut().enumerate() {
            let bound = f64::from(figures.bounds[lane]);
            let is_done = |node: &mut LaneNode| {
                let change = (std::mem::replace(&mut node.latest, bound) - bound).abs();
                (node.least, node.rounds) = (node.least.min(bound), node.rounds + 1);
                let enough = (node.least - cutoff)
                    * worthwhile(figures.fractional[lane].into())
                    * IMPATIENCE;
                bound < cutoff
                    || (node.rounds >= FEWEST_ROUNDS && change <= enough)
                    || node.rounds >= MOST_ROUNDS
            };
            self.since_cuts += if place.is_some() { 1.0 / LANES as f64 } else { 0.0 };
            if let Some(node) = place.take_if(is_done) {
                self.bundle.export(lane, &mut worker.relaxation);
                worker.conclude(tree, node.subproblem, budget);
            }
        }
        if self.since_cuts >= self.cut_period {
            self.cut(worker, tree, budget);
        }
        true
    }

    fn fill(&mut self, worker: &mut Worker, tree: &Tree) {
        for (lane, place) in self.lanes.iter_mut().enumerate().filter(|(_, node)| node.is_none()) {
            *place = worker.begin(tree).map(|subproblem| {
                let bound = tree.model.unscaled(subproblem.node.bound());
                LaneNode { subproblem, latest: bound, least: bound, rounds: 0 }
            });
            match place {
                Some(_) => self.bundle.import(&tree.model, lane, &worker.relaxation),
                None => self.bundle.idle(lane),
            }
        }
    }

    /// Adds cuts for the node with the largest bound, whose subtree they serve longest.
    fn cut(&mut self, worker: &mut Worker, tree: &Tree, budget: &Budget) {
        let busy =
            self.lanes.iter().enumerate().filter_map(|(lane, node)| Some((lane, node.as_ref()?)));
        let Some((lane, _)) = busy
            .filter(|(_, node)| node.rounds >= FEWEST_ROUNDS)
            .max_by(|(_, a), (_, b)| a.least.total_cmp(&b.least))
        else {
            return;
        };
        self.bundle.solution(lane, &mut worker.relaxation.point);
        let cuts =
            worker.find_cuts(tree, Depth::SHALLOW, LANE_CUT_EFFORT * self.bundle.entries(), budget);
        self.cut_period = if cuts.is_empty() {
            (2.0 * self.cut_period).min(LONGEST_CUT_PERIOD)
        } else {
            CUT_PERIOD
        };
        self.since_cuts = 0.0;
        self.bundle.add(cuts);
    }
}
