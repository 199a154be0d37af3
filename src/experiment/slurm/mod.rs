//! A comparison or a proof as a Slurm job array. Of its N tasks, the I-th runs the user's own command with `--shard I/N`.

mod cluster;

pub use cluster::{Job, SlurmError, most_tasks};

use super::methods::Load;
use super::plan::{PlannedRun, RunPlan, Shard};
use super::store::write_atomically;
use shell_words::quote;
use std::path::{Path, PathBuf};

/// Short runs are packed until a task may last this many seconds, which dwarfs its scheduling.
const SHORTEST_TASK: f64 = 300.0;
/// Seconds assumed for a run that has no clock.
const UNTIMED_RUN: f64 = 600.0;

/// The tasks of a proof, unless the user says.
const PROOF_SHARDS: usize = 16;

/// How the user wants the array split, as far as said.
#[derive(Debug, Clone, Copy)]
pub struct Split {
    pub tasks: Option<usize>,
    /// The most that run at once.
    pub parallel: Option<usize>,
    /// Runs side by side in a task.
    pub jobs: usize,
}

/// The tasks of a job array, and what each needs.
#[derive(Debug, PartialEq, Eq)]
pub struct Array {
    pub shards: usize,
    /// The shards that have a run missing.
    pub indices: Vec<usize>,
    pub parallel: Option<usize>,
    pub cpus: usize,
    pub minutes: u64,
    pub memory_mib: u64,
}

impl Array {
    /// The split depends on the plan alone, so a second submission has the same shards.
    pub fn new(plan: &RunPlan, missing: &[bool], split: Split, most_tasks: usize) -> Self {
        let jobs = split.jobs;
        let n = |task: &PlannedRun| plan.instances[task.instance].profile.n;
        let settings = |task: &PlannedRun| plan.methods[task.method].settings.on(n(task));
        let seconds = |task: &PlannedRun| {
            settings(task).worst_case(n(task)).unwrap_or(UNTIMED_RUN) * 1.05 + 1.0
        };
        let packed = plan.tasks.iter().map(seconds).sum::<f64>() / (SHORTEST_TASK * jobs as f64);
        let shards = split
            .tasks
            .unwrap_or((packed as usize).min(plan.tasks.len().div_ceil(jobs)))
            .min(plan.tasks.len())
            .min(most_tasks)
            .max(1);
        let mut array = Self {
            shards,
            indices: Vec::new(),
            parallel: split.parallel,
            cpus: 1,
            minutes: 0,
            memory_mib: 0,
        };
        for index in 1..=shards {
            let open: Vec<&PlannedRun> = Shard { index, count: shards }
                .of(plan.tasks.len())
                .filter(|&at| missing[at])
                .map(|at| &plan.tasks[at])
                .collect();
            let longest = open.iter().copied().map(seconds).fold(0.0, f64::max);
            let duration =
                (open.iter().copied().map(seconds).sum::<f64>() - longest) / jobs as f64 + longest;
            array.minutes = array.minutes.max((duration / 60.0).ceil() as u64 + 5);
            for task in &open {
                let settings = settings(task);
                let profile = &plan.instances[task.instance].profile;
                let needed = settings.solver.memory(Load {
                    n: profile.n,
                    arcs: profile.arcs,
                    threads: settings.threads,
                    seconds: settings.time,
                });
                array.cpus = array.cpus.max(jobs * settings.threads);
                // The constant covers the program and the matrices that it holds.
                array.memory_mib =
                    array.memory_mib.max(512 + (needed >> 20).saturating_mul(jobs as u64));
            }
            array.indices.extend((!open.is_empty()).then_some(index));
        }
        array
    }

    /// The shards of a proof, each of which runs for at most so many `seconds` and needs so many `bytes`.
    pub fn of_proof(
        split: Split,
        threads: usize,
        seconds: Option<f64>,
        bytes: u64,
        most_tasks: usize,
    ) -> Self {
        let shards = split.tasks.unwrap_or(PROOF_SHARDS).min(most_tasks);
        Self {
            shards,
            indices: (1..=shards).collect(),
            parallel: split.parallel,
            cpus: threads,
            minutes: ((seconds.unwrap_or(UNTIMED_RUN) * 1.05 / 60.0).ceil() as u64)
                .saturating_add(5),
            memory_mib: 512 + (bytes >> 20),
        }
    }

    /// The indices as Slurm lists them: `1-3,7`, or with at most two at once `1-3,7%2`.
    fn ranges(&self) -> String {
        let runs = self.indices.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        });
        runs.collect::<Vec<_>>().join(",")
            + &self.parallel.map_or(String::new(), |most| format!("%{most}"))
    }
}

/// What to submit. All paths are absolute.
pub struct Submission<'a> {
    pub array: Array,
    pub program: &'a Path,
    pub directory: &'a Path,
    pub out: &'a Path,
    /// What stands before `--shard` in a task's command.
    pub opening: Vec<String>,
    /// What stands after it: the user's arguments, less those that the script replaces.
    pub arguments: Vec<String>,
    /// The arguments of the job that gathers the results.
    pub gathering: Vec<String>,
    /// That job reads the instance, and so needs a task's memory.
    pub gathering_solves: bool,
    /// The user's own options for sbatch, which override the script's.
    pub options: Vec<String>,
}

fn quoted(path: &Path) -> String {
    quote(&path.to_string_lossy()).into()
}

/// Where the job number of the last array is kept.
fn ledger(out: &Path) -> PathBuf {
    out.join("slurm").join("jobs")
}

/// The array of the last submission to `out`.
pub fn last_array(out: &Path) -> Option<Job> {
    std::fs::read_to_string(ledger(out)).ok()?.parse().ok()
}

/// Takes an option out of sbatch's `options`, in any of its spellings, and returns its last value.
pub fn take_option(options: &mut Vec<String>, long: &str, short: &str) -> Option<String> {
    let mut words = std::mem::take(options).into_iter();
    let mut value = None;
    while let Some(word) = words.next() {
        match word
            .strip_prefix(long)
            .and_then(|rest| rest.strip_prefix('='))
            .or(word.strip_prefix(short))
        {
            _ if word == long || word == short => value = words.next(),
            Some(attached) => value = Some(attached.into()),
            None => options.push(word),
        }
    }
    value
}

/// A job script. Its options stand in it for those who submit it by hand. `submit` also gives them
/// on the command line, because variables such as SBATCH_TIMELIMIT override a script's.
struct Script {
    file: &'static str,
    log: &'static str,
    options: Vec<String>,
    /// The user's options, which come later and so override those.
    own_options: Vec<String>,
    body: String,
}

impl Script {
    fn text(&self) -> String {
        let own = (!self.own_options.is_empty())
            .then(|| shell_words::join(&self.own_options).replace('\n', " "));
        let directives: String =
            self.options.iter().chain(&own).map(|option| format!("#SBATCH {option}\n")).collect();
        format!("#!/bin/sh\n{directives}{}", self.body)
    }

    fn submit(self, folder: &Path, last: Vec<String>) -> Result<Job, SlurmError> {
        let path = folder.join(self.file);
        write_atomically(&path, self.text().as_bytes(), false)
            .map_err(|error| SlurmError::Unwritable(folder.into(), error))?;
        // The log's name is relative, since Slurm would expand a % in the folder's.
        let first = vec![
            "--parsable".into(),
            format!("--chdir={}", folder.display()),
            format!("--output={}", self.log),
        ];
        Job::submit(
            &[first, self.options, self.own_options, last, vec![path.display().to_string()]]
                .concat(),
        )
    }
}

/// The two jobs of a submission.
pub struct Submitted {
    pub array: Job,
    pub report: Job,
}

impl Submission<'_> {
    fn memory_option(&self) -> Option<String> {
        let sets_memory = self.options.iter().any(|option| option.starts_with("--mem-per"));
        (!sets_memory).then(|| format!("--mem={}M", self.array.memory_mib))
    }

    /// Paths stand only where the shell reads them, never in `#SBATCH` lines.
    fn array_script(&self) -> Script {
        let Array { shards, cpus, minutes, .. } = self.array;
        let mut options = vec![
            "--job-name=lop-compare".into(),
            format!("--array={}", self.array.ranges()),
            "--ntasks=1".into(),
            format!("--cpus-per-task={cpus}"),
            format!("--time={minutes}"),
        ];
        options.extend(self.memory_option());
        let body = format!(
            "cd {} || exit 1\nexec {} {} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" {}\n",
            quoted(self.directory),
            quoted(self.program),
            shell_words::join(&self.opening),
            shell_words::join(&self.arguments),
        );
        Script {
            file: "array.sh",
            log: "%A_%a.log",
            options,
            own_options: self.options.clone(),
            body,
        }
    }

    /// The job that gathers the results once the array has ended, however it ends.
    fn report_script(&self) -> Script {
        let mut own_options = self.options.clone();
        take_option(&mut own_options, "--array", "-a");
        Script {
            file: "report.sh",
            log: "report_%j.log",
            options: ["--job-name=lop-compare-report", "--ntasks=1", "--time=15"]
                .map(String::from)
                .into_iter()
                .chain(self.memory_option().filter(|_| self.gathering_solves))
                .collect(),
            own_options,
            body: format!(
                "cd {} || exit 1\nexec {} {}\n",
                quoted(self.directory),
                quoted(self.program),
                shell_words::join(&self.gathering)
            ),
        }
    }

    /// The script of the array.
    pub fn script(&self) -> String {
        self.array_script().text()
    }

    pub fn submit(&self) -> Result<Submitted, SlurmError> {
        let folder = self.out.join("slurm");
        let unwritable = |error| SlurmError::Unwritable(folder.clone(), error);
        std::fs::create_dir_all(&folder).map_err(unwritable)?;
        let array = self.array_script().submit(&folder, Vec::new())?;
        write_atomically(&ledger(self.out), array.to_string().as_bytes(), false)
            .map_err(unwritable)?;
        // A job can wait only for one on its own cluster.
        let after = array
            .cluster_option()
            .into_iter()
            .chain([format!("--dependency=afterany:{}", array.number)]);
        Ok(Submitted { report: self.report_script().submit(&folder, after.collect())?, array })
    }
}
