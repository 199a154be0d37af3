//! The user's own solvers, and the processes that they leave.

use crate::support::*;
use rustix::process::{Pid, Signal, test_kill_process};
use serde_json::Value;

fn external(desk: &Desk, script: &str, flags: &str, code: i32) -> Value {
    desk.write("solver.sh", script);
    let line = format!(
        "tiny --no-save --format json --methods mine --external 'mine=sh solver.sh {{instance}} {{output}} t={{time}} {{seed}} \"a;b $HOME\"' {flags}"
    );
    runs(&desk.run(&line).exits(code).json())[0].clone()
}

fn is_gone(desk: &Desk, pid_file: &str) -> bool {
    test_kill_process(Pid::from_raw(desk.read(pid_file).trim().parse().unwrap()).unwrap()).is_err()
}

#[test]
fn the_best_permutation_counts_and_its_value_is_recomputed() {
    let desk = Desk::new();
    desk.write("tiny", ",A,B,C\nA,9,0.1,0.2\nB,0.5,9,0.7\nC,0.4,0.3,9\n");
    let run = external(
        &desk,
        "cp $1 seen; echo \"$3 $4 $5\" > words; echo 1 2 3; echo 'Solution: 1 2 0'; echo 'Cost: 999'",
        "--time 2.5 --seed 7",
        0,
    );
    assert_eq!(
        (&run["status"], &run["value"], run["order"].to_string()),
        (&"feasible".into(), &1.6.into(), "[2,3,1]".into())
    );
    assert_eq!(
        (desk.read("seen"), desk.read("words")),
        (TINY.into(), "t=2.5 7 a;b $HOME\n".into())
    );
    assert_eq!(
        external(&desk, "echo 1 2 3; echo 3 2 1 > $2", "", 0)["order"].to_string(),
        "[3,2,1]"
    );
    assert_eq!(std::fs::read_dir(desk.path("tmp")).unwrap().count(), 0);
}

#[test]
fn a_crash_or_nonsense_fails_with_the_end_of_standard_error() {
    let desk = Desk::new();
    for (script, cause) in [
        ("echo boom >&2; exit 3", "exited with status 3"),
        ("echo boom >&2; kill -KILL $$", "signal 9"),
        ("echo 1 1 2; seq 99999 >&2; echo boom >&2", "no line with a permutation"),
    ] {
        let run = external(&desk, script, "", 1);
        let note = run["note"].as_str().unwrap();
        assert!(
            run["status"] == "failed"
                && note.contains(cause)
                && note.ends_with("boom")
                && note.len() < 1000,
            "{run}"
        );
    }
    desk.run("tiny --no-save --methods mine --external mine=./absent")
        .exits(1)
        .says("could not be started");
}

#[test]
fn an_overrun_stops_the_solver_and_its_children_and_keeps_its_answer() {
    let desk = Desk::new();
    let run = external(
        &desk,
        "trap '' TERM; sleep 600 & echo $! > child; echo 2 3 1; wait",
        "--time 0.5 --grace 1",
        0,
    );
    assert_eq!((&run["value"], &run["ending"]), (&16.into(), &"time_limit".into()));
    eventually(|| is_gone(&desk, "child"));
}

#[test]
fn nothing_outlives_a_parent_that_is_killed() {
    let desk = Desk::new();
    let detach = if cfg!(target_os = "linux") { "setsid" } else { "" };
    desk.write(
        "solver.sh",
        &format!("{detach} sleep 600 & echo $! > child; echo $$ > draft; mv draft solver; wait"),
    );
    let mut parent =
        desk.start("tiny --no-save --time 600 --methods mine --external 'mine=sh solver.sh'");
    eventually(|| desk.path("solver").exists());
    signal(&parent, Signal::KILL);
    parent.wait().unwrap();
    eventually(|| {
        is_gone(&desk, "solver")
            && is_gone(&desk, "child")
            && std::fs::read_dir(desk.path("tmp")).unwrap().count() == 0
    });
}
