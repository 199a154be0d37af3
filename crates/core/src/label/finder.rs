//! From labels to items.

use super::text::{exact_key, key, quoted};
use crate::problem::{Instance, InstanceError};
use std::collections::HashMap;

/// Finds items by their labels: as they are spelt, or else in any letter case.
pub struct Index {
    exact: HashMap<String, usize>,
    /// `None` where several labels differ only in case.
    folded: HashMap<String, Option<usize>>,
}

impl Index {
    pub fn new(labels: &[String]) -> Self {
        let mut folded = HashMap::new();
        for (item, name) in labels.iter().enumerate() {
            folded.entry(key(name)).and_modify(|known| *known = None).or_insert(Some(item));
        }
        Self { exact: labels.iter().map(|name| exact_key(name)).zip(0..).collect(), folded }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(&exact_key(name)).copied().or_else(|| *self.folded.get(&key(name))?)
    }
}

/// Finds an instance's items by their labels, or by their numbers from 1 where it has none.
pub struct Finder<'a> {
    instance: &'a Instance,
    index: Index,
}

impl<'a> Finder<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        Self { instance, index: Index::new(instance.labels().unwrap_or_default()) }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        match self.instance.labels() {
            Some(_) => self.index.find(name),
            None => name
                .trim()
                .parse::<usize>()
                .ok()?
                .checked_sub(1)
                .filter(|&item| item < self.instance.n()),
        }
    }

    /// The item, or why there is none.
    pub fn item(&self, name: &str) -> Result<usize, String> {
        self.find(name).ok_or_else(|| {
            let distance = |known: &&String| strsim::damerau_levenshtein(&key(known), &key(name));
            let hint = match self
                .instance
                .labels()
                .and_then(|labels| labels.iter().min_by_key(distance))
            {
                Some(nearest) => format!("the nearest is {}", quoted(nearest)),
                None => format!("the items are the numbers from 1 to {}", self.instance.n()),
            };
            format!("there is no item {}; {hint}", quoted(name.trim()))
        })
    }
}

impl Instance {
    /// Gives each item a name, for messages and to choose among equal orderings.
    pub fn labelled(self, labels: Vec<String>) -> Result<Self, InstanceError> {
        match labels.len() == self.n() {
            true => Ok(self.with_labels(Some(labels))),
            false => Err(InstanceError::LabelCount { expected: self.n(), found: labels.len() }),
        }
    }

    /// For each label the item that has it, if any, matched as in files.
    pub fn look_up(&self, labels: &[impl AsRef<str>]) -> Vec<Option<usize>> {
        let finder = Finder::new(self);
        labels.iter().map(|label| finder.find(label.as_ref())).collect()
    }

    /// The items with these labels, matched as in files. The error names the nearest label.
    pub fn find(&self, labels: &[impl AsRef<str>]) -> Result<Vec<usize>, InstanceError> {
        let finder = Finder::new(self);
        labels
            .iter()
            .map(|label| finder.item(label.as_ref()).map_err(InstanceError::NoSuchLabel))
            .collect()
    }
}
