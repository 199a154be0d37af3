//! What came of a comparison.

use crate::experiment::record::{InstanceFacts, Record};
use crate::report::{self, Format, Results, RunOn};
use lop_core::internal::Status;
use lop_core::{Decimal, Ordering};

/// The runs of a [`Comparison`](crate::Comparison).
#[derive(Debug, Clone)]
pub struct Report {
    profiles: Vec<InstanceFacts>,
    records: Vec<Record>,
}

/// One method on one instance with one seed.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Run {
    /// The name of the instance.
    pub instance: String,
    /// The name of the method or of its variant.
    pub method: String,
    /// The seed of a heuristic. An exact method has none.
    pub seed: Option<u64>,
    /// Whether it found an ordering, and whether it proved that optimal.
    pub status: Status,
    /// The best ordering that it found.
    pub ordering: Option<Ordering>,
    /// The value of that ordering.
    pub value: Option<Decimal>,
    /// The run has proved that no ordering is worth more.
    pub bound: Option<Decimal>,
    /// The proved optimum, or else the best known value, or else the best that any run found.
    pub reference: Option<Decimal>,
    /// How far the value is below the reference, in percent.
    pub deviation: Option<f64>,
    /// How long the run took.
    pub seconds: f64,
    /// When it first held its final value.
    pub seconds_to_best: Option<f64>,
}

impl Report {
    pub(super) fn new(profiles: Vec<InstanceFacts>, records: Vec<Record>) -> Self {
        Self { profiles, records }
    }

    /// All runs, by instance, method and seed.
    pub fn runs(&self) -> Vec<Run> {
        let results = Results::new(&self.profiles, &self.records);
        let runs = results.runs().map(|RunOn { entry, series, record }| {
            let run = &record.run;
            Run {
                instance: entry.name.clone(),
                method: series.into(),
                seed: record.seed,
                status: run.status,
                ordering: run
                    .order
                    .as_ref()
                    .and_then(|order| Ordering::checked(order, order.len())),
                value: run.value,
                bound: run.bound,
                reference: entry.reference.map(|(value, _)| value),
                deviation: entry.deviation(record),
                seconds: run.seconds,
                seconds_to_best: run.seconds_to_best(),
            }
        });
        runs.collect()
    }

    fn text(&self, format: Format) -> String {
        let mut text = Vec::new();
        // Writing to memory cannot fail.
        _ = report::render(&Results::new(&self.profiles, &self.records), format, &mut text);
        String::from_utf8_lossy(&text).into_owned()
    }

    /// The document of `--format json`.
    pub fn json(&self) -> String {
        self.text(Format::Json)
    }

    /// The tables of `--format markdown`.
    pub fn markdown(&self) -> String {
        self.text(Format::Markdown)
    }
}
