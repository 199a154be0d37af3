//! From what a user asks for to the plan of a comparison.

use super::catalogue::STUDY;
use super::external::External;
use super::external::command::mentions;
use super::instance::PlannedInstance;
use super::load::{self, Notice, Unreadable};
use super::methods::Method;
use super::methods::parameter::{Assignment, Flag};
use super::methods::{self, About, Kind};
use super::plan::{self, PlannedMethod, RunPlan, Shard};
use super::record::{InstanceFacts, Purpose};
use super::settings::{Settings, Solver};
use lop_core::internal::{DEFAULT_SEED, DEFAULT_TIME, hex};
use lop_core::{Decimal, Search};
use lop_formats::ReadError;
use lop_formats::internal::{self as input, Options, Reading};
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};
use std::time::Duration;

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
    #[error(
        "{file}: the reference {value} of {name} is below {initial}, the value of its initial order"
    )]
    LowReference { file: PathBuf, name: String, value: Decimal, initial: Decimal },
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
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
    pub method: Method,
    pub time: Option<f64>,
    pub generations: Option<u64>,
    pub threads: Option<usize>,
    pub start: Option<PathBuf>,
    /// Its parameters, as far as they differ from those that the flags give all methods.
    pub tuning: Vec<Assignment>,
}

impl Variant {
    pub fn plain(method: Method) -> Self {
        Self {
            name: method.name().into(),
            method,
            time: None,
            generations: None,
            threads: None,
            start: None,
            tuning: Vec::new(),
        }
    }

    /// A flag of its own that makes no sense for its method. One that only a kindred method takes
    /// is just warned of.
    fn misplaced_flag(&self) -> Option<&'static str> {
        let about = self.method.about();
        let own = self.method.parameters();
        let is_foreign = |flag: &&Flag| own.iter().all(|own| own.flag.heading != flag.heading);
        let foreign = self.tuning.iter().map(|given| given.flag).find(is_foreign);
        let limits = [
            ("generations", self.generations.is_some() && about.kind != Kind::Iterative),
            ("start", self.start.is_some() && !about.takes_start),
        ];
        let limit = limits.into_iter().find_map(|(flag, is_idle)| is_idle.then_some(flag));
        foreign.map(|flag| flag.name).or(limit)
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
    pub methods: Option<Vec<Method>>,
    /// Also the classic heuristics, each where it suits.
    pub baselines: bool,
    pub variants: Vec<Variant>,
    pub own_solvers: Vec<OwnSolver>,
    /// The ordering to begin from, for the methods that can.
    pub start: Option<PathBuf>,
    pub preset: Option<Preset>,
    /// Seeds for each heuristic, at least 1.
    pub runs: usize,
    /// What each run may spend, and the first seed. It has no time limit unless one was given.
    pub limits: Search,
    /// Seconds for each item of an instance, in place of that time.
    pub time_per_item: Option<f64>,
    /// The parameters that the flags give every method which takes them.
    pub tuning: Vec<Assignment>,
    /// Seconds that an own solver may overrun.
    pub grace: Option<f64>,
    pub no_early_stop: bool,
}

/// Where the instances of a comparison are.
pub struct Sources<'a> {
    pub paths: &'a [PathBuf],
    pub options: &'a Options,
    /// A file of the user's own reference values.
    pub references: Option<&'a PathBuf>,
    /// The runs will be saved, or printed as JSON.
    pub needs_digests: bool,
    /// Reads one file.
    pub read: fn(&Path, &Options) -> Result<Reading, ReadError>,
}

/// The names of the flags in `tuning` that none of the `methods` takes.
fn untaken(tuning: &[Assignment], methods: &[Method]) -> impl Iterator<Item = &'static str> {
    let flags = tuning.iter().map(|given| given.flag);
    flags.filter(|flag| !methods.iter().any(|method| method.takes(flag))).map(|flag| flag.name)
}

/// The time limit of a method that needs one.
fn seconds_of(limits: &Search) -> f64 {
    limits.seconds().unwrap_or(DEFAULT_TIME.as_secs_f64())
}

impl Design {
    /// The built-in methods that were asked for by name, or by default.
    fn named(&self) -> Vec<Method> {
        let names: &[&str] = match (&self.methods, self.preset) {
            (Some(methods), _) => return methods.clone(),
            (None, Some(Preset::Paper)) => &["memetic-no-ls", "local-search", "memetic", "ilp"],
            (None, None) if cfg!(feature = "highs") => {
                &["ilp", "memetic", "branch-cut", "memetic-plus"]
            }
            (None, None) => &["memetic", "branch-cut", "memetic-plus"],
        };
        names.iter().copied().filter_map(Method::named).collect()
    }

    /// Those methods and the baselines, each once.
    fn builtins(&self) -> Vec<Method> {
        let baselines =
            Method::all().filter(|method| self.baselines && method.about().baseline_on.is_some());
        let mut methods = Vec::new();
        for method in self.named().into_iter().chain(baselines) {
            if !methods.contains(&method) {
                methods.push(method);
            }
        }
        methods
    }

    /// A warning for each flag that none of the chosen methods uses.
    pub fn idle_flags(&self) -> Vec<String> {
        let variants = self.variants.iter().map(|variant| variant.method);
        let methods: Vec<Method> = self.builtins().into_iter().chain(variants).collect();
        let any = |has: &dyn Fn(&About) -> bool| methods.iter().any(|method| has(method.about()));
        let has_own = !self.own_solvers.is_empty();
        let iterates = any(&|about| about.kind == Kind::Iterative);
        let is_seeded = has_own || any(&|about| about.kind != Kind::Exact);
        let own_counts = self.own_solvers.iter().any(|own| mentions(&own.command, "{generations}"));
        let limits = [
            ("generations", self.limits.generations.is_some() && !iterates && !own_counts),
            ("no-early-stop", self.no_early_stop && !iterates && !has_own),
            ("runs", self.runs > 1 && !is_seeded),
            ("seed", self.limits.seed != DEFAULT_SEED && !is_seeded),
            // An external solver's threads count when a cluster is asked for processors.
            ("threads", self.limits.threads > 1 && !has_own && !any(&|about| about.uses_threads)),
            ("grace", self.grace.is_some() && !has_own),
        ];
        let idle_limits = limits.into_iter().filter_map(|(flag, is_idle)| is_idle.then_some(flag));
        let mut warnings: Vec<String> = idle_limits
            .chain(untaken(&self.tuning, &methods))
            .map(|flag| format!("none of these methods uses --{flag}"))
            .collect();
        for Variant { name, method, tuning, .. } in &self.variants {
            let warning =
                |flag| format!("--variant {name}: {} has no use for --{flag}", method.name());
            warnings.extend(untaken(tuning, &[*method]).map(warning));
        }
        warnings
    }

    fn method(
        &self,
        name: &str,
        solver: Solver,
        limits: &Search,
        time_per_item: Option<f64>,
        start: Option<&PathBuf>,
    ) -> Result<PlannedMethod, PlanError> {
        let paper = self.preset == Some(Preset::Paper);
        let iterates = solver.iterates();
        let start =
            start.filter(|_| solver.builtin().is_some_and(|method| method.about().takes_start));
        let time =
            if iterates { limits.clone().limited().seconds() } else { Some(seconds_of(limits)) };
        let is_told_generations =
            solver.external().is_some_and(|own| own.mentions("{generations}"));
        let settings = Settings {
            time: time.filter(|_| time_per_item.is_none()),
            time_per_item,
            generations: limits.generations.filter(|_| iterates || is_told_generations),
            threads: limits.threads,
            redone: None,
            stop_at_optimum: (iterates || solver.external().is_some())
                && !paper
                && !self.no_early_stop,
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

    pub(super) fn builtin(&self, variant: &Variant) -> Result<PlannedMethod, PlanError> {
        let mut limits = self.limits.clone();
        limits.time = variant.time.map_or(limits.time, Duration::from_secs_f64);
        limits.generations = variant.generations.or(limits.generations);
        limits.threads = variant.threads.unwrap_or(limits.threads);
        if let Some(flag) = variant.misplaced_flag() {
            return Err(PlanError::Request(format!(
                "--variant {}: {} has no use for --{flag}",
                variant.name,
                variant.method.name()
            )));
        }
        // The study had no stop on stagnation, and a budget of generations is to be used up.
        let goes_on = self.preset.is_some() || limits.generations.is_some();
        let no_stagnation = methods::assignment("stagnation", 0).filter(|_| goes_on);
        let tuning = no_stagnation.iter().chain(&self.tuning).chain(&variant.tuning);
        let method = variant.method.tuned(tuning).map_err(PlanError::Request)?;
        let solver = Solver::Builtin(method.as_recorded());
        let time_per_item = self.time_per_item.filter(|_| variant.time.is_none());
        let start = variant.start.as_ref().or(self.start.as_ref());
        self.method(&variant.name, solver, &limits, time_per_item, start)
    }

    pub(super) fn own(
        &self,
        OwnSolver { name, command }: &OwnSolver,
    ) -> Result<PlannedMethod, PlanError> {
        if mentions(command, "{generations}") && self.limits.generations.is_none() {
            return Err(PlanError::Request(format!(
                "--external {name} has {{generations}}, so give --generations"
            )));
        }
        let grace = self.grace.unwrap_or((seconds_of(&self.limits) / 10.0).max(2.0));
        self.method(
            name,
            Solver::External(External::new(command.clone(), grace)),
            &self.limits,
            self.time_per_item,
            None,
        )
    }

    fn methods(&self) -> Result<Vec<PlannedMethod>, PlanError> {
        let mut methods: Vec<PlannedMethod> = Vec::new();
        let named = self.named();
        for method in self.builtins() {
            let is_optional = !named.contains(&method);
            if is_optional && self.variants.iter().any(|variant| variant.name == method.name()) {
                continue;
            }
            methods.push(PlannedMethod { is_optional, ..self.builtin(&Variant::plain(method))? });
        }
        for method in self
            .variants
            .iter()
            .map(|variant| self.builtin(variant))
            .chain(self.own_solvers.iter().map(|own| self.own(own)))
        {
            let method = method?;
            if methods.iter().any(|known| known.name == method.name) {
                return Err(PlanError::Request(format!(
                    "two solvers have the name '{}'; give each its own",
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
    pub fn outline(&self, instances: usize) -> Result<RunPlan, PlanError> {
        let methods = self.methods()?;
        let runs = self.runs.max(1);
        if (instances * methods.len()).max(1).saturating_mul(runs) > MOST_RUNS {
            return Err(PlanError::Request(format!(
                "the plan has more than {MOST_RUNS} runs; lower --runs"
            )));
        }
        Ok(RunPlan {
            instances: Vec::new(),
            tasks: plan::tasks(instances, &methods, self.limits.seed, runs),
            methods,
        })
    }

    /// The plan, or the part of it that `shard` names. A shard reads only the files that it needs.
    pub fn plan(
        &self,
        sources: &Sources,
        shard: Option<Shard>,
        tell: &dyn Fn(Notice),
    ) -> Result<RunPlan, PlanError> {
        self.methods()?;
        self.idle_flags().into_iter().map(Notice::Warning).for_each(tell);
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
            load::instances(
                &files,
                selected,
                sources.needs_digests,
                |file| (sources.read)(file, sources.options),
                tell,
            )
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
            let InstanceFacts { name, initial, user_reference, .. } = planned.profile.clone();
            match user_reference.zip(sources.references.cloned()) {
                None => tell(Notice::Note(format!("--reference has no value for {name}"))),
                Some((value, file)) if value < initial => {
                    return Err(PlanError::LowReference { file, name, value, initial });
                }
                Some(_) => {}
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
