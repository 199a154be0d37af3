//! The problem, and what all solvers share.

mod arithmetic;
mod backward;
mod budget;
mod decimal;
mod digest;
pub mod generate;
mod graph;
mod groups;
mod instance;
mod layer_order;
mod layers;
mod limits;
mod matrix;
pub mod oracle;
mod ordering;
mod outcome;
mod progress;
mod random;
mod task;
mod units;

pub use budget::Budget;
pub use decimal::Decimal;
pub use digest::hex;
pub use graph::{
    Buckets, Graph, Vertex, WeightedArc, from_one, places, sorted_within, swapped_pairs,
};
pub use groups::{groups, root_of};
pub use instance::{Instance, Prior, Weights};
pub use layer_order::LayerOrder;
pub use layers::Layers;
pub use limits::{InstanceError, MAX_ARCS, MAX_ITEMS, MAX_TOTAL, MAX_VERTICES};
pub use matrix::{Matrix, gcd};
pub use ordering::{Item, Ordering, identity, narrow, positions, widen};
pub use outcome::{Ending, Observer, Offset, Outcome, Silent, Work};
pub use progress::ProofProgress;
pub use random::Random;
pub use task::Task;
pub use units::{Placing, UnitKind, Units};
