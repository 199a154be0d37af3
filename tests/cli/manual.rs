//! Every example of `--help`, and every command of the README and the docs that needs no outside data.

use crate::support::*;
use rustix::process::Signal;
use std::fs;
use std::path::Path;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// A clone's `examples/`, also in the working folder, and small stand-ins for the user's own files.
fn desk() -> Desk {
    let desk = Desk::new();
    for folder in
        ["examples", "instances", "lolib/RandB", ".local/share/bash-completion/completions"]
    {
        fs::create_dir_all(desk.path(folder)).unwrap();
    }
    for file in Path::new(PROJECT).join("examples").read_dir().unwrap().flatten() {
        for folder in [".", "examples"] {
            fs::copy(file.path(), desk.path(folder).join(file.file_name())).unwrap();
        }
    }
    for name in ["instances/a", "lolib/RandB/a", "matrix.txt"] {
        desk.ok(&format!("generate --n 4 --output {name}"));
    }
    desk.write("solver", "#!/bin/sh\necho 1 2 3 4\n");
    fs::set_permissions(desk.path("solver"), std::os::unix::fs::PermissionsExt::from_mode(0o755))
        .unwrap();
    desk.ok("solve league.csv --output table.txt");
    // The manual's own run of this study may be interrupted before each method has had its turn.
    desk.ok("--external 'mine=./solver {instance} {time} {seed}' --methods branch-cut,memetic-plus,ils --time 60 --out paper lolib/");
    for study in ["study", "laptop", "cluster"] {
        desk.ok(&format!("tiny --methods branch-cut --out {study}"));
    }
    desk
}

/// Runs `line` in a shell. A long search is interrupted once it is under way.
fn run(desk: &Desk, line: &str) {
    desk.write("log", "");
    let script = format!("exec 2>log >/dev/null\nexec {line}");
    let path = format!(
        "{}:{}",
        Path::new(PROGRAM).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut child = desk
        .command("sh", &shell_words::join(["-c", &script]))
        .env("PATH", path)
        .env("HOME", desk.path("."))
        .spawn()
        .unwrap();
    let started = std::time::Instant::now();
    let is_under_way = || {
        started.elapsed().as_secs() > 0
            && desk.read("log").lines().any(|line| line.starts_with('['))
    };
    eventually(|| child.try_wait().unwrap().is_some() || is_under_way());
    if child.try_wait().unwrap().is_none() {
        signal(&child, Signal::INT);
    }
    let status = child.wait().unwrap();
    let needs_highs = !cfg!(feature = "highs") && desk.read("log").contains("no HiGHS");
    assert!(
        matches!(status.code(), Some(0 | 130)) || needs_highs,
        "{line}: {status}\n{}",
        desk.read("log")
    );
}

#[test]
fn every_example_of_the_help_runs() {
    let desk = desk();
    let mut count = 0;
    for command in [
        "",
        "solve",
        "inspect",
        "check",
        "verify",
        "report",
        "sweep",
        "generate",
        "export",
        "completions",
    ] {
        let help = desk.ok(&format!("{command} --help")).out;
        let examples = help
            .split_once("Example")
            .unwrap()
            .1
            .lines()
            .filter_map(|line| line.strip_prefix("  lop-compare "));
        for example in examples {
            // A description follows after a wide gap.
            run(&desk, &format!("lop-compare {}", example.split("   ").next().unwrap()));
            count += 1;
        }
    }
    assert!(count >= 25, "{count}");
}

/// The text of each fenced block in this `language`, in the README and the docs.
fn blocks(language: &str) -> Vec<String> {
    let docs =
        Path::new(PROJECT).join("docs").read_dir().unwrap().flatten().map(|file| file.path());
    let mut pages: Vec<_> = docs.filter(|path| path.extension() == Some("md".as_ref())).collect();
    pages.sort();
    pages.push(Path::new(PROJECT).join("README.md"));
    let text: String = pages.iter().map(|page| fs::read_to_string(page).unwrap()).collect();
    let fence = format!("```{language}\n");
    text.split(&fence).skip(1).map(|rest| rest.split_once("```").unwrap().0.into()).collect()
}

#[test]
fn every_command_of_the_manual_runs() {
    let desk = desk();
    // These need a cluster, or the study's own instances.
    let needs_more = |line: &str| ["--slurm", "--preset"].iter().any(|flag| line.contains(flag));
    let mut count = 0;
    for block in blocks("sh") {
        for line in block.replace("\\\n", " ").replace("scripts/run ", "lop-compare ").lines() {
            if line.starts_with("lop-compare ") && !needs_more(line) {
                run(&desk, line);
                count += 1;
            }
        }
    }
    assert!(count >= 8, "{count}");
}

#[test]
fn every_output_in_the_manual_is_what_the_command_prints() {
    let desk = desk();
    fs::remove_file(desk.path("instances/a")).unwrap();
    for file in Path::new(PROJECT).join("instances").read_dir().unwrap().flatten() {
        fs::copy(file.path(), desk.path("instances").join(file.file_name())).unwrap();
    }
    let blocks = blocks("console");
    assert!(blocks.len() >= 10);
    for block in blocks {
        let (command, shown) = block.split_once('\n').unwrap();
        let ran = desk.ok(command.strip_prefix("$ lop-compare ").unwrap());
        let mut printed = ran.err.lines().chain(ran.out.lines());
        for line in shown.lines() {
            // Three points stand for the rest of a line, or for any lines.
            let matches = |own: &str| {
                line.strip_suffix("...")
                    .map_or(own.trim_end() == line, |start| own.starts_with(start))
            };
            assert!(
                line == "..." || printed.any(matches),
                "{command}: no line {line:?} in\n{}{}",
                ran.err,
                ran.out
            );
        }
    }
}
