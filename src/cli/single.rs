//! What `solve` and `check` share: one run of `branch-cut` on one instance.

use super::args::{self, Limits, Printing};
use super::input_flags::InputFlags;
use super::progress::Progress;
use super::{Exit, console, constraints, interrupt, load};
use crate::exact::certificate::Certificate;
use crate::experiment::inquiry::{Firmness, Inquiry, Questions};
use crate::experiment::method::{Builtin, Settings, Solver};
use crate::experiment::record::{FORMAT_VERSION, Origin, Purpose, Record, Status};
use crate::experiment::subject::Subject;
use crate::experiment::trial::{Trial, watched};
use crate::problem::{Budget, Constraints, Decimal, Ending, Instance, Vertex};
use crate::process::machine;
use crate::report::{self, Answer, Comparison};
use anyhow::Result;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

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
    constraints: constraints::Args,
    #[command(flatten)]
    input: InputFlags,
}

pub struct Single<'a> {
    args: &'a Args,
    subject: Subject,
    pub instance: Arc<Instance>,
    pub diagonal: Vec<Decimal>,
    pub constraints: Constraints,
    lists_arcs: bool,
    interrupted: Arc<AtomicBool>,
}

/// What a command wants of the search.
#[derive(Default)]
pub struct Task<'a> {
    pub start: Option<&'a [Vertex]>,
    pub certificate: Option<&'a Certificate>,
    /// `None` leaves ties alone.
    pub questions: Option<Questions>,
}

pub struct Finding {
    pub record: Record,
    pub firmness: Firmness,
}

impl<'a> Single<'a> {
    pub fn load(file: &Path, args: &'a Args) -> Result<Self> {
        let mut reading = load::one(file, args.input.options())?;
        let constraints = args.constraints.on(&mut reading)?;
        let mut subject = Subject::alone(file, &reading);
        if !constraints.is_empty() {
            // Published values are for the problem without constraints.
            (subject.profile.catalogue, subject.profile.study_reference) = (None, None);
        }
        if subject.profile.groups > Some(1) {
            report::firmness::groups_warning(&reading.instance).iter().for_each(console::warn);
        }
        subject.warning.iter().for_each(console::warn);
        Ok(Self {
            args,
            subject,
            constraints,
            lists_arcs: reading.lists_arcs(),
            instance: reading.instance,
            diagonal: reading.diagonal,
            interrupted: interrupt::flag(),
        })
    }

    /// Runs the solver, until it ends by itself or `enough` holds.
    pub fn run(
        &self,
        inquiry: &Inquiry,
        task: &Task,
        enough: impl Fn(&Trial) -> bool + Send + Sync + 'static,
    ) -> Finding {
        let limits = &self.args.limits;
        let instance = &*self.instance;
        let profile = &self.subject.profile;
        let threads = limits.threads.unwrap_or_else(machine::cores);
        let budget = Budget::new(limits.of_runs().clock(), limits.generations)
            .with_threads(threads)
            .with_simd(limits.simd());
        let trial = Trial::new(instance, &budget);
        let followed = trial.clone();
        let interrupted = self.interrupted.clone();
        let budget = budget.with_halt(move || interrupted.load(Relaxed) || enough(&followed));
        let work = || {
            let mut run =
                inquiry.search(task.start, task.certificate, limits.seed, &budget, &trial);
            let firmness =
                task.questions.map(|questions| inquiry.settle(&mut run, questions, &budget));
            (run, firmness.unwrap_or_default())
        };
        let mut progress = Progress::new(1);
        let (mut run, firmness) =
            watched(work, || progress.running([(profile.name.clone(), &trial)].into_iter()));
        if run.ending == Ending::Interrupted && !self.interrupted.load(Relaxed) {
            run.ending = Ending::Completed;
        }
        let record = Record {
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
        };
        Finding { record, firmness }
    }

    pub fn answer<'b>(&'b self, finding: &'b Finding) -> Answer<'b> {
        Answer {
            instance: &self.instance,
            run: &finding.record.run,
            given: None,
            lists_arcs: self.lists_arcs,
            firmness: &finding.firmness,
            broken: &[],
        }
    }

    /// Prints `records`, of which the last is the solver's, after a given ordering's if any.
    pub fn print(&self, records: &[Record], answer: &Answer) -> Result<Exit> {
        console::print(|out| {
            report::render(
                &Comparison::new([], records),
                Some(answer),
                self.args.printing.format,
                out,
            )
        })?;
        Ok(match answer.run.status {
            _ if self.interrupted.load(Relaxed) => Exit::Interrupted,
            Status::Failed => Exit::Failed,
            _ => Exit::Done,
        })
    }
}
