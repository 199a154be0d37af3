//! What `solve` says about several instances side by side, such as the years of one table.

use super::document::{
    Align, Block, Medium, NOTHING, Table, counted, fixed, or_nothing, printable, unbroken,
};
use super::solved::Solved;
use super::tables::about;
use super::{lead, places};
use lop_core::{Agreement, SideBySide};

/// So many moves stand beside the agreement of two neighbours.
const NAMED_MOVES: usize = 3;

pub struct Groups<'a> {
    /// The answer for each file, or for each value of `--by`.
    pub groups: &'a [Solved],
    pub orderings: &'a SideBySide,
}

fn tau(agreement: &Agreement) -> String {
    or_nothing(agreement.kendall_tau.map(|tau| fixed(tau, 2)))
}

impl Groups<'_> {
    fn item(&self, item: usize) -> String {
        unbroken(&self.orderings.items()[item])
    }

    /// `ends` is the agreement of the first and the last group.
    fn lead(&self, ends: Option<&Agreement>) -> Block {
        let proved = self.groups.iter().filter(|group| group.solution.is_optimal()).count();
        let proofs = match self.groups.len() {
            1 if proved == 1 => "The ordering is optimal.".into(),
            all if proved == all => format!("All {all} orderings are optimal."),
            all => format!("Of {}, {proved} could be proved optimal.", counted(all, "ordering")),
        };
        let agreement = ends.map(|ends| {
            let [first, second] = [&ends.first, &ends.second].map(|name| unbroken(name));
            match ends.kendall_tau {
                Some(_) => format!("The orderings of {first} and {second} agree with a Kendall's τ of {}, over the {} items that both have. ", tau(ends), ends.items),
                None => format!("{first} and {second} share no pair of items. "),
            }
        });
        Block::Paragraph(agreement.unwrap_or_default() + &proofs)
    }

    fn figures(&self) -> Vec<Block> {
        let headings =
            ["<Of", "Items", "Forward", "Backward", "Degree of\nlinearity", "Bound", "Gap"];
        let mut table = Table::of_names("The weight that points each way", &headings);
        let row = |Solved { facts, solution, .. }: &Solved| {
            let open = Some(solution).filter(|solution| !solution.is_optimal());
            vec![
                unbroken(&facts.name),
                facts.n.to_string(),
                solution.value.to_string(),
                solution.backward.to_string(),
                or_nothing(solution.linearity().map(lead::percent)),
                or_nothing(open.map(|solution| solution.bound)),
                or_nothing(open.map(lead::gap)),
            ]
        };
        table.rows = self.groups.iter().map(row).collect();
        let note = "Negative weights count with their sign, also in the degree of linearity.";
        let is_signed = self.groups.iter().any(|group| group.instance.has_negative_weight());
        [table.into_block()]
            .into_iter()
            .chain(is_signed.then(|| Block::Paragraph(note.into())))
            .collect()
    }

    fn steps(&self) -> Block {
        let headings = ["<From", "<To", "Shared\nitems", "Kendall's τ", "<Moved most"];
        let mut table = Table::of_names("From each to the next", &headings);
        let row = |second: usize| {
            let step = &self.orderings.between(second - 1, second);
            let moves = step.moves.iter().take(NAMED_MOVES);
            let moves = moves.map(|own| {
                unbroken(&format!("{} ({} to {})", self.item(own.item), own.from + 1, own.to + 1))
            });
            let moves = if step.moves.is_empty() {
                NOTHING.into()
            } else {
                Vec::from_iter(moves).join(", ")
            };
            vec![
                unbroken(&step.first),
                unbroken(&step.second),
                step.items.to_string(),
                tau(step),
                moves,
            ]
        };
        table.rows = (1..self.groups.len()).map(row).collect();
        Block::Table(table)
    }

    fn places(&self) -> Block {
        let mut table = Table::of_names("Places", &["<Item"]);
        table
            .columns
            .extend(self.orderings.names().iter().map(|name| (printable(name), Align::Right)));
        let row = |(item, places): (usize, Vec<Option<usize>>)| {
            let places = places.into_iter().map(|place| or_nothing(place.map(|place| place + 1)));
            [self.item(item)].into_iter().chain(places).collect()
        };
        table.rows = self.orderings.places().into_iter().enumerate().map(row).collect();
        Block::Table(table)
    }

    pub fn blocks(&self, medium: Medium) -> Vec<Block> {
        let last = self.groups.len() - 1;
        let ends = (last > 0).then(|| self.orderings.between(0, last));
        let mut blocks = vec![self.lead(ends.as_ref())];
        blocks.extend(self.figures());
        blocks.extend((last > 1).then(|| self.steps()));
        blocks.extend(ends.and_then(|ends| {
            let title = format!(
                "Moved most from {} to {}, among the items that both have",
                ends.first, ends.second
            );
            places::moves(title, &ends.moves, |item| self.item(item))
        }));
        blocks.push(self.places());
        if medium != Medium::Terminal {
            blocks.push(about(self.groups.iter().map(Solved::conditions), medium));
        }
        blocks
    }
}
