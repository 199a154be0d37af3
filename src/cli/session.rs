//! Follows a plan on the terminal: shows progress, keeps `report.md` current and prints the result.

use super::args::{self, Limits, Saving};
use super::progress::Progress;
use super::{Exit, console, interrupt, load};
use crate::experiment::plan::{PlannedRun, RunPlan, Shard};
use crate::experiment::record::{Origin, Record};
use crate::experiment::runner::{Event, Runner};
use crate::experiment::session::{Session, rebuilt_solvers};
use crate::experiment::store::{self, Store};
use crate::report::{self, Format, Results, View};
use anyhow::{Context, Result};
use lop_core::internal::Status;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;
use std::{fs, io};

/// Rewriting the report takes no more than one part in this many of the time.
const REPORT_SHARE: u32 = 50;

/// A name under `reports/` that nothing has yet. With `claim`, the folder is made.
pub fn dated_folder(claim: bool) -> io::Result<PathBuf> {
    let stamp = chrono::Local::now().format("%Y-%m-%d_%H%M%S");
    let mut folder = Path::new("reports").join(stamp.to_string());
    for attempt in 2.. {
        match claim.then(|| fs::create_dir_all("reports").and_then(|()| fs::create_dir(&folder))) {
            Some(Err(error)) if error.kind() == io::ErrorKind::AlreadyExists && folder.exists() => {
            }
            Some(result) => return result.map(|()| folder),
            None if !folder.exists() => break,
            None => {}
        }
        folder.set_file_name(format!("{stamp}_{attempt}"));
    }
    Ok(folder)
}

/// The folder that the options name, made and tested for writing.
pub fn open_store(saving: &Saving) -> Result<Option<Store>> {
    const ADVICE: &str = "(--out names another folder; --no-save saves nothing)";
    if saving.no_save {
        return Ok(None);
    }
    let root = saving
        .out
        .clone()
        .map_or_else(|| dated_folder(true), Ok)
        .with_context(|| format!("cannot make a folder under reports/ {ADVICE}"))?;
    let store = Store { root };
    store.create().with_context(|| format!("cannot write in {} {ADVICE}", store.root.display()))?;
    Ok(Some(store))
}

fn run_name(instance: &str, method: &str, seed: Option<u64>) -> String {
    format!("{instance} {method}{}", seed.map_or(String::new(), |seed| format!(" seed {seed}")))
}

fn name(plan: &RunPlan, task: PlannedRun) -> String {
    run_name(
        &plan.instances[task.instance].profile.name,
        &plan.methods[task.method].name,
        task.seed,
    )
}

fn result_line(Record { instance, method, seed, run, .. }: &Record) -> String {
    let value = run.value.map_or(String::new(), |value| format!(" {value}"));
    let note = run.note.as_ref().map_or(String::new(), |note| format!(" ({note})"));
    format!(
        "{}: {}{value} in {:.2} s{note}",
        run_name(&instance.name, method, *seed),
        run.status,
        run.seconds
    )
}

/// Runs what `plan` still lacks, and prints all its runs.
pub fn run(
    plan: &RunPlan,
    saving: &Saving,
    limits: &Limits,
    shard: Option<Shard>,
    format: Format,
    view: &View,
) -> Result<Exit> {
    let store = open_store(saving)?;
    let session = Session::resume(plan, store.as_ref(), &load::tell)?;
    let writes_report = shard.is_none();
    let earlier =
        store.iter().filter(|_| writes_report).flat_map(|store| store::load_all(&store.root));
    // A damaged record of this plan has been warned of, and `report` names the others.
    let earlier = earlier.flatten().collect();
    Display { plan, store, jobs: saving.jobs, limits, view, writes_report, earlier }
        .run(session, format)
}

struct Display<'a> {
    plan: &'a RunPlan,
    store: Option<Store>,
    jobs: usize,
    limits: &'a Limits,
    /// A shard sees only its own runs, so it leaves `report.md` to `lop-compare report`.
    writes_report: bool,
    view: &'a View,
    /// The runs that the folder held before, which `report.md` covers too.
    earlier: Vec<Record>,
}

impl Display<'_> {
    /// The plan's `records` and `earlier` ones. A run that is among both counts once.
    fn results<'a>(&'a self, records: &'a [Record], earlier: &'a [Record]) -> Results<'a> {
        let profiles = self.plan.instances.iter().map(|planned| &planned.profile);
        let mut results = Results::new(profiles, records.iter().chain(earlier));
        results.missing = self.plan.tasks.len() - records.len();
        results.notices = console::warnings();
        results.set_target(self.view.target);
        // The control may have no run yet.
        _ = self.view.control.as_ref().map(|name| results.set_control(name));
        results
    }

    fn write_report(&self, records: &[Record]) -> io::Result<()> {
        let store = self.store.as_ref().filter(|_| self.writes_report);
        store.map_or(Ok(()), |store| {
            report::write_folder(&self.results(records, &self.earlier), &store.root)
        })
    }

    fn announce(&self, done: usize, left: &[PlannedRun]) {
        let resumed = if done > 0 {
            format!(", after {done} already finished and skipped")
        } else {
            String::new()
        };
        let worst = self
            .plan
            .worst_case(left, self.jobs)
            .map_or("set by --generations".into(), console::duration);
        console::say(format_args!(
            "{} run(s) to do{resumed}; worst-case duration {worst}",
            left.len()
        ));
        let threads =
            self.plan.methods.iter().map(|method| method.settings.threads).max().unwrap_or(1);
        let selected = threads * self.jobs.min(left.len());
        let cores = crate::process::machine::cores();
        if selected > cores {
            console::warn(format_args!(
                "{selected} threads will share {cores} core(s), which distorts times; lower --jobs or --threads"
            ));
        }
        self.store
            .iter()
            .for_each(|store| console::say(format_args!("saving to {}", store.root.display())));
    }

    fn run(&self, session: Session, format: Format) -> Result<Exit> {
        let plan = self.plan;
        let Session { done: mut records, left, proved } = session;
        self.announce(records.len(), &left);
        let mut origin = Origin::here(args::command_line(), self.jobs, self.limits.simd());
        origin.warnings = console::warnings();
        let runner = Runner {
            plan,
            store: self.store.as_ref(),
            origin: &origin,
            simd: self.limits.simd(),
            interrupted: interrupt::flag(),
        };
        rebuilt_solvers(plan, &left, &self.earlier).iter().for_each(console::warn);
        let mut progress = Progress::new(left.len(), self.limits.verbose);
        let mut unsaved = 0;
        let mut reported = records.len();
        let mut next_report = Instant::now();
        runner.run(&left, proved, |event| match event {
            Event::Ended(record, saved) => {
                progress.log_last(
                    &run_name(&record.instance.name, &record.method, record.seed),
                    &record.run,
                );
                progress.ended(&result_line(&record), record.run.status == Status::Failed);
                if let Some((store, error)) = self.store.as_ref().zip(saved.err()) {
                    unsaved += 1;
                    if unsaved == 1 {
                        let failure =
                            format!("cannot write {}: {error}", store.path(&record).display());
                        let outlook = "the runs go on, and are printed at the end";
                        progress.aside(|| console::error(format_args!("{failure}; {outlook}")));
                    }
                }
                records.push(*record);
            }
            Event::Running(running) => {
                progress
                    .running(running.iter().map(|(task, monitor)| (name(plan, *task), monitor)));
                let start = Instant::now();
                if reported < records.len() && start >= next_report {
                    // A failure shows when the last report is written.
                    _ = self.write_report(&records);
                    (reported, next_report) =
                        (records.len(), start + start.elapsed() * REPORT_SHARE);
                }
            }
        });
        drop(progress);

        let written = self.write_report(&records);
        let comparison = self.results(&records, &[]);
        let sound = super::report::present(&comparison, format)?;
        let failed = records.iter().filter(|record| record.run.status == Status::Failed).count();
        if let Some(root) = self.store.as_ref().map(|store| &store.root) {
            match &written {
                Err(error) => console::error(format_args!(
                    "cannot write the report in {}: {error}",
                    root.display()
                )),
                Ok(()) if self.writes_report => {
                    console::say(format_args!("report: {}", root.join("report.md").display()))
                }
                Ok(()) => console::say(format_args!(
                    "when all shards are done, run: lop-compare report {}",
                    root.display()
                )),
            }
        }
        for (count, what) in [(unsaved, "could not be saved"), (failed, "failed")]
            .into_iter()
            .filter(|&(count, _)| count > 0)
        {
            console::error(format_args!("{count} run(s) {what}"));
        }
        if runner.interrupted.load(Relaxed) {
            let advice = self.store.as_ref().map_or(String::new(), |store| {
                format!("; the same command with --out {} resumes", store.root.display())
            });
            console::say(format_args!("interrupted{advice}"));
            return Ok(Exit::Interrupted);
        }
        Ok(if sound && written.is_ok() && unsaved + failed == 0 {
            Exit::Done
        } else {
            Exit::Failed
        })
    }
}
