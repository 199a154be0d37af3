//! How a run's time is split between primal runs of `memetic-plus` and bounding.
//!
//! A run goes in rounds that grow longer, each a primal run and then bounding. The primal run's share follows
//! from what the rounds before have gained. The time limit only shortens the last round, or
//! stretches it if no proof is near, so a proof comes as soon under a short limit as under a long one.

use super::parameters::{
    EARLY, FAST_BOUNDING, FAST_GAIN, FAST_SHARE, GROWTH, OUTPACED_SHARE, PATIENCE, PROOF_FAR_OFF,
    PROOF_IN_SIGHT, PROVING_SHARE, SEMIDEFINITE_START, SLOW_SHARE, STALLED_SHARES, TREE_FAR_OFF,
    WIDE_GAP,
};
use crate::exact::tree::{Gap, Start};

/// What a run cares about most when it cannot finish the proof.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Emphasis {
    /// The search never has much of the time.
    Bound,
    /// The search has most of the time while it finds better orderings.
    Ordering,
}

/// Seconds of search, and then seconds of bounding.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Round {
    pub searching: f64,
    pub bounding: f64,
    pub start: Start,
}

pub struct Schedule {
    emphasis: Emphasis,
    /// The share of the gap that the last primal run closed, and that the last bounding did.
    primal_closed: f64,
    bounding_closed: f64,
    /// The share that the bounding before that one closed.
    bounding_closed_earlier: f64,
    /// What the last primal run added to the value, and whether bounding then added more.
    primal_gain: i64,
    is_outdone: bool,
    /// If the gap is wide, the share of it that the last turn of bounding closed.
    wide_gap_closed: Option<f64>,
    /// The primal runs in a row that gained nothing. One that found the incumbent anew counts twice.
    stalls: usize,
    /// The last primal run found the incumbent anew, so a longer one would hardly find more.
    agreed: bool,
    /// The share of the search tree that is closed.
    tree_closed: f64,
}

impl Schedule {
    pub fn new(emphasis: Emphasis) -> Self {
        Self {
            emphasis,
            primal_closed: 1.0,
            bounding_closed: 0.0,
            bounding_closed_earlier: 0.0,
            primal_gain: 0,
            is_outdone: false,
            wide_gap_closed: None,
            stalls: 0,
            agreed: false,
            tree_closed: 0.0,
        }
    }

    pub fn note_primal(&mut self, before: Gap, after: Gap, agreed: bool) {
        self.primal_closed = before.closed_by(after);
        self.primal_gain = after.value - before.value;
        self.agreed = agreed;
        self.bounding_closed_earlier = self.bounding_closed;
        self.stalls =
            if after.value > before.value { 0 } else { self.stalls + 1 + usize::from(agreed) };
    }

    /// `lately` is the gap before the last turn of bounding.
    pub fn note_bounding(&mut self, before: Gap, lately: Gap, after: Gap) {
        let is_wide = (after.bound - after.value) as f64 >= WIDE_GAP * after.value.abs() as f64;
        self.wide_gap_closed = is_wide.then(|| lately.closed_by(after));
        self.bounding_closed = before.closed_by(after);
        self.is_outdone = after.value - before.value > self.primal_gain;
    }

    pub fn note_tree(&mut self, closed_share: f64) {
        self.tree_closed = closed_share;
    }

    /// Whether neither the bound nor the tree gets on, while a longer primal run may yet find more.
    fn is_proof_far_off(&self) -> bool {
        let closed = self.primal_closed + self.bounding_closed;
        closed < PROOF_FAR_OFF
            && (self.stalls == 0 || (!self.agreed && self.tree_closed < TREE_FAR_OFF))
    }

    /// Whether the proof will hardly end within the `limit`, after `elapsed` seconds of this run and so many `seconds` of
    /// all. Neither the gap nor the tree may be on course for it, with a margin that shrinks as the run goes on.
    pub fn is_proof_out_of_reach(&self, elapsed: f64, limit: f64, seconds: f64) -> bool {
        let margin = limit / elapsed;
        // A gap falls by about as much in each round, and a tree closes at an even pace.
        let rounds_left = margin.log(GROWTH) + 1.0;
        let is_gap_on_course = self.bounding_closed * rounds_left >= 1.0 - self.bounding_closed;
        let closing = self.tree_closed / seconds * (limit - elapsed);
        let is_tree_on_course = closing * margin >= 1.0 - self.tree_closed;
        elapsed >= SEMIDEFINITE_START * limit && !is_gap_on_course && !is_tree_on_course
    }

    /// Whether the search still gains, but leaves its time to bounding, which gains faster.
    pub fn is_outpaced(&self) -> bool {
        self.stalls == 0 && self.wide_gap_closed.is_some_and(|closed| closed >= FAST_BOUNDING)
    }

    /// Whether bounding has lately closed the gap so fast that the proof may come within a round or two.
    fn has_proof_in_sight(&self) -> bool {
        let left = 1.0 - self.bounding_closed;
        let left_by_two = left * (1.0 - self.bounding_closed_earlier);
        left.min(left_by_two.sqrt()) <= 1.0 - PROOF_IN_SIGHT
    }

    /// Whether the search leaves most of the round that begins after `elapsed` seconds to the proof.
    fn is_proving(&self, elapsed: f64) -> bool {
        let can_wait = self.wide_gap_closed.is_none() && (elapsed < PATIENCE || self.is_outdone);
        self.emphasis == Emphasis::Bound
            || (self.has_proof_in_sight() && (self.stalls > 0 || can_wait))
    }

    fn share_of_search(&self) -> f64 {
        match self.stalls {
            0 if self.primal_closed >= FAST_GAIN => FAST_SHARE,
            0 if self.is_outpaced() => OUTPACED_SHARE,
            0 if self.wide_gap_closed.is_some_and(|closed| closed < self.primal_closed) => {
                FAST_SHARE
            }
            0 => SLOW_SHARE,
            _ if self.is_proof_far_off() => STALLED_SHARES[0],
            stalls => STALLED_SHARES[stalls.min(STALLED_SHARES.len()) - 1],
        }
    }

    /// The round that begins after `elapsed` seconds, when so many are `remaining`.
    pub fn round(&self, elapsed: f64, remaining: f64) -> Round {
        let usual = (GROWTH - 1.0) * elapsed;
        let is_far_off = self.is_proof_far_off();
        // One long primal run finds more than a usual one and a part of the next.
        let is_last = remaining < usual * if is_far_off { 1.0 + GROWTH } else { 1.0 };
        let seconds = if is_last { remaining } else { usual };
        let is_early = elapsed < EARLY && !(is_last && is_far_off);
        let most = if is_early || self.is_proving(elapsed) { PROVING_SHARE } else { 1.0 };
        let searching = self.share_of_search().min(most) * seconds;
        let start = if self.stalls == 0 { Start::Incumbent } else { Start::Afresh };
        Round { searching, bounding: seconds - searching, start }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(gain: i64, fall: i64) -> Schedule {
        let mut schedule = Schedule::new(Emphasis::Ordering);
        let searched = Gap { value: gain, bound: 1000 };
        schedule.note_primal(Gap { value: 0, bound: 1000 }, searched, false);
        schedule.note_bounding(searched, searched, Gap { bound: 1000 - fall, ..searched });
        schedule.note_tree(0.1);
        schedule
    }

    #[test]
    fn the_search_has_the_time_while_it_gains_and_no_proof_is_in_sight() {
        let share = |schedule: Schedule| {
            let round = schedule.round(1.0, 1e6);
            round.searching / (round.searching + round.bounding)
        };
        assert_eq!(share(after(50, 10)), 0.75);
        assert!(share(after(0, 10)) < 0.5 && share(after(0, 700)) < 0.2);
    }

    #[test]
    fn a_narrow_gap_that_closes_fast_is_bounded_while_the_run_is_young_or_bounding_finds_more() {
        let share = |bounding_gain: i64, elapsed: f64| {
            let gap = |gain: i64, left: i64| Gap {
                value: 1_000_000 + gain,
                bound: 1_000_000 + gain + left,
            };
            let mut schedule = Schedule::new(Emphasis::Ordering);
            schedule.note_primal(gap(0, 1000), gap(50, 950), false);
            schedule.note_bounding(gap(50, 950), gap(50, 950), gap(50 + bounding_gain, 100));
            let round = schedule.round(elapsed, 1e6);
            round.searching / (round.searching + round.bounding)
        };
        assert!(share(0, 0.5) < 0.2 && share(60, 4.0) < 0.2);
        assert_eq!(share(40, 4.0), 0.75);
    }

    #[test]
    fn a_search_that_stalls_keeps_its_share_only_while_the_proof_stalls_too() {
        let searching = |agreed: bool, tree_closed: f64| {
            let (mut schedule, gap) = (after(0, 0), Gap { value: 0, bound: 1000 });
            (0..3).for_each(|_| schedule.note_primal(gap, gap, agreed));
            schedule.note_tree(tree_closed);
            schedule.round(10.0, 1e6).searching
        };
        assert_eq!(
            [searching(false, 0.0), searching(true, 0.0), searching(false, 0.1)],
            [6.0, 0.75, 0.75]
        );
    }

    #[test]
    fn a_proof_is_out_of_reach_only_if_neither_the_gap_nor_the_tree_is_on_course() {
        let is_out_of_reach = |fall: i64, tree_closed: f64, limit: f64| {
            let mut schedule = after(0, fall);
            schedule.note_tree(tree_closed);
            schedule.is_proof_out_of_reach(10.0, limit, 10.0)
        };
        assert!(is_out_of_reach(10, 0.0, 100.0) && is_out_of_reach(10, 0.05, 20.0));
        assert!(!is_out_of_reach(400, 0.0, 100.0) && !is_out_of_reach(10, 0.05, 100.0));
        assert!(!is_out_of_reach(10, 0.0, 1000.0) && !is_out_of_reach(0, 0.0, f64::INFINITY));
    }

    #[test]
    fn a_limit_beyond_the_round_does_not_change_it_unless_the_proof_is_far_off() {
        for schedule in [after(0, 10), after(50, 300), after(50, 700)] {
            assert_eq!(schedule.round(2.0, 3.0), schedule.round(2.0, 1e6));
        }
        assert_eq!(after(50, 10).round(2.0, 8.0).searching, 6.0);
    }
}
