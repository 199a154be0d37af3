//! The parameters of `memetic-plus`.

use std::ops::{Range, RangeInclusive};

// The opening

/// Iterated descents go on for at least as long as so many first descents take.
pub const OPENING_DESCENTS: f64 = 30.0;
/// The random interchanges between two of those descents.
pub const OPENING_INTERCHANGES: usize = 7;

// Drawings

/// The share of a planned run that searches the whole matrix, before the windows have the rest.
pub const SHARE_BEFORE_WINDOWS: f64 = 0.2;

// Generations

/// The least distance between survivors starts at this share of the founders' mean distance.
pub const FIRST_DISTANCE: f64 = 0.4;
/// The shares of the children that come from crossover and from a difference. The others change a window.
pub const CROSSED: f64 = 0.5;
pub const DIFFERENTIAL: f64 = 0.15;
/// Generations between two regroupings of the search's strips.
pub const REGROUP: u64 = 100;
/// Seconds that regrouping may take for each entry of the matrix.
pub const REGROUP_COST: f64 = 2e-8;

// The first population

pub const FEWEST_MEMBERS: usize = 4;
pub const MOST_MEMBERS: usize = 400;
/// A founder's descent takes about as long as this many children.
pub const CHILDREN_PER_FOUNDER: f64 = 8.0;

// What the budget is spent on

/// The population over the cube root of the children.
pub const SIZE_FACTOR: f64 = 0.8;
/// With annealing, that factor falls as the root of the items, from this many on.
pub const SMALL: f64 = 60.0;
/// Fewer items need no annealing, and for more its two copies of the matrix would be too large.
pub const ANNEALED_ITEMS: RangeInclusive<usize> = 64..=4096;
/// A short run on few items does better with descents alone: children times items must reach this.
pub const LEAST_WORK: f64 = 2e6;
/// A child takes about as long as this many sweeps of annealing.
pub const SWEEPS_PER_CHILD: f64 = 2.0;
/// The share of the budget that anneals the founders. A short run gives more, up to the second
/// share, until each has `DUE_SWEEPS`.
pub const FOUNDING_SHARE: f64 = 0.1;
pub const MOST_FOUNDING_SHARE: f64 = 0.4;
pub const DUE_SWEEPS: f64 = 600.0;
/// More would not be better, and a budget may have no end.
pub const MOST_FOUNDING_SWEEPS: f64 = 20_000.0;
/// The sweeps that reheat a child, over the cube root of the children, and the most of them.
pub const REHEATING_FACTOR: f64 = 4.0;
pub const MOST_REHEATING_SWEEPS: f64 = 600.0;
/// The share of the generations that are reheated, once there are `MANY_CHILDREN`.
pub const REHEATED: f64 = 0.2;
pub const MANY_CHILDREN: f64 = 50_000.0;
/// The temperature at which annealing ends, in units of the mean gain.
pub const FROZEN: f64 = 0.25;

// Reheating a child

/// Reheating starts between this temperature and a multiple of the gains' spread, up to `HOTTEST`.
pub const MILDEST: f64 = 1.2;
pub const HEAT_PER_SPREAD: f64 = 3.0;
pub const HOTTEST: f64 = 14.0;

// Heavy tails

/// So many arcs for each item count as heavy, if their mean gain is so many times that of all arcs.
pub const HEAVY_ARCS_PER_ITEM: usize = 4;
pub const HEAVY_TAIL: f64 = 5.0;
/// From so many children for each entry of the matrix on, turning such arcs finds more than annealing does.
pub const CHILDREN_PER_ENTRY: f64 = 0.5;
/// The share of the children that come from it, and the most arcs that one has turned.
pub const TURNED: f64 = 0.3;
pub const MOST_TURNS: usize = 5;
/// The draws in which a heavy arc that points backward is looked for.
pub const DRAWS: usize = 100;
/// A neighbour is carried along from a share of the turned arc's gain in this range.
pub const TIES: Range<f64> = 0.125..0.875;
