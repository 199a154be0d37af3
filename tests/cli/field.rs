//! `inspect`, and files as people publish them.

use crate::support::*;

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
    ]
    .into_iter()
    .fold(ran, Ran::prints);
    let document = desk.json("inspect table.csv");
    assert!(runs(&document).is_empty());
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

#[test]
fn every_file_from_the_field_gives_its_items_and_total_weight() {
    let Some(desk) = Desk::with_data("field") else { return };
    for set in ["small", "real"] {
        let table = desk.read(&format!("data/field/{set}/EXPECTED.tsv"));
        let header: Vec<&str> = table.lines().next().unwrap().split('\t').collect();
        for line in table.lines().skip(1) {
            let cell = |name: &str| {
                header
                    .iter()
                    .position(|known| *known == name)
                    .and_then(|at| line.split('\t').nth(at))
            };
            let file = format!("data/field/{set}/{}", cell("file").unwrap());
            let flags = FLAGS
                .iter()
                .find(|(name, _)| Some(*name) == cell("file"))
                .map_or("", |(_, flags)| flags);
            if cell("needs_flag") != Some("no") {
                desk.run(&format!("inspect {file}"))
                    .exits(1)
                    .says(flags.split(' ').next().unwrap());
            }
            let instance = &desk.json(&format!("inspect {file} {flags}"))["instances"][0];
            let number = |name: &str| cell(name).and_then(|cell| cell.parse::<f64>().ok());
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
}
