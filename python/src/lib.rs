//! `lop_compare._core`: the library's public items, in types that cross into Python.

mod found;
mod instance;
mod numbers;
mod output;
mod search;
mod wording;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

fn value_error(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::found::{Found, SideBySide};
    #[pymodule_export]
    use super::instance::{Instance, arcs, frame, matrix, rankings, read, tree};
    #[pymodule_export]
    use super::output::Output;
    #[pymodule_export]
    use super::search::{Search, side_by_side};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
