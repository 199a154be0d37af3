//! Every method against an oracle that shares nothing with the program.

use crate::support::*;
use serde_json::Value;

type Matrix = Vec<Vec<i64>>;

/// Uniform, negative, tied, all zero, huge and nearly tied, or from 1 to 10¹².
fn matrix(n: usize, style: usize, seed: u64) -> Matrix {
    let mut state = seed * 1000 + (n * 10 + style) as u64;
    let mut below = move |end: u64| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 33) % end) as i64
    };
    let mut weight = || match style {
        0 => below(100),
        1 => below(41) - 20,
        2 => below(2),
        3 => 0,
        4 => below(2) * 1_000_000_000_000 + below(4),
        _ => 10_i64.pow(below(13) as u32),
    };
    (0..n).map(|_| (0..n).map(|_| weight()).collect()).collect()
}

fn save(desk: &Desk, name: &str, matrix: &Matrix) {
    let rows = matrix
        .iter()
        .map(|row| row.iter().map(|weight| format!("{weight} ")).collect::<String>() + "\n");
    desk.write(&format!("set/{name}"), &format!("{}\n{}", matrix.len(), rows.collect::<String>()));
}

fn brute_force(matrix: &Matrix, left: &[usize]) -> i64 {
    let first = |&item: &usize| {
        let rest: Vec<usize> = left.iter().copied().filter(|&other| other != item).collect();
        rest.iter().map(|&other| matrix[item][other]).sum::<i64>() + brute_force(matrix, &rest)
    };
    left.iter().map(first).max().unwrap_or(0)
}

fn value_of(matrix: &Matrix, run: &Value) -> i64 {
    let order: Vec<usize> = run["order"]
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item.as_u64().unwrap() as usize - 1)
        .collect();
    assert!(order.len() == matrix.len() && (0..order.len()).all(|item| order.contains(&item)));
    (0..order.len())
        .flat_map(|i| (i + 1..order.len()).map(move |j| (i, j)))
        .map(|(i, j)| matrix[order[i]][order[j]])
        .sum()
}

#[test]
fn every_method_against_brute_force() {
    against_brute_force(&runnable_methods(|_| true));
}

#[test]
#[ignore = "needs glpsol"]
fn needs_glpk_its_method_against_brute_force_and_beyond() {
    against_brute_force("ilp-glpk");
    agree_beyond_brute_force("ilp-glpk,branch-cut");
}

fn against_brute_force(methods: &str) {
    let desk = Desk::new();
    let cases: Vec<(Matrix, i64)> = (0..54)
        .map(|at| matrix(1 + at / 6, at % 6, 1))
        .map(|matrix| (matrix.clone(), brute_force(&matrix, &Vec::from_iter(0..matrix.len()))))
        .collect();
    cases.iter().enumerate().for_each(|(at, (matrix, _))| save(&desk, &at.to_string(), matrix));
    let document = desk.json(&format!(
        "set --no-save --time 600 --generations 5 --no-early-stop --jobs 2 --methods {methods}"
    ));
    assert_eq!(runs(&document).len(), cases.len() * methods.split(',').count());
    for run in runs(&document) {
        if run["status"] == "not_applicable" {
            assert_eq!(run["method"], "barycentre");
            continue;
        }
        let at: usize = run["instance"].as_str().unwrap().parse().unwrap();
        let ((matrix, optimum), value) = (&cases[at], run["value"].as_i64().unwrap());
        assert!(value == value_of(matrix, run) && value <= *optimum, "{run}");
        assert!(run["bound"].as_i64().is_none_or(|bound| bound >= *optimum), "{run}");
        // With weights of 10¹² a floating-point solver may fall short, but must then not claim a proof.
        let must_prove = run["seed"].is_null() && (at % 6 < 4 || run["method"] == "branch-cut");
        let may_prove = run["seed"].is_null() && value == *optimum;
        assert!(
            if run["status"] == "optimal" {
                may_prove
            } else {
                !must_prove && run["status"] == "feasible"
            },
            "{run}"
        );
    }
}

#[cfg(feature = "highs")]
#[test]
fn exact_methods_agree_beyond_brute_force() {
    agree_beyond_brute_force(&exact_methods());
}

fn agree_beyond_brute_force(methods: &str) {
    let desk = Desk::new();
    (0..120).for_each(|at| save(&desk, &at.to_string(), &matrix(10 + at % 8, at % 3, at as u64)));
    let document = desk.json(&format!("set --no-save --time 600 --jobs 2 --methods {methods}"));
    for run in runs(&document) {
        assert!(run["status"] == "optimal" && run["deviation"] == 0.0, "{run}");
    }
}

#[test]
fn a_seed_and_generations_give_one_ordering_and_a_timed_run_replays() {
    let desk = Desk::new();
    desk.ok("generate --n 60 --output big");
    let orders = |flags: &str| {
        let document = desk.json(&format!("big --no-save --methods memetic,memetic-no-ls,memetic-plus --seed 9 --generations 6 {flags}"));
        runs(&document).iter().map(|run| run["order"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(orders(""), orders("--threads 3 --simd portable"));
    assert_ne!(orders(""), orders("--seed 10"));
    let timed = desk.json("big --no-save --methods memetic --time 1");
    let replayed = desk.json(&format!(
        "big --no-save --methods memetic {}",
        runs(&timed)[0]["replay"].as_str().unwrap()
    ));
    assert_eq!(runs(&timed)[0]["order"], runs(&replayed)[0]["order"]);
}

#[test]
fn a_model_that_does_not_fit_is_too_large_and_no_error() {
    let desk = Desk::new();
    desk.ok("generate --n 500 --output big");
    let document = desk.json("big --no-save --time 600 --methods ilp,ilp-glpk --memory 1G");
    assert!(
        runs(&document).iter().all(|run| run["status"] == "too_large" && run["value"].is_null())
    );
    assert!(runs(&document)[0]["note"].as_str().unwrap().contains("41541750 rows"));
}

#[test]
fn a_missing_glpsol_fails_only_its_own_run() {
    let desk = Desk::new();
    let child = desk
        .command(PROGRAM, "tiny --no-save --methods ilp-glpk,branch-cut --format json")
        .env("PATH", "")
        .spawn()
        .unwrap();
    let document = Ran::of(child).exits(1).says("install GLPK").json();
    assert_eq!(
        [&run_of(&document, "ilp-glpk")["status"], &run_of(&document, "branch-cut")["status"]],
        ["failed", "optimal"]
    );
}

#[test]
#[ignore = "needs glpsol"]
fn needs_glpk_exported_models_have_the_optimum() {
    let desk = Desk::new();
    desk.write("decimal", "3\n0 -1.5 2\n5 0 7.25\n4 3 0\n");
    desk.write("one", "1\n0\n");
    desk.ok("export decimal").prints("- 1.5 x1_2").prints("c1_3_2: x1_3 + x3_2 + x2_1 <= 2");
    let cases = [
        ("decimal", "lp", "--lp", "= 16.25 (MAX"),
        ("decimal", "mps", "--freemps", "= -16.25 (MIN"),
        ("decimal", "mps", "--mps", "= -16.25 (MIN"),
        ("one", "lp", "--lp", "= 0 (MAX"),
    ];
    for (file, format, flag, objective) in cases {
        desk.ok(&format!("export {file} --output model.{format}"));
        Ran::of(
            desk.command("glpsol", &format!("{flag} model.{format} -o solution")).spawn().unwrap(),
        )
        .exits(0);
        assert!(desk.read("solution").contains(objective), "{}", desk.read("solution"));
    }
}
