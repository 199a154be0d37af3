//! What a refusal asks, in its text, in JSON and on a terminal.

use crate::support::*;
use serde_json::{Value, json};
use std::io::Write;
use std::process::Stdio;

const RACES: &str =
    "race,driver,position\nA,Ash,1\nA,Elm,2\nA,Oak,3\nB,Oak,1\nB,Ash,2\nB,Elm,DNF\n";
const MARKS: &str = "judge,Tea,Milk,Soup\nAda,5,3,1\nBo,2,4,3\n";

fn refusal(text: &str, flags: &str) -> Ran {
    let desk = Desk::new();
    desk.write("input", text);
    desk.run(&format!("inspect input {flags} --format json")).exits(1)
}

fn offers(text: &str, flags: &str) -> Vec<Value> {
    let readings = refusal(text, flags).json()["readings"].take();
    readings.as_array().unwrap().iter().map(|reading| reading["flags"].clone()).collect()
}

#[test]
fn where_one_choice_is_open_its_readings_are_offered() {
    let best = |flags: &Value| {
        let flags = flags.as_array().unwrap();
        flags[flags.iter().position(|flag| flag == "--best").unwrap() + 1].clone()
    };
    assert_eq!(Vec::from_iter(offers(MARKS, "--items columns").iter().map(best)), ["high", "low"]);
}

#[test]
fn a_fault_that_every_answer_meets_is_named_in_place_of_the_question() {
    refusal(MARKS, "--items columns --weight judge").says("\"Ada\"").says("line 2");
}

#[test]
fn otherwise_the_columns_are_shown_with_flags_to_fill_in() {
    let jobs = ["--scores COL,COL", "--weight COL", "--input-format ballots", "--items rows"];
    let document = jobs.into_iter().fold(refusal(RACES, ""), Ran::says).json();
    assert_eq!(document["readings"], json!([]));
    assert_eq!(
        document["columns"][1],
        json!({ "name": "driver", "holds": "text", "samples": ["Ash", "Elm", "Oak"] })
    );
    assert_eq!(document["columns"][2]["holds"], "numbers");
}

#[test]
fn neither_a_corner_of_a_table_nor_prose_is_offered() {
    let row = |at: usize| format!("r{at},{},{},{},{}\n", at * 7, at * at, at * 13, at % 9 + 20);
    let long = format!("id,c0,c1,c2,c3\n{}", String::from_iter((0..30).map(row)));
    assert!(offers(&long, "").iter().all(|flags| flags[1] != "matrix"));
    let prose = "the cat sat on a mat.\na mat is on the floor.\non the floor sat a cat.\n";
    assert_eq!(offers(prose, ""), [Value::Null; 0]);
}

/// Types the `answers` while `inspect` reads `text` on a terminal.
fn answering(text: &str, answers: &str) -> Ran {
    let desk = Desk::new();
    desk.write("input", text);
    let line = format!("-qec 'timeout --foreground 20 {PROGRAM} inspect input' /dev/null");
    let mut child = desk.command("script", &line).stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(answers.as_bytes()).unwrap();
    Ran::of(child)
}

#[test]
#[ignore = "needs util-linux's script"]
fn needs_terminal_answers_lead_to_a_reading_and_its_flags() {
    let log = "1,x,Ash,Elm,3,1\n2,y,Elm,Oak,0,2\n3,x,Oak,Ash,1,4\n";
    for (text, answers, flags) in [
        (RACES, "99\n9\n1 2 3\n2\n", "--contest race --item driver --score position --best low"),
        (MARKS, "8\n2-4\n\n1\n", "--best high"),
        (log, "1\n3 4\n5 6\n", "--from 3 --to 4 --scores 5,6"),
    ] {
        answering(text, answers).exits(0).prints("next time, add:").prints(flags);
    }
    answering(RACES, "\n").exits(1).prints("Say what a row holds");
}
