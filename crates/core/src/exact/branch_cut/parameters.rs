//! The parameters by which `branch-cut` shares its budget. Each engine has its own.

// The start

/// With a budget of generations, the coefficients that bounding may read for each of them.
pub const EFFORT_PER_GENERATION: u64 = 20_000_000;
/// With a search state, that work is done in turns of at most so much, between which it is saved.
pub const SAVED_EFFORT: u64 = 1_000_000_000;
/// Smaller matrices are not worth starting threads for.
pub const THREADED_ITEMS: usize = 30;

// Rounds of a primal run and of bounding

/// Each round ends this many times as late as the one before.
pub const GROWTH: f64 = 2.5;
/// An instance that is set up within so many seconds is bounded first, since most such are proved at once.
pub const QUICK_SET_UP: f64 = 0.05;
/// That first bounding lasts at least so many seconds.
pub const FIRST_BOUNDING: f64 = 0.004;

/// The search's share of a round after a run that gained, and after one that did not.
pub struct Shares {
    pub gaining: f64,
    pub stalled: f64,
}

/// While the proof is on course, and while it is not.
pub const PROVING_SHARES: Shares = Shares { gaining: 0.15, stalled: 0.05 };
pub const SEARCHING_SHARES: Shares = Shares { gaining: 0.75, stalled: 0.4 };

// The semidefinite bound

/// It has no round that begins before this share of the time limit, so that it delays no proof that comes sooner.
pub const SEMIDEFINITE_START: f64 = 0.05;
/// Its least share of a round, and the tree's share of that round.
pub const SEMIDEFINITE_SHARE: f64 = 0.7;
pub const TREE_SHARE: f64 = 0.05;

// Turns

/// The longest turn of all components together, in seconds.
pub const TURN: f64 = 1.0;
/// Shorter primal runs do not report their progress.
pub const WATCHED_PRIMAL_RUN: f64 = 0.1;
