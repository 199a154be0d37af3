//! The problem, and what all solvers share.

mod budget;
mod crew;
mod decimal;
pub mod generate;
mod instance;
#[cfg(test)]
pub mod oracle;
mod ordering;
mod outcome;
mod random;
pub mod simd;

pub use budget::Budget;
pub use crew::Crew;
pub use decimal::Decimal;
pub use instance::{Arc, Instance, InstanceError, MAX_ITEMS, MAX_TOTAL, hex};
pub use ordering::{Item, Ordering, identity, positions};
pub use outcome::{Ending, Observer, Outcome, Silent, Work};
pub use random::Random;
