//! The files of graph tools. Items without arcs stay, and an undirected graph is refused.

pub mod adjacency;
pub mod crossings;
pub mod cycles;
mod declared;
pub mod dimacs;
pub mod dot;
pub mod edge_lines;
pub mod gexf;
pub mod gml;
pub mod graphml;
pub mod json;
pub mod market;
pub mod mermaid;
mod named;
pub mod pajek;
pub mod sized;
pub mod successors;
pub mod tgf;
mod tokens;
pub mod tsort;

pub use declared::undirected;
