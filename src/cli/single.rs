//! What `solve` and `check` share: one run of `branch-cut` on one instance.

use super::args::{self, Limits, Printing};
use super::input_flags::InputFlags;
use super::progress::Progress;
use super::{Exit, console, interrupt, load};
use crate::exact::branch_cut;
use crate::experiment::method::{Builtin, Settings, Solver};
use crate::experiment::record::{FORMAT_VERSION, Origin, Purpose, Record, Run, Status};
use crate::experiment::subject::Subject;
use crate::experiment::trial::Trial;
use crate::problem::{Budget, Decimal, Ending, Instance};
use crate::process::machine;
use crate::report::{self, Answer, Comparison};
use anyhow::Result;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

#[derive(clap::Args)]
#[group(id = "single")]
pub struct Args {
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    printing: Printing,
    /// These commands never save a run. The flag is taken so that scripts can pass it to all.
    #[arg(long, hide = true)]
    no_save: bool,
    #[command(flatten)]
    input: InputFlags,
}

pub struct Single<'a> {
    args: &'a Args,
    subject: Subject,
    pub instance: Arc<Instance>,
    pub diagonal: Vec<Decimal>,
    lists_arcs: bool,
    interrupted: Arc<AtomicBool>,
}

impl<'a> Single<'a> {
    pub fn load(file: &Path, args: &'a Args) -> Result<Self> {
        let reading = load::one(file, &args.input.options())?;
        let subject = Subject::alone(file, &reading);
        subject.warning.iter().for_each(console::warn);
        Ok(Self {
            args,
            subject,
            lists_arcs: reading.lists_arcs(),
            instance: reading.instance,
            diagonal: reading.diagonal,
            interrupted: Arc::default(),
        })
    }

    /// Runs the solver, until it ends by itself or `enough` holds.
    pub fn run(
        &mut self,
        settings: &branch_cut::Settings,
        enough: impl Fn(&Trial) -> bool + Send + Sync + 'static,
    ) -> Record {
        self.interrupted = interrupt::flag();
        let (limits, instance, profile) =
            (&self.args.limits, &*self.instance, &self.subject.profile);
        let threads = limits.threads.unwrap_or_else(machine::cores);
        let budget = Budget::new(limits.of_runs().clock(), limits.generations)
            .with_threads(threads)
            .with_simd(limits.simd());
        let trial = Trial::new(instance, &budget);
        let (watched, interrupted) = (trial.clone(), self.interrupted.clone());
        let budget = budget.with_halt(move || interrupted.load(Relaxed) || enough(&watched));
        let (running, ended) = mpsc::channel::<()>();
        let mut run = thread::scope(|scope| {
            let shown = &trial;
            _ = thread::Builder::new().spawn_scoped(scope, move || {
                let mut progress = Progress::new(1);
                while ended.recv_timeout(Duration::from_millis(100))
                    == Err(mpsc::RecvTimeoutError::Timeout)
                {
                    progress.running([(profile.name.clone(), shown)].into_iter());
                }
            });
            let run = trial.run(instance, |observer| {
                branch_cut::solve(instance, settings, limits.seed, &budget, observer)
            });
            drop(running);
            run
        });
        if run.ending == Ending::Interrupted && !self.interrupted.load(Relaxed) {
            run.ending = Ending::Completed;
        }
        Record {
            format_version: FORMAT_VERSION,
            instance: profile.clone(),
            method: Builtin::BranchCut.name().into(),
            seed: Some(limits.seed),
            settings: Settings {
                solver: Solver::BranchCut,
                time: limits.of_runs().clock(),
                generations: limits.generations,
                threads,
                stop_at_optimum: false,
            },
            purpose: Purpose::Comparison,
            run,
            origin: Origin::here(args::command_line(), 1, limits.simd()),
        }
    }

    pub fn answer<'b>(&'b self, run: &'b Run, given: Option<Decimal>) -> Answer<'b> {
        Answer { instance: &self.instance, run, given, lists_arcs: self.lists_arcs }
    }

    /// Prints `records`, of which the last is the solver's, after a `given` ordering's if any.
    pub fn print(&self, records: &[Record], given: Option<Decimal>) -> Result<Exit> {
        let run = &records[records.len() - 1].run;
        let answer = self.answer(run, given);
        console::print(|out| {
            report::render(
                &Comparison::new([], records),
                Some(&answer),
                self.args.printing.format,
                out,
            )
        })?;
        Ok(match run.status {
            _ if self.interrupted.load(Relaxed) => Exit::Interrupted,
            Status::Failed => Exit::Failed,
            _ => Exit::Done,
        })
    }
}
