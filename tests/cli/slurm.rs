//! Job scripts, and with `LOP_TEST_SLURM` set a real cluster, such as `.ci/with-slurm` starts.

use crate::support::*;

const AWKWARD: &str = "it's \"here\" $HOME 5%";

fn directive<'a>(script: &'a str, name: &str) -> &'a str {
    script.lines().find_map(|line| line.strip_prefix(&format!("#SBATCH --{name}="))).unwrap()
}

#[test]
fn the_script_survives_awkward_paths_and_then_lists_only_what_is_missing() {
    let desk = Desk::new();
    desk.write(&format!("{AWKWARD}/tiny"), TINY);
    let folder = shell_words::quote(AWKWARD);
    let command = format!(
        "{folder}/tiny --out {folder}/out --methods local-search --time 400 --runs 4 --threads 2 --slurm --dry-run --sbatch '--partition=short -A me'"
    );
    let script = desk.ok(&command).prints("#SBATCH '--partition=short' -A me").out;
    assert_eq!(
        ["array", "cpus-per-task", "time"].map(|name| directive(&script, name)),
        ["1-4", "2", "13"]
    );
    assert!(!desk.path(AWKWARD).join("out").exists());
    desk.write("job.sh", &script);
    Ran::of(desk.command("sh", "job.sh").env("SLURM_ARRAY_TASK_ID", "3").spawn().unwrap())
        .exits(0)
        .says("seed 3");
    assert_eq!(directive(&desk.ok(&command).out, "array"), "1-2,4");
}

#[test]
fn short_runs_are_packed_and_arrays_stay_within_the_limit() {
    let desk = Desk::new();
    let array = |flags: &str| {
        let child = desk
            .command(PROGRAM, &format!("tiny --methods memetic --slurm --dry-run {flags}"))
            .env("PATH", "")
            .spawn()
            .unwrap();
        directive(&Ran::of(child).exits(0).out, "array").to_owned()
    };
    assert_eq!(
        [
            array("--time 0.1 --runs 30"),
            array("--time 10 --runs 300"),
            array("--time 1800 --runs 20000")
        ],
        ["1", "1-11", "1-1000"]
    );
    Ran::of(desk.command(PROGRAM, "tiny --slurm --out saved").env("PATH", "").spawn().unwrap())
        .exits(1)
        .says("cannot run sbatch");
}

#[test]
fn a_real_cluster_finishes_a_cancelled_task_on_resubmission() {
    if std::env::var_os("LOP_TEST_SLURM").is_none() {
        return skipped("LOP_TEST_SLURM is not set");
    }
    let desk = Desk::new();
    let slurm = |program: &str, line: &str| {
        Ran::of(desk.command(program, line).spawn().unwrap()).exits(0).out
    };
    // Seed 2 hangs the first time that it runs.
    desk.write(
        "solver.sh",
        "if [ $1 = 2 ] && [ ! -e hung ]; then touch hung; echo 1 2 3; sleep 600; fi; echo 2 3 1",
    );
    let out = format!("{AWKWARD}/out");
    let command = format!(
        "tiny --out {} --methods mine --external 'mine=sh solver.sh {{seed}}' --time 400 --runs 3 --slurm --sbatch=--comment=ours",
        shell_words::quote(&out)
    );
    desk.ok(&command).says("3 of 3 runs to do");
    let job = desk.read(&format!("{out}/slurm/jobs"));
    eventually(|| desk.path("hung").exists());
    assert!(slurm("squeue", &format!("--noheader --format=%k --jobs={job}")).contains("ours"));
    desk.ok(&command).says("still at work");
    slurm("scancel", &format!("{job}_2"));
    let drained =
        || slurm("squeue", "--noheader --me --name=lop-compare,lop-compare-report").is_empty();
    eventually(drained);
    assert!(desk.read(&format!("{out}/report.md")).contains("interrupted"));

    desk.ok(&command).says("1 of 3 runs to do, in 1 of 3 array task(s)");
    eventually(drained);
    assert!(desk.read(&format!("{out}/report.md")).contains("| 3/3 |"));
    desk.ok(&command).says("all 3 runs are finished");
}
