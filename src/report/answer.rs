//! What `solve` and `check` say about one instance.

use super::document::{Block, Medium, counted, item_name, or_nothing, seconds};
use super::solved::Solved;
use super::tables::{about, warnings};
use super::{backward, lead, places};
use lop_core::internal::{Vertex, broken_constraints};
use lop_core::{Decimal, Near, Optima, Verdict};
use lop_core::{Diverse, Ordering};

/// A terminal gets no longer list of the items or arcs of a graph.
pub const MOST_LISTED: usize = 300;
/// The items that it then gets from each end of the ordering.
const ENDS: usize = 5;

fn uniqueness(unique: Option<bool>) -> &'static str {
    match unique {
        Some(true) => "none: this is the only optimal ordering",
        Some(false) => "other orderings are optimal too (see --ranges and --all)",
        None => "other orderings may be optimal too; --all searches for as long as --time allows",
    }
}

impl Solved {
    fn verdict(&self) -> Option<Block> {
        let run = &self.solution.run;
        let given = self.given.as_ref()?;
        let own = given.value;
        let best = or_nothing(run.value);
        Some(Block::Paragraph(match given.verdict {
            Verdict::Optimal => format!(
                "The ordering is optimal: its value is {own}, and no ordering is worth more."
            ),
            Verdict::NotOptimal if !given.broken.is_empty() => format!(
                "The ordering breaks {}. Its value is {own}; the one below keeps all constraints and is worth {best}.",
                broken_constraints(&self.instance, &given.broken)
            ),
            Verdict::NotOptimal => format!(
                "The ordering is not optimal: its value is {own}, and the better one below is worth {best}."
            ),
            Verdict::Undecided => format!(
                "Undecided: the ordering's value is {own}. No better one was found, and none is worth more than {}, a gap of {}. A longer --time may decide.",
                or_nothing(run.bound),
                lead::gap(&self.solution)
            ),
        }))
    }

    fn facts(&self) -> Block {
        let Self { instance, solution, .. } = self;
        let run = &solution.run;
        let mut facts = Vec::new();
        if let Some(prior) = instance.prior() {
            let text = format!(
                "each pair has {} more, which the figures above include. On the data alone this ordering has {} of {} forward",
                prior.games,
                or_nothing(solution.plain_value),
                prior.plain.total_weight()
            );
            facts.push(("Prior", text));
        }
        if solution.is_optimal() && self.given.is_none() {
            facts.push(("Ties", uniqueness(solution.unique).into()));
        }
        facts.extend(
            solution
                .proof
                .filter(|_| !solution.is_optimal())
                .map(|proof| ("Outlook", proof.to_string())),
        );
        let target = match self.search.near {
            Near::Default if instance.is_ranking() => Some("the order by rating"),
            Near::Default => solution.standings.is_some().then_some("the file's order"),
            _ => Some("the ordering of --near"),
        };
        if let Some((distance, target)) = solution.distance.zip(target) {
            let proof = if solution.nearest {
                "no optimum is nearer"
            } else {
                "an equally good ordering may be nearer"
            };
            facts.push((
                "Swapped",
                format!("{} against {target}; {proof}", counted(distance as usize, "pair")),
            ));
        }
        if let Some(known) = self.facts.catalogue {
            let is_above = self.facts.is_above_catalogue(run.value);
            let above = if is_above { ", which this ordering is above" } else { "" };
            facts.push(("Catalogue", format!("{known}{above}")));
        }
        let [searched, read] = [run.seconds, self.reading_seconds].map(seconds);
        let items = counted(instance.n(), "item");
        facts.push((
            "Time",
            format!(
                "{searched} s for the {items} of {}, after {read} s of reading",
                self.facts.name
            ),
        ));
        facts.extend(run.note.clone().map(|note| ("Note", note)));
        Block::Facts(facts)
    }

    /// The answer itself. That of a graph is its cuts, so they come before the ordering.
    fn answer(&self, terminal: bool) -> Vec<Block> {
        let Self { instance, solution, .. } = self;
        let most = if terminal { MOST_LISTED } else { usize::MAX };
        let are_new = solution.baseline.is_some();
        let cuts = solution.backward_arcs.as_deref().unwrap_or_default();
        let mut cuts = backward::arcs(instance, cuts, solution.is_optimal(), are_new, most);

        let mut blocks = vec![Block::Paragraph(self.lead())];
        if solution.upsets.is_none() {
            blocks.append(&mut cuts);
        }
        blocks.extend(backward::unneeded(&self.unneeded()));
        blocks.push(self.facts());
        blocks.extend(solution.moves.as_ref().and_then(|moves| {
            places::moves("Moved most against the ordering of --near".into(), moves, |item| {
                item_name(instance, item)
            })
        }));
        blocks.extend(self.ordering(terminal));
        blocks.extend(
            solution
                .upsets
                .as_ref()
                .map(|upsets| backward::upsets(instance, solution.order(), upsets)),
        );
        blocks.append(&mut cuts);
        blocks.extend(solution.optima.iter().flat_map(|optima| self.optima(optima)));
        blocks.extend(solution.diverse.iter().flat_map(|diverse| self.diverse(diverse)));
        blocks
    }

    /// A report for a terminal shortens long lists. Any other also says how to repeat the run.
    pub fn blocks(&self, medium: Medium) -> Vec<Block> {
        let terminal = medium == Medium::Terminal;
        let mut blocks = Vec::from_iter(self.verdict());
        if matches!(
            self.given.as_ref().map(|given| given.verdict),
            None | Some(Verdict::NotOptimal)
        ) {
            blocks.extend(self.answer(terminal));
        }
        if !terminal {
            blocks.push(about([self.conditions()].into_iter(), medium));
            blocks.extend(warnings(self.warnings()));
        }
        blocks
    }

    fn names(&self, items: &[Vertex], separator: &str) -> String {
        let names: Vec<String> =
            items.iter().map(|&item| item_name(&self.instance, item as usize)).collect();
        names.join(separator)
    }

    fn ordering(&self, terminal: bool) -> Vec<Block> {
        let Self { instance, solution, .. } = self;
        let order = solution.order();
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
            let leaders = places::has_columns(solution)
                .then(|| places::table(instance, solution, MOST_LISTED));
            return leaders.into_iter().chain([summary]).collect();
        }
        if instance.labels().is_none() && !places::has_columns(solution) {
            return vec![
                Block::Heading("Ordering".into()),
                Block::Paragraph(self.names(order, " ")),
            ];
        }
        vec![places::table(instance, solution, order.len())]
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
