//! What `solve` and `check` say about one instance.

use super::comparison::Comparison;
use super::document::{Block, Table, counted, fixed, or_nothing, seconds};
use super::firmness::{self, Standing};
use super::tables::about;
use crate::experiment::inquiry::{Firmness, Verdict};
use crate::experiment::record::{Run, Status};
use crate::problem::{Decimal, Instance, Vertex};
use serde::Serialize;

/// A terminal gets no longer list of the items or arcs of a graph.
const MOST_LISTED: usize = 300;
/// The items that it then gets from each end of the ordering.
const ENDS: usize = 5;

/// An arc that points against an ordering.
#[derive(Serialize)]
pub struct NamedArc {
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
    pub firmness: &'a Firmness,
    /// The constraints that the given ordering breaks.
    pub broken: &'a [[usize; 2]],
}

impl Answer<'_> {
    pub fn items(&self) -> Vec<Vertex> {
        self.run.order.iter().flatten().map(|&item| item - 1).collect()
    }

    pub fn verdict(&self) -> Option<Verdict> {
        Some(Verdict::of(self.given?, self.broken.is_empty(), self.run))
    }

    /// The share of the weight off the diagonal that `value` is. Negative weights leave it no meaning.
    pub fn forward_share(&self, value: Option<Decimal>) -> Option<f64> {
        let instance = self.instance;
        let total = self.instance.total();
        let meaningful = total > 0 && !instance.has_negative_weight();
        Some(value?.to_f64() / instance.in_user_units(total).to_f64())
            .filter(|share| meaningful && share.is_finite())
    }

    /// The feedback arc set of the ordering, by the places of its ends.
    pub fn backward_arcs(&self) -> impl ExactSizeIterator<Item = NamedArc> {
        let instance = self.instance;
        instance.backward_arcs(&self.items()).into_iter().map(|arc| NamedArc {
            from: instance.item_name(arc.from as usize),
            to: instance.item_name(arc.to as usize),
            weight: instance.in_user_units(arc.weight),
        })
    }

    /// With `provenance`, also how to repeat the run.
    pub fn blocks(&self, comparison: &Comparison, provenance: bool) -> Vec<Block> {
        let run = self.run;
        let mut blocks = Vec::new();
        let value = or_nothing(run.value);
        let bound = or_nothing(run.bound);
        let gap = match run.gap() {
            Some(gap) if gap > 0.0 && gap < 0.005 => "under 0.01%".into(),
            Some(gap) => format!("{}%", fixed(gap, 2)),
            None => or_nothing(run.bound.zip(run.value).map(|(bound, value)| bound.minus(value))),
        };
        let given = or_nothing(self.given);
        blocks.extend(self.verdict().map(|verdict| Block::Paragraph(match verdict {
            Verdict::Optimal => format!("The ordering is optimal: its value is {given}, and no ordering is worth more."),
            Verdict::NotOptimal if !self.broken.is_empty() => format!("The ordering breaks {}. Its value is {given}; the one below keeps all constraints and is worth {value}.", firmness::broken_constraints(self.instance, self.broken)),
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
            if run.status == Status::Optimal && self.given.is_none() {
                facts.push(("Unique", firmness::uniqueness(self.firmness.unique).into()));
            }
            let backward = |value: Option<Decimal>| {
                or_nothing(value.and_then(|value| self.instance.total_weight().less(value)))
            };
            facts.push((
                "Backward",
                format!(
                    "{}, and at least {} in any ordering",
                    backward(run.value),
                    backward(run.bound)
                ),
            ));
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
                [Block::Facts(facts)]
                    .into_iter()
                    .chain(self.ordering(!provenance))
                    .chain(self.arcs(!provenance))
                    .chain(
                        self.firmness
                            .optima
                            .iter()
                            .flat_map(|optima| firmness::optima_blocks(self.instance, optima)),
                    ),
            );
        }
        blocks.extend(provenance.then(|| about(comparison)));
        blocks
    }

    /// The items with their ranges of places, and a title for them, if ranges were asked for.
    pub fn standings(&self) -> Option<(Vec<Standing>, &'static str)> {
        let ranges = self.firmness.ranges.as_ref()?;
        Some((
            firmness::standings(self.instance, &self.items(), ranges),
            firmness::ranges_title(ranges, self.run.status == Status::Optimal),
        ))
    }

    fn ordering(&self, terminal: bool) -> Vec<Block> {
        if let Some((standings, title)) = self.standings() {
            return vec![firmness::ranges_table(standings, title)];
        }
        let names = self.items().into_iter().map(|item| self.instance.item_name(item as usize));
        if terminal && self.instance.listed().is_some() && names.len() > MOST_LISTED {
            let (first, last): (Vec<_>, Vec<_>) = (
                names.clone().take(ENDS).collect(),
                names.clone().skip(names.len() - ENDS).collect(),
            );
            return vec![Block::Paragraph(format!(
                "The ordering runs {}, ..., {}. --output FILE writes all of it.",
                first.join(", "),
                last.join(", ")
            ))];
        }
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

    fn arcs(&self, terminal: bool) -> Option<Block> {
        let arcs = self.lists_arcs.then(|| self.backward_arcs())?;
        if arcs.len() == 0 {
            return Some(Block::Paragraph("No arc points backward.".into()));
        }
        let set = if self.run.status == Status::Optimal {
            "a minimum feedback arc set"
        } else {
            "a feedback arc set"
        };
        if terminal && arcs.len() > MOST_LISTED {
            return Some(Block::Paragraph(format!(
                "{} arcs point backward: {set}. --backward FILE writes them.",
                arcs.len()
            )));
        }
        let mut table =
            Table::new(format!("Arcs that point backward: {set}"), &["<From", "<To", "Weight"]);
        table.rows = arcs.map(|arc| vec![arc.from, arc.to, arc.weight.to_string()]).collect();
        Some(Block::Table(table))
    }
}
