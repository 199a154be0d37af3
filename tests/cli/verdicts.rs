//! A comparison cannot be fooled, and prints the tables of a paper.

use crate::support::*;
use serde_json::{Value, json};

/// Twelve instances on which `2 3 1` is the best ordering, and `1 2 3` a poor one.
fn desk() -> Desk {
    let desk = Desk::new();
    for at in 0..12 {
        desk.write(&format!("set/{at:02}"), &format!("3\n0 1 2\n{} 0 7\n4 3 0\n", 10 + at));
    }
    desk
}

fn finding(document: &Value) -> &str {
    document["statistics"]["finding"].as_str().unwrap()
}

fn record(test: &Value) -> [&Value; 3] {
    [&test["wins"], &test["ties"], &test["losses"]]
}

#[test]
fn no_solution_counts_as_a_deviation_of_100_percent() {
    let desk = desk();
    // It is the best wherever it answers, which is on the two instances with a weight of 20 or 21.
    desk.write("flaky.sh", "grep -q '^2[01] ' $1 && echo 2 3 1");
    let line = "set --out study --methods poor --external 'poor=echo 1 2 3' --external 'flaky=sh flaky.sh {instance}'";
    let document = desk.run(&format!("{line} --format json")).exits(1).json();
    let test = &document["statistics"]["wilcoxon"][0];
    assert_eq!(
        (&test["first"], record(test)),
        (&json!("flaky"), [&json!(2), &json!(0), &json!(10)])
    );
    assert!(finding(&document).starts_with("poor finds better orderings than flaky"), "{document}");
    desk.ok("report study").prints("83.333");
}

#[test]
fn a_failed_seed_counts_against_its_method_by_its_share() {
    let desk = desk();
    desk.write("flaky.sh", "[ $1 != 2 ] && echo 2 3 1");
    let ranks = |seeds: u32| {
        let solvers = "--external 'poor=echo 3 2 1' --external 'flaky=sh flaky.sh {seed}'";
        let line = format!("set --no-save --runs {seeds} --methods poor {solvers} --format json");
        desk.run(&line).exits(1).json()["statistics"]["mean_ranks"].take()
    };
    assert_eq!(ranks(2), json!({ "flaky": 2.0, "poor": 1.0 }));
    assert_eq!(ranks(10), json!({ "flaky": 1.0, "poor": 2.0 }));
}

#[test]
fn a_late_answer_counts_by_its_value_and_earns_no_verdict() {
    let desk = desk();
    desk.write("late.sh", "echo 1 2 3; sleep 1.5; echo 2 3 1");
    desk.write("late-file.sh", "sleep 1.5; echo 2 3 1 > $1");
    let solvers = "--external 'late=sh late.sh' --external 'file=sh late-file.sh {output}' --external 'poor=echo 1 2 3'";
    let line = format!(
        "set --out study --time 0.5 --grace 600 --jobs 12 --methods poor {solvers} --format json"
    );
    let document =
        desk.ok(&line).says("late gave its best ordering after the time limit in 12 runs").json();
    for run in ["late", "file"].map(|method| run_of(&document, method)) {
        assert_eq!([&run["value"], &run["late"]], [&json!(21), &json!(true)]);
    }
    assert_eq!(document["statistics"]["mean_ranks"]["poor"], 3.0);
    assert_eq!(document["statistics"]["better"], json!([]));
    assert!(finding(&document).contains("within its time and threads"), "{document}");
    assert!(desk.read("study/report.md").contains("21 (late)"));
}

#[test]
fn a_rebuilt_solver_runs_again_and_its_earlier_runs_stay_apart() {
    let desk = desk();
    let line = "tiny --out study --methods mine --external 'mine=sh solver.sh'";
    desk.write("solver.sh", "echo 1 2 3");
    desk.ok(line);
    desk.ok(line).says("0 run(s) to do");
    desk.write("solver.sh", "echo 2 3 1");
    let document =
        desk.ok(&format!("{line} --format json")).says("has changed").says("1 run(s) to do").json();
    assert_eq!((runs(&document).len(), &runs(&document)[0]["value"]), (1, &json!(16)));
    let both = desk.json("report study");
    let [old, new] = runs(&both) else { panic!("{both}") };
    assert!(old["series"] != new["series"] && [&old["value"], &new["value"]] == [10, 16], "{both}");
}

#[test]
fn the_report_covers_the_folder_and_keeps_no_stale_chart() {
    let desk = desk();
    desk.ok("set --out paper --generations 2 --methods borda,branch-cut,tabu");
    desk.ok("set --out paper --generations 2 --methods tabu");
    let report = desk.read("paper/report.md");
    assert!(
        ["borda", "branch-cut", "tabu"].iter().all(|name| report.contains(&format!(". {name}\n"))),
        "{report}"
    );
    assert!(desk.path("paper/proved.svg").exists());
    desk.write("paper/mine.svg", "");
    desk.write("paper/tables/mine.tex", "");
    for record in
        desk.records("paper").iter().filter(|path| !path.to_string_lossy().contains("tabu_"))
    {
        std::fs::remove_file(record).unwrap();
    }
    desk.ok("report paper");
    assert!(
        desk.path("paper/tables/mine.tex").exists()
            && !desk.path("paper/tables/borda.tex").exists()
    );
    assert_eq!(
        ["proved.svg", "ranks.svg", "mine.svg"].map(|file| desk.path("paper").join(file).exists()),
        [false, false, true]
    );
}

#[test]
fn a_solver_that_prints_only_at_its_end_has_no_primal_integral() {
    let desk = desk();
    desk.write("steady.sh", "echo 1 2 3; sleep 2; echo 2 3 1");
    let line = "tiny --out study --time 600 --methods end --external 'end=echo 2 3 1' --external 'steady=sh steady.sh'";
    let document = desk.json(line);
    assert!(run_of(&document, "end")["primal_integral"].is_null());
    assert!(run_of(&document, "steady")["primal_integral"].as_f64().unwrap() > 0.0);
    assert!(desk.read("study/report.md").contains("no primal integral for end, whose"));
}

#[test]
fn a_miss_never_prints_as_a_hit() {
    let desk = Desk::new();
    desk.write("near", "2\n0 716992\n716994 0\n");
    let ran =
        desk.ok("near --no-save --methods branch-cut --external 'mine=echo 1 2' --format markdown");
    ran.prints("| near | 716994 | 716992 | 0.0003 |").prints("| mine | 0 | 0 | 0.0003 |");
}

#[cfg(feature = "highs")]
#[test]
fn highs_solves_matrices_of_floats() {
    let desk = Desk::new();
    let mut state = 1_u64;
    for (at, n) in [12, 12, 30].into_iter().enumerate() {
        let mut float = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            format!("{:.18e} ", (state >> 11) as f64 / (1_u64 << 53) as f64)
        };
        let rows: String =
            (0..n).map(|_| (0..n).map(|_| float()).collect::<String>() + "\n").collect();
        desk.write(&format!("floats/{at}"), &rows);
    }
    for line in
        ["floats --methods ilp-lazy,branch-cut", "floats/0 floats/1 --methods ilp,branch-cut"]
    {
        for run in runs(&desk.json(&format!("{line} --no-save --time 600"))) {
            assert!(run["status"] == "optimal" && run["deviation"] == 0.0, "{run}");
        }
    }
}

#[test]
fn a_report_says_what_each_reference_is() {
    let desk = Desk::new();
    // The catalogue knows an instance by its size and its sums, which are those of N-be75eec here.
    let mut weights = vec![0; 50 * 50];
    (weights[1], weights[50]) = (60_222, 244_250 - 60_222);
    desk.write(
        "known",
        &weights.iter().fold("50\n".into(), |text: String, weight| text + &format!("{weight} ")),
    );
    let line = "known --no-save --generations 1 --methods tabu";
    desk.ok(&format!("{line} --format markdown"))
        .prints("For tabu (ours was written from memory")
        .prints("Memetic Computing 14. For the catalogue's best known values.");
    assert_eq!(desk.json(line)["instances"][0]["catalogue_optimal"], true);
}

/// A study of eight seeds on two families, in which `worst` always loses.
fn study(desk: &Desk) {
    for (at, family) in ["a", "a", "b"].into_iter().enumerate() {
        std::fs::create_dir_all(desk.path(family)).unwrap();
        desk.ok(&format!("generate --n 40 --seed {at} --output {family}/{at}"));
    }
    desk.ok("a b --out study --runs 8 --generations 10 --methods ils,chanas,borda --variant 'worst=kwiksort'");
}

#[test]
fn a_control_is_tested_against_each_other_method() {
    let desk = Desk::new();
    study(&desk);
    let document = desk.json("report study --control ils");
    let statistics = &document["statistics"];
    let pairs = statistics["wilcoxon"].as_array().unwrap();
    assert!(pairs.len() == 3 && pairs.iter().all(|test| test["first"] == "ils"), "{statistics}");
    let tests = statistics["mann_whitney"].as_array().unwrap();
    let worst = Vec::from_iter(tests.iter().filter(|test| test["series"] == "worst"));
    assert!(tests.len() == 9 && worst.len() == 3, "{statistics}");
    assert!(worst.iter().all(|test| test["better"] == false && test["p"].as_f64() < Some(0.001)));
    let spread = &statistics["by_instance"][1];
    let own = runs(&document)
        .iter()
        .filter(|run| run["instance"] == spread["instance"] && run["series"] == spread["series"]);
    let mut values = Vec::from_iter(own.map(|run| run["value"].as_f64().unwrap()));
    values.sort_by(f64::total_cmp);
    let iqr = (0.75 * values[5] + 0.25 * values[6]) - (0.25 * values[1] + 0.75 * values[2]);
    assert_eq!(
        [&spread["values"]["median"], &spread["values"]["iqr"]].map(Value::as_f64),
        [(values[3] + values[4]) / 2.0, iqr].map(Some)
    );
    assert!(desk.json("report study")["statistics"].get("mann_whitney").is_none());
    desk.run("report study --control tabu").exits(2).says("no runs of 'tabu'");
    desk.run("tiny --no-save --methods borda --control tabu").exits(2).says("--control");
}

#[test]
fn a_report_shows_chosen_methods_under_other_names() {
    let desk = Desk::new();
    study(&desk);
    desk.ok("report study --methods worst,ILS --rename ils=ILS --control ILS --format markdown")
        .prints("| Instance | worst best | worst median | worst IQR | ILS best | ILS median | ILS IQR |")
        .prints("| Family | Instances | worst dev. (%) | ILS dev. (%) |")
        .prints("↓")
        .prints("| ILS | 3/0/0 |");
    desk.run("report study --rename ils=borda").exits(2).says("two methods the name");
    desk.run("report study --methods tabu").exits(2).says("no runs of 'tabu'");
}

#[test]
#[ignore = "needs pdflatex"]
fn needs_tex_each_table_has_a_caption_and_a_label_and_compiles() {
    let desk = Desk::new();
    study(&desk);
    desk.ok("a --out study --methods mine --external 'mine=/bin/sh -c \"seq -s, 40\"'");
    let tables = desk
        .ok("report study --control ils --format latex")
        .prints("\\label{tab:side-by-side}")
        .out;
    let count = |command: &str| tables.matches(command).count();
    assert!(
        count("\\begin{table}") == count("\\caption{") && count("\\caption{") == count("\\label{")
    );
    assert!(!tables.contains("/bin/sh") && !tables.contains("-{}-out"), "{tables}");
    desk.write(
        "paper.tex",
        &format!("\\documentclass{{article}}\\begin{{document}}\n{tables}\\end{{document}}"),
    );
    for _ in 0..2 {
        let pdflatex =
            desk.command("pdflatex", "-interaction=nonstopmode -halt-on-error paper.tex").spawn();
        assert!(!Ran::of(pdflatex.unwrap()).exits(0).out.contains("multiply defined"));
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn needs_tex_each_table_has_a_file_that_fits_the_page_and_the_references_compile() {
    let desk = Desk::new();
    desk.ok("generate --n 40 --max-weight 100000000 --output N-a-Wide-Name_500.25");
    desk.ok("N-a-Wide-Name_500.25 tiny --out study --runs 3 --generations 2 --methods memetic-plus,baselines");
    let tables = desk.path("study/tables").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let inputs =
        String::from_iter(tables.map(|path| format!("\\input{{{}}}\\clearpage", path.display())));
    assert!(inputs.contains("side-by-side.tex") && inputs.contains("summary.tex"), "{inputs}");
    let references = "\\nocite{*}\\bibliographystyle{plain}\\bibliography{study/references}";
    desk.write(
        "paper.tex",
        &format!(
            "\\documentclass{{article}}\\begin{{document}}{inputs}{references}\\end{{document}}"
        ),
    );
    let run = |program: &str, line: &str| {
        Ran::of(desk.command(program, line).spawn().unwrap()).exits(0).out
    };
    let log = run("pdflatex", "-interaction=nonstopmode -halt-on-error paper.tex");
    assert!(!log.contains("Overfull"), "{log}");
    assert!(!run("bibtex", "paper").contains("Warning"));
    run("pdflatex", "-interaction=nonstopmode -halt-on-error paper.tex");
    let entries = desk.read("study/references.bib");
    for field in ["@article{eades1993", "{Eades, P. and Lin, X. and Smyth, W. F.}", "volume = {47}"]
    {
        assert!(entries.contains(field), "{entries}");
    }
}

#[test]
fn a_target_says_how_near_is_near_enough() {
    let desk = Desk::new();
    // 10 is 37.5% below the optimum 16.
    desk.ok("tiny --out study --methods branch-cut --external 'mine=echo 1 2 3'");
    for (target, hits) in [("0", 0), ("37", 0), ("37.5", 1)] {
        let document = desk.json(&format!("report study --target {target}"));
        assert_eq!(document["statistics"]["by_instance"][1]["values"]["hits"], hits, "{target}");
    }
    assert!(desk.read("study/target.svg").contains("within 37.5% of the reference"));
}

#[test]
fn time_per_item_is_one_series_that_resumes() {
    let desk = Desk::new();
    desk.ok("generate --n 7 --output seven");
    desk.write("solver.sh", "echo $* >> seen; seq -s, $1");
    let line = "tiny seven --out study --time-per-item 0.1 --generations 4 --methods mine --external 'mine=sh solver.sh {n} {time} {generations}'";
    let document = desk.json(line);
    assert_eq!(desk.read("seen"), "3 0.3 4\n7 0.7 4\n");
    assert!(
        runs(&document).iter().all(|run| run["series"] == "mine")
            && document["warnings"] == json!([])
    );
    assert_eq!(runs(&document)[1]["settings"]["time"], 0.7);
    desk.ok(line).says("0 run(s) to do");
    desk.run("tiny --time 1 --time-per-item 1").exits(2);
    desk.run("tiny --external 'mine=solver {generations}'").exits(2).says("give --generations");
}

#[test]
fn a_sweep_varies_a_placeholder_and_a_failure_counts_as_nothing() {
    let desk = Desk::new();
    desk.write("solver.sh", "case $1 in 0.5) echo 1 2 3;; 1) echo 2 3 1;; *) exit 1;; esac");
    let line = "sweep tiny --out study --runs 1 --external 'mine=sh solver.sh {alpha}' --values 0.5,1,2 --format json --parameter";
    let document = desk.run(&format!("{line} alpha")).exits(1).json();
    let points = document["sweep"][0]["points"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(points.iter().map(|point| &point["relative_value"])),
        [0.625, 1.0, 0.0]
    );
    assert!(desk.path("study/sweep-alpha.svg").exists());
    desk.run(&format!("{line} beta")).exits(2).says("{beta} is not in the command");
}

#[test]
fn the_terminal_ends_with_what_happened() {
    let desk = desk();
    let ran = desk
        .ok("set --out study --methods branch-cut,ils")
        .says("12 files read as lolib, with 3 items");
    let last_lines = Vec::from_iter(ran.out.lines().filter(|line| !line.is_empty()).rev().take(2));
    assert!(last_lines[1].starts_with("branch-cut proved all 12 instances, in "), "{}", ran.out);
    assert!(
        last_lines[0].starts_with("ils reached the reference on all 12 instances, in "),
        "{}",
        ran.out
    );
    assert!(
        ["Wilcoxon", "Primal", "References"].iter().all(|word| !ran.out.contains(word)),
        "{}",
        ran.out
    );
    ran.prints("reached optimum");
    let report = desk.read("study/report.md");
    assert!(report.lines().nth(2).unwrap().starts_with("branch-cut proved"), "{report}");
    assert_eq!(report.matches("**Proved:**").count(), 1);
}
