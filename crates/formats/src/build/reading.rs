//! A reading that has been carried out.

use super::Annotations;
use crate::error::{Offer, listed};
use crate::flags::{Format, Options};
use crate::message::Message;
use lop_core::{Decimal, Instance};
use std::sync::Arc;

/// The names by which a user knows a reading at a glance.
const FIRST_ITEMS: usize = 4;

/// What became of each part of a source.
#[derive(Debug, Clone, Default)]
pub struct Ledger {
    /// The cells or columns that were used.
    pub used: Option<String>,
    /// How the rows of a list add up.
    pub rows: Option<String>,
    /// What was left out, each with its reason.
    pub left_out: Vec<Message>,
    /// The same for columns beside those that the user has named, which are no warning.
    pub passed_over: Vec<Message>,
    /// What nothing explains. A reading with a doubt is taken only if the user has asked for it.
    pub doubts: Vec<Message>,
    /// The flags that may settle the doubts.
    pub remedies: Vec<Options>,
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
    /// What gives this instance again. A reader enters only what it has settled itself.
    pub options: Options,
    pub ledger: Ledger,
    pub annotations: Annotations,
    /// What was filled in, merged or rounded.
    pub notes: Vec<Message>,
    /// Its value in the column of `--by`.
    pub group: Option<String>,
    /// Rows and columns were paired although their labels differ.
    pub labels_differ: bool,
}

impl Reading {
    /// What keeps a gate from passing it.
    pub fn doubt(&self) -> Option<&Message> {
        self.ledger.doubts.first().or(self.ledger.reservations.first())
    }

    pub(crate) fn new(instance: Instance, format: Format, summary: impl Into<Message>) -> Self {
        Self {
            instance: Arc::new(instance),
            diagonal: Vec::new(),
            format,
            summary: summary.into(),
            options: Options::default(),
            ledger: Ledger::default(),
            annotations: Annotations::default(),
            notes: Vec::new(),
            group: None,
            labels_differ: false,
        }
    }

    pub(crate) fn with_notes(
        mut self,
        notes: impl IntoIterator<Item = impl Into<Message>>,
    ) -> Self {
        self.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    pub(crate) fn leaving_out(
        mut self,
        left_out: impl IntoIterator<Item = impl Into<Message>>,
    ) -> Self {
        self.ledger.left_out.extend(left_out.into_iter().map(Into::into));
        self
    }

    pub(crate) fn doubting(mut self, doubts: impl IntoIterator<Item = impl Into<Message>>) -> Self {
        self.ledger.doubts.extend(doubts.into_iter().map(Into::into));
        self
    }

    pub(crate) fn using(mut self, used: String) -> Self {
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
        let Ledger { doubts, reservations, left_out, .. } = &self.ledger;
        doubts.iter().chain(reservations).chain(&self.notes).chain(left_out)
    }

    /// Whether the source listed arcs or results, so that an answer lists those that point backward.
    pub fn lists_arcs(&self) -> bool {
        use Format::*;
        !matches!(
            self.format,
            Lolib | Matrix | Preflib | Ballots | Rankings | Cvotes | Blt | Crossings
        )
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
