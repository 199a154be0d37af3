//! The blocks of a comparison's report.

mod about;
mod method;
mod references;
pub mod significance;
mod study;
mod summary;

pub use about::about;
pub use method::Spread;

use super::document::{Block, NOTHING, Table, counted, or_nothing};
use super::results::Results;
use super::sweep;

/// The whole report, with `charts` where they belong.
pub fn report(comparison: &Results, charts: Vec<Block>) -> Vec<Block> {
    let methods = comparison.methods();
    let is_sweep = methods.is_empty() && !comparison.series.is_empty();
    let mut blocks = vec![Block::Title(format!(
        "Linear ordering: {}",
        if is_sweep { "parameter sweep" } else { "comparison of methods" }
    ))];
    blocks.push(about(comparison.runs().map(|run| run.record)));
    if comparison.missing > 0 {
        blocks.push(Block::Paragraph(format!(
            "Incomplete: {} of the plan still to run.",
            counted(comparison.missing, "run")
        )));
    }
    let errors = comparison.contradictions().into_iter().map(|text| format!("ERROR: {text}."));
    blocks.extend(
        errors
            .chain(comparison.warnings().into_iter().map(|text| format!("Warning: {text}.")))
            .map(Block::Paragraph),
    );
    if !is_sweep {
        blocks.push(instances(comparison));
    }
    for (number, series) in (2..).zip(&methods) {
        blocks.extend(method::table(comparison, series, number));
    }
    blocks.extend(backward(comparison));
    blocks.extend(study::beside_2013(comparison));
    blocks.extend(summary::blocks(comparison));
    blocks.extend(significance::blocks(comparison));
    blocks.extend(records(comparison));
    blocks.extend(sweep::experiments(comparison).iter().flat_map(sweep::Experiment::blocks));
    if !charts.is_empty() {
        blocks.push(Block::Heading("Charts".into()));
        blocks.extend(charts);
    }
    blocks.extend(references::blocks(comparison));
    blocks
}

/// The study's table 1.
fn instances(comparison: &Results) -> Block {
    let mut table = Table::new(
        "Table 1. Instances",
        &[
            "<Instance",
            "n",
            "Reference\nvalue",
            "Initial\nsolution",
            "<Reference\nsource",
            "Best\nbound",
        ],
    );
    for entry in &comparison.entries {
        table.rows.push(vec![
            entry.name.clone(),
            entry.profile.n.to_string(),
            or_nothing(entry.reference.map(|(value, _)| value)),
            entry.profile.initial.to_string(),
            entry.reference.map_or(NOTHING, |(_, source)| source.words()).into(),
            or_nothing(entry.tightest.and_then(|record| record.run.bound)),
        ]);
    }
    table.into_block()
}

/// On graphs and drawings, what counts is the weight that points backward.
fn backward(comparison: &Results) -> Option<Block> {
    let mut table = Table::new(
        "Backward weight, at its least over the seeds",
        &["<Instance", "Arcs", "<Method", "Backward", "Backward\nbound"],
    );
    for (row, entry) in comparison.entries.iter().enumerate() {
        let Some(arcs) = entry.profile.arcs else { continue };
        for series in comparison.methods().into_iter().filter(|series| !series.runs[row].is_empty())
        {
            let runs = || series.runs[row].iter().map(|record| &record.run);
            let figures = [
                runs().filter_map(|run| run.value).max(),
                runs().filter_map(|run| run.bound).min(),
            ];
            let names = [entry.name.clone(), arcs.to_string(), series.label.clone()];
            table.rows.push(
                names
                    .into_iter()
                    .chain(figures.map(|figure| or_nothing(entry.profile.backward(figure))))
                    .collect(),
            );
        }
    }
    (!table.rows.is_empty()).then(|| table.into_block())
}

/// Orderings that beat the catalogue, in full, so that none is lost even if nothing was saved.
fn records(comparison: &Results) -> Vec<Block> {
    let mut blocks = Vec::new();
    for entry in &comparison.entries {
        let Some(best) = entry.best.filter(|best| entry.is_above_catalogue(best)) else { continue };
        let value = or_nothing(best.run.value);
        let known = or_nothing(entry.profile.catalogue);
        let order: Vec<String> =
            best.run.order.iter().flatten().map(|item| (item + 1).to_string()).collect();
        blocks.push(Block::Paragraph(format!(
            "{}: {} found {value}, above the catalogue's {known}, with this ordering.",
            entry.name, best.method
        )));
        blocks.push(Block::Verbatim(
            order.chunks(18).map(|line| line.join(" ")).collect::<Vec<_>>().join("\n"),
        ));
    }
    if !blocks.is_empty() {
        let caveat = "The catalogue dates from 2022. Higher values have been published since for xLOLIB2, so this need not be a record.";
        blocks.splice(
            0..0,
            [Block::Heading("Above the catalogue".into()), Block::Paragraph(caveat.into())],
        );
    }
    blocks
}
