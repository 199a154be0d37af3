//! All that can be said about a source. One table serves the command line, the library and the
//! printed reading.

use super::{
    Axis, Best, CellRange, Columns, Delimiter, Draws, Filter, Format, JudgeWeights, Labels, Mark,
    Optional, Sides, Spelling, Unranked, Value,
};
use crate::message::{Message, Part};
use encoding_rs::Encoding;
use lop_core::Decimal;

/// A field of [`Options`].
trait Field {
    const REPEATS: bool;
    const SPELLINGS: &'static [Spelling];

    fn set(&mut self, text: &str) -> Result<(), String>;

    fn texts(&self) -> Vec<String>;
}

impl<T: Value> Field for Option<T> {
    const REPEATS: bool = false;
    const SPELLINGS: &'static [Spelling] = T::SPELLINGS;

    fn set(&mut self, text: &str) -> Result<(), String> {
        T::parse(text).map(|value| *self = Some(value))
    }

    fn texts(&self) -> Vec<String> {
        self.iter().map(T::text).collect()
    }
}

impl<T: Value> Field for Vec<T> {
    const REPEATS: bool = true;
    const SPELLINGS: &'static [Spelling] = T::SPELLINGS;

    fn set(&mut self, text: &str) -> Result<(), String> {
        T::parse(text).map(|value| self.push(value))
    }

    fn texts(&self) -> Vec<String> {
        self.iter().map(T::text).collect()
    }
}

pub struct Flag {
    pub name: &'static str,
    pub value_name: &'static str,
    pub help: &'static str,
    pub repeats: bool,
    pub spellings: &'static [Spelling],
    pub set: fn(&mut Options, &str) -> Result<(), String>,
    get: fn(&Options) -> Vec<String>,
}

/// Declares [`Options`] with a field for each flag, and [`FLAGS`] with how each is spelt.
macro_rules! options {
    ($($field:ident: $kind:ty = $name:literal $value_name:literal $help:literal,)*) => {
        /// A field for each flag. What is `None` is left to the guessers.
        #[derive(Debug, Clone, Default, PartialEq)]
        pub struct Options {
            $(pub $field: $kind,)*
            // The rest are no input flags, since only `solve` has a use for them.
            pub by: Option<Columns>,
            pub keep: Vec<Filter>,
            /// Whether the other columns of an arc's rows are wanted.
            pub annotates: bool,
        }

        /// All flags, in the order in which a reading prints them.
        pub const FLAGS: &[Flag] = &[$(Flag {
            name: $name,
            value_name: $value_name,
            help: $help,
            repeats: <$kind>::REPEATS,
            spellings: <$kind as Field>::SPELLINGS,
            set: |options, text| options.$field.set(text),
            get: |options| options.$field.texts(),
        },)*];
    };
}

options! {
    input_format: Option<Format> = "input-format" "FORMAT" "What the file holds",
    sheet: Option<String> = "sheet" "NAME" "The sheet of a workbook, by name or number, or the list of records in JSON",
    range: Option<CellRange> = "range" "CELLS" "The cells that hold the weights, such as C6:DC110; labels are found beside them",
    labels: Option<Labels> = "labels" "WHERE" "Where a table has its labels",
    header: Option<usize> = "header" "LINE" "The line that holds a list's header",
    delimiter: Option<Delimiter> = "delimiter" "SIGN" "What separates cells",
    decimal_mark: Option<Mark> = "decimal-mark" "MARK" "The sign before the decimals",
    encoding: Option<&'static Encoding> = "encoding" "NAME" "The text encoding, such as windows-1251 or shift_jis",
    from: Option<Columns> = "from" "COL[,COL]" "The first side of a row: a heading, or a number from 1",
    to: Option<Columns> = "to" "COL[,COL]" "The second side of a row",
    scores: Option<Columns> = "scores" "COL[,COL]" "The two sides' scores, in two cells or in one such as 2-1",
    winner: Option<Columns> = "winner" "COL[,COL]" "Which side won: its name or heading, left or right, true or false, or 1, -1 and 0; each column is a game",
    wins: Option<Columns> = "wins" "COL,COL" "How often each side won",
    share: Option<Columns> = "share" "COL" "The first side's share of the wins, from 0 to 1 or in percent",
    drawn: Option<Optional> = "drawn" "COL" "The column that is true for a draw, or none",
    draws: Option<Draws> = "draws" "RULE" "What a draw counts [default: ignore]",
    sides: Option<Sides> = "sides" "WHICH" "Which names of a list of flows are items",
    contest: Option<Columns> = "contest" "COL[,COL]" "In a long table, the rows that agree in these columns are one ballot",
    item: Option<Columns> = "item" "COL[,COL]" "The name of a row's item",
    score: Option<Columns> = "score" "COL" "In a long table, the item's score or place",
    items: Option<Axis> = "items" "WHERE" "Where the items of a table of scores stand [default: columns]",
    columns: Option<Columns> = "columns" "A,B|A..B" "Only these columns hold the scores, the places or the ballot",
    best: Option<Best> = "best" "END" "The good end of scores or ranks",
    reverse: Vec<String> = "reverse" "A,B" "These judges count the other way",
    judge_weights: Vec<JudgeWeights> = "judge-weights" "A=4,B=2" "These judges count so many times",
    missing: Vec<String> = "missing" "VALUE" "A cell with this value is empty; may be repeated",
    unranked: Option<Unranked> = "unranked" "RULE" "How a ballot counts what it leaves out [default: last for a voter's places, else ignore]",
    weight: Option<Optional> = "weight" "COL" "The weight of a row or an arc, or none for 1",
    filters: Vec<Filter> = "where" "COL=VALUE" "Only the rows or arcs with this value, or with != all others; may be repeated",
    sum: Vec<Columns> = "sum" "COL" "Rows that differ in this column add up; may be repeated",
    without: Vec<String> = "without" "ITEM" "Leave this item out, where * stands for any text; may be repeated",
    prior: Option<Decimal> = "prior" "K" "Give each pair K more games, shared as the ratings predict; values are then of these weights",
}

impl Options {
    /// Reads words such as `--from home --to=away`.
    pub fn from_flags(words: impl IntoIterator<Item = String>) -> Result<Self, Message> {
        let mut options = Self::default();
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            let (name, attached) =
                word.split_once('=').map_or((&*word, None), |(name, text)| (name, Some(text)));
            let flag = FLAGS.iter().find(|flag| name.strip_prefix("--") == Some(flag.name));
            let named = || match name.strip_prefix("--") {
                Some(name) => Message::from(Part::Flag { name: name.into(), value: None }),
                None => name.to_owned().into(),
            };
            let flag =
                flag.ok_or_else(|| Message::from("unexpected argument '") + named() + "'")?;
            let text = attached.map(String::from).or_else(|| words.next());
            let text = text.ok_or_else(|| named() + " needs a value")?;
            (flag.set)(&mut options, &text).map_err(|why| {
                Message::from(format!("invalid value '{text}' for ")) + named() + format!(": {why}")
            })?;
        }
        options.kind()?;
        Ok(options)
    }

    /// The words that give them back.
    pub fn flags(&self) -> Vec<String> {
        let mut words = Vec::new();
        for flag in FLAGS {
            for text in (flag.get)(self) {
                match text.starts_with('-') {
                    true => words.push(format!("--{}={text}", flag.name)),
                    false => words.extend([format!("--{}", flag.name), text]),
                }
            }
        }
        words
    }

    /// These options with the further fields of a `proposal`, unless it contradicts them.
    pub fn with(&self, proposal: &Self) -> Option<Self> {
        let mut joined = self.clone();
        for flag in FLAGS {
            let own = (flag.get)(self);
            for text in (flag.get)(proposal).iter().filter(|text| !own.contains(text)) {
                (flag.repeats || own.is_empty()).then(|| (flag.set)(&mut joined, text).ok())??;
            }
        }
        joined.kind().is_ok().then_some(joined)
    }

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

    /// Nothing but the weight.
    pub fn weighing(weight: Optional) -> Self {
        Self { weight: Some(weight), ..Self::default() }
    }

    /// Nothing but the cells to read.
    pub fn ranging(range: CellRange) -> Self {
        Self { range: Some(range), ..Self::default() }
    }
}

/// `words` as they can be pasted into a shell.
pub fn command_line(words: &[String]) -> String {
    let pasteable = |word: &String| match word
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || b"=_-.,:".contains(&byte))
        && !word.is_empty()
    {
        true => word.clone(),
        false => format!("'{}'", word.replace('\'', "'\\''")),
    };
    words.iter().map(pasteable).collect::<Vec<_>>().join(" ")
}
