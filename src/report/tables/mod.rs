//! The blocks of a comparison's report.

mod about;
mod columns;
mod method;
mod pairs;
mod references;
mod side_by_side;
mod study;
mod summary;

pub use about::about;
pub use method::Spread;
pub use references::cited;

use super::document::{Block, Medium, NOTHING, Table, counted, or_nothing};
use super::results::Results;
use super::{finding, significance, sweep};

/// The report as the `medium` gets it, with `charts` where they belong.
pub fn report(results: &Results, medium: Medium, charts: Vec<Block>) -> Vec<Block> {
    let is_sweep = results.methods().is_empty() && !results.series.is_empty();
    let subject = if is_sweep { "parameter sweep" } else { "comparison of methods" };
    let title = Block::Title(format!("Linear ordering: {subject}"));
    let about = about(results.runs().map(|run| run.record.conditions()), medium);
    let events = finding::events(results);
    let mut study = Vec::from_iter((!is_sweep).then(|| instances(results)));
    for (number, series) in (2..).zip(results.methods()) {
        study.extend(method::table(results, series, number, medium));
    }
    study.extend(backward(results));
    study.extend(study::beside_2013(results));
    study.extend(records(results));
    study.extend(
        sweep::experiments(results).iter().flat_map(|experiment| experiment.blocks(medium)),
    );
    let summary = summary::blocks(results, medium);
    let tests = significance::tests(results);
    let remarks = warnings(results.remarks());
    if medium == Medium::Terminal {
        let finding = events.into_iter().chain(finding::decision(results, &tests));
        let finding = finding.map(Block::Paragraph).collect();
        let parts = [vec![title, about], cautions(results), remarks, study, summary, finding];
        return parts.into_iter().flatten().collect();
    }
    let finding = Vec::from_iter(events.into_iter().chain(finding::verdict(results, &tests)));
    let mut blocks = vec![title];
    blocks.extend((!finding.is_empty()).then(|| Block::Paragraph(finding.join(" "))));
    blocks.extend(cautions(results));
    blocks.push(about);
    blocks.extend(summary);
    blocks.extend(side_by_side::by_instance(results));
    blocks.extend(side_by_side::by_family(results));
    blocks.extend(pairs::blocks(results, &tests));
    blocks.extend(summary::winners(results));
    if !charts.is_empty() {
        blocks.push(Block::Heading("Charts".into()));
        blocks.extend(charts);
    }
    blocks.extend(study);
    blocks.extend(remarks);
    if medium == Medium::Markdown {
        blocks.extend(columns::explained(&blocks));
    }
    blocks.extend(references::blocks(results));
    blocks
}

pub fn warnings(warnings: Vec<String>) -> Vec<Block> {
    if warnings.is_empty() {
        Vec::new()
    } else {
        vec![Block::Heading("Warnings".into()), Block::List(warnings)]
    }
}

/// What is missing, wrong or less comparable than it looks.
fn cautions(results: &Results) -> Vec<Block> {
    let missing = (results.missing > 0).then(|| {
        format!("Incomplete: {} of the plan still to run.", counted(results.missing, "run"))
    });
    let errors = results.contradictions().into_iter().map(|text| format!("ERROR: {text}."));
    let warnings = results.cautions().into_iter().map(|text| format!("Warning: {text}."));
    missing.into_iter().chain(errors).chain(warnings).map(Block::Paragraph).collect()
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
    ).with_legend("The number of items, the reference value and where it comes from, and the value of the initial order.");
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
fn backward(comparison: &Results) -> Vec<Block> {
    let mut table = Table::new(
        "Backward weight, at its least over the seeds",
        &["<Instance", "Arcs", "<Method", "Backward", "Backward\nbound"],
    )
    .with_legend("The weight of the arcs that point backward, and the proved bound on it.");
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
    if table.rows.is_empty() { Vec::new() } else { table.concise() }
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
        let caveat = "Higher values may have been published than the catalogue holds, as for xLOLIB2 in 2024, so this need not be a record.";
        blocks.splice(
            0..0,
            [Block::Heading("Above the catalogue".into()), Block::Paragraph(caveat.into())],
        );
    }
    blocks
}
