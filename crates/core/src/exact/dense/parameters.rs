//! The parameters of the dense engine. They steer the search; no bound is valid or invalid because of them.

use super::cuts::triangles::ONE;

// Sizes

/// Past this many items the relaxation would not fit in a few gigabytes, and the bound stays the
/// one that gives each pair its better direction.
pub const MAX_RELAXED: usize = 3000;
/// The bytes that the workers after the first may take together.
pub const WORKERS_BYTES: usize = 48 << 20;
pub const WORKER_BYTES_PER_PAIR: usize = 160;

// Sweeps over the rows of one node

/// The share of its violation that a sweep adds to a row's multiplier. Past 0.55 it diverges.
pub const STEP: f64 = 0.45;
/// The same for a row with a pair that does not respond.
pub const LONG_STEP: f64 = 0.65;
/// A pair whose `z` is this far outside [0, 1] does not respond.
pub const UNRESPONSIVE: f64 = 0.1;
/// The sweeps of one proximal step.
pub const SWEEPS: usize = 4;
/// More rows than this are swept as they lie, and fewer in batches. Batches keep the processor from
/// waiting for a row that shares a pair with the one before. So many rows seldom do, and batches
/// would only copy them into more than twice the memory, and keep the clock from being read.
pub const LARGE: usize = 1 << 16;

// The cutting-plane loop on one node

/// γ times the mean weight.
pub const BOOST: f64 = 2.1;
/// The proximal steps of a round at the root.
pub const ROOT_STEPS: usize = 3;
/// The same below the root.
pub const NODE_STEPS: usize = 2;
/// A row is added from this violation.
pub const LEAST_VIOLATION: i16 = ONE / 256;
/// The most active rows for each pair.
pub const ROWS_PER_PAIR: usize = 4;
/// The search for cuts may take this many steps for each coefficient of the relaxation.
pub const CUT_EFFORT: usize = 50;
/// Cuts serve a whole subtree, so they need close only this part of what a branching would.
pub const CUT_DISCOUNT: f64 = 0.25;
/// A root with so many fractional pairs has a huge tree. If they are still a minority, the weights
/// have a structure that deep cuts can use, and the root goes on with those.
pub const DEEP_FROM: f64 = 1200.0;
/// A gap below this, in mean gains, is left to the tree.
pub const DEEP_GAP: f64 = 4.0;
/// What then takes the place of `BOOST` and `CUT_EFFORT`, and a further discount.
pub const DEEP_BOOST: f64 = 8.0;
pub const DEEP_EFFORT: usize = 200;
pub const DEEP_DISCOUNT: f64 = 0.1;
/// The weight of the last round of cuts in their yield.
pub const YIELD_MEMORY: f64 = 0.2;
/// Where cuts have not paid, one node in so many tries them again.
pub const RETRY_PERIOD: usize = 64;

// The separation of mod-2 cuts

/// A search gives up after labelling so many states.
pub const MOST_LABELS: usize = 2000;

// Nodes side by side in vector lanes

/// γ times the mean weight, and the same in a tree with deep cuts.
pub const LANE_BOOST: f32 = 4.0;
pub const LANE_DEEP_BOOST: f32 = 8.0;
/// The rounds that a node gets, unless it closes.
pub const FEWEST_ROUNDS: usize = 2;
pub const MOST_ROUNDS: usize = 40;
/// A round must move the bound by this multiple of what is worthwhile, or the node branches.
pub const IMPATIENCE: f64 = 2.0;
/// The rounds from one search for cuts to the next, while cuts are found.
pub const CUT_PERIOD: f64 = 5.0;
pub const LONGEST_CUT_PERIOD: f64 = 64.0;
/// Such a search may take this many steps for each coefficient of the bundle.
pub const LANE_CUT_EFFORT: usize = 16;
/// For γ, weights count up to the node's gap, or to this share of the tree's.
pub const LEAST_REACH: f64 = 0.15;

// Sweeps in vector lanes

/// The proximal steps of a round, and the sweeps of each.
pub const LANE_STEPS: usize = 6;
pub const LANE_SWEEPS: usize = 2;
/// The share of its violation that a sweep adds to a 3-cycle row's multiplier.
pub const LANE_STEP: f32 = 0.5;
/// The share of its usual step that a cut takes.
pub const LANE_CUT_STEP: f32 = 0.9;
/// New rows are looked for once in so many rounds.
pub const SEPARATION_PERIOD: usize = 3;
/// A 3-cycle row is added from this violation.
pub const LANE_LEAST_VIOLATION: f32 = 0.02;
/// A pair is fractional within this distance of one half.
pub const FRACTIONAL: f32 = 0.4;

// The tree

/// For a certificate, the multipliers of a node that branches are rounded at the cost of its gap over this.
pub const GAP_PER_ROUNDING_LOSS: i128 = 16;
/// Below the root, the relaxation is rounded to an ordering once in this many rounds.
pub const ROUNDING_PERIOD: u64 = 8;
/// The weight of the last node in the pace.
pub const PACE_MEMORY: f64 = 0.05;
/// At this pace a subtree is small, and is searched depth first.
pub const DIVING_PACE: f64 = 0.08;
