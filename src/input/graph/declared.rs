//! What the readers of graphs share: nodes with ids and labels, arcs with attributes, and counts.

use crate::input::arcs::{Arcs, Items};
use crate::input::error::{Fault, Place, listed, pasteable, quoted};
use crate::input::number::{self, Number};
use crate::input::options::{Format, Mark, Options, Weight};
use crate::input::reading::Reading;
use crate::input::weights::check_size;
use crate::input::{label, words};
use foldhash::{HashMap, HashSet};
use std::collections::BTreeSet;

/// The deepest that lists, subgraphs and elements may be nested.
pub const MAX_DEPTH: usize = 64;

pub fn too_deep(place: Place) -> Fault {
    place.fault(format!("the nesting is too deep: the limit is {MAX_DEPTH} levels"))
}

pub fn undirected(place: Place) -> Fault {
    place.fault("the graph is undirected: an edge counts the same whichever end comes first, so every ordering has the same value. Only a directed graph can be ordered")
}

/// Refuses a file that has not as many arcs as it says at `place`.
pub fn check_count(stated: usize, found: usize, place: Place) -> Result<(), Fault> {
    match stated == found {
        true => Ok(()),
        false => Err(place.fault(format!(
            "expected {stated} arcs, as this line says, found {found}: is the file complete?"
        ))),
    }
}

/// The reading of `arcs` in a file of this `kind`.
pub fn reading(arcs: Arcs, items: Items, format: Format, kind: &str) -> Result<Reading, Fault> {
    let summary = format!("{kind} of {} arcs on {} items", arcs.len(), items.count());
    arcs.into_reading(items, format, summary)
}

/// An attribute of an arc.
#[derive(Clone)]
pub struct Attribute {
    pub name: String,
    pub value: String,
}

/// Finds the weight among an arc's attributes, and remembers what it passed over.
pub struct Weigher<'a> {
    options: &'a Options,
    used: BTreeSet<String>,
    numeric: BTreeSet<String>,
    unweighted: usize,
}

impl<'a> Weigher<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self { options, used: BTreeSet::new(), numeric: BTreeSet::new(), unweighted: 0 }
    }

    /// Of attributes with one name, the last holds. An arc without a weight weighs 1.
    pub fn weigh(&mut self, attributes: &[Attribute], place: Place) -> Result<Number, Fault> {
        let named = |name: &str| {
            attributes.iter().rfind(|attribute| attribute.name.eq_ignore_ascii_case(name))
        };
        let found = match &self.options.weight {
            Some(Weight::None) => return Ok(Number::ONE),
            Some(Weight::In(name)) => named(&name.to_string()),
            None => words::WEIGHT_ATTRIBUTES.iter().find_map(|name| named(name)),
        };
        let Some(Attribute { name, value }) = found else {
            let numbers = attributes.iter().filter(|attribute| {
                number::is_number(&attribute.value) && !words::is_stamp(&attribute.name)
            });
            self.numeric.extend(numbers.map(|attribute| attribute.name.clone()));
            self.unweighted += 1;
            return Ok(Number::ONE);
        };
        if !self.used.contains(name) {
            self.used.insert(name.clone());
        }
        number::parse(value.trim(), Mark::Point)
            .filter(|_| !value.contains(','))
            .ok_or_else(|| number::not_a_number(value, place))
    }

    /// Says in `reading` how its arcs were weighed.
    pub fn report(self, mut reading: Reading) -> Result<Reading, Fault> {
        let (used, numeric) = (Vec::from_iter(self.used), Vec::from_iter(self.numeric));
        if let (Some(Weight::In(name)), true) = (&self.options.weight, used.is_empty()) {
            return Err(Fault::new(format!(
                "no arc has the attribute {}; those with numbers are: {}",
                quoted(&name.to_string()),
                listed(&numeric)
            )));
        }
        if !used.is_empty() {
            reading.used = Some(format!("weighted by {}", listed(&used)));
            reading.notes.extend(
                (self.unweighted > 0)
                    .then(|| format!("{} arc(s) have no weight, and weigh 1", self.unweighted)),
            );
        } else if let Some(first) = numeric.first() {
            reading.left_out.push(format!(
                "each arc weighs 1: left out {} attribute(s) with numbers, {}; --weight picks one",
                numeric.len(),
                listed(&numeric)
            ));
            reading.rivals.push(format!("weighted by an attribute: --weight {}", pasteable(first)));
        }
        Ok(reading)
    }
}

/// Nodes by their ids, in the order in which the file first mentions them.
#[derive(Default)]
pub struct Nodes {
    numbers: HashMap<String, usize>,
    ids: Vec<String>,
    labels: Vec<Option<String>>,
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

    pub fn label(&mut self, node: usize, label: &str) {
        self.labels[node] = Some(label::clean(label)).filter(|label| !label.is_empty());
    }

    /// The nodes are shown by their labels where their ids are mere numbers, such as `7` or `n7`.
    pub fn into_items(self) -> Items {
        let serial =
            |id: &String| id.trim_start_matches(char::is_alphabetic).parse::<i64>().is_ok();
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
