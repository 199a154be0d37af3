//! The methods side by side: who proved what, who came closest, how fast.

use super::significance::mean_ranks;
use crate::answer::Status;
use crate::report::comparison::{Comparison, Series};
use crate::report::document::{Block, NOTHING, Table, fixed, or_nothing, seconds};
use crate::report::statistics::mean;

/// The most instances that get a row of their own in the table of winners.
const WINNERS: usize = 40;

fn percent(deviation: Option<f64>) -> String {
    or_nothing(deviation.map(|percent| fixed(percent, 3)))
}

pub fn blocks(comparison: &Comparison) -> Vec<Block> {
    let methods = comparison.methods();
    if methods.is_empty() {
        return Vec::new();
    }
    let headings = [
        "<Method",
        "Runs",
        "Proved\noptimal",
        "Reached\nreference",
        "No\nsolution",
        "Mean dev.\n(%)",
        "Mean\nrank",
        "Mean\ntime (s)",
        "Time to\nbest (s)",
    ];
    let mut table = Table::new("Summary", &headings);
    let ranks = mean_ranks(comparison);
    for (at, series) in methods.iter().enumerate() {
        let hits = comparison
            .entries
            .iter()
            .zip(&series.runs)
            .map(|(entry, runs)| runs.iter().filter(|record| entry.is_hit(record)).count());
        table.rows.push(vec![
            series.label.clone(),
            series.all().count().to_string(),
            series.all().filter(|record| record.run.status == Status::Optimal).count().to_string(),
            hits.sum::<usize>().to_string(),
            series.all().filter(|record| record.run.value.is_none()).count().to_string(),
            percent(comparison.mean_deviation(series, 0..comparison.entries.len())),
            or_nothing(ranks.as_ref().map(|ranks| fixed(ranks[at], 2))),
            or_nothing(mean(series.all().map(|record| record.run.seconds)).map(seconds)),
            or_nothing(
                mean(series.all().filter_map(|record| record.run.seconds_to_best())).map(seconds),
            ),
        ]);
    }
    let mut blocks = vec![table.into_block()];
    if methods.iter().any(|series| series.all().any(|record| record.run.value.is_none())) {
        blocks.push(Block::Paragraph(
            "Runs without a solution are left out of the mean deviation, and rank last.".into(),
        ));
    }
    blocks.extend(families(comparison, &methods));
    blocks.extend(
        (methods.len() > 1 && comparison.entries.len() <= WINNERS)
            .then(|| winners(comparison, &methods)),
    );
    blocks
}

fn families(comparison: &Comparison, methods: &[&Series]) -> Option<Block> {
    let families = comparison.families();
    let mut table = Table::new(
        "By family",
        &["<Family", "Instances", "<Method", "Proved\noptimal", "Mean dev.\n(%)", "Mean\ntime (s)"],
    );
    for (family, rows) in &families {
        for series in methods {
            let runs = || rows.iter().flat_map(|&row| &series.runs[row]);
            let proved = runs().filter(|record| record.run.status == Status::Optimal).count();
            let Some(time) = mean(runs().map(|record| record.run.seconds)) else { continue };
            table.rows.push(vec![
                (*family).into(),
                rows.iter().filter(|&&row| !series.runs[row].is_empty()).count().to_string(),
                series.label.clone(),
                if series.settings.solver.is_exact() { proved.to_string() } else { NOTHING.into() },
                percent(comparison.mean_deviation(series, rows.iter().copied())),
                seconds(time),
            ]);
        }
    }
    (families.len() > 1).then(|| table.into_block())
}

fn winners(comparison: &Comparison, methods: &[&Series]) -> Block {
    let mut table = Table::new(
        "By instance",
        &[
            "<Instance",
            "Best\nvalue",
            "<First to\nreach it",
            "Time\n(s)",
            "<First to\nprove it",
            "Time\n(s)",
        ],
    );
    for (row, entry) in comparison.entries.iter().enumerate() {
        let best = entry.best.and_then(|record| record.run.value);
        let runs = || {
            methods
                .iter()
                .flat_map(|series| series.runs[row].iter().map(move |record| (series, &record.run)))
        };
        let finders = runs()
            .filter(|(_, run)| run.value == best)
            .filter_map(|(series, run)| Some((series, run.seconds_to_best()?)));
        let provers = runs()
            .filter(|(_, run)| run.status == Status::Optimal)
            .map(|(series, run)| (series, run.seconds));
        let mut cells = vec![entry.name.clone(), or_nothing(best)];
        for first in
            [finders.min_by(|a, b| a.1.total_cmp(&b.1)), provers.min_by(|a, b| a.1.total_cmp(&b.1))]
        {
            cells.extend([
                or_nothing(first.map(|(series, _)| &series.label)),
                or_nothing(first.map(|(_, time)| seconds(time))),
            ]);
        }
        table.rows.push(cells);
    }
    table.into_block()
}
