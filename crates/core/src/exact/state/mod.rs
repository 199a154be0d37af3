//! A proof that outlives its run: a folder of files, each with an ordering and a cover of what is open.
//!
//! Every file is a whole and true statement by itself. A shard's file lists the other shards'
//! subproblems as open, and files only ever combine by intersection. So a file that is lost, old or
//! doubled can leave a subproblem open, but never drop one.

mod file;
mod folder;
mod gather;
mod journal;
#[cfg(test)]
mod tests;

pub use file::{EXTENSION, Role};
pub use folder::{Folder, Shard};
pub use gather::Gathered;
pub use journal::Journal;
