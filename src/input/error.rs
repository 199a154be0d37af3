//! What went wrong in an input, and where.

use super::options::column_letters;
use std::fmt;

/// A place in a file, counted from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// A line and a column: the character in free text, the cell in a table.
    Text(usize, usize),
    /// A row and a column of a spreadsheet.
    Sheet(usize, usize),
}

impl Place {
    /// The place of byte `offset` in `text`, whose lines end in LF.
    pub fn at(text: &str, offset: usize) -> Self {
        let before = &text[..offset];
        let line = before.rsplit('\n').next().unwrap_or_default();
        Self::Text(1 + before.matches('\n').count(), 1 + line.chars().count())
    }

    pub fn fault(self, cause: impl Into<String>) -> Fault {
        Fault { place: Some(self), ..Fault::new(cause) }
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
        }
    }
}

/// An error of a reader, which does not know the file's name.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault {
    place: Option<Place>,
    cause: String,
}

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { place: None, cause: cause.into() }
    }

    /// The same error, with a further sentence.
    pub fn advising(self, advice: &str) -> Self {
        Self { cause: format!("{}. {advice}", self.cause), ..self }
    }

    pub fn within(self, file: impl fmt::Display) -> ReadError {
        ReadError { file: file.to_string(), fault: self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Some(place) => write!(f, "{place}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

/// Why a file could not be read. It prints the file, the place and the cause.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{file}: {fault}")]
pub struct ReadError {
    file: String,
    fault: Fault,
}

/// Text from a file, made safe and short for a message.
pub fn quoted(text: &str) -> String {
    let shown: String =
        text.chars().take(40).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(40).is_some() { "…" } else { "" })
}

/// The first few of `names`, and how many more there are.
pub fn listed(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<String> = names.iter().take(8).map(|name| quoted(name.as_ref())).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A flag's value as it can be pasted into a shell.
pub fn pasteable(value: &str) -> String {
    match value.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"=_-.,:".contains(&byte)) {
        true => value.into(),
        false => shell_words::quote(value).into(),
    }
}
