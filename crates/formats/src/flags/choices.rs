//! The flags whose value is one of a few words.

use super::choice::flag_enums;
use super::{Spelling, Value};

flag_enums! {
    /// What a file holds.
    Format {
        Lolib = "lolib": "The size n, then n×n numbers, after an optional title",
        Matrix = "matrix": "A table of weights, as text or in a spreadsheet",
        Arcs = "arcs": "Rows with two sides: arcs, flows or results",
        Pgn = "pgn": "Chess games",
        Preflib = "preflib": "A PrefLib file",
        Ballots = "ballots": "A table of ballots, of judges' scores or of contests",
        Rankings = "rankings": "Lines such as A > B = C, or lists of sets",
        Cvotes = "cvotes": "The Condorcet Election Format",
        Blt = "blt": "BLT ballots, or their Scottish layout",
        Dot = "dot": "Graphviz",
        Mermaid = "mermaid": "A Mermaid flowchart",
        Gml = "gml": "The Graph Modelling Language",
        Graphml = "graphml": "GraphML",
        Gexf = "gexf": "Gephi's GEXF",
        Tgf = "tgf": "The Trivial Graph Format",
        JsonGraph = "json-graph": "Nodes and links, or a map from each item to its successors",
        Pajek = "pajek": "A Pajek network",
        MatrixMarket = "matrix-market": "Matrix Market",
        Dimacs = "dimacs": "A line p, then lines a from to weight",
        Adjacency = "adjacency": "A line n m 0, then each item's successors (PACE 2022)",
        Successors = "successors": "Lines a: b c, or a b c, where a points to the others",
        Cycles = "cycles": "A cycle to a line, whose last item points to its first",
        Tsort = "tsort": "Words that go in pairs, any number to a line",
        SizedArcs = "sized-arcs": "A line n m, then m arcs",
        Crossings = "crossings": "One-sided crossing minimisation (PACE 2024)",
    }
    /// Where a table has its labels.
    Labels {
        None = "none": "Nowhere; a list has no header",
        Rows = "rows": "In the first column",
        Columns = "columns": "In the first row; a list has a header",
        Both = "both": "In both, matched by name",
        Positional = "positional": "In both, under different names: the columns come in the order of the rows",
    }
    /// The sign before the decimals.
    Mark {
        Point = "point": "1,234.5",
        Comma = "comma": "1.234,5",
    }
    /// What separates the cells of a table.
    Delimiter {
        Tab = "tab": "",
        Semicolon = "semicolon" [";"]: "",
        Comma = "comma" [","]: "",
        Bar = "bar" ["|"]: "",
        Space = "space": "",
    }
    /// How a ballot counts the alternatives that it leaves out.
    Unranked {
        Ignore = "ignore": "It says nothing about them",
        Last = "last": "They tie below all that it ranks",
    }
    /// What a drawn match counts.
    Draws {
        Ignore = "ignore": "For neither side",
        Half = "half": "Half for each side",
    }
    /// Which end of a scale is the good one.
    Best {
        High = "high": "Scores: more is better",
        Low = "low": "Ranks or times: less is better",
    }
    /// Where the items of a table of scores stand.
    Axis {
        Columns = "columns": "Each row is a judge",
        Rows = "rows": "Each column is a judge, such as a task of a leaderboard",
    }
    /// Which names of a list of flows are items.
    Sides {
        Any = "any": "All",
        Both = "both": "Those on both sides, as the sectors of an input-output table",
    }
}

impl Best {
    pub(crate) fn reversed(self) -> Self {
        if self == Self::High { Self::Low } else { Self::High }
    }
}
