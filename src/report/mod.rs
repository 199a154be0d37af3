//! From run records to tables, statistics and charts.

mod answer;
mod anytime;
mod backward;
pub mod chart;
mod document;
mod dot;
mod entry;
pub mod files;
mod finding;
mod folder;
mod groups;
mod inspection;
mod lead;
mod parameters;
mod places;
mod ranking;
mod render;
mod results;
mod rows;
mod score;
mod series;
mod significance;
mod solved;
mod statistics;
mod sweep;
mod tables;
mod terms;
#[cfg(test)]
mod tests;
mod view;

pub use answer::MOST_LISTED;
pub use document::{counted, printable};
pub use entry::RunOn;
pub use folder::write_folder;
pub use groups::Groups;
pub use inspection::Inspection;
pub use render::{Format, render, render_answer, render_groups, render_inspection, render_refusal};
pub use results::Results;
pub use solved::{Given, Solved};
pub use view::{Renaming, View};
