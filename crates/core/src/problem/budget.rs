//! What a run may spend.

use crate::system::simd::Simd;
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
        let earlier = self.halt.clone();
        let halt: Option<Arc<dyn Fn() -> bool + Send + Sync>> =
            Some(Arc::new(move || halt() || earlier.as_ref().is_some_and(|halt| halt())));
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

    /// A budget that starts now and lasts `seconds`, even if this one is over.
    pub fn anew(&self, seconds: f64) -> Self {
        Self { start: Instant::now(), seconds: Some(seconds), generations: None, ..self.clone() }
    }

    /// A budget that starts now, with this share of the time that is left and of the generations.
    pub fn share(&self, share: f64) -> Self {
        Self {
            start: Instant::now(),
            seconds: self.seconds.map(|_| share * self.remaining()),
            generations: self.generations.map(|most| (share * most as f64) as u64),
            ..self.clone()
        }
    }

    /// A budget that starts now, with this share of the time that is left and all the generations.
    pub fn time_share(&self, share: f64) -> Self {
        Self { generations: self.generations, ..self.share(share) }
    }

    /// Whether it has a time limit.
    pub fn is_timed(&self) -> bool {
        self.limit().is_finite()
    }

    /// The same budget for so many generations.
    pub fn with_generations(&self, generations: u64) -> Self {
        Self { generations: Some(generations), ..self.clone() }
    }

    /// Ends it so many seconds earlier.
    pub fn shorten(&mut self, seconds: f64) {
        self.seconds = self.seconds.map(|limit| limit - seconds);
    }

    /// The share that is spent after so many `generations`.
    pub fn progress(&self, generations: u64) -> f64 {
        let by_count = self.generations.map_or(0.0, |most| generations as f64 / most as f64);
        by_count.max(self.elapsed().as_secs_f64() / self.limit()).min(1.0)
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
