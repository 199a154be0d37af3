//! From run records to tables, statistics and charts.

mod answer;
pub mod chart;
mod comparison;
mod document;
pub mod firmness;
mod folder;
mod inspection;
mod parameters;
mod render;
mod statistics;
mod sweep;
mod tables;

pub use answer::Answer;
pub use comparison::Comparison;
pub use document::printable;
pub use folder::write_folder;
pub use inspection::Inspection;
pub use render::{Format, csv::guarded, render, render_inspection, render_refusal};
