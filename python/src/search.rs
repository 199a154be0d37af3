//! Searches, with the GIL released.

use super::instance::{Instance, ordering};
use super::numbers::Value;
use super::value_error;
use lop_compare::{Comparison, Near, Progress};
use pyo3::prelude::*;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

type Watch<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

/// Runs `work` without the GIL. Ctrl-C, or an exception of the `progress` callback, ends it.
fn detached<T: Send>(
    py: Python,
    progress: Option<&Py<PyAny>>,
    work: impl FnOnce(Watch) -> T + Send,
) -> PyResult<T> {
    let mut raised = None;
    let done = py.detach(|| {
        work(&mut |now| {
            let told = Python::attach(|py| {
                py.check_signals()?;
                let figures = (now.seconds, now.value.map(Value::from), now.bound.map(Value::from));
                progress.map(|callback| callback.call1(py, figures)).transpose()
            });
            raised = told.err();
            if raised.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    });
    raised.map_or(Ok(done), Err)
}

/// `lop_compare._core.Questions` in the stubs.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Questions {
    optima: Option<usize>,
    diverse: Option<usize>,
    ranges: bool,
    standings: bool,
    cycles: bool,
    bootstrap: Option<usize>,
    generations: Option<u64>,
    start: Option<Vec<usize>>,
    near: Option<Vec<usize>>,
    certificate: Option<PathBuf>,
}

#[derive(IntoPyObject)]
struct Verified {
    order: Vec<usize>,
    value: Value,
    bound: Value,
    optimal: bool,
}

/// A result of the library as JSON, which the package turns into its own classes.
fn json(result: impl serde::Serialize) -> PyResult<String> {
    serde_json::to_string(&result).map_err(value_error)
}

#[pyclass(frozen, module = "lop_compare._core")]
pub struct Search {
    settings: lop_compare::Search,
    progress: Option<Py<PyAny>>,
}

#[pymethods]
impl Search {
    #[new]
    fn new(
        time: f64,
        threads: usize,
        seed: u64,
        before: Vec<[usize; 2]>,
        progress: Option<Py<PyAny>>,
    ) -> Self {
        let mut settings =
            lop_compare::Search::new(Duration::try_from_secs_f64(time).unwrap_or(Duration::MAX));
        settings.threads = threads;
        settings.seed = seed;
        settings.before = before;
        Self { settings, progress }
    }

    fn solve(&self, py: Python, instance: &Instance, questions: Questions) -> PyResult<String> {
        let mut search = self.settings.clone();
        search.optima = questions.optima;
        search.diverse = questions.diverse;
        search.ranges = questions.ranges;
        search.standings = questions.standings;
        search.cycles = questions.cycles.then_some(usize::MAX);
        search.bootstrap = questions.bootstrap;
        search.generations = questions.generations;
        search.start = questions.start.as_deref().map(ordering).transpose()?;
        search.near = questions
            .near
            .as_deref()
            .map(ordering)
            .transpose()?
            .map_or(Near::Default, Near::Ordering);
        search.certificate = questions.certificate;
        detached(py, self.progress.as_ref(), |watch| search.solve(&instance.inner, watch))?
            .map_err(value_error)
            .and_then(json)
    }

    fn verify(&self, py: Python, instance: &Instance, path: PathBuf) -> PyResult<Verified> {
        let verified =
            py.detach(|| self.settings.verify(&instance.inner, path)).map_err(value_error)?;
        Ok(Verified {
            order: verified.ordering.items().collect(),
            value: verified.value.into(),
            bound: verified.bound.into(),
            optimal: verified.value == verified.bound,
        })
    }

    fn check(&self, py: Python, instance: &Instance, order: Vec<usize>) -> PyResult<String> {
        let given = ordering(&order)?;
        let checked = detached(py, self.progress.as_ref(), |watch| {
            self.settings.check(&instance.inner, &given, watch)
        })?
        .map_err(value_error)?;
        json(checked)
    }
}

/// The document of `--format json`.
#[pyfunction]
pub fn compare(
    py: Python,
    search: &Search,
    instances: Vec<(String, Py<Instance>)>,
    methods: Option<Vec<String>>,
    runs: usize,
) -> PyResult<String> {
    let mut comparison = Comparison::new(search.settings.time);
    comparison.threads = search.settings.threads;
    comparison.seed = search.settings.seed;
    comparison.runs = runs;
    comparison.methods = methods.unwrap_or(comparison.methods);
    let named = instances.into_iter().map(|(name, instance)| (name, instance.get().inner.clone()));
    let named: Vec<_> = named.collect();
    detached(py, search.progress.as_ref(), |watch| {
        comparison.run(named, watch).map(|report| report.json())
    })?
    .map_err(value_error)
}
