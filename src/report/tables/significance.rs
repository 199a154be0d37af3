//! Whether the differences between methods could be chance. The instances are the observations: a
//! method's seeds on one instance are averaged first, since they are not independent evidence on
//! how it does on other instances.

use crate::report::comparison::{Comparison, Series};
use crate::report::document::{Block, Table, counted, fixed};
use crate::report::statistics::{holm, mean, ranks, signed_rank};
use serde::Serialize;

const LEVEL: f64 = 0.05;

/// One pair of methods, on the instances where both have a solution.
#[derive(Serialize)]
pub struct Test<'a> {
    pub first: &'a str,
    pub second: &'a str,
    /// The instances on which the first is better, equal and worse.
    pub wins: usize,
    pub ties: usize,
    pub losses: usize,
    /// The smaller sum of ranks.
    pub statistic: f64,
    pub p: f64,
    pub p_holm: f64,
    #[serde(skip)]
    first_leads: bool,
}

/// How far the mean value is below the instance's best value, which is exact where it matters.
fn shortfall(comparison: &Comparison, series: &Series, row: usize) -> Option<f64> {
    let best = comparison.entries[row].best?.run.value?;
    mean(series.runs[row].iter().filter_map(|record| Some(best.minus(record.run.value?))))
}

/// Over the instances that every method has run on. Rank 1 has the best mean value.
pub fn mean_ranks(comparison: &Comparison) -> Option<Vec<f64>> {
    let methods = comparison.methods();
    let shared = (0..comparison.entries.len())
        .filter(|&row| methods.iter().all(|series| !series.runs[row].is_empty()));
    let on = |row| {
        ranks(
            &methods
                .iter()
                .map(|series| shortfall(comparison, series, row).unwrap_or(f64::INFINITY))
                .collect::<Vec<_>>(),
        )
    };
    let all: Vec<Vec<f64>> = shared.map(on).collect();
    (0..methods.len())
        .map(|at| mean(all.iter().map(|ranks| ranks[at])).filter(|_| methods.len() > 1))
        .collect()
}

pub fn tests<'a>(comparison: &'a Comparison) -> Vec<Test<'a>> {
    let (methods, mut tests) = (comparison.methods(), Vec::new());
    for (at, first) in methods.iter().enumerate() {
        for second in &methods[at + 1..] {
            // The difference of the two mean deviations; from a reference of zero, of the values.
            let lead = |row: usize| {
                let scale = Some(comparison.entries[row].reference?.0.to_f64().abs())
                    .filter(|&size| size > 0.0);
                Some(
                    (shortfall(comparison, second, row)? - shortfall(comparison, first, row)?)
                        / scale.unwrap_or(1.0),
                )
            };
            let leads: Vec<f64> = (0..comparison.entries.len()).filter_map(lead).collect();
            let (result, count) = (signed_rank(&leads), |wanted: fn(&&f64) -> bool| {
                leads.iter().filter(wanted).count()
            });
            tests.push(Test {
                first: &first.label,
                second: &second.label,
                wins: count(|lead| **lead > 0.0),
                ties: count(|lead| **lead == 0.0),
                losses: count(|lead| **lead < 0.0),
                statistic: result.positive.min(result.negative),
                p: result.p,
                p_holm: result.p,
                first_leads: result.positive > result.negative,
            });
        }
    }
    let adjusted = holm(&tests.iter().map(|test| test.p).collect::<Vec<_>>());
    tests.iter_mut().zip(adjusted).for_each(|(test, p)| test.p_holm = p);
    tests
}

/// The finding in one sentence.
pub fn verdict(tests: &[Test]) -> Option<String> {
    let most_unequal = tests.iter().map(|test| test.wins + test.losses).max()?;
    // All k differences one way give p = 2^(1−k), which Holm multiplies by the number of tests.
    let needed = (2.0 * tests.len() as f64 / LEVEL).log2().ceil() as usize;
    let mut beaten: Vec<(&str, Vec<&str>)> = Vec::new();
    for test in tests.iter().filter(|test| test.p_holm <= LEVEL) {
        let (winner, loser) =
            if test.first_leads { (test.first, test.second) } else { (test.second, test.first) };
        match beaten.iter_mut().find(|(known, _)| *known == winner) {
            Some((_, losers)) => losers.push(loser),
            None => beaten.push((winner, vec![loser])),
        }
    }
    beaten.sort_by_key(|(_, losers)| std::cmp::Reverse(losers.len()));
    let claims: Vec<String> = beaten
        .iter()
        .map(|(winner, losers)| {
            format!("{winner} finds better orderings than {}", losers.join(", "))
        })
        .collect();
    let method = "Wilcoxon signed-rank test with Holm's correction, at the 5% level";
    Some(match claims[..] {
        [] if most_unequal < needed => format!(
            "There is too little data to tell the methods apart: two methods must differ on at least {needed} instances, and here they differ on {} ({method}).",
            if most_unequal == 0 {
                "none".into()
            } else {
                format!("at most {}", counted(most_unequal, "instance"))
            }
        ),
        [] => format!("No method finds significantly better orderings than another ({method})."),
        _ => format!("{} ({method}).", claims.join("; ")),
    })
}

pub fn blocks(comparison: &Comparison) -> Vec<Block> {
    let tests = tests(comparison);
    let mut table = Table::new(
        "Methods in pairs, by mean deviation on each instance",
        &["<First", "<Second", "First\nbetter", "Equal", "First\nworse", "W", "p", "p\n(Holm)"],
    );
    let shown = |p: f64| if p < 0.0001 { "<0.0001".into() } else { fixed(p, 4) };
    for test in &tests {
        let counts = [test.wins, test.ties, test.losses].map(|count| count.to_string());
        table.rows.push(
            [test.first.into(), test.second.into()]
                .into_iter()
                .chain(counts)
                .chain([test.statistic.to_string(), shown(test.p), shown(test.p_holm)])
                .collect(),
        );
    }
    let informative = tests.iter().any(|test| test.wins + test.losses > 1);
    informative
        .then(|| table.into_block())
        .into_iter()
        .chain(verdict(&tests).map(Block::Paragraph))
        .collect()
}
