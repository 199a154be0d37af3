//! `--slurm`, `--dry-run` and `--shard`.

use super::args::{self, Saving};
use super::session::{dated_folder, open_store};
use super::{Exit, console, load, usage};
use crate::experiment::plan::{Plan, Shard};
use crate::experiment::session::finished_runs;
use crate::experiment::slurm::{self, Array, Split, Submission, Submitted};
use crate::experiment::store::Store;
use crate::process::own_program;
use anyhow::{Context, Result};
use lop_formats::internal as input;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(next_help_heading = "Clusters")]
#[group(id = "cluster")]
pub struct Args {
    /// Submit the runs that --out lacks as a Slurm job array
    #[arg(long, conflicts_with_all = ["no_save", "shard"])]
    pub slurm: bool,
    /// Your own options for sbatch, such as '--partition=short --account=me'
    #[arg(long, value_name = "OPTIONS", requires = "slurm", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    /// The tasks of the array [default: as many as last five minutes each]
    #[arg(long, value_name = "N", requires = "slurm", value_parser = args::count(10_000_000))]
    slurm_tasks: Option<usize>,
    /// The most tasks that run at once [default: no limit]
    #[arg(long, value_name = "N", requires = "slurm", value_parser = args::count(10_000_000))]
    slurm_parallel: Option<usize>,
    /// Print the job script and submit nothing
    #[arg(long, requires = "slurm")]
    dry_run: bool,
    /// Do only the I-th of N parts of the runs, counting from 1
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
}

/// The user's arguments, less those that the script replaces.
fn passed_on(mut words: impl Iterator<Item = String>) -> Vec<String> {
    let mut kept = Vec::new();
    while let Some(word) = words.next() {
        match word.split_once('=').map_or(&*word, |(flag, _)| flag) {
            "--slurm" | "--dry-run" => {}
            "--sbatch" | "--out" | "--slurm-tasks" | "--slurm-parallel" if word.contains('=') => {}
            "--sbatch" | "--out" | "--slurm-tasks" | "--slurm-parallel" => _ = words.next(),
            "--" => kept.extend([word].into_iter().chain(&mut words)),
            _ => kept.push(word),
        }
    }
    kept
}

pub fn submit(
    plan: &Plan,
    paths: &[PathBuf],
    args: &Args,
    saving: &Saving,
    judging: &args::Judging,
) -> Result<Exit> {
    if paths.iter().any(|path| input::is_stdin(path)) {
        return Err(usage("Slurm tasks cannot read standard input; give files"));
    }
    let options: Result<Vec<Vec<String>>, _> =
        args.sbatch.iter().map(|options| shell_words::split(options)).collect();
    let options = options.map_err(|error| usage(format!("--sbatch has a {error}")))?.concat();
    let words: Result<Vec<String>, _> =
        std::env::args_os().skip(1).map(|word| word.into_string()).collect();
    let arguments = passed_on(
        words
            .map_err(|word| {
                usage(format!("{} is not UTF-8, which a job script needs", word.display()))
            })?
            .into_iter(),
    );
    let store = match args.dry_run {
        true => Store { root: saving.out.clone().map_or_else(|| dated_folder(false), Ok)? },
        false => open_store(saving)?.context("--slurm needs a folder to save in")?,
    };
    let out = std::path::absolute(&store.root)?;
    let directory = std::env::current_dir()?;
    let unknown = "cannot tell whether the last array is still at work, so nothing is submitted; if it has ended, remove slurm/jobs in the output folder";
    if let Some(job) = slurm::last_array(&out).filter(|_| !args.dry_run)
        && job.is_active().context(unknown)?
    {
        let number = job.number;
        let cluster = job.cluster_option().map_or(String::new(), |option| option + " ");
        console::say(format_args!(
            "job {number} is still at work on {}, so nothing is submitted; wait for it, or scancel {cluster}{number}",
            store.root.display()
        ));
        return Ok(Exit::Done);
    }
    let missing: Vec<bool> =
        finished_runs(plan, &store, &load::tell)?.iter().map(Option::is_none).collect();
    let count = missing.iter().filter(|&&missing| missing).count();
    let most_tasks =
        slurm::most_tasks(slurm::take_option(&mut options.clone(), "--clusters", "-M").as_deref());
    if args.slurm_tasks.is_some_and(|tasks| tasks > most_tasks) {
        console::warn(format_args!("the cluster's limits allow an array of {most_tasks} tasks"));
    }
    let split = Split { tasks: args.slurm_tasks, parallel: args.slurm_parallel, jobs: saving.jobs };
    let array = Array::new(plan, &missing, split, most_tasks);
    if count == 0 {
        console::say(format_args!(
            "all {} runs are finished, so nothing is submitted; see: lop-compare report {}",
            missing.len(),
            store.root.display()
        ));
        return Ok(Exit::Done);
    }
    console::say(format_args!(
        "{count} of {} runs to do, in {} of {} array task(s), each with {} CPU(s), {} MiB and at most {} min",
        missing.len(),
        array.indices.len(),
        array.shards,
        array.cpus,
        array.memory_mib,
        array.minutes
    ));
    let submission = Submission {
        array,
        program: &own_program(),
        directory: &directory,
        out: &out,
        arguments,
        report_flags: judging.flags(),
        options,
    };
    if args.dry_run {
        return console::print(|out| out.write_all(submission.script().as_bytes()))
            .map(|()| Exit::Done);
    }
    let Submitted { array, report } = submission.submit()?;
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
    Ok(Exit::Done)
}
