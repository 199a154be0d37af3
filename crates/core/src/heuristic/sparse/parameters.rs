//! The parameters of the annealing on graphs.

// Temperatures, cycles and chains

/// Temperatures count in median weights. From this one the broad shape of an ordering stays.
pub const WARM: f32 = 0.5;
/// Annealing from this temperature changes only details.
pub const MILD: f32 = 0.25;
pub const COLD: f32 = 0.1;
pub const FROZEN: f32 = 1e-6;
/// A fresh start has this many mean weights.
pub const HOT: f64 = 1.0;
/// The sweeps of each level in a cycle.
pub const SWEEPS: usize = 2;
/// The levels of clusters above the items.
pub const LEVELS: usize = 5;
pub const CLUSTER_SIZE: u32 = 4;
/// The levels of a cycle have at most so many times the links of the first.
pub const CYCLE_LINKS: usize = 3;
/// About the seconds that a cycle takes for each arc.
pub const CYCLE_COST: f64 = 3e-7;
/// The first rung of the ladder has time for at least so many cycles.
pub const FIRST_CYCLES: f64 = 2.0;
/// A fresh start is of use only if it gets so many cycles.
pub const FRESH_CYCLES: f64 = 40.0;
/// With a budget of generations there are this many chains, on any number of threads.
pub const CHAINS: usize = 4;

// Peeling

/// It gives up once it has cut at more than so many items, and one in so many of those placed.
pub const FIRST_CUTS: usize = 64;
pub const ITEMS_PER_CUT: usize = 3;
/// A score follows about so many arcs.
pub const LOOK_AHEAD: usize = 200;
/// A follower of the last item scores so many times as much, since a path most likely goes on there.
pub const NEXT_IN_LINE: f64 = 8.0;

// One move

/// A gap that is worse than the best by so many halvings of its chance is never drawn.
pub const HOPELESS: f32 = 20.0;
