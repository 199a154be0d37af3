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
/// For so many seconds the proof comes first, since nobody waits for an ordering yet.
pub const EARLY: f64 = 0.07;
/// For so many seconds it also comes first if it is in sight and the gap is not wide.
pub const PATIENCE: f64 = 1.0;
/// A primal run gains fast if it closes this share of the gap.
pub const FAST_GAIN: f64 = 0.02;
/// Bounding gains fast if it closes this share of the gap in one turn.
pub const FAST_BOUNDING: f64 = 0.025;
/// The turns of a round's bounding.
pub const BOUNDING_TURNS: u32 = 4;
/// A gap is wide from this share of the value.
pub const WIDE_GAP: f64 = 0.05;
/// A proof is in sight while bounding closes this share of the gap, in the last round or on average in the last two.
pub const PROOF_IN_SIGHT: f64 = 0.5;
/// A proof is far off while a round closes less than this share of the gap.
pub const PROOF_FAR_OFF: f64 = 0.2;
/// Once the search stalls, it is far off only while less than this share of the tree is closed.
pub const TREE_FAR_OFF: f64 = 1e-3;

/// The search's share of a round while it gains fast, and while it gains at all.
pub const FAST_SHARE: f64 = 0.75;
pub const SLOW_SHARE: f64 = 0.55;
/// Its share while it gains slowly and bounding closes a wide gap fast.
pub const OUTPACED_SHARE: f64 = 0.25;
/// Its share after one, two, and more primal runs that gained nothing.
pub const STALLED_SHARES: [f64; 3] = [0.4, 0.15, 0.05];
/// Its greatest share while the proof comes first.
pub const PROVING_SHARE: f64 = 0.15;

// The semidefinite bound

/// It starts no earlier than after this share of the time limit, so that it delays no proof that comes sooner.
pub const SEMIDEFINITE_START: f64 = 0.1;
/// While it runs, it has at least this share of a round.
pub const SEMIDEFINITE_SHARE: f64 = 0.5;
/// The tree then has this share of what the search leaves.
pub const TREE_SHARE: f64 = 0.1;

// Turns

/// The longest turn of all components together, in seconds.
pub const TURN: f64 = 1.0;
/// Shorter primal runs do not report their progress.
pub const WATCHED_PRIMAL_RUN: f64 = 0.1;
