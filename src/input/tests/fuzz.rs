//! Mutates valid files and expects an instance or an error, never a panic.
//! `LOP_FUZZ_ROUNDS=200000` makes it a longer campaign.

use super::workbooks::ods_of;
use super::*;
use crate::problem::Random;

const SEEDS: [&str; 12] = [
    "Title\n3\n0 5 2\n1 0 7\n3 4 0\n",
    "0,5.5,2\n1,0,7\n3,4,0\n",
    ",A,B,Total\nA,0,5,5\nB,1,0,1\nTotal,1,5,6\n",
    "\"A\" \"B\"\n\"A\" NA 5\n\"B\" 1 NA\n",
    ";1;2;3\n1;0;1.234,5;2\n2;1;0;7\n3;3;4;0\n",
    "A\tB\n0\t1.000000000000000056e-01\n1\t0\n",
    "from,to,weight\nA,B,5\nB,C,7\n",
    "from to\n1 A B\n2 B A\n",
    "1 2\n2 3\n3 1\n1 3\n",
    "# DATA TYPE: toi\n# NUMBER ALTERNATIVES: 2\n# ALTERNATIVE NAME 1: A\n# ALTERNATIVE NAME 2: B\n3: 1,2\n1: {1,2}\n",
    "2\n1,A\n2,B\n3,3,2\n2,1,2\n1,2,1\n",
    "<table:table-row table:number-rows-repeated=\"2\"><table:table-cell office:value=\"1.5\"/><table:table-cell><text:p>&lt;2</text:p></table:table-cell></table:table-row>",
];
const PIECES: [&str; 30] = [
    "",
    "\n",
    "\r",
    ",",
    ";",
    "\t",
    " ",
    "\"",
    "#",
    "{",
    "}",
    ":",
    "0",
    "1",
    "2",
    "-",
    "−",
    ".",
    "e",
    "é",
    "x",
    "A",
    "\\",
    "\u{a0}",
    "1e-999",
    "1e999",
    "9223372036854775807",
    "Total",
    "to",
    "\u{feff}",
];
const FLAGS: [&str; 14] = [
    "",
    "",
    "",
    "",
    "--input-format lolib",
    "--input-format matrix",
    "--input-format arcs",
    "--input-format preflib",
    "--labels none",
    "--labels rows",
    "--labels columns",
    "--labels both",
    "--labels positional",
    "--decimal-mark comma --delimiter space",
];

fn survives(file: &str, flags: &str) -> bool {
    let attempt = || {
        let result = if file.starts_with('<') {
            read_with(ods_of(file), flags)
        } else {
            read_with(file, flags)
        };
        _ = values::parse(file);
        _ = order::parse(
            file,
            &Instance::new(2, vec![0; 4]).unwrap().with_labels(Some(vec!["A".into(), "1".into()])),
        );
        // Workbooks are read inside a net that turns a panic into this message.
        result.map_or_else(
            |error| !error.ends_with("it is damaged"),
            |reading| reading.diagonal.len() == reading.instance.n(),
        )
    };
    std::panic::catch_unwind(attempt).unwrap_or(false)
}

#[test]
fn mutated_files_never_panic() {
    let rounds = std::env::var("LOP_FUZZ_ROUNDS").map_or(20_000, |rounds| rounds.parse().unwrap());
    let mutant = |round| {
        let mut random = Random::new(round, 0);
        let mut file: Vec<char> = SEEDS[random.below(SEEDS.len())].chars().collect();
        for _ in 0..random.between(1, 6) {
            let (start, longest) = (random.below(file.len() + 1), [0, 1, 4, 30][random.below(4)]);
            let end = file.len().min(start + random.between(0, longest));
            file.splice(start..end, PIECES[random.below(PIECES.len())].chars());
        }
        (String::from_iter(file), FLAGS[random.below(FLAGS.len())])
    };
    let crashes: Vec<_> =
        (0..rounds).map(mutant).filter(|(file, flags)| !survives(file, flags)).take(12).collect();
    assert!(crashes.is_empty(), "{crashes:#?}");
}
