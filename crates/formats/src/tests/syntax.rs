//! The formats' own rules, and the graphs that tools print.

use super::*;

const RING: &str = "a|b|c: 0 1 0 / 0 0 1 / 1 0 0";
const HEAVY: &str = "a|b|c: 0 2 0 / 0 0 1 / 1 0 0";

#[test]
fn graphs_as_tools_print_them() {
    all_read_as(
        RING,
        "",
        &[
            r#"{"a": ["b"], "b": ["c"], "c": ["a"]}"#,
            r#"{"a": {"imports": ["b"], "imported_by": ["c"]}, "b": {"imports": ["c"], "imported_by": ["a"]}, "c": {"imports": ["a"]}}"#,
            r#"{"modules": [{"source": "a", "dependencies": [{"resolved": "b"}]}, {"source": "b", "dependencies": [{"resolved": "c"}]}, {"source": "c", "dependencies": [{"resolved": "a"}]}]}"#,
            r#"[["a", "b"], ["b", "c"], ["c", "a"]]"#,
            r#"{"elements": {"nodes": [{"data": {"id": "a"}}], "edges": [{"data": {"source": "a", "target": "b"}}, {"data": {"source": "b", "target": "c"}}, {"data": {"source": "c", "target": "a"}}]}}"#,
            "flowchart LR\n  a[One; two] -->|yes| b(Two) -- no --> c\n  %% note\n  subgraph s\n  c -.-> a; a --- c\n  end\n  style a fill:#f9f\n",
            "a: b\nb: c\nc: a\n",
            "Found 1 circular dependency!\n\n1) a > b > c\n",
            "Imports:\n- a -> b (1 import)\n- b -> c (l.3)\n- c -> a (2 imports)\n",
            "all.jar -> base\n  a -> b   all.jar\n  b -> c   all.jar\n  c -> a   base\n",
            "a b b c\nc a\n",
            ",a,b,c\na,false,true,false\nb,FALSE,FALSE,TRUE\nc,yes,no,no\n",
            ",a,b,c\na,a,X,\nb,,b,X\nc,X,,c\n",
        ],
    );
    all_read_as(
        HEAVY,
        "",
        &[
            r#"{"a": {"b": 2}, "b": {"c": {"weight": 1}}, "c": {"a": {}}}"#,
            r#"{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": 0, "target": 1, "value": 2}, {"source": 1, "target": 2}, {"source": 2, "target": 0}]}"#,
            r#"{"columns": ["a", "b", "c"], "index": ["a", "b", "c"], "data": [[0, 2, 0], [0, 0, 1], [1, 0, 0]]}"#,
            "1 a\n2 b\n3 c\n#\n1 2 2\n2 3 uses\n3 1\n",
            r#"<gexf><graph defaultedgetype="directed"><edge source="a" target="b" weight="2"/><edge source="b" target="c"/><edge source="c" target="a"/><edge source="a" target="c" type="undirected"/></graph></gexf>"#,
            r#"<g:graphml xmlns:g="g" xmlns:y="y"><g:key id="w" attr.name="weight"/><g:graph><g:node id="n0"><g:data key="k"><y:NodeLabel>a<y:node id="x"/></y:NodeLabel></g:data></g:node><g:node id="n1"><g:data key="name">b</g:data></g:node><g:node id="n2"><g:data key="name">c</g:data></g:node><g:edge source="n0" target="n1"><g:data key="w">2</g:data></g:edge><g:edge source="n1" target="n2"/><g:edge source="n2" target="n0"/></g:graph></g:graphml>"#,
            "strict digraph { a -> b [weight=2]; edge [weight=1]; a -> b -> c -> a }",
            "digraph { a -> b [key=k, weight=7]; a -> b [key=k, weight=2]; b -> c [weight=\"\"]; c -> a }",
            "digraph { subgraph s { edge [weight=2] } subgraph s { a -> b } subgraph t { subgraph s { b } -> c } c -> a }",
            "digraph { 1 [label=<<b>a</b>>]; 2 [name=b]; 3 [label=\"c\\n\"]; 1 -> 2 [weight=2]; 2 -> 3 -> 1 }",
            "*Vector v\n*Vertices 3\n1\n2\n3\n*Network n\n*Vertices 3\n1 a\n2 \"&#98;\"\n3 c\n*Arcs\n1 2 2\n*Notes\nx\n*Arcs\n2 3\n3 1\n",
        ],
    );
    let relations = "*Vertices 3\n1 a\n2 b\n3 c\n*Arcs :1 \"likes\"\n1 2\n2 3\n2: 1 2\n*Arcs :2 \"owes\"\n1: 3 1\n";
    assert!(read_with(relations, "").unwrap_err().contains("--where relation=owes"));
    all_read_as(RING, "--where relation=likes", &[relations]);
    all_read_as(HEAVY, "--sum relation", &[relations]);
}

#[test]
fn ballots_and_games_are_streams_of_tokens() {
    all_read_as(
        "A|B|C: 0 2 2 / 1 0 3 / 0 0 0",
        "--unranked ignore",
        &[
            "3 1 2 1 2 3 0 1 2 1 0 1 2 3 0 0 \"A\" \"B\" \"C\" \"Title\"",
            "3 1\n[nick a b c]\n2 a\nb c 0 /* late\nones */ 1 2 1 0\n1 2 3 0 0\n\"A\" \"B\"\n/* last */ \"C\"\n",
            "3 1\n(a 1) 1 2 3 0\n(a 2) 1 2 3 0\n(a 3) 2 1 0\n(a 4) 2 3 0\n0\n\"A\"\n\"B\"\n\"C\"\n",
            "#/Candidates: A ; B ; C\n#/Implicit Ranking: false\n#/Weight allowed: true\nx, y || A > B > D > C ^2 # note\nB > A\n/EMPTY/ * 4\nB > C * 1\n",
            "north || A > B > C * 2\nsouth, east || B > A\nsouth || B > C\n",
            "VoteKit ScoreProfile\nCandidates\n(A:0),(B:1),(C:2)\n0,1,2,&,Weight\n3,2,1,&,2\n1,2,,&,1\n,5,0,&,1\n",
            "r1,r2,r3,wt\nA,B,C,2\nB,A,,1\nB,C,,1\n",
        ],
    );
    all_read_as("A|B|C: 0 1 1 / 0 0 0 / 0 0 0", "", &["#/Candidates: A;B;C\nA\n"]);
    all_read_as(
        "A|B: 0 1 / 1 0",
        "",
        &[
            "[White \"A\"] [Black \"B\"] 1. e4 {0-1} 1-0 [White \"B\"]\n[Black \"A\"] [Result \"1-0\"]\n",
        ],
    );
}

#[test]
fn json_is_refused_with_its_place_and_its_limits() {
    for (file, cause) in [
        ("[".repeat(100_000), "too deep"),
        ("[{\"winner\": \"A\",\n \"loser\" \"B\"}]".into(), "line 2, column 10: expected `:`"),
        (
            "[{\"winner\": \"A\", \"loser\": \"B\"}, {\"winner\": \"A\"}]".into(),
            "record 2, field \"loser\": expected the name",
        ),
        (format!("[{{\"a\": [{}1]}}]", "1,".repeat(20_000)), "the limit is 10200 fields"),
        ("{\"directed\": false, \"nodes\": [], \"links\": []}".into(), "undirected"),
    ] {
        let error = read_with(file, "").unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn flags_are_never_narrowed_and_no_row_vanishes() {
    let melted = "row,col,wins\nA,B,1\nB,B,0\nB,C,2\nC,B,3\nC,C,0\nC,D,4\n";
    all_read_as("A|B|C|D: 0 1 0 0 / 0 0 2 0 / 0 3 0 4 / 0 0 0 0", "--from row --to col", &[melted]);
    all_read_as("B|C: 0 2 / 3 0", "--sides both", &[melted]);
    all_read_as("B|C: 0 2 / 3 0", "--from row --to col --without A --without D", &[melted]);
    all_read_as("B|C: 0 2 / 3 0", "--from row --to col --where row!=A --where col!=D", &[melted]);
    all_read_as("a|b|c: 0 1 0 / 0 0 1 / 0 0 0", "--from a --to b", &["a,b\na,b\nb,c\n"]);
    let paged = read_with("from,to\nA,B\nfrom,to\nB,A\n", "").unwrap();
    assert!(
        paged.warnings().any(|line| line.to_string().contains("1 row(s) that repeat the header"))
    );
    all_read_as("x|y: 0 1 / 0 0", "--from 'a,b' --to c", &["a,b,\"a,b\",c\n1,2,x,y\n"]);
    all_read_as(
        "x|y: 0 2 / 0 0",
        "--items rows --best high --reverse time",
        &["model,score,time\nx,9,1\ny,8,2\n"],
    );
    let votes = "year,by,song,points\n1,jury,x,5\n1,jury,y,4\n1,phone,x,1\n1,phone,y,3\n";
    all_read_as(
        "x|y: 0 0 / 1 0",
        "--contest year --item song --score points --best high --sum by",
        &[votes],
    );
}
