//! A method's parameters in a sentence.

use crate::experiment::methods::Method;
use crate::experiment::methods::parameter::Assignment;
use crate::experiment::settings::Solver;
use lop_core::internal::swap::Improvement;

pub fn parameters(solver: &Solver) -> Option<String> {
    match solver {
        Solver::Builtin(Method::Memetic(settings)) => {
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
        Solver::Builtin(method) => {
            let flag = |given: &Assignment| format!("--{} {}", given.flag.name, given.text);
            let flags: Vec<String> = method.assignments().iter().map(flag).collect();
            let is_tuned = Method::named(method.name()) != Some(*method) && !method.is_exact();
            is_tuned.then(|| format!("Parameters: {}", flags.join(" ")))
        }
    }
}
