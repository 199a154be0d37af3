//! What a run may spend.

use super::simd::Simd;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The limits of one run. Its clock starts when it is made.
#[derive(Clone)]
pub struct Budget {
    start: Instant,
    seconds: Option<f64>,
    /// The most generations that a heuristic breeds.
    pub generations: Option<u64>,
    /// Threads inside the run.
    pub threads: usize,
    /// Runs side by side, which share the memory.
    pub jobs: usize,
    /// The widest vector instructions to use.
    pub simd: Simd,
    halt: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl Budget {
    /// One thread, ending at whichever of the given limits comes first.
    pub fn new(seconds: Option<f64>, generations: Option<u64>) -> Self {
        Self {
            start: Instant::now(),
            seconds,
            generations,
            threads: 1,
            jobs: 1,
            simd: Simd::widest(),
            halt: None,
        }
    }

    /// One thread for this many seconds.
    pub fn seconds(seconds: f64) -> Self {
        Self::new(Some(seconds), None)
    }

    /// The same budget on `threads` threads.
    pub fn with_threads(self, threads: usize) -> Self {
        let threads = threads.max(1);
        Self { threads, ..self }
    }

    /// The same budget for one of `jobs` runs side by side.
    pub fn with_jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// The same budget on other vector instructions.
    pub fn with_simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// Also ends the run once `halt` returns true.
    pub fn with_halt(self, halt: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        let halt: Option<Arc<dyn Fn() -> bool + Send + Sync>> = Some(Arc::new(halt));
        Self { halt, ..self }
    }

    /// A budget that starts now and lasts `seconds`, or as long as this one if that is shorter.
    pub fn slice(&self, seconds: f64) -> Self {
        Self {
            start: Instant::now(),
            seconds: Some(seconds.min(self.remaining())),
            generations: None,
            ..self.clone()
        }
    }

    /// Time since the start.
    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// The time limit in seconds; infinite without one.
    pub fn limit(&self) -> f64 {
        self.seconds.unwrap_or(f64::INFINITY)
    }

    /// Seconds left; infinite without a time limit.
    pub fn remaining(&self) -> f64 {
        (self.limit() - self.elapsed().as_secs_f64()).max(0.0)
    }

    /// Whether the caller asked the run to end.
    pub fn halted(&self) -> bool {
        self.halt.as_ref().is_some_and(|halt| halt())
    }

    /// Whether the time is up or the caller asked the run to end.
    pub fn spent(&self) -> bool {
        self.halted() || (self.seconds.is_some() && self.remaining() == 0.0)
    }

    /// Whether a heuristic that has bred `generations` may breed no more.
    pub fn spent_after(&self, generations: u64) -> bool {
        self.generations.is_some_and(|most| generations >= most) || self.spent()
    }
}
