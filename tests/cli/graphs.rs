//! Sparse graphs and drawings.

use crate::support::*;
use serde_json::Value;
use std::collections::HashMap;

/// Three free vertices, 4 to 6. One crossing is the least, with 5 first.
const DRAWING: &str = "c a comment\np ocr 3 3 5\n1 5\n2 5\n1 6\n3 6\n3 4\n";

fn rows(desk: &Desk, file: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(desk.path(file)).unwrap().deserialize().map(Result::unwrap).collect()
}

fn backward(run: &Value) -> [i64; 2] {
    ["backward", "backward_bound"].map(|field| run[field].as_i64().unwrap())
}

#[test]
fn a_drawing_gives_its_crossings_and_a_solution_in_its_own_numbers() {
    let desk = Desk::new();
    desk.write("drawing.gr", DRAWING);
    let document = desk.json("solve drawing.gr --output solution --certificate proof");
    assert_eq!(
        (backward(&runs(&document)[0]), desk.read("solution").as_str()),
        ([1, 1], "5\n6\n4\n")
    );
    assert_eq!(backward(&desk.json("verify drawing.gr proof")), [1, 1]);
    assert_eq!(desk.json("check drawing.gr solution")["verdict"], "optimal");
    desk.write("short.gr", &DRAWING.replace("3 4\n", ""));
    desk.run("solve short.gr").exits(1).says("short.gr");
}

#[test]
fn a_graph_past_any_matrix_goes_through_every_command() {
    let desk = Desk::new();
    desk.ok("generate --kind network --n 30000 --arcs 60000 --output big");
    let solved = desk.json("solve big --generations 1 --output order --backward back.csv --certificate proof --plot map.svg");
    let (run, weights) = (&runs(&solved)[0], rows(&desk, "back.csv"));
    let [weight, least] = backward(run);
    assert_eq!(
        weights.iter().map(|arc| arc["weight"].parse::<i64>().unwrap()).sum::<i64>(),
        weight
    );
    let [proof_s_weight, proof_s_least] = backward(&desk.json("verify big proof"));
    assert!(proof_s_weight == weight && 0 < proof_s_least && proof_s_least <= least);
    assert_eq!(run_of(&desk.json("check big order --time 0.1"), "given")["value"], run["value"]);
    assert!(
        desk.read("map.svg").len() < 5 << 20
            && desk.ok("solve big --time 0.1").out.lines().count() < 400
    );

    let compared = desk.json("big --methods memetic,memetic-plus --generations 1 --out saved");
    assert_eq!(
        [&run_of(&compared, "memetic")["status"], &run_of(&compared, "memetic-plus")["status"]],
        ["too_large", "feasible"]
    );
    desk.ok("big --methods memetic,memetic-plus --generations 1 --out saved")
        .says("0 run(s) to do");
}

#[test]
#[ignore = "needs the benchmark data"]
fn needs_data_the_circuits_have_their_published_optima() {
    let desk = Desk::with_data();
    let proved = rows(&desk, "data/graphs/reference.csv")
        .into_iter()
        .filter(|row| row["file"].starts_with("circuits/") && row["proved"] == "yes");
    let count = proved.inspect(|row| {
        let file = format!("data/graphs/{}", row["file"]);
        desk.ok(&format!("solve {file} --time 600 --certificate proof"));
        assert_eq!(
            backward(&desk.json(&format!("verify {file} proof"))),
            [row["backward"].parse::<i64>().unwrap(); 2],
            "{file}"
        );
    });
    assert!(count.count() > 20);
}

#[test]
#[ignore = "needs the benchmark data"]
fn needs_data_drawings_have_their_published_crossings() {
    let desk = Desk::with_data();
    let rows = rows(&desk, "data/crossings/reference.csv");
    assert_eq!(rows.len(), 100);
    for row in rows.iter().skip(1).step_by(4) {
        let file = format!("data/crossings/{}", row["file"]);
        desk.ok(&format!("solve {file} --time 600 --certificate proof"));
        assert_eq!(
            backward(&desk.json(&format!("verify {file} proof"))),
            [row["crossings"].parse::<i64>().unwrap(); 2],
            "{file}"
        );
    }
}
