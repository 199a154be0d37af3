//! What a user can say about a file, where its content does not tell.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

/// What a file holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Lolib,
    Matrix,
    /// Rows with two sides: arcs, flows or results of matches.
    Arcs,
    Pgn,
    Preflib,
    /// A ballot to a row of a table.
    Ballots,
    /// A ranking to a line, with `>` and `=` or as a list of sets.
    Rankings,
    Blt,
    Dot,
    Gml,
    Graphml,
    Pajek,
    MatrixMarket,
    Dimacs,
    /// A size line, then each item's successors.
    Adjacency,
    /// A size line, then arcs.
    SizedArcs,
    /// Two layers, of which one is fixed.
    Crossings,
}

impl Format {
    /// Its word after `--input-format`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lolib => "lolib",
            Self::Matrix => "matrix",
            Self::Arcs => "arcs",
            Self::Pgn => "pgn",
            Self::Preflib => "preflib",
            Self::Ballots => "ballots",
            Self::Rankings => "rankings",
            Self::Blt => "blt",
            Self::Dot => "dot",
            Self::Gml => "gml",
            Self::Graphml => "graphml",
            Self::Pajek => "pajek",
            Self::MatrixMarket => "matrix-market",
            Self::Dimacs => "dimacs",
            Self::Adjacency => "adjacency",
            Self::Crossings => "crossings",
            Self::SizedArcs => "sized-arcs",
        }
    }
}

/// Where a table has its labels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Labels {
    /// Nowhere; a list has no header.
    None,
    Rows,
    /// In the first row; a list has a header.
    Columns,
    /// On both sides, matched by name.
    Both,
    /// On both sides, with the columns in the order of the rows.
    Positional,
}

/// The sign before the decimals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

/// What separates the cells of a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Delimiter {
    Tab,
    Semicolon,
    Comma,
    Bar,
    Space,
}

/// How a ballot counts the alternatives that it leaves out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Unranked {
    #[default]
    Ignore,
    Last,
}

/// What a drawn match counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Draws {
    #[default]
    Ignore,
    Half,
}

/// Which end of the judges' scale is the good one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Best {
    High,
    Low,
}

/// A column of a table, or an attribute of a graph's arcs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Column {
    /// Counted from 0.
    At(usize),
    Named(String),
}

impl FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match (text.trim(), text.trim().parse::<usize>()) {
            ("", _) | (_, Ok(0)) => Err("expected a column's name, or its number from 1"),
            (_, Ok(number)) => Ok(Self::At(number - 1)),
            (name, _) => Ok(Self::Named(name.into())),
        }
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::At(index) => write!(f, "{}", index + 1),
            Self::Named(name) => f.write_str(name),
        }
    }
}

/// Where the weight of a row or an arc comes from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Weight {
    /// Each weighs 1.
    None,
    In(Column),
}

impl FromStr for Weight {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text == "none" { Ok(Self::None) } else { text.parse().map(Self::In) }
    }
}

/// Where the two sides' scores stand.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Scores {
    Together(Column),
    Apart([Column; 2]),
}

impl FromStr for Scores {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split(',').collect::<Vec<_>>()[..] {
            [both] => Ok(Self::Together(both.parse()?)),
            [first, second] => Ok(Self::Apart([first.parse()?, second.parse()?])),
            _ => Err("expected one column or two, such as FT or FTHG,FTAG"),
        }
    }
}

/// Keeps the rows that have this value in this column.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Filter {
    pub column: Column,
    pub value: String,
}

impl FromStr for Filter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (column, value) =
            text.split_once('=').ok_or("expected COL=VALUE, such as year=2020")?;
        Ok(Self { column: column.parse()?, value: value.trim().into() })
    }
}

/// A rectangle of cells, written as in a spreadsheet.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CellRange {
    /// Counted from 1, as the lines of a text or the rows of a sheet are.
    pub lines: Range<usize>,
    /// Counted from 0.
    pub columns: Range<usize>,
}

/// A spreadsheet's name for the column at `index`: A, B, ..., Z, AA.
pub fn column_letters(index: usize) -> String {
    let (mut letters, mut rest) = (String::new(), index.saturating_add(1));
    while rest > 0 {
        letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    letters
}

impl FromStr for CellRange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let corner = |cell: &str| {
            let (letters, digits) = cell.split_at(cell.find(|c: char| !c.is_ascii_alphabetic())?);
            let column = letters.bytes().take(4).fold(0, |sum, b| 26 * sum + usize::from(b & 31));
            let line = digits.parse::<u32>().ok()? as usize;
            (line > 0 && (1..=3).contains(&letters.len())).then(|| [line, column - 1])
        };
        let text = text.trim().replace('$', "");
        match text.split_once(':').and_then(|(first, last)| corner(first).zip(corner(last))) {
            Some(([top, left], [bottom, right])) if top <= bottom && left <= right => {
                Ok(Self { lines: top..bottom + 1, columns: left..right + 1 })
            }
            _ => Err("expected the top left and the bottom right cell, such as C6:DC110"),
        }
    }
}

impl fmt::Display for CellRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [left, right] = [self.columns.start, self.columns.end - 1].map(column_letters);
        write!(f, "{left}{}:{right}{}", self.lines.start, self.lines.end - 1)
    }
}

/// The name of a text encoding, as the standard spells it.
pub fn known_encoding(name: &str) -> Result<String, &'static str> {
    let encoding = encoding_rs::Encoding::for_label(name.as_bytes());
    encoding
        .map(|encoding| encoding.name().into())
        .ok_or("try utf-8, utf-16le, windows-1250 or shift_jis")
}

/// Overrides of what the readers detect. Each field is the flag of that name in `docs/input.md`.
#[derive(Debug, Clone, Default)]
pub struct Options {
    pub input_format: Option<Format>,
    pub sheet: Option<String>,
    pub range: Option<CellRange>,
    pub labels: Option<Labels>,
    pub delimiter: Option<Delimiter>,
    pub decimal_mark: Option<Mark>,
    pub encoding: Option<String>,
    pub from: Option<Column>,
    pub to: Option<Column>,
    pub weight: Option<Weight>,
    pub scores: Option<Scores>,
    pub winner: Option<Column>,
    pub draws: Draws,
    /// `--where`.
    pub filters: Vec<Filter>,
    pub best: Option<Best>,
    pub unranked: Unranked,
}

impl Options {
    /// Whether the user has said which columns hold the sides of a row or its result.
    pub fn names_sides(&self) -> bool {
        self.from.is_some() || self.to.is_some() || self.scores.is_some() || self.winner.is_some()
    }

    /// A flag that is given, although the reader of `format` has no use for it.
    pub fn idle_flag(&self, format: Format) -> Option<&'static str> {
        let listed = matches!(format, Format::Arcs | Format::Ballots);
        let unweighable = matches!(
            format,
            Format::Lolib
                | Format::Matrix
                | Format::Pgn
                | Format::Preflib
                | Format::Rankings
                | Format::Blt
        );
        let flags = [
            ("--where", !self.filters.is_empty() && !listed),
            ("--weight", self.weight.is_some() && unweighable),
            ("--draws", self.draws == Draws::Half && !matches!(format, Format::Arcs | Format::Pgn)),
        ];
        flags.into_iter().find_map(|(flag, idle)| idle.then_some(flag))
    }

    /// Whether a flag is given that only a table has a use for.
    pub fn needs_table(&self) -> bool {
        self.names_sides()
            || self.range.is_some()
            || self.best.is_some()
            || !self.filters.is_empty()
    }
}
