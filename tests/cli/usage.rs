//! Help, completions, wrong usage and the shipped instances.

use crate::support::*;

#[test]
fn wrong_usage_exits_with_2() {
    let desk = Desk::new();
    for (line, cause) in [
        ("", "Usage"),
        ("tiny --time 0", "seconds above 0"),
        ("tiny --time -1", "seconds above 0"),
        ("tiny --time nan", "seconds above 0"),
        ("tiny --methods simplex", "no method 'simplex'"),
        ("tiny --runs 0", "--runs"),
        ("tiny --mutation 1.5", "from 0 to 1"),
        ("tiny --out a --no-save", "cannot be used with"),
        ("tiny --external ilp=solver", "built-in"),
        ("tiny --external a=x --external a=y", "two solvers"),
        ("tiny --shard 0/2", "I from 1 to N"),
        ("tiny --dry-run", "--slurm"),
        ("--preset paper", "N-p50-09"),
        ("sweep --parameter population --values 0.5", "whole number"),
        ("generate --n 10001", "--n"),
    ] {
        desk.run(line).exits(2).says(cause);
    }
    assert!(!desk.path("reports").exists());
}

#[test]
fn every_command_has_examples_and_completions() {
    let desk = Desk::new();
    let completions = desk.ok("completions bash").out;
    for command in [
        "", "compare", "solve", "inspect", "check", "verify", "report", "sweep", "generate",
        "export",
    ] {
        let short = desk.ok(&format!("{command} -h")).prints("Example").out;
        assert!(short.lines().count() <= 60, "{} lines: {short}", short.lines().count());
        let reference = desk.ok(&format!("{command} --help")).prints("Example").out;
        assert_eq!(reference.contains("--decimal-mark"), command == "inspect");
        assert_eq!(reference.contains("inspect --help"), short.contains("inspect --help"));
        assert!(completions.contains(command) && !completions.contains("internal"));
    }
}

#[test]
fn each_shipped_instance_is_what_its_name_generates() {
    let (desk, mut count) = (Desk::new(), 0);
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/instances"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let [kind, n] =
            file.file_name().unwrap().to_str().unwrap().split('-').collect::<Vec<_>>()[..]
        else {
            panic!("{file:?}")
        };
        assert!(
            desk.ok(&format!("generate --kind {kind} --n {n}")).out
                == std::fs::read_to_string(&file).unwrap(),
            "{file:?}"
        );
        count += 1;
    }
    assert_eq!(count, 8);
}

/// `scripts/test` lists such tests by running them without `--include-ignored`.
#[test]
fn a_test_that_needs_something_is_ignored_unless_it_is_asked_for() {
    let listed = |flags: &[&str]| {
        let own = std::env::current_exe().unwrap();
        let listing = std::process::Command::new(own).args(flags).output().unwrap().stdout;
        let listing = String::from_utf8(listing).unwrap();
        Vec::from_iter(listing.lines().filter(|line| line.contains("::needs_")).map(String::from))
    };
    assert!(!listed(&["--list"]).is_empty());
    assert_eq!(listed(&["--list"]), listed(&["--list", "--ignored"]));
}
