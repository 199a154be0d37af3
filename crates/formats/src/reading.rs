//! A reading that has been carried out, and how a reader bids for a source.

use super::annotations::Annotations;
use super::error::{Fault, Offer, listed};
use super::options::{Format, Options};
use lop_core::Message;
use lop_core::internal::InstanceInternals;
use lop_core::{Decimal, Instance};
use std::ops::Range;
use std::sync::Arc;

/// The names by which a user knows a reading at a glance.
const FIRST_ITEMS: usize = 4;

/// What became of each part of a source.
#[derive(Debug, Default)]
pub struct Ledger {
    /// The cells or columns that were used.
    pub used: Option<String>,
    /// How the rows of a list add up.
    pub rows: Option<String>,
    /// What was left out, each with its reason.
    pub left_out: Vec<Message>,
    /// Which of those lines are on unused columns. They are no warning if the user
    /// has named the columns that count.
    pub on_columns: Range<usize>,
    pub are_columns_told: bool,
    /// The marks that name an item a second time on a ballot.
    pub repeats: usize,
    /// The values in the column of `--by`.
    pub groups: Vec<String>,
    /// What nothing explains. A reading with a doubt is taken only if the user has asked for it.
    pub doubts: Vec<Message>,
    /// What a drawn graph may mean beyond its arcs. These are warnings, and no gate passes on them.
    pub reservations: Vec<Message>,
}

/// An instance, and how its source was understood.
#[derive(Debug)]
pub struct Reading {
    /// The weights and labels.
    pub instance: Arc<Instance>,
    /// The diagonal as it was written, which no solver sees. Only a matrix has one.
    pub diagonal: Vec<Decimal>,
    /// What the source was taken for.
    pub format: Format,
    /// The same in a few words.
    pub summary: Message,
    /// What gives this instance again.
    pub options: Options,
    pub ledger: Ledger,
    pub annotations: Annotations,
    /// What was filled in, merged or rounded.
    pub notes: Vec<Message>,
    /// Other readings that came close.
    pub rivals: Vec<Options>,
    /// Rows and columns were paired although their labels differ.
    pub labels_differ: bool,
}

impl Reading {
    pub(super) fn new(instance: Instance, format: Format, summary: impl Into<Message>) -> Self {
        Self {
            instance: Arc::new(instance),
            diagonal: Vec::new(),
            format,
            summary: summary.into(),
            options: Options::default(),
            ledger: Ledger::default(),
            annotations: Annotations::default(),
            notes: Vec::new(),
            rivals: Vec::new(),
            labels_differ: false,
        }
    }

    /// What `read` makes of a `proposal`.
    pub(super) fn carried_out(
        proposal: Options,
        read: impl FnOnce(&Options) -> Result<Self, Fault>,
    ) -> Result<Self, Fault> {
        read(&proposal).map(|reading| Self { options: proposal, ..reading })
    }

    /// Unless it has options of its own, it is given again by these `options` and its format.
    pub(super) fn told_by(mut self, options: &Options) -> Self {
        if self.options == Options::default() {
            self.options = Options { input_format: Some(self.format), ..options.clone() };
        }
        self
    }

    pub(super) fn with_notes(
        mut self,
        notes: impl IntoIterator<Item = impl Into<Message>>,
    ) -> Self {
        self.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    pub(super) fn leaving_out(
        mut self,
        left_out: impl IntoIterator<Item = impl Into<Message>>,
    ) -> Self {
        self.ledger.left_out.extend(left_out.into_iter().map(Into::into));
        self
    }

    pub(super) fn doubting(mut self, doubts: impl IntoIterator<Item = impl Into<Message>>) -> Self {
        self.ledger.doubts.extend(doubts.into_iter().map(Into::into));
        self
    }

    pub(super) fn reserving(mut self, reservations: impl IntoIterator<Item = String>) -> Self {
        self.ledger.reservations.extend(reservations.into_iter().map(Into::into));
        self
    }

    pub(super) fn using(mut self, used: String) -> Self {
        self.ledger.used = Some(used);
        self
    }

    /// How the source was understood, in a sentence.
    pub fn sentence(&self) -> Message {
        let used = self.ledger.used.as_ref().map_or(String::new(), |used| format!(", {used}"));
        let sheet =
            self.options.sheet.as_ref().map(|sheet| format!(", on sheet {}", listed(&[sheet])));
        let total = self.instance.total_weight();
        let prior = self.instance.prior().map_or(String::new(), |prior| {
            format!(", with a prior of {} game(s) for each pair", prior.games)
        });
        self.summary.clone()
            + format!("{used}{}{prior}; total weight {total}", sheet.unwrap_or_default())
    }

    /// All that the user should check.
    pub fn warnings(&self) -> impl Iterator<Item = &Message> {
        let Ledger { doubts, reservations, left_out, on_columns, are_columns_told, .. } =
            &self.ledger;
        let is_news = move |at: &usize| !(*are_columns_told && on_columns.contains(at));
        doubts
            .iter()
            .chain(reservations)
            .chain(&self.notes)
            .chain((0..left_out.len()).filter(is_news).map(|at| &left_out[at]))
    }

    /// Whether the source listed arcs or results, so that an answer lists those that point backward.
    pub fn lists_arcs(&self) -> bool {
        use Format::*;
        !matches!(
            self.format,
            Lolib | Matrix | Preflib | Ballots | Rankings | Cvotes | Blt | Crossings
        )
    }

    /// Its value in the column of `--by`.
    pub fn group(&self) -> Option<&str> {
        self.options.group.as_ref()?.value.as_deref()
    }

    pub fn offer(&self) -> Offer {
        let n = self.instance.n();
        Offer {
            flags: self.options.flags(),
            n,
            total_weight: self.instance.total_weight(),
            reading: self.sentence().to_string(),
            first_items: (0..n.min(FIRST_ITEMS))
                .map(|item| self.instance.item_name(item))
                .collect(),
        }
    }
}

/// `part` as a share of `whole`, for a line on what was left out.
pub fn share_of_weight(part: f64, whole: f64) -> String {
    format!("{:.1}% of the weight", if whole > 0.0 { 100.0 * part / whole } else { 0.0 })
}

/// Why a reader takes a source for its own, weakest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// No reader took the source.
    None,
    /// There are numbers, which may form a square.
    Square,
    /// The source may be the reader's, which is not enough to read it.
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

/// A reader's bid for a source.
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

    /// The source is the reader's, but cannot be read as it is.
    pub fn refusal(evidence: Evidence, fault: Fault) -> Self {
        Self::new(evidence, || Err(fault))
    }
}
