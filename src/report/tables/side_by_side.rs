//! The tables that papers print: a row for each instance or family, and columns for each method.

use super::method::{Spread, over_runs};
use crate::report::document::{Align, Better, Block, NOTHING, Table, or_nothing, visible};
use crate::report::results::Results;
use crate::report::series::Series;
use crate::report::significance::{LEVEL, SeedTest, seed_tests, tested};
use lop_core::internal::Status;

fn has_several_seeds(series: &Series) -> bool {
    series.runs.iter().any(|runs| runs.len() > 1)
}

/// Adds the columns of one method, which stay together.
fn add_columns(table: &mut Table, series: &Series, figures: &[&str]) {
    let first = table.columns.len();
    table
        .columns
        .extend(figures.iter().map(|figure| (format!("{}\n{figure}", series.label), Align::Right)));
    table.attached.extend(first + 1..table.columns.len());
}

/// The arrow of a method that differs significantly from the control.
fn mark(tests: &[SeedTest], series: &Series) -> &'static str {
    match tests
        .iter()
        .find(|test| test.series == series.label && test.p_holm <= LEVEL && test.withheld.is_none())
    {
        Some(test) if test.better => " ↑",
        Some(_) => " ↓",
        None => "",
    }
}

fn legend(results: &Results, methods: &[&Series]) -> String {
    let figures = match methods.iter().any(|series| has_several_seeds(series)) {
        true => {
            "The best value, the median and the interquartile range (IQR) over the seeds of each method on each instance."
        }
        false => "The value of each method on each instance.",
    };
    let marks = results.control.as_ref().map_or(String::new(), |control| {
        format!(" An arrow marks a method that is better (↑) or worse (↓) than {control}, by the two-sided Mann-Whitney test with Holm's correction in each row, at the 5% level.")
    });
    format!("{figures} The highest are in bold, unless all are equal.{marks}")
}

pub fn by_instance(results: &Results) -> Vec<Block> {
    let methods = tested(results);
    if methods.len() < 2 {
        return Vec::new();
    }
    let legend = legend(results, &methods);
    let mut table = Table::new("Side by side", &["<Instance"]).with_legend(&legend);
    for series in &methods {
        add_columns(
            &mut table,
            series,
            if has_several_seeds(series) { &["best", "median", "IQR"] } else { &["value"] },
        );
    }
    for (row, entry) in results.entries.iter().enumerate() {
        let tests = seed_tests(results, row);
        let mut cells = vec![entry.name.clone()];
        let mut bests = Vec::new();
        let mut medians = Vec::new();
        for series in &methods {
            let runs = &series.runs[row];
            let spread = Spread::of(entry, runs);
            let has_run = series.has_run(row);
            let absent = || if has_run { "none" } else { NOTHING }.to_owned();
            let late = if runs.iter().any(|record| record.run.late) { " (late)" } else { "" };
            let median = spread
                .median
                .map(|median| over_runs(median.to_string(), spread.solved, spread.runs));
            let median = format!("{}{late}{}", median.unwrap_or_else(absent), mark(&tests, series));
            let first = cells.len();
            if has_several_seeds(series) {
                cells.extend([
                    spread.best.map_or_else(absent, |best| best.to_string()),
                    median,
                    or_nothing(spread.iqr),
                ]);
            } else {
                cells.push(median);
            }
            if has_run {
                // A median that leaves failures out is never the best.
                bests.push((row, first, spread.best));
                let column = first + usize::from(has_several_seeds(series));
                medians.push((row, column, spread.median.filter(|_| series.is_whole_on([row]))));
            }
        }
        table.rows.push(cells);
        table.mark_best(&bests, Better::Higher);
        table.mark_best(&medians, Better::Higher);
    }
    table.concise().into_iter().chain([Block::Legend(legend)]).collect()
}

pub fn by_family(results: &Results) -> Vec<Block> {
    const LEGEND: &str = "The mean deviation of each method from the reference in percent, with the lowest in bold, and the instances that each exact method proved. A row covers the instances that all its methods have run on.";
    let families = results.families();
    let methods = tested(results);
    if families.len() < 2 || methods.is_empty() {
        return Vec::new();
    }
    let mut table = Table::new("By family", &["<Family", "Instances"]).with_legend(LEGEND);
    for series in &methods {
        add_columns(
            &mut table,
            series,
            if series.settings.solver.is_exact() { &["dev. (%)", "proved"] } else { &["dev. (%)"] },
        );
    }
    for (at, (family, rows)) in families.iter().enumerate() {
        let rows = &results.shared(rows);
        let mut cells = vec![(*family).into(), rows.len().to_string()];
        let mut deviations = Vec::new();
        for series in &methods {
            let deviation = results.mean_deviation(series, rows);
            deviations.extend(deviation.map(|_| (at, cells.len(), deviation)));
            cells.push(or_nothing(deviation.map(|percent| visible(percent, 3))));
            if series.settings.solver.is_exact() {
                let runs = rows.iter().flat_map(|&row| &series.runs[row]);
                cells.push(
                    runs.filter(|record| record.run.status == Status::Optimal).count().to_string(),
                );
            }
        }
        table.rows.push(cells);
        table.mark_best(&deviations, Better::Lower);
    }
    table.concise().into_iter().chain([Block::Legend(LEGEND.into())]).collect()
}
