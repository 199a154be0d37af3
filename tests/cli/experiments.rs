//! Baselines, variants and the measures of a comparison.

use crate::support::*;
use serde_json::Value;

fn desk() -> Desk {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("set")).unwrap();
    (0..9).for_each(|seed| {
        _ = desk.ok(&format!("generate --n 16 --seed {seed} --output set/{seed}"))
    });
    desk.write("drawing.gr", "p ocr 3 3 4\n1 6\n2 5\n3 4\n1 5\n");
    desk
}

#[test]
fn a_variant_has_its_own_settings_and_resumes() {
    let desk = desk();
    let line = "set/0 --out study --generations 4 --mutation 0.5 --methods memetic --variant 'few=memetic --population 5 --generations 2'";
    let document = desk.json(line);
    let settings = |method: &str| {
        let settings = &run_of(&document, method)["settings"];
        format!(
            "{} {} {}",
            settings["solver"]["memetic"]["population"],
            settings["solver"]["memetic"]["mutation"],
            settings["generations"]
        )
    };
    assert_eq!([settings("memetic"), settings("few")], ["40 0.5 4", "5 0.5 2"]);
    desk.ok(line).says("0 run(s) to do");
    desk.run("tiny --variant 'x=tabu --population 5'").exits(2).says("tabu has no use for");
    desk.run("tiny --variant 'x=tabu --runs 5'").exits(2).says("a variant cannot set --runs");
    desk.run("tiny --variant 'tabu=ils'").exits(2).says("built-in");
}

#[test]
fn a_method_that_does_not_suit_spoils_no_statistic() {
    let desk = desk();
    let statistics = |methods: &str| {
        let statistics =
            desk.json(&format!("set --no-save --generations 3 --methods {methods}"))["statistics"]
                .take();
        ["mean_ranks", "friedman", "wilcoxon"].map(|field| statistics[field].clone())
    };
    let plain = statistics("borda,kwiksort,ils");
    assert!(plain[1]["p"].as_f64().unwrap() < 0.01);
    assert_eq!(statistics("borda,kwiksort,ils,barycentre"), plain);
    desk.ok("tiny --no-save --methods barycentre")
        .says("need a two-layer drawing")
        .prints("not applicable");
    let document = desk.json("tiny drawing.gr --no-save --generations 3 --methods baselines");
    assert_eq!(runs(&document).len(), 7 + 8);
    assert!(runs(&document).iter().all(|run| run["status"] == "feasible"));
    assert_eq!(document["statistics"]["mean_ranks"].as_object().unwrap().len(), 7);
    assert_eq!(run_of(&document, "barycentre")["backward"], 0);
}

#[test]
fn a_report_has_the_anytime_measures_the_charts_and_the_references() {
    let desk = desk();
    let document = desk.json("set --out study --time 60 --methods borda,eades,tabu,branch-cut");
    let integral = |run: &Value| run["primal_integral"].as_f64().unwrap();
    for run in runs(&document) {
        let floor = run["deviation"].as_f64().unwrap() / 100.0 * 60.0;
        assert!(
            (floor - 1e-9..floor + run["seconds"].as_f64().unwrap() + 1e-9)
                .contains(&integral(run)),
            "{run}"
        );
    }
    let report = desk.read("study/report.md");
    for part in ["Friedman", "(profile.svg)", "(ranks.svg)", "Laguna"] {
        assert!(report.contains(part), "{part}");
    }
    assert!(!report.contains("Schiavinotto") && desk.read("study/ranks.svg").contains("eades"));
    desk.ok("report study --format latex").prints("\\textbf{9}");
}

#[cfg(feature = "highs")]
#[test]
fn lazy_rows_prove_sparse_graphs() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("set")).unwrap();
    for seed in 0..16 {
        desk.ok(&format!("generate --kind graph --n 60 --arcs {} --max-weight {} --seed {seed} --output set/{seed}", 40 + 11 * seed, 1 + seed % 2 * 30));
    }
    for run in runs(&desk.json("set --no-save --time 600 --methods ilp-lazy,branch-cut")) {
        assert!(run["status"] == "optimal" && run["deviation"] == 0.0, "{run}");
    }
}

#[test]
#[ignore = "needs the benchmark data"]
fn needs_data_tabu_and_ils_reach_the_optima_of_input_output_tables() {
    let desk = Desk::with_data();
    let document = desk
        .json("data/lolib/IO --no-save --generations 400 --jobs 2 --methods branch-cut,tabu,ils");
    for method in ["tabu", "ils"] {
        let hits = runs(&document)
            .iter()
            .filter(|run| run["method"] == method && run["deviation"] == 0.0)
            .count();
        assert!(hits >= 45, "{method}: {hits} of 50");
    }
}

#[test]
fn a_flag_that_no_chosen_method_uses_is_warned_of() {
    let desk = Desk::new();
    for (flags, idle) in [
        ("--methods tabu --generations 2 --population 7", "--population"),
        ("--methods branch-cut --generations 1", "--generations"),
        ("--methods branch-cut --runs 3", "--runs"),
        ("--methods borda --threads 2", "--threads"),
        ("--methods borda --memory 1G", "--memory"),
        ("--methods borda --grace 1", "--grace"),
        ("--methods local-search --generations 1 --mutation 1", "--mutation"),
    ] {
        desk.ok(&format!("tiny --no-save {flags}"))
            .says(&format!("none of these methods uses {idle}"));
    }
    desk.ok("tiny --no-save --generations 1 --methods x --variant 'x=local-search --population 3'")
        .says("local-search has no use for --population");
    let used = desk
        .ok("tiny --no-save --methods baselines,memetic --generations 2 --population 7 --tenure 1");
    assert!(!used.err.contains("warning"), "{}", used.err);
}

#[test]
fn the_parameters_of_tabu_and_ils_are_flags_that_change_the_run_and_can_be_swept() {
    let desk = Desk::new();
    desk.ok("generate --n 90 --output big");
    let order = |flags: &str| {
        runs(&desk.json(&format!("big --out study --generations 12 --methods {flags}")))
            .iter()
            .map(|run| run["order"].to_string())
            .collect::<std::collections::BTreeSet<_>>()
    };
    for (method, flag) in
        [("tabu", "--tenure 0.5"), ("tabu", "--elite 1"), ("ils", "--interchanges 1")]
    {
        assert_ne!(order(method), order(&format!("{method} {flag}")), "{flag}");
    }
    desk.ok("big --out study --generations 12 --methods tabu --tenure 0.5").says("0 run(s) to do");
    desk.ok("report study").prints("--tenure 0.5");
    let swept = desk
        .json("sweep big --no-save --runs 1 --generations 2 --parameter interchanges --values 1,9");
    assert_eq!(swept["sweep"][0]["parameter"], "interchanges");
    assert_eq!(runs(&swept)[1]["settings"]["solver"]["ils"]["interchanges"], 9);
    desk.run("sweep --parameter tenure").exits(2).says("needs --values");
    desk.run("sweep --parameter colour").exits(2).says("no parameter 'colour'");
}
