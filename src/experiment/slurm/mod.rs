//! A comparison as a Slurm job array. Task I of N runs the user's own command with `--shard I/N`.

use super::method::Solver;
use super::plan::{Plan, Shard, Task};
use super::store::write_atomically;
use shell_words::quote;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Short runs are packed until a task may last this many seconds, which dwarfs its scheduling.
const SHORTEST_TASK: f64 = 300.0;
/// Seconds assumed for a run that has no clock.
const UNTIMED_RUN: f64 = 600.0;
/// The most memory asked for on behalf of `ilp` without `--memory`. Larger models are `too_large`.
const MOST_MEMORY: u64 = 16 << 30;
const DEFAULT_MAX_ARRAY_SIZE: usize = 1001;

#[derive(Debug, thiserror::Error)]
pub enum SlurmError {
    #[error(
        "cannot run {0}: {1}. Is this a Slurm cluster? --dry-run prints the script, and --shard serves other schedulers"
    )]
    Missing(&'static str, std::io::Error),
    #[error("{0} failed: {1}")]
    Refused(&'static str, String),
    #[error("cannot write in {0}: {1}")]
    Unwritable(PathBuf, std::io::Error),
}

fn call(program: &'static str, arguments: &[String]) -> Result<String, SlurmError> {
    let output = Command::new(program)
        .args(arguments)
        .output()
        .map_err(|error| SlurmError::Missing(program, error))?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into()),
        false => {
            Err(SlurmError::Refused(program, String::from_utf8_lossy(&output.stderr).trim().into()))
        }
    }
}

/// The cluster's `MaxArraySize`. Indices must stay below it.
pub fn max_array_size() -> usize {
    let config = call("scontrol", &["show".into(), "config".into()]).unwrap_or_default();
    let stated = config
        .lines()
        .find_map(|line| line.strip_prefix("MaxArraySize")?.split_once('=')?.1.trim().parse().ok());
    stated.unwrap_or(DEFAULT_MAX_ARRAY_SIZE)
}

/// The tasks of a job array, and what each needs.
#[derive(Debug, PartialEq, Eq)]
pub struct Array {
    pub shards: usize,
    /// The shards that have a run missing.
    pub indices: Vec<usize>,
    pub cpus: usize,
    pub minutes: u64,
    pub memory_mib: u64,
}

impl Array {
    /// The split depends on the plan alone, so a second submission has the same shards.
    pub fn new(plan: &Plan, missing: &[bool], jobs: usize, max_array_size: usize) -> Self {
        let settings = |task: &Task| &plan.contenders[task.contender].settings;
        let seconds = |task: &Task| settings(task).worst_case().unwrap_or(UNTIMED_RUN) * 1.05 + 1.0;
        let packed = plan.tasks.iter().map(seconds).sum::<f64>() / (SHORTEST_TASK * jobs as f64);
        let shards = (packed as usize)
            .min(plan.tasks.len().div_ceil(jobs))
            .min(max_array_size.saturating_sub(1))
            .max(1);
        let mut array = Self { shards, indices: Vec::new(), cpus: 1, minutes: 0, memory_mib: 0 };
        for index in 1..=shards {
            let open: Vec<&Task> = Shard { index, count: shards }
                .of(plan.tasks.len())
                .filter(|&at| missing[at])
                .map(|at| &plan.tasks[at])
                .collect();
            let longest = open.iter().copied().map(seconds).fold(0.0, f64::max);
            let duration =
                (open.iter().copied().map(seconds).sum::<f64>() - longest) / jobs as f64 + longest;
            array.minutes = array.minutes.max((duration / 60.0).ceil() as u64 + 5);
            for task in &open {
                let (n, settings) = (plan.subjects[task.subject].profile.n, settings(task));
                let needed = match settings.solver.memory_needed(n, settings.threads) {
                    bytes if matches!(settings.solver, Solver::Ilp { memory: None, .. }) => {
                        bytes.min(MOST_MEMORY)
                    }
                    bytes => bytes,
                };
                array.cpus = array.cpus.max(jobs * settings.threads);
                // The constant covers the program and the matrices that it holds.
                array.memory_mib =
                    array.memory_mib.max(512 + (needed >> 20).saturating_mul(jobs as u64));
            }
            array.indices.extend((!open.is_empty()).then_some(index));
        }
        array
    }

    /// The indices as Slurm lists them: `1-3,7`.
    fn ranges(&self) -> String {
        let runs = self.indices.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        });
        runs.collect::<Vec<_>>().join(",")
    }
}

/// What to submit. All paths are absolute.
pub struct Submission<'a> {
    pub array: Array,
    pub program: &'a Path,
    pub directory: &'a Path,
    pub out: &'a Path,
    /// The user's arguments, less those on Slurm and the output folder.
    pub arguments: Vec<String>,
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

/// The array of the last submission to `out`, if any of its tasks is still queued or running.
pub fn active_array(out: &Path) -> Option<String> {
    let job = std::fs::read_to_string(ledger(out)).ok()?.split_whitespace().next()?.to_owned();
    // squeue fails on a job that Slurm has forgotten.
    let listed =
        call("squeue", &["--noheader".into(), "--format=%i".into(), format!("--jobs={job}")])
            .ok()?;
    (!listed.trim().is_empty()).then_some(job)
}

impl Submission<'_> {
    /// The script of the array. Paths stand only where the shell reads them, never in `#SBATCH` lines.
    pub fn script(&self) -> String {
        let Array { shards, cpus, minutes, memory_mib, .. } = self.array;
        let sets_memory = self.options.iter().any(|option| option.starts_with("--mem-per"));
        let memory =
            if sets_memory { String::new() } else { format!("#SBATCH --mem={memory_mib}M\n") };
        let own = if self.options.is_empty() {
            String::new()
        } else {
            format!("#SBATCH {}\n", shell_words::join(&self.options).replace('\n', " "))
        };
        format!(
            "#!/bin/sh\n#SBATCH --job-name=lop-compare\n#SBATCH --array={}\n#SBATCH --ntasks=1\n#SBATCH --cpus-per-task={cpus}\n#SBATCH --time={minutes}\n{memory}{own}\
             cd {} || exit 1\nexec {} --out {} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" {}\n",
            self.array.ranges(),
            quoted(self.directory),
            quoted(self.program),
            quoted(self.out),
            shell_words::join(&self.arguments),
        )
    }

    /// The script of the job that renders the report once the array has ended, however it ends.
    pub fn report_script(&self) -> String {
        format!(
            "#!/bin/sh\n#SBATCH --job-name=lop-compare-report\n#SBATCH --ntasks=1\n#SBATCH --time=15\nexec {} report {}\n",
            quoted(self.program),
            quoted(self.out)
        )
    }

    /// Submits the array and the report, and returns their job numbers.
    pub fn submit(&self) -> Result<[String; 2], SlurmError> {
        let folder = self.out.join("slurm");
        let unwritable = |error| SlurmError::Unwritable(folder.clone(), error);
        std::fs::create_dir_all(&folder).map_err(unwritable)?;
        let sbatch = |name: &str, script: String, log: &str, last: Option<String>| {
            let path = folder.join(name);
            write_atomically(&path, script.as_bytes(), false).map_err(unwritable)?;
            // The log's name is relative, since Slurm would expand a % in the folder's.
            let mut arguments = vec![
                "--parsable".into(),
                format!("--chdir={}", folder.display()),
                format!("--output={log}"),
            ];
            arguments.extend(
                self.options.iter().cloned().chain(last).chain([path.display().to_string()]),
            );
            let answer = call("sbatch", &arguments)?;
            let number = answer
                .split(|c: char| !c.is_ascii_digit())
                .find(|digits| !digits.is_empty())
                .map(String::from);
            number.ok_or_else(|| {
                SlurmError::Refused("sbatch", format!("it gave no job number, but {answer:?}"))
            })
        };
        let array = sbatch("array.sh", self.script(), "%A_%a.log", None)?;
        write_atomically(&ledger(self.out), array.as_bytes(), false).map_err(unwritable)?;
        let report = sbatch(
            "report.sh",
            self.report_script(),
            "report_%j.log",
            Some(format!("--dependency=afterany:{array}")),
        )?;
        Ok([array, report])
    }
}
