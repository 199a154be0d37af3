//! The field's classic heuristics, as yardsticks. `docs/methods.md` says what each was written from.

mod chanas;
mod gains;
mod greedy;
mod ils;
mod sorts;
mod tabu;
#[cfg(test)]
mod tests;

pub use greedy::eades;

use crate::problem::{
    Budget, Ending, Instance, Item, MAX_ITEMS, Matrix, Observer, Outcome, Random, Vertex, Weights,
    Work, narrow,
};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Baseline {
    Borda,
    Becker,
    Eades,
    Kwiksort,
    Barycentre,
    Chanas,
    Tabu,
    Ils,
}

/// A search on a matrix: from this ordering, with these draws.
type Improver = fn(&Matrix, Vec<Item>, &mut Random, &Budget, &dyn Observer) -> Outcome;

impl Baseline {
    #[cfg(test)]
    pub const ALL: [Self; 8] = [
        Self::Borda,
        Self::Becker,
        Self::Eades,
        Self::Kwiksort,
        Self::Barycentre,
        Self::Chanas,
        Self::Tabu,
        Self::Ils,
    ];

    /// Whether it improves an ordering, and so can take a start.
    pub fn improves(self) -> bool {
        matches!(self, Self::Chanas | Self::Tabu | Self::Ils)
    }

    /// Whether it goes on until its budget is spent.
    pub fn iterates(self) -> bool {
        matches!(self, Self::Tabu | Self::Ils)
    }

    /// Whether it can run on `n` items. Those that read every weight need a matrix's worth of them at most.
    pub fn suits(self, n: usize, is_drawing: bool) -> bool {
        match self {
            Self::Barycentre => is_drawing,
            Self::Kwiksort => true,
            Self::Borda | Self::Becker | Self::Eades => n <= MAX_ITEMS || !is_drawing,
            Self::Chanas | Self::Tabu | Self::Ils => n <= MAX_ITEMS,
        }
    }

    pub fn solve(
        self,
        instance: &Instance,
        start: Option<&[Vertex]>,
        seed: u64,
        budget: &Budget,
        observer: &dyn Observer,
    ) -> Outcome<Vertex> {
        let too_large = || {
            Outcome::nothing(
                Ending::TooLarge,
                format!("this method needs a matrix, which holds at most {MAX_ITEMS} items"),
            )
        };
        let improve = |search: Improver| {
            let Ok(matrix) = instance.matrix() else { return too_large() };
            let mut random = Random::new(seed, 0);
            let start = start.map_or_else(|| random.permutation(matrix.n()), narrow);
            search(&matrix, start, &mut random, budget, observer).widened()
        };
        let order = match (self, instance.weights()) {
            (Self::Barycentre, Weights::Layers(layers)) => sorts::barycentre(layers),
            (Self::Barycentre, _) => {
                return Outcome::nothing(
                    Ending::NotApplicable,
                    "barycentres need a two-layer drawing, and this instance is none",
                );
            }
            _ if !self.suits(instance.n(), instance.is_drawing()) => return too_large(),
            (Self::Borda, _) => sorts::borda(instance, budget),
            (Self::Becker, _) => greedy::becker(instance, budget),
            (Self::Eades, _) => greedy::eades(instance, budget),
            (Self::Kwiksort, _) => sorts::kwiksort(instance, &mut Random::new(seed, 0), budget),
            (Self::Chanas, _) => return improve(chanas::search),
            (Self::Tabu, _) => return improve(tabu::search),
            (Self::Ils, _) => return improve(ils::search),
        };
        Outcome::found(order, ending_of_one_pass(budget), Work::default())
    }
}

fn ending_of_one_pass(budget: &Budget) -> Ending {
    if budget.spent() { Ending::by(budget, 0) } else { Ending::Completed }
}

/// The outcome of a search whose budget has ended after so many rounds.
fn after_rounds(order: Vec<Item>, rounds: u64, budget: &Budget) -> Outcome {
    Outcome::found(
        order,
        Ending::by(budget, rounds),
        Work { generations: Some(rounds), ..Work::default() },
    )
}
