//! The pictures that `lop-compare solve` draws, as text.

use crate::report::chart;
use crate::report::files::Ordered;
use lop_core::{Instance, InstanceError, SideBySide, Solution};

fn check_size(instance: &Instance, solution: &Solution) -> Result<(), InstanceError> {
    match (instance.n(), solution.ordering.items().len()) {
        (expected, found) if expected != found => {
            Err(InstanceError::OrderingSize { expected, found })
        }
        _ => Ok(()),
    }
}

/// The SVG of `--plot`: the intervals or ranges of the places if the solution has any, and else
/// the matrix before and after as a heat map.
pub fn plot(instance: &Instance, solution: &Solution) -> Result<String, InstanceError> {
    check_size(instance, solution).map(|()| chart::of_answer(instance, solution))
}

/// The SVG of `--plot` for several orderings: a slope chart of their places.
pub fn slope_chart(orderings: &SideBySide) -> String {
    chart::slopes(orderings)
}

/// The DOT of `--dot-cycles`: each part of the graph that has cycles, with its backward arcs marked.
pub fn dot_cycles(instance: &Instance, solution: &Solution) -> Result<String, InstanceError> {
    check_size(instance, solution)?;
    let mut dot = Vec::new();
    // Writing to memory cannot fail.
    _ = Ordered { instance, order: solution.ordering.as_slice() }.write_dot_cycles(&mut dot);
    Ok(String::from_utf8_lossy(&dot).into())
}
