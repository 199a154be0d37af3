//! Files that invite a wrong reading are read as what they are, or refused with the flag that helps.

use super::workbooks::ods_of;
use super::*;
use rust_xlsxwriter::{ExcelDateTime, Format as Style, Formula, Workbook};

const RING: &str = "A|B|C: 0 1 0 / 0 0 1 / 1 0 0";

#[track_caller]
fn all_refused(cases: &[(&str, &str)]) {
    let results = cases.iter().map(|(file, words)| {
        (file, words, read_with(file, "").map(|reading| shape(&reading.instance)))
    });
    let wrong: Vec<_> = results
        .filter(|(_, words, result)| !result.as_ref().is_err_and(|error| error.contains(*words)))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn warnings(file: impl AsRef<[u8]>) -> String {
    read_with(file, "").unwrap().warnings().map(ToString::to_string).collect::<Vec<_>>().join("; ")
}

#[test]
fn times_and_ids_are_no_weights() {
    all_read_as(
        RING,
        "",
        &[
            "winner,loser,year_played\nA,B,7\nB,C,8\nC,A,8\n",
            "winner,loser,match\nA,B,7\nB,C,3\nC,A,8\n",
            "winner,loser,when\nA,B,2031\nB,C,2031\nC,A,2032\n",
            "from,to,x\nA,B,501\nB,C,502\nC,A,503\n",
            "A,B,20310101\nB,C,20310102\nC,A,20311231\n",
            "```csv\nwinner,model_b,model_a\nmodel_a,B,A\nmodel_a,C,B\nmodel_b,C,A\n```\n",
            "A B 1600000000\nB C 1600000500\nC A 1700000000\n",
            "A,B,2031-01-01\nB,C,2031-01-02\nC,A,2031-05-01\n",
        ],
    );
    all_read_as(
        "A|B|C: 0 2031 0 / 0 0 2031 / 2032 0 0",
        "",
        &["from,to,value\nA,B,2031\nB,C,2031\nC,A,2032\n"],
    );
    all_refused(&[("winner,loser,lead\nA,B,4\nB,C,2\nC,A,9\n", "--weight lead")]);
}

#[test]
fn signs_that_look_like_something_else() {
    all_read_as(
        "a|A|b: 0 1 0 / 0 0 1 / 1 0 0",
        "",
        &["from,to\na,A\nA,b\nb,a\n", ",a,A,b\na,0,1,0\nA,0,0,1\nb,1,0,0\n"],
    );
    all_read_as("x|#red: 0 3 / 4 0", "", &["# a note\nx #red 3\n#red x 4\n"]);
    all_read_as(
        "0 -3 / 3 0",
        "",
        &["%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 3\n"],
    );
    all_read_as("Team 1|Team 2: 0 1 / 0 0", "", &["Team 1 -> Team 2\n"]);
    all_read_as(
        "a|b|c: 0 0 2 / 0 0 5 / 0 0 0",
        "",
        &["strict digraph { edge [weight=2] {a b} -> c; b -> c [weight=5] }"],
    );
    all_read_as("A|B|C: 0 3 0 / 1 0 4 / 0 2 0", "", &[",A,B,C\nA,NA,3,NA\nB,1,NA,4\nC,NA,2,NA\n"]);
    all_read_as("A|C: 0 2 / 0 0", "", &["3 1\n-2\n2 1 2 3 0\n0\n\"A\"\n\"B\"\n\"C\"\n\"Title\"\n"]);
    all_read_as(
        "x|X: 0 1 / 0 0",
        "",
        &["# NUMBER ALTERNATIVES: 2\n# ALTERNATIVE NAME 1: x\n# ALTERNATIVE NAME 2: X\n1: 1,2\n"],
    );
}

#[test]
fn two_readings_are_refused_with_the_flags_that_settle_it() {
    all_refused(&[
        ("respondent,Tea,Cocoa,Milk\n1,50,3,4\n2,4,4,2\n3,2,5,3\n", "--best high"),
        (",Q1,Q2,Q3\nR1,5,3,4\nR2,4,4,2\nR3,2,5,3\n", "--best high"),
        ("Tea,Cocoa,Milk,Juice\n1,2,3,4\n3,1,4,2\n2,1,3,4\n4,3,2,1\n", "--best low"),
        ("Tea,Cocoa,Milk\n5,2,3\n3,1,2\n2,1,1\n4,4,5\n1,2,2\n", "--best high"),
        ("1,2,3\n3,1,2\n2,1,3\n1,3,2\n1,2,3\n", "--input-format ballots"),
        (
            ",A,B,P,Q,R\nA,1,2,3,4,5\nB,1,2,3,4,5\nC,1,2,3,4,5\nD,1,2,3,4,5\nE,1,2,3,4,5\n",
            "--range B2:F6",
        ),
        (",A,B,C,Utd\nA,-,2,3,4\nB,1,-,3,4\nC,1,2,-,4\nUnited,1,2,3,-\n", "only 3 of 4"),
        (",D1,D2\nDOM_1,11,12\nDOM_2,13,14\nIMP_1,15,16\nIMP_2,17,18\n", "--range B4:C5"),
        ("home,away,crowd\nA,B,500\nB,C,700\n", "who won"),
        ("A,2,B,1\nB,0,C,0\nC,1,A,2\nA,1,C,0\nB,3,A,1\n", "--scores COL,COL"),
        ("A,B,2-1\nB,C,0-0\nC,A,1-2\n", "--scores COL,COL"),
        ("from,to,kind,tonnes\nA,B,x,5\nB,C,y,9\n", "--weight tonnes"),
        ("A,B,1\nB,C,2\nC,A,3\nA,C,4\nB,A,5\n", "--weight 3"),
        (
            "year,from,to,value\n2020,A,B,1\n2020,B,A,2\n2021,A,B,3\n2021,B,A,4\n",
            "--where year=2020",
        ),
        ("4 3\n3 2\n2 1\n1 4\n", "--input-format sized-arcs"),
        ("Our vote on lunch\nA > B\nB > A\n", "A title needs a #"),
        ("No.,Sheet\n1,Flows of goods\n2,Notes on method\n3,Contact\n", "expected"),
    ]);
}

#[test]
fn undirected_damaged_and_endless_graphs_are_refused() {
    let deep = |open: &str, repeated: &str| format!("{open}{}", repeated.repeat(100_000));
    all_refused(&[
        ("graph { a -- b }", "undirected"),
        ("graph [ node [ id 1 ] ]", "undirected"),
        (
            "<graphml><graph edgedefault=\"undirected\"><edge source=\"a\" target=\"b\"/></graph></graphml>",
            "undirected",
        ),
        ("*Vertices 2\n*Edges\n1 2\n", "undirected"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "undirected"),
        ("p edge 2 1\ne 1 2\n", "undirected"),
        ("3 2\n2\n1 3\n2\n", "undirected"),
        ("a -- b\nb -- c\n", "undirected"),
        ("# Undirected graph: x\n1\t2\n2\t3\n3\t4\n4\t1\n", "undirected"),
        ("Source,Target,Type\n1,2,Undirected\n", "undirected"),
        ("p sp 3 2\na 1 2 5\n", "line 1, column 1: expected 2 arcs"),
        ("p sp 3 1\na 1 4 5\n", "line 2, column 5: expected a number from 1 to 3"),
        ("p sp 99999999999 1\n", "too many"),
        ("digraph { a -> b", "found the end of the file"),
        ("digraph { a -> b } digraph { c }", "after one graph"),
        (&deep("digraph ", "{"), "too deep"),
        (&deep("graph [", " a ["), "too deep"),
        (&deep("<graphml>", "<graph>"), "too deep"),
    ]);
    let mut bomb = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    std::io::Write::write_all(&mut bomb, &vec![b'1'; 1 << 20]).unwrap();
    assert!(read_with(bomb.finish().unwrap().repeat(300), "").unwrap_err().contains("too large"));
}

#[test]
fn spellings_of_one_name() {
    all_read_as("A|B: 0 5 / 12 0", "", &["A,B,５\nＢ,Ａ,１２\n"]);
    assert!(
        warnings("winner,loser\nOtters,Foxes\nFoxes,Otters.\n")
            .contains("nearly agree, but are read as different items: \"Otters\", \"Otters.\"")
    );
    assert!(
        warnings("winner,loser\nBadgers,A\nBadgers,B\nA,Badgers\nBagders,B\n")
            .contains("\"Bagders\"")
    );
    assert_eq!(
        warnings("winner,loser\nTeam A,Team B\nTeam A,Team C\nTeam A,U-1-1\nU-11,Team B\n"),
        ""
    );
}

#[test]
fn what_a_sheet_shows_is_what_is_read() {
    let book = |fill: &dyn Fn(&mut rust_xlsxwriter::Worksheet)| {
        let mut workbook = Workbook::new();
        workbook.add_worksheet().write_row_matrix(0, 0, [[0, 9], [9, 0]]).unwrap().set_hidden(true);
        let sheet = workbook.add_worksheet().set_active(true);
        sheet
            .write_row_matrix(0, 0, [["from", "to", "weight"], ["A", "B", ""], ["A", "C", ""]])
            .unwrap()
            .write_column(1, 2, [1, 2])
            .unwrap();
        fill(sheet);
        read_with(workbook.save_to_buffer().unwrap(), "").map(|reading| shape(&reading.instance))
    };
    let fork = Ok("A|B|C: 0 1 2 / 0 0 0 / 0 0 0".to_owned());
    assert_eq!(book(&|_| {}), fork);
    assert_eq!(book(&|sheet| _ = sheet.merge_range(1, 0, 2, 0, "A", &Style::new())), fork);
    assert_eq!(book(&|sheet| _ = sheet.write(2, 2, Formula::new("=1+1").set_result("2"))), fork);
    assert!(
        book(&|sheet| _ = sheet.write(2, 2, Formula::new("=1+1")))
            .unwrap_err()
            .contains("(cell C3): this formula has no stored value")
    );
    assert!(
        book(&|sheet| _ = sheet.write(2, 1, Formula::new("=NA()").set_result("#N/A")))
            .unwrap_err()
            .contains("the error #N/A")
    );
    let day = ExcelDateTime::from_ymd(2020, 1, 1).unwrap();
    assert!(
        book(&|sheet| _ =
            sheet.write_with_format(2, 1, &day, &Style::new().set_num_format("d/m/yy")))
        .unwrap()
        .starts_with("A|B|2020-01-01:")
    );

    let row = |cells: &str| format!("<table:table-row>{cells}</table:table-row>");
    let number = |value: u8| format!("<table:table-cell office:value=\"{value}\"/>");
    let sheet = |corner: &str| {
        ods_of(
            &(row(&format!("{}{corner}{}", number(0), number(2)))
                + &row(&[3, 0, 4].map(number).concat())
                + &row(&[5, 6, 0].map(number).concat())),
        )
    };
    let shape = "<table:table-cell><draw:frame><text:p>7</text:p></draw:frame></table:table-cell>";
    all_read_as(
        "0 0 2 / 3 0 4 / 5 6 0",
        "",
        &[sheet("<table:covered-table-cell office:value=\"7\"/>"), sheet(shape)],
    );
    assert!(
        read_with(sheet("<table:table-cell table:formula=\"of:=1\"/>"), "")
            .unwrap_err()
            .contains("no stored value")
    );
}

#[test]
fn ovals_are_ballots_and_no_numbers() {
    let oval = |contest: &str, id: usize, place: usize| {
        let name = ["A", "B", "C"][id];
        format!(",\"Choice_{id}_1:{contest}:{place}:Number of Winners 1:{name}:NON\"")
    };
    let header = |last: &str| {
        let ovals =
            (0..6).map(|at| oval(if at < 4 { "Mayor, 1" } else { last }, at / 2, 1 + at % 2));
        "RowNumber".to_string() + &ovals.collect::<String>()
    };
    // A before B, C before A, and an overvote of A and B before C.
    let file = |last: &str| header(last) + "\n1,1,0,0,1,0,0\n2,0,1,0,0,1,0\n3,1,0,1,0,0,1\n";
    all_read_as("A|B|C: 0 1 1 / 0 0 1 / 1 0 0", "--unranked ignore", &[file("Mayor, 1")]);
    all_read_as("A|B|C: 0 2 2 / 0 0 2 / 1 1 0", "", &[file("Mayor, 1")]);
    all_refused(&[
        (&file("Sheriff"), "several contests"),
        (&file("Mayor, 1").replace("\n2,0", "\n2,7"), "expected 1 for a filled oval"),
    ]);
}

#[test]
fn the_type_of_a_votekit_candidate_is_no_part_of_its_name() {
    let file = |version: &str, candidates: &str| {
        format!(
            "VoteKit RankProfile{version}\nCandidates\n{candidates}\nRanking_1,Ranking_2,&,Weight\n{{'0'}},{{'1'}},&,2\n"
        )
    };
    all_read_as(
        "A:x|B: 0 2 / 0 0",
        "",
        &[file(",v2", "(A:x:str:0),(B:str:1)"), file("", "(A:x:0),(B:1)")],
    );
}

#[test]
fn pgn_may_have_a_preface_but_needs_a_result() {
    let game =
        |result: &str| format!("[White \"A\"]\n[Black \"B\"]\n[Result \"{result}\"]\n\n{result}\n");
    let preface = format!("{{{}}}\n", "On these games, 1 2\n".repeat(20));
    all_read_as("A|B: 0 1 / 0 0", "", &[preface + &game("1-0")]);
    all_refused(&[(&game("*"), "none of the 1 has a result")]);
}

#[test]
fn a_markdown_table_holds_what_it_shows() {
    let file = "| from | to | weight |\n|---|---|---|\n| [A](https://example.org/a) | B | **1** |\n\
        | `B` | **[C](c.md)** | [1](#source) |\n| C | A | 1 |\n";
    all_read_as(RING, "", &[file]);
}

#[test]
fn a_shoot_out_in_brackets_leaves_a_draw() {
    let season = "home,away,home_score,away_score\nA,B,2,0\nB,C,1,0\nC,A,3,1\n";
    let draws = ["A,C,(4) 1,1 (2)\n", "A,C,0 (3),0 (5)\n"];
    all_read_as(RING, "", &draws.map(|draw| format!("{season}{draw}")));
}

#[test]
fn judges_lists_under_a_title_do_not_lose_their_first_choices() {
    let lists = "Ada: tea, milk, cola, rum\nBo: milk, tea, rum, cola\nCy: cola, rum, tea, milk\nDi: rum, cola, milk, tea\n";
    all_refused(&[(&format!("Our drinks\n{lists}"), "A title needs a #")]);
    assert_eq!(
        read_with(format!("# Our drinks\n{lists}"), "").unwrap().instance.total_weight(),
        24.into()
    );
}

#[test]
fn a_name_in_two_encodings_is_refused() {
    let joined = |first: &str, second: &[u8]| {
        [format!("winner,loser\n{first},Ash\nAsh,Elm\nElm,{first}\n").as_bytes(), second, b",Elm\n"]
            .concat()
    };
    let files = [
        (joined("Müller", b"M\xfcller"), ""),
        (joined("Città Alta", b"Citt\xe0 Alta"), "--encoding windows-1252"),
        (joined("Дуб", b"\xc4\xf3\xe1"), "--encoding windows-1251"),
        (joined("Müller", "MÃ¼ller".as_bytes()), ""),
    ];
    for (file, flags) in files {
        let refusal = read_with(file, flags).unwrap_err();
        assert!(refusal.contains("are one name in two encodings"), "{refusal}");
    }
    assert_eq!(read_with(joined("Müller", "Möller".as_bytes()), "").unwrap().instance.n(), 4);
}

#[test]
fn a_score_in_words_is_refused_and_a_word_is_unranked() {
    let board = |cell: &str| format!("model,maths,code\nA,71,64\nB,{cell},80\nC,50,20\n");
    let flags = "--items rows --best high";
    for cell in ["about 70", ">90", "~20", "60-70"] {
        let refusal = read_with(board(cell), flags).unwrap_err();
        assert!(refusal.contains("line 3, column 2: expected a score"), "{refusal}");
    }
    let unranked = "A|B|C: 0 0 2 / 1 0 1 / 0 0 0";
    all_read_as(unranked, flags, &["", "DNF", "DNF (lap 12)"].map(board));
    all_read_as(unranked, &format!("{flags} --missing '>90'"), &[board(">90")]);
}
