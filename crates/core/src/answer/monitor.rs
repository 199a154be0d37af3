//! One run: watches a solver, then checks what it returns. Nothing that it says of the value is
//! believed.

use super::run::{RunResult, Status};
use super::trace::Trace;
use crate::problem::{
    Budget, Decimal, Ending, Instance, Observer, Ordering, Outcome, ProofProgress, Vertex,
};
use crate::system::processor_time;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

/// How often a run is looked at.
const TICK: Duration = Duration::from_millis(100);
/// As much stack as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Does `work` on another thread, and meanwhile calls `tick` on this one, ten times a second.
pub fn watched<T: Send>(work: impl FnOnce() -> T + Send, mut tick: impl FnMut()) -> T {
    // If no thread can be started, the work is still here to be done without one.
    let waiting = Mutex::new(Some(work));
    let perform =
        || waiting.lock().unwrap_or_else(PoisonError::into_inner).take().map(|work| work());
    let (running, ended) = mpsc::channel::<()>();
    let done = thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
            let _running = running;
            perform()
        });
        while ended.recv_timeout(TICK) == Err(mpsc::RecvTimeoutError::Timeout) {
            tick();
        }
        worker.ok()?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    done.or_else(perform).expect("the work is taken once")
}

/// A run under way. Clones see the same run, from other threads.
#[derive(Clone)]
pub struct Monitor {
    trace: Arc<Trace>,
    decimals: u32,
}

impl Monitor {
    /// Counts time from the start of `budget`.
    pub fn new(instance: &Instance, budget: &Budget) -> Self {
        Self { trace: Arc::new(Trace::new(budget)), decimals: instance.decimals() }
    }

    fn in_user_units(&self, units: i64) -> Decimal {
        Decimal::new(units, -(self.decimals as i32))
    }

    pub fn seconds(&self) -> f64 {
        self.trace.seconds()
    }

    /// The best value so far.
    pub fn value(&self) -> Option<Decimal> {
        self.trace.value().map(|units| self.in_user_units(units))
    }

    /// The best bound so far.
    pub fn bound(&self) -> Option<Decimal> {
        self.trace.bound().map(|units| self.in_user_units(units))
    }

    /// The nodes of the search tree so far.
    pub fn nodes(&self) -> u64 {
        self.trace.nodes.load(Relaxed)
    }

    /// How far the proof is, once the tree has branched.
    pub fn proof(&self) -> Option<ProofProgress> {
        *self.trace.proof.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The resamples that are done.
    pub fn samples(&self) -> usize {
        self.trace.samples.load(Relaxed)
    }

    pub(super) fn count_sample(&self) {
        self.trace.samples.fetch_add(1, Relaxed);
    }

    /// Asks the solver for its best ordering, which it hands over when it next can.
    pub fn request_incumbent(&self) {
        self.trace.wants_incumbent.store(true, Relaxed);
    }

    /// Takes the ordering that was requested, if the solver has handed it over.
    pub fn take_incumbent(&self) -> Option<Vec<Vertex>> {
        self.trace.incumbent.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    /// Runs `solver`. If it panics, only this run fails.
    pub fn run(
        &self,
        instance: &Instance,
        solver: impl FnOnce(&dyn Observer) -> Outcome<Vertex>,
    ) -> RunResult {
        let spent = processor_time::spent();
        let outcome = catch_unwind(AssertUnwindSafe(|| solver(&*self.trace)));
        let outcome =
            outcome.unwrap_or_else(|_| Outcome::nothing(Ending::Failed, "the solver crashed"));
        let value = outcome
            .order
            .as_ref()
            .map(|order| Ordering::checked(order, instance.n()).map(|_| instance.evaluate(order)));
        let (outcome, value) = match (value, outcome.bound) {
            (Some(None), _) => {
                (Outcome::nothing(Ending::Failed, "the solver returned no permutation"), None)
            }
            (Some(Some(value)), Some(bound)) if value > bound => {
                let note = format!(
                    "the solver's value is above its own bound {}",
                    self.in_user_units(bound)
                );
                (
                    Outcome { bound: None, ending: Ending::Failed, note: Some(note), ..outcome },
                    Some(value),
                )
            }
            _ => (outcome, value.flatten()),
        };
        value.into_iter().for_each(|value| self.trace.improved(value));
        outcome.bound.into_iter().for_each(|bound| self.trace.bounded(bound));
        let status = match (outcome.ending, value) {
            (Ending::Failed, _) => Status::Failed,
            (Ending::TooLarge, None) => Status::TooLarge,
            (Ending::NotApplicable, None) => Status::NotApplicable,
            (_, None) => Status::NoSolution,
            _ if value == outcome.bound => Status::Optimal,
            _ => Status::Feasible,
        };
        // What a solver announced and then did not stand by is dropped.
        let history = |moments: Vec<(f64, i64)>, last: Option<i64>, sign: i64| {
            let Some(last) = last else { return Vec::new() };
            let reached = moments
                .iter()
                .position(|moment| sign * moment.1 >= sign * last)
                .unwrap_or(moments.len());
            let ending = (moments.get(reached).map_or(self.seconds(), |moment| moment.0), last);
            moments[..reached]
                .iter()
                .chain([&ending])
                .map(|&(seconds, units)| (seconds, self.in_user_units(units)))
                .collect()
        };
        RunResult {
            status,
            value: value.map(|value| self.in_user_units(value)),
            bound: outcome.bound.map(|bound| self.in_user_units(bound)),
            values: history(self.trace.values(), value, 1),
            bounds: history(self.trace.bounds(), outcome.bound, -1),
            seconds: self.seconds(),
            order: outcome.order,
            ending: if status == Status::Optimal { Ending::Completed } else { outcome.ending },
            work: outcome.work,
            note: outcome.note,
            late: outcome.is_late,
            proof: self.proof(),
            cpu_seconds: Some((processor_time::spent() - spent).as_micros() as f64 / 1e6),
            peak_bytes: None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Work;

    #[test]
    fn a_status_follows_from_the_matrix_and_not_from_the_solver() {
        let instance = Instance::new(2, vec![0, 5, 3, 0]).unwrap();
        let judge = |order: Vec<Vertex>, bound| {
            let run = Monitor::new(&instance, &Budget::seconds(1.0)).run(&instance, |observer| {
                observer.improved(99);
                Outcome { bound, ..Outcome::found(order, Ending::Completed, Work::default()) }
            });
            assert_eq!(run.values.last().map(|moment| moment.1), run.value);
            (run.status, run.value)
        };
        assert_eq!(judge(vec![0, 1], Some(5)), (Status::Optimal, Some(5.into())));
        assert_eq!(judge(vec![0, 1], None), (Status::Feasible, Some(5.into())));
        assert_eq!(judge(vec![1, 0], Some(5)), (Status::Feasible, Some(3.into())));
        assert_eq!(judge(vec![0, 1], Some(4)), (Status::Failed, Some(5.into())));
        assert_eq!(judge(vec![0, 0], Some(5)), (Status::Failed, None));
    }
}
