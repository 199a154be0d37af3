//! `inspect`, and files as people publish them.

use crate::support::*;
use std::collections::HashMap;

#[test]
fn inspect_shows_the_reading_and_solves_nothing() {
    let desk = Desk::new();
    desk.write("table.csv", "Title\n,A,B,Exports\nA,1,2,6\nB,3,4,4\n");
    let ran = desk.ok("inspect table.csv");
    [
        "matrix",
        "in cells B3:C4",
        "2: A, B",
        "5 in total",
        "\"Exports\" (1 column(s), 50.0% of the weight)",
        "--input-format matrix --range B3:C4",
    ]
    .into_iter()
    .fold(ran, Ran::prints);
    let document = desk.json("inspect table.csv");
    assert_eq!(document["runs"], serde_json::json!([]));
    assert_eq!(document["instances"][0]["total_weight"], 5);
    let reading = document["instances"][0]["reading"].as_str().unwrap();
    desk.ok("solve table.csv").says(reading);
}

/// The flags for the files that need one. Each is refused without, and the refusal names the flag.
const FLAGS: [(&str, &str); 8] = [
    ("io-uk-ons-supply-use-1997-2018.xlsx", "--sheet 'Table 2 - Int Con 2018'"),
    ("io-croatia-2010-stacked.xlsx", "--range C431:BO495"),
    ("io-brazil-ibge-2015.xls", "--sheet 03"),
    ("io-chile-2013-contents-first.xlsx", "--sheet 1"),
    ("matches-nfl-2014-massey.txt", "--from 3 --to 6 --scores 5,8"),
    ("io-stacked-tables.csv", "--range B3:E6"),
    ("io-long-two-units.csv", "--where unit=crates"),
    ("survey-respondents-by-items.csv", "--best high"),
];

/// A row of an `EXPECTED.tsv`.
struct Expected {
    file: String,
    cells: HashMap<String, String>,
}

impl Expected {
    /// The rows of a `folder`, of which there are some.
    fn all(desk: &Desk, folder: &str) -> Vec<Self> {
        Self::listed(&desk.read(&format!("{folder}/EXPECTED.tsv")), folder)
    }

    fn listed(table: &str, folder: &str) -> Vec<Self> {
        let cells = |line: &str| Vec::from_iter(line.split('\t').map(String::from));
        let header = cells(table.lines().next().unwrap());
        let row = |line| {
            let cells: HashMap<_, _> = header.iter().cloned().zip(cells(line)).collect();
            Self { file: format!("{folder}/{}", cells["file"]), cells }
        };
        let rows: Vec<Self> = table.lines().skip(1).map(row).collect();
        assert!(rows.len() > 3, "{folder}");
        rows
    }

    fn cell(&self, column: &str) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

fn assert_items_and_total_weights(desk: &Desk, folder: &str) {
    for row in Expected::all(desk, folder) {
        let file = &row.file;
        let flags =
            FLAGS.iter().find(|(name, _)| *name == row.cell("file")).map_or("", |(_, flags)| flags);
        if row.cell("needs_flag") != "no" {
            desk.run(&format!("inspect {file}")).exits(1).says(flags.split(' ').next().unwrap());
        }
        let instance = &desk.json(&format!("inspect {file} {flags}"))["instances"][0];
        let number = |name: &str| row.cell(name).parse::<f64>().ok();
        if let Some(items) = number("items") {
            let total = instance["total_weight"].as_f64().unwrap();
            assert!(
                instance["n"] == items as u64
                    && (total - number("total_weight").unwrap()).abs() < 1e-5,
                "{file}: {instance}"
            );
        }
        if let Some(optimum) = number("optimum") {
            assert_eq!(
                runs(&desk.json(&format!("solve {file}")))[0]["bound"].as_f64(),
                Some(optimum),
                "{file}"
            );
        }
    }
}

#[test]
fn small_files_give_their_items_and_total_weights() {
    assert_items_and_total_weights(&Desk::with_field(), "field/small");
}

#[test]
#[ignore = "needs the benchmark data"]
fn needs_data_published_files_give_their_items_and_total_weights() {
    assert_items_and_total_weights(&Desk::with_data(), "data/field/real");
}

/// What is wrong with how the program reads one row of an `EXPECTED.tsv` with flags.
fn faults(desk: &Desk, row: &Expected) -> Vec<String> {
    let file = &row.file;
    let cell = |column: &str| row.cell(column);
    let is_right = |instance: &serde_json::Value| {
        let total = instance["total_weight"].as_f64().unwrap();
        instance["n"] == cell("items").parse::<u64>().unwrap()
            && (total - cell("total_weight").parse::<f64>().unwrap()).abs() < 1e-5
    };
    let inspect = |flags: &str| desk.run(&format!("inspect {file} {flags} --format json"));
    let mut faults = Vec::new();
    for flags in [cell("flags"), ""].into_iter().take(if cell("bare") == "flags" { 1 } else { 2 }) {
        let ran = inspect(flags);
        let document = ran.json();
        if ran.code != 0 {
            let offered = document["readings"].as_array().unwrap().iter().any(is_right);
            if !(flags.is_empty() && cell("bare") == "ask" && offered) {
                faults.push(format!("{file} {flags}: {}", ran.err));
            }
            continue;
        }
        let instance = &document["instances"][0];
        let words = instance["flags"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
        let mut labels: Vec<&str> = instance["labels"]
            .as_array()
            .into_iter()
            .flatten()
            .map(|label| label.as_str().unwrap())
            .collect();
        labels.sort_unstable();
        let optimum = || runs(&desk.json(&format!("solve {file} {flags}")))[0]["bound"].to_string();
        let holds = is_right(instance)
            && inspect(&shell_words::join(words)).json()["instances"][0]["digest"]
                == instance["digest"]
            && (cell("labels").is_empty() || cell("labels") == labels.join("|"))
            && (cell("optimum").is_empty() || cell("optimum") == optimum());
        faults.extend((!holds).then(|| format!("{file} {flags}: {instance}")));
    }
    faults
}

#[track_caller]
fn assert_right_or_offered(desk: &Desk, rows: impl Iterator<Item = Expected>) {
    let faults: Vec<Vec<String>> = rows.map(|row| faults(desk, &row)).collect();
    assert!(!faults.is_empty() && faults.concat().is_empty(), "{}", faults.concat().join("\n"));
}

#[test]
fn every_file_is_right_with_its_flags_and_right_or_offered_without() {
    let desk = Desk::with_field();
    let folders = [
        "field/rankings",
        "field/tools",
        "field/formats",
        "field/columns",
        "field/writers",
        "field/cases",
    ];
    assert_right_or_offered(&desk, folders.iter().flat_map(|folder| Expected::all(&desk, folder)));
}

#[test]
#[ignore = "needs the benchmark data"]
fn needs_data_published_rankings_are_right_or_offered() {
    let desk = Desk::with_data();
    let rows = Expected::all(&desk, "data/field/rankings").into_iter();
    assert_right_or_offered(&desk, rows.filter(|row| !row.cell("source").is_empty()));
}

/// Each file has its digest under the pinned flags, and without them where `bare` says so.
fn assert_pinned_digests(desk: &Desk, pins: &str, folder: &str) {
    let mut wrong = Vec::new();
    for row in Expected::listed(pins, folder) {
        let pinned = row.cell("flags");
        let words = Vec::from_iter(pinned.split(' '));
        let unranked = words.windows(2).find(|two| two[0] == "--unranked").map(|two| two.join(" "));
        let bare = (row.cell("bare") == "read").then(|| unranked.unwrap_or_default());
        for flags in [Some(pinned), bare.as_deref()].into_iter().flatten() {
            let ran = desk.run(&format!("inspect {} {flags} --format json", row.file));
            let digest = ran.json()["instances"][0]["digest"].as_str().map(String::from);
            if !digest.is_some_and(|digest| digest.starts_with(row.cell("digest"))) {
                wrong.push(format!("{} {flags}: {}", row.file, ran.err));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_file_keeps_its_digest() {
    assert_pinned_digests(&Desk::with_field(), include_str!("../field/DIGESTS.tsv"), "field");
}

#[test]
#[ignore = "needs the benchmark data"]
fn needs_data_published_files_keep_their_digests() {
    let pins = include_str!("../field/DIGESTS-published.tsv");
    assert_pinned_digests(&Desk::with_data(), pins, "data/field");
}

const RACES: &str =
    "race,driver,position\nA,Ash,1\nA,Elm,2\nA,Oak,3\nB,Oak,1\nB,Ash,2\nB,Elm,DNF\n";
const RACE_FLAGS: &str = "--contest race --item driver --score position --best low";

#[test]
fn a_refusal_lists_readings() {
    let desk = Desk::new();
    desk.write("long.csv", RACES);
    let refusal = desk
        .run("inspect long.csv --format json")
        .exits(1)
        .says(&format!("1. {RACE_FLAGS}"))
        .says("3 items: \"Ash\"")
        .json();
    assert_eq!(refusal["readings"][0]["total_weight"], 4);
}

#[test]
#[ignore = "needs util-linux's script"]
fn needs_terminal_a_user_picks_a_reading() {
    let desk = Desk::new();
    desk.write("long.csv", RACES);
    let line = format!("-qec '{PROGRAM} inspect long.csv' /dev/null");
    let mut child =
        desk.command("script", &line).stdin(std::process::Stdio::piped()).spawn().unwrap();
    std::io::Write::write_all(child.stdin.as_mut().unwrap(), b"9\n1\n").unwrap();
    Ran::of(child).exits(0).prints(&format!("next time, add: {RACE_FLAGS}")).prints("4 in total");
}
