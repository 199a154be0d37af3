//! Charts as SVG, one kind to a file.

mod canvas;
mod deviation;
mod heat_map;
mod profile;
mod progress;
mod proved;
mod ranks;
mod spans;
mod sweep;

pub use heat_map::heat_map;
pub use spans::spans;

use super::results::Results;

pub struct Chart {
    pub file: String,
    /// What it shows, for readers who cannot see it.
    pub caption: String,
    pub svg: String,
}

/// The charts for which `comparison` has data.
pub fn all(comparison: &Results) -> Vec<Chart> {
    let methods = [
        deviation::chart(comparison),
        progress::chart(comparison),
        proved::chart(comparison),
        profile::chart(comparison),
        ranks::chart(comparison),
    ];
    methods
        .into_iter()
        .flatten()
        .chain(super::sweep::experiments(comparison).iter().map(sweep::chart))
        .collect()
}
