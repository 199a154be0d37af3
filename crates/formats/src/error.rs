//! What went wrong in an input, where, and how else it can be read.

use super::cells::column_letters;
use super::flags::command_line;
use super::options::Options;
use lop_core::Decimal;
use lop_core::Message;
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

#[derive(Debug, Clone, Default, PartialEq)]
struct Details {
    place: Option<Place>,
    sheet: Option<String>,
    /// The heading of a record's field.
    field: Option<String>,
    cause: Message,
    /// What may help, and has not been tried.
    proposals: Vec<Options>,
    offers: Vec<Offer>,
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

    /// The same error, after a sentence that matters more.
    pub fn opening_with(mut self, opening: String) -> Self {
        self.0.cause = Message::from(opening + ": ") + self.message();
        self.0.place = None;
        self
    }

    /// Adds what might settle it. The user hears only of the proposals that work.
    pub fn proposing(mut self, proposals: impl IntoIterator<Item = Options>) -> Self {
        self.0.proposals.extend(proposals);
        self
    }

    pub fn take_proposals(&mut self) -> Vec<Options> {
        std::mem::take(&mut self.0.proposals)
    }

    pub fn offering(mut self, offers: Vec<Offer>) -> Self {
        self.0.offers = offers;
        self
    }

    pub fn offers(&self) -> &[Offer] {
        &self.0.offers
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
}

impl Fault {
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

/// Why a file could not be read. It prints the file, the place and the cause, and then the ways
/// in which it can be read.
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

    /// The readings that work, the likeliest first.
    pub fn readings(&self) -> &[Offer] {
        self.fault.offers()
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause())?;
        if !self.readings().is_empty() {
            f.write_str(". These flags read it:")?;
        }
        for (number, offer) in (1..).zip(self.readings()) {
            let names: Vec<String> = offer.first_items.iter().map(|name| quoted(name)).collect();
            let more = if offer.n > names.len() { ", ..." } else { "" };
            write!(f, "\n  {number}. {}", command_line(&offer.flags))?;
            write!(
                f,
                "\n     {} items: {}{more}; total weight {}",
                offer.n,
                names.join(", "),
                offer.total_weight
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
