//! The methods in pairs: who wins how often, and what the tests say.

use crate::report::document::{Align, Block, NOTHING, Table, counted, fixed};
use crate::report::finding::shown_shift;
use crate::report::ranking::Ranking;
use crate::report::results::Results;
use crate::report::significance::{Test, tested};

/// Up to so many pairs get a table of their p-values.
const FEW_PAIRS: usize = 15;

fn shown(p: f64) -> String {
    if p < 0.0001 { "<0.0001".into() } else { fixed(p, 4) }
}

/// A row for each method that is the first of a pair, and a column for each method.
fn grid(results: &Results, tests: &[Test]) -> Vec<Block> {
    const LEGEND: &str = "Each cell counts the instances on which the row's method wins, ties and loses against the column's. A star marks a significant difference on equal terms (Wilcoxon signed-rank test with Holm's correction, at the 5% level).";
    let labels = Vec::from_iter(tested(results).into_iter().map(|series| series.label.as_str()));
    let mut table = Table::new("Wins, ties and losses", &["<Method"]).with_legend(LEGEND);
    table.columns.extend(labels.iter().map(|&label| (label.into(), Align::Right)));
    let cell = |own: &str, other: &str| {
        let Some(test) = tests.iter().find(|test| test.is_of(own, other)) else {
            return NOTHING.into();
        };
        let [wins, losses] =
            if test.first == own { [test.wins, test.losses] } else { [test.losses, test.wins] };
        format!("{wins}/{}/{losses}{}", test.ties, if test.is_decisive() { "*" } else { "" })
    };
    for &own in labels
        .iter()
        .filter(|own| results.control.as_deref().is_none_or(|control| control == **own))
    {
        table.rows.push(
            [own.into()].into_iter().chain(labels.iter().map(|other| cell(own, other))).collect(),
        );
    }
    vec![table.into_block(), Block::Legend(LEGEND.into())]
}

fn p_values(tests: &[Test]) -> Vec<Block> {
    let mut table = Table::new("Wilcoxon's tests", &["<First", "<Second", "W", "p", "p\n(Holm)", "Shift", "95%\ninterval", "<Verdict"])
        .with_legend("The two-sided signed-rank test of each pair over the instances. W is the smaller sum of ranks. The shift is the Hodges-Lehmann estimate of the first's deviation less the second's, in percentage points.");
    let row = |test: &Test| {
        let [shift, interval] = test.shift.map_or([NOTHING; 2].map(String::from), shown_shift);
        vec![
            test.first.into(),
            test.second.into(),
            test.statistic.to_string(),
            shown(test.p),
            shown(test.p_holm),
            shift,
            interval,
            test.withheld.as_ref().map_or(NOTHING, |_| "withheld").into(),
        ]
    };
    table.rows = tests.iter().map(row).collect();
    table.concise()
}

fn friedman(results: &Results) -> Option<Block> {
    let ranking = Ranking::of(results)?;
    let test = ranking.friedman()?;
    Some(Block::Paragraph(format!(
        "Friedman's test of {} on {}, corrected for ties: chi-squared {}, p {}.",
        counted(ranking.methods.len(), "method"),
        counted(ranking.ranks.len(), "instance"),
        fixed(test.statistic, 2),
        shown(test.p)
    )))
}

pub fn blocks(results: &Results, tests: &[Test]) -> Vec<Block> {
    let most_unequal = tests.iter().map(|test| test.wins + test.losses).max().unwrap_or(0);
    let mut blocks = if most_unequal > 0 { grid(results, tests) } else { Vec::new() };
    if most_unequal > 1 {
        blocks.extend(
            (tests.len() <= FEW_PAIRS || results.control.is_some())
                .then(|| p_values(tests))
                .into_iter()
                .flatten(),
        );
        blocks.extend(friedman(results));
    }
    blocks
}
