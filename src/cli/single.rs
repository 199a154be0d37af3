//! What `solve` and `check` share: one instance is read, asked about and reported.

use super::args::{self, Limits, Printing};
use super::checkpoint::Checkpoint;
use super::input_flags::InputFlags;
use super::output::Output;
use super::progress::Progress;
use super::{Exit, console, constraints, interrupt, load};
use crate::experiment::instance::PlannedInstance;
use crate::experiment::methods::Method;
use crate::experiment::record::{FORMAT_VERSION, Origin, Profile, Purpose, Record};
use crate::experiment::settings::{Settings, Solver};
use crate::process::machine;
use crate::report::{self, AnswerReport, Format, MOST_LISTED};
use anyhow::Result;
use lop_core::internal::{
    ActiveSearch, Answer, InstanceInternals, Monitor, Run, SearchInternals, Status, UnitKind, Watch,
};
use lop_core::{Search, SolveError};
use lop_formats::internal::{self as input, AllowedArcs, Options, Reading};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

#[derive(clap::Args)]
#[group(id = "single")]
pub struct Args {
    /// Write the best ordering, one item to a line, and keep it up to date during the search
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub limits: Limits,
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
    file: &'a Path,
    pub reading: Reading,
    reading_seconds: f64,
    pub profile: Profile,
    /// All that the shared flags say. A command adds its own.
    pub search: Search,
    /// The warnings about the file, which have been shown already.
    warnings: Vec<String>,
    /// The arcs of the baseline with an item that is gone.
    gone_arcs: Vec<[String; 2]>,
    /// Its name among several instances, which then opens each warning.
    group: Option<String>,
}

impl Args {
    /// What the flags say on how a file is read.
    pub fn options(&self) -> Options {
        self.constraints.added_to(self.input.options())
    }

    pub fn format(&self) -> Format {
        self.printing.format
    }
}

/// They are for the whole problem, without constraints.
fn forget_published_values(profile: &mut Profile) {
    profile.catalogue = None;
    profile.catalogue_optimal = None;
    profile.catalogue_source = None;
    profile.study_reference = None;
}

impl<'a> Single<'a> {
    pub fn load(file: &'a Path, args: &'a Args, options: &Options) -> Result<Self> {
        let started = Instant::now();
        let reading = load::one(file, options)?;
        Self::of(file, args, reading, started.elapsed().as_secs_f64())
    }

    pub fn of(
        file: &'a Path,
        args: &'a Args,
        reading: Reading,
        reading_seconds: f64,
    ) -> Result<Self> {
        let started = Instant::now();
        let limits = &args.limits;
        let format = args.printing.format;
        let is_results =
            reading.instance.units().is_some_and(|units| units.kind == UnitKind::Matches);
        let time = limits.of_runs().clock().map_or(Duration::MAX, Duration::from_secs_f64);
        let mut search = Search::new(time).with_simd(limits.simd());
        search.generations = limits.generations;
        search.threads = limits.threads.unwrap_or_else(machine::cores);
        search.seed = limits.seed;
        search.before = args.constraints.pairs(&reading)?;
        search.cycles = match format {
            _ if !reading.lists_arcs() => None,
            Format::Json => Some(usize::MAX),
            // People get the upsets in their place.
            _ if is_results => None,
            Format::Table => Some(MOST_LISTED),
            Format::Markdown | Format::Latex => Some(usize::MAX),
            Format::Csv => None,
        };
        let mut planned = PlannedInstance::alone(file, &reading);
        if format == Format::Json {
            planned.identify(&reading.instance);
        }
        let PlannedInstance { mut profile, warning, .. } = planned;
        if !search.before.is_empty() {
            forget_published_values(&mut profile);
        }
        // A digest of millions of weights takes a part of the time.
        if search.time < Duration::MAX {
            search.time -= started.elapsed().min(search.time / 4);
        }
        warning.iter().for_each(console::warn);
        let name = input::shown(file);
        let warnings =
            reading.warnings().map(|warning| format!("{name}: {warning}")).chain(warning).collect();
        Ok(Self {
            args,
            file,
            reading,
            reading_seconds,
            profile,
            search,
            warnings,
            gone_arcs: Vec::new(),
            group: None,
        })
    }

    /// Makes it one of several instances.
    pub fn call(&mut self, name: String) {
        self.profile.name.clone_from(&name);
        self.group = Some(name);
        self.search.cycles = None;
    }

    /// Tells of something that was changed to make the user's flags fit.
    pub fn note(&mut self, note: String) {
        console::note(&note);
        self.warnings.push(note);
    }

    pub fn allow(&mut self, AllowedArcs { arcs, gone }: AllowedArcs) {
        self.search.baseline = Some(arcs);
        self.gone_arcs = gone;
        forget_published_values(&mut self.profile);
    }

    fn named(&self, warning: &String) -> String {
        self.group.as_ref().map_or(warning.clone(), |group| format!("{group}: {warning}"))
    }

    pub fn claim(&self, path: &Option<PathBuf>) -> Result<Option<Output>> {
        path.as_ref().map(|path| Output::claim(path, Some(self.file))).transpose()
    }

    /// Gets the ordering from `search`, puts it in safety, and only then answers the other questions.
    pub fn answer(
        &self,
        search: impl FnOnce(&ActiveSearch, Watch) -> Result<Answer, SolveError>,
    ) -> Result<Answered<'_>> {
        let output = self.claim(&self.args.output)?;
        let interrupted = interrupt::flag();
        let mut active = ActiveSearch::new(&self.reading.instance, &self.search)
            .map_err(|error| self.args.constraints.explained(error))?;
        let known = active.warnings().len();
        active.warnings().iter().for_each(|warning| console::warn(self.named(warning)));
        let mut progress = Progress::new(1, self.args.limits.verbose);
        let mut show = |monitor: &Monitor| {
            match self.search.bootstrap.filter(|_| monitor.samples() > 0) {
                Some(samples) => progress.resampling(monitor.samples(), samples),
                None => progress.running([(self.profile.name.clone(), monitor)].into_iter()),
            }
            if interrupted.load(Relaxed) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let mut checkpoint =
            output.map(|output| Checkpoint::new(output, active.instance(), &self.search));
        let mut answer = search(&active, &mut |monitor| {
            checkpoint.iter_mut().for_each(|checkpoint| checkpoint.follow(monitor));
            show(monitor)
        })?;
        let checkpoint = checkpoint.filter(|_| !answer.order().is_empty());
        let follows_report = checkpoint.as_ref().is_some_and(Checkpoint::is_standard_output);
        let lost = checkpoint
            .filter(|_| !follows_report)
            .and_then(|file| file.write(answer.order()).err());
        active.complete(&mut answer, &mut show);
        progress.log_last(&self.profile.name, &answer.run);
        drop(progress);
        lost.iter().for_each(|error| {
            console::error(format_args!("{error:#}; the ordering is on standard output"))
        });
        answer.solution.warnings.iter_mut().for_each(|warning| *warning = self.named(warning));
        answer.solution.warnings[known..].iter().for_each(console::warn);
        answer.solution.warnings.splice(..0, self.warnings.iter().cloned());
        let exit = match answer.run.status {
            _ if lost.is_some() => Exit::Failed,
            _ if interrupted.load(Relaxed) => Exit::Interrupted,
            Status::Failed => Exit::Failed,
            _ => Exit::Done,
        };
        Ok(Answered {
            single: self,
            active,
            answer,
            exit,
            is_last_resort: lost.is_some(),
            follows_report,
        })
    }
}

/// An answer that is yet to be printed.
pub struct Answered<'a> {
    single: &'a Single<'a>,
    pub active: ActiveSearch<'a>,
    pub answer: Answer,
    pub exit: Exit,
    /// `--output` could not be written.
    is_last_resort: bool,
    /// `--output` is standard output.
    follows_report: bool,
}

impl Answered<'_> {
    pub fn record(&self, run: Run) -> Record {
        let Single { args, search, profile, .. } = self.single;
        let instance = self.active.instance();
        Record {
            format_version: FORMAT_VERSION,
            // Constraints may have had the weights rounded.
            instance: Profile {
                total_weight: Some(instance.total_weight()),
                initial: instance.in_user_units(instance.initial()),
                ..profile.clone()
            },
            method: Method::BranchCut.name().into(),
            seed: Some(search.seed),
            settings: Settings {
                solver: Solver::Builtin(Method::BranchCut),
                time: args.limits.of_runs().clock(),
                generations: search.generations,
                threads: search.threads,
                stop_at_optimum: false,
                start: None,
                time_per_item: None,
            },
            purpose: Purpose::Comparison,
            run,
            origin: Origin::here(args::command_line(), 1, args.limits.simd()),
        }
    }

    /// Prints the answer, after the record of a `given` ordering if there is one.
    pub fn print(&self, given: Option<Record>) -> Result<()> {
        let Single { args, search, profile, reading_seconds, .. } = self.single;
        let instance = self.active.instance();
        let format = args.printing.format;
        let own = (format != Format::Table).then(|| self.record(self.answer.recorded_run()));
        let report = AnswerReport {
            instance,
            answer: &self.answer,
            search,
            name: &profile.name,
            catalogue: profile.catalogue,
            records: &Vec::from_iter(given.into_iter().chain(own)),
            reading_seconds: *reading_seconds,
            is_last_resort: self.is_last_resort,
            gone_arcs: &self.single.gone_arcs,
        };
        console::print(|out| {
            report::render_answer(&report, format, out)?;
            let ordered = report::files::Ordered { instance, order: self.answer.order() };
            if self.follows_report { ordered.write_order(false, out) } else { Ok(()) }
        })
    }
}
