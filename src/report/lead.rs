//! The sentence that opens an answer, in the words of the user's field.

use super::document::{fixed, grouped};
use super::solved::Solved;
use lop_core::Solution;
use lop_core::internal::UnitKind;

/// What the weights stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Arcs,
    Crossings,
    Results,
    Preferences,
    /// Flows, or any other weights.
    Weights,
}

/// The gap between the value and the bound, in percent of the value if that is not zero.
pub fn gap(solution: &Solution) -> String {
    match solution.bound.percent_above(solution.value, solution.value) {
        Some(gap) if gap > 0.0 && gap < 0.005 => "under 0.01%".into(),
        Some(gap) => format!("{}%", fixed(gap, 2)),
        None => (solution.bound - solution.value).to_string(),
    }
}

pub fn percent(share: f64) -> String {
    format!("{}%", fixed(100.0 * share, 2))
}

impl Solved {
    fn meaning(&self) -> Meaning {
        let instance = &self.instance;
        match instance.units() {
            _ if instance.is_drawing() => Meaning::Crossings,
            _ if instance.prior().is_some() || instance.has_negative_weight() => Meaning::Weights,
            Some(units) if !units.are_counts() => Meaning::Weights,
            Some(units) if units.kind == UnitKind::Matches => Meaning::Results,
            Some(_) => Meaning::Preferences,
            None if self.solution.backward_arcs.is_some() => Meaning::Arcs,
            None => Meaning::Weights,
        }
    }

    /// What the arcs to cut achieve.
    fn cuts(&self, within: &str) -> String {
        let Solution { backward, backward_bound, backward_arcs, baseline, .. } = &self.solution;
        let instance = &self.instance;
        let count = instance.listed().unwrap_or_else(|| instance.arcs().count());
        let others = if baseline.is_some() { " outside the baseline" } else { "" };
        let arcs = format!("{} arc{}{others}", grouped(count), if count == 1 { "" } else { "s" });
        let cuts = backward_arcs.as_ref().map_or(0, Vec::len);
        if cuts == 0 {
            return format!("There is no cycle among the {arcs}.");
        }
        let are_ones = instance.decimals() == 0 && instance.arcs().all(|arc| arc.weight == 1);
        let weight = match are_ones {
            true => String::new(),
            false => format!(", with a weight of {backward} of {},", instance.total_weight()),
        };
        let end = match (self.solution.is_optimal(), are_ones) {
            (true, true) => format!(", and no fewer do{within}."),
            (true, false) => format!(", and no lighter set does{within}."),
            (false, _) => format!(
                ". That is not proved optimal: at least {}{backward_bound} must go, which leaves a gap of {}.",
                if are_ones { "" } else { "a weight of " },
                *backward - *backward_bound
            ),
        };
        let new = if baseline.is_some() { " new" } else { "" };
        format!("Removing {} of {arcs}{weight} breaks every{new} cycle{end}", grouped(cuts))
    }

    /// The answer in a sentence. The bound and the gap follow where there is no proof.
    pub(super) fn lead(&self) -> String {
        let solution = &self.solution;
        let Solution { value, bound, backward, backward_bound, .. } = *solution;
        if !self.solution.has_order() {
            return "The search failed, and there is no ordering.".into();
        }
        // After a check, "this" would be taken for the ordering that was given.
        let [ordering, ranking] = ["ordering", "ranking"].map(|noun| match self.given {
            Some(_) => format!("The {noun} below"),
            None => format!("This {noun}"),
        });
        let total = self.instance.total_weight();
        let within = if self.search.before.is_empty() { "" } else { " within the constraints" };
        let end = |proved: &str, bounded: String| match solution.is_optimal() {
            true => format!(", and {proved}{within}."),
            false => format!(
                ". That is not proved optimal: {bounded}, which leaves a gap of {}.",
                gap(solution)
            ),
        };
        let agrees =
            || end("no ranking agrees with more", format!("none agrees with more than {bound}"));
        match self.meaning() {
            Meaning::Arcs => self.cuts(within),
            Meaning::Crossings if solution.is_optimal() => {
                format!("{ordering} has {backward} crossings, and none has fewer{within}.")
            }
            Meaning::Crossings => format!(
                "{ordering} has {backward} crossings. That is not proved optimal: none has fewer than {backward_bound}, which leaves a gap of {}.",
                backward - backward_bound
            ),
            Meaning::Results => {
                format!("{ranking} agrees with {value} of {total} results{}", agrees())
            }
            Meaning::Preferences => format!(
                "{ranking} agrees with {value} of {total} preferences between two items{} Its Kemeny distance is {backward}.",
                agrees()
            ),
            Meaning::Weights => {
                let signed = match self.instance.has_negative_weight() {
                    true => " of the signed total, in which negative weights count with their sign",
                    false => "",
                };
                let linearity = solution.linearity().map(|share| {
                    format!(" The degree of linearity is {}{signed}.", percent(share))
                });
                format!(
                    "{ordering} has a weight of {value} forward and {backward} backward{}{}",
                    end("none has more forward", format!("none has more than {bound} forward")),
                    linearity.unwrap_or_default()
                )
            }
        }
    }
}
