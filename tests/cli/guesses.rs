//! Twins of the files in `tests/field/guesses`: a reader goes ahead only on evidence.

use crate::support::*;

/// The optimal ordering of `text` under `flags`, and the total weight.
#[track_caller]
fn solved(text: &str, flags: &str) -> (String, f64) {
    let desk = Desk::new();
    desk.write("input", text);
    let document = desk.json(&format!("solve input {flags}"));
    let order = runs(&document)[0]["order_labels"].as_array().unwrap().iter();
    let order = Vec::from_iter(order.map(|item| item.as_str().unwrap())).join(" ");
    (order, document["instances"][0]["total_weight"].as_f64().unwrap())
}

#[track_caller]
fn refused(text: &str, flags: &str) -> Ran {
    let desk = Desk::new();
    desk.write("input", text);
    desk.run(&format!("solve input {flags}")).exits(1)
}

#[test]
fn a_third_column_of_unknown_meaning_is_a_question() {
    for heading in ["win_rate", "p", "Anteil", "pct", "elo gap"] {
        for sides in ["model_a,model_b", "from,to", "x1,x2"] {
            let text = format!("{sides},{heading}\nAsh,Elm,0.2\nAsh,Oak,0.1\nElm,Oak,0.75\n");
            refused(&text, "");
            assert_eq!(solved(&text, "--from 1 --to 2 --share 3"), ("Elm Oak Ash".into(), 3.0));
        }
    }
}

#[test]
fn a_share_may_be_in_percent_and_weighed_by_the_games() {
    let flags = "--from a --to b --share won";
    for text in ["a,b,won\nAsh,Elm,20%\nElm,Oak,75%\n", "a,b,won\nAsh,Elm,20\nElm,Oak,75\n"] {
        assert!(solved(text, flags).0.starts_with("Elm") && solved(text, flags).1 == 2.0);
    }
    let weighed = "a,b,won,games\nAsh,Elm,0.25,8\nElm,Ash,0.25,4\n";
    assert_eq!(solved(weighed, &format!("{flags} --weight games")), ("Elm Ash".into(), 12.0));
    refused("a,b,won\nAsh,Elm,120\nElm,Oak,75\n", flags).says("line 2");
    refused("a,b,won\nAsh,Elm,-0.2\nElm,Oak,0.5\n", flags).says("line 2");
}

#[test]
fn a_winner_may_be_a_sign() {
    let text = "p,q,r\nAsh,Elm,-1\nElm,Oak,+1\nOak,Ash,0\nAsh,Oak,1\n";
    assert_eq!(solved(text, "--from p --to q --winner r"), ("Elm Ash Oak".into(), 3.0));
}

#[test]
fn punctuation_invents_no_items() {
    for text in [
        "Tea=1, Milk=2, Rum=2\nMilk=1, Tea=2, Rum=3\nRum=1, Milk=2, Tea=3\n",
        "Tea (1);Milk (2);Rum (3)\nMilk (1);Tea (2);Rum (3)\nRum (1);Tea (2);Milk (3)\n",
        "Tea;Milk;Rum;Gin\nMilk;Tea/Gin;Rum\nRum;Gin;Tea;Milk\nGin;Milk;Rum;Tea\n",
        "[('a', 'b'),\n('b', 'c'),\n('c', 'a')]\n",
        "{(1, 2),\n (2, 3),\n (3, 1)}\n",
        "(0,1)\n(1,2)\n(2,0)\n",
    ] {
        refused(text, "");
    }
}

#[test]
fn neither_a_null_nor_markup_is_a_name() {
    for text in [
        r#"{"a": ["b", null], "b": ["c"], "c": [null]}"#,
        r#"[{"from": "a", "to": "b"}, {"from": "b", "to": "c"}]"#,
        "\u{1b}[31ma\u{1b}[0m -> b\n\u{1b}[1;32mb\u{1b}[0m -> c\n",
        "from,to\na,<b>b</b>\nb,c\n",
    ] {
        assert_eq!(solved(text, ""), ("a b c".into(), 2.0), "{text}");
    }
}

#[test]
fn a_row_of_data_is_no_header_below_a_real_one() {
    let row = |places: &str| format!("2031-01-01,{places}\n");
    let rows = ["First,Second,Third", "Second,First,Third", "Third,First,Second"].map(row).concat();
    refused(&format!("When,Rank [Tea],Rank [Milk],Rank [Rum]\n{rows}"), "");
}

#[test]
fn half_of_a_name_is_not_taken_alone() {
    for [first, last] in [["first", "last"], ["forename", "surname"], ["city", "team"]] {
        let header = format!("winner {first},winner {last},loser {first},loser {last}");
        let text = format!("{header}\nKit,Reed,Kit,Moss\nUna,Reed,Kit,Reed\nKit,Moss,Una,Moss\n");
        refused(&text, "").says("--from");
    }
}

#[test]
fn sums_are_no_sectors_and_numbers_below_a_matrix_are_accounted_for() {
    let sums = ",a,b,c,d,e\na,1,2,3,6,9\nb,4,5,6,15,1\nc,7,8,9,24,2\nd,12,15,18,45,\ne,3,3,3,9,\n";
    refused(sums, "").says("--range B2:D4");
    let desk = Desk::new();
    desk.write("below", ",a,b,c\na,0,2,3\nb,4,0,6\nc,7,1,0\n\n50,60,70\n");
    let ran = desk.run("inspect below");
    assert!(ran.code == 1 || ran.out.contains("Left out"), "{}", ran.out);
}

#[test]
fn where_takes_a_value_to_the_letter_if_it_stands_there() {
    let text = "code,from,to\n007,a,b\n7,b,a\n7.0,b,c\n";
    assert_eq!(solved(text, "--weight none --where code=007"), ("a b".into(), 1.0));
    assert_eq!(solved(text, "--weight none --where code=7.0"), ("b c".into(), 1.0));
    let graph = "digraph { a -> b [v=2.1]; b -> a [v=\"2.10\"] }";
    assert_eq!(solved(graph, "--where v=2.10"), ("b a".into(), 1.0));
}

/// Each group's name and total weight.
fn groups(text: &str, flags: &str) -> Vec<(String, f64)> {
    let desk = Desk::new();
    desk.write("input", text);
    let document = desk.json(&format!("solve input {flags}"));
    let group = |own: &serde_json::Value| {
        let name = own["name"].as_str().unwrap().rsplit(['=', ' ']).next().unwrap();
        (name.to_owned(), own["total_weight"].as_f64().unwrap())
    };
    document["instances"].as_array().unwrap().iter().map(group).collect()
}

#[test]
fn the_whole_file_fixes_the_decimal_mark_and_the_weights() {
    let text = "part\tfrom\tto\tvalue\nx\ta\tb\t2,500\nx\tb\ta\t30\ny\ta\tb\t1,000.5\ny\tb\ta\t1\n";
    assert_eq!(solved(text, "--where part=x"), ("a b".into(), 2530.0));
    assert_eq!(groups(text, "--by part"), [("x".into(), 2530.0), ("y".into(), 1001.5)]);
    let counting = "part,from,to,value\nx,a,b,1\nx,b,c,2\nx,c,a,3\ny,a,b,9\ny,b,a,4\n";
    assert_eq!(solved(counting, "--where part=x").1, 6.0);
}

#[test]
fn groups_keep_the_order_of_the_file_unless_they_are_numbers_or_iso_dates() {
    let order = |values: [&str; 3]| {
        let rows = values.map(|value| format!("{value},a,b,5\n{value},b,a,2\n")).concat();
        let groups = groups(&format!("when,from,to,value\n{rows}"), "--by when");
        Vec::from_iter(groups.into_iter().map(|(name, _)| name))
    };
    let days = ["31/12/2019", "30/06/2020", "01/01/2021"];
    assert_eq!(order(days), days);
    assert_eq!(order(["spring", "summer", "autumn"]), ["spring", "summer", "autumn"]);
    assert_eq!(order(["10", "9", "100"]), ["9", "10", "100"]);
    let dates = ["2020-06-30", "2019-12-31", "2021-01-01"];
    assert_eq!(order(dates), [dates[1], dates[0], dates[2]]);
}

#[test]
fn no_sign_in_a_link_or_an_id_hides_a_cycle() {
    let desk = Desk::new();
    for text in [
        "flowchart LR\na --=fast--> b\nb --> a\n",
        "flowchart LR\na ==-1==> b\nb -.~x.-> a\n",
        "flowchart LR\na --.5s--> b\nb -.maybe.-> a\n",
        "%%{init: {'themeVariables': {'fontSize': '80%'}}}%%\nflowchart LR\na --> b --> a\n",
        "flowchart LR\nsubgraph s [\"in; out\"]\na --> b\nend\nb --> a\n",
        "digraph { <Map<a,b>> -> <Map<b,a>> -> <Map<a,b>> }",
        "digraph { <<b>x</b>> -> <<i>x</i>> -> <<b>x</b>> }",
    ] {
        desk.write("graph", text);
        let document = desk.run("solve graph --max-backward 0 --format json").exits(3).json();
        assert_eq!(document["instances"][0]["total_weight"], 2, "{text}");
    }
}

#[test]
fn a_voters_favourites_beat_the_rest() {
    let blt = "3 1\n100 1 0\n2 2 1 3 0\n1 2 3 1 0\n0\n\"A\"\n\"B\"\n\"C\"\n\"Title\"\n";
    for text in ["rank1,rank2,rank3,count\nA,,,100\nB,A,C,2\nB,C,A,1\n", blt] {
        assert_eq!(solved(text, "").0, "A B C");
        assert_eq!(solved(text, "--unranked ignore").0, "B A C");
    }
    let lists = "100: A > C\n2: B > A > C\n";
    refused(lists, "").says("--unranked last").says("--unranked ignore");
    assert_eq!(solved("3: A > B\n2: A > B > C\n", ""), ("A B C".into(), 9.0));
}
