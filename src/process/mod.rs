//! Other programs, run so that none outlives its time or this process.

mod guard;
pub mod machine;
mod supervise;
pub mod usage;

pub use guard::{Exit, GUARD_COMMAND, GuardArgs, guard};
pub use supervise::{Finished, Job, own_program};
