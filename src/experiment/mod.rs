//! Comparisons: what to run, running it, and keeping the results.

pub mod catalogue;
pub mod design;
pub mod external;
pub mod instance;
pub mod load;
pub mod methods;
pub mod parameter;
pub mod plan;
pub mod record;
pub mod runner;
pub mod session;
pub mod settings;
pub mod slurm;
pub mod store;
pub mod sweep;
