//! The field's classic heuristics, as yardsticks. `docs/methods.md` says what each was written from.

mod chanas;
mod gains;
mod greedy;
mod ils;
mod sorts;
mod tabu;
#[cfg(test)]
mod tests;

pub use greedy::eades as eades_order;
pub use ils::Settings as IlsSettings;
pub use tabu::Settings as TabuSettings;

use crate::problem::{
    Budget, Ending, Instance, Item, MAX_ITEMS, Matrix, Outcome, Random, Task, Vertex, Weights, Work,
};

pub fn borda(task: &Task) -> Outcome<Vertex> {
    construct(task, sorts::borda)
}

pub fn becker(task: &Task) -> Outcome<Vertex> {
    construct(task, greedy::becker)
}

pub fn eades(task: &Task) -> Outcome<Vertex> {
    construct(task, greedy::eades)
}

pub fn kwiksort(task: &Task) -> Outcome<Vertex> {
    let order = sorts::kwiksort(task.instance, &mut Random::new(task.seed, 0), task.budget);
    after_one_pass(order, task.budget)
}

pub fn barycentre(task: &Task) -> Outcome<Vertex> {
    match task.instance.weights() {
        Weights::Layers(layers) => after_one_pass(sorts::barycentre(layers), task.budget),
        _ => Outcome::nothing(
            Ending::NotApplicable,
            "barycentres need a two-layer drawing, and this instance is none",
        ),
    }
}

pub fn chanas(task: &Task) -> Outcome<Vertex> {
    improve(task, |matrix, start, random| {
        chanas::search(matrix, start, random, task.budget, task.observer)
    })
}

pub fn tabu(settings: &TabuSettings, task: &Task) -> Outcome<Vertex> {
    improve(task, |matrix, start, random| {
        tabu::search(matrix, settings, start, random, task.budget, task.observer)
    })
}

pub fn ils(settings: &IlsSettings, task: &Task) -> Outcome<Vertex> {
    improve(task, |matrix, start, random| {
        ils::search(matrix, settings, start, random, task.budget, task.observer)
    })
}

/// Runs a construction that reads every weight. A drawing has one for each pair of its items.
fn construct(task: &Task, build: fn(&Instance, &Budget) -> Vec<Vertex>) -> Outcome<Vertex> {
    if task.instance.is_drawing() && task.instance.n() > MAX_ITEMS {
        return Task::too_large_for_a_matrix();
    }
    after_one_pass(build(task.instance, task.budget), task.budget)
}

/// Runs a `search` on the matrix, from the task's start or else from a random ordering.
fn improve(
    task: &Task,
    search: impl FnOnce(&Matrix, Vec<Item>, &mut Random) -> Outcome,
) -> Outcome<Vertex> {
    task.on_matrix(|matrix, start| {
        let mut random = Random::new(task.seed, 0);
        let start = start.unwrap_or_else(|| random.permutation(matrix.n()));
        search(matrix, start, &mut random)
    })
}

fn after_one_pass(order: Vec<Vertex>, budget: &Budget) -> Outcome<Vertex> {
    Outcome::found(order, ending_of_one_pass(budget), Work::default())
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
