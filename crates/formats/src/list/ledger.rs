//! The ledger of a list: each row and each column is used, or left out for a named reason.

use super::content::Content;
use super::view::{List, Omission};
use crate::error::listed;
use crate::number;
use crate::options::Mark;
use crate::reading::{Reading, share_of_weight};
use lop_core::Message;
use std::collections::BTreeMap;

/// Rows that are left out for one reason.
#[derive(Default)]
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

impl List<'_> {
    /// The rows that `--where` leaves out, each with its number in the column `weight`, or 1.
    pub fn deselected(&self, weight: Option<usize>, mark: Mark) -> Skipped {
        let mut skipped = Skipped::because("that --where does not select");
        for row in self.omitted(Omission::Deselected) {
            skipped.add(weight.map_or(1.0, |column| number::rough(row.cell(column), mark)));
        }
        skipped
    }

    fn unused_columns(&self, used: &[usize]) -> Vec<String> {
        let mut is_used = vec![false; self.width];
        used.iter()
            .chain(&self.settled)
            .filter(|&&column| column < self.width)
            .for_each(|&column| is_used[column] = true);
        let mut by_content: BTreeMap<Content, Vec<String>> = BTreeMap::new();
        for column in self.all_columns().filter(|&column| !is_used[column]) {
            match (Content::of(self, column), self.heading(column)) {
                (Content::Nothing, "") => {}
                (Content::Stamps, "") if column == 0 && self.header.is_some() => {}
                (content, "") => {
                    by_content.entry(content).or_default().push((column + 1).to_string())
                }
                (content, heading) => by_content.entry(content).or_default().push(heading.into()),
            }
        }
        let line = |(content, names): (Content, Vec<String>)| {
            format!(
                "left out {} of {} columns, which hold {}: {}",
                names.len(),
                self.width,
                content.reason(),
                listed(&names)
            )
        };
        by_content.into_iter().map(line).collect()
    }

    /// Enters the list in the ledger of `reading`. `weight` is what the rows that count weigh, where
    /// that says more than their number.
    pub fn account(
        &self,
        mut reading: Reading,
        used: &[usize],
        mut skipped: Vec<Skipped>,
        weight: Option<f64>,
    ) -> Reading {
        let mut repeated = Skipped::because("that repeat the header");
        repeated.rows = self.omitted(Omission::RepeatedHeader).count();
        let mut inside = 0_usize;
        let mut all = 0_usize;
        let mut commented = Skipped::because("that start as comments do");
        for row in self.table.filled() {
            let is_inside = self.span.contains(&row.index);
            all += 1;
            inside += usize::from(is_inside && !row.comment);
            commented.rows += usize::from(is_inside && row.comment && row.width() == self.width);
        }
        skipped.push(repeated);
        let left_out: usize = skipped.iter().map(|skipped| skipped.rows).sum();
        let headers = usize::from(self.header.is_some()) + self.further_headers.len();
        let parts = [
            (inside.saturating_sub(left_out), "used"),
            (left_out, "left out"),
            (headers, "of the header"),
            (all.saturating_sub(inside + headers), "of titles, notes or comments"),
        ];
        let parts: Vec<String> = parts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| format!("{count} {what}"))
            .collect();
        reading.ledger.rows = Some(format!("{all}: {}", parts.join(", ")));
        skipped.push(commented);
        let whole =
            weight.map(|weight| weight + skipped.iter().map(|skipped| skipped.weight).sum::<f64>());
        let line = |skipped: &Skipped| {
            let share = whole
                .filter(|_| skipped.weight > 0.0)
                .map(|whole| format!(" ({})", share_of_weight(skipped.weight, whole)));
            Message::from(format!("left out {} row(s) ", skipped.rows))
                + skipped.reason.clone()
                + share.unwrap_or_default()
        };
        reading.ledger.groups.clone_from(&self.groups);
        let unused = self.unused_columns(used);
        let known = reading.ledger.left_out.len();
        reading.ledger.on_columns = known..known + unused.len();
        reading
            .leaving_out(unused)
            .leaving_out(skipped.iter().filter(|skipped| skipped.rows > 0).map(line))
    }
}
