//! The heuristics of the 2013 study: its memetic algorithm, and each half of that by itself.

use super::declaration::{About, Declaration, Kind, Load};
use super::parameter::{Flag, Parameter, count, field, rate, rounds_or_never};
use lop_core::internal::memetic::{self, Settings};
use lop_core::internal::swap::Improvement;
use lop_core::internal::{Outcome, Task, Vertex};

pub const STUDY: &str = "The 2013 study: a course report (INF05010, November 2013, in Portuguese) on a memetic algorithm for the linear ordering problem.";
const HEADING: &str = "The study's memetic algorithm";

pub const MEMETIC: Declaration<Settings> = Declaration {
    about: About {
        name: "memetic",
        description: "The study's memetic algorithm",
        sources: &[STUDY],
        fidelity: None,
        kind: Kind::Iterative,
        takes_start: true,
        uses_threads: true,
        needs_program: false,
        replays_timed_runs: true,
        baseline_on: None,
    },
    parameters: &[POPULATION, CROSSOVER, MUTATION, IMPROVEMENT, NO_LOCAL_SEARCH, STAGNATION],
    memory: |_, load| memory(load),
    solve,
};

pub const MEMETIC_NO_LS: Declaration<Settings> = Declaration {
    about: About {
        name: "memetic-no-ls",
        description: "The study's memetic algorithm without local search",
        sources: &[STUDY],
        fidelity: None,
        kind: Kind::Iterative,
        takes_start: true,
        uses_threads: true,
        needs_program: false,
        replays_timed_runs: true,
        baseline_on: None,
    },
    parameters: &[POPULATION, CROSSOVER, MUTATION, STAGNATION],
    memory: |_, load| memory(load),
    solve: |settings, task| solve(&without_local_search(*settings), task),
};

pub const LOCAL_SEARCH: Declaration<Improvement> = Declaration {
    about: About {
        name: "local-search",
        description: "One descent over swaps, from a random ordering",
        sources: &[STUDY],
        fidelity: None,
        kind: Kind::Iterative,
        takes_start: true,
        uses_threads: false,
        needs_program: false,
        replays_timed_runs: true,
        baseline_on: None,
    },
    parameters: &[Parameter {
        flag: IMPROVEMENT.flag,
        set: |rule, text| improvement(text).map(|chosen| *rule = chosen),
        get: |rule| Some(word(*rule).into()),
    }],
    memory: |_, load| memory(load),
    solve: |rule, task| solve(&one_descent(*rule), task),
};

const POPULATION: Parameter<Settings> =
    field!(population, count, Flag::new(HEADING, "population", "N", "Places in the population"));

const CROSSOVER: Parameter<Settings> = field!(
    crossover,
    rate,
    Flag::new(HEADING, "crossover", "RATE", "The chance that a child comes from crossover")
);

const MUTATION: Parameter<Settings> = field!(
    mutation,
    rate,
    Flag::new(HEADING, "mutation", "RATE", "The chance that a child is mutated")
);

const IMPROVEMENT: Parameter<Settings> = Parameter {
    flag: Flag::new(
        HEADING,
        "improvement",
        "RULE",
        "Which swap the local search makes: the best, or the first that gains",
    ),
    set: |settings, text| improvement(text).map(|rule| settings.local_search = Some(rule)),
    get: |settings| settings.local_search.map(|rule| word(rule).into()),
};

const NO_LOCAL_SEARCH: Parameter<Settings> = Parameter {
    flag: Flag {
        value_name: None,
        ..Flag::new(HEADING, "no-local-search", "", "Switch the local search of memetic off")
    },
    set: |settings, _| {
        settings.local_search = None;
        Ok(())
    },
    get: |settings| settings.local_search.is_none().then(String::new),
};

const STAGNATION: Parameter<Settings> = rounds_or_never!(
    stagnation,
    Flag::new(
        HEADING,
        "stagnation",
        "N",
        "Stop after this many non-improving generations, or never if 0"
    )
);

fn word(rule: Improvement) -> &'static str {
    match rule {
        Improvement::Best => "best",
        Improvement::First => "first",
    }
}

fn improvement(text: &str) -> Result<Improvement, String> {
    let rule = [Improvement::Best, Improvement::First].into_iter().find(|&rule| word(rule) == text);
    rule.ok_or_else(|| "expected best or first".into())
}

pub fn without_local_search(mut settings: Settings) -> Settings {
    settings.local_search = None;
    settings
}

/// A population of one that does not breed.
pub fn one_descent(rule: Improvement) -> Settings {
    let mut settings = Settings::TUNED;
    settings.population = 1;
    settings.crossover = 0.0;
    settings.mutation = 0.0;
    settings.local_search = Some(rule);
    settings
}

fn memory(load: Load) -> u64 {
    load.bytes(|cells| (8 + 16 * load.threads as u64) * cells)
}

fn solve(settings: &Settings, task: &Task) -> Outcome<Vertex> {
    task.on_matrix(|matrix, start| {
        memetic::solve(matrix, settings, start.as_deref(), task.seed, task.budget, task.observer)
    })
}
