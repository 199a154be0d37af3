//! What `solve` and `check` say about one instance.

use super::comparison::Comparison;
use super::document::{Block, Table, counted, fixed, or_nothing, seconds};
use super::tables::about;
use crate::experiment::record::{Run, Status};
use crate::problem::{Decimal, Instance};
use serde::Serialize;

/// What `check` found out about an ordering.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Optimal,
    NotOptimal,
    Undecided,
}

/// An arc that points against an ordering.
#[derive(Serialize)]
pub struct Arc {
    pub from: String,
    pub to: String,
    pub weight: Decimal,
}

pub struct Answer<'a> {
    pub instance: &'a Instance,
    /// The search for the best ordering.
    pub run: &'a Run,
    /// The value of the ordering that `check` was given.
    pub given: Option<Decimal>,
    /// The input was a list of arcs, so the backward ones are listed.
    pub lists_arcs: bool,
}

impl Answer<'_> {
    fn items(&self) -> Vec<usize> {
        self.run.order.iter().flatten().map(|&item| usize::from(item) - 1).collect()
    }

    pub fn verdict(&self) -> Option<Verdict> {
        Some(match Some(self.given?) {
            given if self.run.value > given => Verdict::NotOptimal,
            given if self.run.bound == given => Verdict::Optimal,
            _ => Verdict::Undecided,
        })
    }

    /// The share of the weight off the diagonal that `value` is. Negative weights leave it no meaning.
    pub fn forward_share(&self, value: Option<Decimal>) -> Option<f64> {
        let (instance, total) = (self.instance, self.instance.total());
        let meaningful = total > 0
            && (0..instance.n()).all(|from| instance.row(from).iter().all(|&weight| weight >= 0));
        Some(value?.to_f64() / instance.in_user_units(total).to_f64())
            .filter(|share| meaningful && share.is_finite())
    }

    /// The feedback arc set of the ordering, with repeated arcs added up.
    pub fn backward_arcs(&self) -> Option<Vec<Arc>> {
        let (items, instance) = (self.items(), self.instance);
        let pairs = items
            .iter()
            .enumerate()
            .flat_map(|(place, &from)| items[..place].iter().map(move |&to| (from, to)));
        let arc = |(from, to)| Arc {
            from: instance.item_name(from),
            to: instance.item_name(to),
            weight: instance.in_user_units(instance.weight(from, to)),
        };
        self.lists_arcs
            .then(|| pairs.filter(|&(from, to)| instance.weight(from, to) != 0).map(arc).collect())
    }

    /// With `provenance`, also how to repeat the run.
    pub fn blocks(&self, comparison: &Comparison, provenance: bool) -> Vec<Block> {
        let (run, mut blocks) = (self.run, Vec::new());
        let (value, bound) = (or_nothing(run.value), or_nothing(run.bound));
        let gap = match run.gap() {
            Some(gap) if gap > 0.0 && gap < 0.005 => "under 0.01%".into(),
            Some(gap) => format!("{}%", fixed(gap, 2)),
            None => or_nothing(run.bound.zip(run.value).map(|(bound, value)| bound.minus(value))),
        };
        let given = or_nothing(self.given);
        blocks.extend(self.verdict().map(|verdict| Block::Paragraph(match verdict {
            Verdict::Optimal => format!("The ordering is optimal: its value is {given}, and no ordering is worth more."),
            Verdict::NotOptimal => format!("The ordering is not optimal: its value is {given}, and the better one below is worth {value}."),
            Verdict::Undecided => format!("Undecided: the ordering's value is {given}. No better one was found, and none is worth more than {bound}, a gap of {gap}. A longer --time may decide."),
        })));
        if matches!(self.verdict(), None | Some(Verdict::NotOptimal)) {
            let status = if run.status == Status::Feasible {
                "feasible (no proof in the time given)".into()
            } else {
                run.status.to_string()
            };
            let mut facts: Vec<_> = comparison
                .entries
                .iter()
                .map(|entry| {
                    ("Instance", format!("{}, {}", entry.name, counted(entry.profile.n, "item")))
                })
                .collect();
            facts.extend([("Status", status), ("Value", value), ("Bound", bound), ("Gap", gap)]);
            facts.extend(self.forward_share(run.value).map(|share| {
                ("Forward", format!("{}% of the total weight", fixed(100.0 * share, 2)))
            }));
            facts.extend(
                comparison.entries.iter().filter_map(|entry| entry.profile.catalogue).map(
                    |known| {
                        (
                            "Catalogue",
                            format!(
                                "{known}{}",
                                if run.value > Some(known) {
                                    ", which this ordering is above"
                                } else {
                                    ""
                                }
                            ),
                        )
                    },
                ),
            );
            facts.push(("Time", format!("{} s", seconds(run.seconds))));
            facts.extend(run.note.clone().map(|note| ("Note", note)));
            blocks.extend(
                [Block::Facts(facts)].into_iter().chain(self.ordering()).chain(self.arcs()),
            );
        }
        blocks.extend(provenance.then(|| about(comparison)));
        blocks
    }

    fn ordering(&self) -> Vec<Block> {
        let names = self.items().into_iter().map(|item| self.instance.item_name(item));
        if self.instance.labels().is_none() {
            return vec![
                Block::Heading("Ordering".into()),
                Block::Paragraph(names.collect::<Vec<_>>().join(" ")),
            ];
        }
        let mut table = Table::new("Ordering", &["Place", "<Item"]);
        table.rows = (1..)
            .zip(names)
            .map(|(place, name): (usize, _)| vec![place.to_string(), name])
            .collect();
        vec![Block::Table(table)]
    }

    fn arcs(&self) -> Option<Block> {
        let arcs = self.backward_arcs()?;
        if arcs.is_empty() {
            return Some(Block::Paragraph("No arc points backward.".into()));
        }
        let set = if self.run.status == Status::Optimal {
            "a minimum feedback arc set"
        } else {
            "a feedback arc set"
        };
        let mut table =
            Table::new(format!("Arcs that point backward: {set}"), &["<From", "<To", "Weight"]);
        table.rows =
            arcs.into_iter().map(|arc| vec![arc.from, arc.to, arc.weight.to_string()]).collect();
        Some(Block::Table(table))
    }
}
