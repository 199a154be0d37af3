//! Mutates valid files and expects an instance or an error, never a panic.
//! `LOP_FUZZ_ROUNDS=200000` makes it a longer campaign.

use super::workbooks::ods_of;
use super::*;
use lop_core::internal::Random;

const SEEDS: &[&str] = &[
    ",,n,n,s,s\n,,g,o,g,o\nn,g,1,2,3,4\n,o,5,6,7,8\ns,g,1,2,3,4\n,o,5,6,7,8\n",
    ",D1,D2,OUT\nT_1,11,2,9\nT_2,3,4,9\nOUT,9,9,0\n\n,D1,D2,OUT\nT_1,11,2,9\nT_2,3,4,9\n",
    "Player,1,2,Points\nA,*,½,½\nB,1 ½,*,1½\n",
    "unit,row,col,value\nx,A,B,1\nx,B,A,2\nx,B,P3,2\ny,A,B,1\n",
    "home,away,home_score,away_score\nA,B,1,0\nB,A,,\n",
    "Team 1,FT,Team 2,winner\nA,2-1,B,A\nB,0:0,A,tie\n",
    "model_a,model_b,winner\nA,B,model_a\nB,A,tie\n",
    "[White \"A\"]\n[Black \"B\"]\n[Result \"1-0\"]\n1. e4 {x} 1-0\n",
    "rank1,rank2,count\nA,B,2\nB,overvote,1\n",
    "judge,A,B\n1,2,3\n2,5,\n",
    "2: A > B = C\nC > A * 3\n",
    "[{1}, {'2', 3}]\n[{3}, {1}]\n",
    "3 1\n-3\n2 1=2 3 0\n0\n\"A\"\n\"B\"\n\"C\"\n",
    "VoteKit\nCandidates\n(A:0),(B:1)\nRanking_1,Ranking_2,Weight\n{'0'},{'1'},3/2\n",
    "# DATA TYPE: wmd\n# NUMBER ALTERNATIVES: 2\n1,2,1.5\n",
    "2\n1,A\n2,B\n3,4,2\n2,1,2\n2,2,1\n",
    "strict digraph g { edge [weight=2]; a:n -> subgraph s { b <c> } -> \"d\" + \"e\" /* x */ }",
    "graph [ directed 1 node [ id 0 label \"A\" ] node [ id 1 ] edge [ source 0 target 1 value 1e-2 ] ]",
    "<graphml><key id=\"w\" attr.name=\"weight\"><default>2</default></key><graph><node id=\"a\"/><edge source=\"a\" target=\"b\"><data key=\"w\">1</data></edge></graph></graphml>",
    "*Vertices 2\n1 \"A\"\n*Arcs\n1 2 3\n*Arcslist\n2 1\n*Matrix\n0 1\n1 0\n",
    "%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 3\n",
    "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n",
    "p ocr 2 2 3 1\n1\n3\n2\n4\n1 3\n2 3\n1 4\n",
    "p sp 2 1\na 1 2 3\n",
    "3 3 0\n2 3\n\n1\n",
    "3 4\n1 2\n2 3\n3 1\n1 3\n",
    "a -> b: 2\nb c {'weight': 1}\n",
    "x -> y\n  - a -> b (1 import)\n  - b -> a   c\n",
    "race,driver,position\nA,x,1\nA,y,T2\nB,x,DNF\nB,y,1:02.5\n",
    "model,a,b\nx,1,2%\ny,3,-\n",
    "id,Rank these\n1,a;b;c\n2,c;b;a\n",
    "id,Q_1,Q_2,Q_3\nId,q - a,q - b,q - c\nx,1,2,3\ny,3,1,2\n",
    "[{\"home\":\"A\",\"away\":\"B\\u00e9\",\"score\":{\"ft\":[1,0]},\"goals\":[{\"by\":null}]}]",
    "{\"winner\":\"A\",\"loser\":\"B\"}\n{\"winner\":\"B\",\"loser\":\"A\",\"n\":NaN}\n",
    "{\"nodes\":[{\"id\":\"a\"},{\"name\":\"b\"}],\"links\":[{\"source\":0,\"target\":1,\"value\":2}]}",
    "{\"a\":{\"imports\":[\"b\"]},\"b\":{\"imports\":[{\"id\":\"a\"}]}}",
    "{\"columns\":[\"a\",\"b\"],\"index\":[\"a\",\"b\"],\"data\":[[0,1],[2,0]]}",
    "{\"from\":[\"a\",\"a\"],\"to\":[\"b\",\"c\"]}",
    "#/Candidates: A;B\n#/Weight Allowed: true\nt || A > B ^2 * 3 # c\n/EMPTY/\n",
    "2 1 [nick a b] (x y) 1 a=b 0 /* c */ 2 2 1 0 0 \"A\" \"B\"",
    "flowchart TD\na[x] -- é --> b & c{y}; c -.->|z| a:::k\nb@{ shape: é } <--> c\n",
    "<gexf><graph defaultedgetype=\"directed\"><node id=\"a\"/><edge source=\"a\" target=\"b\" weight=\"2\"/></graph></gexf>",
    "1 A\n2 B\n#\n1 2 x\n2 1 3\n",
    "a: b c \\\n d\nb: a\n",
    "Ada: a, b, c\nBen: c, b, a\n",
    "1) a.js > b.js\n2) b.js > c.js > d.js\n",
    "a b b c\nc a\n",
    "*Vertices 2\n*Arcs :1 \"x\"\n1 2\n*Arcs :2\n1: 2 1\n2 1\n",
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
const PIECES: &[&str] = &[
    "[",
    "]",
    ">",
    "<",
    "=",
    "%",
    "*",
    "½",
    "'",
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
const FLAGS: &[&str] = &[
    "",
    "",
    "",
    "",
    "",
    "",
    "",
    "",
    "--draws half --unranked last",
    "--range B2:C3",
    "--range A1:C9",
    "--best high",
    "--items rows --best low --reverse a",
    "--contest 1 --item 2 --score 3 --best low",
    "--columns 2..4",
    "--from 1,2 --to 3 --sum 4 --without A",
    "--header 2 --where 1!=A",
    "--input-format cvotes",
    "--input-format mermaid",
    "--input-format tgf",
    "--input-format successors",
    "--input-format cycles",
    "--input-format tsort",
    "--input-format json-graph",
    "--from 1 --to 2",
    "--from 1 --to 3 --scores 2",
    "--winner 3",
    "--from 1 --to 2 --share 3",
    "--weight 3 --where 1=x",
    "--input-format ballots",
    "--input-format rankings",
    "--input-format blt",
    "--input-format pgn",
    "--input-format dot",
    "--input-format gml",
    "--input-format graphml",
    "--input-format pajek",
    "--input-format matrix-market",
    "--input-format dimacs",
    "--input-format adjacency",
    "--input-format sized-arcs",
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
        let content = if file.starts_with("<table") { ods_of(file) } else { file.into() };
        let result = parse(
            "data",
            &content,
            &Options::from_flags(flags.split_whitespace().map(String::from)).unwrap(),
        )
        .map_err(|error| error.to_string());
        _ = values::parse(file);
        _ = order::parse(
            file,
            &Instance::new(2, vec![0; 4]).unwrap().with_labels(Some(vec!["A".into(), "1".into()])),
        );
        // Workbooks are read inside a net that turns a panic into this message.
        result.map_or_else(
            |error| !error.ends_with("it is damaged"),
            |reading| [0, reading.instance.n()].contains(&reading.diagonal.len()),
        )
    };
    std::panic::catch_unwind(attempt).unwrap_or(false)
}

#[test]
fn mutated_files_never_panic() {
    let rounds = std::env::var("LOP_FUZZ_ROUNDS").map_or(40_000, |rounds| rounds.parse().unwrap());
    let mutant = |round| {
        let mut random = Random::new(round, 0);
        let mut file: Vec<char> = SEEDS[random.below(SEEDS.len())].chars().collect();
        for _ in 0..random.between(1, 6) {
            let start = random.below(file.len() + 1);
            let longest = [0, 1, 4, 30][random.below(4)];
            let end = file.len().min(start + random.between(0, longest));
            file.splice(start..end, PIECES[random.below(PIECES.len())].chars());
        }
        (String::from_iter(file), FLAGS[random.below(FLAGS.len())])
    };
    let crashes: Vec<_> =
        (0..rounds).map(mutant).filter(|(file, flags)| !survives(file, flags)).take(12).collect();
    assert!(crashes.is_empty(), "{crashes:#?}");
}
