//! Saving, interrupting and resuming.

use crate::support::*;
use rustix::process::Signal;
use std::fs;
use std::io::{BufRead, BufReader};

#[test]
fn the_same_command_skips_what_is_finished() {
    let desk = Desk::new();
    let command = "--methods branch-cut,memetic --generations 3 --out saved";
    let first = desk.json(&format!("tiny {command}"));
    assert_eq!(
        (desk.records("saved").len(), desk.json(&format!("tiny {command}"))),
        (2, first.clone())
    );
    assert_eq!(desk.json("report saved"), first);
    desk.ok(&format!("tiny {command} --runs 3")).says("2 run(s) to do, after 2 already finished");
    desk.ok(&format!("tiny {command} --population 7")).says("1 run(s) to do");
    desk.write("renamed", TINY);
    desk.ok(&format!("renamed {command}")).says("0 run(s) to do").prints("renamed");
    desk.write("tiny", &TINY.replace('7', "8"));
    desk.ok(&format!("tiny {command}")).says("2 run(s) to do;");
}

#[test]
fn a_damaged_record_is_repeated_and_a_newer_one_is_left_alone() {
    let desk = Desk::new();
    let command = "tiny --methods branch-cut,local-search --out saved";
    desk.ok(command);
    let record = &desk.records("saved")[0];
    fs::write(record, "{\"format_version\": 1, \"inst").unwrap();
    desk.run("report saved").exits(1).says("is damaged").prints("local-search");
    desk.ok(command).says("is damaged").says("1 run(s) to do");
    fs::write(record, "{\"format_version\": 99}").unwrap();
    desk.run(command).exits(1).says("format version 99");
    assert_eq!(fs::read_to_string(record).unwrap(), "{\"format_version\": 99}");
}

#[test]
fn an_interrupt_keeps_the_best_ordering_and_that_run_is_repeated() {
    let desk = Desk::new();
    desk.ok("generate --n 80 --output big");
    for (interrupt, announced) in
        [(Signal::INT, "3 run(s) to do"), (Signal::TERM, "2 run(s) to do")]
    {
        let mut child = desk.start(
            "big --methods local-search,memetic-plus,memetic --time 600 --out saved --format json",
        );
        let mut progress = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        assert!(
            progress.any(|line| line.contains(announced))
                && progress.any(|line| line.contains("memetic-plus") && line.contains("best"))
        );
        eventually(|| {
            fs::read_to_string(desk.path("saved/report.md"))
                .is_ok_and(|report| report.contains("local-search"))
        });
        signal(&child, interrupt);
        let document = Ran::of(child).exits(130).json();
        let run = run_of(&document, "memetic-plus");
        assert!(
            run["ending"] == "interrupted"
                && run["status"] == "feasible"
                && document["missing_runs"] == 1,
            "{run}"
        );
        assert_eq!(desk.records("saved").len(), 2);
    }
}

#[test]
fn all_inputs_are_checked_before_any_is_solved() {
    let desk = Desk::new();
    desk.write("short", "3\n1 2 3\n");
    desk.run("tiny short absent --out saved")
        .exits(1)
        .says("short: line 2")
        .says("absent: cannot be opened")
        .says("nothing was run");
    assert!(!desk.path("saved").exists());
    desk.run("tiny --out tiny/below").exits(1).says("cannot write in tiny/below");
}

#[test]
fn each_comparison_gets_a_new_folder_unless_it_saves_nothing() {
    let desk = Desk::new();
    desk.ok("tiny --methods local-search --no-save");
    assert!(!desk.path("reports").exists());
    (0..2).for_each(|_| _ = desk.ok("tiny --methods local-search"));
    assert_eq!(
        fs::read_dir(desk.path("reports"))
            .unwrap()
            .filter(|folder| folder.as_ref().unwrap().path().join("report.md").exists())
            .count(),
        2
    );
}

#[test]
fn a_closed_pipe_or_a_full_disk_is_no_panic() {
    let desk = Desk::new();
    let mut child = desk.start("generate --n 400");
    drop(child.stdout.take());
    Ran::of(child).exits(0);
    // No file may grow past zero blocks.
    let script = format!(
        "-c 'ulimit -f 0; exec \"$0\" tiny --methods branch-cut --out saved' {}",
        shell_words::quote(PROGRAM)
    );
    Ran::of(desk.command("sh", &script).spawn().unwrap())
        .exits(1)
        .says("could not be saved")
        .prints("optimal");
    assert!(desk.records("saved").is_empty());
    if let Ok(full) = fs::File::options().write(true).open("/dev/full") {
        Ran::of(desk.command(PROGRAM, "solve tiny").stdout(full).spawn().unwrap())
            .exits(1)
            .says("cannot write to standard output");
    }
}

#[test]
fn shards_make_each_run_once() {
    let desk = Desk::new();
    (1..=3).for_each(|seed| _ = desk.ok(&format!("generate --n 8 --seed {seed} --output g{seed}")));
    let command = "g1 g2 g3 --methods branch-cut,memetic --generations 2 --runs 2 --out saved";
    let counts: Vec<usize> = (1..=4)
        .map(|index| runs(&desk.json(&format!("{command} --shard {index}/4"))).len())
        .collect();
    assert_eq!(counts, [3, 2, 2, 2]);
    desk.ok(command).says("0 run(s) to do, after 9");
    desk.ok(&format!("{command} --shard 20/20")).says("0 run(s) to do");
}
