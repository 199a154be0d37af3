//! What the readers of graphs share: nodes with ids and labels, arcs with attributes, and counts.

use crate::arcs::{Arcs, Items};
use crate::error::{Fault, Place, listed, quoted};
use crate::number::{self, Number};
use crate::options::{Columns, Filter, Format, Group, Mark, Optional, Options};
use crate::reading::Reading;
use crate::weights::check_size;
use crate::{label, words};
use foldhash::{HashMap, HashSet};
use lop_core::internal::flagged;
use std::collections::BTreeSet;

pub fn undirected(place: Place) -> Fault {
    place.fault("the graph is undirected: an edge counts the same whichever end comes first, so every ordering has the same value. Only a directed graph can be ordered")
}

/// A line on so many undirected `edges`, which are an error unless `arcs` stand beside them.
pub fn undirected_edges(edges: usize, arcs: usize, place: Place) -> Result<Option<String>, Fault> {
    match (edges, arcs) {
        (0, _) => Ok(None),
        (_, 0) => Err(undirected(place)),
        _ => Ok(Some(format!(
            "left out {edges} undirected edge(s), which count the same in every ordering"
        ))),
    }
}

/// `{a b} -> {c d}` is four arcs, so a file of `size` bytes may ask for only so many.
pub fn check_fan_out(arcs: usize, size: usize, place: Place) -> Result<(), Fault> {
    const ARCS_TO_A_BYTE: usize = 16;
    match (ARCS_TO_A_BYTE * size).max(1 << 20) {
        limit if arcs > limit => Err(place.fault(format!(
            "the graph is too large: the limit is {limit} arcs for a file of its size"
        ))),
        _ => Ok(()),
    }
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

impl Attribute {
    /// The attributes of an arc that has nothing but a weight.
    pub fn weight(value: &str) -> Vec<Self> {
        vec![Self { name: words::WEIGHT_ATTRIBUTES[0].into(), value: value.into() }]
    }
}

/// So many different attributes are kept beside an arc.
const MOST_ANNOTATIONS: usize = 64;

fn values_of<'a>(attributes: &'a [Attribute], name: &str) -> Vec<&'a str> {
    let named = attributes.iter().filter(|attribute| attribute.name.eq_ignore_ascii_case(name));
    named.map(|attribute| &*attribute.value).collect()
}

/// Finds the weight among an arc's attributes, and remembers what it passed over.
pub struct Weigher<'a> {
    options: &'a Options,
    used: BTreeSet<String>,
    numeric: BTreeSet<String>,
    unweighted: usize,
    /// The arcs that `--where` leaves out, and whether each of its values has occurred.
    deselected: usize,
    occurred: Vec<bool>,
    /// The values of the attribute of `--by`.
    groups: BTreeSet<String>,
}

impl<'a> Weigher<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            used: BTreeSet::new(),
            numeric: BTreeSet::new(),
            unweighted: 0,
            deselected: 0,
            groups: BTreeSet::new(),
            occurred: vec![false; options.filters.len()],
        }
    }

    /// Adds an arc to `arcs`, unless `--where` leaves it out. An attribute that is a list stands once for each entry.
    pub fn add(
        &mut self,
        arcs: &mut Arcs,
        [from, to]: [usize; 2],
        attributes: &[Attribute],
        place: Place,
    ) -> Result<(), Fault> {
        let filters = &self.options.filters;
        let holds = |filter: &Filter| {
            values_of(attributes, &filter.column.0)
                .iter()
                .any(|value| label::is_same(&filter.value, value))
        };
        filters
            .iter()
            .zip(&mut self.occurred)
            .for_each(|(filter, occurred)| *occurred |= holds(filter));
        let is_passed = |own: &Filter| {
            Filter::passed(filters.iter().filter(|filter| filter.column == own.column), holds)
        };
        if !filters.iter().all(is_passed) {
            self.deselected += 1;
            return Ok(());
        }
        if let Some(Group { column, value: wanted }) = &self.options.group {
            let mut values = values_of(attributes, &column.0);
            values.resize(values.len().max(1), "");
            self.groups.extend(values.iter().map(|&value| value.into()));
            if wanted.as_ref().is_some_and(|wanted| !values.contains(&&**wanted)) {
                return Ok(());
            }
        }
        let stored = arcs.stored();
        arcs.push(from, to, self.weigh(attributes, place)?, place);
        let headings = &mut arcs.annotations.headings;
        for Attribute { name, .. } in attributes.iter().filter(|_| self.options.annotates) {
            if !headings.contains(name)
                && !self.used.contains(name)
                && headings.len() < MOST_ANNOTATIONS
            {
                headings.push(name.clone());
            }
        }
        let cells =
            Vec::from_iter(headings.iter().map(|name| values_of(attributes, name).join(" ")));
        let is_kept = self.options.keep.iter().any(|filter| holds(filter) == filter.keeps);
        arcs.annotate(stored, is_kept, cells.iter().map(String::as_str));
        Ok(())
    }

    /// Of attributes with one name, the last holds. An arc without a weight, or with an empty one, weighs 1.
    fn weigh(&mut self, attributes: &[Attribute], place: Place) -> Result<Number, Fault> {
        let named = |name: &str| {
            attributes
                .iter()
                .rfind(|attribute| attribute.name.eq_ignore_ascii_case(name))
                .filter(|attribute| !attribute.value.is_empty())
        };
        let found = match &self.options.weight {
            Some(Optional::None) => return Ok(Number::ONE),
            Some(Optional::In(Columns(name))) => named(name),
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
        for (filter, _) in
            self.options.filters.iter().zip(self.occurred).filter(|(_, occurred)| !occurred)
        {
            let absent = format!(
                "no arc has {} in the attribute {}",
                quoted(&filter.value),
                quoted(&filter.column.0)
            );
            if filter.keeps {
                return Err(Fault::new(absent));
            }
            reading.notes.push(absent.into());
        }
        reading.ledger.left_out.extend((self.deselected > 0).then(|| {
            flagged("left out {} arc(s) that --where does not select", &[&self.deselected])
        }));
        reading.ledger.groups = Vec::from_iter(self.groups);
        let used = Vec::from_iter(self.used);
        let numeric = Vec::from_iter(self.numeric);
        if let (Some(Optional::In(Columns(name))), true) = (&self.options.weight, used.is_empty()) {
            return Err(Fault::new(format!(
                "no arc has the attribute {}; those with numbers are: {}",
                quoted(name),
                listed(&numeric)
            )));
        }
        if !used.is_empty() {
            reading.ledger.used = Some(format!("weighted by {}", listed(&used)));
            reading.notes.extend(
                (self.unweighted > 0).then(|| {
                    format!("{} arc(s) have no weight, and weigh 1", self.unweighted).into()
                }),
            );
        } else if let Some(first) = numeric.first() {
            reading.ledger.left_out.push(flagged(
                "each arc weighs 1: left out {} attribute(s) with numbers, {}; --weight picks one",
                &[&numeric.len(), &listed(&numeric)],
            ));
            reading.rivals.push(Options::default().weighing(Optional::In(Columns(first.clone()))));
        }
        Ok(reading)
    }
}

/// An edge as a file declares it.
pub struct Edge {
    pub ends: [usize; 2],
    pub directed: bool,
    pub attributes: Vec<Attribute>,
    pub place: Place,
}

/// A graph that is being read. Undirected edges beside its arcs are left out.
pub struct Declared<'a> {
    pub nodes: Nodes,
    arcs: Arcs,
    weigher: Weigher<'a>,
    undirected: usize,
    first_undirected: Option<Place>,
}

impl<'a> Declared<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            nodes: Nodes::default(),
            arcs: Arcs::default(),
            weigher: Weigher::new(options),
            undirected: 0,
            first_undirected: None,
        }
    }

    pub fn add(&mut self, edge: &Edge) -> Result<(), Fault> {
        if edge.directed {
            return self.arc(edge.ends, &edge.attributes, edge.place);
        }
        self.undirected += 1;
        self.first_undirected.get_or_insert(edge.place);
        Ok(())
    }

    pub fn arc(
        &mut self,
        ends: [usize; 2],
        attributes: &[Attribute],
        place: Place,
    ) -> Result<(), Fault> {
        self.weigher.add(&mut self.arcs, ends, attributes, place)
    }

    /// The number of edges so far.
    pub fn edges(&self) -> usize {
        self.arcs.len() + self.undirected
    }

    /// The reading of a file of this `kind`.
    pub fn finish(self, format: Format, kind: &str) -> Result<Reading, Fault> {
        let left_out = self
            .first_undirected
            .map_or(Ok(None), |place| undirected_edges(self.undirected, self.arcs.len(), place))?;
        self.weigher.report(
            reading(self.arcs, self.nodes.into_items(), format, kind)?.leaving_out(left_out),
        )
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
    pub fn into_items(self) -> Items {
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
