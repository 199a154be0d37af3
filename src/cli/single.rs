//! What `solve` and `check` share: from one instance and its flags to a search, and to its answer.

use super::args::{self, Limits, Printing};
use super::checkpoint::Checkpoint;
use super::input_flags::InputFlags;
use super::progress::Progress;
use super::{Exit, console, constraints, interrupt};
use crate::experiment::instance::PlannedInstance;
use crate::experiment::record::{InstanceFacts, Origin};
use crate::experiment::settings::Settings;
use crate::output::{self, Destination, Inputs, Output};
use crate::process::machine;
use crate::report::files::Ordered;
use crate::report::{self, Format, Given, MOST_LISTED, Solved};
use anyhow::Result;
use lop_core::internal::{ActiveSearch, Monitor, Status, UnitKind, Watch};
use lop_core::{Checked, Ordering, Search, Solution, SolveError};
use lop_formats::internal::{self as input, Options, Reading};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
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

impl Args {
    /// What the flags say on how a file is read.
    pub fn options(&self) -> Options {
        self.constraints.added_to(self.input.options())
    }

    pub fn format(&self) -> Format {
        self.printing.format
    }

    /// A search within the limits, which asks nothing yet.
    pub fn search(&self) -> Result<Search> {
        Ok(self.limits.search(machine::cores())?.limited())
    }

    /// These `files`, and that of the constraints.
    pub fn inputs<'a>(&'a self, files: impl IntoIterator<Item = &'a PathBuf>) -> Inputs {
        let files = files.into_iter().chain(&self.constraints.constraints);
        Inputs { files: files.cloned().collect(), state: None }
    }

    /// Tries the file of `--output`.
    pub fn claim_output(&self, inputs: &Inputs) -> Result<Option<Output>> {
        Ok(self.output.as_ref().map(|path| Output::claim(path, inputs)).transpose()?)
    }

    /// For how many of the backward arcs the answer shows a cycle, if it lists them.
    fn listed_cycles(&self, reading: &Reading) -> Option<usize> {
        let units = reading.instance.units();
        match self.format() {
            _ if !reading.lists_arcs() => None,
            Format::Json => Some(usize::MAX),
            // People get the upsets in their place.
            _ if units.is_some_and(|units| units.kind == UnitKind::Matches) => None,
            Format::Table => Some(MOST_LISTED),
            Format::Markdown | Format::Latex => Some(usize::MAX),
            Format::Csv => None,
        }
    }

    /// Prints the answer, and after it the ordering if `output` is standard output.
    pub fn print(&self, solved: &Solved, output: Option<&Output>) -> std::io::Result<()> {
        output::print(|out| {
            report::render_answer(solved, self.format(), out)?;
            if output.is_some_and(|output| output.destination == Destination::StandardOutput) {
                let order = solved.solution.order();
                Ordered { instance: &solved.instance, order }.write_order(false, out)?;
            }
            Ok(())
        })
    }
}

/// One instance, and what is asked about it.
pub struct Single {
    pub reading: Reading,
    pub facts: InstanceFacts,
    pub search: Search,
    pub reading_seconds: f64,
    /// The arcs of the baseline with an item that is gone.
    pub gone_arcs: Vec<[String; 2]>,
    /// It opens each message, where there are several instances.
    pub prefix: String,
    /// The warnings about the file, which have been shown already.
    warnings: Vec<String>,
    /// What the digest of millions of weights has taken of the time.
    spent: Duration,
}

fn check(
    active: &ActiveSearch,
    ordering: Ordering,
    watch: Watch,
) -> Result<(Solution, Option<Given>), SolveError> {
    let Checked { verdict, value, broken, best, .. } = active.check(&ordering, watch)?;
    Ok((best, Some(Given { ordering, verdict, value, broken })))
}

impl Single {
    /// Adds to `search` what the shared flags say about this `reading` of a `file`.
    pub fn new(file: &Path, reading: Reading, args: &Args, mut search: Search) -> Result<Self> {
        let started = Instant::now();
        search.before = args.constraints.pairs(&reading)?;
        search.cycles = args.listed_cycles(&reading);
        let mut planned = PlannedInstance::alone(file, &reading);
        if args.format() == Format::Json {
            planned.identify(&reading.instance);
        }
        let PlannedInstance { profile: facts, warning, .. } = planned;
        warning.iter().for_each(console::warn);
        let name = input::shown(file);
        let warnings =
            reading.warnings().map(|warning| format!("{name}: {warning}")).chain(warning).collect();
        Ok(Self {
            reading,
            facts,
            search,
            reading_seconds: 0.0,
            gone_arcs: Vec::new(),
            prefix: String::new(),
            warnings,
            spent: started.elapsed(),
        })
    }

    /// Tells of something that was changed to make the user's flags fit.
    pub fn note(&mut self, note: String) {
        console::note(&note);
        self.warnings.push(note);
    }

    /// Searches as `asked`, or checks a `given` ordering. The best one is put in safety in `output`, and only
    /// then are the other questions answered.
    pub fn solve(
        &self,
        args: &Args,
        asked: &Search,
        given: Option<Ordering>,
        output: Option<&Output>,
    ) -> Result<Solved> {
        let Self { reading, facts, prefix, .. } = self;
        let interrupted = interrupt::flag();
        let mut search = asked.clone();
        if search.time < Duration::MAX {
            search.time -= self.spent.min(search.time / 4);
        }
        let mut active = ActiveSearch::new(&reading.instance, &search)
            .map_err(|error| args.constraints.explained(error))?;
        let known = active.warnings().len();
        active.warnings().iter().for_each(|warning| console::warn(prefix.clone() + warning));
        let mut progress = Progress::new(1, args.limits.verbose);
        let mut show = |monitor: &Monitor| {
            match search.bootstrap.filter(|_| monitor.samples() > 0) {
                Some(samples) => progress.resampling(monitor.samples(), samples),
                None => progress.running([(facts.name.clone(), monitor)].into_iter()),
            }
            if interrupted.load(Relaxed) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let output = output.filter(|output| output.destination != Destination::StandardOutput);
        let mut checkpoint =
            output.map(|output| Checkpoint::new(output, active.instance(), &search));
        let watch = &mut |monitor: &Monitor| {
            checkpoint.iter_mut().for_each(|checkpoint| checkpoint.follow(monitor));
            show(monitor)
        };
        let (mut solution, given) = match given {
            Some(ordering) => check(&active, ordering, watch)?,
            None => (active.solve(watch), None),
        };
        let checkpoint = checkpoint.filter(|_| solution.has_order());
        let lost = checkpoint.and_then(|file| file.write(solution.order()).err());
        solution
            .errors
            .extend(lost.iter().map(|why| format!("{why}; the ordering is on standard output")));
        active.complete(&mut solution, &mut show);
        progress.log_last(&facts.name, &solution.run);
        drop(progress);

        solution.warnings.iter_mut().for_each(|warning| warning.insert_str(0, prefix));
        solution.warnings[known..].iter().for_each(console::warn);
        solution.warnings.splice(..0, self.warnings.iter().cloned());
        solution.errors.iter().for_each(console::error);
        let grace = active.with_grace();
        let instance = active.into_changed_instance().map_or(reading.instance.clone(), Arc::new);
        Ok(Solved {
            facts: facts.clone().under(&search, &instance),
            instance,
            search: asked.clone(),
            settings: Settings::of_search(asked),
            solution,
            given,
            origin: Origin::here(args::command_line(), 1, search.simd),
            reading_seconds: self.reading_seconds,
            is_last_resort: lost.is_some(),
            gone_arcs: self.gone_arcs.clone(),
            grace,
        })
    }
}

/// How the search for a `solution` ended.
pub fn exit(solution: &Solution) -> Exit {
    if !solution.errors.is_empty() {
        Exit::Failed
    } else if interrupt::flag().load(Relaxed) {
        Exit::Interrupted
    } else if solution.run.status == Status::Failed {
        Exit::Failed
    } else {
        Exit::Done
    }
}
