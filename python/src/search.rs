//! Searches, with the GIL released.

use super::instance::{Instance, ordering};
use super::numbers::Value;
use super::value_error;
use lop_compare::{Contest, Progress, Solution, Verdict};
use pyo3::prelude::*;
use std::ops::ControlFlow;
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

/// `lop_compare._core.Found` in the stubs.
#[derive(IntoPyObject)]
struct Found {
    order: Vec<usize>,
    value: Value,
    bound: Value,
    backward: Value,
    backward_bound: Value,
    optimal: bool,
    unique: Option<bool>,
    optima: Vec<Vec<usize>>,
    places: Vec<(usize, usize)>,
    complete: bool,
    warnings: Vec<String>,
}

impl From<Solution> for Found {
    fn from(solution: Solution) -> Self {
        let optima = solution.optima.as_ref();
let ranges = solution.ranges.as_ref();
        Self {
            order: solution.ordering.items().collect(),
            value: solution.value.into(),
            bound: solution.bound.into(),
            backward: solution.backward.into(),
            backward_bound: solution.backward_bound.into(),
            optimal: solution.is_optimal(),
            unique: solution.unique,
            optima: optima
                .iter()
                .flat_map(|optima| &optima.orderings)
                .map(|order| order.items().collect())
                .collect(),
            places: ranges
                .iter()
                .flat_map(|ranges| &ranges.places)
                .map(|range| range.clone().into_inner())
                .collect(),
            complete: optima.is_none_or(|optima| optima.complete)
                && ranges.is_none_or(|ranges| ranges.complete),
            warnings: solution.warnings,
        }
    }
}

#[derive(IntoPyObject)]
struct Checked {
    optimal: Option<bool>,
    value: Value,
    broken: Vec<[usize; 2]>,
    best: Found,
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
        (settings.threads, settings.seed, settings.before) = (threads, seed, before);
        Self { settings, progress }
    }

    fn solve(
        &self,
        py: Python,
        instance: &Instance,
        optima: Option<usize>,
        ranges: bool,
    ) -> PyResult<Found> {
        let mut search = self.settings.clone();
        (search.optima, search.ranges) = (optima, ranges);
        detached(py, self.progress.as_ref(), |watch| search.solve(&instance.inner, watch))?
            .map(Found::from)
            .map_err(value_error)
    }

    fn check(&self, py: Python, instance: &Instance, order: Vec<usize>) -> PyResult<Checked> {
        let given = ordering(&order)?;
        let checked = detached(py, self.progress.as_ref(), |watch| {
            self.settings.check(&instance.inner, &given, watch)
        })?
        .map_err(value_error)?;
        let optimal =
            (checked.verdict != Verdict::Undecided).then_some(checked.verdict == Verdict::Optimal);
        Ok(Checked {
            optimal,
            value: checked.value.into(),
            broken: checked.broken,
            best: checked.best.into(),
        })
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
    let mut contest = Contest::new(search.settings.time);
    (contest.threads, contest.seed, contest.runs) =
        (search.settings.threads, search.settings.seed, runs);
    contest.methods = methods.unwrap_or(contest.methods);
    let named = instances.into_iter().map(|(name, instance)| (name, instance.get().inner.clone()));
    let named: Vec<_> = named.collect();
    detached(py, search.progress.as_ref(), |watch| {
        contest.run(named, watch).map(|report| report.json())
    })?
    .map_err(value_error)
}
