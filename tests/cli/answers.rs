//! Standings, nearest optima, priors, intervals, upsets and cycles, as a user asks for them.

use crate::support::*;
use serde_json::json;

#[test]
fn ratings_satisfy_the_likelihood_equations_even_for_the_unbeaten_and_the_unconnected() {
    let desk = Desk::new();
    let games = [["A", "B"], ["A", "B"], ["B", "C"], ["C", "B"], ["A", "C"], ["X", "Y"]];
    desk.write(
        "games.csv",
        &format!("winner,loser\n{}\n", games.map(|game| game.join(",")).join("\n")),
    );
    let document = desk.json("solve games.csv");
    let labels = document["instances"][0]["labels"].as_array().unwrap();
    let standing =
        |name: &str| &document["standings"][labels.iter().position(|label| label == name).unwrap()];
    let rating = |name: &str| standing(name)["rating"].as_f64().unwrap();
    let chance = |lead: f64| 1.0 / (1.0 + (-lead).exp());
    for name in ["A", "B", "C", "X", "Y"] {
        let rivals = games
            .iter()
            .filter(|game| game.contains(&name))
            .map(|game| game[usize::from(game[0] == name)]);
        let expected = chance(rating(name))
            + rivals.map(|rival| chance(rating(name) - rating(rival))).sum::<f64>();
        assert!((expected - 0.5 - standing(name)["for"].as_f64().unwrap()).abs() < 1e-5, "{name}");
    }
    assert_eq!([&standing("B")["for"], &standing("B")["against"]], [1, 3]);
    desk.ok("solve games.csv --standings --format csv")
        .prints("place,item,for,against,rating\n1,A,3,0,");
    desk.ok("solve games.csv").says("2 groups with no weight between them");
}

#[test]
fn an_optimal_order_comes_back_unchanged_and_near_chooses_among_ties() {
    let desk = Desk::new();
    desk.write("build.dot", "digraph { z; m; a; q; z -> a; m -> q }");
    desk.write("wish", "q\nm\na\nz\n");
    let order = |flags: &str| {
        let document = desk.json(&format!("solve build.dot {flags}"));
        let run = &runs(&document)[0];
        json!([run["order_labels"], run["distance"], run["nearest"]])
    };
    assert_eq!(order("--near input"), json!([["z", "m", "a", "q"], 0, true]));
    assert_eq!(order("")[0], json!(["z", "m", "a", "q"]));
    assert_eq!(order("--near wish"), json!([["m", "q", "z", "a"], 2, true]));
    assert_eq!(order("--near wish --before a,q")[1], 4);
}

#[test]
fn a_value_under_a_prior_is_never_passed_off_as_plain() {
    let desk = Desk::new();
    let season = example("season.csv");
    desk.ok(&format!("solve {season} --prior 1 --certificate proof")).prints("has 9 of 10 forward");
    let document = desk.json(&format!("solve {season} --prior 1"));
    assert_eq!(
        document["prior"],
        json!({ "games": 1, "plain_value": 9, "plain_total_weight": 10 })
    );
    assert_eq!(document["instances"][0]["total_weight"], 16);
    assert!(document["instances"][0]["flags"].to_string().contains(r#""--prior","1""#));
    desk.ok(&format!("verify {season} proof --prior 1"));
    desk.run(&format!("verify {season} proof")).exits(1);
}

#[test]
fn intervals_reach_every_format_and_need_units() {
    let desk = Desk::new();
    let ballots = format!("solve {} --bootstrap 50", example("lunch.toi"));
    let intervals = &desk.json(&format!("{ballots} --plot places.svg"))["intervals"];
    assert_eq!(
        [&intervals["level"], &intervals["samples"], &intervals["places"][0][0]]
            .map(|figure| figure.is_number()),
        [true; 3]
    );
    assert!(desk.read("places.svg").contains("95% intervals from 50 resamples"));
    desk.ok(&ballots).prints("Interval");
    desk.ok(&format!("{ballots} --format csv")).prints("interval_first,interval_last");
    desk.run(&format!("solve {} --bootstrap 50", example("economy.csv")))
        .exits(1)
        .says("resamples matches, ballots or contests");
}

#[test]
fn a_build_can_fail_on_a_cycle_and_show_it() {
    let desk = Desk::new();
    let imports = format!("solve {}", example("imports.dot"));
    desk.ok(&format!("{imports} --max-backward 2"));
    desk.run(&format!("{imports} --max-backward 1"))
        .exits(3)
        .says("no ordering has less than 2")
        .prints("config -> logging -> config");
    desk.write("heavy.csv", "from,to,weight\na,b,2\nb,c,2\nc,a,1\n");
    assert_eq!(
        desk.json("solve heavy.csv --ranges")["backward_arcs"],
        json!([{ "from": "c", "to": "a", "weight": 1, "cycle": ["a", "b", "c"], "forced": true }])
    );
}

#[test]
#[ignore = "needs Graphviz"]
fn needs_graphviz_names_stay_text_in_dot() {
    let desk = Desk::new();
    desk.write("odd.csv", "from,to\nnode,\"a\"\"]; x\"\n\"a\"\"]; x\",<b>&lt;\\\n<b>&lt;\\,node\n");
    desk.ok("solve odd.csv --dot odd.dot");
    assert_eq!(desk.read("odd.dot").matches("color=red").count(), 1);
    let graphviz = desk.command("dot", "-Tsvg odd.dot").spawn().unwrap();
    let drawn = Ran::of(graphviz)
        .exits(0)
        .prints(">node</text>")
        .prints(">a&quot;]; x</text>")
        .prints(">&lt;b&gt;&amp;lt;\\</text>");
    assert_eq!(drawn.out.matches("class=\"node\"").count(), 3);
}

#[test]
fn two_spellings_of_one_output_are_refused() {
    let desk = Desk::new();
    desk.run("solve tiny -o x --certificate ./x").exits(2).says("two outputs");
}

#[test]
fn a_star_leaves_out_all_items_that_fit() {
    let desk = Desk::new();
    desk.write(
        "imports",
        "app.db -> tests.db\ntests.db -> app.web\napp.web -> a*\ntests.web -> app.db\n",
    );
    let left = |pattern: &str| {
        desk.json(&format!("inspect imports --without '{pattern}'"))["instances"][0]["labels"]
            .clone()
    };
    assert_eq!(left("tests.*"), json!(["app.db", "app.web", "a*"]));
    assert_eq!(left("*p*.*b"), json!(["tests.db", "a*", "tests.web"]));
    assert_eq!(left("a*"), json!(["app.db", "tests.db", "app.web", "tests.web"]));
    desk.run("inspect imports --without 'docs.*'").exits(1).says("docs.*");
}

#[test]
fn a_negative_cell_keeps_the_degree_of_linearity() {
    let desk = Desk::new();
    desk.write("table.csv", ",A,B,C\nA,0,6,-1\nB,2,0,3\nC,0,0,0\n");
    desk.ok("solve table.csv").prints("80.00% of the signed total, in which negative");
}

#[test]
fn a_lone_range_and_too_few_samples_are_pointed_out() {
    let desk = Desk::new();
    desk.write("chain.dot", "digraph { a -> b -> c; free }");
    desk.ok("solve chain.dot --ranges").prints("moves from 1 to 4");
    desk.ok(&format!("solve {} --bootstrap 10", example("season.csv")))
        .says("too few for a 95% interval");
}
