//! What can go wrong around a search, each caused for real.

use crate::support::*;
use rustix::process::Signal;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.ok("generate --n 320 --output big");
    desk
}

fn lines(desk: &Desk, name: &str) -> usize {
    std::fs::read_to_string(desk.path(name)).map_or(0, |text| text.lines().count())
}

fn value_of(desk: &Desk, ordering: &str) -> i64 {
    runs(&desk.json(&format!("check big {ordering} --time 0.01")))[0]["value"].as_i64().unwrap()
}

#[test]
fn a_killed_search_leaves_an_ordering_and_the_next_goes_on_from_it() {
    let desk = desk();
    let mut child = desk.start("solve big --time 600 --threads 1 --output best");
    eventually(|| lines(&desk, "best") == 320);
    signal(&child, Signal::KILL);
    child.wait().unwrap();
    desk.write(".lop-compare-Stale1", "half");
    desk.write(".lop-compare-Remote", "another node is writing this");
    let stale = std::fs::File::open(desk.path(".lop-compare-Stale1")).unwrap();
    stale.set_modified(std::time::UNIX_EPOCH).unwrap();
    let kept = value_of(&desk, "best");
    desk.ok("solve big --time 0.001 --start best --output best");
    assert!(value_of(&desk, "best") >= kept);
    assert!(
        !desk.path(".lop-compare-Stale1").exists() && desk.path(".lop-compare-Remote").exists()
    );
    let document = desk.json("big --no-save --time 0.01 --start best --methods memetic,memetic-plus,branch-cut,chanas,tabu,ils");
    assert!(runs(&document).iter().all(|run| run["value"].as_i64() >= Some(kept)), "{document}");
}

/// Only GNU env can undo an ignored signal.
#[cfg(target_os = "linux")]
#[test]
fn a_hangup_ends_the_search_with_its_answer() {
    let desk = desk();
    let child = desk
        .command(
            "env",
            &format!(
                "--default-signal=HUP {PROGRAM} solve big --time 600 --threads 1 --output best"
            ),
        )
        .spawn()
        .unwrap();

    eventually(|| lines(&desk, "best") == 320);
    signal(&child, Signal::HUP);
    Ran::of(child).exits(130).prints("not proved optimal");
}

/// Only Linux has /dev/full.
#[cfg(target_os = "linux")]
#[test]
fn on_a_full_disk_the_whole_ordering_is_printed() {
    let desk = Desk::new();
    desk.write(
        "path.csv",
        &(0..500)
            .fold("from,to\n".into(), |text: String, at| text + &format!("v{at},v{}\n", at + 1)),
    );
    desk.run("solve path.csv --output /dev/full")
        .exits(1)
        .says("cannot write /dev/full")
        .prints("v250\n");
}

#[test]
fn extras_on_huge_instances_obey_the_time_and_the_memory() {
    let desk = Desk::new();
    desk.write(
        "star.csv",
        &(0..60_000)
            .fold("from,to\n".into(), |text: String, leaf| text + &format!("hub,v{leaf}\n")),
    );
    let edges: String = (0..60_000)
        .map(|edge| {
            format!(
                "{} {}\n",
                1 + edge * 7919 % 30_000,
                30_001
                    + edge / 2 * 31 % 30_000
                    + edge % 2 * (edge % 5) % 2 * usize::from(edge / 2 * 31 % 30_000 < 29_999)
            )
        })
        .collect();
    desk.write("wide.gr", &format!("p ocr 30000 30000 60000\n{edges}"));
    let capped = |line: &str| {
        Ran::of(
            desk.command(
                "sh",
                &format!(
                    "-c 'ulimit -v 3000000; exec \"$0\" {line} --time 0.5 --threads 1' {PROGRAM}"
                ),
            )
            .spawn()
            .unwrap(),
        )
        .exits(0)
    };
    capped("solve star.csv --all=100000 --output star").says("allow for a list of only");
    capped("solve wide.gr --ranges --plot wide.svg --backward back.csv --before 30002,30001 --output wide").says("back.csv is incomplete").prints("incomplete");
    assert_eq!([lines(&desk, "star"), lines(&desk, "wide")], [60_001, 30_000]);
}

#[test]
fn check_writes_the_better_ordering() {
    let desk = Desk::new();
    desk.ok("check tiny '1 2 3' --output better");
    assert_eq!(desk.read("better"), "2\n3\n1\n");
}

#[test]
fn the_certificate_holds_the_printed_ordering() {
    let desk = Desk::new();
    for seed in 0..12 {
        desk.ok(&format!(
            "generate --kind sparse --n 12 --max-weight 1 --seed {seed} --output tied"
        ));
        let solved = desk.json("solve tied --certificate proof.gz");
        assert_eq!(
            desk.json("verify tied proof.gz")["order"],
            runs(&solved)[0]["order"],
            "seed {seed}"
        );
    }
    assert_eq!(std::fs::read(desk.path("proof.gz")).unwrap()[..2], [0x1f, 0x8b]);
}

#[test]
fn without_a_proof_all_lists_the_best_ordering_as_incomplete() {
    let listed = desk().ok("solve big --time 0.05 --all 5 --format csv").out;
    assert_eq!(listed.lines().filter(|row| row.ends_with(",,false")).count(), 320);
}

#[test]
fn json_has_every_warning() {
    let desk = Desk::new();
    desk.write("fine.csv", "from,to,weight\na,b,1e15\nb,c,0.1234567890123\nx,y,1\n");
    let ran = desk.ok("solve fine.csv --format json").says("rounded");
    let shown: Vec<&str> =
        ran.err.lines().filter_map(|line| line.strip_prefix("warning: ")).collect();
    assert_eq!(ran.json()["warnings"], serde_json::json!(shown));
}

#[test]
fn a_closed_pipe_ends_a_long_list_quietly() {
    let desk = Desk::new();
    desk.write("free", &format!("9\n{}", "0 ".repeat(81)));
    let mut child = desk.start("solve free --all=20000 --format csv");
    drop(child.stdout.take());
    assert!(!Ran::of(child).exits(0).err.contains("error"));
}

#[test]
fn verbose_logs_the_solver() {
    let desk = desk();
    for command in ["solve big", "compare big --no-save --methods branch-cut"] {
        let log = desk.ok(&format!("{command} --time 0.3 --verbose")).says("nodes").says("gap").err;
        assert!(log.lines().any(|line| line.contains("%  big")), "{log}");
    }
}

/// Runs `line` in a shell that has these `limits`.
fn limited(desk: &Desk, limits: &str, line: &str) -> Ran {
    Ran::of(desk.command("sh", &format!("-c '{limits}; exec {PROGRAM} {line}'")).spawn().unwrap())
}

#[test]
fn a_signal_ends_several_files_at_once_with_the_answers_so_far() {
    let desk = desk();
    let mut child = desk.start("solve tiny big ./big tiny --time 600 --threads 1 --format json");
    let mut told = std::io::BufReader::new(child.stderr.take().unwrap());
    let mut lines = std::io::BufRead::lines(&mut told).map(Result::unwrap);
    lines.find(|line| line.contains("running")).unwrap();
    signal(&child, Signal::TERM);
    assert!(lines.any(|line| line.contains("lacks the last 2 instances")));
    let document = Ran::of(child).exits(130).json();
    let statuses = Vec::from_iter(runs(&document).iter().map(|run| &run["status"]));
    assert_eq!(statuses, ["optimal", "feasible"]);
}

#[test]
fn an_error_in_a_later_file_leaves_the_earlier_answers() {
    let desk = Desk::new();
    desk.write("free", "from,to,kind\na,b,hard\nb,a,soft\n");
    desk.write("stuck", "from,to,kind\na,b,hard\nb,a,hard\n");
    let ran = desk.run("solve free stuck --keep kind=hard --format json").exits(1).says("stuck: ");
    assert_eq!(runs(&ran.json()).len(), 1);
}

#[test]
fn many_files_need_no_more_threads_or_descriptors_than_one() {
    let desk = Desk::new();
    (0..600).for_each(|number| desk.write(&format!("many/{number}"), TINY));
    let limits = "ulimit -v 6000000; ulimit -n 64";
    limited(&desk, limits, "solve many/* --threads 2").exits(0).prints("All 600");
}

#[test]
fn no_output_replaces_an_input_but_the_ordering_may_renew_one() {
    let desk = Desk::new();
    let inputs = [("pairs", "1,2\n"), ("order", "1\n2\n3\n")];
    inputs.iter().for_each(|(name, text)| desk.write(name, text));
    for flags in [
        "--constraints pairs --backward pairs",
        "--constraints pairs --output ./pairs",
        "--baseline pairs --dot pairs",
        "--start order --matrix order",
        "--near order --certificate order",
        "--state proof --plot proof/search.state",
        "--state proof --output proof/../proof/best.state",
    ] {
        std::fs::create_dir_all(desk.path("proof")).unwrap();
        let ran = desk.run(&format!("solve tiny {flags}")).exits(1).says("choose another name");
        assert!(ran.out.is_empty() && inputs.iter().all(|(name, text)| desk.read(name) == *text));
    }
    desk.run("check tiny order --constraints pairs -o pairs").exits(1).says("is an input");
    desk.ok("solve tiny --start order --near order -o order --state proof --plot proof/map.svg");
    assert_eq!(desk.read("order"), "2\n3\n1\n");
}

#[test]
fn a_state_that_cannot_be_saved_is_an_error_beside_the_answer() {
    let ran = limited(&Desk::new(), "ulimit -f 0", "solve tiny --state proof --format json");
    let document = ran.exits(1).says("error: the search state could not be saved").json();
    assert!(runs(&document)[0]["value"] == 16 && document["errors"][0].is_string());
}
