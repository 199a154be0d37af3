//! From what a user asks for to the plan of a comparison.

use super::catalogue::STUDY;
use super::external::External;
use super::instance::PlannedInstance;
use super::load::{self, Notice, Unreadable};
use super::method::{Builtin, Settings, Solver};
use super::plan::{self, Plan, PlannedMethod, Shard};
use super::record::Purpose;
use lop_core::internal::swap::Improvement;
use lop_core::internal::{DEFAULT_SEED, hex, memetic};
use lop_formats::ReadError;
use lop_formats::internal::{self as input, Options, Reading};
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};

/// Seconds for a run when the user sets no limit.
pub const DEFAULT_TIME: f64 = 10.0;
/// Without a preset, `memetic` gives up after this many non-improving generations.
const STAGNATION: u64 = 5000;
/// The most runs in one plan.
const MOST_RUNS: usize = 10_000_000;

/// A set of defaults.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Preset {
    /// The defaults of the 2013 study.
    Paper,
}

#[derive(Debug, thiserror::Error)]
pub enum PlanError {
    /// What was asked for makes no comparison.
    #[error("{0}")]
    Request(String),
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
}

/// What a run may spend.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    pub time: Option<f64>,
    pub generations: Option<u64>,
    /// The first of the seeds.
    pub seed: u64,
    pub threads: Option<usize>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { time: None, generations: None, seed: DEFAULT_SEED, threads: None }
    }
}

impl Limits {
    /// The time limit of a method that can work to a budget of generations.
    pub fn clock(&self) -> Option<f64> {
        self.time.or(self.generations.is_none().then_some(DEFAULT_TIME))
    }

    pub fn seeds(&self, runs: usize) -> Vec<u64> {
        (0..runs as u64).map(|offset| self.seed.wrapping_add(offset)).collect()
    }
}

/// The study's parameters, as far as the user has set them.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tuning {
    pub population: Option<usize>,
    pub crossover: Option<f64>,
    pub mutation: Option<f64>,
    pub improvement: Option<Improvement>,
    pub no_local_search: bool,
    /// 0 means never.
    pub stagnation: Option<u64>,
}

impl Tuning {
    /// `usual` with what the user has set.
    pub fn over(&self, usual: memetic::Settings) -> memetic::Settings {
        memetic::Settings {
            population: self.population.unwrap_or(usual.population),
            crossover: self.crossover.unwrap_or(usual.crossover),
            mutation: self.mutation.unwrap_or(usual.mutation),
            local_search: self.improvement.or(usual.local_search).filter(|_| !self.no_local_search),
            stagnation: self.stagnation.or(usual.stagnation).filter(|&most| most > 0),
        }
    }
}

/// A solver of the user's own.
#[derive(Debug, Clone)]
pub struct OwnSolver {
    pub name: String,
    pub command: Vec<String>,
}

/// A built-in method under a name and settings of its own. What is `None` is as for the others.
#[derive(Debug, Clone)]
pub struct Variant {
    pub name: String,
    pub method: Builtin,
    pub time: Option<f64>,
    pub generations: Option<u64>,
    pub threads: Option<usize>,
    pub memory: Option<u64>,
    pub start: Option<PathBuf>,
    pub tuning: Tuning,
}

impl Variant {
    fn plain(method: Builtin) -> Self {
        Self {
            name: method.name().into(),
            method,
            time: None,
            generations: None,
            threads: None,
            memory: None,
            start: None,
            tuning: Tuning::default(),
        }
    }

    /// A flag of its own that `solver` has no use for.
    fn idle_flag(&self, solver: &Solver) -> Option<&'static str> {
        let is_tuned = self.tuning != Tuning::default();
        let flags = [
            ("the parameters of memetic", is_tuned && !matches!(solver, Solver::Memetic(_))),
            ("--generations", self.generations.is_some() && !solver.iterates()),
            ("--memory", self.memory.is_some() && !matches!(solver, Solver::Ilp { .. })),
            ("--start", self.start.is_some() && !solver.takes_start()),
        ];
        flags.into_iter().find_map(|(flag, is_idle)| is_idle.then_some(flag))
    }
}

/// Tells saved runs from different starts apart. An ordering may also be given in place of its file.
fn digest_of_start(start: &Path) -> Result<String, PlanError> {
    if input::is_stdin(start) {
        return Err(PlanError::Request(
            "--start of a comparison needs a file, since each run reads it".into(),
        ));
    }
    let content =
        std::fs::read(start).unwrap_or_else(|_| start.as_os_str().as_encoded_bytes().into());
    Ok(hex(&Sha256::digest(content)))
}

/// All that a user can say about a comparison, besides its instances.
#[derive(Debug, Clone, Default)]
pub struct Design {
    /// `None` for those of the preset.
    pub methods: Option<Vec<Builtin>>,
    /// Also the classic heuristics, each where it suits.
    pub baselines: bool,
    pub variants: Vec<Variant>,
    pub own_solvers: Vec<OwnSolver>,
    /// The ordering to begin from, for the methods that can.
    pub start: Option<PathBuf>,
    pub preset: Option<Preset>,
    /// Seeds for each heuristic, at least 1.
    pub runs: usize,
    pub limits: Limits,
    pub tuning: Tuning,
    /// Seconds that an own solver may overrun.
    pub grace: Option<f64>,
    /// Bytes for an integer program.
    pub memory: Option<u64>,
    pub no_early_stop: bool,
}

/// Where the instances of a comparison are.
pub struct Sources<'a> {
    pub paths: &'a [PathBuf],
    pub options: &'a Options,
    /// A file of the user's own reference values.
    pub references: Option<&'a PathBuf>,
    /// Reads one file.
    pub read: fn(&Path, &Options) -> Result<Reading, ReadError>,
}

impl Design {
    fn builtins(&self) -> Vec<Builtin> {
        use Builtin::*;
        match (&self.methods, self.preset) {
            (Some(methods), _) => methods.clone(),
            (None, Some(Preset::Paper)) => vec![MemeticNoLs, LocalSearch, Memetic, Ilp],
            (None, None) if cfg!(feature = "highs") => vec![Ilp, Memetic, BranchCut, MemeticPlus],
            (None, None) => vec![Memetic, BranchCut, MemeticPlus],
        }
    }

    fn method(
        &self,
        name: &str,
        solver: Solver,
        limits: &Limits,
        start: Option<&PathBuf>,
    ) -> Result<PlannedMethod, PlanError> {
        let paper = self.preset == Some(Preset::Paper);
        let iterates = solver.iterates();
        let start = start.filter(|_| solver.takes_start());
        let settings = Settings {
            time: if iterates { limits.clock() } else { Some(limits.time.unwrap_or(DEFAULT_TIME)) },
            generations: limits.generations.filter(|_| iterates),
            threads: limits.threads.unwrap_or(1),
            stop_at_optimum: iterates && !paper && !self.no_early_stop,
            start: start.map(|file| digest_of_start(file)).transpose()?,
            solver,
        };
        Ok(PlannedMethod {
            name: name.into(),
            settings,
            purpose: if paper { Purpose::Paper } else { Purpose::Comparison },
            start: start.cloned(),
            is_optional: false,
        })
    }

    fn builtin(&self, variant: &Variant) -> Result<PlannedMethod, PlanError> {
        let limits = Limits {
            time: variant.time.or(self.limits.time),
            generations: variant.generations.or(self.limits.generations),
            threads: variant.threads.or(self.limits.threads),
            ..self.limits
        };
        let stagnation =
            (self.preset.is_none() && limits.generations.is_none()).then_some(STAGNATION);
        let study = variant
            .tuning
            .over(self.tuning.over(memetic::Settings { stagnation, ..memetic::Settings::TUNED }));
        let improvement =
            variant.tuning.improvement.or(self.tuning.improvement).unwrap_or_default();
        let solver = variant.method.solver(study, improvement, variant.memory.or(self.memory));
        if let Some(flag) = variant.idle_flag(&solver) {
            return Err(PlanError::Request(format!(
                "--variant {}: {} has no use for {flag}",
                variant.name,
                variant.method.name()
            )));
        }
        self.method(&variant.name, solver, &limits, variant.start.as_ref().or(self.start.as_ref()))
    }

    fn methods(&self) -> Result<Vec<PlannedMethod>, PlanError> {
        let mut methods: Vec<PlannedMethod> = Vec::new();
        let named = self.builtins();
        for method in named.iter().copied().chain(Builtin::baselines().filter(|_| self.baselines)) {
            if methods.iter().all(|known| known.name != method.name()) {
                methods.push(PlannedMethod {
                    is_optional: !named.contains(&method),
                    ..self.builtin(&Variant::plain(method))?
                });
            }
        }
        let grace =
            self.grace.unwrap_or((self.limits.time.unwrap_or(DEFAULT_TIME) / 10.0).max(2.0));
        let own = |OwnSolver { name, command }: &OwnSolver| {
            self.method(
                name,
                Solver::External(External { command: command.clone(), grace }),
                &self.limits,
                None,
            )
        };
        for method in self
            .variants
            .iter()
            .map(|variant| self.builtin(variant))
            .chain(self.own_solvers.iter().map(own))
        {
            let method = method?;
            if methods.iter().any(|known| known.name == method.name) {
                return Err(PlanError::Request(format!(
                    "two solvers of --external or --variant have the name '{}'",
                    method.name
                )));
            }
            methods.push(method);
        }
        if self.start.is_some() && methods.iter().all(|method| method.start.is_none()) {
            return Err(PlanError::Request("none of these methods can begin from --start".into()));
        }
        Ok(methods)
    }

    /// The plan on so many instances, which are still to be filled in.
    pub fn outline(&self, instances: usize) -> Result<Plan, PlanError> {
        let methods = self.methods()?;
        let runs = self.runs.max(1);
        if (instances * methods.len()).max(1).saturating_mul(runs) > MOST_RUNS {
            return Err(PlanError::Request(format!(
                "the plan has more than {MOST_RUNS} runs; lower --runs"
            )));
        }
        Ok(Plan {
            instances: Vec::new(),
            tasks: plan::tasks(instances, &methods, &self.limits.seeds(runs)),
            methods,
        })
    }

    /// The plan, or the part of it that `shard` names. A shard reads only the files that it needs.
    pub fn plan(
        &self,
        sources: &Sources,
        shard: Option<Shard>,
        tell: &dyn Fn(Notice),
    ) -> Result<Plan, PlanError> {
        self.methods()?;
        if sources.paths.is_empty() {
            let names = STUDY.map(|(name, _)| name).join(", ");
            return Err(PlanError::Request(format!(
                "give the folder that holds the study's instances, as in: lop-compare --preset paper lolib/\n\nThey are {names}.\n\
                 They are not ours to ship: see classic_benchmarks/ in the GitHub repository F-a-b-r-i-z-i-o/Lop-Time-For-a-Change."
            )));
        }
        let files = load::files(sources.paths, sources.options, tell)?;
        let references = sources.references.map(|file| input::read_values(file)).transpose()?;
        let read = |selected| {
            load::instances(&files, selected, |file| (sources.read)(file, sources.options), tell)
        };
        let picks =
            self.preset == Some(Preset::Paper) && sources.paths.iter().any(|path| path.is_dir());
        let picked = picks
            .then(|| read(0..files.len()).map(|all| select_study_instances(all, tell)))
            .transpose()?;
        let mut plan = self.outline(picked.as_ref().map_or(files.len(), Vec::len))?;
        if let Some(shard) = shard {
            plan.tasks = plan.tasks[shard.of(plan.tasks.len())].to_vec();
        }
        let needed = plan
            .tasks
            .first()
            .zip(plan.tasks.last())
            .map_or(0..0, |(first, last)| first.instance..last.instance + 1);
        plan.tasks.iter_mut().for_each(|task| task.instance -= needed.start);
        plan.instances = match picked {
            Some(mut picked) => picked.drain(needed).collect(),
            None => read(needed)?,
        };
        plan.drop_unsuited();
        for start in plan.methods.iter().filter_map(|method| method.start.as_ref()) {
            for instance in plan.instances.iter().filter_map(|planned| planned.instance().ok()) {
                input::read_order(start, &instance)?;
            }
        }
        for (references, planned) in
            references.iter().flat_map(std::iter::repeat).zip(&mut plan.instances)
        {
            planned.refer_to(references);
            if planned.profile.user_reference.is_none() {
                tell(Notice::Note(format!(
                    "--reference has no value for {}",
                    planned.profile.name
                )));
            }
        }
        Ok(plan)
    }
}

/// The study's instances in its order, if `instances` has them all; otherwise all of `instances`.
fn select_study_instances(
    mut instances: Vec<PlannedInstance>,
    tell: &dyn Fn(Notice),
) -> Vec<PlannedInstance> {
    if (0..STUDY.len())
        .all(|place| instances.iter().any(|planned| planned.study_place == Some(place)))
    {
        let all = instances.len();
        instances.retain(|planned| planned.study_place.is_some());
        instances.sort_by_key(|planned| planned.study_place);
        instances.dedup_by_key(|planned| planned.study_place);
        if all > instances.len() {
            tell(Notice::Note(format!(
                "the preset takes the study's {} of these {all} instances; name files, not folders, to run others",
                instances.len()
            )));
        }
    }
    instances
}
