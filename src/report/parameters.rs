//! A method's parameters in a sentence.

use crate::experiment::method::Solver;
use lop_core::internal::swap::Improvement;

pub fn parameters(solver: &Solver) -> Option<String> {
    match solver {
        Solver::Memetic(settings) => {
            let search = match settings.local_search {
                None => "no local search",
                Some(Improvement::Best) => "best improvement",
                Some(Improvement::First) => "first improvement",
            };
            let stop = settings.stagnation.map_or(String::new(), |most| {
                format!(", at most {most} non-improving generations")
            });
            Some(format!(
                "Population {}, crossover {}, mutation {}, {search}{stop}.",
                settings.population, settings.crossover, settings.mutation
            ))
        }
        Solver::External(external) => {
            Some(format!("Command: {}", shell_words::join(&external.command)))
        }
        _ => None,
    }
}
