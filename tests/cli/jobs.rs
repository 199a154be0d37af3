//! Three jobs from end to end: a gate on new cycles, years side by side, and a ranking to hand over.

use crate::support::*;
use serde_json::{Value, json};

const OLD: &str = "from,to\nkiln,loom\nloom,kiln\nloom,mill\nmill,quay\n";
const NEW: &str = "from,to\nkiln,loom\nloom,mill\nmill,quay\nquay,mill\nquay,barn\n";
const KEYS: &str = "table,refers_to,optional\nkiln,loom,false\nloom,mill,true\nmill,kiln,true\nloom,quay,true\nquay,kiln,true\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("old.csv", OLD);
    desk.write("new.csv", NEW);
    desk.write("keys.csv", KEYS);
    desk
}

fn cuts(document: &Value) -> Vec<String> {
    let named =
        |arc: &Value| format!("{} {}", arc["from"].as_str().unwrap(), arc["to"].as_str().unwrap());
    document["backward_arcs"].as_array().unwrap().iter().map(named).collect()
}

#[test]
fn a_new_cycle_does_not_pass_in_place_of_an_old_one() {
    let desk = desk();
    desk.ok("solve old.csv --backward allowed.csv");
    desk.ok("solve old.csv --baseline allowed.csv")
        .prints("There is no cycle among the 3 arcs outside");
    desk.ok("solve new.csv --max-backward 1");
    desk.run("solve new.csv --baseline allowed.csv")
        .exits(3)
        .says("quay -> mill closes mill -> quay -> mill")
        .prints("no longer needs");
    let document = desk.run("solve new.csv --baseline allowed.csv --format json").exits(3).json();
    assert_eq!(cuts(&document), ["quay mill"]);
    assert_eq!(
        document["baseline"],
        json!({ "has_new_cycle": true, "unneeded": [["loom", "kiln"]] })
    );
    desk.ok("solve new.csv --baseline allowed.csv --max-backward 1");
    desk.run("solve new.csv --baseline allowed.csv --backward ./allowed.csv")
        .exits(1)
        .says("is an input");
}

#[test]
fn a_baseline_may_be_empty_or_name_items_that_are_gone() {
    let desk = desk();
    for empty in ["", "from,to,weight\n"] {
        desk.write("allowed.csv", empty);
        desk.run("solve new.csv --baseline allowed.csv").exits(3);
    }
    desk.write("allowed.csv", "from,to,weight\nshed,kiln,1\nmill,quay,1\n");
    assert_eq!(
        desk.json("solve new.csv --baseline allowed.csv")["baseline"]["unneeded"],
        json!([["shed", "kiln"]])
    );
    desk.write("allowed.csv", "kiln\nloom\n");
    desk.run("solve new.csv --baseline allowed.csv").exits(1).says("allowed.csv: line 1");
}

#[test]
fn backward_keeps_the_other_columns_and_is_a_baseline_whatever_the_names() {
    let desk = Desk::new();
    let rows = "\"a, 1\",-b,a.py,3\n\"a, 1\",-b,a.py,4\n\"a, 1\",-b,a.py,5\n-b,\"a, 1\",b.py,7\n-b,\"a, 1\",b.py,9\nc,-b,c.py,1\n";
    desk.write("imports.csv", &format!("from,to,file,line\n{rows}"));
    desk.ok("solve imports.csv --weight none --without c --backward cuts.csv");
    assert_eq!(desk.read("cuts.csv"), "from,to,weight,file,line\n'-b,\"a, 1\",2,b.py; b.py,7; 9\n");
    desk.ok("solve imports.csv --weight none --baseline cuts.csv");

    desk.write("calls.dot", "digraph { a -> b [weight=2]; b -> a [site=\"b.c:4\"] }");
    desk.ok("solve calls.dot --backward cuts.csv");
    assert_eq!(desk.read("cuts.csv"), "from,to,weight,site\nb,a,1,b.c:4\n");
}

#[test]
fn kept_arcs_are_not_cut() {
    let desk = desk();
    let solved = desk.json("solve keys.csv --keep optional=false --certificate proof");
    assert_eq!(
        (&runs(&solved)[0]["value"], cuts(&solved).contains(&"kiln loom".into())),
        (&3.into(), false)
    );
    desk.ok("verify keys.csv proof --keep optional=false");
    desk.run("solve keys.csv --keep optional=false --keep optional=true")
        .exits(1)
        .says("kiln -> loom ->");
    desk.run("solve keys.csv --from 1 --to 2 --keep needed=yes").exits(1).says("no column");
    desk.run("solve tiny --keep a=b").exits(1);

    desk.write("calls.dot", "digraph { a -> b [weight=5]; b -> a [kind=base] }");
    assert_eq!(cuts(&desk.json("solve calls.dot --keep kind=base")), ["a b"]);
    desk.ok("solve calls.dot --keep kind=none").says("any may be cut");
}

#[test]
fn only_the_parts_with_cycles_are_drawn() {
    let desk = desk();
    desk.ok("solve new.csv --dot-cycles cycles.dot");
    let dot = desk.read("cycles.dot");
    assert_eq!((dot.matches("cluster").count(), dot.matches("->").count()), (1, 2), "{dot}");
    assert_eq!(desk.json("inspect cycles.dot")["instances"][0]["labels"], json!(["mill", "quay"]));
}

#[test]
fn each_group_is_solved_as_its_own_rows_are() {
    let desk = Desk::new();
    let file = example("decades.csv");
    let document = desk.json(&format!("solve {file} --by year --plot slopes.svg"));
    for (at, year) in ["1990", "2005", "2020"].into_iter().enumerate() {
        let alone = desk.json(&format!("solve {file} --where year={year} --matrix {year}.csv"));
        assert_eq!(document["instances"][at]["name"], year);
        assert_eq!(document["instances"][at]["digest"], alone["instances"][0]["digest"]);
        for field in ["value", "forward_share", "order_labels"] {
            assert_eq!(runs(&document)[at][field], runs(&alone)[0][field]);
        }
    }
    let taus = |document: &Value| {
        Vec::from_iter((0..3).map(|at| document["agreement"][at]["kendall_tau"].clone()))
    };
    assert_eq!(taus(&document), [2.0 / 3.0, 1.0 / 3.0, 0.0]);
    assert_eq!(taus(&desk.json("solve 1990.csv 2005.csv 2020.csv")), taus(&document));
    assert!(desk.read("slopes.svg").contains("Services"));
    desk.ok(&format!("solve {file} --by year --where year!=2005 --format csv"))
        .prints("item,1990,2020\nMining,1,3\n");
    desk.run(&format!("solve {file} --by year --ranges")).exits(2);
    desk.run("solve tiny --by year").exits(1);
}

#[test]
fn groups_of_ballots_and_of_a_graph_may_have_different_items() {
    let desk = Desk::new();
    desk.write("polls.csv", "town,rank1,rank2,rank3\nA,x,y,z\nB,z,w,x\nA,x,z,y\nA,x,y,z\n");
    desk.ok("solve polls.csv --by town --format csv")
        .prints("item,A,B\nx,1,3\ny,2,\nz,3,1\nw,,2\n");
    desk.write("calls.dot", "digraph { b -> a [v=1]; a -> c [v=1]; b -> c [v=2] }");
    desk.ok("solve calls.dot --by v --format csv").prints("item,1,2\nb,1,1\na,2,2\nc,3,3\n");
}

#[test]
fn an_earlier_order_may_lack_items_or_have_old_ones() {
    let desk = desk();
    desk.write("earlier.txt", "quay\nshed\nmill\nloom\nkiln\n");
    let ran = desk.ok("solve new.csv --near earlier.txt --start earlier.txt --format json");
    let document = ran.says("lacks 1 item: \"barn\"").says("\"shed\"").json();
    assert_eq!(
        (&runs(&document)[0]["value"], &runs(&document)[0]["distance"]),
        (&4.into(), &3.into())
    );
    assert_eq!(document["moves"][0], json!({ "item": "mill", "from": 2, "to": 4 }));
    desk.write("other.txt", "ash\nelm\noak\nkiln\n");
    desk.run("solve new.csv --near other.txt").exits(1).says("expected a label");
}

#[test]
fn the_cuts_of_a_graph_come_first_and_no_name_is_wrapped() {
    let desk = Desk::new();
    let [first, second] = ["first", "second"]
        .map(|word| format!("the {word} of {}", "very long names ".repeat(4).trim()));
    desk.write("long.csv", &format!("from,to\n{first},{second}\n{second},{first}\n"));
    let out = desk.ok("solve long.csv").out;
    assert!(
        out.starts_with("Removing 1 of 2 arcs breaks every cycle, and no fewer do.\n\nArcs to cut"),
        "{out}"
    );
    assert_eq!(out.matches("the first").count(), out.matches(&first).count(), "{out}");
}

#[test]
fn a_place_far_from_its_rating_is_explained() {
    let desk = Desk::new();
    let mut games = "winner,loser,count\n".to_owned();
    for at in 0..7 {
        games += &format!("t{at},ace,1\nace,weak{at},40\nweak{at},t{at},1\nt{at},weak{at},2\n");
        games.extend((0..at).map(|other| format!("t{at},t{other},5\nt{other},t{at},4\n")));
    }
    desk.write("games.csv", &games);
    desk.ok("solve games.csv")
        .says("\"ace\" has place 8, but place 1")
        .says("0 to 7, with 0 to 1 against")
        .says("a prior of 1");

    desk.write("lists.txt", "a > b\nc > d\ne > f\na > c\n");
    desk.ok("solve lists.txt").says("put the unranked last");
}

#[test]
fn a_weighted_vote_is_drawn_as_one_vote() {
    let desk = Desk::new();
    let votes = |sign: char| {
        format!(
            "#/Candidates: A;B;C\n#/Weight Allowed: true\nA > B > C {sign}100\nC > B > A {sign}20\nB > C > A {sign}20\n"
        )
    };
    for (sign, places) in [('^', [1, 3]), ('*', [1, 1])] {
        desk.write("votes", &votes(sign));
        let document = desk.json("solve votes --bootstrap 200");
        assert_eq!(document["intervals"]["places"][0], json!(places));
        let [low, high] =
            [0, 1].map(|end| document["intervals"]["ratings"][0][end].as_f64().unwrap());
        assert!((low..high).contains(&document["standings"][0]["rating"].as_f64().unwrap()));
    }
}
