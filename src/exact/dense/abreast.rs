//! One thread's work on eight nodes at once, which starts when the tree has so many open.

use super::cuts::odd_cycles::Depth;
use super::relaxation::bundle::{Bundle, LANES};
use super::shared::Tree;
use super::worker::{Task, Worker, worthwhile};
use crate::problem::Budget;

/// γ times the mean weight, and the same in a tree with deep cuts.
const BOOST: f32 = 4.0;
const DEEP_BOOST: f32 = 8.0;
/// The rounds that a node gets, unless it closes.
const FEWEST_ROUNDS: usize = 2;
const MOST_ROUNDS: usize = 40;
/// A round must move the bound by this multiple of what is worthwhile, or the node branches.
const IMPATIENCE: f64 = 2.0;
/// The rounds from one search for cuts to the next, while cuts are found.
const CUT_PERIOD: f64 = 5.0;
const LONGEST_CUT_PERIOD: f64 = 64.0;
/// Such a search may take this many steps for each coefficient of the bundle.
const CUT_EFFORT: usize = 16;
/// For γ, weights count up to the node's gap, or to this share of the tree's.
const LEAST_REACH: f64 = 0.15;

/// A node in a lane.
struct Seat {
    task: Task,
    /// The lane's inexact bound after the last round.
    latest: f64,
    /// The least of those.
    least: f64,
    rounds: usize,
}

pub struct Abreast {
    bundle: Bundle,
    seats: [Option<Seat>; LANES],
    /// The gap of the tree when the bundle was made.
    first_gap: f64,
    cut_period: f64,
    /// Rounds since the last search for cuts, each counted by its share of busy lanes.
    since_cuts: f64,
}

impl Abreast {
    /// `None` unless the tree has a node for each lane, and suits a bundle.
    pub fn new(tree: &Tree) -> Option<Self> {
        let bound =
            Some(tree.frontier()).filter(|frontier| frontier.waiting() >= LANES)?.bound()?;
        Bundle::suits(&tree.model).then(|| Self {
            bundle: Bundle::new(&tree.model),
            seats: Default::default(),
            first_gap: tree.model.unscaled(bound - tree.wanted()),
            cut_period: CUT_PERIOD,
            since_cuts: 0.0,
        })
    }

    /// Does one round on the nodes under way and on further open ones. False if there are none.
    pub fn advance(&mut self, worker: &mut Worker, tree: &Tree, budget: &Budget) -> bool {
        self.fill(worker, tree);
        if self.seats.iter().all(Option::is_none) {
            return false;
        }
        let wanted = tree.model.unscaled(tree.wanted());
        let least_reach = (LEAST_REACH * self.first_gap).max(1.0);
        let reach = |seat: &Option<Seat>| {
            seat.as_ref().map_or(0.0, |seat| seat.least - wanted).max(least_reach) as f32
        };
        let boost = if tree.is_deep() { DEEP_BOOST } else { BOOST };
        let figures =
            self.bundle.round(&tree.model, boost, self.seats.each_ref().map(reach), budget.simd);
        worker.effort += figures.effort as u64;
        for (lane, place) in self.seats.iter_mut().enumerate() {
            let bound = f64::from(figures.bounds[lane]);
            let is_done = |seat: &mut Seat| {
                let change = (std::mem::replace(&mut seat.latest, bound) - bound).abs();
                (seat.least, seat.rounds) = (seat.least.min(bound), seat.rounds + 1);
                let enough = (seat.least - wanted)
                    * worthwhile(figures.fractional[lane].into())
                    * IMPATIENCE;
                bound < wanted
                    || (seat.rounds >= FEWEST_ROUNDS && change <= enough)
                    || seat.rounds >= MOST_ROUNDS
            };
            self.since_cuts += if place.is_some() { 1.0 / LANES as f64 } else { 0.0 };
            if let Some(seat) = place.take_if(is_done) {
                self.bundle.export(lane, &mut worker.relaxation);
                worker.conclude(tree, seat.task, budget);
            }
        }
        if self.since_cuts >= self.cut_period {
            self.cut(worker, tree, budget);
        }
        true
    }

    fn fill(&mut self, worker: &mut Worker, tree: &Tree) {
        for (lane, place) in self.seats.iter_mut().enumerate().filter(|(_, seat)| seat.is_none()) {
            *place = worker.begin(tree).map(|task| {
                let bound = tree.model.unscaled(task.node.bound);
                Seat { task, latest: bound, least: bound, rounds: 0 }
            });
            match place {
                Some(_) => self.bundle.import(&tree.model, lane, &worker.relaxation),
                None => self.bundle.idle(lane),
            }
        }
    }

    /// Adds cuts for the node with the largest bound, whose subtree they serve longest.
    fn cut(&mut self, worker: &mut Worker, tree: &Tree, budget: &Budget) {
        let seated =
            self.seats.iter().enumerate().filter_map(|(lane, seat)| Some((lane, seat.as_ref()?)));
        let Some((lane, _)) = seated
            .filter(|(_, seat)| seat.rounds >= FEWEST_ROUNDS)
            .max_by(|(_, a), (_, b)| a.least.total_cmp(&b.least))
        else {
            return;
        };
        self.bundle.solution(lane, &mut worker.relaxation.point);
        let cuts =
            worker.find_cuts(tree, Depth::SHALLOW, CUT_EFFORT * self.bundle.entries(), budget);
        self.cut_period = if cuts.is_empty() {
            (2.0 * self.cut_period).min(LONGEST_CUT_PERIOD)
        } else {
            CUT_PERIOD
        };
        self.since_cuts = 0.0;
        self.bundle.add(cuts);
    }
}
