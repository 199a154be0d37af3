//! The input flags as the user gives them, and as a reading prints them.

mod choice;
mod choices;
mod kind;
mod options;
mod range;
mod values;

pub use choice::{Spelling, Value};
pub use choices::{Axis, Best, Delimiter, Draws, Format, Labels, Mark, Sides, Unranked};
pub use kind::Kind;
pub use options::{FLAGS, Flag, Options, command_line};
pub use range::{CellRange, column_letters};
pub use values::{Columns, Filter, JudgeWeight, JudgeWeights, Optional};
