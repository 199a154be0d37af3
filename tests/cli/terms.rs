//! A verdict only on equal terms, and what a paper takes from a study. Times are made up in the
//! saved runs, so that no test depends on a clock.

use crate::support::*;
use serde_json::{Value, json};

const SOLVERS: &str = "--methods good --external 'good=echo 2 3 1' --external 'poor=echo 1 2 3'";

/// Eight instances on which `2 3 1` is the best ordering, and `1 2 3` a poor one.
fn desk() -> Desk {
    let desk = Desk::new();
    for at in 0..8 {
        let family = ["a", "b"][at % 2];
        desk.write(&format!("set/{family}/{at}"), &format!("3\n0 1 2\n{} 0 7\n4 3 0\n", 10 + at));
    }
    desk
}

/// A study in which `good` beats `poor`, and each has used its whole second.
fn study() -> Desk {
    let desk = desk();
    desk.ok(&format!("set --out study --time 1 {SOLVERS}"));
    for method in ["good", "poor"] {
        edit(
            &desk,
            method,
            "run",
            json!({ "seconds": 1.0, "cpu_seconds": 1.0, "ending": "time_limit" }),
        );
    }
    desk
}

/// Sets these `fields` in a `part` of each saved run of `method`.
fn edit(desk: &Desk, method: &str, part: &str, fields: Value) {
    for path in desk.records("study") {
        let mut record: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        if record["method"] == method {
            record[part].as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
            std::fs::write(path, record.to_string()).unwrap();
        }
    }
}

fn statistics(desk: &Desk, flags: &str) -> Value {
    desk.json(&format!("report study {flags}"))["statistics"].take()
}

#[test]
fn a_verdict_says_how_large_the_difference_is_and_ends_the_terminal() {
    let desk = study();
    let statistics = statistics(&desk, "");
    assert_eq!(statistics["better"], json!([["good", "poor"]]));
    let test = &statistics["wilcoxon"][0];
    let [low, estimate, high] =
        ["low", "estimate", "high"].map(|end| test["shift"][end].as_f64().unwrap());
    // The deviations of `poor` run from 11/21 to 18/28.
    assert!(
        -64.3 < low
            && low < estimate
            && estimate < high
            && high < -52.3
            && test["withheld"].is_null()
    );
    let out = desk.ok("report study").out.replace('\n', " ");
    let last = out.split_once("good finds better orderings than poor").unwrap().1;
    assert!(
        last.contains(&format!("is {:.3} percentage points below", -estimate)) && last.len() < 250,
        "{out}"
    );
}

#[test]
fn a_verdict_is_withheld_where_the_leader_had_more_time() {
    let generations = json!({ "ending": "generations", "seconds": 0.01, "cpu_seconds": 0.01 });
    for (method, run, why) in [
        ("poor", json!({ "cpu_seconds": 0.25 }), "idle machine"),
        ("poor", json!({ "cpu_seconds": 0.25, "ending": "completed" }), "idle machine"),
        ("poor", generations, "on the clock"),
        ("poor", json!({ "seconds": 0.1, "cpu_seconds": null }), "on the clock"),
        ("good", json!({ "seconds": 1.8, "ending": "completed" }), "--redo good"),
        ("good", json!({ "cpu_seconds": 4.0 }), "on the processor"),
    ] {
        let desk = study();
        edit(&desk, method, "run", run.clone());
        let statistics = statistics(&desk, "");
        let withheld = statistics["wilcoxon"][0]["withheld"].as_str().unwrap();
        let finding = statistics["finding"].as_str().unwrap();
        assert!(withheld.contains(why) && finding.contains(withheld), "{run}: {statistics}");
        assert!(statistics["better"] == json!([]) && !finding.contains("finds better"), "{run}");
        assert!(!desk.read("study/report.md").contains("8/0/0\\*"));
    }
}

#[test]
fn a_rival_that_ended_by_itself_was_offered_its_limit_and_less_time_is_no_objection() {
    let desk = study();
    edit(
        &desk,
        "poor",
        "run",
        json!({ "seconds": 0.001, "cpu_seconds": 0.001, "ending": "completed" }),
    );
    assert_eq!(statistics(&desk, "")["better"], json!([["good", "poor"]]));
    edit(&desk, "poor", "settings", json!({ "time": 0.1 }));
    assert!(statistics(&desk, "")["finding"].as_str().unwrap().contains("one --time"));
    edit(&desk, "good", "run", json!({ "seconds": 0.05, "cpu_seconds": 0.05 }));
    assert_eq!(statistics(&desk, "")["better"], json!([["good", "poor"]]));
}

#[test]
fn the_processor_time_and_memory_of_threads_and_children_are_recorded() {
    let desk = desk();
    desk.ok("generate --n 150 --output large");
    let count = "i=0; while [ $i -lt 100000 ]; do i=$((i+1)); done";
    desk.write("forks.sh", &format!("({count}) & ({count}) & wait; seq -s, 150"));
    let solvers = "--external 'forks=sh forks.sh' --external 'idle=seq -s, 150'";
    let methods = "--methods memetic-plus --variant 'two=memetic-plus --threads 2'";
    let document = desk.json(&format!("large --no-save --generations 30 {methods} {solvers}"));
    let spent = |method: &str| run_of(&document, method)["cpu_seconds"].as_f64().unwrap();
    // Processor time counts work, whatever else the machine does.
    assert!(
        spent("forks") > 4.0 * spent("idle") && spent("two") > spent("memetic-plus") / 2.0,
        "{document}"
    );
    assert!(run_of(&document, "forks")["peak_bytes"].as_u64() > Some(100_000));

    let desk = study();
    edit(&desk, "good", "run", json!({ "cpu_seconds": 4.0 }));
    desk.ok("report study").says("good kept 4.0 processors busy");
}

#[test]
fn copies_of_one_file_are_one_instance() {
    let desk = Desk::new();
    (0..7).for_each(|copy| desk.write(&format!("copies/{copy}"), TINY));
    let line = format!("copies --no-save {SOLVERS}");
    let statistics = desk.json(&line)["statistics"].take();
    assert_eq!(
        [&statistics["wilcoxon"][0]["wins"], &statistics["better"]],
        [&json!(1), &json!([])]
    );
    assert!(!desk.ok(&line).says("leave out 6 instances").out.contains("finds better"));
}

#[test]
fn an_ordering_counts_whatever_the_exit_status() {
    let document = desk()
        .json("tiny --no-save --methods mine --external 'mine=sh -c \"echo 2 3 1; exit 124\"'");
    let run = &runs(&document)[0];
    assert_eq!([&run["value"], &run["status"]], [&json!(16), &json!("feasible")]);
    assert!(run["note"].as_str().unwrap().contains("status 124"), "{run}");
}

#[test]
fn under_a_control_only_tested_pairs_are_joined_and_the_finding_tells_both_sides() {
    let desk = desk();
    desk.ok(&format!(
        "set --out study {SOLVERS} --external 'fair=echo 3 2 1' --external 'twin=echo 2 3 1'"
    ));
    let bars = |flags: &str| {
        desk.ok(&format!("report study {flags}"));
        desk.read("study/ranks.svg").matches("width=\"4").count()
    };
    assert_eq!([bars(""), bars("--control fair")], [1, 0]);
    let finding = |flags: &str| statistics(&desk, flags)["finding"].as_str().unwrap().to_owned();
    assert!(
        finding("").contains("good and twin find better orderings than fair and poor"),
        "{}",
        finding("")
    );
    assert!(finding("").contains("none beats are good and twin"));
    for clause in
        ["fair finds better orderings than poor", "good and twin find better orderings than fair"]
    {
        assert!(finding("--control fair").contains(clause), "{}", finding("--control fair"));
    }
}

#[test]
fn few_tied_seeds_get_an_exact_test_and_no_seed_is_one_observation() {
    let desk = desk();
    let p = |seeds: u32, placeholder: &str| {
        let solvers = SOLVERS.replace("=echo ", &format!("=echo x{placeholder}: "));
        let document =
            desk.json(&format!("tiny --no-save --control poor --runs {seeds} {solvers}"));
        document["statistics"]["mann_whitney"][0]["p"].as_f64().unwrap()
    };
    assert_eq!([p(3, "{seed}"), p(10, "")], [0.1, 1.0]);
}

#[test]
fn means_that_stand_side_by_side_cover_the_same_instances() {
    let desk = desk();
    desk.ok("set --out study --methods branch-cut --external 'all=echo 1 2 3'");
    desk.ok("set/a/0 --out study --methods one --external 'one=echo 1 2 3'");
    desk.ok("set/a/0 set/b/1 --out study --methods one --external 'one=echo 1 2 3'");
    let report = desk.read("study/report.md");
    let row = |method: &str| {
        report.lines().find(|line| line.starts_with(&format!("| {method} |"))).unwrap()
    };
    assert!(row("all").contains("| 53.463 |") && row("one").contains("| 53.463 |"), "{report}");
    assert!(report.contains("The means cover the 2 instances"));
}

#[test]
fn methods_without_a_shared_instance_are_not_called_level() {
    let desk = desk();
    desk.ok("set/a --out study --methods good --external 'good=echo 2 3 1'");
    desk.ok("set/b --out study --methods poor --external 'poor=echo 1 2 3'");
    let report = desk.read("study/report.md");
    assert!(report.contains("The methods share no instance"), "{report}");
    assert!(report.contains("There are no means"), "{report}");
}

#[test]
fn a_reference_below_the_initial_order_is_refused() {
    let desk = desk();
    desk.write("known.csv", "tiny,1\n");
    let ran = desk.run("tiny --no-save --methods borda --reference known.csv").exits(1);
    ran.says("known.csv: the reference 1 of tiny is below 10");
}

#[test]
fn an_external_solver_is_stopped_at_a_proved_optimum() {
    let desk = desk();
    desk.write("endless.sh", "echo 2 3 1; sleep 600");
    let document =
        desk.json("tiny --no-save --time 600 --methods branch-cut --external 'mine=sh endless.sh'");
    let run = run_of(&document, "mine");
    assert_eq!([&run["ending"], &run["value"]], [&json!("reached_optimum"), &json!(16)]);
}

#[test]
fn a_changed_module_and_redo_make_the_runs_again() {
    let desk = desk();
    let line = "tiny --out study --methods borda --external 'mine=sh code/solver.sh'";
    desk.write("code/solver.sh", ". code/module.sh");
    desk.write("code/module.sh", "echo 1 2 3");
    desk.ok(line);
    desk.write("code/notes.txt", "");
    desk.ok(line).says("0 run(s) to do");
    desk.write("code/module.sh", "echo 2 3 1");
    desk.ok(line).says("has changed").says("1 run(s) to do");
    for _ in 0..2 {
        desk.ok(&format!("{line} --redo borda")).says("1 run(s) to do");
    }
    desk.ok(line).says("0 run(s) to do");
    let document = desk.json("report study --methods borda");
    let series = Vec::from_iter(runs(&document).iter().map(|run| &run["series"]));
    assert_eq!(series, ["borda (before redo 1)", "borda (before redo 2)", "borda"]);
    desk.run(&format!("{line} --redo tabu")).exits(2).says("--redo");
}

#[test]
fn a_selection_goes_to_standard_output_only() {
    let desk = study();
    let whole = desk.read("study/report.md");
    for flags in ["--methods good --format csv", "--rename good=Ours", "--instances a", "--at 0.5"]
    {
        desk.ok(&format!("report study {flags}"));
        assert!(desk.read("study/report.md") == whole && desk.path("study/ranks.svg").exists());
        desk.run(&format!("report study {flags} --out ./study")).exits(2);
    }
    let names = |pattern: &str| {
        let document = desk.json(&format!("report study --instances '{pattern}'"));
        String::from_iter(
            document["instances"]
                .as_array()
                .unwrap()
                .iter()
                .map(|own| own["name"].as_str().unwrap()),
        )
    };
    assert_eq!([names("b"), names("3*")], ["1357", "3"]);
    desk.run("report study --instances c").exits(2).says("fits 'c'");
}

#[test]
fn a_report_at_an_earlier_time_goes_by_the_history() {
    let desk = desk();
    desk.ok(&format!("tiny --out study --time 10 {SOLVERS}"));
    edit(
        &desk,
        "good",
        "run",
        json!({ "seconds": 10.0, "cpu_seconds": 8.0, "values": [[1.0, 9], [5.0, 16]] }),
    );
    let at = |seconds: f64| {
        let run = run_of(&desk.json(&format!("report study --at {seconds}")), "good").clone();
        json!([run["value"], run["status"], run["seconds"], run["cpu_seconds"], run["order"]])
    };
    assert_eq!(at(0.5), json!([null, "no_solution", 0.5, 0.4, null]));
    assert_eq!(at(2.0), json!([9, "feasible", 2.0, 1.6, null]));
    assert_eq!(at(5.0), json!([16, "feasible", 5.0, 4.0, [2, 3, 1]]));
    assert_eq!(at(60.0), json!([16, "feasible", 10.0, 8.0, [2, 3, 1]]));
}

#[test]
fn every_format_has_every_warning() {
    let desk = desk();
    let line = format!("{} --out study --methods borda --population 7", example("season.csv"));
    let told = desk.ok(&line).err;
    let warnings = Vec::from_iter(told.lines().filter(|line| line.starts_with("warning")));
    let document = desk.json("report study");
    assert!(
        warnings.len() > 2 && document["warnings"].as_array().unwrap().len() == warnings.len(),
        "{told}{document}"
    );
    for format in ["table", "markdown", "json", "csv", "latex"] {
        desk.ok(&format!("report study --format {format}"))
            .prints("2 draw(s)")
            .prints("none of these methods");
    }
    assert!(desk.read("study/report.md").contains("2 draw(s)"));
}

#[test]
fn a_sweep_ends_in_the_best_setting_and_those_level_with_it() {
    let desk = desk();
    desk.write("solver.sh", "case $1 in 1) echo 1 2 3;; *) echo 2 3 1;; esac");
    let line = "sweep set --no-save --runs 1 --external 'mine=sh solver.sh {alpha}' --values 1,2,3 --parameter alpha";
    let sweep = desk.json(line)["sweep"][0].take();
    assert_eq!([&sweep["best"], &sweep["level_with_best"]], [&json!(2.0), &json!([3.0])]);
    assert!(
        sweep["points"][0]["mean_deviation"].as_f64() > Some(52.0)
            && sweep["points"][1]["deviation_spread"] == 0.0
    );
    desk.ok(line)
        .prints("The least deviation is at the setting 2. The tests cannot tell 3 from it");
}

#[test]
fn a_column_that_never_varies_and_a_profile_of_one_method_are_left_out() {
    let desk = desk();
    desk.ok("set --out study --methods branch-cut,ils");
    let report = desk.read("study/report.md");
    assert!(!report.contains("| Runs |") && report.contains("In every row: Runs 8;"), "{report}");
    assert!(report.contains("| Seed |") && !desk.path("study/profile.svg").exists());
}
