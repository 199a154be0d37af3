//! Searches, with the GIL released.

use super::found::{Found, json};
use super::instance::{Instance, ordering};
use super::numbers::Value;
use super::value_error;
use lop_compare::{Comparison, Near, Progress, Shard};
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
    baseline: Option<Vec<[usize; 2]>>,
    certificate: Option<PathBuf>,
    state: Option<PathBuf>,
    shard: Option<[usize; 2]>,
}

#[derive(IntoPyObject)]
struct Verified {
    order: Vec<usize>,
    value: Value,
    bound: Value,
    optimal: bool,
}

impl Questions {
    fn added_to(self, settings: &lop_compare::Search) -> PyResult<lop_compare::Search> {
        let mut search = settings.clone();
        search.optima = self.optima;
        search.diverse = self.diverse;
        search.ranges = self.ranges;
        search.standings = self.standings;
        search.cycles = self.cycles.then_some(usize::MAX);
        search.bootstrap = self.bootstrap;
        search.generations = self.generations;
        search.start = self.start.as_deref().map(ordering).transpose()?;
        search.near = self.near.map_or(Near::Default, Near::Partial);
        search.baseline = self.baseline;
        search.certificate = self.certificate;
        search.state = self.state;
        search.shard = self.shard.and_then(|[index, count]| Shard::new(index, count));
        Ok(search)
    }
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

    fn solve(&self, py: Python, instance: &Instance, questions: Questions) -> PyResult<Found> {
        let search = questions.added_to(&self.settings)?;
        let solution =
            detached(py, self.progress.as_ref(), |watch| search.solve(&instance.inner, watch))?
                .map_err(value_error)?;
        Ok(Found::new(json(&solution)?, instance, solution))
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

    fn check(
        &self,
        py: Python,
        instance: &Instance,
        order: Vec<usize>,
        questions: Questions,
    ) -> PyResult<Found> {
        let search = questions.added_to(&self.settings)?;
        let given = ordering(&order)?;
        let checked = detached(py, self.progress.as_ref(), |watch| {
            search.check(&instance.inner, &given, watch)
        })?
        .map_err(value_error)?;
        Ok(Found::new(json(&checked)?, instance, checked.best))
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
