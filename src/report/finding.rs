//! A comparison in a few sentences: what happened, and what the tests make of it.

use super::anytime::seconds_to_goal;
use super::document::{counted, seconds, visible};
use super::results::Results;
use super::series::Series;
use super::significance::{LEVEL, Test, tested};
use super::statistics::{Shift, mean};
use std::cmp::Reverse;

/// So many wins without a loss are worth telling of, even where they prove nothing.
const TELLING_WINS: usize = 3;
const METHOD: &str = "Wilcoxon signed-rank test with Holm's correction, at the 5% level";

/// `a`, `a and b`, or `a, b and c`.
pub fn listed(names: &[&str]) -> String {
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

/// The heuristic with the least mean deviation.
fn closest(results: &Results) -> Option<String> {
    let rows = results.shared(&results.distinct);
    let deviation = |series: &Series| {
        let deviation = results.mean_deviation(series, &rows);
        Some((series.label.clone(), deviation.filter(|_| !series.settings.solver.is_exact())?))
    };
    let (label, least) =
        results.methods().into_iter().filter_map(deviation).min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(format!("; {label} came closest, {}% below it on average", visible(least, 3)))
}

/// Who proved what, who reached the reference, and how soon.
pub fn events(results: &Results) -> Vec<String> {
    proofs(results).into_iter().chain(hits(results)).collect()
}

/// The estimate with its interval, in percentage points.
pub fn shown_shift(Shift { estimate, low, high }: Shift) -> [String; 2] {
    let ends =
        low.zip(high).map(|(low, high)| format!("{} to {}", visible(low, 3), visible(high, 3)));
    [visible(estimate, 3), super::document::or_nothing(ends)]
}

/// Whom the methods beat that none beats. With a control, whom that beats and who beats it.
fn claim(results: &Results, tests: &[Test]) -> Option<String> {
    let mut decisive = Vec::from_iter(tests.iter().filter(|test| test.is_decisive()));
    let mut unbeaten = Vec::from_iter(tested(results).into_iter().map(|series| &*series.label));
    unbeaten.retain(|label| decisive.iter().all(|test| test.trailer() != *label));
    if results.control.is_none() && decisive.iter().any(|test| unbeaten.contains(&test.leader())) {
        decisive.retain(|test| unbeaten.contains(&test.leader()));
    }
    // The leaders that beat the same methods share a clause.
    let mut clauses: Vec<(Vec<&str>, Vec<&str>)> = Vec::new();
    for leader in tested(results).into_iter().map(|series| &*series.label) {
        let beaten =
            decisive.iter().filter(|test| test.leader() == leader).map(|test| test.trailer());
        let beaten = Vec::from_iter(beaten);
        match clauses.iter_mut().find(|(_, known)| *known == beaten) {
            Some((leaders, _)) => leaders.push(leader),
            None => clauses.extend((!beaten.is_empty()).then(|| (vec![leader], beaten))),
        }
    }
    clauses.sort_by_key(|(_, beaten)| Reverse(beaten.len()));
    let clause = |(leaders, beaten): &(Vec<&str>, Vec<&str>)| {
        let verb = if leaders.len() == 1 { "finds" } else { "find" };
        format!("{} {verb} better orderings than {}", listed(leaders), listed(beaten))
    };
    let mut text = clauses.iter().map(clause).reduce(|all, next| all + "; " + &next)?;
    text += &format!(" ({METHOD}).");
    if unbeaten.len() > 1 && results.control.is_none() {
        text += &format!(" The methods that none beats are {}.", listed(&unbeaten));
    }
    let leads = decisive.iter().filter_map(|test| Some((test, test.lead()?)));
    if let Some((test, lead)) = leads.min_by(|a, b| a.1.estimate.total_cmp(&b.1.estimate)) {
        let [estimate, interval] = shown_shift(lead);
        let opening =
            if decisive.len() > 1 { "In the narrowest of these leads, the" } else { "The" };
        text += &format!(
            " {opening} deviation of {} is {estimate} percentage points below that of {} (95% interval {interval}).",
            test.leader(),
            test.trailer()
        );
    }
    Some(text)
}

/// Why the first pair that the test tells apart gets no verdict.
fn withholding(tests: &[Test]) -> Option<String> {
    let mut reasons =
        tests.iter().filter(|test| test.is_significant).filter_map(|test| test.withheld.as_ref());
    let first = reasons.next()?;
    Some(format!("The verdict on {} is withheld: {first}.", counted(1 + reasons.count(), "pair")))
}

/// What the tests decide, or would decide on equal terms.
pub fn decision(results: &Results, tests: &[Test]) -> Option<String> {
    claim(results, tests)
        .into_iter()
        .chain(withholding(tests))
        .reduce(|all, next| all + " " + &next)
}

/// The best record of a method that never loses to another, but on too few instances for significance.
fn clean_record(tests: &[Test], needed: usize) -> Option<String> {
    let wins = |test: &Test| test.wins.max(test.losses);
    let is_clean = |test: &&Test| {
        test.wins.min(test.losses) == 0
            && (TELLING_WINS..needed).contains(&wins(test))
            && test.withheld.is_none()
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
        0 if tests.iter().all(|test| test.ties == 0) => {
            "The methods share no instance on which they can be compared.".into()
        }
        0 => "No method's orderings are better than another's on any instance.".into(),
        few if few < needed => format!(
            "There is too little data to tell the methods apart: two methods must differ on at least {needed} instances, and here they differ on at most {} ({METHOD}).",
            counted(few, "instance")
        ),
        _ => format!("No method is shown to find better orderings than another ({METHOD})."),
    };
    Some(decision(results, tests).or_else(|| clean_record(tests, needed)).unwrap_or_else(undecided))
}
