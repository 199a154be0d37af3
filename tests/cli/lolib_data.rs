//! Real benchmark instances, which are not part of the repository. `LOP_DATA` names a folder with
//! `lolib/<family>/` and `titled/` in it.

use crate::support::*;

#[test]
#[ignore = "needs the benchmark data"]
fn needs_data_the_preset_gives_the_study_s_table_1_and_its_other_tables() {
    let desk = Desk::with_data();
    let methods = if cfg!(feature = "highs") {
        ""
    } else {
        "--methods memetic-no-ls,local-search,memetic,branch-cut"
    };
    let ran = desk.ok(&format!("--preset paper data/lolib --time 0.1 --memory 100M --jobs 2 --format markdown --out saved {methods}"));
    assert!(!ran.err.contains("warning: N-"), "every file is known by its content: {}", ran.err);
    let table = [
        "N-t65l11xx | 44 | 16719 | 12465",
        "N-p50-09 | 50 | 43711 | 32438",
        "N-tiw56n54 | 56 | 91554 | 24458",
        "N-t1d100.01 | 100 | 106852 | 81262",
        "N-atp111 | 111 | 1495 | 871",
        "N-t1d150.11 | 150 | 234157 | 188705",
        "N-t2d150.02 | 150 | 73624 | 42008",
        "N-atp163 | 163 | 2073 | 1283",
        "N-t2d200.14 | 200 | 144384 | 80918",
        "N-t1d500.25 | 500 | 2405718 | 2100294",
        "N-t1d500.7 | 500 | 2400739 | 2108274",
    ];
    let rows = ran.out.lines().skip_while(|line| !line.contains("Table 1")).skip(4);
    let rows: Vec<&str> = rows.take_while(|line| line.starts_with('|')).collect();
    assert_eq!(rows.len(), table.len(), "{}", ran.out);
    assert!(
        rows.iter()
            .zip(table)
            .all(|(row, start)| row.starts_with(&format!("| {start} | 2013 study"))),
        "{}",
        ran.out
    );
    ["Table 2. memetic-no-ls", "Table 3. local-search", "Table 4. memetic", "Table 5."]
        .into_iter()
        .fold(ran, Ran::prints);
    assert_eq!(desk.json("report saved")["instances"][7]["reference"], 2073);
}

#[test]
#[ignore = "needs the benchmark data"]
fn needs_data_proved_optima_equal_the_catalogue_s() {
    let desk = Desk::with_data();
    let document = desk.json("data/lolib/IO data/lolib/MB data/lolib/SGB data/lolib/Spec/N-atp66 --methods branch-cut --time 600 --jobs 2 --no-save");
    assert_catalogue_s_values_are_proved(&document, 106);
}

#[test]
#[ignore = "needs the benchmark data"]
fn needs_data_titled_files_and_namesakes() {
    let desk = Desk::with_data();
    let document = desk
        .ok("data/titled --methods branch-cut --no-save --format json")
        .says("t65i11xx.lop has the name of")
        .json();
    assert_eq!([&runs(&document)[0]["bound"], &runs(&document)[1]["bound"]], [3100, 16_389_651]);
    std::fs::copy(desk.path("data/lolib/Spec/N-atp163"), desk.path("renamed")).unwrap();
    assert_eq!(
        desk.json("renamed --methods local-search --no-save")["instances"][0]["reference"],
        2075
    );
}

/// On these the LP stays fractional, and the incumbent is not optimal when the MIP begins.
#[cfg(feature = "highs")]
#[test]
#[ignore = "needs the benchmark data"]
fn needs_data_lazy_rows_prove_the_published_optimum_through_the_mip() {
    let desk = Desk::with_data();
    let document = desk.json("data/lolib/MB/N-r100b2 data/lolib/RandB/N-p40-01 --methods ilp-lazy --time 600 --jobs 2 --no-save");
    assert_catalogue_s_values_are_proved(&document, 2);
}

#[track_caller]
fn assert_catalogue_s_values_are_proved(document: &serde_json::Value, count: usize) {
    let instances = document["instances"].as_array().unwrap();
    assert_eq!([instances.len(), runs(document).len()], [count; 2]);
    for (instance, run) in instances.iter().zip(runs(document)) {
        assert!(run["status"] == "optimal" && run["value"] == instance["catalogue"], "{run}");
    }
}
