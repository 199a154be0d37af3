//! The parameters by which `branch-cut` shares its budget. Each engine has its own.

// The start

/// With a budget of generations, the coefficients that bounding may read for each of them.
pub const EFFORT_PER_GENERATION: u64 = 20_000_000;
/// Smaller matrices are not worth starting threads for.
pub const THREADED_ITEMS: usize = 30;

// Bursts of the heuristic

/// Each burst is this much longer than the last.
pub const GROWTH: f64 = 5.0;
/// No burst is shorter, in seconds.
pub const SHORTEST: f64 = 0.001;

/// Before the last burst, the packing of cycles may go on until this share of the time has passed.
pub const PACKING_SHARE: f64 = 0.6;

// Turns

/// The longest turn of all parts together, in seconds.
pub const TURN: f64 = 1.0;
/// Shorter bursts do not report their progress.
pub const WATCHED_BURST: f64 = 0.1;
