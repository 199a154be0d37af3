//! `--slurm`, `--dry-run` and `--shard`.

use super::args::{self, Saving};
use super::session::{dated_folder, open_store};
use super::{Exit, console, load, usage};
use crate::experiment::plan::{RunPlan, Shard};
use crate::experiment::session::finished_runs;
use crate::experiment::slurm::{self, Array, Split, Submission, Submitted};
use crate::experiment::store::Store;
use crate::output;
use crate::process::own_program;
use anyhow::{Context, Result};
use lop_formats::internal as input;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Clusters")]
#[group(id = "cluster")]
pub struct Args {
    /// Submit a Slurm job array: the runs that --out lacks, or the shards of a proof with --state
    #[arg(long, conflicts_with_all = ["no_save", "shard"])]
    pub slurm: bool,
    /// Your own options for sbatch, such as '--partition=short --account=me'
    #[arg(long, value_name = "OPTIONS", requires = "slurm", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    /// The tasks of the array [default: as many as last five minutes each; 16 for a proof]
    #[arg(long, value_name = "N", requires = "slurm", value_parser = args::count(10_000_000))]
    slurm_tasks: Option<usize>,
    /// The most tasks that run at once [default: no limit]
    #[arg(long, value_name = "N", requires = "slurm", value_parser = args::count(10_000_000))]
    slurm_parallel: Option<usize>,
    /// Print the job script and submit nothing
    #[arg(long, requires = "slurm")]
    pub dry_run: bool,
    /// Do only the I-th of N parts of the runs or of a proof's open subproblems, counting from 1
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
}

/// The user's arguments, less those on Slurm and the `replaced` flags with their values.
pub fn passed_on(replaced: &[&str]) -> Result<Vec<String>> {
    let not_text = |word: std::ffi::OsString| {
        usage(format!("{} is not UTF-8, which a job script needs", word.display()))
    };
    let words: Result<Vec<String>, _> =
        std::env::args_os().skip(1).map(|word| word.into_string()).collect();
    let mut words = words.map_err(not_text)?.into_iter();
    let has_value = |flag: &str| {
        ["--sbatch", "--slurm-tasks", "--slurm-parallel"].contains(&flag)
            || replaced.contains(&flag)
    };
    let mut kept = Vec::new();
    while let Some(word) = words.next() {
        match word.split_once('=').map_or(&*word, |(flag, _)| flag) {
            "--slurm" | "--dry-run" => {}
            flag if has_value(flag) && word.contains('=') => {}
            flag if has_value(flag) => _ = words.next(),
            "--" => kept.extend([word].into_iter().chain(&mut words)),
            _ => kept.push(word),
        }
    }
    Ok(kept)
}

impl Args {
    /// The user's own options for sbatch, for tasks that read these `paths`.
    pub fn options(&self, paths: &[PathBuf]) -> Result<Vec<String>> {
        if paths.iter().any(|path| input::is_stdin(path)) {
            return Err(usage("Slurm tasks cannot read standard input; give files"));
        }
        let options: Result<Vec<Vec<String>>, _> =
            self.sbatch.iter().map(|options| shell_words::split(options)).collect();
        Ok(options.map_err(|error| usage(format!("--sbatch has a {error}")))?.concat())
    }

    pub fn split(&self, jobs: usize) -> Split {
        Split { tasks: self.slurm_tasks, parallel: self.slurm_parallel, jobs }
    }

    /// The most tasks that the cluster allows, with a warning if the user asked for more.
    pub fn most_tasks(&self, options: &[String]) -> usize {
        let most = slurm::most_tasks(
            slurm::take_option(&mut options.to_vec(), "--clusters", "-M").as_deref(),
        );
        if self.slurm_tasks.is_some_and(|tasks| tasks > most) {
            console::warn(format_args!("the cluster's limits allow an array of {most} tasks"));
        }
        most
    }

    /// Whether the last array that was submitted for `folder` has yet to end, which it then says.
    pub fn is_at_work(&self, folder: &Path) -> Result<bool> {
        let unknown = "cannot tell whether the last array is still at work, so nothing is submitted; if it has ended, remove slurm/jobs in the output folder";
        let Some(job) = slurm::last_array(folder).filter(|_| !self.dry_run) else {
            return Ok(false);
        };
        let is_active = job.is_active().context(unknown)?;
        if is_active {
            let number = job.number;
            let cluster = job.cluster_option().map_or(String::new(), |option| option + " ");
            console::say(format_args!(
                "job {number} is still at work on {}, so nothing is submitted; wait for it, or scancel {cluster}{number}",
                folder.display()
            ));
        }
        Ok(is_active)
    }

    /// Submits the jobs, or in a dry run prints the script.
    pub fn send(&self, submission: &Submission) -> Result<Option<Submitted>> {
        if self.dry_run {
            output::print(|out| out.write_all(submission.script().as_bytes()))?;
            return Ok(None);
        }
        Ok(Some(submission.submit()?))
    }
}

/// What each task asks for.
pub fn needs(array: &Array) -> String {
    format!(
        "each with {} CPU(s), {} MiB and at most {} min",
        array.cpus, array.memory_mib, array.minutes
    )
}

pub fn submit(
    plan: &RunPlan,
    paths: &[PathBuf],
    args: &Args,
    saving: &Saving,
    judging: &args::Judging,
) -> Result<Exit> {
    let options = args.options(paths)?;
    let arguments = passed_on(&["--out", "--redo"])?;
    let store = match args.dry_run {
        true => Store { root: saving.out.clone().map_or_else(|| dated_folder(false), Ok)? },
        false => open_store(saving)?.context("--slurm needs a folder to save in")?,
    };
    if args.is_at_work(&store.root)? {
        return Ok(Exit::Done);
    }
    let missing: Vec<bool> =
        finished_runs(plan, &store, &load::tell)?.iter().map(Option::is_none).collect();
    let count = missing.iter().filter(|&&missing| missing).count();
    let array = Array::new(plan, &missing, args.split(saving.jobs), args.most_tasks(&options));
    if count == 0 {
        console::say(format_args!(
            "all {} runs are finished, so nothing is submitted; see: lop-compare report {}",
            missing.len(),
            store.root.display()
        ));
        return Ok(Exit::Done);
    }
    console::say(format_args!(
        "{count} of {} runs to do, in {} of {} array task(s), {}",
        missing.len(),
        array.indices.len(),
        array.shards,
        needs(&array)
    ));
    let out = std::path::absolute(&store.root)?;
    let with_folder = |word: &str| vec![word.into(), out.to_string_lossy().into_owned()];
    let submission = Submission {
        array,
        program: &own_program(),
        directory: &std::env::current_dir()?,
        out: &out,
        opening: with_folder("--out"),
        arguments,
        gathering: [with_folder("report"), judging.flags()].concat(),
        gathering_solves: false,
        options,
    };
    if let Some(Submitted { array, report }) = args.send(&submission)? {
        console::say(format_args!(
            "submitted job array {}; job {} then writes {}",
            array.number,
            report.number,
            store.root.join("report.md").display()
        ));
        console::say(format_args!(
            "the same command with --out {} submits what is still missing",
            store.root.display()
        ));
    }
    Ok(Exit::Done)
}
