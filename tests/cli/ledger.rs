//! Every word of a file is accounted for: twins of the kinds in `tests/field`, and the gate.

use crate::support::*;

/// The items and the total weight of `text` under `flags`.
#[track_caller]
fn read(text: &str, flags: &str) -> (u64, f64) {
    let desk = Desk::new();
    desk.write("input", text);
    let instance = &desk.json(&format!("inspect input {flags}"))["instances"][0];
    (instance["n"].as_u64().unwrap(), instance["total_weight"].as_f64().unwrap())
}

/// The flags of the first reading on offer.
#[track_caller]
fn first_offer(text: &str) -> String {
    let desk = Desk::new();
    desk.write("input", text);
    let refusal = desk.run("inspect input --format json").exits(1).json();
    let words = refusal["readings"][0]["flags"].as_array().unwrap();
    Vec::from_iter(words.iter().map(|word| word.as_str().unwrap())).join(" ")
}

#[test]
fn each_doubtful_file_names_its_cause() {
    let desk = Desk::with_field();
    for (line, cause) in [
        ("json-pandas-square.json", "as pandas writes it"),
        ("json-undirected.json", "undirected"),
        ("gexf-dynamic-weight.gexf", "dynamic"),
        ("count-prefix.txt --best low", "count the ballots"),
        ("zero-unranked.csv --best low", "--missing 0"),
    ] {
        desk.run(&format!("solve field/doubts/{line}")).says(cause);
    }
    let value = |flags: &str| {
        runs(&desk.json(&format!("solve field/doubts/json-pandas-square.json {flags}")))[0]["order"]
            .as_array()
            .unwrap()
            .clone()
    };
    assert!(value("--sheet columns").iter().eq(value("--input-format json-graph").iter().rev()));
}

#[test]
fn the_gate_passes_no_cycle_however_it_is_written() {
    let desk = Desk::new();
    for text in [
        "a -> b; b -> c; c -> a",
        "a -> b; # first\nb -> c; // second\nc -> a;\n",
        "a -> b[color=red]\nb -> c [style=dashed, color=red];\nc -> a #last\n",
        "a -> b\nb -> c\nx -> a\na <- c\n",
        "a -> b\nb -> c\nx -> a\nc a\n",
        "a -> b\nb -> {a c}\nc -> d\n",
        "a -> b\nb -> c => a\nc -> d\n",
        "warning: import cycle detected a -> b -> c -> a\n",
        "x.py:1:0: R0401: Cyclic import (a -> b) (cyclic-import)\n",
        "flowchart LR\nclass a hot; a --> b\nstyle b fill:#f9f; b --> a\n",
        "graph TD\na\n  --> b\nb -->\n  a\n",
        "%%{\n init: {} }%%\ngraph\nend1 --> class\nclass --> end1\n",
        "flowchart LR\na -->|\"x|y\"| b -. \"p .- q\" .-> a\n",
        "flowchart LR\na --> b\nstyle b fill:red b --> a\n",
    ] {
        desk.write("graph", text);
        for flags in ["", "--input-format arcs"] {
            assert_ne!(
                desk.run(&format!("solve graph --max-backward 0 {flags}")).code,
                0,
                "{flags} {text}"
            );
        }
    }
    desk.write("graph", "a -> b; # first\nb -> c [color=red]; // second\n");
    desk.ok("solve graph --max-backward 0");
}

#[test]
fn comments_and_messages_are_no_part_of_a_name() {
    assert_eq!(read("a -> b; b -> c; c -> a # back\n", ""), (3, 3.0));
    assert_eq!(read("Issue #1 -> Issue #2\nIssue #2 -> Issue #3\n", ""), (3, 2.0));
    assert_eq!(read("a -> b [weight=2, color=red];\nb -> a\n", ""), (2, 3.0));
    assert_eq!(read("A > B * 3 # north\nB > A * 2;\n", ""), (2, 5.0));
    assert_eq!(read("(!) Circular dependencies\na -> b -> a\na -> c -> b -> a\n", ""), (3, 4.0));
    assert_eq!(
        read("Cycle found: 'a' -> 'b' -> 'a'.\nCycle found: 'b' -> 'a' -> 'c' -> 'b'.\n", ""),
        (3, 4.0)
    );
}

#[test]
fn a_name_with_the_word_cycle_is_no_message() {
    assert_eq!(read("Life cycle model -> Report\nWater cycle study -> Report\n", ""), (3, 2.0));
    let layers = "Cycle A -> B\nLife cycle model -> C\nWater cycle study -> D\n";
    assert_eq!(first_offer(layers), "--input-format arcs");
    assert_eq!(read(layers, "--input-format arcs"), (6, 3.0));
    let desk = Desk::new();
    desk.write("stages", "Life cycle: design -> Report\nLife cycle: build -> Report\n");
    desk.run("inspect stages").exits(1).says("ambiguous");
}

#[test]
fn cells_are_read_as_their_writers_mean_them() {
    assert_eq!(
        read(
            "who,Tea,Milk,Cola\nAda,1st choice,2nd choice,3rd choice\nBo,2nd choice,1st choice,\n",
            "--best low"
        ),
        (3, 4.0)
    );
    assert_eq!(
        read(
            "model,x,y\nash,0.91(0.02),0.5 (0.1)\nelm,0.8(0.03),0.7 (0.1)\n",
            "--items rows --best high"
        ),
        (2, 2.0)
    );
    assert_eq!(
        read("home,away,hg,ag\nAsh,Elm,2,1\nElm,Oak,n/a,1\nOak,Ash,0,\nOak,Elm,3,0\n", ""),
        (3, 2.0)
    );
    assert_eq!(read("Tea,Milk,Cola\n1,2,-9\n-9,1,2\n", "--best low --missing=-9"), (3, 2.0));
    let long = "voter,choice,rank\n1,Ash,1\n1,$UNDERVOTE,2\n2,Elm,1\n2,Ash,2\n";
    assert_eq!(read(long, "--contest voter --item choice --score rank --best low"), (2, 1.0));
    assert_eq!(
        read(long, "--contest voter --item choice --score rank --best low --judge-weights 2=2.5"),
        (2, 2.5)
    );
}

#[test]
fn where_selects_the_arcs_of_any_graph_by_their_attributes() {
    assert_eq!(
        read("digraph { a -> b [kind=test]; b -> c [kind=main]; c -> a }", "--where kind!=test"),
        (3, 2.0)
    );
    assert_eq!(
        read(
            "a -> b [kind=test]\nb -> c [kind=main]\nc -> a\n",
            "--where kind=test --where kind=main"
        ),
        (3, 2.0)
    );
}

#[test]
fn columns_that_the_flags_leave_out_get_no_warning() {
    let desk = Desk::new();
    desk.write("games.csv", "a,b,ga,gb,crowd\nAsh,Elm,2,1,500\nElm,Oak,3,1,900\n");
    let flags = "games.csv --from a --to b --scores ga,gb";
    assert!(!desk.ok(&format!("solve {flags}")).err.contains("crowd"));
    desk.ok(&format!("inspect {flags}")).prints("crowd");
}

#[test]
fn what_dot_writes_reads_back_the_same() {
    let desk = Desk::new();
    desk.write("arcs.csv", "from,to,weight\n\"say \"\"hi\"\"\",b\\n,2.5\nb\\n,1,3\n1,\"say \"\"hi\"\"\",-1\nnode,1,0.001\n1,node,7\n");
    desk.ok("solve arcs.csv --dot out.dot");
    let summary = |file: &str| {
        let document = desk.json(&format!("solve {file}"));
        let labels =
            document["instances"][0]["labels"].as_array().unwrap().iter().map(ToString::to_string);
        (
            std::collections::BTreeSet::from_iter(labels),
            document["instances"][0]["total_weight"].clone(),
            runs(&document)[0]["value"].clone(),
        )
    };
    assert_eq!(summary("out.dot"), summary("arcs.csv"));
}

#[test]
fn no_gate_passes_a_drawn_graph_that_may_show_a_cycle() {
    let desk = Desk::new();
    for drawn in [
        "flowchart TD\na --> b\nb <--> c\n",
        "flowchart TD\nsubgraph core\na\nend\ncore --> b\nb --> a\n",
        "digraph { a -> b; b -> c [dir=both] }",
        "digraph { a -> b; b -> c; a -> c [dir=back] }",
        "*Vertices 3\n*Arcs\n1 2\n2 3\n*Arks\n3 1\n",
    ] {
        desk.write("drawn", drawn);
        desk.ok("solve drawn");
        desk.run("solve drawn --max-backward 0").exits(3).says("in doubt");
    }
    desk.write("drawn", "flowchart TD\nsubgraph core\na --- c\nend\na --> b\n");
    desk.ok("solve drawn --max-backward 0");
}

#[test]
fn where_selects_the_arcs_of_gml_by_a_word() {
    let desk = Desk::new();
    let edges = "edge [ source 0 target 1 kind \"call\" ] edge [ source 1 target 0 kind \"test\" ]";
    desk.write("calls", &format!("graph [ directed 1 node [ id 0 ] node [ id 1 ] {edges} ]"));
    assert_eq!(desk.json("inspect calls --where kind=call")["instances"][0]["total_weight"], 1);
}

#[test]
fn sparse_records_are_a_long_table_with_the_weights_of_the_wide_one() {
    let record = |user: usize| {
        let rating =
            |at: usize| format!(r#""f{}": {}"#, (user * 7 + at * 31) % 300, (user + at * at) % 5);
        format!("{{\"user\": {user}, {}}}\n", Vec::from_iter((0..5).map(rating)).join(", "))
    };
    let films = String::from_iter((0..1000).map(record));
    let long = "--sheet entries --contest user --item item --score score --best high";
    assert_eq!(read(&films, long), read(&films, "--best high --columns 2..301"));
}

#[test]
fn a_map_of_records_is_no_graph_for_one_member_that_lists_the_others() {
    let desk = Desk::new();
    let record = |at: usize| {
        format!(r#""m{at}": {{"speed": {}.5, "recall": {}.5}}, "#, at * 7 % 10, at * 3 % 10)
    };
    let records = String::from_iter((0..8).map(record));
    desk.write(
        "board",
        &format!(r#"{{{records}"pairs": {{"m0": {{"m1": 2}}, "m1": {{"m0": 3}}}}}}"#),
    );
    desk.run("inspect board").exits(1).says("--items rows");
}

#[test]
fn numbered_headings_lines_of_code_and_codes_of_totals_are_no_weights() {
    let desk = Desk::new();
    desk.write(
        "runs",
        "Resamples:,0,1,2,3\nash,0.5,0.6,0.4,0.7\nelm,0.3,0.2,0.9,0.1\noak,0.8,0.1,0.2,0.3\n",
    );
    desk.run("inspect runs").exits(1).says("may number the columns");
    desk.write("imports", "from,to,line\na,b,17\nb,c,4\nc,a,230\n");
    assert_eq!(desk.json("inspect imports")["instances"][0]["total_weight"], 3);
    desk.write("use", ",21A,22B,23C,T001\n21A,1,2,3,6\n22B,4,5,6,15\n23C,7,8,9,24\nV001,5,5,5,\n");
    assert_eq!(desk.json("inspect use")["instances"][0]["n"], 3);
}

#[test]
fn labels_that_meet_in_empty_cells_only_are_no_matrix() {
    let desk = Desk::new();
    desk.write("board", "model,speed,recall,ash,elm\nash,3,5,,\nelm,4,1,,\n");
    desk.run("inspect board").exits(1);
}

#[test]
fn a_contest_is_one_whatever_its_letter_case_and_a_total_is_no_ballot() {
    let desk = Desk::new();
    let weight = |rows: &str| {
        desk.write("races", &format!("race,driver,position\n{rows}"));
        let flags = "--contest race --item driver --score position --best low";
        desk.json(&format!("inspect races {flags}"))["instances"][0]["total_weight"].clone()
    };
    assert_eq!(weight("SPA,Ash,1\nSpa,Elm,2\nSpa,Oak,3\n"), 3);
    assert_eq!(weight("aB,Ash,1\naB,Elm,2\nAb,Ash,2\nAb,Oak,1\n"), 2);
    desk.write("ballots", "rank1,rank2,count\nAsh,Elm,2\nElm,Ash,3\nTotal,,5\n");
    assert_eq!(desk.json("inspect ballots")["instances"][0]["n"], 2);
}

#[test]
fn the_status_of_a_baseline_agrees_with_its_cuts() {
    let desk = Desk::new();
    desk.write("allowed", "from,to\nc,a\n");
    desk.write("ring", "from,to\na,b\nb,c\nc,a\n");
    desk.write("kept", "from,to,weight,kind\na,b,1,soft\nb,c,1,soft\nc,a,1,soft\nc,b,0,hard\n");
    desk.ok("solve ring --baseline allowed --before a,b");
    for line in ["ring --before b,a", "kept --keep kind=hard"] {
        let line = format!("solve {line} --baseline allowed --format json");
        let document = desk.run(&line).exits(3).json();
        assert_eq!(document["baseline"]["has_new_cycle"], true);
        assert_eq!(document["backward_arcs"].as_array().unwrap().len(), 1);
    }
}
