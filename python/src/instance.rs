//! Instances from arrays, arcs, frames and files.

use super::numbers::{Entry, Numbers, Value, integers};
use super::value_error;
use super::wording::worded;
use lop_compare::{Decimal, Frame, Input, InstanceError, Offer, Ordering, ReadError, Reader};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc;
use std::time::Duration;

type Arcs<End> = Vec<[End; 2]>;

#[pyclass(frozen, module = "lop_compare._core")]
pub struct Instance {
    pub inner: Arc<lop_compare::Instance>,
    #[pyo3(get)]
    reading: String,
    #[pyo3(get)]
    flags: Vec<String>,
    #[pyo3(get)]
    warnings: Vec<String>,
    #[pyo3(get)]
    kept: Vec<[usize; 2]>,
    #[pyo3(get)]
    group: Option<String>,
    #[pyo3(get)]
    doubt: Option<String>,
}

impl From<Input> for Instance {
    fn from(input: Input) -> Self {
        Self {
            inner: Arc::new(input.instance),
            reading: worded(&input.reading),
            flags: input.flags,
            kept: input.kept,
            group: input.group,
            doubt: input.doubt.as_ref().map(worded),
            warnings: input.warnings.iter().map(worded).collect(),
        }
    }
}

pub fn ordering(items: &[usize]) -> PyResult<Ordering> {
    Ordering::new(items).ok_or_else(|| value_error("the ordering must hold each item once"))
}

#[pymethods]
impl Instance {
    #[getter]
    fn n(&self) -> usize {
        self.inner.n()
    }

    #[getter]
    fn labels(&self) -> Option<&[String]> {
        self.inner.labels()
    }

    #[getter]
    fn total_weight(&self) -> Value {
        self.inner.total_weight().into()
    }

    fn find(&self, labels: Vec<String>) -> PyResult<Vec<usize>> {
        self.inner.find(&labels).map_err(value_error)
    }

    fn with_prior(&self, py: Python, games: &str) -> PyResult<Self> {
        let games: Decimal = games
            .parse()
            .map_err(|_| value_error(format!("prior: expected a number, found {games}")))?;
        let inner = py.detach(|| self.inner.with_prior(games)).map_err(value_error)?;
        Ok(Self {
            inner: Arc::new(inner),
            reading: self.reading.clone(),
            flags: self.flags.clone(),
            warnings: Vec::new(),
            kept: self.kept.clone(),
            group: self.group.clone(),
            doubt: self.doubt.clone(),
        })
    }

    fn look_up(&self, labels: Vec<String>) -> Vec<Option<usize>> {
        self.inner.look_up(&labels)
    }

    /// The arcs in a baseline's file, and the names in its rows with an item that is gone.
    fn baseline(&self, path: PathBuf) -> PyResult<(Arcs<usize>, Arcs<String>)> {
        let allowed = lop_compare::internal::read_baseline(&path, &self.inner);
        let allowed = allowed.map_err(|error| value_error(worded(&error.message())))?;
        Ok((allowed.arcs, allowed.gone))
    }

    fn feedback_arcs(&self, order: Vec<usize>) -> PyResult<Vec<(usize, usize, Value)>> {
        let arcs = self.inner.feedback_arcs(&ordering(&order)?).into_iter();
        Ok(arcs.map(|(from, to, weight)| (from, to, weight.into())).collect())
    }
}

/// Converts `weights` for `build`. The first bad one that is not on a loop ends in an error with its `ends`.
fn convert(
    weights: &Numbers,
    labels: Option<&[String]>,
    ends: impl Fn(usize) -> [usize; 2],
    build: impl FnOnce(&mut dyn Iterator<Item = Decimal>) -> Result<Input, InstanceError>,
) -> PyResult<Input> {
    let mut fault = None;
    let name = |item: usize| {
        labels
            .and_then(|labels| labels.get(item))
            .map_or(item.to_string(), |label| format!("'{label}'"))
    };
    let input = build(&mut (0..weights.len()).map(|at| {
        weights.get(at).decimal().unwrap_or_else(|cause| {
            let [from, to] = ends(at);
            if from != to && fault.is_none() {
                fault = Some(format!("the weight from {} to {}: {cause}", name(from), name(to)));
            }
            0.into()
        })
    }));
    fault.map_or_else(|| input.map_err(value_error), |fault| Err(value_error(fault)))
}

#[pyfunction]
pub fn matrix(
    py: Python,
    n: usize,
    weights: Numbers,
    labels: Option<Vec<String>>,
) -> PyResult<Instance> {
    let ends = |at| [at / n.max(1), at % n.max(1)];
    py.detach(|| {
        let input = convert(&weights, labels.as_deref(), ends, |weights| match labels.clone() {
            Some(labels) => Input::from_square(labels, weights.collect()),
            None => Input::from_matrix(n, weights),
        });
        Ok(input?.into())
    })
}

#[pyfunction]
pub fn arcs(
    py: Python,
    n: usize,
    tails: &[u8],
    heads: &[u8],
    weights: Numbers,
    labels: Option<Vec<String>>,
) -> PyResult<Instance> {
    py.detach(|| {
        let ends: Vec<[usize; 2]> = integers(tails)
            .zip(integers(heads))
            .map(|(from, to)| [from as usize, to as usize])
            .collect();
        if ends.len() != weights.len() {
            return Err(value_error(format!(
                "expected {} weights, found {}",
                ends.len(),
                weights.len()
            )));
        }
        let build = |weights: &mut dyn Iterator<Item = Decimal>| {
            let arcs = ends.iter().zip(weights).map(|(&[from, to], weight)| (from, to, weight));
            Input::from_arcs(n, arcs)
        };
        let mut input = convert(&weights, labels.as_deref(), |at| ends[at], build)?;
        if let Some(labels) = labels {
            input.instance = input.instance.labelled(labels).map_err(value_error)?;
        }
        Ok(input.into())
    })
}

/// A `ValueError` with the fields of `lop_compare._refusals.Refusal`.
fn refusal(error: ReadError) -> PyErr {
    let offer = |offer: &Offer| (offer.flags.clone(), offer.n, offer.first_items.clone());
    let question = error.question();
    PyValueError::new_err((
        worded(&error.message()),
        Vec::from_iter(error.readings().iter().map(offer)),
        serde_json::json!(error.columns()).to_string(),
        question.column_lines(),
        question.jobs(),
    ))
}

/// `lop_compare._core.Request` in the stubs.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Request {
    flags: Vec<String>,
    keep: Vec<(String, String)>,
    by: Option<String>,
}

impl Request {
    fn reader(&self) -> PyResult<Reader> {
        let reader = Reader::with_flags(&self.flags)
            .map_err(|error| value_error(worded(error.message())))?;
        Ok(self.keep.iter().fold(reader, |reader, (column, value)| reader.keep(column, value)))
    }
}

/// Runs `work` on a thread of its own, and leaves it to end by itself after Ctrl-C.
fn interruptible<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    const PATIENCE: Duration = Duration::from_millis(50);
    /// The main thread's stack, for which the limit on nesting is chosen.
    const STACK_BYTES: usize = 8 << 20;
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || _ = sender.send(work()))?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(done) => return Ok(done),
                Err(mpsc::RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                Err(error) => return Err(value_error(format!("the reader failed: {error}"))),
            }
        }
    })
}

fn instances(
    py: Python,
    read: impl FnOnce() -> Result<Vec<Input>, ReadError> + Send + 'static,
) -> PyResult<Vec<Instance>> {
    Ok(interruptible(py, read)?.map_err(refusal)?.into_iter().map(Instance::from).collect())
}

/// One instance, or one for each group.
#[pyfunction]
pub fn read(py: Python, path: PathBuf, request: Request) -> PyResult<Vec<Instance>> {
    let reader = request.reader()?;
    let read = move || match request.by {
        Some(column) => reader.read_by(path, &column),
        None => reader.read(path).map(|input| vec![input]),
    };
    instances(py, read)
}

/// The same for a tree of objects, which comes as JSON.
#[pyfunction]
pub fn tree(py: Python, json: String, request: Request) -> PyResult<Vec<Instance>> {
    const NAME: &str = "the data";
    let reader = request.reader()?;
    instances(py, move || match request.by {
        Some(column) => reader.parse_by(NAME, json.as_bytes(), &column),
        None => reader.parse(NAME, json.as_bytes()).map(|input| vec![input]),
    })
}

/// Each of the `ballots` lists its places, with the items that tie there.
#[pyfunction]
pub fn rankings(
    py: Python,
    labels: Vec<String>,
    ballots: Vec<Vec<Vec<usize>>>,
    counts: Numbers,
    request: Request,
) -> PyResult<Vec<Instance>> {
    let reader = request.reader()?;
    let voters = (0..counts.len()).map(|at| counts.get(at).decimal().map_err(value_error));
    let ballots = ballots.into_iter().zip(voters.collect::<PyResult<Vec<_>>>()?);
    instances(py, move || Ok(vec![reader.read_rankings("the rankings", labels, ballots)?]))
}

#[pyfunction]
pub fn frame(
    py: Python,
    headings: Vec<String>,
    columns: Vec<Bound<PyList>>,
    request: Request,
) -> PyResult<Vec<Instance>> {
    const NAME: &str = "the frame";
    let reader = request.reader()?;
    let mut frame = Frame::new(&headings);
    let mut row = Vec::new();
    for at in 0..columns.first().map_or(0, |column| column.len()) {
        row.clear();
        for column in &columns {
            row.push(Entry::of(&column.get_item(at)?)?);
        }
        frame.push(row.iter().map(Entry::cell));
    }
    let read = move || match request.by {
        Some(column) => reader.read_frame_by(NAME, &frame, &column),
        None => reader.read_frame(NAME, &frame).map(|input| vec![input]),
    };
    instances(py, read)
}
