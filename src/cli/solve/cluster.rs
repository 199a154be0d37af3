//! `solve --state DIR --slurm`: the shards of a proof as a job array, and a job that gathers them.

use super::Args;
use crate::cli::single::Single;
use crate::cli::slurm::{needs, passed_on};
use crate::cli::{Exit, console};
use crate::experiment::methods::{Load, Method};
use crate::experiment::slurm::{Array, Submission, Submitted};
use crate::process::own_program;
use anyhow::Result;
use lop_core::internal::ActiveSearch;
use std::path::Path;

const COMMAND: &str = "solve";
/// The job that gathers the shards goes on with the proof for at most so many seconds.
const GATHERING_SECONDS: &str = "60";

/// The user's arguments without the command's name and the `replaced` flags.
fn arguments(replaced: &[&str]) -> Result<Vec<String>> {
    let mut words = passed_on(replaced)?;
    if let Some(at) = words.iter().position(|word| word == COMMAND) {
        words.remove(at);
    }
    Ok(words)
}

pub fn submit(args: &Args, single: &Single, folder: &Path) -> Result<Exit> {
    let cluster = &args.cluster;
    let options = cluster.options(&args.inputs())?;
    let instance = &single.reading.instance;
    if !cluster.dry_run {
        // What every task would refuse is refused here.
        ActiveSearch::new(instance, &single.search)?;
    }
    if cluster.is_at_work(folder)? {
        return Ok(Exit::Done);
    }
    let limits = &args.single.limits;
    let (threads, seconds) = (limits.threads.unwrap_or(1), single.search.seconds());
    let arcs = single.facts.arcs;
    let bytes = Method::BranchCut.memory(Load { n: instance.n(), arcs, threads, seconds });
    let array =
        Array::of_proof(cluster.split(1), threads, seconds, bytes, cluster.most_tasks(&options));
    console::say(format_args!("{} shard(s), {}", array.shards, needs(&array)));
    let gathering = [COMMAND, "--threads", "1", "--time", GATHERING_SECONDS].map(String::from);
    let submission = Submission {
        array,
        program: &own_program(),
        directory: &std::env::current_dir()?,
        out: &std::path::absolute(folder)?,
        opening: vec![COMMAND.into(), "--threads".into(), threads.to_string()],
        arguments: arguments(&["--threads"])?,
        gathering: [gathering.into(), arguments(&["--threads", "--time"])?].concat(),
        gathering_solves: true,
        options,
    };
    if let Some(Submitted { array, report }) = cluster.send(&submission)? {
        let log = folder.join(format!("slurm/report_{}.log", report.number));
        console::say(format_args!(
            "submitted job array {}; job {} then writes the answer to {}",
            array.number,
            report.number,
            log.display()
        ));
        console::say(
            "the same command goes on with what is still open, and without --slurm it gathers the shards here",
        );
    }
    Ok(Exit::Done)
}
