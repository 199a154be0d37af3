//! Runs the tasks of a plan, some side by side, and saves each as it ends.

use super::plan::{PlannedMethod, PlannedRun, RunPlan};
use super::record::{FORMAT_VERSION, Origin, Record};
use super::store::Store;
use crate::process::usage::{self, Usage};
use lop_core::internal::Task;
use lop_core::internal::simd::Simd;
use lop_core::internal::{Budget, DEFAULT_SEED, Ending, Monitor, Outcome, RunResult, Status};
use lop_core::{Decimal, Instance, Ordering};
use lop_formats::internal as input;
use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;
use std::{io, thread};

/// What the runner tells its caller, on the caller's thread.
pub enum Event<'a> {
    /// A run has ended, and saving it went like this.
    Ended(Box<Record>, io::Result<()>),
    /// These runs are under way. It comes about ten times a second.
    Running(&'a [(PlannedRun, Monitor)]),
}

pub struct Runner<'a> {
    pub plan: &'a RunPlan,
    pub store: Option<&'a Store>,
    pub origin: &'a Origin,
    pub simd: Simd,
    /// Ends the runs under way, and starts no more.
    pub interrupted: Arc<AtomicBool>,
}

impl Runner<'_> {
    /// Runs `tasks`. `proved` gives for each instance an optimum that an earlier run has proved.
    pub fn run(
        &self,
        tasks: &[PlannedRun],
        proved: Vec<Option<Decimal>>,
        mut listen: impl FnMut(Event),
    ) {
        let optima: Vec<Arc<OnceLock<Decimal>>> = proved
            .into_iter()
            .map(|value| Arc::new(value.map_or_else(OnceLock::new, OnceLock::from)))
            .collect();
        let next = AtomicUsize::new(0);
        let live = Mutex::new(BTreeMap::new());
        let live = || live.lock().unwrap_or_else(PoisonError::into_inner);
        let (sender, ended) = mpsc::channel();
        let work = |sender: mpsc::Sender<_>| {
            // Holding the last matrix keeps it from being read again for the next run.
            let mut held;
            loop {
                let index = next.fetch_add(1, Relaxed);
                let Some(&task) = tasks.get(index).filter(|_| !self.interrupted.load(Relaxed))
                else {
                    break;
                };
                held = self.plan.instances[task.instance].instance();
                let announce =
                    |monitor: &Monitor| _ = live().insert(index, (task, monitor.clone()));
                let record =
                    self.record(task, self.attempt(task, &held, &optima[task.instance], announce));
                live().remove(&index);
                let saved = self.store.map_or(Ok(()), |store| store.save(&record));
                _ = sender.send((Box::new(record), saved));
            }
        };
        thread::scope(|scope| {
            let started = (0..self.origin.jobs.min(tasks.len())).filter_map(|_| {
                let sender = sender.clone();
                thread::Builder::new().spawn_scoped(scope, || work(sender)).ok()
            });
            if started.count() == 0 {
                work(sender)
            } else {
                drop(sender)
            }
            loop {
                match ended.recv_timeout(Duration::from_millis(100)) {
                    Ok((record, saved)) => listen(Event::Ended(record, saved)),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break,
                }
                let running: Vec<_> = live().values().cloned().collect();
                listen(Event::Running(&running));
            }
        });
    }

    fn attempt(
        &self,
        task: PlannedRun,
        instance: &Result<Arc<Instance>, String>,
        optimum: &Arc<OnceLock<Decimal>>,
        announce: impl Fn(&Monitor),
    ) -> RunResult {
        let instance = match instance {
            Ok(instance) => instance,
            Err(why) => return RunResult::failed(why),
        };
        let PlannedMethod { settings, start, .. } = &self.plan.methods[task.method];
        let start = match start.as_ref().map(|file| input::read_order(file, instance)).transpose() {
            Ok(start) => start,
            Err(error) => return RunResult::failed(&error.to_string()),
        };
        let budget = Budget::new(settings.on(instance.n()).time, settings.generations)
            .with_threads(settings.threads)
            .with_jobs(self.origin.jobs)
            .with_simd(self.simd);
        let monitor = Monitor::new(instance, &budget);
        let watched = monitor.clone();
        let target = optimum.clone();
        let stops = settings.stop_at_optimum;
        let reached =
            move || stops && target.get().is_some_and(|&optimum| watched.value() >= Some(optimum));
        let interrupted = self.interrupted.clone();
        let at_optimum = reached.clone();
        let budget = budget.with_halt(move || interrupted.load(Relaxed) || at_optimum());
        announce(&monitor);
        // The process's memory is the run's only if the program makes one run at a time.
        let is_alone = self.origin.jobs == 1 && self.origin.is_program() && usage::reset_own_peak();
        let mut run = monitor.run(instance, |observer| {
            let start = start.as_ref().map(Ordering::as_slice);
            let seed = task.seed.unwrap_or(DEFAULT_SEED);
            let outcome =
                settings.solver.solve(&Task { instance, start, seed, budget: &budget, observer });
            let ending = if outcome.ending == Ending::Interrupted && reached() {
                Ending::ReachedOptimum
            } else {
                outcome.ending
            };
            Outcome { ending, ..outcome }
        });
        let jobs = Usage::of_jobs();
        if jobs.is_empty() {
            run.peak_bytes = is_alone.then(usage::own_peak_bytes).flatten();
        } else {
            // Writing the instance and reading the answers is not an external solver's work.
            let own =
                run.cpu_seconds.filter(|_| settings.solver.builtin().is_some()).unwrap_or(0.0);
            let of_jobs: Option<f64> = jobs.iter().map(|job| job.map(|job| job.cpu_seconds)).sum();
            run.cpu_seconds = of_jobs.map(|seconds| own + seconds);
            run.peak_bytes = jobs.iter().flatten().map(|job| job.peak_bytes).max();
        }
        if let (Status::Optimal, Some(value)) = (run.status, run.value) {
            _ = optimum.set(value);
        }
        run
    }

    fn record(&self, task: PlannedRun, run: RunResult) -> Record {
        let method = &self.plan.methods[task.method];
        Record {
            format_version: FORMAT_VERSION,
            instance: self.plan.instances[task.instance].profile.clone(),
            method: method.name.clone(),
            seed: task.seed,
            settings: method.settings.on(self.plan.instances[task.instance].profile.n),
            purpose: method.purpose.clone(),
            run,
            origin: self.origin.clone(),
        }
    }
}
