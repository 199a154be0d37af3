//! What users have stored must open in every later release. The files under `tests/released/` were
//! written by the releases 0.1.0 (`v1`) to 0.5.0 (`v5`), and are never rewritten.

use crate::support::*;

/// A scratch copy of one version's files.
fn copy_of(version: &str) -> Desk {
    let desk = Desk::new();
    let source =
        shell_words::quote(&format!("{}/tests/released/{version}/.", env!("CARGO_MANIFEST_DIR")))
            .into_owned();
    Ran::of(desk.command("cp", &format!("-R {source} .")).spawn().unwrap()).exits(0);
    desk
}

/// Whether `now` has every field of `then`, with the same value.
fn extends(now: &serde_json::Value, then: &serde_json::Value) -> bool {
    use serde_json::Value::{Array, Object};
    match (now, then) {
        (Object(now), Object(then)) => {
            then.iter().all(|(key, value)| now.get(key).is_some_and(|kept| extends(kept, value)))
        }
        (Array(now), Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| extends(now, then))
        }
        _ => now == then,
    }
}

#[test]
fn records_report_and_resume() {
    for desk in ["v1", "v3", "v4", "v5"].map(copy_of) {
        assert!(extends(
            &desk.json("report saved"),
            &serde_json::from_str(&desk.read("report.json")).unwrap()
        ));
        for command in desk.read("commands").lines() {
            desk.ok(command).says("0 run(s) to do");
        }
    }
}

#[test]
fn version_1_certificates_verify() {
    assert_eq!(copy_of("v1").json("verify ladder.csv certificate")["status"], "optimal");
}

#[test]
fn later_certificates_verify() {
    for desk in ["v2", "v3", "v4", "v5"].map(copy_of) {
        for (instance, flags) in [("network", ""), ("drawing.gr", ""), ("ring.csv", "--before c,b")]
        {
            let verified = desk.json(&format!("verify {instance} {instance}.certificate {flags}"));
            assert_eq!(verified["status"], "optimal");
        }
    }
    assert_eq!(copy_of("v3").json("verify matrix matrix.certificate.gz")["status"], "optimal");
}

#[test]
fn a_stored_semidefinite_bound_verifies() {
    let verified = copy_of("v5").json("verify tournament tournament.certificate.gz");
    assert_eq!(verified["status"], "feasible");
    assert_eq!(verified["value"], 1081);
    assert_eq!(verified["bound"], 1132);
}

#[test]
fn an_external_solver_s_old_record_resumes_and_stays_one_series() {
    let desk = copy_of("v1");
    let before = runs(&desk.json("report saved")).len();
    for _ in 0..2 {
        desk.ok(desk.read("commands").lines().next().unwrap()).says("0 run(s) to do");
    }
    let after = desk.json("report saved");
    assert_eq!(runs(&after).len(), before);
    assert!(run_of(&after, "mine")["settings"]["solver"]["external"]["digest"].is_string());
}

/// An unfinished proof, with the figures that its last run printed.
struct SavedProof {
    version: &'static str,
    instance: &'static str,
    folder: &'static str,
    optimum: i64,
    bound: i64,
    progress: f64,
}

const SAVED_PROOFS: [SavedProof; 4] = [
    SavedProof {
        version: "v4",
        instance: "matrix",
        folder: "matrix.proof",
        optimum: 58070,
        bound: 58350,
        progress: 0.207,
    },
    SavedProof {
        version: "v4",
        instance: "matrix",
        folder: "matrix.shards",
        optimum: 58070,
        bound: 58263,
        progress: 0.625,
    },
    SavedProof {
        version: "v4",
        instance: "graph",
        folder: "graph.proof",
        optimum: 464,
        bound: 465,
        progress: 0.078,
    },
    // This one also holds a semidefinite bound.
    SavedProof {
        version: "v5",
        instance: "tournament",
        folder: "tournament.proof",
        optimum: 1081,
        bound: 1127,
        progress: 0.137,
    },
];

#[test]
fn search_states_keep_their_work_and_go_on_to_the_proof() {
    for saved in SAVED_PROOFS {
        let desk = copy_of(saved.version);
        let run_for = |seconds: &str| {
            let command = format!("solve {} --state {}", saved.instance, saved.folder);
            runs(&desk.json(&format!("{command} --time {seconds}")))[0].clone()
        };
        // This run has no time to find anything, so all that it knows is from the state.
        let opened = run_for("0.000001");
        assert_eq!(opened["value"], saved.optimum);
        assert!(opened["bound"].as_i64().unwrap() <= saved.bound, "{opened}");
        assert!(opened["proof_progress"].as_f64().unwrap() >= saved.progress, "{opened}");
        let finished = run_for("600");
        assert_eq!(finished["status"], "optimal");
        assert_eq!(finished["value"], saved.optimum);
    }
}

#[test]
fn a_prior_has_the_weights_that_stored_certificates_name() {
    let desk = Desk::new();
    desk.ok("generate --kind ranking --n 300 --output votes");
    let read = desk.ok("inspect votes --prior 1 --format json").json();
    let of_0_4_0 = "9a6850fd68f1e84f9cec40242a61f0bb883cc07dc50603ea39b2d6642190e841";
    assert_eq!(read["instances"][0]["digest"], of_0_4_0);
}
