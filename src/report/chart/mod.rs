//! Charts as SVG, one kind to a file.

mod canvas;
mod deviation;
mod heat_map;
mod names;
mod profile;
mod progress;
mod proved;
mod ranks;
mod slopes;
mod spans;
mod sweep;
mod target;

pub use slopes::slopes;

use super::results::Results;
use lop_core::{Instance, Solution};

pub struct Chart {
    pub file: String,
    /// What it shows, for readers who cannot see it.
    pub caption: String,
    pub svg: String,
}

/// The intervals or ranges of the places if the `solution` has any, and else the matrix before and after.
pub fn of_answer(instance: &Instance, solution: &Solution) -> String {
    match super::places::spans(instance, solution) {
        Some(places) => spans::spans(&places),
        None => heat_map::heat_map(instance, solution.ordering.as_slice()),
    }
}

/// Whether a report gives one of its charts this name.
pub fn may_be_called(file: &str) -> bool {
    let known = ["deviation", "progress", "proved", "profile", "target", "ranks"];
    file.strip_suffix(".svg")
        .is_some_and(|stem| known.contains(&stem) || stem.starts_with("sweep-"))
}

/// The charts for which `comparison` has data.
pub fn all(comparison: &Results) -> Vec<Chart> {
    let methods = [
        deviation::chart(comparison),
        progress::chart(comparison),
        proved::chart(comparison),
        profile::chart(comparison),
        target::chart(comparison),
        ranks::chart(comparison),
    ];
    methods
        .into_iter()
        .flatten()
        .chain(super::sweep::experiments(comparison).iter().map(sweep::chart))
        .collect()
}
