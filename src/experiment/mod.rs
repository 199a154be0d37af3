//! Comparisons: what to run, running it, and keeping the results.

pub mod catalogue;
pub mod external;
pub mod method;
pub mod plan;
pub mod record;
pub mod runner;
pub mod slurm;
pub mod store;
pub mod subject;
pub mod sweep;
mod trace;
pub mod trial;
