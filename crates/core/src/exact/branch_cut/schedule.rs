//! How a run's time is split between primal runs of `memetic-plus`, the tree and the semidefinite bound.
//!
//! 1. A run goes in rounds that grow longer, and the last one ends at the time limit.
//! 2. The search has much of a round unless the proof is on course, and less if its last run gained nothing.
//! 3. While the proof is not on course, the semidefinite bound takes the place of the tree.

use super::parameters::{
    GROWTH, PROVING_SHARES, SEARCHING_SHARES, SEMIDEFINITE_SHARE, SEMIDEFINITE_START, TREE_SHARE,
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

/// The seconds of each claimant, in the order of their turns.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Round {
    pub start: Start,
    pub searching: f64,
    pub bounding: f64,
    pub tightening: f64,
}

/// What the last round has brought.
#[derive(Clone, Copy)]
pub struct Progress {
    pub has_search_gained: bool,
    /// The share of the gap that its bounding closed.
    pub gap_closed: f64,
    /// The share of the search tree that is closed by now, and the seconds of all runs that took.
    pub tree_closed: f64,
    pub seconds: f64,
}

impl Progress {
    /// Whether the gap or the tree may close within the `limit`. The margin of that estimate shrinks as the run goes on.
    fn is_on_course(self, elapsed: f64, limit: f64) -> bool {
        let margin = limit / elapsed;
        // A gap falls by about as much in each round, and a tree closes at an even pace.
        let of_gap = self.gap_closed * (margin.log(GROWTH) + 1.0);
        let of_tree = self.tree_closed / self.seconds * (limit - elapsed) * margin;
        of_gap >= 1.0 - self.gap_closed || of_tree >= 1.0 - self.tree_closed
    }
}

/// The seconds of the round that begins after `elapsed` ones.
fn length(elapsed: f64, limit: f64) -> f64 {
    let later_rounds = ((limit / elapsed).log(GROWTH) - 1.0).round().max(0.0);
    let end = if limit.is_finite() { limit / GROWTH.powf(later_rounds) } else { GROWTH * elapsed };
    end - elapsed
}

impl Round {
    pub fn plan(
        emphasis: Emphasis,
        last: Progress,
        can_tighten: bool,
        elapsed: f64,
        limit: f64,
    ) -> Self {
        let is_on_course = last.is_on_course(elapsed, limit);
        let is_proving = is_on_course || emphasis == Emphasis::Bound;
        let shares = if is_proving { PROVING_SHARES } else { SEARCHING_SHARES };
        let (start, share) = match last.has_search_gained {
            true => (Start::Incumbent, shares.gaining),
            false => (Start::Afresh, shares.stalled),
        };
        let tightens = can_tighten && !is_on_course && elapsed >= SEMIDEFINITE_START * limit;
        let (searching, bounding) = match tightens {
            true => (share.min(1.0 - SEMIDEFINITE_SHARE - TREE_SHARE), TREE_SHARE),
            false => (share, 1.0 - share),
        };
        let seconds = length(elapsed, limit);
        Self {
            start,
            searching: searching * seconds,
            bounding: bounding * seconds,
            tightening: (1.0 - searching - bounding) * seconds,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn progress(gap_closed: f64, tree_closed: f64) -> Progress {
        Progress { has_search_gained: true, gap_closed, tree_closed, seconds: 10.0 }
    }

    #[test]
    fn a_proof_is_on_course_if_the_gap_or_the_tree_is() {
        assert!(progress(0.4, 0.0).is_on_course(10.0, 100.0));
        assert!(progress(0.01, 0.05).is_on_course(10.0, 100.0));
        assert!(!progress(0.01, 0.05).is_on_course(10.0, 20.0));
        assert!(!progress(0.01, 0.0).is_on_course(10.0, 100.0));
        assert!(!progress(0.0, 0.0).is_on_course(10.0, f64::INFINITY));
    }

    #[test]
    fn rounds_grow_and_the_last_ends_at_the_limit() {
        for (elapsed, end) in [(6.4, 16.0), (9.0, 16.0), (17.0, 40.0), (40.0, 100.0), (99.0, 100.0)]
        {
            assert!((elapsed + length(elapsed, 100.0) - end).abs() < 1e-9, "{elapsed}");
        }
        assert_eq!(length(2.0, f64::INFINITY), 3.0);
    }

    #[test]
    fn a_proof_that_is_on_course_loses_little_to_the_search_and_nothing_to_the_semidefinite_bound()
    {
        let plan = |last, can_tighten, elapsed| {
            Round::plan(Emphasis::Ordering, last, can_tighten, elapsed, 100.0)
        };
        let proving = plan(progress(0.5, 0.0), true, 40.0);
        assert!(proving.bounding > 50.0 && proving.tightening == 0.0);
        assert!(plan(progress(0.0, 0.0), false, 40.0).searching > 40.0);
        assert!(plan(progress(0.0, 0.0), true, 40.0).tightening > 36.0);
        assert_eq!(plan(progress(0.0, 0.0), true, 1.0).tightening, 0.0);
    }
}
