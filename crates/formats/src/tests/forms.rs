//! Ways to write the same data.

use super::*;

const PLAIN: &str = "0 5 2 / 1 0 7 / 3 4 0";
const NAMED: &str = "A|B|C: 0 5 2 / 1 0 7 / 3 4 0";

#[test]
fn lolib_files() {
    all_read_as(
        PLAIN,
        "",
        &[
            "3\n0 5 2\n1 0 7\n3 4 0\n",
            "3 0 5 2 1 0 7 3 4 0",
            "3 0 5 2\n1 0 7 3\n4 0",
            "Table 7 of 1975, 3 sectors\n3\n09 005\n2 1 9 7 3\n4 9",
            "1975\n3\n0 5 2\n1 0 7\n3 4 0\n",
            "3 3\n3\n0 5 2\n1 0 7\n3 4 0\n",
            "# made by hand\n\n  3\r\n0\t5\t2\r\n\r\n1 0 7 # second\r\n3 4 0\r\nSource: our own\r\n\x1a",
            "\u{feff}3\r0 5.0 2e0\r1 x +7\r3 4 -\r",
        ],
    );
    all_read_as("0 -0.25 / 1.5 0", "", &["2\n0 −.25\n1.50 0.123456\n"]);
    all_read_as("0", "", &["1\n7\n", "one\n1\n0"]);
}

#[test]
fn tables_without_labels() {
    all_read_as(
        PLAIN,
        "",
        &[
            "0,5,2\n1,0,7\n3,4,0",
            "0\t5\t2\n1\t0\t7\n3\t4\t0\n",
            "  0  5 2\n 1 0   7\n3 4 0",
            "0, 5, 2,\n1, 0, 7,\n\n3, 4, 0,\n,,,\n",
            ",5,2\n1,,7\n3,4,\n",
            "x;5;2\n1;X;7\n3;4;NA\n",
            "- 5 2\n1 - 7\n3 4 -\n",
            "\"0\",\"5\",\"2\"\n\"1\",\"0\",\"7\"\n\"3\",\"4\",\"0\"\n",
            "0.000000000000000000e+00 5.000000000000000000e+00 2.0e+00\n1.0e+00 nan 7.0e+00\n3.0e+00 4.0e+00 0.0e+00\n",
            "Flows, 2020\n0,5,2\n1,0,7\n3,4,0\nSource: our own, 2021\n",
            "# a comment of some words\n0 5 2\n1 0 7\n3 4 0\n",
            "Flows in 2020 between three sectors\n0 5 2\n1 0 7\n3 4 0\nRevised 2021\n",
            "3\n0,5,2\n1,0,7\n3,4,0\n",
            ",,,\n,0,5,2\n,1,0,7\n,3,4,0\n",
            "9,5,2\n1,8,7\n3,4,6\n",
            "sep=;\n0;5;2\n1;0;7\n3;4;0",
        ],
    );
    all_read_as("0 1 2 / 0 0 3 / 0 0 0", "", &[",1,2\n,,3\n,,\n", "0,1,2\n,0,3\n,,0"]);
    all_read_as(
        "0 1 2 3 / 1 0 4 5 / 2 4 0 6 / 3 5 6 0",
        "",
        &["0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0"],
    );
}

#[test]
fn tables_with_labels() {
    all_read_as(
        NAMED,
        "",
        &[
            ",A,B,C\nA,0,5,2\nB,1,0,7\nC,3,4,0\n",
            "from\\to,A,B,C\nA,0,5,2\nB,1,0,7\nC,3,4,0\n",
            "\"A\" \"B\" \"C\"\n\"A\" NA 5 2\n\"B\" 1 NA 7\n\"C\" 3 4 NA\n",
            "A\tB\tC\nA\t0\t5\t2\nB\t1\t0\t7\nC\t3\t4\t0\n",
            "   A  B  C\nA  0  5  2\nB  1  0  7\nC  3  4  0\n",
            "A,B,C\n0,5,2\n1,0,7\n3,4,0\n",
            "C,B,A,name\n2,5,0,A\n7,0,1,B\n0,4,3,C\n",
            "A title\n,A,B,C,note\nA,0,5,2,one two\nB,1,0,7,x y\nC,3,4,0,z\n",
            "# A,B,C\n0,5,2\n1,0,7\n3,4,0\n",
            "A,0,5,2\nB,1,0,7\nC,3,4,0\n",
            ",A,B,C\n0,0,5,2\n1,1,0,7\n2,3,4,0\n",
            ",0,1,2\nA,0,5,2\nB,1,0,7\nC,3,4,0\n",
            "\"\",\"V1\",\"V2\",\"V3\"\n\"A\",0,5,2\n\"B\",1,0,7\n\"C\",3,4,0\n",
            "; c ;a; \"b\" \n A ;2;-;5\nB;7;1;-\nC;-;3;4\n",
            "Flows from A to B, 2020,,,\n# million\n,,,\n,A,B,C,\nA,,5,2,\n\nB,1,,7,\nC,3,4,,\n,,,\n\"Source: us, 2021\",,,\n",
            "\"Unclosed title\n,A,B,C\nA,0,5,2\nB,1,0,7\nC,3,4,0\n",
            ",A,B,C,Total\nA,0,5,2,7\nB,1,0,7,8\nC,3,4,0,7\nTotal,4,9,9,22\n",
            ",A,B,C,合計\nA,0,5,2,7\nB,1,0,7,8\nC,3,4,0,7\n合計,4,9,9,22\n",
            "A,B,C,Sum\n0,5,2,7\n1,0,7,8\n3,4,0,7\n4,9,9,22\n",
            ",A,B,C,Final demand,Total output\nA,9,5,2,10,26\nB,1,9,7,n/a,17\nC,3,4,9,1,17\nValue added,1,1,1\nTotal output,14,19,19,,\n",
            ",,10,20,30\ncode,name,A,B,C\n10,A,0,5,2\n20,B,1,0,7\n30,C,3,4,0\n",
        ],
    );
    all_read_as(NAMED, "--labels positional", &[",x,y,z\nA,0,5,2\nB,1,0,7\nC,3,4,0\n"]);
    all_read_as(
        "Shell|BP|Total: 0 5 2 / 1 0 7 / 3 4 0",
        "",
        &[",Shell,BP,Total\nShell,0,5,2\nBP,1,0,7\nTotal,3,4,0\n"],
    );
    all_read_as(
        "a, \"b\"|#1|c d: 0 5 2 / 1 0 7 / 3 4 0",
        "",
        &[",\"a, \"\"b\"\"\",#1,c.d\n\"a, \"\"b\"\"\",0,5,2\n#1,1,0,7\n\"c\nd\",3,4,0\n"],
    );
    all_read_as(
        "A|B: 0 5 / 1 0",
        "",
        &[
            ",A,B\nA,0,5\nB,1,0\n",
            "team,A,B\nA,x,5\nB,1,x\n",
            "A,B\nA,0,5\nB,1,0\n",
            "A,B\n0,5\n1,0",
        ],
    );
    all_read_as("A: 0", "", &[",A\nA,3\n"]);
}

#[test]
fn numeric_codes_are_labels() {
    all_read_as(
        "101|102|103: 0 5 2 / 1 0 7 / 3 4 0",
        "",
        &[
            ",101,102,103\n101,0,5,2\n102,1,0,7\n103,3,4,0\n",
            ",101,102,103\n101,,5,2\n102,1,,7\n103,3,4,\n",
            "code;103;101;102\n101;2;9;5\n102;7;1;9\n103;9;3;4\n",
            "101 102 103\n101 0 5 2\n102 1 0 7\n103 3 4 0\n",
            "\"\",\"X101\",\"X102\",\"X103\"\n\"101\",0,5,2\n\"102\",1,0,7\n\"103\",3,4,0\n",
            "101,102,103\n0,5,2\n1,0,7\n3,4,0\n",
            "101,102,103\n9,5,2\n1,8,7\n3,4,6\n",
            "101,0,5,2\n102,1,0,7\n103,3,4,0\n",
            "Table of 2020\n,101,102,103,FD\n101,0,5,2,9\n102,1,0,7,9\n103,3,4,0,9\nVA,1,1,1,\n",
        ],
    );
    all_read_as(
        "0|1|2: 0 5 2 / 1 0 7 / 3 4 0",
        "",
        &[",0,1,2\n0,0,5,2\n1,1,0,7\n2,3,4,0\n", "0,1,2\n0,5,2\n1,0,7\n3,4,0\n"],
    );
    all_read_as(
        "1|2|3: 0 5 2 / 1 0 7 / 3 4 0",
        "--labels both",
        &["0,1,2,3\n1,0,5,2\n2,1,0,7\n3,3,4,0\n"],
    );
}

#[test]
fn decimal_marks_and_thousands() {
    all_read_as(
        "0 1234.5 / -0.25 0",
        "",
        &[
            "0;1.234,5\n−0,25;0",
            "0,\"1,234.5\"\n-0.25,0",
            "0\t1 234,5\n-0,25\t0",
            "0 1234,5\n-0,25 0",
            "0;1'234.5\n-.25;0",
            "0,\"1234,5\"\n\"-0,25\",0",
        ],
    );
    all_read_as("0 1234 / 5 0", "", &["0,\"1,234\"\n5,0"]);
    all_read_as("0 1234 / 5 0", "--decimal-mark comma", &["0;1.234\n5;0"]);
}

#[test]
fn encodings() {
    let text = ",Café,Œuf\r\nCafé,0,5\r\nŒuf,1,0\r\n";
    let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    all_read_as(
        "Café|Œuf: 0 5 / 1 0",
        "",
        &[wide("\u{feff}", u16::to_le_bytes), wide("\u{feff}", u16::to_be_bytes)],
    );
    all_read_as("Café|Œuf: 0 5 / 1 0", "--encoding utf-16le", &[wide("", u16::to_le_bytes)]);
    for (encoding, [a, b]) in [
        (encoding_rs::WINDOWS_1252, ["Café crème", "Gâteau"]),
        (encoding_rs::SHIFT_JIS, ["東京大学", "京都大学"]),
        (encoding_rs::EUC_KR, ["서울특별시", "부산광역시"]),
        (encoding_rs::WINDOWS_1253, ["Αθήνα", "Θεσσαλονίκη"]),
    ] {
        let text = format!(",{a},{b}\n{a},0,5\n{b},1,0\n");
        all_read_as(&format!("{a}|{b}: 0 5 / 1 0"), "", &[encoding.encode(&text).0]);
    }
    all_read_as(
        "Да|Нет: 0 5 / 1 0",
        "--encoding windows-1251",
        &[encoding_rs::WINDOWS_1251.encode(",Да,Нет\nДа,0,5\nНет,1,0").0],
    );
}

#[test]
fn arc_lists() {
    all_read_as(
        "A|B|C: 0 5 0 / 0 0 7 / 3 0 0",
        "",
        &[
            "A,B,5\nB,C,7\nC,A,3\n",
            "from,to,weight\nA,B,2\nb,C,7\nC,C,9\nC, a ,3\nA,B,3\n",
            "Results, 2020\nloser;winner;count\nB;A;4,5\nC;B;7\nA;C;3\nB;A;0,5\nSource: us\n",
            "A B 5\nB C 7\nC A 3\n",
            "# who beat whom\nA\tB\t5\nB\tC\t7\nC\tA\t3\n",
            "this,that,amount\nA,B,5\nB,C,7\nC,A,3\n",
            ",source,target,weight\n0,A,B,5\n1,B,C,7\n2,C,A,3\n",
            "\"from\" \"to\" \"weight\"\n\"1\" \"A\" \"B\" 5\n\"2\" \"B\" \"C\" 7\n\"3\" \"C\" \"A\" 3\n",
            "date,winner_name,loser_name,margin\n2020-01-01,A,B,5\n2020-01-02,B,C,7\n2020-01-03,C,A,3\n",
        ],
    );
    all_read_as(
        "x|y|z: 0 2 0 / 0 0 1 / 1 0 0",
        "",
        &[
            "x,y\ny,z\nz,x\nx,y\n",
            "Winner,Loser\nx,y\ny,z\nz,x\nx,y\n",
            "winner,loser,year\nx,y,2001\ny,z,2001\nz,x,2002\nx,y,2002\n",
        ],
    );
    all_read_as("Team 1|Team 2: 0 1 / 1 0", "", &["Team 1,Team 2\nTeam 2,Team 1\n"]);
    all_read_as(
        "1|2|3: 0 5 1 / 0 0 7 / 3 0 0",
        "",
        &[
            "3,1,3\n1,2,5\n2,3,7\n1,3,1\n",
            "1 2 5\n2 3 7\n3 1 3\n1 3 0.5\n1 3 0.5\n",
            "i,j,w\n1,2,5\n2,3,7\n3,1,3\n1,3,1\n",
        ],
    );
    all_read_as("1|2|3: 0 5 0 / 0 0 7 / 3 0 0", "", &["from,to,weight\n1,2,5\n2,3,7\n3,1,3\n"]);
    all_read_as("1|2|3: 0 5 0 / 0 0 7 / 3 0 0", "--input-format arcs", &["1,2,5\n2,3,7\n3,1,3\n"]);
    all_read_as("é|b: 0 2 / 0 0", "", &["é,b\nE\u{301},b\n"]);
    all_read_as("a|b: 0 0.3 / 0 0", "", &["a,b,0.1\na,b,0.2\n"]);
}

#[test]
fn a_title_about_as_wide_as_its_matrix_is_no_header_of_arcs() {
    let rows = "0 1 2 3 4\n2 0 3 4 1\n3 4 0 1 2\n4 1 2 0 3\n1 2 3 4 0\n";
    let expected = rows.trim_end().replace('\n', " / ");
    all_read_as(&expected, "", &[format!("From row to column\n{rows}")]);
}

#[test]
fn ballots() {
    let file = "# DATA TYPE: toi\n# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 6\n# ALTERNATIVE NAME 1: A\n# ALTERNATIVE NAME 2: B: b\n# ALTERNATIVE NAME 3: C\n3: 1,{2,3}\n2: 3, 1\n1: {1, 2}\n";
    all_read_as("A|B: b|C: 0 3 3 / 0 0 0 / 2 0 0", "", &[file]);
    all_read_as("A|B: b|C: 0 5 4 / 0 0 1 / 2 2 0", "--unranked last", &[file]);
    all_read_as(
        "A|B: 0 2 / 1 0",
        "--input-format preflib",
        &["2\n1,A\n2,B\n3,3,2\n2,1,2\n1,2,1\n"],
    );
}

#[test]
fn what_is_left_out_filled_in_or_rounded_is_said() {
    let notes = |file: &str| {
        read_with(file, "")
            .unwrap()
            .warnings()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join("; ")
    };
    let economy = ",A,B,Exports,Total\nA,1,,4,5\nB,2,3,1,6\nWages,1,1,,2\nTotal,4,4,5,13\n";
    assert_eq!(
        notes(economy),
        "1 empty cell(s) off the diagonal count as zero, the first at line 2, column 3; left out the rows \"Wages\", \"Total\" (2 row(s), 31.2% of the weight); left out the columns \"Exports\", \"Total\" (2 column(s), 50.0% of the weight)"
    );
    assert!(notes("0,123456.7\n0.30000000000000004,0").contains("rounded to 12 decimals"));
    assert_eq!(notes("0 1.000000000000000056e-01\n1.234566999999999971e+05 0"), "");
}

#[test]
fn orderings() {
    let named =
        read_with(",Real Madrid,\"B, b\",C\nReal Madrid,0,5,2\n\"B, b\",1,0,7\nC,3,4,0\n", "")
            .unwrap()
            .instance;
    for text in [
        "3 1 2",
        "2,0,1\n",
        "3\n1\n2\n",
        "[2, 0, 1]",
        "C\nreal  madrid\nB, b\n",
        "C, Real Madrid, \"B, b\"",
        "C;Real Madrid;B, b",
    ] {
        assert_eq!(order::parse(text, &named), Ok(Ordering::new(&[2, 0, 1]).unwrap()), "{text}");
    }
    for (text, cause) in [
        ("1 2", "too few"),
        ("1 2 2", "repeated"),
        ("1 2 4", "from 1 to 3"),
        ("C\nD\nB, b", "line 2, column 1: expected a label"),
    ] {
        assert!(order::parse(text, &named).unwrap_err().to_string().contains(cause), "{text}");
    }
}
