//! What a reader returns, and how it bids for a file.

use super::error::{Fault, listed};
use super::options::{Format, Options};
use crate::problem::{Decimal, Instance};
use std::sync::Arc;

/// An instance, and how its file was understood.
#[derive(Debug)]
pub struct Reading {
    /// The weights and labels.
    pub instance: Arc<Instance>,
    /// The diagonal as it was written, which no solver sees. Only a matrix has one.
    pub diagonal: Vec<Decimal>,
    /// What the file was taken for.
    pub format: Format,
    /// The same in a few words.
    pub summary: String,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The cells or columns that were used.
    pub used: Option<String>,
    /// What was left out, in numbers.
    pub left_out: Vec<String>,
    /// What was filled in, merged or rounded.
    pub notes: Vec<String>,
    /// Other readings that came close, each with the flags that give it.
    pub rivals: Vec<String>,
    /// Rows and columns were paired although their labels differ.
    pub labels_differ: bool,
}

impl Reading {
    pub(super) fn new(instance: Instance, format: Format, summary: String) -> Self {
        Self {
            instance: Arc::new(instance),
            diagonal: Vec::new(),
            format,
            summary,
            sheet: None,
            used: None,
            left_out: Vec::new(),
            notes: Vec::new(),
            rivals: Vec::new(),
            labels_differ: false,
        }
    }

    pub(super) fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    pub(super) fn leaving_out(mut self, left_out: impl IntoIterator<Item = String>) -> Self {
        self.left_out.extend(left_out);
        self
    }

    /// How the file was understood, in a sentence.
    pub fn sentence(&self) -> String {
        let used = self.used.as_ref().map_or(String::new(), |used| format!(", {used}"));
        let sheet = self.sheet.as_ref().map(|sheet| format!(", on sheet {}", listed(&[sheet])));
        let total = self.instance.total_weight();
        format!("{}{used}{}; total weight {total}", self.summary, sheet.unwrap_or_default())
    }

    /// All that the user should check.
    pub fn warnings(&self) -> impl Iterator<Item = &String> {
        self.notes.iter().chain(&self.left_out)
    }

    /// Whether the file listed arcs or results, so that an answer lists those that point backward.
    pub fn lists_arcs(&self) -> bool {
        use Format::*;
        !matches!(self.format, Lolib | Matrix | Preflib | Ballots | Rankings | Blt | Crossings)
    }
}

/// `part` as a share of `whole`, for a line on what was left out.
pub fn share_of_weight(part: f64, whole: f64) -> String {
    format!("{:.1}% of the weight", if whole > 0.0 { 100.0 * part / whole } else { 0.0 })
}

/// Why a reader takes a file for its own, weakest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// No reader took the file.
    None,
    /// There are numbers, which may form a square.
    Square,
    /// Two columns look like the sides of a match, which is not enough to read them.
    Pattern,
    /// The rows have the right shape.
    Shape,
    /// The headings say what the columns hold.
    Header,
    /// The labels of the rows are those of the columns.
    Labels,
    /// The file opens with a size, and what follows fits it.
    Size,
    /// The file states several counts, and they hold.
    Counts,
    /// The file has the format's own syntax.
    Syntax,
    /// A flag says so.
    Told,
}

/// A reader's bid for a file.
pub struct Claim<'a> {
    pub evidence: Evidence,
    pub read: Box<dyn FnOnce() -> Result<Reading, Fault> + 'a>,
}

impl<'a> Claim<'a> {
    pub fn new(evidence: Evidence, read: impl FnOnce() -> Result<Reading, Fault> + 'a) -> Self {
        Self { evidence, read: Box::new(read) }
    }

    /// The bid of a reader of `format`, which is sure if the user has named that.
    pub fn of(
        format: Format,
        options: &Options,
        evidence: Option<Evidence>,
        read: impl FnOnce() -> Result<Reading, Fault> + 'a,
    ) -> Option<Self> {
        let told = (options.input_format == Some(format)).then_some(Evidence::Told);
        Some(Self::new(told.or(evidence)?, read))
    }

    /// The file is the reader's, but cannot be read as it is.
    pub fn refusal(evidence: Evidence, fault: Fault) -> Self {
        Self::new(evidence, || Err(fault))
    }
}
