//! Ties, all optima, ranges of places and constraints.

use crate::support::*;
use serde_json::json;

/// Ash leads. Birch and Cedar never met, and both beat Elm.
const DIAMOND: &str = "from,to,weight\nAsh,Cedar,2.5\nAsh,Birch,2.5\nBirch,Elm,1\nCedar,Elm,1\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("trees.csv", DIAMOND);
    desk
}

#[test]
fn a_tie_shows_in_every_output() {
    let desk = desk();
    let document = desk.json("solve trees.csv --all --ranges --plot ranges.svg");
    assert_eq!(document["instances"][0]["labels"], json!(["Ash", "Cedar", "Birch", "Elm"]));
    assert_eq!(
        document["optima"],
        json!({ "orders": [[1, 2, 3, 4], [1, 3, 2, 4]], "complete": true })
    );
    assert_eq!(
        document["ranges"],
        json!({ "places": [[1, 1], [2, 3], [2, 3], [4, 4]], "complete": true })
    );
    assert_eq!(
        [&runs(&document)[0]["unique"], &runs(&desk.json("solve tiny"))[0]["unique"]],
        [false, true]
    );
    assert_eq!(
        desk.json("solve trees.csv --all=1")["optima"],
        json!({ "orders": [[1, 2, 3, 4]], "complete": false })
    );
    assert!(desk.read("ranges.svg").contains("Cedar"));
    desk.ok("solve trees.csv --ranges").prints("tied for 2 to 3");
    desk.ok("solve --all trees.csv")
        .prints("2 optimal orderings, and that is all")
        .prints("Ash, Cedar, Birch, Elm");
    desk.ok("solve trees.csv --ranges --format csv")
        .prints("place,item,first,last,ranges_complete\n1,Ash,1,1,true\n2,Cedar,2,3,true\n");
    assert!(runs(&desk.json("tiny --methods branch-cut --no-save"))[0]["unique"].is_null());
}

#[test]
fn the_order_of_the_rows_does_not_change_the_answer() {
    let desk = desk();
    let mut rows: Vec<String> =
        (0..14).map(|at| format!("t{},t{}", at % 9, (at * at + 1) % 11)).collect();
    let answers = [1, 3, 5, 2].map(|turn| {
        rows.rotate_left(turn);
        rows.reverse();
        desk.write("games.csv", &format!("winner,loser\n{}\n", rows.join("\n")));
        runs(&desk.json("solve games.csv --generations 50"))[0]["order_labels"].clone()
    });
    assert!(
        answers[0].is_array() && answers.iter().all(|answer| *answer == answers[0]),
        "{answers:?}"
    );
}

#[test]
fn groups_are_counted_and_named() {
    let desk = desk();
    desk.write("apart.csv", &format!("{DIAMOND}Oak,Pine,1\n"));
    for command in ["solve", "inspect"] {
        let ran = desk
            .ok(&format!("{command} apart.csv --format json"))
            .says("2 groups")
            .says("(Oak, Pine)");
        assert_eq!(ran.json()["instances"][0]["groups"], 2);
    }
    assert!(!desk.ok("solve trees.csv").err.contains("groups"));
}

#[test]
fn constraints_hold_in_the_answer_its_certificate_and_check() {
    let desk = desk();
    desk.write("pairs.csv", "before,after\nElm,Birch\n");
    let flags = "--constraints pairs.csv --before cedar,Birch";
    let document = desk.json(&format!("solve trees.csv {flags} --certificate proof"));
    let (run, verified) =
        (&runs(&document)[0], desk.json(&format!("verify trees.csv proof {flags}")));
    assert_eq!(run["order_labels"], json!(["Ash", "Cedar", "Elm", "Birch"]));
    assert_eq!([&run["value"], &run["bound"], &verified["value"], &verified["bound"]], [6; 4]);
    desk.run("verify trees.csv proof").exits(1).says("constraints");
    desk.ok(&format!("check trees.csv Ash,Cedar,Birch,Elm {flags}"))
        .prints("breaks 1 constraint: Elm before Birch");
    assert_eq!(
        desk.json(&format!("check trees.csv Ash,Cedar,Birch,Elm {flags}"))["verdict"],
        "not_optimal"
    );
    assert_eq!(
        desk.json(&format!("check trees.csv Ash,Cedar,Elm,Birch {flags}"))["verdict"],
        "optimal"
    );
    assert_eq!(runs(&desk.json("solve tiny --before 1,2 --before 2,3"))[0]["value"], 10);
}

#[test]
fn impossible_constraints_are_refused_by_name() {
    let desk = desk();
    desk.run("solve trees.csv --before Ash,Elm --before Elm,Birch --before Birch,Ash")
        .exits(1)
        .says("Ash before Elm before Birch before Ash");
    desk.run("solve trees.csv --before Ash,Brich").exits(1).says("Brich").says("Birch");
    desk.write("pairs", "Ash,Elm\nElm\n");
    desk.run("solve trees.csv --constraints pairs").exits(1).says("pairs").says("line 2");
}

#[test]
fn diverse_orderings_come_in_each_format() {
    let desk = Desk::new();
    let diverse = desk.json("solve tiny --diverse 2")["diverse"].to_string();
    assert_eq!(diverse, r#"{"orders":[[2,3,1],[2,1,3]],"spread":2,"values":[16,14]}"#);
    desk.ok("solve tiny --diverse 2").prints("- Value 14: 2 1 3");
    desk.ok("solve tiny --diverse 2 --format csv").prints("place,item,ordering,value\n1,2,1,16\n");
    desk.ok("solve tiny --diverse 7").says("only 6 of 7");
}
