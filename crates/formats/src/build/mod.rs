//! From names, arcs and ballots to an instance and its ledger. Each step stands here once, for all
//! readers.

mod annotations;
mod arcs;
pub mod filter;
pub mod given;
mod graph;
mod items;
pub mod misdecoded;
mod names;
mod preferences;
mod reading;
pub mod sidedness;
mod suspects;
mod tally;
mod weights;
pub mod without;

pub use annotations::Annotations;
pub use arcs::{Arcs, Source};
pub use filter::{Field, Group, Selection};
pub use graph::{Attribute, Edge, Graph, undirected};
pub use items::{Items, Nodes};
pub use names::{Names, check_name};
pub use reading::{Ledger, Reading, share_of_weight};
pub use tally::{Scored, Tally};
pub use weights::{Weights, check_matrix_size, check_size};
