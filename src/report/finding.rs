//! A comparison in a few sentences: what happened, and what the tests make of it.

use super::anytime::seconds_to_goal;
use super::document::{counted, seconds, visible};
use super::results::Results;
use super::series::Series;
use super::significance::{LEVEL, Test};
use super::statistics::mean;
use std::cmp::Reverse;

/// So many wins without a loss are worth telling of, even where they prove nothing.
const TELLING_WINS: usize = 3;
/// A sentence names at most so many methods of a kind.
const MOST_NAMED: usize = 3;
const METHOD: &str = "Wilcoxon signed-rank test with Holm's correction, at the 5% level";

/// `a`, `a and b`, or `a, b and c`.
fn listed(names: &[&str]) -> String {
    match names {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => names.concat(),
    }
}

/// How often and how soon a method got to its goal, which is a proof or the reference.
struct Arrivals<'a> {
    label: &'a str,
    runs: usize,
    has_several_seeds: bool,
    times: Vec<f64>,
}

impl<'a> Arrivals<'a> {
    fn of(results: &Results, series: &'a Series) -> Self {
        let runs = results.entries.iter().zip(&series.runs);
        let times = runs.flat_map(|(entry, runs)| {
            runs.iter().filter_map(|record| seconds_to_goal(entry, record))
        });
        Self {
            label: &series.label,
            runs: series.applicable().count(),
            has_several_seeds: series.runs.iter().any(|runs| runs.len() > 1),
            times: times.collect(),
        }
    }

    fn mean_seconds(&self) -> f64 {
        mean(self.times.iter().copied()).unwrap_or(f64::INFINITY)
    }

    /// Such as `7 of 8 instances`.
    fn count(&self) -> String {
        let noun = if self.has_several_seeds { "run" } else { "instance" };
        match self.times.len() {
            1 if self.runs == 1 => format!("the {noun}"),
            all if all == self.runs => format!("all {}", counted(all, noun)),
            some => format!("{some} of {}", counted(self.runs, noun)),
        }
    }

    fn time(&self) -> String {
        let time = match self.mean_seconds() {
            ..0.001 => "under 1 ms".into(),
            longer => format!("{} s", seconds(longer)),
        };
        if self.times.len() > 1 { format!("in {time} on average") } else { format!("in {time}") }
    }
}

/// The exact methods or the heuristics that ever got there: the most often first, then the soonest.
fn arrivals<'a>(results: &'a Results, is_exact: bool) -> Option<Vec<Arrivals<'a>>> {
    let mut methods = results.methods();
    methods.retain(|series| {
        series.settings.solver.is_exact() == is_exact && series.applicable().next().is_some()
    });
    methods.first()?;
    let mut all: Vec<Arrivals> =
        methods.into_iter().map(|series| Arrivals::of(results, series)).collect();
    all.retain(|arrivals| !arrivals.times.is_empty());
    let share = |arrivals: &Arrivals| arrivals.times.len() as f64 / arrivals.runs as f64;
    all.sort_by(|a, b| {
        share(b).total_cmp(&share(a)).then(a.mean_seconds().total_cmp(&b.mean_seconds()))
    });
    Some(all)
}

fn proofs(results: &Results) -> Option<String> {
    let clause = |own: &Arrivals| format!("{} proved {}, {}", own.label, own.count(), own.time());
    let clauses = Vec::from_iter(arrivals(results, true)?.iter().take(2).map(clause));
    Some(if clauses.is_empty() {
        "No instance was proved.".into()
    } else {
        clauses.join("; ") + "."
    })
}

fn hits(results: &Results) -> Option<String> {
    let goal = match results.entries.first()?.target {
        0.0 => "reached the reference".into(),
        target => format!("came within {target}% of the reference"),
    };
    let clause = |own: &Arrivals, goal: &str| {
        let preposition = if own.has_several_seeds { "in" } else { "on" };
        format!("{} {goal} {preposition} {}, {}", own.label, own.count(), own.time())
    };
    Some(match &arrivals(results, false)?[..] {
        [] => format!("No heuristic {goal}{}.", closest(results).unwrap_or_default()),
        [only] => format!("{}.", clause(only, &goal)),
        [first, second, ..] => format!("{}; {}.", clause(first, &goal), clause(second, "did")),
    })
}

/// The heuristic with the least mean deviation, of those that always had a solution in time.
fn closest(results: &Results) -> Option<String> {
    let rows = || 0..results.entries.len();
    let deviation = |series: &Series| {
        let is_whole = series.suits_all(&results.entries) && series.is_whole_on(rows());
        let deviation = results.mean_deviation(series, rows());
        Some((
            series.label.clone(),
            deviation.filter(|_| is_whole && !series.settings.solver.is_exact())?,
        ))
    };
    let (label, least) =
        results.methods().into_iter().filter_map(deviation).min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(format!("; {label} came closest, {}% below it on average", visible(least, 3)))
}

/// Who proved what, who reached the reference, and how soon.
pub fn events(results: &Results) -> Vec<String> {
    proofs(results).into_iter().chain(hits(results)).collect()
}

/// The method that is significantly better than the most others.
fn claim(results: &Results, tests: &[Test]) -> Option<String> {
    let decisive = || tests.iter().filter(|test| test.is_decisive);
    let beaten_by = |leader: &str| {
        Vec::from_iter(decisive().filter(|test| test.leader() == leader).map(Test::trailer))
    };
    let winner =
        decisive().map(Test::leader).min_by_key(|leader| Reverse(beaten_by(leader).len()))?;
    let beaten = beaten_by(winner);
    let losers = match beaten.len() {
        ..=MOST_NAMED => listed(&beaten),
        many => format!(
            "{many} of the {} other methods",
            super::significance::tested(results).len() - 1
        ),
    };
    let has_failed = |series: &&Series| {
        beaten.contains(&series.label.as_str()) && !series.is_whole_on(0..results.entries.len())
    };
    let caveat = if results.methods().iter().any(has_failed) {
        ", where a run without a solution in time loses"
    } else {
        ""
    };
    let others = match decisive().count() - beaten.len() {
        0 => String::new(),
        more => format!(" The tests also tell {} apart.", counted(more, "more pair")),
    };
    Some(format!("{winner} finds better orderings than {losers}{caveat} ({METHOD}).{others}"))
}

/// The best record of a method that never loses to another, but on too few instances for significance.
fn clean_record(results: &Results, tests: &[Test], needed: usize) -> Option<String> {
    let has_failed = |label: &str| {
        results
            .methods()
            .iter()
            .any(|series| series.label == label && !series.is_whole_on(0..results.entries.len()))
    };
    let wins = |test: &Test| test.wins.max(test.losses);
    let is_clean = |test: &&Test| {
        test.wins.min(test.losses) == 0
            && (TELLING_WINS..needed).contains(&wins(test))
            && !has_failed(test.leader())
    };
    let best = tests.iter().filter(is_clean).min_by_key(|test| Reverse(wins(test)))?;
    Some(format!(
        "{} is better than {} on {} of {} instances and worse on none. That is not yet significant: with {} of methods, {needed} instances that all go one way would be enough ({METHOD}).",
        best.leader(),
        best.trailer(),
        wins(best),
        best.wins + best.ties + best.losses,
        counted(tests.len(), "pair")
    ))
}

/// What the tests show. `None` without two methods.
pub fn verdict(results: &Results, tests: &[Test]) -> Option<String> {
    let most_unequal = tests.iter().map(|test| test.wins + test.losses).max()?;
    // All k differences one way give p = 2^(1−k), which Holm multiplies by the number of tests.
    let needed = (2.0 * tests.len() as f64 / LEVEL).log2().ceil() as usize;
    let undecided = || match most_unequal {
        0 => "No method's orderings are better than another's on any instance.".into(),
        few if few < needed => format!(
            "There is too little data to tell the methods apart: two methods must differ on at least {needed} instances, and here they differ on at most {} ({METHOD}).",
            counted(few, "instance")
        ),
        _ => format!("No method is shown to find better orderings than another ({METHOD})."),
    };
    Some(
        claim(results, tests)
            .or_else(|| clean_record(results, tests, needed))
            .unwrap_or_else(undecided),
    )
}
