//! `--max-backward` and `--baseline`: whether a build may pass.

use super::Args;
use crate::cli::single::Single;
use crate::cli::{Exit, console};
use crate::report::{Solved, counted};
use lop_core::{BackwardArc, Decimal, Solution};
use lop_formats::internal::Reading;

/// So many new cuts are named in the error. The answer has all.
const NAMED_CUTS: usize = 3;

fn above_limit(most: Decimal, solution: &Solution) -> Option<String> {
    let Solution { backward, backward_bound, .. } = *solution;
    let outlook = match backward_bound > most {
        true => format!("no ordering has less than {backward_bound}"),
        false => "a longer --time may find an ordering that passes".into(),
    };
    (backward > most).then(|| {
        format!("the backward weight {backward} is above --max-backward {most}; {outlook}")
    })
}

fn new_cycles(reading: &Reading, cuts: &[BackwardArc]) -> String {
    let path = |items: &mut dyn Iterator<Item = &usize>| {
        Vec::from_iter(items.map(|&item| reading.instance.item_name(item))).join(" -> ")
    };
    let named = |cut: &BackwardArc| {
        let cycle = cut
            .cycle
            .as_ref()
            .map(|cycle| format!(" closes {}", path(&mut cycle.iter().chain([&cut.to]))));
        format!("; {}{}", path(&mut [cut.from, cut.to].iter()), cycle.unwrap_or_default())
    };
    let more = if cuts.len() > NAMED_CUTS { "; and so on" } else { "" };
    let first = String::from_iter(cuts.iter().take(NAMED_CUTS).map(named));
    format!(
        "there are cycles that the baseline does not allow, with {} to cut{first}{more}",
        counted(cuts.len(), "arc")
    )
}

/// Why the gate fails, if there is one. With a baseline, the limit is on the further cuts.
fn failure(args: &Args, reading: &Reading, solution: &Solution) -> Option<String> {
    let most = args.max_backward;
    let flag = most.map(|_| "--max-backward").or(args.baseline.as_ref().map(|_| "--baseline"))?;
    if let Some(doubt) = reading.doubt() {
        return Some(format!("{flag} does not pass a reading that is in doubt: {doubt}"));
    }
    match most {
        Some(most) => above_limit(most, solution),
        None if solution.baseline.as_ref().is_some_and(|baseline| !baseline.has_new_cycle) => None,
        None => Some(new_cycles(reading, solution.backward_arcs.as_deref().unwrap_or_default())),
    }
}

/// The exit status of the `answers`. If the gate fails for one, the reason is told.
pub fn exit(args: &Args, singles: &[Single], answers: &[Solved]) -> Exit {
    for (Single { reading, prefix, .. }, solved) in singles.iter().zip(answers) {
        if let Some(why) = failure(args, reading, &solved.solution) {
            console::error(format_args!("{prefix}{why}"));
            return Exit::AboveLimit;
        }
    }
    Exit::Done
}
