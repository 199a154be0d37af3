//! A bound on a matrix from one small semidefinite block for each item. `docs/methods.md` has the relaxation, and
//! `docs/certificates.md` why its bound is exact.
//!
//! `splitting` alternates between the rows (`polytope`) and the blocks (`block`, `projection`), all in single
//! precision. That only proposes factors and multipliers, from which `proof` sums the bound in integers.
//! This file decides whether the work pays, and when it ends.

mod block;
mod pairs;
mod parameters;
mod pass;
mod polytope;
mod products;
mod projection;
mod proof;
mod quadruples;
mod separation;
mod splitting;
mod symmetric;
#[cfg(test)]
mod tests;
mod triples;

use crate::exact::certificate::{Recorder, Squares};
use crate::exact::tree::{Gap, Tightened};
use crate::problem::{Budget, Matrix};
use crate::system::{ThreadPool, available_memory};
use parameters::{
    BYTES_PER_TRIPLE, CERTIFIED_BYTES_PER_TRIPLE, CUBIC_SECONDS, EVALUATION_GROWTH,
    EVALUATION_PERIOD, FIRST_REVIEW, ITERATIONS_TO_BEAT, MOST_ITERATIONS, POLISHING_ITERATIONS,
    QUARTIC_SECONDS, SEARCH_PERIOD, STALLED,
};
use splitting::Splitting;
use std::time::Instant;

enum Stage {
    Waiting,
    Running(Box<Running>),
    Ended,
}

struct Running {
    splitting: Splitting,
    /// The most seconds that an iteration has taken, and an evaluation.
    iteration_seconds: f64,
    evaluation_seconds: f64,
    /// The best bound of this run, which an earlier run's may beat.
    bound: i64,
    /// That bound when it was last asked whether it still falls.
    reviewed: Tightened,
}

pub struct Semidefinite {
    stage: Stage,
    reached: Option<Tightened>,
    recorder: Option<Recorder>,
    /// The proof of the bound reached, until the certificate has it.
    proof: Option<Squares>,
}

/// An estimate of the seconds of one iteration on `n` items and one thread.
fn iteration_seconds(n: usize) -> f64 {
    (n as f64).powi(3) * (CUBIC_SECONDS + QUARTIC_SECONDS * n as f64)
}

impl Running {
    fn new(matrix: &Matrix) -> Self {
        Self {
            splitting: Splitting::new(matrix),
            iteration_seconds: 0.0,
            evaluation_seconds: 0.0,
            bound: i64::MAX,
            reviewed: Tightened { bound: i64::MAX, iterations: 0 },
        }
    }

    /// The seconds that are kept for the last evaluation, on the safe side.
    fn reserve(&self) -> f64 {
        self.iteration_seconds.max(2.0 * self.evaluation_seconds)
    }

    /// Whether so many `iterations`, the polish and an evaluation end within the `budget`.
    fn has_time_for(&self, iterations: u32, budget: &Budget) -> bool {
        let seconds = f64::from(iterations + POLISHING_ITERATIONS) * self.iteration_seconds;
        !budget.spent() && budget.remaining() >= seconds + self.reserve()
    }

    /// Iterates until an evaluation is due or the `turn` is over. If the `budget` has no room for more, it polishes and
    /// returns false.
    fn iterate(&mut self, pool: &ThreadPool, turn: &Budget, budget: &Budget) -> bool {
        let done = self.splitting.iterations;
        let due = done + EVALUATION_PERIOD + (EVALUATION_GROWTH * f64::from(done)) as u32;
        for iteration in done..due.next_multiple_of(SEARCH_PERIOD) {
            let start = Instant::now();
            if iteration > 0
                && iteration.is_multiple_of(SEARCH_PERIOD)
                && self.has_time_for(SEARCH_PERIOD, budget)
            {
                self.splitting.renew(pool, budget);
            }
            self.splitting.iterate(pool, budget);
            self.iteration_seconds = self.iteration_seconds.max(start.elapsed().as_secs_f64());
            if !self.has_time_for(1, budget) {
                let reserve = self.reserve();
                self.splitting
                    .polish(pool, budget, || !budget.spent() && budget.remaining() > reserve);
                return false;
            }
            if turn.spent() {
                break;
            }
        }
        true
    }

    /// Whether the bound has stopped falling, or falls too slowly ever to beat the `rival`.
    fn has_stalled(&mut self, rival: Gap) -> bool {
        let Self { bound, reviewed, .. } = *self;
        let iterations = self.splitting.iterations;
        if iterations < FIRST_REVIEW.max(reviewed.iterations.saturating_mul(2)) {
            return iterations >= MOST_ITERATIONS;
        }
        self.reviewed = Tightened { bound, iterations };
        let fall = reviewed.bound as f64 - bound as f64;
        iterations >= MOST_ITERATIONS
            || fall <= STALLED * (bound as f64 - rival.value as f64)
            || bound as f64 - 2.0 * fall > rival.bound as f64
    }
}

impl Semidefinite {
    pub fn new(recorder: Option<Recorder>) -> Self {
        Self { stage: Stage::Waiting, reached: None, recorder, proof: None }
    }

    pub fn reached(&self) -> Option<Tightened> {
        self.reached
    }

    /// Takes the bound that an earlier run reached.
    pub fn resume(&mut self, earlier: Tightened) {
        self.reached = Some(earlier);
    }

    /// Whether it is under way, or may beat the `linear` bound and any earlier run's within the `budget`.
    pub fn is_promising(&self, matrix: &Matrix, linear: Gap, budget: &Budget) -> bool {
        let Stage::Waiting = self.stage else { return matches!(self.stage, Stage::Running(_)) };
        let all_gains = 2.0 * matrix.pairwise_bound() as f64 - matrix.total() as f64;
        let share = (linear.bound as f64 - linear.value as f64) / all_gains;
        let earlier = self.reached.map_or(0.0, |earlier| f64::from(earlier.iterations));
        let iterations = (ITERATIONS_TO_BEAT / share.sqrt()).max(2.0 * earlier);
        let affordable = budget.remaining() * budget.threads as f64 / iteration_seconds(matrix.n());
        iterations < affordable.min(MOST_ITERATIONS.into())
    }

    fn fits_in_memory(&self, n: usize, budget: &Budget) -> bool {
        let certified = self.recorder.as_ref().map_or(0, |_| CERTIFIED_BYTES_PER_TRIPLE);
        let bytes = (n as u64).pow(3) / 6 * (BYTES_PER_TRIPLE + certified);
        available_memory().is_none_or(|free| bytes <= free / budget.jobs.max(1) as u64)
    }

    /// Works until the `turn` is over, and tells each bound that it reaches. An iteration under way is finished.
    pub fn advance(
        &mut self,
        matrix: &Matrix,
        linear: Gap,
        turn: &Budget,
        budget: &Budget,
        tell: impl Fn(i64) + Send,
    ) {
        let mut running = match std::mem::replace(&mut self.stage, Stage::Ended) {
            Stage::Running(running) => running,
            Stage::Waiting if self.fits_in_memory(matrix.n(), budget) => {
                Box::new(Running::new(matrix))
            }
            _ => return,
        };
        ThreadPool::with(budget.threads, move |pool| {
            loop {
                let has_time = running.iterate(pool, turn, budget);
                let Some(bound) = self.evaluate(&mut running, matrix, pool, budget) else { return };
                tell(bound);
                if !has_time || bound == linear.value || running.has_stalled(linear) {
                    return;
                }
                if turn.spent() {
                    return self.stage = Stage::Running(running);
                }
            }
        });
    }

    /// Evaluates the present multipliers, and returns the best bound so far.
    fn evaluate(
        &mut self,
        running: &mut Running,
        matrix: &Matrix,
        pool: &ThreadPool,
        budget: &Budget,
    ) -> Option<i64> {
        let start = Instant::now();
        let proof = running.splitting.proof(pool, budget)?;
        let bound = proof.bound(matrix, pool, budget)?;
        running.bound = running.bound.min(bound);
        if self.reached.is_none_or(|best| bound < best.bound) {
            self.proof = self.recorder.as_ref().map(|recorder| proof.text(recorder));
        }
        running.evaluation_seconds = running.evaluation_seconds.max(start.elapsed().as_secs_f64());
        let now = Tightened { bound, iterations: running.splitting.iterations };
        self.reached = Some(self.reached.map_or(now, |best| best.with(now)));
        self.reached.map(|reached| reached.bound)
    }

    /// Gives the proof to the certificate, and returns its bound if it fits.
    pub fn certify(&mut self) -> Option<i64> {
        self.stage = Stage::Ended;
        let (proof, recorder) = (self.proof.take()?, self.recorder.as_ref()?);
        let bound = self.reached?.bound;
        recorder.append(proof).then_some(bound)
    }
}
