//! A graph as its syntax gives it. It is parsed once, and the flags then select and weigh its arcs.

use super::{Arcs, Field, Group, Items, Ledger, Reading, Selection, filter};
use crate::cell::{Number, is_number, label, number, words};
use crate::error::{Fault, Place, listed, quoted};
use crate::flags::{Columns, Format, Optional, Options};
use crate::message::Message;
use crate::message::flagged;
use foldhash::HashSet;
use std::collections::BTreeSet;

/// So many different attributes are kept beside an arc.
const MOST_ANNOTATIONS: usize = 64;

pub fn undirected(place: Place) -> Fault {
    place.fault(
        "the graph is undirected: an edge counts the same whichever end comes first, so every \
        ordering has the same value. Only a directed graph can be ordered",
    )
}

/// An attribute of an arc. One that is a list stands once for each entry.
#[derive(Clone)]
pub struct Attribute {
    pub name: String,
    pub value: String,
}

impl Attribute {
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into() }
    }

    /// The attributes of an arc that has nothing but a weight.
    pub fn weight(value: &str) -> Vec<Self> {
        vec![Self::new(words::WEIGHT_ATTRIBUTES[0], value)]
    }
}

#[derive(Clone)]
pub struct Edge {
    pub ends: [usize; 2],
    pub attributes: Vec<Attribute>,
    pub place: Place,
}

impl Edge {
    fn values(&self, name: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
        let named = self.attributes.iter().filter(move |own| own.name.eq_ignore_ascii_case(name));
        named.map(|attribute| &*attribute.value)
    }

    /// Its value in the first of the attributes `names` that is not empty. Of several with one
    /// name, the last holds.
    fn weight<'n>(&self, names: &[&'n str]) -> Option<(&'n str, &str)> {
        let named = |name: &&'n str| Some((*name, self.values(name).next_back()?));
        names.iter().filter_map(named).find(|(_, value)| !value.is_empty())
    }
}

pub struct Graph<'a> {
    pub format: Format,
    /// Opens the summary, such as "a DOT graph".
    pub kind: String,
    pub items: Items<'a>,
    pub arcs: Vec<Edge>,
    /// Where the undirected edges stand. Beside arcs they are left out.
    pub undirected: Vec<Place>,
    /// What the syntax has to say, which holds for each reading.
    pub ledger: Ledger,
    pub notes: Vec<Message>,
    /// The flags that the syntax has settled.
    pub options: Options,
}

impl Graph<'_> {
    pub fn new(format: Format, kind: &str) -> Self {
        let (arcs, undirected, ledger, notes, options) = Default::default();
        let (kind, items) = (kind.into(), Items::Numbered(0));
        Self { format, kind, items, arcs, undirected, ledger, notes, options }
    }

    pub fn add(&mut self, edge: Edge, is_directed: bool) {
        if is_directed { self.arcs.push(edge) } else { self.undirected.push(edge.place) }
    }

    /// The names of the attributes that `fit`, in the order of their first appearance.
    fn attributes(&self, fit: impl Fn(&Attribute) -> bool) -> Vec<&str> {
        let mut seen = HashSet::default();
        let all = self.arcs.iter().flat_map(|arc| &arc.attributes).filter(|own| fit(own));
        all.map(|attribute| &*attribute.name).filter(|name| seen.insert(*name)).collect()
    }

    /// Enters in the ledger how the attributes `names` weigh the arcs. Without any, an arc weighs 1.
    fn explain_weights(&mut self, names: &[&str], is_told: bool) -> Result<(), Fault> {
        let weights = || self.arcs.iter().filter_map(|arc| arc.weight(names));
        let used = Vec::from_iter(BTreeSet::from_iter(weights().map(|(name, _)| name)));
        let unweighted = self.arcs.len() - weights().count();
        if !used.is_empty() {
            self.ledger.used = Some(format!("weighted by {}", listed(&used)));
            let note = format!("{unweighted} arc(s) have no weight, and weigh 1");
            self.notes.extend((unweighted > 0).then_some(note.into()));
            return Ok(());
        }
        let mut numeric = self.attributes(|attribute| is_number(&attribute.value));
        numeric.retain(|name| !words::is_stamp(name));
        let (count, numeric) = (numeric.len(), listed(&numeric));
        if is_told {
            let name = quoted(names[0]);
            let cause =
                format!("no arc has the attribute {name}; those with numbers are: {numeric}");
            return Err(Fault::new(cause));
        }
        let line =
            "each arc weighs 1: left out {} attribute(s) with numbers, {}; --weight picks one";
        self.ledger.left_out.extend((count > 0).then(|| flagged(line, &[&count, &numeric])));
        Ok(())
    }

    fn select(&self, options: &Options) -> Result<Selection, Fault> {
        let field = |Columns(name): &Columns| {
            let cells = self.arcs.iter().enumerate().flat_map(|(at, arc)| {
                let none = arc.values(name).next().is_none().then_some("");
                arc.values(name).chain(none).map(move |value| (at, value))
            });
            Ok(Field::of(format!("the attribute {}", quoted(name)), cells, label::clean))
        };
        filter::select(self.arcs.len(), field, options)
    }

    /// One reading, or one for each group of `--by`.
    pub fn read(mut self, options: &Options) -> Result<Vec<Reading>, Fault> {
        if let Some(&first) = self.undirected.first() {
            if self.arcs.is_empty() {
                return Err(undirected(first));
            }
            let count = self.undirected.len();
            let line = "left out {} undirected edge(s), which count the same in every ordering";
            self.ledger.left_out.push(flagged(line, &[&count]));
        }
        let weights = match &options.weight {
            None => words::WEIGHT_ATTRIBUTES,
            Some(Optional::None) => &[][..],
            Some(Optional::In(Columns(name))) => &[name.as_str()],
        };
        if !weights.is_empty() {
            self.explain_weights(weights, options.weight.is_some())?;
        }
        let Selection { selected, groups, kept, notes } = self.select(options)?;
        self.notes.extend(notes);
        let selected = selected.unwrap_or_else(|| (0..self.arcs.len() as u32).collect());
        if let others @ 1.. = self.arcs.len() - selected.len() {
            let line = flagged("left out {} arc(s) that --where does not select", &[&others]);
            self.ledger.left_out.push(line);
        }
        let is_other = |own: &Attribute| options.annotates && !words::lists(weights, &own.name);
        let others = self.attributes(is_other).into_iter().take(MOST_ANNOTATIONS);
        let headings = Vec::from_iter(others.map(String::from));
        let read = |(items, records): (Items, &[u32])| {
            let mut arcs = Arcs::default();
            arcs.annotations.headings.clone_from(&headings);
            for &at in records {
                let arc = &self.arcs[at as usize];
                let weight =
                    arc.weight(weights).map(|(_, value)| number::plain_weight(value, arc.place));
                let stored = arcs.stored();
                arcs.push(arc.ends[0], arc.ends[1], weight.unwrap_or(Ok(Number::ONE))?, arc.place);
                let cell = |name: &String| Vec::from_iter(arc.values(name)).join(" ");
                let cells = Vec::from_iter(headings.iter().map(cell));
                let is_kept = kept.get(at as usize) == Some(&true);
                arcs.annotate(stored, is_kept, cells.iter().map(String::as_str));
            }
            let mut reading = arcs.into_reading(items, self.format, &self.kind)?;
            let own = std::mem::replace(&mut reading.ledger, self.ledger.clone());
            reading.options.clone_from(&self.options);
            Ok(reading
                .leaving_out(own.left_out)
                .doubting(own.doubts)
                .with_notes(self.notes.clone()))
        };
        if groups.is_empty() {
            return Ok(vec![read((self.items, &selected))?]);
        }
        let of_group = |group: Group| {
            let reading = read((self.items.clone(), &group.records))?;
            Ok(Reading { group: Some(group.value), ..reading })
        };
        groups.into_iter().map(of_group).collect()
    }
}
