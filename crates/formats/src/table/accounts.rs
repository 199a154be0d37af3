//! The ledger of a list: each row and each column is used, or left out for a named reason.

use crate::build::{Reading, share_of_weight};
use crate::error::{Fault, Holds, listed};
use crate::flags::Options;
use crate::message::Message;
use crate::plan::{List, ListPlan};
use foldhash::HashSet;
use std::collections::BTreeMap;

/// Rows that are left out for one reason.
#[derive(Clone, Default)]
pub struct Skipped {
    /// What follows "row(s)".
    pub reason: Message,
    pub rows: usize,
    pub weight: f64,
}

impl Skipped {
    pub fn because(reason: impl Into<Message>) -> Self {
        Self { reason: reason.into(), ..Self::default() }
    }

    pub fn add(&mut self, weight: f64) {
        self.rows += 1;
        self.weight += weight.abs();
    }
}

/// A line for each kind of column that `plan` does not use.
fn unused_columns(plan: &ListPlan) -> Vec<Message> {
    let list = &plan.list;
    let used = HashSet::from_iter(
        [&plan.layout.columns(), plan.weight.as_slice(), &list.settled].concat(),
    );
    let mut by_content: BTreeMap<Holds, Vec<String>> = BTreeMap::new();
    for column in list.all_columns().filter(|column| !used.contains(column)) {
        match (list.holds(column), list.heading(column)) {
            (Holds::Nothing, "") => {}
            (Holds::Stamps, "") if column == 0 && list.header.is_some() => {}
            (holds, "") => by_content.entry(holds).or_default().push((column + 1).to_string()),
            (holds, heading) => by_content.entry(holds).or_default().push(heading.into()),
        }
    }
    let line = |(holds, names): (Holds, Vec<String>)| {
        let (count, all) = (names.len(), list.width);
        format!("left out {count} of {all} columns, which hold {holds}: {}", listed(&names)).into()
    };
    by_content.into_iter().map(line).collect()
}

/// A plan, with what its ledger says for all groups alike.
pub struct Accounts<'p> {
    pub plan: &'p ListPlan<'p>,
    pub options: &'p Options,
    /// The rows of the table that hold something, and those of them that are the list's data.
    filled: usize,
    inside: usize,
    /// The list's rows that no group has.
    skipped: [Skipped; 2],
    commented: Skipped,
    unused: Vec<Message>,
}

impl<'p> Accounts<'p> {
    /// Refuses a row with more cells than the list has columns, unless they are a remark.
    pub fn of(plan: &'p ListPlan, options: &'p Options) -> Result<Self, Fault> {
        let list = &plan.list;
        let mut deselected = Skipped::because("that --where does not select");
        let mut counted = list.rows().map(|row| row.index).peekable();
        let mut remarks = 0;
        let mut rows = 0;
        for row in list.all_rows() {
            rows += 1;
            if counted.next_if_eq(&row.index).is_none() {
                deselected.add(plan.weight_of(row).map_or(0.0, |weight| weight.value.rough()));
            } else if row.len() > list.width && row.width() > list.width {
                if !list.ends_in_remark(row) {
                    return Err(list.table.ragged(row, list.width));
                }
                remarks += 1;
            }
        }
        let mut commented = Skipped::because("that start as comments do");
        let (mut filled, mut inside) = (0, 0);
        for row in list.table.filled() {
            let is_inside = list.span.contains(&row.index);
            filled += 1;
            inside += usize::from(is_inside && !row.comment);
            commented.rows += usize::from(is_inside && row.comment && row.width() == list.width);
        }
        let repeated =
            Skipped { rows: inside - rows, ..Skipped::because("that repeat the header") };
        let mut unused = unused_columns(plan);
        let line =
            format!("left out the remarks of {remarks} row(s), in a column without a heading");
        unused.extend((remarks > 0).then_some(line.into()));
        Ok(Self {
            plan,
            options,
            filled,
            inside,
            skipped: [deselected, repeated],
            commented,
            unused,
        })
    }

    /// Enters the `list` of one group in the ledger of its `reading`, with the rows that its reader
    /// has `skipped`. `weight` is what the others weigh, where that says more than their number.
    pub fn enter(
        &self,
        mut reading: Reading,
        list: &List,
        skipped: &[Skipped],
        weight: Option<f64>,
    ) -> Reading {
        let used = list.rows().count() - skipped.iter().map(|own| own.rows).sum::<usize>();
        let headers = usize::from(list.header.is_some()) + list.further_headers.len();
        let parts = [
            (used, "used"),
            (self.inside - used, "left out"),
            (headers, "of the header"),
            (self.filled.saturating_sub(self.inside + headers), "of titles, notes or comments"),
        ];
        let parts = parts.iter().filter(|(count, _)| *count > 0);
        let parts = Vec::from_iter(parts.map(|(count, what)| format!("{count} {what}")));
        reading.ledger.rows = Some(format!("{}: {}", self.filled, parts.join(", ")));
        let skipped = || self.skipped.iter().chain(skipped).chain([&self.commented]);
        let whole = weight.map(|weight| weight + skipped().map(|own| own.weight).sum::<f64>());
        let line = |skipped: &Skipped| {
            let share = whole
                .filter(|_| skipped.weight > 0.0)
                .map(|whole| format!(" ({})", share_of_weight(skipped.weight, whole)));
            Message::from(format!("left out {} row(s) ", skipped.rows))
                + skipped.reason.clone()
                + share.unwrap_or_default()
        };
        let Options { columns, score, from, weight, scores, winner, wins, share, .. } =
            self.options;
        let says_result =
            weight.is_some() || [scores, winner, wins, share].iter().any(|own| own.is_some());
        if columns.is_some() || score.is_some() || (from.is_some() && says_result) {
            reading.ledger.passed_over.clone_from(&self.unused);
        } else {
            reading.ledger.left_out.extend(self.unused.iter().cloned());
        }
        reading
            .leaving_out(skipped().filter(|skipped| skipped.rows > 0).map(line))
            .with_notes(self.plan.notes.iter().chain(&list.selection.notes).cloned())
    }
}
