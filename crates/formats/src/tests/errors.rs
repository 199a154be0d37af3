//! Every refusal names the place and the cause.

use super::*;

#[test]
fn bad_files_are_refused_with_place_and_cause() {
    let ballots = |rest: &str| {
        format!("# DATA TYPE: soc\n# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 2\n{rest}")
    };
    let cases: Vec<(String, &str)> = [
        ("", "line 1, column 1: the file is empty"),
        (" \n\n", "the file is empty"),
        ("3\n0 1\x00\x01", "line 2, column 4: binary data"),
        ("just some words\nand more of them here\n", "line 1, column 1: expected a matrix"),
        (
            "3\n0 5 2\n1 0 7\n3 4\n",
            "line 4, column 4: too few numbers: expected 9 (3×3) after the size, found 8",
        ),
        ("3\n", "too few numbers"),
        (
            "2\n0 5\n1 0\n7\n",
            "line 4, column 1: too many numbers: expected 4 (2×2) after the size, found 5",
        ),
        ("3\n0 5 2 1\n1 0 7 1\n3 4 0 1\n1 1 1 0\n", "too many numbers"),
        ("2\n0 5\nabc 0\n", "line 3, column 1: expected a number, found \"abc\""),
        ("2\n0 five\n1 0\n", "line 2, column 3: expected a number"),
        ("2\n0 NaN\n1 0\n", "line 2, column 3: expected a finite number, found NaN"),
        ("2\n0 1\n-inf 0\n", "infinity"),
        ("2\n0 1\n9e18 0\n", "line 3, column 1: the weights would overflow"),
        ("2\n0 1e400\n1 0\n", "line 2, column 3: the weights would overflow"),
        (
            "1000000000\n1 2 3\n",
            "line 1, column 1: 1000000000 items are too many: the limit is 10000",
        ),
        ("1000000000 1 2 3\n", "limit is 10000"),
        ("0\n", "at least one item"),
        ("-3\n1 2 3\n", "expected the size n"),
        ("0,5,2\n1,0\n3,4,0\n", "line 2, column 3: ragged row: expected 3 cells, found 2"),
        ("0,5,2,1\n1,0,7,1,9\n3,4,0,1\n1,1,1,0\n", "line 2, column 5: ragged row"),
        ("0 5 2 1\n1 0 7 1\n3 4 0 1\n1 1 1\n", "line 4, column 4: ragged row"),
        ("0,5,2,1\n1,0,7,1\n3,4,0,1\n", "too few rows"),
        ("0,5,2\n1,0,7\n", "too few rows"),
        ("0,5,2\n1,oops,7\n3,4,0\n", "line 2, column 2: expected a number"),
        ("0,oops,2\n1,0,7\n3,4,0\n", "line 1, column 2: expected a number"),
        (",A,B,C\nA,0,5,2\nB,1,0\nC,3,4,0\n", "line 3, column 4: ragged row"),
        (",A,B,C\nA,0,5,2,9\nB,1,0,7\nC,3,4,0\n", "line 2, column 5: ragged row"),
        (",A,B,C\nA,0,5,2\nB,1,0,7\nC\n", "line 4, column 2: ragged row"),
        (",A,B\nA,0,NA\nB,1,0\n", "line 2, column 3: expected a number"),
        (",A,B\nA,0,oops\nB,1,0\n", "line 2, column 3: expected a number"),
        (
            ",A,B,a\nA,0,5,2\nB,1,0,7\nC,3,4,0\n",
            "line 1, column 4: duplicate label \"a\": it also stands at line 1, column 2",
        ),
        (",A,B,C\nA,0,5,2\nB,1,0,7\nB,3,4,0\n", "line 4, column 1: duplicate label"),
        (",A,A\nA,0,5\nA,1,0\n", "duplicate label"),
        (",x,y,z\nA,0,5,2\nB,1,0,7\nC,3,4,0\n", "--labels positional"),
        ("0,1,2,3\n1,0,5,2\n2,1,0,7\n3,3,4,0\n", "1. --input-format matrix --labels both"),
        ("0;1.234\n5;0\n", "line 1, column 2: \"1.234\" is ambiguous"),
        ("0\t1,234\n5\t0\n", "--decimal-mark"),
        (
            "0;1.5\n2,5;0\n",
            "line 2, column 1: expected a number with the decimal mark of the others",
        ),
        ("1,2,5\n2,3,7\n3,1,3\n", "2. --input-format arcs"),
        ("this,that\nA,B\nB,C\nC,A\n", "1. --from this --to that"),
        ("A,B,5\nB,C\nC,A,3\n", "line 2, column 3: expected a weight"),
        ("A,B,lots\nB,C,7\nC,A,3\n", "line 1, column 3: expected a number"),
        ("A,B,5\nB,C,7\nC,A,3\nA\n", "line 4, column 2: expected the name of an item"),
        ("from,to\n", "expected arcs, found none"),
        ("0,\"5\n1,0\n", "line 1, column 2: expected a closing quote"),
    ]
    .into_iter()
    .map(|(file, message)| (file.to_owned(), message))
    .chain([
        (ballots("2: 1,2,4\n"), "line 4, column 8: alternative 4 is not among the 3"),
        (ballots("2: 1,2,2\n"), "expected all 3 alternatives"),
        (ballots("2: 1,2\n"), "expected all 3 alternatives, found 2"),
        (ballots("2: 1,{2,3}\n"), "a tie in a file of strict orders"),
        (ballots("1: 1,2,3\n"), "line 3, column 18: expected 2 voters, but the ballots count 1"),
        (ballots("two: 1,2,3\n"), "expected the number of voters"),
        (ballots("9999999999999999999: 1,2,3\n"), "would overflow"),
        ("# NUMBER ALTERNATIVES: 1000000000\n1: 1\n".into(), "the limit is 10000"),
        ("p sp 10000001 0\n".into(), "line 1, column 1: 10000001 items are too many"),
    ])
    .collect();
    let results = cases.iter().map(|(file, message)| {
        (
            file.chars().take(80).collect::<String>(),
            message,
            read_with(file, "").map(|reading| shape(&reading.instance)),
        )
    });
    let wrong = results.filter(|(_, message, result)| {
        !result.as_ref().is_err_and(|error| error.starts_with("data: ") && error.contains(*message))
    });
    let wrong: Vec<String> = wrong.map(|wrong| format!("{wrong:?}")).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
