//! What Slurm's own programs say and do.

use std::fmt;
use std::process::Command;
use std::str::FromStr;

const DEFAULT_MAX_ARRAY_SIZE: usize = 1001;
/// What `squeue` says of a job that ended so long ago that Slurm has forgotten it.
const FORGOTTEN: &str = "Invalid job id";

#[derive(Debug, thiserror::Error)]
pub enum SlurmError {
    #[error(
        "cannot run {0}: {1}. Is this a Slurm cluster? --dry-run prints the script, and --shard serves other schedulers"
    )]
    Missing(&'static str, std::io::Error),
    #[error("{0} failed: {1}")]
    Refused(&'static str, String),
    #[error("cannot write in {0}: {1}")]
    Unwritable(std::path::PathBuf, std::io::Error),
}

fn call(program: &'static str, arguments: &[String]) -> Result<String, SlurmError> {
    let mut command = Command::new(program);
    // This variable would turn any job, such as the report's, into an array.
    command.args(arguments).env_remove("SBATCH_ARRAY_INX");
    // These are a user's filters, which would hide a waiting job.
    for (name, _) in
        std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"SQUEUE_"))
    {
        command.env_remove(name);
    }
    let output = command.output();
    let output = output.map_err(|error| SlurmError::Missing(program, error))?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into()),
        false => {
            Err(SlurmError::Refused(program, String::from_utf8_lossy(&output.stderr).trim().into()))
        }
    }
}

/// The most tasks that an array may have, on the given `cluster` or else on this one.
pub fn most_tasks(cluster: Option<&str>) -> usize {
    let arguments = cluster
        .map(|name| format!("--clusters={name}"))
        .into_iter()
        .chain(["show".into(), "config".into()]);
    let config = call("scontrol", &arguments.collect::<Vec<_>>()).unwrap_or_default();
    let value = |key: &str| {
        config
            .lines()
            .find_map(|line| Some(line.strip_prefix(key)?.trim_start().strip_prefix('=')?.trim()))
    };
    let number = |key: &str| value(key)?.parse::<usize>().ok();
    let per_array = value("SchedulerParameters").and_then(|list| {
        list.split(',')
            .find_map(|entry| entry.trim().strip_prefix("max_array_tasks=")?.parse().ok())
    });
    // Indices stay below MaxArraySize. Each task is one of the MaxJobCount jobs that all users share.
    let by_index = number("MaxArraySize").unwrap_or(DEFAULT_MAX_ARRAY_SIZE).saturating_sub(1);
    [per_array, number("MaxJobCount").map(|jobs| jobs / 2)]
        .into_iter()
        .flatten()
        .fold(by_index, usize::min)
        .max(1)
}

/// A job, as `sbatch --parsable` names it: `number` or `number;cluster`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Job {
    pub number: u64,
    pub cluster: Option<String>,
}

impl FromStr for Job {
    type Err = ();

    fn from_str(line: &str) -> Result<Self, ()> {
        let (number, cluster) = line
            .trim()
            .split_once(';')
            .map_or((line.trim(), None), |(number, cluster)| (number, Some(cluster)));
        if !number.bytes().all(|byte| byte.is_ascii_digit())
            || cluster.is_some_and(|name| name.is_empty() || name.contains(' '))
        {
            return Err(());
        }
        Ok(Self { number: number.parse().map_err(drop)?, cluster: cluster.map(String::from) })
    }
}

impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.number)?;
        self.cluster.iter().try_for_each(|name| write!(f, ";{name}"))
    }
}

/// A word of sbatch's command line without `--quiet`, which would keep the job's number from us.
/// sbatch also takes the start of a long option, and short ones in a bundle.
fn without_quiet(word: &str) -> Option<String> {
    const SHORT_SWITCHES: &str = "HOQsvW";
    if word.starts_with("--qu") && "--quiet".starts_with(word) {
        return None;
    }
    let Some(letters) = word.strip_prefix('-') else { return Some(word.into()) };
    let (switches, rest) = letters
        .split_at(letters.find(|letter| !SHORT_SWITCHES.contains(letter)).unwrap_or(letters.len()));
    Some(format!("-{}{rest}", switches.replace('Q', ""))).filter(|kept| kept != "-" || word == "-")
}

impl Job {
    /// A site may print a banner around the answer.
    pub fn submit(arguments: &[String]) -> Result<Self, SlurmError> {
        let answer = call(
            "sbatch",
            &arguments.iter().filter_map(|word| without_quiet(word)).collect::<Vec<_>>(),
        )?;
        let job = answer.lines().rev().find_map(|line| line.parse().ok());
        job.ok_or_else(|| {
            SlurmError::Refused("sbatch", format!("it gave no job number, but {answer:?}"))
        })
    }

    /// The option that takes a Slurm command to this job's cluster.
    pub fn cluster_option(&self) -> Option<String> {
        self.cluster.as_ref().map(|name| format!("--clusters={name}"))
    }

    /// Whether any of its tasks is still queued or running. Not knowing is an error.
    pub fn is_active(&self) -> Result<bool, SlurmError> {
        let number = self.number.to_string();
        let arguments = ["--noheader".into(), "--format=%i".into(), format!("--jobs={number}")]
            .into_iter()
            .chain(self.cluster_option());
        match call("squeue", &arguments.collect::<Vec<_>>()) {
            // With --clusters, a line names the cluster even if no job is listed.
            Ok(listed) => Ok(listed.lines().any(|line| {
                line.trim().split(|c: char| !c.is_ascii_digit()).next() == Some(&number)
            })),
            Err(SlurmError::Refused(_, why)) if why.contains(FORGOTTEN) => Ok(false),
            Err(error) => Err(error),
        }
    }
}
