//! `--where`, `--keep` and `--by`: which rows of a list, or which arcs of a graph, count.

use crate::cell::label;
use crate::error::{Fault, listed, quoted};
use crate::flags::{Columns, Filter, Options};
use crate::message::Message;
use crate::message::flagged;
use foldhash::HashMap;
use lop_core::Decimal;
use std::collections::BTreeMap;

const MOST_GROUPS: usize = 100;

/// The values in a column or an attribute, each with the records that have it.
pub struct Field {
    /// How a message calls it.
    name: String,
    /// In the order of their first appearance.
    values: Vec<Group>,
}

/// The records, by their numbers, that have one value.
pub struct Group {
    pub value: String,
    pub records: Vec<u32>,
}

/// What the flags make of the records.
#[derive(Default)]
pub struct Selection {
    /// The records that `--where` selects, if it is given.
    pub selected: Option<Vec<u32>>,
    /// The same for each value of `--by`.
    pub groups: Vec<Group>,
    /// Whether `--keep` marks each record. It is empty without that flag.
    pub kept: Vec<bool>,
    pub notes: Vec<Message>,
}

impl Field {
    /// A record may have several of the `cells`. `show` makes a value of a cell.
    pub fn of<'a>(
        name: String,
        cells: impl Iterator<Item = (usize, &'a str)>,
        show: fn(&str) -> String,
    ) -> Self {
        let mut values: Vec<Group> = Vec::new();
        let mut known = HashMap::default();
        for (record, cell) in cells {
            let at = *known.entry(cell).or_insert(values.len());
            if at == values.len() {
                values.push(Group { value: show(cell), records: Vec::new() });
            }
            values[at].records.push(record as u32);
        }
        Self { name, values }
    }

    /// The records with the value of a `filter`: to the letter if any has it so, and else in any
    /// letter case or as the same number.
    fn having(&self, filter: &Filter, notes: &mut Vec<Message>) -> Vec<u32> {
        let wanted = label::clean(&filter.value);
        let alike = self.values.iter().filter(|group| label::is_same(&wanted, &group.value));
        let (exact, others): (Vec<_>, Vec<_>) = alike.partition(|group| group.value == wanted);
        if !others.is_empty() {
            let spellings = listed(&Vec::from_iter(others.iter().map(|group| &group.value)));
            let fate = if exact.is_empty() { "is taken as" } else { "does not take in" };
            notes.push(format!("in {}, {} {fate} {spellings}", self.name, quoted(&wanted)).into());
        }
        let groups = if exact.is_empty() { others } else { exact };
        groups.iter().flat_map(|group| &group.records).copied().collect()
    }

    /// Clears in `passes` the records that fail `filters`, whose values are alternatives.
    fn restrict(
        &self,
        filters: &[&Filter],
        passes: &mut [bool],
        notes: &mut Vec<Message>,
    ) -> Result<(), Fault> {
        let mut is_wanted = vec![filters.iter().all(|filter| !filter.keeps); passes.len()];
        for filter in filters {
            let records = self.having(filter, notes);
            if records.is_empty() {
                let values = listed(&Vec::from_iter(self.values.iter().map(|group| &group.value)));
                let value = quoted(&filter.value);
                let absent =
                    format!("no row or arc has {value} in {}, which holds {values}", self.name);
                if filter.keeps {
                    return Err(Fault::new(absent));
                }
                notes.push(absent.into());
            }
            let marks = if filter.keeps { &mut is_wanted[..] } else { &mut *passes };
            records.iter().for_each(|&record| marks[record as usize] = filter.keeps);
        }
        passes.iter_mut().zip(is_wanted).for_each(|(passes, is_wanted)| *passes &= is_wanted);
        Ok(())
    }

    /// The groups of the records that pass. They are sorted if all values are plain numbers or ISO
    /// dates, and else stay in the file's order.
    fn into_groups(self, passes: &[bool]) -> Result<Vec<Group>, Fault> {
        let Self { name, values: mut groups } = self;
        groups.iter_mut().for_each(|group| group.records.retain(|&at| passes[at as usize]));
        groups.retain(|group| !group.records.is_empty());
        if groups.iter().all(|group| group.value.is_empty()) {
            return Err(Fault::new(flagged("--by needs values in {}, which has none", &[&name])));
        }
        if groups.len() > MOST_GROUPS {
            let cause = flagged("--by takes {} groups, but {} has more", &[&MOST_GROUPS, &name]);
            return Err(Fault::new(cause));
        }
        let number = |group: &Group| group.value.parse::<Decimal>().ok();
        let is_iso_date = |group: &Group| {
            let form = group.value.replace(|c: char| c.is_ascii_digit(), "0");
            form == "0000-00" || form.starts_with("0000-00-00")
        };
        if groups.iter().all(|group| number(group).is_some()) {
            groups.sort_by_cached_key(number);
        } else if groups.iter().all(is_iso_date) {
            groups.sort_by(|a, b| a.value.cmp(&b.value));
        }
        Ok(groups)
    }
}

/// Selects among records whose numbers are below `count`. `field` finds a column or an attribute.
pub fn select(
    count: usize,
    field: impl Fn(&Columns) -> Result<Field, Fault>,
    options: &Options,
) -> Result<Selection, Fault> {
    let mut selection = Selection::default();
    let mut passes = vec![true; count];
    let mut filtered: BTreeMap<String, (Field, Vec<&Filter>)> = BTreeMap::new();
    for filter in &options.filters {
        let field = field(&filter.column)?;
        filtered.entry(field.name.to_lowercase()).or_insert((field, Vec::new())).1.push(filter);
    }
    for (field, filters) in filtered.values() {
        field.restrict(filters, &mut passes, &mut selection.notes)?;
    }
    if !filtered.is_empty() {
        selection.selected = Some((0..count as u32).filter(|&at| passes[at as usize]).collect());
    }
    if let Some(column) = &options.by {
        selection.groups = field(column)?.into_groups(&passes)?;
    }
    for filter in &options.keep {
        let mut is_marked = vec![!filter.keeps; count];
        for record in field(&filter.column)?.having(filter, &mut selection.notes) {
            is_marked[record as usize] = filter.keeps;
        }
        selection.kept.resize(count, false);
        selection.kept.iter_mut().zip(is_marked).for_each(|(kept, is_marked)| *kept |= is_marked);
    }
    Ok(selection)
}
