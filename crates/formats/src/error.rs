//! What went wrong in an input, where, and how else it can be read.

use crate::flags::{Options, column_letters, command_line};
use crate::message::Message;
use lop_core::Decimal;
use serde::Serialize;
use std::fmt;

pub use lop_core::internal::label::quoted;

/// A place in a source.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// A line and a column, from 1: the character in free text, the cell in a table.
    Text(usize, usize),
    /// A row and a column of a spreadsheet, from 1.
    Sheet(usize, usize),
    /// A record of JSON or Parquet and its field, from 1.
    Record(usize, usize),
    /// A row and a column of a program's frame, from 0.
    Frame(usize, usize),
}

impl Place {
    /// The place of byte `offset` in `text`, whose lines end in LF.
    pub fn at(text: &str, offset: usize) -> Self {
        let before = &text[..offset];
        let line = before.rsplit('\n').next().unwrap_or_default();
        Self::Text(1 + before.matches('\n').count(), 1 + line.chars().count())
    }

    pub fn fault(self, cause: impl Into<Message>) -> Fault {
        Fault(Box::new(Details { place: Some(self), cause: cause.into(), ..Details::default() }))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text(line, column) => write!(f, "line {line}, column {column}"),
            Self::Sheet(row, column) => {
                let letters = column_letters(column.saturating_sub(1));
                write!(f, "row {row}, column {column} (cell {letters}{row})")
            }
            Self::Record(record, _) => write!(f, "record {record}"),
            Self::Frame(row, _) => write!(f, "row {row}"),
        }
    }
}

/// A way to read a source that was refused. It has been carried out.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Offer {
    /// The words that ask for it.
    pub flags: Vec<String>,
    /// The number of items.
    pub n: usize,
    /// The sum of the weights off the diagonal.
    pub total_weight: Decimal,
    /// What the source is then taken for, in a sentence.
    pub reading: String,
    /// The names of the first few items.
    pub first_items: Vec<String>,
}

/// What the cells of a column are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Holds {
    /// Amounts, scores or ranks.
    Numbers,
    /// Dates, years, times or ids.
    Stamps,
    /// Names, or other text.
    Text,
    /// No value.
    Nothing,
}

impl fmt::Display for Holds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Numbers => "numbers",
            Self::Stamps => "times or ids",
            Self::Text => "text",
            Self::Nothing => "nothing",
        })
    }
}

/// A column of a table that was refused.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Column {
    /// What a flag calls it: its heading, or else its number from 1.
    pub name: String,
    /// What its cells are.
    pub holds: Holds,
    /// Its first few values.
    pub samples: Vec<String>,
}

/// What a refusal says besides its cause, so that the user can answer it.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Question {
    /// What may settle it, and has not been tried.
    pub proposals: Vec<Options>,
    /// The proposals that work.
    pub offers: Vec<Offer>,
    pub columns: Vec<Column>,
    /// Nothing is known of what the rows hold, so the user is shown the columns.
    pub is_open: bool,
    /// The flags that give the sheet and the header under which the columns are named.
    pub header: Options,
    /// The sheets that hold tables, if there are several.
    pub sheets: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq)]
struct Details {
    place: Option<Place>,
    sheet: Option<String>,
    /// The heading of a record's field.
    field: Option<String>,
    cause: Message,
    question: Question,
}

/// An error of a reader, which does not know the file's name.
#[derive(Debug, Clone, PartialEq)]
pub struct Fault(Box<Details>);

impl Eq for Fault {}

impl Fault {
    pub fn new(cause: impl Into<Message>) -> Self {
        Self(Box::new(Details { cause: cause.into(), ..Details::default() }))
    }

    /// The same error, with a further sentence.
    pub fn advising(mut self, advice: impl Into<Message>) -> Self {
        self.0.cause += Message::from(". ") + advice;
        self
    }

    /// Adds what might settle it. The user hears only of the proposals that work.
    pub fn proposing(mut self, proposals: impl IntoIterator<Item = Options>) -> Self {
        self.0.question.proposals.extend(proposals);
        self
    }

    pub fn question(&mut self) -> &mut Question {
        &mut self.0.question
    }

    /// Names the field of a record by the `heading` of its column, counted from 0.
    pub fn naming_field<'a>(mut self, heading: impl FnOnce(usize) -> &'a str) -> Self {
        self.0.field = match self.0.place {
            Some(Place::Record(1.., field @ 1..)) => {
                Some(format!("field {}", quoted(heading(field - 1))))
            }
            Some(Place::Frame(_, column)) => Some(format!("column '{}'", heading(column))),
            _ => None,
        };
        self
    }

    pub fn on_sheet(mut self, name: &str) -> Self {
        self.0.sheet = Some(name.into());
        self
    }

    pub fn within(self, file: impl fmt::Display) -> ReadError {
        ReadError { file: file.to_string(), fault: self }
    }

    /// The place and the cause.
    pub fn message(&self) -> Message {
        let place = match (self.0.place, &self.0.field) {
            (Some(place), Some(field)) => format!("{place}, {field}: "),
            (Some(Place::Record(0, _)) | None, _) => String::new(),
            (Some(place), None) => format!("{place}: "),
        };
        Message::from(place) + self.0.cause.clone()
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

/// Why a file could not be read. It prints the file, the place and the cause, and then what the user
/// can say to have it read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub struct ReadError {
    file: String,
    fault: Fault,
}

impl ReadError {
    /// The file, the place and the cause.
    pub fn cause(&self) -> String {
        self.message().to_string()
    }

    /// The same as [`cause`](Self::cause), with the flags that it names as data.
    pub fn message(&self) -> Message {
        let sheet = self.fault.0.sheet.as_ref().map(|sheet| format!(", sheet {}", quoted(sheet)));
        Message::from(format!("{}{}: ", self.file, sheet.unwrap_or_default()))
            + self.fault.message()
    }

    /// The readings that work, where just one choice is open. It may be empty.
    pub fn readings(&self) -> &[Offer] {
        &self.question().offers
    }

    /// The columns, if the source is a table.
    pub fn columns(&self) -> &[Column] {
        &self.question().columns
    }

    #[doc(hidden)]
    pub fn question(&self) -> &Question {
        &self.fault.0.question
    }
}

/// What a row may hold, with the flags that say so.
const JOBS: [[&str; 2]; 6] = [
    ["a match", "--from COL --to COL --scores COL,COL"],
    ["an arc", "--from COL --to COL --weight COL"],
    ["a ballot, best first", "--input-format ballots --columns COL..COL"],
    ["an item of a leaderboard", "--items rows --columns COL..COL --best high"],
    ["a judge's ranks of the columns", "--items columns --columns COL..COL --best low"],
    ["a result in a contest", "--contest COL --item COL --score COL --best high"],
];

impl Question {
    /// What a row may hold, if nothing is known of that.
    pub fn jobs(&self) -> &'static [[&'static str; 2]] {
        if self.is_open { &JOBS } else { &[] }
    }

    /// A line for each of the first columns.
    pub fn column_lines(&self) -> Vec<String> {
        const SHOWN: usize = 60;
        let names = Vec::from_iter(self.columns.iter().take(SHOWN).map(|own| quoted(&own.name)));
        let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        let mut lines = Vec::new();
        for ((number, name), column) in (1..).zip(names).zip(&self.columns) {
            let samples = listed(&column.samples);
            lines.push(format!("{number:>4}  {name:width$}  {:12}  {samples}", column.holds));
        }
        let more = self.columns.len() - lines.len();
        lines.extend((more > 0).then(|| format!("      and {more} more")));
        lines
    }
}

impl fmt::Display for Offer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let more = if self.n > self.first_items.len() { ", ..." } else { "" };
        let names = listed(&self.first_items);
        write!(f, "{} items: {names}{more}; total weight {}", self.n, self.total_weight)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause())?;
        if !self.readings().is_empty() {
            f.write_str(". These flags read it:")?;
        }
        for (number, offer) in (1..).zip(self.readings()) {
            write!(f, "\n  {number}. {}\n     {offer}", command_line(&offer.flags))?;
        }
        if self.question().is_open {
            write!(f, "\nIts columns are:\n{}", self.question().column_lines().join("\n"))?;
            f.write_str("\nSay what a row holds, with a column's name or number for each COL:")?;
            JOBS.iter().try_for_each(|[job, flags]| write!(f, "\n  {job:30}  {flags}"))?;
            f.write_str(
                "\nA match also takes --winner COL or --share COL, and --best is high or low. \
                `lop-compare inspect --help` has all flags.",
            )?;
        }
        Ok(())
    }
}

/// The deepest that lists, subgraphs and elements may be nested.
pub const MAX_DEPTH: usize = 64;

pub fn too_deep(place: Place) -> Fault {
    place.fault(format!("the nesting is too deep: the limit is {MAX_DEPTH} levels"))
}

/// The first few of `names`, and how many more there are.
pub fn listed(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<String> = names.iter().take(8).map(|name| quoted(name.as_ref())).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
