//! The document of `--format json`. Fields are only ever added; `docs/output.md` lists them.

use super::json_answer::{AgreementRow, AnswerFields};
use super::run_row::{InstanceRow, RunRow};
use crate::experiment::record::{FORMAT_VERSION, Machine};
use crate::report::entry::Entry;
use crate::report::finding;
use crate::report::ranking::Ranking;
use crate::report::results::Results;
use crate::report::significance::{self, SeedTest, Test};
use crate::report::solved::Solved;
use crate::report::statistics::Friedman;
use crate::report::sweep::{self, Experiment};
use crate::report::tables::Spread;
use lop_core::SideBySide;
use lop_formats::{Column, Offer, ReadError};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

#[derive(Serialize)]
struct Document<'a> {
    format_version: u32,
    /// The version, command, machine and threads are those of the latest run.
    version: &'a str,
    command: Option<&'a str>,
    machine: Option<&'a Machine>,
    threads: Option<usize>,
    seeds: BTreeSet<u64>,
    instances: Vec<InstanceRow<'a>>,
    runs: Vec<RunRow<'a>>,
    missing_runs: usize,
    errors: Vec<String>,
    warnings: Vec<String>,
    #[serde(flatten)]
    answer: Option<AnswerFields<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    agreement: Option<Vec<AgreementRow>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    statistics: Option<Statistics<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    sweep: Vec<Experiment>,
}

#[derive(Serialize)]
struct Statistics<'a> {
    by_instance: Vec<SpreadRow<'a>>,
    mean_ranks: BTreeMap<&'a str, f64>,
    friedman: Option<Friedman>,
    wilcoxon: Vec<Test<'a>>,
    better: Vec<[&'a str; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mann_whitney: Option<Vec<SeedTest<'a>>>,
    finding: Option<String>,
}

#[derive(Serialize)]
struct SpreadRow<'a> {
    instance: &'a str,
    series: &'a str,
    values: Spread,
}

fn statistics<'a>(comparison: &'a Results) -> Statistics<'a> {
    let methods = comparison.methods();
    let ranking = Ranking::of(comparison);
    let wilcoxon = significance::tests(comparison);
    let rows = |(row, entry): (usize, &'a Entry)| {
        let present = methods.iter().filter(move |series| !series.runs[row].is_empty());
        present.map(move |&series| SpreadRow {
            instance: &entry.name,
            series: &series.label,
            values: Spread::of(entry, &series.runs[row]),
        })
    };
    Statistics {
        by_instance: comparison.entries.iter().enumerate().flat_map(rows).collect(),
        mean_ranks: ranking.iter().flat_map(Ranking::means).collect(),
        friedman: ranking.as_ref().and_then(Ranking::friedman),
        finding: finding::verdict(comparison, &wilcoxon),
        better: wilcoxon
            .iter()
            .filter(|test| test.is_decisive())
            .map(|test| [test.leader(), test.trailer()])
            .collect(),
        wilcoxon,
        mann_whitney: comparison.control.as_ref().map(|_| {
            (0..comparison.entries.len())
                .flat_map(|row| significance::seed_tests(comparison, row))
                .collect()
        }),
    }
}

/// What `inspect` prints of a file that it refuses.
pub fn render_refusal(refusal: &ReadError, out: &mut dyn Write) -> io::Result<()> {
    #[derive(Serialize)]
    struct Refusal<'a> {
        format_version: u32,
        errors: [String; 1],
        readings: &'a [Offer],
        columns: &'a [Column],
    }
    serde_json::to_writer(
        &mut *out,
        &Refusal {
            format_version: FORMAT_VERSION,
            errors: [refusal.cause()],
            readings: refusal.readings(),
            columns: refusal.columns(),
        },
    )?;
    writeln!(out)
}

impl<'a> Document<'a> {
    /// The fields that every command has.
    fn new(instances: Vec<InstanceRow<'a>>, runs: Vec<RunRow<'a>>) -> Self {
        let latest = runs.iter().max_by_key(|run| &run.origin.started);
        Self {
            format_version: FORMAT_VERSION,
            version: latest.map_or(env!("CARGO_PKG_VERSION"), |run| &run.origin.version),
            command: latest.map(|run| &*run.origin.command),
            machine: latest.map(|run| &run.origin.machine),
            threads: latest.map(|run| run.settings.threads),
            seeds: runs.iter().filter_map(|run| run.seed).collect(),
            instances,
            runs,
            missing_runs: 0,
            errors: Vec::new(),
            warnings: Vec::new(),
            answer: None,
            agreement: None,
            statistics: None,
            sweep: Vec::new(),
        }
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer(&mut *out, self)?;
        writeln!(out)
    }
}

pub fn render(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let instances = results.entries.iter().map(InstanceRow::of_entry).collect();
    let document = Document {
        missing_runs: results.missing,
        errors: results.contradictions(),
        warnings: results.warnings(),
        statistics: Some(statistics(results)),
        sweep: sweep::experiments(results),
        ..Document::new(instances, results.runs().map(RunRow::of_record).collect())
    };
    document.write(out)
}

/// The answer for one instance, or for several whose `orderings` stand side by side.
pub fn render_solved(
    all: &[Solved],
    orderings: Option<&SideBySide>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let instances = all.iter().map(InstanceRow::of_solved).collect();
    let document = Document {
        errors: all.iter().flat_map(|solved| solved.solution.errors.clone()).collect(),
        warnings: all.iter().flat_map(Solved::warnings).collect(),
        answer: all.first().filter(|_| orderings.is_none()).map(AnswerFields::of),
        agreement: orderings.map(AgreementRow::all),
        ..Document::new(instances, all.iter().flat_map(RunRow::of_solved).collect())
    };
    document.write(out)
}
