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
#[ignore = "needs a Slurm cluster"]
fn needs_slurm_a_real_cluster_finishes_a_cancelled_task_on_resubmission() {
    assert!(
        std::env::var_os("LOP_TEST_SLURM").is_some(),
        "this test submits jobs, so it must be asked for"
    );
    let desk = Desk::new();
    let slurm = |program: &str, line: &str| {
        Ran::of(desk.command(program, line).spawn().unwrap()).exits(0).out
    };
    // Seed 2 hangs the first time that it runs. Slurm signals a child before its shell, which would
    // then go on to its answer and finish the run; so the shell becomes the child.
    desk.write(
        "solver.sh",
        "if [ $1 = 2 ] && [ ! -e hung ]; then echo 1 2 3; touch hung; exec sleep 600; fi; echo 2 3 1",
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

#[test]
fn a_signal_that_reaches_the_solver_first_still_interrupts_the_run() {
    let desk = Desk::new();
    // The solver's parent is its guard. Both are hit well before the program is.
    desk.write("solver.sh", "trap '' TERM; echo 1 2 3; kill $PPID; touch hit");
    let child =
        desk.start("tiny --out out --methods mine --external 'mine=sh solver.sh' --time 400");
    eventually(|| desk.path("hit").exists());
    std::thread::sleep(std::time::Duration::from_millis(300));
    signal(&child, rustix::process::Signal::TERM);
    Ran::of(child).exits(130);
    assert!(desk.read("out/report.md").contains("interrupted"));
}

/// A desk whose `bin` has these stand-ins for Slurm's programs. Each logs its arguments.
struct Mock(Desk);

impl Mock {
    fn set(&self, program: &str, body: &str) {
        let script = format!("#!/bin/sh\necho \"$SBATCH_ARRAY_INX$*\" >> {program}.log\n{body}\n");
        self.0.write("script", &script);
        Ran::of(
            self.0.command("install", &format!("-m 755 script bin/{program}")).spawn().unwrap(),
        )
        .exits(0);
    }

    fn new() -> Self {
        let mock = Self(Desk::new());
        mock.0.write("bin/none", "");
        mock.set("sbatch", "echo 'Welcome to Stampede3'; echo '77;far'; echo 'Quota: 5 of 9'");
        mock
    }

    fn submit(&self, flags: &str) -> Ran {
        let mut command = self.0.command(
            PROGRAM,
            &format!("tiny --methods memetic --time 400 --runs 90 --out out --slurm {flags}"),
        );
        Ran::of(
            command
                .env("PATH", self.0.path("bin"))
                .env("SBATCH_ARRAY_INX", "1-5")
                .env("SQUEUE_STATES", "RUNNING")
                .spawn()
                .unwrap(),
        )
    }
}

#[test]
fn the_job_is_known_by_its_line_and_cluster_and_not_knowing_is_not_finished() {
    let mock = Mock::new();
    mock.submit("").exits(0).says("job array 77;");
    assert!(mock.0.read("sbatch.log").contains("--clusters=far --dependency=afterany:77 "));
    mock.set("squeue", "echo 'CLUSTER: far'; echo '77_[3-9]'");
    mock.submit("").exits(0).says("scancel --clusters=far 77");
    assert!(mock.0.read("squeue.log").contains("--jobs=77 --clusters=far"));
    mock.set("squeue", "echo 'Socket timed out' >&2; exit 1");
    mock.submit("").exits(1).says("cannot tell");
    assert_eq!(mock.0.read("sbatch.log").lines().count(), 2);
    for ended in ["echo 'CLUSTER: far'", "echo 'error: Invalid job id specified' >&2; exit 1"] {
        mock.set("squeue", ended);
        mock.submit("").exits(0).says("submitted");
    }
}

#[test]
fn arrays_follow_the_cluster_s_limits_and_the_user_s_flags() {
    let mock = Mock::new();
    let array = |flags: &str| {
        directive(&mock.submit(&format!("--dry-run {flags}")).out, "array").to_owned()
    };
    assert_eq!([array(""), array("--slurm-tasks 7 --slurm-parallel 2")], ["1-90", "1-7%2"]);
    mock.set("scontrol", "echo 'MaxJobCount = 60'");
    assert_eq!(array(""), "1-30");
    mock.set(
        "scontrol",
        "echo 'MaxArraySize = 50'; echo 'SchedulerParameters = defer,max_array_tasks=20'",
    );
    assert_eq!(array("--slurm-tasks 40"), "1-20");

    mock.submit("--slurm-tasks 4 --sbatch=--array=1-2 --sbatch '-a 3 -A me'").exits(0);
    let log = mock.0.read("sbatch.log");
    let (array, report) = log.split_once('\n').unwrap();
    assert!(
        ["--array=1-4", "--time=", "--mem=", "--cpus-per-task=1", "--array=1-2"]
            .iter()
            .all(|option| array.contains(option)),
        "{array}"
    );
    assert!(
        report.starts_with("--parsable")
            && report.contains("-A me")
            && !report.contains("--array")
            && !report.contains("-a 3"),
        "{report}"
    );
    assert!(!mock.0.read("out/slurm/array.sh").contains("--slurm"));
}

#[test]
fn a_user_s_filters_and_quiet_do_not_hide_the_job() {
    let mock = Mock::new();
    mock.set("sbatch", "case \" $* \" in *' --qu'*|*' -Q '*|*' -vQ '*) ;; *) echo 77;; esac");
    mock.set("squeue", "[ -n \"$SQUEUE_STATES\" ] || echo '77_[1-9]'");
    mock.submit("--sbatch=--quiet --sbatch=-vQ").exits(0);
    let submitted = mock.0.read("sbatch.log");
    mock.submit("").says("77");
    assert_eq!(mock.0.read("sbatch.log"), submitted);
}
