//! The user's own solver as a method.

use crate::process::{Exit, Job};
use lop_core::internal::{
    Budget, Ending, InstanceInternals, Observer, OrderingInternals, Outcome, Vertex, Weights, Work,
};
use lop_core::{Instance, Ordering};
use lop_formats::internal::{crossings, lolib, sized};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

/// The end of the output file that is searched for an answer.
const SEARCHED_BYTES: u64 = 128 << 20;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct External {
    /// The words of the command, with their placeholders.
    pub command: Vec<String>,
    /// Seconds past the time limit at which it is stopped.
    pub grace: f64,
}

/// The permutation of `n` items that a line holds, perhaps after a label.
fn permutation_in(line: &str, n: usize) -> Option<Vec<Vertex>> {
    let words = line
        .rsplit([':', '='])
        .next()?
        .split([' ', '\t', ',', ';', '[', ']', '(', ')', '\r'])
        .filter(|word| !word.is_empty());
    let numbers: Option<Vec<usize>> = words
        .skip_while(|word| word.parse::<f64>().is_err())
        .map(|word| word.parse().ok())
        .collect();
    Ordering::from_either_base(&numbers?, n).map(|ordering| ordering.as_slice().to_vec())
}

fn last_permutation(path: &Path, n: usize) -> Option<Vec<Vertex>> {
    let mut file = path.is_file().then(|| File::open(path).ok())??;
    let mut bytes = Vec::new();
    file.seek(io::SeekFrom::Start(file.metadata().ok()?.len().saturating_sub(SEARCHED_BYTES)))
        .ok()?;
    file.take(SEARCHED_BYTES).read_to_end(&mut bytes).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    // An item to a line, as `solve --output` writes it.
    let column =
        || permutation_in(&text.replace('\n', " "), n).filter(|_| text.trim().lines().count() == n);
    text.lines().rev().find_map(|line| permutation_in(line, n)).or_else(column)
}

/// Replaces each placeholder once, so that a value which looks like one stays as it is.
fn fill(word: &str, values: &[(&str, String)]) -> String {
    let found =
        values.iter().filter_map(|(name, value)| Some((word.find(name)?, name, value))).min();
    match found {
        Some((at, name, value)) => {
            format!("{}{value}{}", &word[..at], fill(&word[at + name.len()..], values))
        }
        None => word.into(),
    }
}

pub fn solve(
    instance: &Instance,
    external: &External,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome<Vertex> {
    run(instance, external, seed, budget, observer).unwrap_or_else(|error| {
        Outcome::nothing(Ending::Failed, format!("cannot run the solver: {error}"))
    })
}

fn run(
    instance: &Instance,
    external: &External,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> io::Result<Outcome<Vertex>> {
    let scratch = tempfile::Builder::new().prefix("lop-compare-").tempdir()?;
    let [matrix, arcs, output] =
        ["instance", "arcs", "output"].map(|name| scratch.path().join(name));
    let write_list = |path: &Path| match instance.weights() {
        Weights::Layers(layers) => crossings::write(layers, File::create(path)?),
        _ => sized::write(instance, File::create(path)?),
    };
    let mentions =
        |placeholder: &str| external.command.iter().any(|word| word.contains(placeholder));
    if mentions("{arcs}") {
        write_list(&arcs)?;
    }
    if mentions("{instance}") {
        instance.matrix().map_or_else(
            |_| write_list(&matrix),
            |dense| lolib::write(&dense, File::create(&matrix)?),
        )?;
    }
    let values = [
        ("{instance}", matrix.display().to_string()),
        ("{arcs}", arcs.display().to_string()),
        ("{output}", output.display().to_string()),
        ("{time}", budget.limit().to_string()),
        ("{seed}", seed.to_string()),
    ];
    let command = external.command.iter().map(|word| fill(word, &values).into()).collect();
    // Writing the matrix is not the solver's time.
    let grace = external.grace + budget.elapsed().as_secs_f64();
    let mut printed = None;
    let finished =
        Job { command, scratch: scratch.path(), memory: None, grace }.run(budget, |line| {
            if let Some(order) = permutation_in(line, instance.n()) {
                observer.improved(instance.evaluate(&order));
                printed = Some(order);
            }
        })?;
    let order = last_permutation(&output, instance.n()).or(printed);
    let who = external.command.first().map_or("the solver", String::as_str);
    let failure = |what: String| Outcome::nothing(Ending::Failed, finished.explain(who, what));
    let overran =
        format!("overran the time limit and its grace of {} s, and was stopped", external.grace);
    Ok(match (&finished.exit, order) {
        // A solver may answer a signal with what it has, and exit with 0.
        (_, order) if budget.halted() => {
            Outcome { order, note: None, ..Outcome::nothing(Ending::Interrupted, "") }
        }
        (Exit::Code(0), Some(order)) => Outcome::found(order, Ending::Completed, Work::default()),
        (Exit::Stopped, Some(order)) => Outcome {
            note: Some(format!("{who} {overran}")),
            ..Outcome::found(order, Ending::TimeLimit, Work::default())
        },
        (Exit::Stopped, None) => failure(format!("{overran} without an answer")),
        (Exit::Code(0), None) => {
            failure(format!("wrote no line with a permutation of {} items", instance.n()))
        }
        (exit, _) => failure(exit.to_string()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_permutation_may_follow_a_label() {
        for line in
            ["2 0 1", "Solution: 3 1 2 ", "best order [3, 1, 2]", "run 7: 3,1,2", "x=(2,0,1)\r"]
        {
            assert_eq!(permutation_in(line, 3), Some(vec![2, 0, 1]), "{line}");
        }
        for line in ["", "Cost: 12", "3 1 2 4", "3 1", "1 1 2", "-3 1 2", "3 1 2 done", "1.5 3 1 2"]
        {
            assert_eq!(permutation_in(line, 3), None, "{line}");
        }
    }

    #[test]
    fn placeholders_are_replaced_inside_words_and_only_once() {
        let values = [("{seed}", "{time}".to_owned()), ("{time}", "9".to_owned())];
        assert_eq!(fill("--x={time},{seed},{time}{other}", &values), "--x=9,{time},9{other}");
    }
}
