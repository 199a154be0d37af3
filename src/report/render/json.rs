//! The document of `--format json`. Fields are only ever added; `docs/output.md` lists them.

use super::json_answer::{AgreementRow, AnswerFields};
use crate::experiment::parameter::Setting;
use crate::experiment::record::{FORMAT_VERSION, Machine};
use crate::experiment::settings::Settings;
use crate::report::anytime::primal_integral;
use crate::report::entry::{Entry, RunOn, Source};
use crate::report::finding;
use crate::report::ranking::Ranking;
use crate::report::results::Results;
use crate::report::significance::{self, SeedTest, Test};
use crate::report::solved::Solved;
use crate::report::statistics::Friedman;
use crate::report::sweep::{self, Experiment};
use crate::report::tables::Spread;
use lop_core::internal::{Ending, Status, Vertex, from_one};
use lop_core::{Decimal, SideBySide, Solution};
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
struct InstanceRow<'a> {
    name: &'a str,
    n: usize,
    initial: Decimal,
    reference: Option<Decimal>,
    labels: &'a Option<Vec<String>>,
    reference_source: Option<Source>,
    catalogue: Option<Decimal>,
    catalogue_optimal: Option<bool>,
    family: &'a str,
    digest: &'a str,
    total_weight: Option<Decimal>,
    reading: &'a Option<String>,
    flags: &'a Option<Vec<String>>,
    groups: Option<usize>,
}

#[derive(Serialize)]
struct RunRow<'a> {
    instance: &'a str,
    method: &'a str,
    seed: Option<u64>,
    status: Status,
    value: Option<Decimal>,
    bound: Option<Decimal>,
    backward: Option<Decimal>,
    backward_bound: Option<Decimal>,
    unique: Option<bool>,
    seconds: f64,
    cpu_seconds: Option<f64>,
    peak_bytes: Option<u64>,
    distance: Option<u64>,
    nearest: Option<bool>,
    order: Option<Vec<Vertex>>,
    order_labels: Option<Vec<&'a String>>,
    gap: Option<f64>,
    deviation: Option<f64>,
    deviation_from_initial: Option<f64>,
    above_catalogue: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    forward_share: Option<f64>,
    seconds_to_best: Option<f64>,
    primal_integral: Option<f64>,
    ending: Ending,
    late: bool,
    generations: Option<u64>,
    children: Option<u64>,
    nodes: Option<u64>,
    proof_progress: Option<f64>,
    replay: Option<String>,
    note: &'a Option<String>,
    series: &'a str,
    settings: &'a Settings,
    #[serde(skip_serializing_if = "Option::is_none")]
    setting: Option<&'a Setting>,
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

fn instance_row<'a>(entry: &'a Entry) -> InstanceRow<'a> {
    let profile = entry.profile;
    InstanceRow {
        name: &entry.name,
        n: profile.n,
        initial: profile.initial,
        reference: entry.reference.map(|(value, _)| value),
        labels: &profile.labels,
        reference_source: entry.reference.map(|(_, source)| source),
        catalogue: profile.catalogue,
        catalogue_optimal: profile.catalogue_optimal,
        family: &profile.family,
        digest: &profile.digest,
        total_weight: profile.total_weight,
        reading: &profile.reading,
        flags: &profile.flags,
        groups: profile.groups,
    }
}

fn run_row<'a>(
    RunOn { entry, series, record }: RunOn<'a>,
    solution: Option<&Solution>,
) -> RunRow<'a> {
    let run = &record.run;
    let profile = entry.profile;
    let labelled = |(labels, order): (&'a Vec<String>, &Vec<Vertex>)| {
        order.iter().map(|&item| labels.get(item as usize)).collect()
    };
    let share = |(value, total): (Decimal, Decimal)| {
        (total > Decimal::ZERO).then(|| value.to_f64() / total.to_f64())
    };
    // memetic-plus follows the clock, so only a run that had none can be repeated.
    let replayable =
        record.settings.solver.builtin().is_some_and(|method| method.about().replays_timed_runs)
            || (record.settings.time.is_none() && run.ending == Ending::Generations);
    RunRow {
        instance: &entry.name,
        method: &record.method,
        seed: record.seed,
        status: run.status,
        value: run.value,
        bound: run.bound,
        backward: profile.backward(run.value),
        backward_bound: profile.backward(run.bound),
        unique: solution.and_then(|solution| solution.unique),
        distance: solution.and_then(|solution| solution.distance),
        nearest: solution.and_then(|solution| solution.nearest.then_some(true)),
        seconds: run.seconds,
        cpu_seconds: run.cpu_seconds,
        peak_bytes: run.peak_bytes,
        order: run.order.as_deref().map(from_one),
        order_labels: profile.labels.as_ref().zip(run.order.as_ref()).and_then(labelled),
        gap: run.gap(),
        deviation: entry.deviation(record),
        deviation_from_initial: run
            .value
            .and_then(|value| profile.initial.percent_above(value, profile.initial)),
        above_catalogue: entry.is_above_catalogue(record),
        forward_share: solution.and(run.value.zip(profile.total_weight)).and_then(share),
        seconds_to_best: run.seconds_to_best(),
        primal_integral: primal_integral(entry, record),
        ending: run.ending,
        late: run.late,
        generations: run.work.generations,
        children: run.work.children,
        nodes: run.work.nodes,
        proof_progress: run.proof.map(|proof| proof.share),
        replay: record
            .seed
            .zip(run.work.generations)
            .filter(|_| replayable)
            .map(|(seed, count)| format!("--seed {seed} --generations {count}")),
        note: &run.note,
        series,
        settings: &record.settings,
        setting: record.purpose.setting(),
    }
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
    fn new(entries: &'a [Entry], runs: &[(RunOn<'a>, Option<&Solution>)]) -> Self {
        let latest =
            runs.iter().map(|(run, _)| run.record).max_by_key(|record| &record.origin.started);
        Self {
            format_version: FORMAT_VERSION,
            version: latest.map_or(env!("CARGO_PKG_VERSION"), |record| &record.origin.version),
            command: latest.map(|record| &*record.origin.command),
            machine: latest.map(|record| &record.origin.machine),
            threads: latest.map(|record| record.settings.threads),
            seeds: runs.iter().filter_map(|(run, _)| run.record.seed).collect(),
            instances: entries.iter().map(instance_row).collect(),
            runs: runs.iter().map(|&(run, solution)| run_row(run, solution)).collect(),
            missing_runs: 0,
            errors: entries.iter().filter_map(Entry::contradiction).collect(),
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
    let document = Document {
        missing_runs: results.missing,
        warnings: results.warnings(),
        statistics: Some(statistics(results)),
        sweep: sweep::experiments(results),
        ..Document::new(&results.entries, &Vec::from_iter(results.runs().map(|run| (run, None))))
    };
    document.write(out)
}

/// The answer for one instance, or for several whose `orderings` stand side by side.
pub fn render_solved(
    all: &[Solved],
    orderings: Option<&SideBySide>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let records = Vec::from_iter(all.iter().map(Solved::records));
    let entries = Vec::from_iter(all.iter().zip(&records).map(|(own, records)| own.entry(records)));
    let mut runs = Vec::new();
    for ((Solved { solution, .. }, entry), records) in all.iter().zip(&entries).zip(&records) {
        runs.extend(entry.runs(records).into_iter().map(|run| (run, Some(solution))));
    }
    let mut document = Document::new(&entries, &runs);
    for (Solved { solution, .. }, entry) in all.iter().zip(&entries) {
        document.errors.extend(solution.errors.iter().cloned());
        document.warnings.extend(solution.warnings.iter().cloned().chain(entry.warnings()));
    }
    document.answer = all.first().filter(|_| orderings.is_none()).map(AnswerFields::of);
    document.agreement = orderings.map(AgreementRow::all);
    document.write(out)
}
