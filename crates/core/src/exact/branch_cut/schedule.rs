//! How a run's time is split between bursts of `memetic-plus` and bounding.
//!
//! A run goes in rounds that grow longer, each a burst and then bounding. The burst's share follows
//! from what the rounds before have gained. The time limit only shortens the last round, or
//! stretches it if no proof is near, so a proof comes as soon under a short limit as under a long one.

use super::parameters::{
    EARLY, FAST_BOUNDING, FAST_GAIN, FAST_SHARE, GROWTH, OUTPACED_SHARE, PROOF_FAR_OFF,
    PROOF_IN_SIGHT, PROVING_SHARE, SLOW_SHARE, STALLED_SHARES, WIDE_GAP,
};
use crate::exact::tree::Start;

/// What a run cares about most when it cannot finish the proof.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Emphasis {
    /// The search never has much of the time.
    Bound,
    /// The search has most of the time while it finds better orderings.
    Ordering,
}

/// The value and the bound at one moment.
#[derive(Debug, Clone, Copy)]
pub struct Gap {
    pub value: i64,
    pub bound: i64,
}

impl Gap {
    /// The share of this gap that is gone at a `later` moment.
    fn closed_by(self, later: Self) -> f64 {
        1.0 - (later.bound - later.value) as f64 / (self.bound - self.value).max(1) as f64
    }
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
    /// The share of the gap that the last burst closed, and that the last bounding did.
    burst_closed: f64,
    bounding_closed: f64,
    /// If the gap is wide, the share of it that the last turn of bounding closed.
    wide_gap_closed: Option<f64>,
    /// The bursts in a row that gained nothing. One that found the incumbent anew counts twice.
    stalls: usize,
}

impl Schedule {
    pub fn new(emphasis: Emphasis) -> Self {
        Self { emphasis, burst_closed: 1.0, bounding_closed: 0.0, wide_gap_closed: None, stalls: 0 }
    }

    pub fn note_burst(&mut self, before: Gap, after: Gap, agreed: bool) {
        self.burst_closed = before.closed_by(after);
        self.stalls =
            if after.value > before.value { 0 } else { self.stalls + 1 + usize::from(agreed) };
    }

    /// `lately` is the gap before the last turn of bounding.
    pub fn note_bounding(&mut self, before: Gap, lately: Gap, after: Gap) {
        let is_wide = (after.bound - after.value) as f64 >= WIDE_GAP * after.value.abs() as f64;
        self.wide_gap_closed = is_wide.then(|| lately.closed_by(after));
        self.bounding_closed = before.closed_by(after);
    }

    /// Whether the search still gains, but leaves its time to bounding, which gains faster.
    pub fn is_outpaced(&self) -> bool {
        self.stalls == 0 && self.wide_gap_closed.is_some_and(|closed| closed >= FAST_BOUNDING)
    }

    fn share_of_search(&self) -> f64 {
        let share = match self.stalls {
            0 if self.burst_closed >= FAST_GAIN => FAST_SHARE,
            0 if self.is_outpaced() => OUTPACED_SHARE,
            0 if self.wide_gap_closed.is_some_and(|closed| closed < self.burst_closed) => {
                FAST_SHARE
            }
            0 => SLOW_SHARE,
            stalls => STALLED_SHARES[stalls.min(STALLED_SHARES.len()) - 1],
        };

        let is_proving = self.emphasis == Emphasis::Bound
            || (self.stalls > 0 && self.bounding_closed >= PROOF_IN_SIGHT);
        if is_proving { share.min(PROVING_SHARE) } else { share }
    }

    /// The round that begins after `elapsed` seconds, when so many are `remaining`.
    pub fn round(&self, elapsed: f64, remaining: f64) -> Round {
        let usual = (GROWTH - 1.0) * elapsed;
        let is_far_off =
            self.stalls == 0 && self.burst_closed + self.bounding_closed < PROOF_FAR_OFF;
        // One long burst finds more than a usual one and a part of the next.
        let is_last = remaining < usual * if is_far_off { 1.0 + GROWTH } else { 1.0 };
        let seconds = if is_last { remaining } else { usual };
        let is_early = elapsed < EARLY && !(is_last && is_far_off);
        let searching =
            self.share_of_search().min(if is_early { PROVING_SHARE } else { 1.0 }) * seconds;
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
        schedule.note_burst(Gap { value: 0, bound: 1000 }, searched, false);
        schedule.note_bounding(searched, searched, Gap { bound: 1000 - fall, ..searched });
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
    fn a_limit_beyond_the_round_does_not_change_it_unless_the_proof_is_far_off() {
        for schedule in [after(0, 10), after(50, 300), after(50, 700)] {
            assert_eq!(schedule.round(2.0, 3.0), schedule.round(2.0, 1e6));
        }
        assert_eq!(after(50, 10).round(2.0, 8.0).searching, 6.0);
    }
}
