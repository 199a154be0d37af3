//! The parameters of the sparse engine. They steer the search; no bound is valid or invalid because of them.

// Sweeps

/// A sweep moves a row's multiplier by this, over its length, times its violation.
pub const STEP: f64 = 1.3;
/// γ times the mean cost: at first, its rise in each round, and at most. A small γ moves the
/// multipliers fast, and a large one lets them settle.
pub const FIRST_BOOST: f64 = 0.5;
pub const BOOST_RISE: f64 = 0.1;
pub const MOST_BOOST: f64 = 12.0;
/// The sweeps of one proximal step.
pub const SWEEPS: usize = 4;
/// A row with less slack than this has the second chance to stay for another round.
pub const TIGHT: f64 = 0.2;
pub const RETAINED: f64 = 0.8;
/// With more entries than this, the clock is read after each sweep.
pub const LARGE: usize = 1 << 16;

// The exact bound

/// The passes that mend the rounded multipliers.
pub const REPAIRS: usize = 2;

// The search for cycles

/// The greedy packing closes a backward arc by a path of up to so many arcs in each of its passes.
pub const ROUTED_HOPS: [usize; 8] = [2, 3, 4, 5, 6, 8, 12, 40];
/// The clock is read once in so many searches.
pub const CLOCK_PERIOD: usize = 32;
/// The steps of one search, at first.
pub const FIRST_EFFORT: usize = 4000;
/// What each arc adds to a cycle's length at first, so that short cycles win.
pub const FIRST_TOLL: f64 = 0.02;
/// The most cycles through one arc in a round.
pub const TRIES: usize = 3;
/// A round that finds a cycle in fewer of its searches than this looks further the next time.
pub const POOR_YIELD: f64 = 0.2;

// The work on a node

/// The proximal steps of a round.
pub const STEPS: usize = 6;
/// The search for cycles may take this many steps for each arc and each entry of a row.
pub const ROOT_SEARCH_EFFORT: usize = 12;
pub const NODE_SEARCH_EFFORT: usize = 4;
/// The steps of the greedy packing between two bounds, for each arc.
pub const PACKING_EFFORT: usize = 50;
/// Rounding may take this many steps for each arc.
pub const ROUNDING_EFFORT: usize = 400;
/// The relaxation does so many times the work of a rounding before the next, and more if that was in vain.
pub const ROUNDING_PAUSE: u64 = 2;
/// The cycles of annealing after a rounding, and about the steps that each takes for an arc.
pub const POLISH: u64 = 2;
pub const CYCLE_EFFORT: usize = 100;
/// A node branches once its last rounds closed less than this share of the gap each.
pub const ROOT_STALL: f64 = 0.0002;
pub const NODE_STALL: f64 = 0.02;

// Threads

/// The cycles of each annealing that a spare thread makes while the first one bounds.
pub const SPARE_CYCLES: u64 = 30;
/// Smaller graphs are bounded before a thread has started.
pub const THREADED_ARCS: usize = 5000;
