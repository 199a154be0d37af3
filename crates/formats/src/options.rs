//! All that can be said about a source. The user says some of it, and detection proposes the rest.

use super::cells::CellRange;
use super::choice::{Value, flag_enums};
use lop_core::Decimal;

flag_enums! {
    /// What a file holds.
    Format {
        Lolib = "lolib": "The size n, then n×n numbers, after an optional title",
        Matrix = "matrix" ["csv", "tsv", "text", "xlsx", "xls", "ods"]: "A table of weights, as text or in a spreadsheet",
        Arcs = "arcs" ["arc-list", "edges", "matches"]: "Rows with two sides: arcs, flows or results",
        Pgn = "pgn": "Chess games",
        Preflib = "preflib" ["soc", "soi", "toc", "toi", "cat", "wmd", "pwg"]: "A PrefLib file",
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
        MatrixMarket = "matrix-market" ["mtx"]: "Matrix Market",
        Dimacs = "dimacs": "A line p, then lines a from to weight",
        Adjacency = "adjacency": "A line n m 0, then each item's successors (PACE 2022)",
        Successors = "successors": "Lines a: b c, or a b c, where a points to the others",
        Cycles = "cycles": "A cycle to a line, whose last item points to its first",
        Tsort = "tsort": "Words that go in pairs, any number to a line",
        SizedArcs = "sized-arcs": "A line n m, then m arcs",
        Crossings = "crossings" ["ocr"]: "One-sided crossing minimisation (PACE 2024)",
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

impl Format {
    /// Whether its arcs have attributes, by which `--where` selects.
    pub(super) fn has_attributes(self) -> bool {
        matches!(
            self,
            Self::Dot | Self::Gml | Self::Graphml | Self::Gexf | Self::JsonGraph | Self::Arcs
        )
    }
}

impl Best {
    pub(super) fn reversed(self) -> Self {
        if self == Self::High { Self::Low } else { Self::High }
    }
}

/// Columns as a flag names them: by headings or numbers from 1, with commas between several and
/// `..` for a run. Only a table's header can tell these apart, since a heading may hold a comma.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Columns(pub String);

impl Columns {
    /// Whether it can be found without a header.
    pub fn is_numbered(&self) -> bool {
        self.0
            .split(',')
            .flat_map(|part| part.split(".."))
            .all(|part| part.trim().parse::<usize>().is_ok())
    }
}

impl Value for Columns {
    fn parse(text: &str) -> Result<Self, String> {
        match text.trim() {
            "" => Err("expected a column's name, or its number from 1".into()),
            text => Ok(Self(text.into())),
        }
    }

    fn text(&self) -> String {
        self.0.clone()
    }
}

/// A column or an attribute that a reading can do without.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Optional {
    None,
    In(Columns),
}

impl Optional {
    pub fn columns(&self) -> Option<&Columns> {
        if let Self::In(columns) = self { Some(columns) } else { None }
    }
}

impl Value for Optional {
    fn parse(text: &str) -> Result<Self, String> {
        if text == "none" { Ok(Self::None) } else { Columns::parse(text).map(Self::In) }
    }

    fn text(&self) -> String {
        self.columns().map_or("none".into(), Columns::text)
    }
}

/// Keeps the rows that have this value in this column, or leaves them out.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Filter {
    pub column: Columns,
    pub value: String,
    pub keeps: bool,
}

impl Filter {
    /// Whether a row passes the `filters` on one column, whose values are alternatives.
    pub fn passed<'a>(
        mut filters: impl Iterator<Item = &'a Self> + Clone,
        holds: impl Fn(&Self) -> bool,
    ) -> bool {
        let verdicts = filters.clone().filter(|filter| holds(filter)).map(|filter| filter.keeps);
        verdicts.min().unwrap_or_else(|| filters.all(|filter| !filter.keeps))
    }
}

impl Value for Filter {
    fn parse(text: &str) -> Result<Self, String> {
        let (column, value) =
            text.split_once('=').ok_or("expected COL=VALUE or COL!=VALUE, such as year=2020")?;
        let negated = column.strip_suffix('!');
        Ok(Self {
            column: Columns::parse(negated.unwrap_or(column))?,
            value: value.trim().into(),
            keeps: negated.is_none(),
        })
    }

    fn text(&self) -> String {
        format!("{}{}={}", self.column.0, if self.keeps { "" } else { "!" }, self.value)
    }
}

/// The rows or arcs that have one value in a column.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Group {
    pub column: Columns,
    /// `None` for the first value.
    pub value: Option<String>,
}

/// How many times a judge counts.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct JudgeWeight {
    pub judge: String,
    pub times: Decimal,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct JudgeWeights(pub Vec<JudgeWeight>);

impl Value for JudgeWeights {
    /// A name may hold commas, so each entry ends at the first comma after its `=`.
    fn parse(mut text: &str) -> Result<Self, String> {
        let mut weights = Vec::new();
        while weights.is_empty() || !text.is_empty() {
            let (judge, rest) = text
                .split_once('=')
                .ok_or("expected judges with their weights, such as A=4,B=2")?;
            let times;
            (times, text) = rest.split_once(',').unwrap_or((rest, ""));
            weights.push(JudgeWeight {
                judge: judge.trim().into(),
                times: Value::parse(times.trim())?,
            });
        }
        Ok(Self(weights))
    }

    fn text(&self) -> String {
        Vec::from_iter(self.0.iter().map(|weight| format!("{}={}", weight.judge, weight.times)))
            .join(",")
    }
}

impl Value for &'static encoding_rs::Encoding {
    fn parse(text: &str) -> Result<Self, String> {
        encoding_rs::Encoding::for_label(text.as_bytes())
            .ok_or_else(|| "try utf-8, utf-16le, windows-1250 or shift_jis".into())
    }

    fn text(&self) -> String {
        self.name().into()
    }
}

impl Value for String {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(text.into())
    }

    fn text(&self) -> String {
        self.clone()
    }
}

impl Value for Decimal {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse()
            .ok()
            .filter(|&games| games >= Self::ZERO)
            .ok_or_else(|| "expected a number from 0, such as 1 or 0.5".into())
    }

    fn text(&self) -> String {
        self.to_string()
    }
}

impl Value for usize {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse().ok().filter(|&line| line > 0).ok_or_else(|| "expected a number from 1".into())
    }

    fn text(&self) -> String {
        self.to_string()
    }
}

/// A field for each flag in `flags.rs`. What is `None` is left to detection.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options {
    pub input_format: Option<Format>,
    pub sheet: Option<String>,
    pub range: Option<CellRange>,
    pub labels: Option<Labels>,
    pub header: Option<usize>,
    pub delimiter: Option<Delimiter>,
    pub decimal_mark: Option<Mark>,
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub from: Option<Columns>,
    pub to: Option<Columns>,
    pub scores: Option<Columns>,
    pub winner: Option<Columns>,
    pub wins: Option<Columns>,
    pub drawn: Option<Optional>,
    pub draws: Option<Draws>,
    pub sides: Option<Sides>,
    pub contest: Option<Columns>,
    pub item: Option<Columns>,
    pub score: Option<Columns>,
    pub items: Option<Axis>,
    pub columns: Option<Columns>,
    pub best: Option<Best>,
    pub reverse: Vec<String>,
    pub judge_weights: Vec<JudgeWeights>,
    pub missing: Vec<String>,
    pub unranked: Option<Unranked>,
    pub weight: Option<Optional>,
    /// `--where`.
    pub filters: Vec<Filter>,
    pub sum: Vec<Columns>,
    pub without: Vec<String>,
    /// The games that each pair gets on top of the data.
    pub prior: Option<Decimal>,
    // The rest are no input flags, since only `solve` has a use for them.
    /// `--by`.
    pub group: Option<Group>,
    pub keep: Vec<Filter>,
    /// Whether the other columns of an arc's rows are wanted.
    pub annotates: bool,
}

impl Options {
    /// Nothing but the format.
    pub fn of(format: Format) -> Self {
        Self { input_format: Some(format), ..Self::default() }
    }

    /// Nothing but where the labels are.
    pub fn labelled(labels: Labels) -> Self {
        Self { labels: Some(labels), ..Self::default() }
    }

    /// Nothing but the good end of the scale.
    pub fn preferring(best: Best) -> Self {
        Self { best: Some(best), ..Self::default() }
    }

    /// Nothing but the columns that count.
    pub fn within(columns: Columns) -> Self {
        Self { columns: Some(columns), ..Self::default() }
    }

    /// Nothing but one filter.
    pub fn filtering(column: Columns, value: &str, keeps: bool) -> Self {
        Self { filters: vec![Filter { column, value: value.into(), keeps }], ..Self::default() }
    }

    /// The same with this weight.
    pub fn weighing(&self, weight: Optional) -> Self {
        Self { weight: Some(weight), ..self.clone() }
    }

    /// Whether they say which columns hold the sides of a row or its result.
    pub fn names_sides(&self) -> bool {
        self.from.is_some() || self.names_result() || self.sides.is_some()
    }

    pub fn names_result(&self) -> bool {
        self.scores.is_some() || self.winner.is_some() || self.wins.is_some()
    }

    /// Whether they speak of a long table of contests.
    pub fn names_contests(&self) -> bool {
        self.contest.is_some()
            || self.score.is_some()
            || (self.item.is_some() && self.items.is_none())
    }

    /// Whether they speak of ballots or scores in a table.
    pub fn names_ballots(&self) -> bool {
        self.names_contests()
            || self.best.is_some()
            || self.items.is_some()
            || self.columns.is_some()
    }

    /// Whether they say what the source means, so that a doubt about it is only a warning.
    pub fn says_meaning(&self) -> bool {
        self.input_format.is_some() || self.names_sides() || self.names_ballots()
    }

    /// Whether they name all the columns that count, so that leaving out the others is no news.
    pub fn names_all_columns(&self) -> bool {
        self.columns.is_some()
            || self.score.is_some()
            || (self.from.is_some() && (self.weight.is_some() || self.names_result()))
    }

    /// Whether a flag is given that only a table has a use for.
    pub fn needs_table(&self) -> bool {
        self.names_sides() || self.names_ballots() || self.range.is_some() || self.header.is_some()
    }

    /// All the columns that they name.
    pub fn named_columns(&self) -> impl Iterator<Item = &Columns> + Clone {
        let plain = [
            &self.from,
            &self.to,
            &self.scores,
            &self.winner,
            &self.wins,
            &self.contest,
            &self.item,
            &self.score,
            &self.columns,
        ];
        let optional =
            [&self.weight, &self.drawn].into_iter().flatten().filter_map(Optional::columns);
        plain.into_iter().flatten().chain(optional).chain(self.selecting_columns())
    }

    /// The columns that select, group or mark rows, and so are neither items nor weights.
    pub fn selecting_columns(&self) -> impl Iterator<Item = &Columns> + Clone {
        let filtered = self.filters.iter().chain(&self.keep).map(|filter| &filter.column);
        filtered.chain(&self.sum).chain(self.group.iter().map(|group| &group.column))
    }

    /// A flag that is given, although the reader of `format` has no use for it.
    pub fn idle_flag(&self, format: Format) -> Option<&'static str> {
        use Format::*;
        let listed = matches!(format, Arcs | Ballots | Pajek);
        let unweighable =
            matches!(format, Lolib | Matrix | Pgn | Preflib | Rankings | Cvotes | Blt);
        let flags = [
            ("--where", !self.filters.is_empty() && !listed && !format.has_attributes()),
            ("--missing", !self.missing.is_empty() && !matches!(format, Matrix | Arcs | Ballots)),
            ("--judge-weights", !self.judge_weights.is_empty() && self.best.is_none()),
            ("--sum", !self.sum.is_empty() && !listed),
            ("--weight", self.weight.is_some() && unweighable),
            ("--draws", self.draws == Some(Draws::Half) && !matches!(format, Arcs | Pgn)),
            ("--reverse", !self.reverse.is_empty() && self.best.is_none()),
        ];
        flags.into_iter().find_map(|(flag, idle)| idle.then_some(flag))
    }

    /// Why they cannot hold together.
    pub fn conflict(&self) -> Option<&'static str> {
        let results = [&self.scores, &self.winner, &self.wins].into_iter().flatten().count();
        let in_list = self.names_sides() || self.names_ballots();
        let format_fits = match self.input_format {
            None => true,
            Some(Format::Arcs) => !self.names_ballots(),
            Some(Format::Ballots) => !self.names_sides(),
            Some(Format::JsonGraph) => !self.names_sides() && self.best.is_none(),
            Some(_) => !in_list,
        };
        let conflicts = [
            (self.from.is_some() != self.to.is_some(), "--from and --to go together: give both"),
            (results > 1, "only one of --scores, --winner and --wins can say who won"),
            (
                self.names_sides() && self.names_ballots(),
                "a row has two sides (--from, --to, --scores, --winner), or it holds scores or a ballot (--best, --contest, --columns), but not both",
            ),
            (
                self.names_contests() && (self.items.is_some() || self.columns.is_some()),
                "a long table (--contest, --score) takes neither --items nor --columns",
            ),
            (!format_fits, "the flags that name columns do not go with this --input-format"),
        ];
        conflicts.into_iter().find_map(|(holds, why)| holds.then_some(why))
    }
}
