//! The methods' ranks on each instance, their means, and Friedman's test on them.

use super::results::Results;
use super::score::Score;
use super::series::Series;
use super::statistics::{Friedman, friedman, mean, ranks};
use std::cmp::Reverse;

/// Over the methods that suit every instance, and the instances that all of those have run on.
/// Rank 1 has the best score.
pub struct Ranking<'a> {
    pub methods: Vec<&'a Series<'a>>,
    /// For each instance, the rank of each method.
    pub ranks: Vec<Vec<f64>>,
}

impl<'a> Ranking<'a> {
    /// `None` without two methods and an instance.
    pub fn of(comparison: &'a Results) -> Option<Self> {
        let mut methods = comparison.methods();
        methods.retain(|series| series.suits_all(&comparison.entries));
        let shared = comparison
            .distinct
            .iter()
            .copied()
            .filter(|&row| methods.iter().all(|series| !series.runs[row].is_empty()));
        let on = |row: usize| {
            ranks(
                &methods
                    .iter()
                    .map(|series| Reverse(Score::of(&comparison.entries[row], &series.runs[row])))
                    .collect::<Vec<_>>(),
            )
        };
        let ranks: Vec<Vec<f64>> = shared.map(on).collect();
        (methods.len() > 1 && !ranks.is_empty()).then_some(Self { methods, ranks })
    }

    pub fn mean_rank(&self, series: &Series) -> Option<f64> {
        let at = self.methods.iter().position(|known| known.label == series.label)?;
        mean(self.ranks.iter().map(|ranks| ranks[at]))
    }

    /// Each method's label and mean rank.
    pub fn means(&self) -> impl Iterator<Item = (&'a str, f64)> {
        self.methods.iter().filter_map(|&series| Some((&*series.label, self.mean_rank(series)?)))
    }

    pub fn friedman(&self) -> Option<Friedman> {
        friedman(&self.ranks)
    }
}
