//! What `solve` and `check` say about one instance.

use super::document::{Block, Medium, counted, fixed, or_nothing, seconds};
use super::tables::about;
use super::{backward, places};
use crate::experiment::record::Record;
use lop_core::internal::{
    Answer, InstanceInternals, OrderingInternals, Status, Vertex, broken_constraints,
};
use lop_core::{Decimal, Instance, Near, Optima, Search, Verdict};
use lop_core::{Diverse, Ordering};

/// A terminal gets no longer list of the items or arcs of a graph.
pub const MOST_LISTED: usize = 300;
/// The items that it then gets from each end of the ordering.
const ENDS: usize = 5;

pub struct AnswerReport<'a> {
    pub instance: &'a Instance,
    pub answer: &'a Answer,
    pub search: &'a Search,
    /// What the user calls the instance.
    pub name: &'a str,
    /// Its best known value.
    pub catalogue: Option<Decimal>,
    /// The run, after that of a given ordering. A terminal needs none of them.
    pub records: &'a [Record],
    pub reading_seconds: f64,
    /// The ordering's file could not be written, so no length is a reason to leave it out here.
    pub is_last_resort: bool,
}

fn uniqueness(unique: Option<bool>) -> &'static str {
    match unique {
        Some(true) => "yes, it is the only optimal ordering",
        Some(false) => "no, other orderings tie with it (see --ranges and --all)",
        None => "not known; --all searches for as long as --time allows",
    }
}

impl AnswerReport<'_> {
    /// Something was asked about each place, so CSV has a row for each in place of one for the run.
    pub fn is_by_place(&self) -> bool {
        let search = self.search;
        search.ranges
            || search.standings
            || search.optima.is_some()
            || search.diverse.is_some()
            || search.bootstrap.is_some()
    }

    /// The share of the weight off the diagonal that `value` is. Negative weights count with their sign.
    pub fn forward_share(&self, value: Option<Decimal>) -> Option<f64> {
        let instance = self.instance;
        let total = instance.total();
        let meaningful = total > 0;
        Some(value?.to_f64() / instance.in_user_units(total).to_f64())
            .filter(|share| meaningful && share.is_finite())
    }

    fn gap(&self) -> String {
        let run = &self.answer.run;
        match run.gap() {
            Some(gap) if gap > 0.0 && gap < 0.005 => "under 0.01%".into(),
            Some(gap) => format!("{}%", fixed(gap, 2)),
            None => or_nothing(run.bound.zip(run.value).map(|(bound, value)| bound - value)),
        }
    }

    fn verdict(&self) -> Option<Block> {
        let run = &self.answer.run;
        let given = self.answer.given.as_ref()?;
        let own = given.value;
        let best = or_nothing(run.value);
        Some(Block::Paragraph(match given.verdict(run) {
            Verdict::Optimal => format!(
                "The ordering is optimal: its value is {own}, and no ordering is worth more."
            ),
            Verdict::NotOptimal if !given.broken.is_empty() => format!(
                "The ordering breaks {}. Its value is {own}; the one below keeps all constraints and is worth {best}.",
                broken_constraints(self.instance, &given.broken)
            ),
            Verdict::NotOptimal => format!(
                "The ordering is not optimal: its value is {own}, and the better one below is worth {best}."
            ),
            Verdict::Undecided => format!(
                "Undecided: the ordering's value is {own}. No better one was found, and none is worth more than {}, a gap of {}. A longer --time may decide.",
                or_nothing(run.bound),
                self.gap()
            ),
        }))
    }

    fn facts(&self) -> Block {
        let Self { instance, answer, .. } = self;
        let run = &answer.run;
        let is_near_asked = self.search.near != Near::Default;
        let mut facts =
            vec![("Instance", format!("{}, {}", self.name, counted(instance.n(), "item")))];
        if let Some(prior) = instance.prior() {
            facts.push((
                "Prior",
                format!(
                    "{} more for each pair, and the figures below are of those weights. On the data alone this ordering is worth {} of {}",
                    prior.games,
                    or_nothing(answer.solution.plain_value),
                    prior.plain.total_weight()
                ),
            ));
        }
        let status = match run.status {
            Status::Feasible => "feasible (no proof in the time given)".into(),
            status => status.to_string(),
        };
        facts.extend([
            ("Status", status),
            ("Value", or_nothing(run.value)),
            ("Bound", or_nothing(run.bound)),
            ("Gap", self.gap()),
        ]);
        if run.status == Status::Optimal && answer.given.is_none() {
            facts.push(("Unique", uniqueness(answer.solution.unique).into()));
        }
        if let Some(distance) = answer
            .solution
            .distance
            .filter(|_| is_near_asked || answer.solution.standings.is_some())
        {
            let target = if is_near_asked {
                "the ordering of --near"
            } else if instance.is_ranking() {
                "the order by rating"
            } else {
                "the file's order"
            };
            let proof = if answer.solution.nearest {
                "no optimum is nearer"
            } else {
                "an equally good ordering may be nearer"
            };
            facts.push((
                "Distance",
                format!("{} swapped against {target}; {proof}", counted(distance as usize, "pair")),
            ));
        }
        let backward = |value: Option<Decimal>| {
            or_nothing(value.and_then(|value| instance.total_weight().checked_sub(value)))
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
            let signed = if instance.has_negative_weight() {
                ", in which negative weights count with their sign"
            } else {
                ""
            };
            ("Forward", format!("{}% of the total weight{signed}", fixed(100.0 * share, 2)))
        }));
        if let Some(known) = self.catalogue {
            let above = if run.value > Some(known) { ", which this ordering is above" } else { "" };
            facts.push(("Catalogue", format!("{known}{above}")));
        }
        facts.push((
            "Time",
            format!(
                "{} s, after {} s of reading",
                seconds(run.seconds),
                seconds(self.reading_seconds)
            ),
        ));
        facts.extend(run.note.clone().map(|note| ("Note", note)));
        Block::Facts(facts)
    }

    /// A report for a `terminal` shortens long lists. Any other also says how to repeat the run.
    pub fn blocks(&self, medium: Medium) -> Vec<Block> {
        let terminal = medium == Medium::Terminal;
        let Self { instance, answer, .. } = self;
        let mut blocks = Vec::from_iter(self.verdict());
        if matches!(answer.verdict(), None | Some(Verdict::NotOptimal)) {
            blocks.push(self.facts());
            blocks.extend(self.ordering(terminal));
            blocks.extend(
                answer
                    .solution
                    .upsets
                    .as_ref()
                    .map(|upsets| backward::upsets(instance, answer.order(), upsets)),
            );
            if let Some(arcs) = &answer.solution.backward_arcs {
                let most = if terminal { MOST_LISTED } else { usize::MAX };
                blocks.extend(backward::arcs(instance, arcs, answer.is_proved(), most));
            }
            blocks.extend(answer.solution.optima.iter().flat_map(|optima| self.optima(optima)));
            blocks.extend(answer.solution.diverse.iter().flat_map(|diverse| self.diverse(diverse)));
        }
        blocks.extend((!terminal).then(|| about(self.records.iter(), medium)));
        blocks
    }

    fn names(&self, items: &[Vertex], separator: &str) -> String {
        let names: Vec<String> =
            items.iter().map(|&item| self.instance.item_name(item as usize)).collect();
        names.join(separator)
    }

    fn ordering(&self, terminal: bool) -> Vec<Block> {
        let Self { instance, answer, .. } = self;
        let order = answer.order();
        let is_shortened = terminal
            && instance.listed().is_some()
            && order.len() > MOST_LISTED
            && !self.is_by_place()
            && !self.is_last_resort;
        if is_shortened {
            let first = self.names(&order[..ENDS], ", ");
            let last = self.names(&order[order.len() - ENDS..], ", ");
            let summary = Block::Paragraph(format!(
                "The ordering runs {first}, ..., {last}. --output FILE writes all of it."
            ));
            let leaders = places::has_columns(&answer.solution)
                .then(|| places::table(instance, &answer.solution, MOST_LISTED));
            return leaders.into_iter().chain([summary]).collect();
        }
        if instance.labels().is_none() && !places::has_columns(&answer.solution) {
            return vec![
                Block::Heading("Ordering".into()),
                Block::Paragraph(self.names(order, " ")),
            ];
        }
        vec![places::table(instance, &answer.solution, order.len())]
    }

    fn diverse(&self, diverse: &Diverse) -> [Block; 2] {
        let separator = if self.instance.labels().is_some() { ", " } else { " " };
        let line = |(ordering, value): (&Ordering, &Decimal)| {
            format!("Value {value}: {}", self.names(ordering.as_slice(), separator))
        };
        [
            Block::Heading(format!(
                "{} with a spread of {}, which sums the pairs that each has swapped against its nearest neighbour",
                counted(diverse.orderings.len(), "different ordering"),
                diverse.spread
            )),
            Block::List(diverse.orderings.iter().zip(&diverse.values).map(line).collect()),
        ]
    }

    fn optima(&self, optima: &Optima) -> Vec<Block> {
        let count = counted(optima.orderings.len(), "optimal ordering");
        let heading = match (optima.complete, optima.orderings.len()) {
            (true, _) => format!("{count}, and that is all"),
            (false, 0) => {
                return vec![Block::Paragraph("No optimum is proved, so none is listed.".into())];
            }
            (false, _) => format!(
                "{count}; there may be more, which a higher --all=N or a longer --time would list"
            ),
        };
        let separator = if self.instance.labels().is_some() { ", " } else { " " };
        vec![
            Block::Heading(heading),
            Block::List(
                optima
                    .orderings
                    .iter()
                    .map(|ordering| self.names(ordering.as_slice(), separator))
                    .collect(),
            ),
        ]
    }
}
