//! What every method is given.

use super::budget::Budget;
use super::graph::Vertex;
use super::instance::Instance;
use super::limits::MAX_ITEMS;
use super::matrix::Matrix;
use super::ordering::{Item, narrow};
use super::outcome::{Ending, Observer, Outcome};

/// One run of a method. It holds no name and no reference value.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub instance: &'a Instance,
    /// The ordering to begin from.
    pub start: Option<&'a [Vertex]>,
    pub seed: u64,
    pub budget: &'a Budget,
    pub observer: &'a dyn Observer,
}

impl Task<'_> {
    /// Gives `solve` the weights as a matrix and the start as its items, if a matrix holds them.
    pub fn on_matrix(
        &self,
        solve: impl FnOnce(&Matrix, Option<Vec<Item>>) -> Outcome,
    ) -> Outcome<Vertex> {
        match self.instance.matrix() {
            Ok(matrix) => solve(&matrix, self.start.map(narrow)).widened(),
            Err(_) => Self::too_large_for_a_matrix(),
        }
    }

    pub fn too_large_for_a_matrix() -> Outcome<Vertex> {
        let why = format!("this method needs a matrix, which holds at most {MAX_ITEMS} items");
        Outcome::nothing(Ending::TooLarge, why)
    }
}
