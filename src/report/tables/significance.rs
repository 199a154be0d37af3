//! Whether the differences between methods could be chance. The instances are the observations: a
//! method's seeds on one instance are averaged first, since they are not independent evidence on
//! how it does on other instances.

use crate::report::document::{Block, Table, counted, fixed};
use crate::report::ranking::Ranking;
use crate::report::results::Results;
use crate::report::statistics::{exact, holm, signed_rank};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use serde::Serialize;
use std::cmp::Reverse;

const LEVEL: f64 = 0.05;
/// So many wins without a loss are worth telling of, even where they prove nothing.
const TELLING_WINS: usize = 3;
const LISTED_RECORDS: usize = 6;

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

impl Test<'_> {
    /// Whether it is of these two methods, and significant.
    pub fn tells_apart(&self, one: &str, other: &str) -> bool {
        self.p_holm <= LEVEL && [[one, other], [other, one]].contains(&[self.first, self.second])
    }
}

pub fn tests<'a>(comparison: &'a Results) -> Vec<Test<'a>> {
    let mut methods = comparison.methods();
    methods.retain(|series| series.applicable().next().is_some());
    let mut tests = Vec::new();
    let rows = 0..comparison.entries.len();
    let means: Vec<Vec<_>> = methods
        .iter()
        .map(|series| rows.clone().map(|row| series.mean_value(row)).collect())
        .collect();
    for (at, first) in methods.iter().enumerate() {
        for (other, second) in methods.iter().enumerate().skip(at + 1) {
            // The difference of the two mean deviations; from a reference of zero, of the values.
            let lead = |row: usize| {
                let scale = Some(exact(comparison.entries[row].reference?.0).abs())
                    .filter(|size| !size.is_zero());
                Some(
                    (means[at][row].as_ref()? - means[other][row].as_ref()?)
                        / scale.unwrap_or_else(One::one),
                )
            };
            let leads: Vec<BigRational> = rows.clone().filter_map(lead).collect();
            let count = |selected: fn(&BigRational) -> bool| {
                leads.iter().filter(|lead| selected(lead)).count()
            };
            let result = signed_rank(&leads);
            tests.push(Test {
                first: &first.label,
                second: &second.label,
                wins: count(Signed::is_positive),
                ties: count(Zero::is_zero),
                losses: count(Signed::is_negative),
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

/// The pairs in which one method never loses, but that have too few instances for significance.
fn clean_records(tests: &[Test], needed: usize) -> Option<String> {
    let record = |test: &Test| {
        let (winner, loser) =
            if test.first_leads { (test.first, test.second) } else { (test.second, test.first) };
        let wins = test.wins.max(test.losses);
        let all = test.wins + test.ties + test.losses;
        let clean = test.wins.min(test.losses) == 0
            && (TELLING_WINS..needed).contains(&wins)
            && test.p_holm > LEVEL;
        clean.then(|| {
            format!(
                "{winner} is better than {loser} on {wins} of {all} instances and worse on none"
            )
        })
    };
    let records: Vec<String> = tests.iter().filter_map(record).collect();
    let more = records
        .len()
        .checked_sub(LISTED_RECORDS)
        .filter(|&more| more > 0)
        .map_or(String::new(), |more| format!("; {} alike", counted(more, "more pair")));
    (!records.is_empty()).then(|| {
        format!(
            "{}{more}. That is not yet significant: with {} of methods, {needed} instances that all go one way would be enough",
            records[..records.len().min(LISTED_RECORDS)].join("; "),
            counted(tests.len(), "pair")
        )
    })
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
    beaten.sort_by_key(|(_, losers)| Reverse(losers.len()));
    let claims: Vec<String> = beaten
        .iter()
        .map(|(winner, losers)| {
            format!("{winner} finds better orderings than {}", losers.join(", "))
        })
        .collect();
    let method = "Wilcoxon signed-rank test with Holm's correction, at the 5% level";
    let records = clean_records(tests, needed).unwrap_or_default();
    Some(match claims[..] {
        [] if !records.is_empty() => format!("{records} ({method})."),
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

pub fn blocks(comparison: &Results) -> Vec<Block> {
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
    let friedman = Ranking::of(comparison).filter(|_| informative).and_then(|ranking| {
        let test = ranking.friedman()?;
        Some(Block::Paragraph(format!(
            "Friedman's test of {} on {}, corrected for ties: chi-squared {}, p {}.",
            counted(ranking.methods.len(), "method"),
            counted(ranking.ranks.len(), "instance"),
            fixed(test.statistic, 2),
            shown(test.p)
        )))
    });
    friedman
        .into_iter()
        .chain(informative.then(|| table.into_block()))
        .chain(verdict(&tests).map(Block::Paragraph))
        .collect()
}
