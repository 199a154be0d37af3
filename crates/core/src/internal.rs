//! What only `lop-formats` and `lop-compare` need. It promises nothing, and changes in any release.

pub use crate::answer::{
    ActiveSearch, DEFAULT_SEED, DEFAULT_TIME, Group, Moment, Monitor, RunResult, Status,
    Verification, Watch, broken_constraints, components, groups_warning, verify as verify_file,
};
pub use crate::exact::state::EXTENSION as STATE_EXTENSION;
pub use crate::exact::{branch_cut, certificate};
pub use crate::heuristic::{Individual, baselines, dense, insertion, memetic, plus, swap};
pub use crate::label::{Finder, natural_key, width};
pub use crate::problem::{
    Buckets, Budget, Ending, Graph, Item, Layers, MAX_ARCS, MAX_ITEMS, MAX_TOTAL, MAX_VERTICES,
    Matrix, Observer, Outcome, Placing, Prior, Random, Silent, Task, UnitKind, Units, Vertex,
    WeightedArc, Weights, Work, from_one, gcd, generate, groups, hex, identity, narrow, oracle,
    places, root_of, widen,
};
pub use crate::system::{
    Draft, available_memory, facts, processor_time, read_replaceable, simd, total_memory,
};

/// The rules by which labels are shown and matched.
pub mod label {
    pub use crate::label::{Index, clean, exact_key, key, quoted};
}
