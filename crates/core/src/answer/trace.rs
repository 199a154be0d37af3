//! The history of a run's value and bound.

use crate::problem::{Budget, Observer, ProofProgress, Vertex};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// Kept moments are at least this factor apart in time, so a run of a day has about a hundred.
const SPACING: f64 = 1.2;

/// Seconds, and a figure that only rises.
#[derive(Default)]
pub struct Climb(Mutex<Vec<(f64, i64)>>);

impl Climb {
    fn note(&self, figure: i64, seconds: impl FnOnce() -> f64) {
        let mut moments = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if moments.last().is_none_or(|last| figure > last.1) {
            if let [.., before, last] = moments[..]
                && last.0 < before.0 * SPACING
            {
                moments.pop();
            }
            moments.push((seconds(), figure));
        }
    }

    fn last(&self) -> Option<i64> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).last().map(|moment| moment.1)
    }

    fn moments(&self) -> Vec<(f64, i64)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

pub struct Trace {
    clock: Budget,
    values: Climb,
    /// The bounds, negated so that they rise.
    bounds: Climb,
    pub nodes: AtomicU64,
    pub proof: Mutex<Option<ProofProgress>>,
    /// The resamples that are done.
    pub samples: AtomicUsize,
    /// A watcher waits for the best ordering, which then goes to `incumbent`.
    pub wants_incumbent: AtomicBool,
    pub incumbent: Mutex<Option<Vec<Vertex>>>,
}

impl Trace {
    /// Counts time from the start of `budget`.
    pub fn new(budget: &Budget) -> Self {
        Self {
            clock: budget.clone(),
            values: Climb::default(),
            bounds: Climb::default(),
            nodes: AtomicU64::default(),
            proof: Mutex::default(),
            samples: AtomicUsize::default(),
            wants_incumbent: AtomicBool::default(),
            incumbent: Mutex::default(),
        }
    }

    /// To the microsecond.
    pub fn seconds(&self) -> f64 {
        self.clock.elapsed().as_micros() as f64 / 1e6
    }

    pub fn value(&self) -> Option<i64> {
        self.values.last()
    }

    pub fn bound(&self) -> Option<i64> {
        self.bounds.last().map(|negated| -negated)
    }

    pub fn values(&self) -> Vec<(f64, i64)> {
        self.values.moments()
    }

    pub fn bounds(&self) -> Vec<(f64, i64)> {
        self.bounds.moments().into_iter().map(|(seconds, negated)| (seconds, -negated)).collect()
    }
}

impl Observer for Trace {
    fn improved(&self, value: i64) {
        self.values.note(value, || self.seconds());
    }

    fn bounded(&self, bound: i64) {
        self.bounds.note(-bound, || self.seconds());
    }

    fn explored(&self, nodes: u64) {
        self.nodes.fetch_max(nodes, Relaxed);
    }

    fn progressed(&self, progress: ProofProgress) {
        *self.proof.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress);
    }

    fn holds(&self, order: &dyn Fn() -> Vec<Vertex>) {
        if self.wants_incumbent.load(Relaxed) && self.wants_incumbent.swap(false, Relaxed) {
            let order = order();
            *self.incumbent.lock().unwrap_or_else(PoisonError::into_inner) = Some(order);
        }
    }
}
