//! The parameters of the semidefinite bound.

// The iteration

/// A block moves so many times the way to the point on the rows.
pub const RELAXATION: f32 = 1.6;
/// An item's own row and column are multiplied by this times `√n`, and at least by the second.
pub const OWN_SCALE: f32 = 0.3;
pub const LEAST_OWN_SCALE: f32 = 2.0;
/// The passes over all rows in one iteration.
pub const SWEEPS: usize = 2;
/// Within a round of a pass, no thread sees how the others move the pairs. With too few rounds they overshoot together,
/// so a pass has so many for each thread but the first, and at most the second figure.
pub const ROUNDS_PER_HELPER: usize = 8;
pub const MOST_ROUNDS: usize = 40;
/// The first penalty times `n`, for gains of the mean size 1. It is also the greatest: the negative parts start at zero,
/// and would grow too slowly under a higher one.
pub const MOST_PENALTY: f32 = 2.5;
/// Below this penalty, single precision would lose the products beside the gains.
pub const LEAST_PENALTY: f32 = 1e-4;
/// The penalty adapts so that the mean diagonal entry of the negative parts is this.
pub const BALANCE: f32 = 0.9;

// The rows on four items

/// They are renewed, and the penalty adapts, once in so many iterations. The bound is poor until the last of those.
pub const SEARCH_PERIOD: u32 = 3;
/// A row that is violated by less is not added.
pub const LEAST_VIOLATION: f32 = 0.01;
/// For each triple of items, one search adds at most so many rows, and there are at most so many in all.
pub const NEW_ROWS: f32 = 0.5;
pub const MOST_ROWS: f32 = 1.5;

// The blocks

/// Eigenvalues are told from zero down to this over the number of iterations, within the range that follows.
pub const RESOLUTION: f32 = 4.0;
pub const FINEST_RESOLUTION: f32 = 0.01;
pub const COARSEST_RESOLUTION: f32 = 0.2;
/// The share of a positive eigenvalue that may stay in the negative part, and of a negative one that may be missing.
pub const POSITIVE_TOLERANCE: f64 = 1e-5;
pub const NEGATIVE_TOLERANCE: f64 = 3e-3;
/// What is first added to the diagonal of a negative part, so that it has a Cholesky factor.
pub const FIRST_DIAGONAL_SHIFT: f64 = 1e-5;

// The polish

/// It has the time of so many iterations, and makes at most so many steps.
pub const POLISHING_ITERATIONS: u32 = 2;
pub const MOST_POLISHING_STEPS: usize = 32;
/// Each of its steps is so many times as long as that of an iteration.
pub const POLISHING_STRIDE: f32 = 100.0;

// Starting and ending

/// On a current processor an iteration takes about so many seconds times `n³`, plus the second figure times `n⁴`.
pub const CUBIC_SECONDS: f64 = 30e-9;
pub const QUARTIC_SECONDS: f64 = 0.35e-9;
/// The iterations that it takes to beat a bound are about this over the root of that bound's gap, as a share of all gains.
pub const ITERATIONS_TO_BEAT: f64 = 5.0;
/// The bytes that are needed for each triple of items, and those that a certificate adds.
pub const BYTES_PER_TRIPLE: u64 = 200;
pub const CERTIFIED_BYTES_PER_TRIPLE: u64 = 80;
/// The bound is evaluated when the iterations have grown by this share, and by so many.
pub const EVALUATION_GROWTH: f64 = 0.2;
pub const EVALUATION_PERIOD: u32 = 5;
/// Whether the bound still falls is first asked after so many iterations, and then whenever they have doubled.
pub const FIRST_REVIEW: u32 = 64;
/// It has stalled once a doubling closes less than this share of its gap.
pub const STALLED: f64 = 0.005;
/// A gap that tends to zero never stalls by that measure, so it also ends after so many iterations.
pub const MOST_ITERATIONS: u32 = 2000;
