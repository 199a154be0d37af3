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

/// The rule under which the values of all folders but `guesses` hold.
const IGNORING: &str = "--unranked ignore";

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
        let instance = &desk.json(&format!("inspect {file} {flags} {IGNORING}"))["instances"][0];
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
                runs(&desk.json(&format!("solve {file} {IGNORING}")))[0]["bound"].as_f64(),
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

/// What is wrong with how the program reads one row of an `EXPECTED.tsv` with flags. Its values
/// hold under the `given` flags, unless the row or the file has a rule of its own.
fn faults(desk: &Desk, row: &Expected, given: &str) -> Vec<String> {
    let cell = |column: &str| row.cell(column);
    let has_rule = cell("flags").contains("--unranked") || row.file.ends_with(".cvotes");
    let given = if has_rule { "" } else { given };
    let file = &format!("{} {given}", row.file);
    let inspect = |flags: &str| desk.run(&format!("inspect {file} {flags} --format json"));
    let mut faults = Vec::new();
    for flags in [cell("flags"), ""].into_iter().take(if cell("bare") == "flags" { 1 } else { 2 }) {
        let ran = inspect(flags);
        if ran.code != 0 {
            let may_refuse = cell("bare") == "refuse" || flags.is_empty() && cell("bare") == "ask";
            faults.extend((!may_refuse).then(|| format!("{file} {flags}: {}", ran.err)));
            continue;
        }
        let instance = &ran.json()["instances"][0];
        let words = |list: &serde_json::Value| -> Vec<String> {
            serde_json::from_value(list.clone()).unwrap_or_default()
        };
        let mut labels = words(&instance["labels"]);
        labels.sort_unstable();
        let again =
            format!("inspect {} {}", row.file, shell_words::join(words(&instance["flags"])));
        let solved = runs(&desk.json(&format!("solve {file} {flags}")))[0].clone();
        let total = instance["total_weight"].as_f64().unwrap();
        let is = |column: &str, value: &str| ["", value].contains(&cell(column));
        let holds = is("items", &instance["n"].to_string())
            && (total - cell("total_weight").parse::<f64>().unwrap()).abs() < 1e-5
            && desk.json(&again)["instances"][0]["digest"] == instance["digest"]
            && is("labels", &labels.join("|"))
            && is("optimum", &solved["bound"].to_string())
            && is("first", solved["order_labels"][0].as_str().unwrap_or_default());
        faults.extend((!holds).then(|| format!("{file} {flags}: {instance} {solved}")));
    }
    faults
}

#[track_caller]
fn assert_right_or_refused(desk: &Desk, rows: impl Iterator<Item = Expected>, given: &str) {
    let faults: Vec<Vec<String>> = rows.map(|row| faults(desk, &row, given)).collect();
    assert!(!faults.is_empty() && faults.concat().is_empty(), "{}", faults.concat().join("\n"));
}

#[test]
fn every_file_is_right_with_its_flags_and_right_or_refused_without() {
    let desk = Desk::with_field();
    let folders = ["rankings", "tools", "formats", "columns", "writers", "cases"];
    let rows = folders.iter().flat_map(|folder| Expected::all(&desk, &format!("field/{folder}")));
    assert_right_or_refused(&desk, rows, IGNORING);
    assert_right_or_refused(&desk, Expected::all(&desk, "field/guesses").into_iter(), "");
}

#[test]
#[ignore = "needs the benchmark data"]
fn needs_data_published_rankings_are_right_or_refused() {
    let desk = Desk::with_data();
    let rows = Expected::all(&desk, "data/field/rankings").into_iter();
    assert_right_or_refused(&desk, rows.filter(|row| !row.cell("source").is_empty()), IGNORING);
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
