//! `lop-compare PATH...`: the comparison.

use super::args::{self, DEFAULT_TIME, Keeping, Limits, Memetic, Printing};
use super::input_flags::InputFlags;
use super::session::{Session, open_store};
use super::{Exit, console, load, slurm, usage};
use crate::experiment::catalogue::STUDY;
use crate::experiment::external::External;
use crate::experiment::method::{Builtin, Settings, Solver};
use crate::experiment::plan::{self, Contender, Plan, Shard, Task};
use crate::experiment::record::Purpose;
use crate::experiment::subject::Subject;
use crate::heuristic::memetic;
use crate::input;
use anyhow::Result;
use clap::ValueEnum;
use clap::builder::{PossibleValue, TypedValueParser};
use std::ffi::OsStr;
use std::path::PathBuf;

/// Without a preset, `memetic` gives up after this many non-improving generations.
const STAGNATION: u64 = 5000;
/// The most runs in one plan.
const MOST_RUNS: usize = 10_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Preset {
    /// The 2013 study's four methods, stopping rule, references and tables
    Paper,
}

/// A word of `--methods`.
#[derive(Debug, Clone, PartialEq, Eq)]
enum Choice {
    Builtin(Builtin),
    External(String),
}

/// Takes any name, since `--external` defines more, and lists the built-in ones in the help.
#[derive(Clone)]
struct ChoiceParser;

impl TypedValueParser for ChoiceParser {
    type Value = Choice;

    fn parse_ref(
        &self,
        _: &clap::Command,
        _: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Choice, clap::Error> {
        let name = value.to_string_lossy();
        Ok(Builtin::named(name.trim())
            .map_or_else(|| Choice::External(name.trim().into()), Choice::Builtin))
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Builtin::value_variants().iter().filter_map(ValueEnum::to_possible_value)))
    }
}

fn named_command(text: &str) -> Result<(String, Vec<String>), String> {
    let (name, command) = text.split_once('=').ok_or("expected NAME=COMMAND")?;
    let words =
        shell_words::split(command).map_err(|error| format!("the command has a {error}"))?;
    match name.trim() {
        name if name.is_empty() || name.contains(',') || words.is_empty() => {
            Err("expected NAME=COMMAND, with no comma in the name".into())
        }
        name if Builtin::named(name).is_some() || name == super::check::GIVEN => {
            Err(format!("{name} is the name of a built-in method"))
        }
        name => Ok((name.into(), words)),
    }
}

#[derive(clap::Args)]
pub struct Args {
    /// Files or folders of instances; - is standard input
    #[arg(value_name = "PATH", required_unless_present = "preset")]
    pub paths: Vec<PathBuf>,
    /// The methods to compare [default: ilp,memetic,branch-cut,memetic-plus]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = ChoiceParser)]
    methods: Vec<Choice>,
    /// A set of defaults
    #[arg(long)]
    preset: Option<Preset>,
    /// Seeds for each heuristic
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = args::count(1_000_000))]
    runs: usize,
    /// Your own reference values, as lines of name,value
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// Your own solver as one more method; {instance}, {time}, {seed} and {output} are replaced
    #[arg(long, value_name = "NAME=COMMAND", value_parser = named_command)]
    external: Vec<(String, Vec<String>)>,
    /// Seconds that an external solver may overrun [default: a tenth of --time, at least 2]
    #[arg(long, value_name = "S", value_parser = args::seconds)]
    grace: Option<f64>,
    /// The most memory for an integer program, such as 512M or 4G [default: what is available]
    #[arg(long, value_name = "SIZE", value_parser = args::bytes)]
    memory: Option<u64>,
    /// Let heuristics run on after they reach an optimum that was proved in this comparison
    #[arg(long)]
    no_early_stop: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    printing: Printing,
    #[command(flatten)]
    pub keeping: Keeping,
    #[command(flatten)]
    memetic: Memetic,
    #[command(flatten)]
    pub cluster: slurm::Args,
    #[command(flatten)]
    input: InputFlags,
}

impl Args {
    /// The built-in methods that were chosen, or else those of the preset.
    fn builtins(&self) -> Result<Vec<Builtin>> {
        use Builtin::*;
        let mut chosen = match (self.methods.is_empty(), self.preset) {
            (false, _) => Vec::new(),
            (true, Some(Preset::Paper)) => vec![MemeticNoLs, LocalSearch, Memetic, Ilp],
            (true, None) => [Ilp, Memetic, BranchCut, MemeticPlus]
                .into_iter()
                .filter(|&method| method != Ilp || cfg!(feature = "highs"))
                .collect(),
        };
        for choice in &self.methods {
            match choice {
                Choice::Builtin(method) if !chosen.contains(method) => chosen.push(*method),
                Choice::External(name) if self.external.iter().all(|(known, _)| known != name) => {
                    let names: Vec<String> =
                        Builtin::value_variants().iter().map(|method| method.name()).collect();
                    return Err(usage(format!(
                        "there is no method '{name}'; --methods takes {}, or a name from --external",
                        names.join(", ")
                    )));
                }
                _ => {}
            }
        }
        Ok(chosen)
    }

    fn contenders(&self) -> Result<Vec<Contender>> {
        let (limits, paper) = (&self.limits, self.preset == Some(Preset::Paper));
        let stagnation = (!paper && limits.generations.is_none()).then_some(STAGNATION);
        let study = self.memetic.over(memetic::Settings { stagnation, ..memetic::Settings::TUNED });
        let time = limits.time.unwrap_or(DEFAULT_TIME);
        let mut solvers: Vec<(String, Solver)> = self
            .builtins()?
            .iter()
            .map(|method| {
                (method.name(), method.solver(study, self.memetic.improvement, self.memory))
            })
            .collect();
        for (name, command) in &self.external {
            if solvers.iter().any(|(known, _)| known == name) {
                return Err(usage(format!("two solvers of --external have the name '{name}'")));
            }
            let grace = self.grace.unwrap_or((time / 10.0).max(2.0));
            solvers.push((
                name.clone(),
                Solver::External(External { command: command.clone(), grace }),
            ));
        }
        let contender = |(method, solver): (String, Solver)| {
            let breeds = solver.breeds();
            let settings = Settings {
                time: if breeds { limits.clock() } else { Some(time) },
                generations: limits.generations.filter(|_| breeds),
                threads: limits.threads.unwrap_or(1),
                stop_at_optimum: breeds && !paper && !self.no_early_stop,
                solver,
            };
            Contender {
                method,
                settings,
                purpose: if paper { Purpose::Paper } else { Purpose::Comparison },
            }
        };
        Ok(solvers.into_iter().map(contender).collect())
    }

    /// The plan, or the part of it that `shard` names. A shard reads only the files that it needs.
    fn plan(&self, shard: Option<Shard>) -> Result<Plan> {
        let (contenders, seeds) = (self.contenders()?, self.limits.seeds(self.runs));
        if self.paths.is_empty() {
            let names = STUDY.map(|(name, _)| name).join(", ");
            return Err(usage(format!(
                "give the folder that holds the study's instances, as in: lop-compare --preset paper lolib/\n\nThey are {names}.\n\
                 They are not ours to ship: see classic_benchmarks/ in the GitHub repository F-a-b-r-i-z-i-o/Lop-Time-For-a-Change."
            )));
        }
        let (files, references) = (
            load::files(&self.paths)?,
            self.reference.as_deref().map(input::read_values).transpose()?,
        );
        if files.len() * contenders.len() * seeds.len() > MOST_RUNS {
            return Err(usage(format!("the plan has more than {MOST_RUNS} runs; lower --runs")));
        }
        let picks =
            self.preset == Some(Preset::Paper) && self.paths.iter().any(|path| path.is_dir());
        let picked = picks
            .then(|| load::subjects(&files, 0..files.len(), &self.input.options()).map(study_s_own))
            .transpose()?;
        let mut tasks =
            plan::tasks(picked.as_ref().map_or(files.len(), Vec::len), &contenders, &seeds);
        if let Some(shard) = shard {
            tasks = tasks[shard.of(tasks.len())].to_vec();
        }
        let needed = tasks
            .first()
            .zip(tasks.last())
            .map_or(0..0, |(first, last)| first.subject..last.subject + 1);
        tasks.iter_mut().for_each(|Task { subject, .. }| *subject -= needed.start);
        let mut subjects = match picked {
            Some(mut picked) => picked.drain(needed).collect(),
            None => load::subjects(&files, needed, &self.input.options())?,
        };
        for (references, subject) in
            references.iter().flat_map(std::iter::repeat).zip(&mut subjects)
        {
            subject.refer_to(references);
            if subject.profile.user_reference.is_none() {
                console::note(format_args!(
                    "--reference has no value for {}",
                    subject.profile.name
                ));
            }
        }
        Ok(Plan { subjects, contenders, tasks })
    }
}

/// The study's instances in its order, if `subjects` has them all; otherwise all of `subjects`.
fn study_s_own(mut subjects: Vec<Subject>) -> Vec<Subject> {
    if (0..STUDY.len())
        .all(|place| subjects.iter().any(|subject| subject.study_place == Some(place)))
    {
        let all = subjects.len();
        subjects.retain(|subject| subject.study_place.is_some());
        subjects.sort_by_key(|subject| subject.study_place);
        subjects.dedup_by_key(|subject| subject.study_place);
        if all > subjects.len() {
            console::note(format_args!(
                "the preset takes the study's {} of these {all} instances; name files, not folders, to run others",
                subjects.len()
            ));
        }
    }
    subjects
}

pub fn run(args: &Args) -> Result<Exit> {
    let plan = args.plan(args.cluster.shard)?;
    if args.cluster.slurm {
        return slurm::submit(&plan, args);
    }
    let store = open_store(&args.keeping)?;
    let session = Session {
        plan: &plan,
        store,
        jobs: args.keeping.jobs,
        simd: args.limits.simd(),
        writes_report: args.cluster.shard.is_none(),
    };
    session.run(args.printing.format)
}
