//! `--slurm`, `--dry-run` and `--shard`.

use super::args::Keeping;
use super::session::{dated_folder, open_store};
use super::{Exit, console, load, usage};
use crate::experiment::plan::{Plan, Shard};
use crate::experiment::session::finished_runs;
use crate::experiment::slurm::{self, Array, Submission};
use crate::experiment::store::Store;
use crate::input;
use crate::process::own_program;
use anyhow::{Context, Result};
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
            "--sbatch" | "--out" if word.contains('=') => {}
            "--sbatch" | "--out" => _ = words.next(),
            "--" => kept.extend([word].into_iter().chain(&mut words)),
            _ => kept.push(word),
        }
    }
    kept
}

pub fn submit(plan: &Plan, paths: &[PathBuf], args: &Args, keeping: &Keeping) -> Result<Exit> {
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
        true => Store { root: keeping.out.clone().map_or_else(|| dated_folder(false), Ok)? },
        false => open_store(keeping)?.context("--slurm needs a folder to save in")?,
    };
    let (out, directory) = (std::path::absolute(&store.root)?, std::env::current_dir()?);
    if let Some(job) = slurm::active_array(&out).filter(|_| !args.dry_run) {
        console::say(format_args!(
            "job {job} is still at work on {}, so nothing is submitted; wait for it, or scancel {job}",
            store.root.display()
        ));
        return Ok(Exit::Done);
    }
    let missing: Vec<bool> =
        finished_runs(plan, &store, &load::tell)?.iter().map(Option::is_none).collect();
    let (count, array) = (
        missing.iter().filter(|&&missing| missing).count(),
        Array::new(plan, &missing, keeping.jobs, slurm::max_array_size()),
    );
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
        options,
    };
    if args.dry_run {
        return console::print(|out| out.write_all(submission.script().as_bytes()))
            .map(|()| Exit::Done);
    }
    let [array, report] = submission.submit()?;
    console::say(format_args!(
        "submitted job array {array}; job {report} then writes {}",
        store.root.join("report.md").display()
    ));
    console::say(format_args!(
        "the same command with --out {} submits what is still missing",
        store.root.display()
    ));
    Ok(Exit::Done)
}
