//! `docs/output.md` against what the program prints.

use crate::support::*;
use lop_core::internal::{Ending, Status};
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::collections::BTreeSet;

const PAGE: &str = include_str!("../../docs/output.md");

fn in_backticks(text: &str) -> impl Iterator<Item = String> {
    text.split('`').skip(1).step_by(2).map(String::from)
}

/// The names that `T` takes in JSON, which serde lists when it meets another.
fn names<T: DeserializeOwned>() -> BTreeSet<String> {
    let refusal = serde_json::from_str::<T>("\"?\"").err().unwrap().to_string();
    in_backticks(&refusal).skip(1).collect()
}

#[test]
fn the_statuses_and_endings_are_those_of_the_program() {
    let documented = |field: &str| {
        let row = PAGE.lines().find_map(|line| line.strip_prefix(&format!("| `{field}` |")));
        BTreeSet::from_iter(in_backticks(row.unwrap()))
    };
    assert_eq!(documented("status"), names::<Status>());
    assert_eq!(documented("ending"), names::<Ending>());
}

/// The fields in the first column of the table under this `heading`, and those of the `example`.
fn documented_fields(heading: &str, example: &Value) -> BTreeSet<String> {
    let table = PAGE.split_once(&format!("| {heading} |")).unwrap().1.split("\n\n").next().unwrap();
    let fields = table.lines().skip(2).flat_map(|row| in_backticks(row.split('|').nth(1).unwrap()));
    fields.filter(|field| !field.contains('.')).chain(keys(example)).collect()
}

fn keys(object: &Value) -> impl Iterator<Item = String> {
    object.as_object().into_iter().flat_map(|members| members.keys().cloned())
}

#[test]
fn the_fields_are_those_of_the_program() {
    let desk = Desk::new();
    desk.write("allowed.csv", "from,to\nlogging,config\n");
    desk.write("scores.csv", "judge,Tea,Milk,Soup\nAsh,5,3,1\nElm,2,4,3\n");
    let [season, imports, decades] = ["season.csv", "imports.dot", "decades.csv"].map(example);
    let commands = [
        "tiny --no-save --methods ils,becker --generations 2 --runs 2".into(),
        "sweep tiny --no-save --parameter population --values 5,6 --runs 1".into(),
        "check tiny 1,2,3 --before 2,1".into(),
        "inspect scores.csv".into(),
        format!("solve {season} --prior 1 --bootstrap 40 --all --ranges --diverse 2 --near input"),
        format!("solve {season}"),
        format!("solve {imports} --baseline allowed.csv"),
        format!("solve {decades} --by year"),
    ];
    let documents = commands.map(|command| desk.run(&format!("{command} --format json")).json());
    let printed =
        |part: fn(&Value) -> &Value| BTreeSet::from_iter(documents.iter().map(part).flat_map(keys));
    let shown = PAGE.split_once("```json").unwrap().1.split_once("```").unwrap().0;
    let shown: Value = serde_json::from_str(shown).unwrap();
    assert_eq!(documented_fields("further field", &shown), printed(|document| document));
    assert_eq!(
        documented_fields("field of an instance", &shown["instances"][0]),
        printed(|document| &document["instances"][0])
    );
    assert_eq!(
        documented_fields("field of a run", &shown["runs"][0]),
        printed(|document| &document["runs"][0])
    );
}
