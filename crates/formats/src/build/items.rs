//! What the items of a source are called.

use super::{Names, check_size};
use crate::cell::label;
use crate::error::{Fault, Place};
use foldhash::{HashMap, HashSet};

#[derive(Clone)]
pub enum Items<'a> {
    /// So many, by their numbers from 1.
    Numbered(usize),
    Named(Vec<String>),
    /// By spellings, of which several may be one item.
    Spelt(Names<'a>),
}

/// The items of a reading.
#[derive(Default)]
pub struct Resolved {
    pub n: usize,
    pub labels: Option<Vec<String>>,
    /// The item that each spelling stands for, if the source had spellings.
    pub item_of: Option<Vec<u32>>,
    pub notes: Vec<String>,
    /// Why some name may be no name, at its first place.
    pub suspicion: Option<Fault>,
}

impl Items<'_> {
    /// Settles the items. Each of the `units` holds the numbers that meet in one arc or ballot.
    pub fn resolve(
        self,
        units: impl Iterator<Item = impl Iterator<Item = usize> + Clone> + Clone,
    ) -> Result<Resolved, Fault> {
        match self {
            Self::Numbered(n) => Ok(Resolved { n, ..Resolved::default() }),
            Self::Named(labels) => {
                Ok(Resolved { n: labels.len(), labels: Some(labels), ..Resolved::default() })
            }
            Self::Spelt(names) => names.resolve(units),
        }
    }
}

/// Nodes by their ids, in the order in which the file first mentions them.
#[derive(Default)]
pub struct Nodes {
    numbers: HashMap<String, usize>,
    ids: Vec<String>,
    labels: Vec<Option<String>>,
    /// Ids such as `A` and `1F` are mere numbers too.
    pub has_letter_codes: bool,
}

impl Nodes {
    pub fn number(&mut self, id: &str, place: Place) -> Result<usize, Fault> {
        if let Some(&number) = self.numbers.get(id) {
            return Ok(number);
        }
        check_size(self.ids.len() + 1, place)?;
        self.numbers.insert(id.into(), self.ids.len());
        self.ids.push(id.into());
        self.labels.push(None);
        Ok(self.ids.len() - 1)
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        self.numbers.get(id).copied()
    }

    pub fn id(&self, node: usize) -> &str {
        &self.ids[node]
    }

    /// Shows each doubled backslash in an id as one, as Graphviz does.
    pub fn unescape(&mut self) {
        let escaped = self.ids.iter_mut().filter(|id| id.contains('\\'));
        escaped.for_each(|id| *id = id.replace("\\\\", "\\"));
    }

    pub fn label(&mut self, node: usize, label: &str) {
        self.labels[node] = Some(label::clean(label)).filter(|label| !label.is_empty());
    }

    /// The nodes are shown by their labels where their ids are mere numbers, such as `7`, `n7` or `n7::n1`.
    pub fn into_items(self) -> Items<'static> {
        let is_code = |id: &str| {
            self.has_letter_codes
                && id.len() <= 2
                && id.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_uppercase())
        };
        let serial = |id: &String| {
            is_code(id)
                || id
                    .split("::")
                    .all(|part| part.trim_start_matches(char::is_alphabetic).parse::<f64>().is_ok())
        };
        let distinct = self.labels.iter().flatten().collect::<HashSet<_>>().len();
        let labelled = 2 * distinct > self.ids.len() && self.ids.iter().all(serial);
        let names: Vec<&String> = self
            .labels
            .iter()
            .zip(&self.ids)
            .map(|(label, id)| label.as_ref().filter(|_| labelled).unwrap_or(id))
            .collect();
        Items::Named(match labelled {
            true => label::told_apart(&names, &self.ids),
            false => label::told_apart(&names, 1..),
        })
    }
}
