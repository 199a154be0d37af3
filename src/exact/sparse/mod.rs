//! Branch and cut on one piece that is held as arcs. A variable says whether its arc points
//! backward, and every cycle has such an arc.

mod cycles;
mod dual;
mod model;
mod part;
mod paths;
mod relaxation;
mod rounding;
mod separation;
mod worker;

pub use part::SparsePart;
