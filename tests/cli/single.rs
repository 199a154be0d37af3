//! `solve`, `check` and `verify`.

use crate::support::*;

#[test]
fn solve_answers_in_the_user_s_names_and_units() {
    let desk = Desk::new();
    desk.write("table.csv", ";=A;B, b;C\n=A;9;0;0\nB, b;0,1;8;0\nC;0,2;0;7\n");
    let ran = desk
        .ok("solve table.csv --format json --output order.csv --matrix sorted.csv --plot heat.svg")
        .says("read as a 3×3 matrix");
    let (document, ran) = (ran.json(), ran.prints("\"value\":0.3,\"bound\":0.3,"));
    assert_eq!(
        (&runs(&document)[0]["order_labels"][2], &runs(&document)[0]["forward_share"]),
        (&"=A".into(), &1.0.into()),
        "{}",
        ran.out
    );
    assert!(
        desk.read("order.csv").ends_with("'=A\n")
            && desk.read("sorted.csv").ends_with("'=A,0,0,9\n")
            && desk.read("heat.svg").contains(">B, b<")
    );
    desk.ok("check table.csv order.csv").prints("The ordering is optimal");
    assert_eq!(desk.json("solve sorted.csv")["instances"][0]["initial"], 0.3);
}

#[test]
fn the_examples_of_the_manual() {
    let desk = Desk::new();
    desk.ok(&format!("solve {}", example("economy.csv")))
        .prints("optimal")
        .says("left out the columns");
    desk.ok(&format!("solve {}", example("season.csv")))
        .says("2 draw(s)")
        .prints("agrees with 9 of 10 results")
        .prints("There is no upset");
    desk.ok(&format!("solve {}", example("league.csv"))).prints("Rating");
    assert_eq!(
        desk.json(&format!("solve {}", example("league.csv")))["backward_arcs"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    assert_eq!(
        runs(&desk.json(&format!("solve {}", example("lunch.toi"))))[0]["order_labels"][0],
        "Noodles"
    );
}

#[test]
fn standard_input_is_an_instance() {
    let mut command = assert_cmd::Command::new(PROGRAM);
    let output = command
        .args(["solve", "-", "--output", "-"])
        .write_stdin("0 1 2\n5 0 7\n4 3 0\n")
        .assert()
        .success();
    assert!(output.get_output().stdout.ends_with(b"2\n3\n1\n"));
}

#[test]
fn outputs_are_claimed_before_the_work_and_never_replace_the_input() {
    let desk = Desk::new();
    assert_eq!(
        desk.run("solve tiny --output absent/order").exits(1).says("cannot write absent/order").out,
        ""
    );
    desk.run("solve tiny --matrix ./tiny").exits(1).says("is an input");
    assert_eq!(desk.read("tiny"), TINY);
}

#[test]
fn an_ordering_that_breaks_a_constraint_is_no_reference_and_contradicts_no_bound() {
    let document = Desk::new().json("check tiny 2,3,1 --before 1,2 --before 1,3");
    let [given, found] = runs(&document) else { panic!("{document}") };
    assert!(given["value"].as_i64() > found["bound"].as_i64() && given["bound"].is_null());
    assert_eq!(document["instances"][0]["reference"], found["value"]);
    assert_eq!(document["errors"].to_string(), "[]");
}

#[test]
fn check_has_three_verdicts() {
    let desk = Desk::new();
    let verdict = |line: &str| {
        let document = desk.json(&format!("check {line}"));
        let given = &runs(&document)[0];
        assert_eq!(given["method"], "given");
        format!("{} {}", document["verdict"].as_str().unwrap(), given["status"].as_str().unwrap())
    };
    desk.write("zero-based", "1\n2\n0\n");
    assert_eq!(
        [verdict("tiny zero-based"), verdict("tiny 2,3,1"), verdict("tiny '1 2 3'")],
        ["optimal optimal", "optimal optimal", "not_optimal feasible"]
    );
    desk.ok("check tiny '1 2 3'").prints("not optimal").prints("2 3 1");
    desk.run("check tiny '1 2 2'").exits(1).says("is repeated");
    desk.ok("generate --n 60 --output big");
    desk.ok("solve big --generations 0 --output rough");
    desk.write(
        "good",
        &runs(&desk.json("big --no-save --methods memetic-plus --generations 1500"))[0]["order"]
            .to_string()
            .replace(['[', ']'], ""),
    );
    assert_eq!(
        [verdict("big good --generations 1"), verdict("big rough --generations 5")],
        ["undecided feasible", "not_optimal feasible"]
    );
}

#[test]
fn verify_takes_a_proof_or_a_root_bound_and_nothing_damaged() {
    let desk = Desk::new();
    desk.ok("generate --n 25 --output small");
    let value =
        runs(&desk.json("solve small --time 600 --certificate proof"))[0]["value"].to_string();
    desk.ok("verify small proof").prints(&format!("optimal, with value {value}"));
    desk.run("verify tiny proof").exits(1).says("another matrix");
    let proof = desk.read("proof");
    desk.write("cut", &proof[..proof.len() / 2]);
    desk.run("verify small cut").exits(1).says("truncated");
    desk.write("altered", &proof.replace(&format!("claim {value}"), &format!("claim {value}0")));
    desk.run("verify small altered").exits(1).says("altered");
    desk.ok("solve small --time 600 --certificate proof --certificate-limit 1K")
        .says("size limit of 1 KiB");
    desk.ok("verify small proof").prints("valid as a bound");
    desk.ok("generate --n 90 --output big");
    let run = runs(
        &desk
            .ok("solve big --generations 3 --certificate proof --format json")
            .says("only, since the search ended without a proof")
            .json(),
    )[0]
    .clone();
    let verified = desk.json("verify big proof");
    assert!(
        verified["status"] == "feasible"
            && verified["value"] == run["value"]
            && verified["bound"].as_i64() >= run["bound"].as_i64()
    );
}

#[test]
fn a_check_says_which_ordering_it_means() {
    let ran =
        Desk::new().ok("check tiny 1,2,3").prints("not optimal").prints("The ordering below has");
    assert!(!ran.out.contains("This ordering"));
}
