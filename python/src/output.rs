//! Files that are written as the program writes them.

use super::value_error;
use lop_compare::internal::{self, Inputs};
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyclass(frozen, module = "lop_compare._core")]
pub struct Output(internal::Output);

#[pymethods]
impl Output {
    /// Refuses a `path` that cannot be written, is one of the `inputs` or is a part of the `state`.
    #[new]
    fn new(path: PathBuf, inputs: Vec<PathBuf>, state: Option<PathBuf>) -> PyResult<Self> {
        internal::Output::claim(&path, &Inputs { files: inputs, state })
            .map(Self)
            .map_err(value_error)
    }

    fn write(&self, text: &str) -> PyResult<()> {
        Ok(self.0.write(|out| out.write_all(text.as_bytes()))?)
    }
}
