//! The files of graph tools. Items without arcs stay, and an undirected graph is refused.

pub mod adjacency;
pub mod crossings;
mod declared;
pub mod dimacs;
pub mod dot;
pub mod edge_lines;
pub mod gml;
pub mod graphml;
pub mod market;
pub mod pajek;
pub mod sized;
mod tokens;

pub use declared::undirected;
