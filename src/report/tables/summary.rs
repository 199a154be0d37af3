//! The methods side by side: who proved what, who came closest, how fast.

use crate::report::anytime::primal_integral;
use crate::report::document::{Better, Block, NOTHING, Table, fixed, or_nothing, seconds};
use crate::report::ranking::Ranking;
use crate::report::results::{Results, Series};
use crate::report::statistics::mean;
use lop_core::internal::Status;

/// The most instances that get a row of their own in the table of winners.
const WINNERS: usize = 40;

// The columns whose best figure is marked.
const PROVED: &str = "Proved\noptimal";
const REACHED: &str = "Reached\nreference";
const DEVIATION: &str = "Mean dev.\n(%)";
const RANK: &str = "Mean\nrank";
const INTEGRAL: &str = "Primal\nint. (s)";

fn percent(deviation: Option<f64>) -> String {
    or_nothing(deviation.map(|percent| fixed(percent, 3)))
}

pub fn blocks(comparison: &Results) -> Vec<Block> {
    let methods = comparison.methods();
    if methods.is_empty() {
        return Vec::new();
    }
    let headings = [
        "<Method",
        "Runs",
        PROVED,
        REACHED,
        "No\nsolution",
        DEVIATION,
        RANK,
        "Mean\ntime (s)",
        "Time to\nbest (s)",
        INTEGRAL,
    ];
    let mut table = Table::new("Summary", &headings);
    let ranking = Ranking::of(comparison);
    for series in &methods {
        let integrals = comparison.entries.iter().zip(&series.runs).flat_map(|(entry, runs)| {
            runs.iter().filter_map(|record| primal_integral(entry, record))
        });
        let hits = comparison
            .entries
            .iter()
            .zip(&series.runs)
            .map(|(entry, runs)| runs.iter().filter(|record| entry.is_hit(record)).count());
        table.rows.push(vec![
            series.label.clone(),
            series.applicable().count().to_string(),
            series
                .applicable()
                .filter(|record| record.run.status == Status::Optimal)
                .count()
                .to_string(),
            hits.sum::<usize>().to_string(),
            series.applicable().filter(|record| record.run.value.is_none()).count().to_string(),
            percent(comparison.mean_deviation(series, 0..comparison.entries.len())),
            or_nothing(
                ranking
                    .as_ref()
                    .and_then(|ranking| ranking.mean_rank(series))
                    .map(|rank| fixed(rank, 2)),
            ),
            or_nothing(mean(series.applicable().map(|record| record.run.seconds)).map(seconds)),
            or_nothing(
                mean(series.applicable().filter_map(|record| record.run.seconds_to_best()))
                    .map(seconds),
            ),
            or_nothing(mean(integrals).map(|integral| fixed(integral, 4))),
        ]);
    }
    let partial: Vec<&str> = methods
        .iter()
        .filter(|series| !series.suits_all(&comparison.entries))
        .map(|series| &*series.label)
        .collect();
    let rivals: Vec<usize> =
        (0..methods.len()).filter(|&row| !partial.contains(&&*methods[row].label)).collect();
    for (heading, better) in [
        (PROVED, Better::Higher),
        (REACHED, Better::Higher),
        (DEVIATION, Better::Lower),
        (RANK, Better::Lower),
        (INTEGRAL, Better::Lower),
    ] {
        table.mark_best(&rivals, heading, better);
    }
    let mut blocks = vec![table.into_block()];
    if !partial.is_empty() {
        blocks.push(Block::Paragraph(format!("Not applicable to every instance, so without a rank and counted only where it applies: {}.", partial.join(", "))));
    }
    if methods.iter().any(|series| series.applicable().any(|record| record.run.value.is_none())) {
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

fn families(comparison: &Results, methods: &[&Series]) -> Option<Block> {
    let families = comparison.families();
    let mut table = Table::new(
        "By family",
        &["<Family", "Instances", "<Method", PROVED, DEVIATION, "Mean\ntime (s)"],
    );
    for (family, rows) in &families {
        let first_row = table.rows.len();
        for series in methods {
            let runs = || {
                rows.iter()
                    .flat_map(|&row| &series.runs[row])
                    .filter(|record| record.run.status != Status::NotApplicable)
            };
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
        let rivals = Vec::from_iter(first_row..table.rows.len());
        table.mark_best(&rivals, PROVED, Better::Higher);
        table.mark_best(&rivals, DEVIATION, Better::Lower);
    }
    (families.len() > 1).then(|| table.into_block())
}

fn winners(comparison: &Results, methods: &[&Series]) -> Block {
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
