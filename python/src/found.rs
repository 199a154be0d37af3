//! What searches have found, kept for its pictures.

use super::instance::Instance;
use super::value_error;
use lop_compare::{Near, Solution, pictures};
use pyo3::prelude::*;
use std::sync::Arc;

/// A result of the library as JSON, which the package turns into its own classes.
pub fn json(result: impl serde::Serialize) -> PyResult<String> {
    serde_json::to_string(&result).map_err(value_error)
}

#[pyclass(frozen, module = "lop_compare._core")]
pub struct Found {
    #[pyo3(get)]
    json: String,
    instance: Arc<lop_compare::Instance>,
    solution: Solution,
}

impl Found {
    pub fn new(json: String, instance: &Instance, solution: Solution) -> Self {
        Self { json, instance: instance.inner.clone(), solution }
    }
}

#[pymethods]
impl Found {
    fn plot(&self, py: Python) -> PyResult<String> {
        py.detach(|| pictures::plot(&self.instance, &self.solution)).map_err(value_error)
    }

    fn dot_cycles(&self, py: Python) -> PyResult<String> {
        py.detach(|| pictures::dot_cycles(&self.instance, &self.solution)).map_err(value_error)
    }
}

#[derive(Default)]
#[pyclass(module = "lop_compare._core")]
pub struct SideBySide(lop_compare::SideBySide);

#[pymethods]
impl SideBySide {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn near(&self, instance: &Instance) -> Option<Vec<usize>> {
        if let Near::Partial(items) = self.0.near(&instance.inner) { Some(items) } else { None }
    }

    fn push(&mut self, name: String, found: &Found) {
        self.0.push(name, &found.instance, &found.solution.ordering);
    }

    fn places(&self) -> Vec<Vec<Option<usize>>> {
        self.0.places()
    }

    fn agreement(&self) -> PyResult<String> {
        json(self.0.agreement())
    }

    fn plot(&self) -> String {
        pictures::slope_chart(&self.0)
    }
}
