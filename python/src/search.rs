//! Searches, with the GIL released.

use super::found::{Found, SideBySide, json};
use super::instance::{Instance, ordering};
use super::numbers::Value;
use super::value_error;
use lop_compare::internal::Group;
use lop_compare::{Comparison, Progress, RequestError};
use pyo3::prelude::*;
use serde_json::{Map, Value as Json};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

#[derive(IntoPyObject)]
struct Verified {
    order: Vec<usize>,
    value: Value,
    bound: Value,
    optimal: bool,
}

/// The library's request, which Ctrl-C or an exception of the callback ends.
#[pyclass(frozen, module = "lop_compare._core")]
pub struct Search {
    search: lop_compare::Search,
    raised: Arc<OnceLock<PyErr>>,
}

/// The request with these `fields`. An error names the one that is wrong.
fn request(fields: Map<String, Json>) -> PyResult<lop_compare::Search> {
    let parse = |fields| serde_json::from_value::<lop_compare::Search>(Json::Object(fields));
    let search = parse(fields.clone()).map_err(|error| {
        let is_wrong = |field: &(String, Json)| parse(Map::from_iter([field.clone()])).is_err();
        let (name, _) = fields.clone().into_iter().find(is_wrong).unwrap_or_default();
        value_error(format!("{name}: {error}"))
    })?;
    search.validate().map_err(value_error)?;
    Ok(if fields.contains_key("time") { search } else { search.limited() })
}

impl Search {
    fn detached<T: Send, E: ToString + Send>(
        &self,
        py: Python,
        work: impl FnOnce() -> Result<T, E> + Send,
    ) -> PyResult<T> {
        let done = py.detach(work).map_err(value_error);
        self.raised.get().map_or(done, |raised| Err(raised.clone_ref(py)))
    }

    /// Runs a `search` that has this one's watcher.
    fn run(
        &self,
        py: Python,
        search: &lop_compare::Search,
        instance: &Instance,
    ) -> PyResult<Found> {
        let started = Instant::now();
        let solution = self.detached(py, || search.run(&instance.inner))?;
        Ok(Found::new(json(&solution)?, started, instance, solution))
    }
}

/// Solves the named `groups` in turn, and calls `take` with each name and what was found.
#[pyfunction]
pub fn side_by_side(
    groups: Vec<(String, PyRef<Instance>, PyRef<Search>)>,
    take: &Bound<PyAny>,
) -> PyResult<SideBySide> {
    let mut orderings = lop_compare::SideBySide::default();
    let all = groups.iter().map(|(name, instance, own)| Group {
        name,
        instance: &instance.inner,
        search: &own.search,
    });
    orderings.solve_each(all, |number, search| {
        let (name, instance, own) = &groups[number];
        let found = own.run(take.py(), search, instance)?;
        let ordering = found.solution.ordering.clone();
        take.call1((name, found)).map(|_| ordering)
    })?;
    Ok(SideBySide(orderings))
}

#[pymethods]
impl Search {
    #[new]
    fn new(fields: &str, progress: Option<Py<PyAny>>) -> PyResult<Self> {
        let raised = Arc::new(OnceLock::new());
        let caught = raised.clone();
        let watch = move |now: Progress| {
            let told = Python::attach(|py| {
                py.check_signals()?;
                let figures = (now.seconds, now.value.map(Value::from), now.bound.map(Value::from));
                progress.as_ref().map(|callback| callback.call1(py, figures).map(drop)).transpose()
            });
            match told {
                Ok(_) => ControlFlow::Continue(()),
                Err(error) => {
                    _ = caught.set(error);
                    ControlFlow::Break(())
                }
            }
        };
        let search = request(serde_json::from_str(fields).map_err(value_error)?)?;
        Ok(Self { search: search.watched_by(watch), raised })
    }

    fn solve(&self, py: Python, instance: &Instance) -> PyResult<Found> {
        self.run(py, &self.search, instance)
    }

    fn check(&self, py: Python, instance: &Instance, order: Vec<usize>) -> PyResult<Found> {
        let (given, started) = (ordering(&order)?, Instant::now());
        let checked = self.detached(py, || self.search.check(&instance.inner, &given))?;
        Ok(Found::new(json(&checked)?, started, instance, checked.best))
    }

    fn verify(&self, py: Python, instance: &Instance, path: PathBuf) -> PyResult<Verified> {
        let verified = self.detached(py, || self.search.verify(&instance.inner, path))?;
        Ok(Verified {
            order: verified.ordering.items().collect(),
            value: verified.value.into(),
            bound: verified.bound.into(),
            optimal: verified.value == verified.bound,
        })
    }

    /// The document of `--format json`.
    fn compare(
        &self,
        py: Python,
        instances: Vec<(String, Py<Instance>)>,
        methods: Option<Vec<String>>,
        runs: usize,
    ) -> PyResult<String> {
        const BASELINES: &str = "baselines";
        let mut comparison = Comparison::new(self.search.time);
        (comparison.limits, comparison.runs) = (self.search.clone(), runs);
        if let Some(names) = methods {
            comparison.baselines = names.iter().any(|name| name == BASELINES);
            let named = names.iter().filter(|name| *name != BASELINES).map(|name| name.parse());
            let methods: Result<Vec<_>, RequestError> = named.collect();
            comparison = comparison.with_methods(methods.map_err(value_error)?);
        }
        let named = instances.into_iter().map(|(name, own)| (name, own.get().inner.clone()));
        self.detached(py, || comparison.run_all(named).map(|report| report.json()))
    }
}
