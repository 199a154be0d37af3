//! What searches have found, kept for its pictures.

use super::instance::Instance;
use super::value_error;
use lop_compare::{Solution, pictures};
use pyo3::prelude::*;
use std::sync::Arc;
use std::time::Instant;

/// A result of the library as JSON, which the package turns into its own classes.
pub fn json(result: impl serde::Serialize) -> PyResult<String> {
    serde_json::to_string(&result).map_err(value_error)
}

#[pyclass(frozen, module = "lop_compare._core")]
pub struct Found {
    #[pyo3(get)]
    json: String,
    #[pyo3(get)]
    seconds: f64,
    instance: Arc<lop_compare::Instance>,
    pub solution: Solution,
}

impl Found {
    pub fn new(json: String, started: Instant, instance: &Instance, solution: Solution) -> Self {
        let seconds = started.elapsed().as_secs_f64();
        Self { json, seconds, instance: instance.inner.clone(), solution }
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

#[pyclass(frozen, module = "lop_compare._core")]
pub struct SideBySide(pub lop_compare::SideBySide);

#[pymethods]
impl SideBySide {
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
